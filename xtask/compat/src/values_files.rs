//! A values file must fill a template as it did in the release.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::Findings;
use crate::appliance::{Appliance, compare_effects};
use crate::checkout::Checkout;
use crate::process::stdout;

const SAMPLE_TEMPLATE: &str = "--template=Two-node ESXi cluster";
const FIXTURE_TEMPLATE: &str = "--template=Every setting";

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let mut findings = Findings::default();
    let example = released.root.join("tests/examples/esxi-values.yaml");
    for file in [example, filled_in_form(released)?] {
        let title = format!("deploying with {}", file.display());
        findings.extend(compare_effects(
            released,
            current,
            &title,
            |appliance, asm| run(appliance.asm(asm).args(["deploy", SAMPLE_TEMPLATE]), &file),
        )?);
    }
    let title = "deploying with values.yaml and scaling with scale.yaml";
    findings.extend(compare_effects(
        released,
        current,
        title,
        |appliance, asm| {
            let folder = current.fixture("values");
            appliance.set_up(&folder.join("template.yaml"))?;
            // A flag wins over the file.
            let deploy = ["deploy", FIXTURE_TEMPLATE, "--set=Server 2.cores=4"];
            run(appliance.asm(asm).args(deploy), &folder.join("values.yaml"))?;
            run(
                appliance.asm(asm).args(["scale", "--servers=3"]),
                &folder.join("scale.yaml"),
            )
        },
    )?);
    Ok(findings)
}

/// Runs `deploy` or `scale` with a values file, and waits for its job.
fn run(asm: &mut Command, values: &Path) -> Result<()> {
    asm.args(["--name=web", "--yes", "--wait", "--interval=10ms"]);
    stdout(asm.arg("--values").arg(values)).map(drop)
}

/// What the release prints with `--print-values`, filled in.
fn filled_in_form(released: &Checkout) -> Result<PathBuf> {
    let appliance = Appliance::start(released)?;
    let form =
        stdout(
            appliance
                .released_asm()
                .args(["deploy", SAMPLE_TEMPLATE, "--print-values"]),
        )?;
    let form = form
        .replace("admin_password:\n", "admin_password: {env: ROOT_SECRET}\n")
        .replacen("os_host_name:\n", "os_host_name: first\n", 1)
        .replacen("os_host_name:\n", "os_host_name: second\n", 1)
        .replace("#hypervisor_network", "hypervisor_network")
        .replace("#ha_config: true", "ha_config: false");
    let path = released.scratch("values-files")?.join("form.yaml");
    fs::write(&path, form)?;
    Ok(path)
}
