//! A program written against a crate from the release's `import` and `regen` must still work.
//!
//! Its author may keep the crate and update only the runtime, or generate the crate again from the
//! spec that they kept, or from the document. Either way, it must offer all that it did, and the
//! program must send and read the same.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::Findings;
use crate::api::{Side, Surface, compare_features};
use crate::appliance::difference;
use crate::checkout::Checkout;
use crate::clients::{Clients, features_without_tls};
use crate::json::text;
use crate::process::stdout;

const CLIENT: &str = "seed-bank";

/// A generated crate, as its user sees it.
struct Generated {
    package: Value,
    surface: Surface,
    /// What the program prints, or why it fails.
    printed: Result<String>,
}

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let document = current.fixture("imported/openapi.yaml");
    let program = fs::read_to_string(current.fixture("imported/program.rs"))?;
    let kept_spec = import(released, &document)?;
    let clients = Clients::new(released, "imported-then")?;
    let old = generate(
        &clients,
        &mut Side::new(released)?,
        &kept_spec,
        &program,
        None,
    )?;
    let printed = old.printed.context("the program fails with the release")?;

    let mut findings = Findings::default();
    let mut side = Side::new(current)?;
    for (name, title, generator, spec) in [
        (
            "kept",
            "as the release generated it, on today's runtime",
            released,
            Ok(kept_spec.clone()),
        ),
        (
            "regenerated",
            "from the spec that the release imported",
            current,
            Ok(kept_spec),
        ),
        (
            "imported-now",
            "from a new import",
            current,
            import(current, &document),
        ),
    ] {
        let clients = Clients::new(current, name)?.generated_by(generator);
        let new = spec
            .and_then(|spec| generate(&clients, &mut side, &spec, &program, Some(&old.surface)));
        let mut found = Findings::default();
        match new {
            Ok(new) => {
                compare_features(&old.package, &new.package, &mut found);
                found.compared += old.surface.len();
                found.breaks.extend(old.surface.breaks(&new.surface));
                found.record(compare_output(&printed, new.printed));
            }
            Err(why) => found.record(Some(format!("there is no crate: {why:#}"))),
        }
        found
            .breaks
            .iter_mut()
            .for_each(|text| *text = format!("{}\n({title})", text.trim_end()));
        findings.extend(found);
    }
    Ok(findings)
}

/// Imports the document with one side's `cargo xtask import`, and returns the spec's folder.
fn import(side: &Checkout, document: &Path) -> Result<PathBuf> {
    let spec = side.empty_scratch("imported-spec")?;
    stdout(side.xtask("import")?.arg(document).arg("--out").arg(&spec))?;
    Ok(spec)
}

fn generate(
    clients: &Clients<'_>,
    side: &mut Side<'_>,
    spec: &Path,
    program: &str,
    old: Option<&Surface>,
) -> Result<Generated> {
    clients.generate(CLIENT, spec)?;
    clients.add_program(CLIENT, program)?;
    let package = clients.package(CLIENT)?;
    let features = features_without_tls(&package).join(",");
    Ok(Generated {
        surface: side.surface(&clients.workspace, text(&package["name"]), &features, old)?,
        printed: clients.run_program(CLIENT),
        package,
    })
}

fn compare_output(before: &str, now: Result<String>) -> Option<String> {
    let lines = |printed: &str| printed.lines().map(str::to_owned).collect();
    match now {
        Ok(now) => difference(&lines(before), &lines(&now))
            .map(|lines| format!("the program sends or reads something else:\n{lines}")),
        Err(why) => Some(format!("the program no longer works: {why:#}")),
    }
}
