//! The spec must not break Rust users, and the generator must still accept every released spec.

use std::fs;

use anyhow::{Result, ensure};

use crate::checkout::Checkout;
use crate::clients::Clients;
use crate::process::{output, stdout};
use crate::{Findings, release, spec_keys};

/// The release's specs of other APIs. Most have a program that tests their crate.
const TEST_SPECS: &str = "asm-codegen/tests/specs";

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let mut findings = spec_keys::check(released, current)?;
    findings.record(diff(released, current)?);
    let earlier = release::earlier(current)?;
    let regenerated = [released]
        .into_iter()
        .chain(&earlier)
        .map(|side| (side, current, "no longer generates a crate that compiles"));
    let kept = (
        released,
        released,
        "gave the release a crate that does not compile on today's runtime",
    );
    for (position, (side, generator, problem)) in regenerated.chain([kept]).enumerate() {
        let spec = side.root.join("spec");
        let clients =
            Clients::new(current, &format!("released-spec-{position}"))?.generated_by(generator);
        let compiled = clients
            .generate("client", &spec)
            .and_then(|()| stdout(clients.workspace.cargo("check").arg("--features=blocking")));
        findings.record(
            compiled
                .err()
                .map(|why| format!("{} {problem}: {why:#}", spec.display())),
        );
    }
    findings.extend(run_test_programs(released, current)?);
    Ok(findings)
}

fn diff(released: &Checkout, current: &Checkout) -> Result<Option<String>> {
    let specs = [released, current].map(|side| side.root.join("spec"));
    let diff = output(current.xtask("diff")?.args(specs))?;
    let report = String::from_utf8_lossy(&diff.stdout);
    let errors = String::from_utf8_lossy(&diff.stderr);
    Ok(
        (!diff.status.success()).then(|| match breaking_changes(&report) {
            Some(changes) => format!("the spec has breaking changes:\n{}", changes.join("\n")),
            None => format!("`cargo xtask diff` fails:\n{report}{errors}"),
        }),
    )
}

/// The breaking changes in a report of `diff`, or `None` if it has no such section.
fn breaking_changes(report: &str) -> Option<Vec<&str>> {
    let section = report.strip_prefix("Breaking")?.lines().skip(1);
    Some(
        section
            .take_while(|line| !line.is_empty())
            .map(str::trim)
            .collect(),
    )
}

/// Generates each of the release's test specs today, and runs the release's program against it.
fn run_test_programs(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let specs = released.root.join(TEST_SPECS);
    let server = fs::read_to_string(specs.join("server.rs"))?;
    let clients = Clients::new(current, "test-specs")?;
    let mut generated = Vec::new();
    for entry in fs::read_dir(&specs)? {
        let spec = entry?.path();
        let Ok(program) = fs::read_to_string(spec.join("program.rs")) else {
            continue;
        };
        let name = spec.file_name().unwrap_or_default().display().to_string();
        let outcome = (clients.generate(&name, &spec))
            .and_then(|()| clients.add_program(&name, &(program + &server)));
        generated.push((name, outcome));
    }
    ensure!(!generated.is_empty(), "{} has no programs", specs.display());
    let mut findings = Findings::default();
    for (name, outcome) in generated {
        let failure = outcome.and_then(|()| clients.run_program(&name)).err();
        findings.record(
            failure.map(|why| format!("the released {TEST_SPECS}/{name} no longer works: {why:#}")),
        );
    }
    Ok(findings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_breaking_section_counts() {
        let report = "Breaking for Rust users (1)\n  a: removed\n\nCompatible (1)\n  c: added\n";
        assert_eq!(breaking_changes(report), Some(vec!["a: removed"]));
        assert_eq!(breaking_changes("Compatible (1)\n  c: added\n"), None);
    }
}
