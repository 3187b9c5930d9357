//! Runs the same commands with both versions of `asm`, and compares what they leave on an appliance.
//!
//! The appliance is the released simulator, and the released `asm` reads it afterwards. So only the
//! effect counts, and not the requests that led to it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::Findings;
use crate::checkout::Checkout;
use crate::json::{items, members, text};
use crate::process::{Background, isolated, stdout};

/// Every secret of the fixtures contains this, by which it is found on the appliance.
pub const SECRET_MARK: &str = "s3cret";
/// The variables that the fixtures read their secrets from.
const VARIABLES: [&str; 4] = ["ANN_SECRET", "ESX_PASSWORD", "PROXY_SECRET", "ROOT_SECRET"];

/// The commands that show secrets, each with a pointer to the name of an item.
const WITH_SECRETS: [(&str, &str); 4] = [
    ("credential list", "/credential/label"),
    ("proxy get", "/userName"),
    ("service-template list --full", "/templateName"),
    ("user list", "/userName"),
];

/// A simulator of the release, which runs until this is dropped.
pub struct Appliance {
    _simulator: Background,
    url: String,
    released_asm: PathBuf,
}

impl Appliance {
    pub fn start(released: &Checkout) -> Result<Self> {
        let build = released.build()?;
        let (simulator, [url]) = Background::start(isolated(&build.sim).arg("--devices=4"))?;
        Ok(Self {
            _simulator: simulator,
            url,
            released_asm: build.asm.clone(),
        })
    }

    /// A version of `asm`, set up to reach this appliance and to find the fixtures' secrets.
    pub fn asm(&self, program: &Path) -> Command {
        let mut command = isolated(program);
        command.env("ASM_HOST", &self.url);
        command
            .env("ASM_USER", "admin")
            .env("ASM_PASSWORD", "admin");
        command.envs(VARIABLES.map(secret_variable));
        command
    }

    pub fn released_asm(&self) -> Command {
        self.asm(&self.released_asm)
    }

    /// Has the release apply a site file.
    pub fn set_up(&self, site_file: &Path) -> Result<()> {
        stdout(self.released_asm().args(["apply", "--yes"]).arg(site_file)).map(drop)
    }

    /// A line for each value that the appliance holds, apart from the ids and dates that it assigns.
    fn contents(&self) -> Result<BTreeSet<String>> {
        let mut lines = BTreeSet::new();
        flatten("export", &self.read("export")?, &mut lines);
        for (command, name) in WITH_SECRETS {
            let mut all = self.read_items(command, name)?;
            all.retain(|line| line.contains(SECRET_MARK));
            lines.append(&mut all);
        }
        let mut settings = self.read_items("deployment list --full", "/deploymentName")?;
        settings.retain(|line| line.contains(".value = "));
        lines.append(&mut settings);
        Ok(lines)
    }

    fn read(&self, command: &str) -> Result<Value> {
        let json = stdout(
            self.released_asm()
                .args(command.split(' '))
                .arg("--output=json"),
        )?;
        Ok(serde_json::from_str(&json)?)
    }

    /// The lines of each item under its name, since the order of creation may differ.
    fn read_items(&self, command: &str, name: &str) -> Result<BTreeSet<String>> {
        let reply = self.read(command)?;
        let mut lines = BTreeSet::new();
        for item in reply
            .as_array()
            .map_or(std::slice::from_ref(&reply), Vec::as_slice)
        {
            let name = item.pointer(name).map(text).unwrap_or_default();
            flatten(&format!("{command}: {name:?}"), item, &mut lines);
        }
        Ok(lines)
    }
}

/// A variable, with a secret that no other variable has.
pub fn secret_variable(name: &str) -> (&str, String) {
    (name, format!("{SECRET_MARK} of {name}"))
}

/// Runs `steps` with each version of `asm` on a new appliance, and compares the two appliances.
pub fn compare_effects(
    released: &Checkout,
    current: &Checkout,
    title: &str,
    steps: impl Fn(&Appliance, &Path) -> Result<()>,
) -> Result<Findings> {
    let effect = |side: &Checkout| {
        let appliance = Appliance::start(released)?;
        steps(&appliance, &side.build()?.asm)?;
        appliance.contents()
    };
    let before = effect(released).with_context(|| format!("{title} fails in the release"))?;
    let found = match effect(current) {
        Ok(now) => {
            difference(&before, &now).map(|lines| format!("{title} has another effect:\n{lines}"))
        }
        Err(why) => Some(format!("{title} now fails: {why:#}")),
    };
    Ok(Findings {
        compared: before.len(),
        breaks: Vec::from_iter(found),
    })
}

/// The lines that are gone and those that are new, if there are any.
pub fn difference(before: &BTreeSet<String>, now: &BTreeSet<String>) -> Option<String> {
    let gone = before.difference(now).map(|line| format!("- {line}\n"));
    let new = now.difference(before).map(|line| format!("+ {line}\n"));
    (before != now).then(|| gone.chain(new).collect())
}

/// Adds a line `PATH = VALUE` for each scalar in a value.
fn flatten(path: &str, value: &Value, lines: &mut BTreeSet<String>) {
    if !value.is_object() && !value.is_array() {
        lines.insert(format!("{path} = {value}"));
    }
    for (key, member) in members(value) {
        flatten(&format!("{path}.{key}"), member, lines);
    }
    for (index, item) in items(value).iter().enumerate() {
        flatten(&format!("{path}[{index}]"), item, lines);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_changed_value_is_shown_with_its_path() {
        let lines = |vlan: Value| {
            let mut lines = BTreeSet::new();
            flatten(
                "site",
                &json!({"networks": [{"name": "a", "vlanId": vlan}]}),
                &mut lines,
            );
            lines
        };
        assert_eq!(difference(&lines(json!(7)), &lines(json!(7))), None);
        assert_eq!(
            difference(&lines(json!(7)), &lines(json!("7"))).unwrap(),
            "- site.networks[0].vlanId = 7\n+ site.networks[0].vlanId = \"7\"\n"
        );
    }
}
