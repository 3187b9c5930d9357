//! A profile that works in the release must still work, against the released simulator.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::Findings;
use crate::checkout::Checkout;
use crate::process::{Background, isolated, stdout};

const PROFILES: &str = include_str!("../fixtures/profiles.toml");

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (old, new) = (released.build()?, current.build()?);
    let folder = released.scratch("profiles")?;
    let mut sim = isolated(&old.sim);
    sim.args(["--domain=LAB", "--tls", "--write-certificate"]);
    let (_sim, [url, fingerprint]) = Background::start(sim.arg(folder.join("certificate.pem")))?;
    let profiles = PROFILES.replace("$URL", &url);
    fs::write(
        folder.join("config.toml"),
        profiles.replace("$FINGERPRINT", &fingerprint),
    )?;
    fs::write(folder.join("password"), "admin\n")?;

    let mut findings = Findings::default();
    for name in PROFILES
        .lines()
        .filter_map(|it| it.strip_prefix("[profiles.")?.strip_suffix(']'))
    {
        let before = behaviour(&old.asm, &folder, name)
            .with_context(|| format!("the profile `{name}` does not work in the release"))?;
        findings.record(match behaviour(&new.asm, &folder, name) {
            Ok(now) if now == before => None,
            Ok(now) => Some(format!(
                "the profile `{name}` gives {now:?}, not {before:?}"
            )),
            Err(why) => Some(format!("the profile `{name}` no longer works: {why:#}")),
        });
    }
    Ok(findings)
}

/// Makes a call with a profile. Returns the lines of its request that show the format and the login.
fn behaviour(asm: &Path, folder: &Path, profile: &str) -> Result<Vec<String>> {
    let mut command = isolated(asm);
    command.env("LAB_PASSWORD", "admin").env("HOME", folder);
    command.arg("--config").arg(folder.join("config.toml"));
    stdout(command.args(["--profile", profile, "ntp", "get"]))?;
    let request = stdout(command.arg("--dry-run"))?.to_lowercase();
    let telling = ["get ", "accept:", "authorization:", "x-dell-auth-key:"];
    let is_telling = |line: &&str| telling.iter().any(|it| line.starts_with(it));
    Ok(request
        .lines()
        .filter(is_telling)
        .map(str::to_owned)
        .collect())
}
