//! Asks for the secrets that no value gives.

use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::Result;
use asm_generated::ext::{SettingValue, ValueProblem};

/// Asks once for each setting, however many components lack it.
pub fn secrets(missing: &[ValueProblem]) -> Result<Vec<SettingValue>> {
    let mut values = Vec::new();
    for (at, first) in missing.iter().enumerate() {
        let key = &first.setting;
        if missing[..at].iter().any(|problem| problem.setting == *key) {
            continue;
        }
        let lacking = missing.iter().filter(|problem| problem.setting == *key);
        let components = Vec::from_iter(lacking.filter_map(|problem| problem.component.as_deref()));
        let secret = terminal::ask_new_secret(&format!("{key} for {}", components.join(", ")))?;
        let value = SettingValue::secret(key, secret);
        values.extend(
            components
                .into_iter()
                .map(|component| value.clone().on(component)),
        );
    }
    Ok(values)
}
