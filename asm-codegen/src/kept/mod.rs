//! Keeps what users add to the two generated files that are also theirs: `Cargo.toml` and `src/lib.rs`.

mod manifest;
mod root;

use std::path::Path;
use std::{fs, io};

use crate::Error;
use crate::emit::File;
use crate::ir::Package;
use crate::write::is_generated;

/// Copies the users' additions from the crate in `folder` into its newly generated `files`.
pub(crate) fn restore(
    files: &mut [File],
    folder: &Path,
    package: &Package,
    knows_runtime: bool,
) -> Result<(), Error> {
    for file in files {
        let is_manifest = file.path == Path::new("Cargo.toml");
        if !is_manifest && file.path != Path::new("src/lib.rs") {
            continue;
        }
        let path = folder.join(&file.path);
        let failed = |problem: String| Error::Kept {
            path: path.clone(),
            problem,
        };
        let Some(old) = read_generated(&path).map_err(|error| failed(error.to_string()))? else {
            continue;
        };
        if is_manifest {
            let update = manifest::Update {
                package,
                knows_runtime,
                old_index: &fs::read_to_string(folder.join("src/api/mod.rs")).unwrap_or_default(),
            };
            file.text = update.apply(&old, &file.text).map_err(failed)?;
        } else {
            file.text += &root::additions(&old, &file.text);
        }
    }
    Ok(())
}

/// The text of a generated file. A handwritten one gives `None`, and `write` refuses to replace it.
fn read_generated(path: &Path) -> io::Result<Option<String>> {
    match fs::read(path) {
        Ok(bytes) if is_generated(&bytes) => {
            let text = String::from_utf8(bytes).map_err(io::Error::other)?;
            Ok(Some(
                text.trim_start_matches('\u{feff}').replace("\r\n", "\n"),
            ))
        }
        // `write` reads the file too, and reports any failure.
        _ => Ok(None),
    }
}
