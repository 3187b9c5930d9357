//! Finds and reads the site files that the arguments name.

use std::fs;
use std::path::{Path, PathBuf};

use asm_runtime::__private::wire::Body;

use super::saved;
use crate::terminal::failure::Result;
use crate::terminal::input;
use crate::values::yaml;

const EXTENSIONS: [&str; 3] = ["yaml", "yml", "json"];

/// One site file.
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Where the path of a secret's file starts.
    pub folder: PathBuf,
    pub text: String,
}

/// Reads each file, and each YAML or JSON file in or below each folder, except saved plans.
pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Source>> {
    let mut sources = Vec::new();
    for path in paths {
        if input::is_stdin(path) || !path.is_dir() {
            sources.push(read(path)?);
            continue;
        }
        let files = files_below(path)?;
        let mut found = files
            .iter()
            .map(|file| read(file))
            .collect::<Result<Vec<_>>>()?;
        found.retain(|source| !is_saved_plan(&source.text));
        if found.is_empty() {
            let why = "the folder has no site file that ends in .yaml, .yml or .json";
            return Err(input::unusable(path, why));
        }
        sources.extend(found);
    }
    Ok(sources)
}

fn is_saved_plan(text: &str) -> bool {
    text.starts_with('{') && yaml::parse(text).is_ok_and(|root| saved::is_plan(&root))
}

/// In the order of their names. Hidden files and folders, such as `.git`, are left out.
fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| input::unusable(folder, error))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for path in entries.iter().map(fs::DirEntry::path) {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if path.is_dir() {
            files.extend(files_below(&path)?);
        } else if EXTENSIONS.iter().any(|known| extension == *known) {
            files.push(path);
        }
    }
    Ok(files)
}

/// A text file that may be as large as a body.
pub fn read(path: &Path) -> Result<Source> {
    let bytes = input::bytes(path)?;
    let text = Body::new(&bytes).text();
    let parent = path.parent();
    let folder = parent.filter(|folder| !folder.as_os_str().is_empty());
    Ok(Source {
        name: input::name(path),
        folder: folder.unwrap_or(Path::new(".")).to_owned(),
        text: (text.map_err(|error| input::unusable(path, error))?).into_owned(),
    })
}
