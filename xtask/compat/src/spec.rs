//! The spec must not break Rust users, and the generator must still accept the released spec.

use std::fs;

use anyhow::Result;

use crate::Findings;
use crate::checkout::Checkout;
use crate::process::{isolated, output, stdout};

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (xtask, old_spec) = (&current.build()?.xtask, released.root.join("spec"));
    let xtask = |subcommand: &str| {
        let mut command = isolated(xtask);
        command.env("CARGO_MANIFEST_DIR", current.root.join("xtask"));
        command.arg(subcommand);
        command
    };
    let mut findings = Findings::default();

    let diff = output(xtask("diff").arg(&old_spec).arg(current.root.join("spec")))?;
    findings.record((!diff.status.success()).then(|| {
        // The breaking changes are the first paragraph of the report.
        let report = String::from_utf8_lossy(&diff.stdout);
        let breaking = report.split("\n\n").next().unwrap_or_default();
        let errors = String::from_utf8_lossy(&diff.stderr);
        format!("`cargo xtask diff` fails:\n{breaking}{errors}")
    }));

    // The project's lock file and profile let this workspace reuse the built dependencies.
    let workspace = current.sibling("current", current.scratch("released-spec")?);
    let manifest = fs::read_to_string(current.root.join("Cargo.toml"))?;
    let profiles = manifest.find("\n[profile").map_or("", |at| &manifest[at..]);
    let manifest = format!("[workspace]\nresolver = \"3\"\nmembers = [\"client\"]\n{profiles}");
    fs::write(workspace.root.join("Cargo.toml"), manifest)?;
    fs::copy(
        current.root.join("Cargo.lock"),
        workspace.root.join("Cargo.lock"),
    )?;

    let mut regen = xtask("regen");
    regen.arg("--spec").arg(&old_spec);
    let failure = stdout(regen.arg("--out").arg(workspace.root.join("client")))
        .and_then(|_| stdout(workspace.cargo("check").arg("--features=blocking")))
        .err();
    let problem = "the released spec no longer generates a crate that compiles";
    findings.record(failure.map(|why| format!("{problem}: {why:#}")));
    Ok(findings)
}
