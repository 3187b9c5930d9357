//! Refuses a call that names nothing to act on. An appliance might take that to mean "everything".

use super::Call;
use crate::wire::{View, property};

impl Call {
    pub(super) fn check_selection(&self) -> Result<(), String> {
        let names = self.0.route.selects;
        if names.is_empty() {
            return Ok(());
        }
        let body = self.sent_model();
        let mut is_anything_selected = false;
        for name in names {
            let in_query = self.0.target.query.values(name).map(Into::into);
            let in_body = body.as_deref().and_then(|body| property(body, name));
            let in_body = in_body.into_iter().flat_map(|it| it.items().chain([it]));
            for value in in_query.chain(in_body.filter_map(View::text)) {
                // An appliance may split a value at its commas.
                if value.split(',').any(|part| part.trim().is_empty()) {
                    return Err(format!(
                        "`{name}` holds a blank value, which selects nothing"
                    ));
                }
                is_anything_selected = true;
            }
        }
        if is_anything_selected {
            return Ok(());
        }
        let names = names.join("` or `");
        Err(format!(
            "nothing is selected; say what the call acts on with `{names}`"
        ))
    }
}
