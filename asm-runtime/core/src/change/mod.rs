//! The one way to change or create an item without undoing what another client did meanwhile.
//!
//! ```text
//! fetch ─ check_identity ─ make_editable ─ edit ─ update, if_unchanged
//!                                                 create, if_name_is_free
//! ```
//!
//! Both conditions are checked by a read just before each attempt. Nothing here knows a model's
//! type: it all works from the property tables.

mod compare;
mod unchanged;

pub use self::unchanged::{Observer, Original};
use crate::by_name::{Fetch, NameRule};
use crate::call::{Call, CallFuture, Clearance};
use crate::error::{Error, ErrorKind, invalid_input};
use crate::wire::{self, Field, Place, View, item_name};

/// Prepares a fetched item for being sent back, and returns the paths of the masks that it removed.
///
/// It removes withheld secrets, and turns off each trigger that an earlier update left on. So a
/// secret or a trigger that is set afterwards is one that the caller asked for.
pub fn make_editable(item: &mut dyn Field) -> Vec<String> {
    wire::each_record(item.place(), "", &mut |record, _| {
        for (position, property) in record.table().properties.iter().enumerate() {
            let is_on = matches!(record.slot(position).get(), Some(View::Boolean(true)));
            if property.is_trigger
                && is_on
                && let Place::Boolean(trigger) = record.slot_mut(position).fill()
            {
                *trigger = false;
            }
        }
    });
    wire::remove_withheld(item)
}

impl Call {
    /// Makes a create fail with [`ErrorKind::Changed`] if `list` has an item of the new item's name.
    pub fn if_name_is_free(self, rule: NameRule, list: Call, fetch: Fetch) -> Self {
        let noun = rule.noun;
        let Some(name) = self.sent_model().and_then(|item| item_name(item.view())) else {
            return self.refuse(invalid_input(format!("the new {noun} has no name")));
        };
        self.refusing_masks().only_if(move |may_have_acted| {
            let named = rule.all_named(list.clone(), fetch, &name);
            let reason = format!("a {noun} named {name:?} already exists");
            CallFuture::new(async move {
                if named.await.map_err(unchecked)?.is_empty() {
                    return Ok(Clearance::Send);
                }
                Err(conflict(reason, may_have_acted))
            })
        })
    }

    /// The server's masks were removed before the edit, so the caller must have set this one.
    fn refusing_masks(self) -> Self {
        let Some(path) = self.masks().first() else {
            return self;
        };
        let mistake = format!("`{path}` is a mask that stands in for a secret; give the secret");
        self.refuse(invalid_input(mistake))
    }
}

fn conflict(reason: String, may_have_acted: bool) -> Error {
    let consequence = if may_have_acted {
        "so the call was not sent again"
    } else {
        "so nothing was sent"
    };
    Error::new(ErrorKind::Changed, format!("{reason}, {consequence}"))
        .with_outcome_unknown(may_have_acted)
}

/// The error of a read that a write depends on. It will be reported under the write's name.
fn unchecked(error: Error) -> Error {
    error.map_reason(|reason| format!("it was held back, as the read before it failed: {reason}"))
}
