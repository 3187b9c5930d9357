//! `--set "Server 1.os_host_name=esx-01"` on a stored template, with the names and rules of `deploy`.

use asm_cli_engine::terminal::failure::Result;
use asm_cli_engine::values::assignments::{Edit, Shorthand};
use asm_generated::__private::wire::{Field, copy};
use asm_generated::ext::SettingValue;
use asm_generated::models::ServiceTemplate;

use super::checks::setting_path;
use crate::template_values::{Scope, Values};

/// A name with a dot counts even if it is misspelt, so that the error can suggest a component or a setting.
pub fn is_setting(template: &ServiceTemplate, name: &str) -> bool {
    let (address, inputs) = (SettingValue::new(name, ""), template.inputs());
    name.contains('.') && !inputs.is_empty() || inputs.iter().any(|input| address.is_for(input))
}

/// The members that change. Some settings repeat their value in other members.
pub fn edits(template: &ServiceTemplate, given: &[Shorthand<'_>]) -> Result<Vec<Edit>> {
    let mut changed = template.clone();
    Values::of_shorthands(given).fill(&mut changed, Scope::Stored)?;
    let mut edits = Vec::new();
    for (old, new) in template.inputs().iter().zip(changed.inputs()) {
        let path = setting_path(old.position());
        let [old, new] = [old.setting(), new.setting()].map(|setting| copy(setting.view()));
        let added = new.members().filter(|(name, _)| old.get(name).is_none());
        for (name, _) in old.members().chain(added) {
            if old[name] != new[name] {
                edits.push((path.member(name), new.get(name).cloned()));
            }
        }
    }
    Ok(edits)
}
