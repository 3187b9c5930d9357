//! Asks for the secrets that no value gives.

use asm_generated::ext::{SettingValue, ValueProblem};

use crate::failure::{Failure, Result};
use crate::terminal;

/// Asks once for each setting, however many components lack it.
pub fn secrets(missing: &[ValueProblem]) -> Result<Vec<SettingValue>> {
    let mut values = Vec::new();
    for (at, first) in missing.iter().enumerate() {
        let key = &first.setting;
        if missing[..at].iter().any(|it| it.setting == *key) {
            continue;
        }
        let lacking = missing.iter().filter(|it| it.setting == *key);
        let components = Vec::from_iter(lacking.filter_map(|it| it.component.as_deref()));
        let secret = terminal::ask_secret(&format!("{key} for {}", components.join(", ")))?;
        // The appliance installs it, so a typing mistake would lock the user out of the servers.
        if terminal::ask_secret("Once more")? != secret {
            return Err(Failure::usage("the two differ, so nothing was sent"));
        }
        let value = SettingValue::secret(key, secret);
        values.extend(components.into_iter().map(|it| value.clone().on(it)));
    }
    Ok(values)
}
