//! The spec must not break Rust users, and the generator must still accept the released spec.

use std::fs;

use anyhow::Result;

use crate::Findings;
use crate::checkout::Checkout;
use crate::process::{isolated, output, stdout};

/// `diff` lowers both specs with today's generator, so it reports this change even for a release
/// that has no `send_and_wait`. The `api` part compares the method itself, wherever it was released.
const LEFT_TO_API: &str = "the result of `send_and_wait` changed";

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
    let report = String::from_utf8_lossy(&diff.stdout);
    findings.record(match breaking_changes(&report) {
        Some(changes) => (!changes.is_empty())
            .then(|| format!("the spec has breaking changes:\n{}", changes.join("\n"))),
        None => (!diff.status.success()).then(|| {
            let errors = String::from_utf8_lossy(&diff.stderr);
            format!("`cargo xtask diff` fails:\n{report}{errors}")
        }),
    });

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

/// The breaking changes in a report of `diff`, or `None` if it has no such section.
fn breaking_changes(report: &str) -> Option<Vec<&str>> {
    let section = report.strip_prefix("Breaking")?.lines().skip(1);
    let changes = section.take_while(|it| !it.is_empty()).map(str::trim);
    Some(changes.filter(|it| !it.ends_with(LEFT_TO_API)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_breaking_section_counts() {
        let report = format!(
            "Breaking for Rust users (2)\n  a: removed\n  b: {LEFT_TO_API}\n\nCompatible (1)\n  c: added\n"
        );
        assert_eq!(breaking_changes(&report), Some(vec!["a: removed"]));
        assert_eq!(breaking_changes("Compatible (1)\n  c: added\n"), None);
    }
}
