//! Gets a package's rustdoc JSON.
//!
//! Cargo builds the dependencies and works out rustdoc's arguments, but starts this program in
//! rustdoc's place, which only records them. Running rustdoc ourselves has two advantages. Both
//! sides can run at once, outside cargo's lock. And `RUSTC_BOOTSTRAP`, which JSON output needs, is
//! not seen by build scripts, which would rebuild most dependencies.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use serde_json::{Value, json};

use crate::checkout::{Checkout, artifacts};
use crate::json::{items, members, text};
use crate::process::{stdout, tool};

/// Names the file for the arguments, when cargo starts this program in rustdoc's place.
const RECORD_TO: &str = "COMPAT_RECORD_RUSTDOC_TO";

/// Records the arguments and cargo's variables, if this program was started in rustdoc's place.
pub fn record_invocation() -> Option<Result<()>> {
    let file = env::var_os(RECORD_TO)?;
    let prefixes = ["CARGO_PKG_", "CARGO_MANIFEST_", "CARGO_CRATE_", "OUT_DIR"];
    let variables: Value = env::vars_os()
        .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()))
        .filter(|(name, _)| prefixes.iter().any(|it| name.starts_with(it)))
        .collect();
    let arguments: Value = env::args().skip(1).collect();
    let invocation = json!({"arguments": arguments, "variables": variables});
    Some(fs::write(file, invocation.to_string()).context("cannot record rustdoc's arguments"))
}

/// A package's document, and the crates that cargo built for it.
pub fn document(side: &Checkout, package: &str, features: &str) -> Result<(Value, Vec<Value>)> {
    let name = package.replace('-', "_");
    let out = tempfile::tempdir()?;
    let record = out.path().join("invocation");
    // Cargo skips rustdoc while the HTML is up to date. Usually there is none to remove.
    let _ = fs::remove_file(side.target.join("doc").join(&name).join("index.html"));
    let mut cargo = side.cargo("rustdoc");
    cargo.args(["--lib", "--package", package]);
    cargo.args(["--no-default-features", "--features", features]);
    cargo
        .env("RUSTDOC", env::current_exe()?)
        .env(RECORD_TO, &record);
    let built = artifacts(&mut cargo)?;
    let invocation = read_json(&record).context("cargo did not start rustdoc")?;

    let mut rustdoc = tool("rustdoc");
    let mut arguments = items(&invocation["arguments"]).iter().map(text);
    while let Some(argument) = arguments.next() {
        if argument == "-o" {
            arguments.next();
        } else if !argument.starts_with("--error-format") && !argument.starts_with("--json") {
            rustdoc.arg(argument);
        }
    }
    rustdoc.envs(members(&invocation["variables"]).map(|(name, value)| (name, text(value))));
    let json = run(rustdoc.current_dir(&side.root), &name, out.path())?;
    Ok((json, built))
}

/// Runs rustdoc with JSON output, and reads the document of the crate `name`.
pub fn run(rustdoc: &mut Command, name: &str, out: &Path) -> Result<Value> {
    rustdoc.args([
        "-Zunstable-options",
        "--output-format=json",
        "--cap-lints=allow",
    ]);
    stdout(rustdoc.arg("-o").arg(out).env("RUSTC_BOOTSTRAP", "1"))?;
    read_json(&out.join(format!("{name}.json")))
}

fn read_json(file: &Path) -> Result<Value> {
    let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    Ok(serde_json::from_slice(&bytes)?)
}
