//! `import` as a user runs it.

use std::fs;
use std::path::Path;
use std::process::Command;

const DOCUMENT: &str = "\
openapi: 3.0.3
paths:
  /pets: {get: {parameters: [{name: tags, in: query, schema: {type: array}}]}}
";

/// Whether it succeeded, and what it printed.
fn import(folder: &Path, flags: &[&str]) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command
        .current_dir(folder)
        .args(["import", "api.yaml", "--out", "spec"]);
    let output = command.args(flags).output().unwrap();
    (
        output.status.success(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn strict_refuses_a_flaw_and_force_replaces_an_edit() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("api.yaml"), DOCUMENT).unwrap();

    let (worked, said) = import(folder, &["--strict"]);
    assert!(
        !worked && said.contains("api.yaml:3:62: loosened"),
        "{said}"
    );
    assert!(!folder.join("spec").exists());

    let (worked, said) = import(folder, &[]);
    let counts = "Operations: 1 imported, 1 of them loosened, 0 left out.\n";
    assert!(worked && said.ends_with(counts), "{said}");

    let settings = folder.join("spec/api.yaml");
    let imported = fs::read_to_string(&settings).unwrap();
    fs::write(&settings, imported.replace("api-client", "mine")).unwrap();
    let (worked, said) = import(folder, &[]);
    assert!(!worked && said.contains("--force"), "{said}");
    assert!(import(folder, &["--force"]).0);
    assert_eq!(fs::read_to_string(&settings).unwrap(), imported);
}
