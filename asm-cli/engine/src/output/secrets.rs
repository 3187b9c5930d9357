//! Whether the secrets in a result are printed.

use std::sync::atomic::{AtomicBool, Ordering};

use asm_runtime::__private::wire::{Field, REDACTED, is_mask, is_secret, secrets};

use crate::terminal;

static IS_NOTED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Secrets {
    Hidden,
    /// The user chose a format that shows them.
    Shown,
    /// The user chose no format, and may not expect them.
    ShownWithNote,
}

impl Secrets {
    /// Gives the note, once, if one is due and what was printed `holds_secret`.
    pub fn note(self, holds_secret: impl FnOnce() -> bool) {
        if self == Self::ShownWithNote && !IS_NOTED.load(Ordering::Relaxed) && holds_secret() {
            IS_NOTED.store(true, Ordering::Relaxed);
            terminal::say("note: the output holds a secret; --hide-secrets hides it");
        }
    }
}

/// A switch such as `usePassword: "true"` is no secret, and neither is a mask such as `********`.
pub fn holds_secret(value: &dyn Field) -> bool {
    secrets(value).iter().any(|secret| {
        let text = secret.expose();
        is_secret("password", text) && text != REDACTED && !is_mask(text)
    })
}
