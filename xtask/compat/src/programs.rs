//! Programs written for the release must still compile: its examples, and its uses of the macros.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::Findings;
use crate::checkout::Checkout;
use crate::json::{items, text};
use crate::process::{output, tool};

/// The crates that the programs may use.
const CRATES: [&str; 3] = ["asm_generated", "asm_sim", "tokio"];
const FIXTURE: &str = "macros.rs";

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let mut programs = vec![current.fixture(FIXTURE), declared_calls(released)?];
    programs.push(released.fixture(FIXTURE));
    for entry in fs::read_dir(released.root.join("tests/examples"))? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            programs.push(path);
        }
    }
    let (old, new) = (libraries(released)?, libraries(current)?);
    let out = current.scratch("programs")?;
    let mut findings = Findings::default();
    for program in programs {
        let name = program.display();
        if let Some(errors) = compile(&program, &old, &out)? {
            bail!("{name} does not compile against the release:\n{errors}");
        }
        let errors = compile(&program, &new, &out)?;
        findings.record(errors.map(|errors| format!("{name} no longer compiles:\n{errors}")));
    }
    Ok(findings)
}

/// Copies the calls that the release's tests declare into a file, without the tests around them.
fn declared_calls(released: &Checkout) -> Result<PathBuf> {
    let tests = released.root.join("tests/tests/calls/own_calls.rs");
    let source = fs::read_to_string(&tests).with_context(|| tests.display().to_string())?;
    let is_wanted = |it: &&str| it.starts_with("use asm_generated") || it.starts_with("#[signed");
    let paragraphs: Vec<_> = source.split("\n\n").filter(is_wanted).collect();
    ensure!(paragraphs.len() > 1, "{} declares no call", tests.display());
    let path = released.scratch("programs")?.join("own_calls.rs");
    fs::write(&path, paragraphs.join("\n\n"))?;
    Ok(path)
}

/// The arguments that give rustc one side's libraries, which are already built.
fn libraries(side: &Checkout) -> Result<Vec<String>> {
    let dependencies = side.target.join("debug/deps");
    let mut arguments = vec![format!("-Ldependency={}", dependencies.display())];
    for name in CRATES {
        let artifacts = side.build()?.artifacts.iter();
        let named = artifacts.filter(|it| it["target"]["name"] == name);
        let mut files = named.flat_map(|it| items(&it["filenames"])).map(text);
        // The `.rlib` of a workspace member has the same path on both sides; its `.rmeta` does not.
        let file = files.find(|it| it.ends_with(".rmeta"));
        let file = file.with_context(|| format!("cargo built no library `{name}`"))?;
        arguments.push(format!("--extern={name}={file}"));
    }
    Ok(arguments)
}

/// Type-checks a file, and returns the compiler's errors if there are any.
fn compile(program: &Path, libraries: &[String], out: &Path) -> Result<Option<String>> {
    let mut rustc = tool("rustc");
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata"]);
    rustc.args(["--cap-lints=allow", "--out-dir"]).arg(out);
    let output = output(rustc.args(libraries).arg(program))?;
    let errors = String::from_utf8_lossy(&output.stderr).into_owned();
    Ok((!output.status.success()).then_some(errors))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_program_with_an_error_is_reported() {
        let folder = tempfile::tempdir().unwrap();
        let errors = |source: &str| {
            let program = folder.path().join("program.rs");
            fs::write(&program, source).unwrap();
            compile(&program, &[], folder.path()).unwrap()
        };
        assert_eq!(errors("fn main() { let unused = 1; }"), None);
        assert!(errors("fn main() { gone() }").unwrap().contains("`gone`"));
    }
}
