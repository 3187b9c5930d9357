//! Writing the spec, and keeping what the user changed.

use std::fs;
use std::path::Path;

use asm_codegen::import::{Edits, SaveError};
use tempfile::TempDir;

use crate::support::import;

const FIRST: &str = "\npaths: {/cats: {get: {}}, /dogs: {get: {}}}";
const SECOND: &str = "\npaths: {/cats: {get: {}, post: {}}}";

fn save(document: &str, folder: &Path, edits: Edits) -> Result<usize, SaveError> {
    import(document)
        .import
        .save(folder, edits)
        .map(|changes| changes.len())
}

fn imported() -> TempDir {
    let folder = TempDir::new().unwrap();
    save(FIRST, folder.path(), Edits::Keep).unwrap();
    folder
}

#[test]
fn a_new_version_replaces_files_that_were_not_edited() {
    let folder = imported();
    assert_eq!(save(FIRST, folder.path(), Edits::Keep).unwrap(), 0);
    let cats = folder.path().join("resources/cats.yaml");
    fs::write(
        &cats,
        fs::read_to_string(&cats).unwrap().replace('\n', "\r\n"),
    )
    .unwrap();
    assert_eq!(save(SECOND, folder.path(), Edits::Keep).unwrap(), 2);
    assert_eq!(
        asm_codegen::load(folder.path()).unwrap(),
        *import(SECOND).import.spec()
    );
}

#[test]
fn an_edit_stops_the_import_unless_it_is_forced() {
    for name in ["api.yaml", "resources/cats.yaml", "resources/dogs.yaml"] {
        let folder = imported();
        let path = folder.path().join(name);
        fs::write(&path, fs::read_to_string(&path).unwrap() + "# Mine.\n").unwrap();
        let refused = save(SECOND, folder.path(), Edits::Keep).unwrap_err();
        assert!(
            matches!(&refused, SaveError::Edited(paths) if *paths == [path.clone()]),
            "{refused}"
        );
        assert_eq!(
            asm_codegen::load(folder.path()).unwrap(),
            *import(FIRST).import.spec()
        );
        save(SECOND, folder.path(), Edits::Replace).unwrap();
        assert_eq!(
            asm_codegen::load(folder.path()).unwrap(),
            *import(SECOND).import.spec()
        );
    }
}

#[test]
fn the_users_own_files_are_kept_and_must_fit() {
    let folder = imported();
    let mine = folder.path().join("models/mine.yaml");
    fs::create_dir_all(mine.parent().unwrap()).unwrap();
    fs::write(&mine, "format: 1\nmodels: {Mine: {}}\n").unwrap();
    save(SECOND, folder.path(), Edits::Replace).unwrap();
    assert!(
        asm_codegen::load(folder.path())
            .unwrap()
            .models
            .contains_key("Mine")
    );
    fs::write(&mine, "openapi: 3.0.0\n").unwrap();
    let refused = save(FIRST, folder.path(), Edits::Replace).unwrap_err();
    assert!(matches!(refused, SaveError::Unfit(_)), "{refused}");
    assert!(!folder.path().join("resources/dogs.yaml").exists());
}
