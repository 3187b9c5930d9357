//! Writing the spec, and keeping what the user changed.

use std::fs;
use std::path::Path;

use asm_codegen::Generator;
use asm_codegen::import::{Edits, SaveError};
use tempfile::TempDir;

use crate::support::{folder, import, import_file};

const FIRST: &str = "\npaths: {/cats: {get: {}}, /dogs: {get: {}}}";
const SECOND: &str = "\npaths: {/cats: {get: {}, post: {}}}";

fn save(document: &str, folder: &Path, edits: Edits) -> Result<usize, SaveError> {
    let changes = Generator::new(folder).save_spec(&import(document).import, edits)?;
    Ok(changes.len())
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
    assert_eq!(save(SECOND, folder.path(), Edits::Keep).unwrap(), 3);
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

/// Forces an import of `document` into `out`, which must be refused for the sake of `input`.
#[track_caller]
fn assert_kept(root: &Path, document: &str, out: &str, input: &str) {
    let before = fs::read(root.join(input)).unwrap();
    let import = import_file(&root.join(document)).import;
    let refused = Generator::new(root.join(out))
        .save_spec(&import, Edits::Replace)
        .unwrap_err();
    assert!(
        matches!(&refused, SaveError::Input(path) if path.ends_with(input)),
        "{refused}"
    );
    assert_eq!(fs::read(root.join(input)).unwrap(), before);
}

#[test]
fn the_document_is_never_replaced() {
    for name in [
        "api.yaml",
        "resources/cats.yaml",
        "schema.json",
        "api.yaml.regen",
    ] {
        let root = folder(&[(name, format!("openapi: 3.0.3{FIRST}"))]);
        assert_kept(root.path(), name, ".", name);
    }
}

#[test]
fn a_file_that_the_document_refers_to_is_never_replaced() {
    // The second cannot be parsed, and the third is outside the document's folder. Neither is read.
    for (document, reference, input, content) in [
        ("openapi.json", "out/schema.json", "out/schema.json", "{}"),
        ("openapi.json", "out/api.yaml", "out/api.yaml", "a: ["),
        ("in/openapi.json", "../out/api.yaml", "out/api.yaml", "{}"),
    ] {
        let text =
            format!("openapi: 3.0.3{FIRST}\ncomponents: {{schemas: {{A: {{$ref: {reference}}}}}}}");
        let root = folder(&[(document, &*text), (input, content)]);
        assert_kept(root.path(), document, "out", input);
    }
}

#[cfg(unix)]
#[test]
fn the_document_is_never_replaced_through_a_link() {
    for (stored, link, target, document) in [
        ("out/api.yaml", "link.yaml", "out/api.yaml", "link.yaml"),
        ("in/api.yaml", "out", "in", "in/api.yaml"),
        ("in.yaml", "out/api.yaml", "../in.yaml", "in.yaml"),
        ("in.yaml", "out/api.yaml.regen", "../in.yaml", "in.yaml"),
    ] {
        let root = folder(&[(stored, format!("openapi: 3.0.3{FIRST}"))]);
        let link = root.path().join(link);
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, link).unwrap();
        assert_kept(root.path(), document, "out", document);
    }
}

#[test]
fn imports_into_one_folder_take_turns() {
    let imports = [FIRST, SECOND].map(|document| import(document).import);
    let folder = TempDir::new().unwrap();
    let generator = Generator::new(folder.path());
    for _ in 0..10 {
        std::thread::scope(|scope| {
            for import in imports.iter().cycle().take(6) {
                scope.spawn(|| generator.save_spec(import, Edits::Keep).unwrap());
            }
        });
        let spec = asm_codegen::load(folder.path()).unwrap();
        assert!(imports.iter().any(|import| *import.spec() == spec));
    }
}
