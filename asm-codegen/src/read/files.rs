//! Finds the files of a spec.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::diagnostics::{Report, Span};

/// Every YAML file under `dir`, hidden and linked ones too, in the order of their paths.
pub(super) fn find(dir: &Path, folder: Span, report: &mut Report) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    if dir.is_file() {
        let help = "a spec is a folder of YAML files: name the folder";
        report.error(folder, "this is a file, not a folder", help);
        report.lose_any();
        return paths;
    }
    for entry in WalkDir::new(dir).follow_links(true).sort_by_file_name() {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) if is_yaml(entry.path()) => paths.push(entry.into_path()),
            Ok(entry) if is_yaml_saved_as_text(entry.path()) => {
                let file = report.open(entry.path());
                let help = "remove `.txt` from its name, or move it out of the folder";
                report.error(file, "this YAML file was saved as `.txt`", help);
                report.lose_any();
            }
            Ok(_) => {}
            Err(error) => unreachable_path(&error, dir, report),
        }
    }
    if paths.is_empty() && report.is_clean() {
        let help = "a spec is a folder of `.yaml` or `.yml` files";
        report.error(folder, "this folder holds no YAML file", help);
        report.lose_any();
    }
    paths
}

fn unreachable_path(error: &walkdir::Error, dir: &Path, report: &mut Report) {
    let at = report.open(error.path().unwrap_or(dir));
    if let Some(cause) = error.io_error() {
        let help = "check that it exists and is readable; if it is a link, check its target";
        report.error(at, format!("cannot open this path: {cause}"), help);
        report.lose_any();
    } else {
        let message = "this link leads back to a folder that holds it";
        report.error(at, message, "remove the link");
    }
}

pub(crate) fn is_yaml(path: &Path) -> bool {
    ends_with(path, &[".yaml", ".yml"])
}

fn is_yaml_saved_as_text(path: &Path) -> bool {
    ends_with(path, &[".yaml.txt", ".yml.txt"])
}

fn ends_with(path: &Path, endings: &[&str]) -> bool {
    let name = path.to_string_lossy().to_ascii_lowercase();
    endings.iter().any(|ending| name.ends_with(ending))
}
