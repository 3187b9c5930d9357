//! A site file must have the effect that it had in the release.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::Findings;
use crate::appliance::{Appliance, compare_effects, secret_variable};
use crate::checkout::Checkout;
use crate::process::stdout;

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (new, changes) = (
        current.fixture("site/new.yaml"),
        current.fixture("site/changes.yaml"),
    );
    let mut findings = Findings::default();
    let mut compare = |title: &str, earlier: &[&Path], file: &Path, flag: &str| {
        let found = compare_effects(released, current, title, |appliance, asm| {
            earlier.iter().try_for_each(|file| appliance.set_up(file))?;
            stdout(apply(appliance.asm(asm), file)?.arg(flag)).map(drop)
        });
        found.map(|found| findings.extend(found))
    };
    compare("applying new.yaml", &[], &new, "--yes")?;
    compare("applying changes.yaml", &[&new], &changes, "--yes")?;

    let source = Appliance::start(released)?;
    source.set_up(&new)?;
    for format in ["yaml", "json"] {
        let export = released
            .scratch("site-files")?
            .join(format!("export.{format}"));
        fs::write(
            &export,
            stdout(source.released_asm().args(["export", "-o", format]))?,
        )?;
        let name = export.display();
        compare(&format!("restoring {name}"), &[], &export, "--yes")?;
        // This exits with 13 if the export seems to differ from the appliance that it came from.
        compare(
            &format!("checking {name} for drift"),
            &[&new],
            &export,
            "--exit-code",
        )?;
    }
    Ok(findings)
}

/// `asm apply FILE`, with a value for each variable that an export names for a secret.
fn apply(mut asm: Command, file: &Path) -> Result<Command> {
    let text = fs::read_to_string(file)?;
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    asm.envs(
        words
            .filter(|word| word.starts_with("SITE_"))
            .map(secret_variable),
    );
    asm.arg("apply").arg(file);
    Ok(asm)
}
