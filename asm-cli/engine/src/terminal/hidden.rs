//! Refuses `[redacted]` where a secret is due, so that hidden output is never stored as a password.

use asm_runtime::__private::wire::{Field, Mark, REDACTED, View, is_mask, marks, redacted};
use asm_runtime::Value;

use super::failure::{Failure, Result};
use crate::terminal;

/// The failure for a member that holds the mark of a hidden secret.
pub fn refusal(member: &str) -> Failure {
    Failure::usage(format!("`{member}` {}", reason()))
}

/// What is wrong with a hidden value, for a message that has named its member.
pub fn reason() -> String {
    format!(
        "holds {REDACTED}, not the secret; give the secret, or read it with --hide-secrets=false"
    )
}

/// Fails if a new secret is only a mask, such as `********`, which a server shows in place of one.
pub fn refuse_mask(secret: &str, what: &str) -> Result<()> {
    if is_mask(secret) {
        return Err(Failure::usage(format!("{what} is a mask, not the secret")));
    }
    Ok(())
}

/// Checks a value whose model says which members are secret.
pub fn refuse_in_secrets(value: &dyn Field) -> Result<()> {
    refuse(value, |mark| mark.is_secret)
}

/// Checks a value in which any member may be a secret.
pub fn refuse_anywhere(value: &dyn Field) -> Result<()> {
    refuse(value, |mark| mark.is_secret || mark.is_whole)
}

/// Checks a saved body. Other text may have quoted a secret, or a person may have written the word.
pub fn check_body(body: &dyn Field) -> Result<()> {
    refuse_in_secrets(body)?;
    if let Some(Mark { path, .. }) = marks(body.view()).first() {
        terminal::warn(&format!(
            "`{path}` holds {REDACTED}, which is sent as it is"
        ));
    }
    Ok(())
}

/// Whether a text is hidden whole, or has a hidden password in a URL or in JSON.
pub fn is_in(text: &str, is_secret: bool) -> bool {
    text.contains(REDACTED) && (is_secret || refuse_in_secrets(&text.to_owned()).is_err())
}

/// A redacted copy of an object, in which every secret differs from the original.
///
/// Redaction alone would leave a secret that is hidden already unchanged, so that one becomes null.
pub fn blank_secrets(object: View<'_>) -> Value {
    let (shown, marks) = (redacted(object), marks(object));
    let is_hidden = |name: &str| marks.iter().any(|mark| mark.is_secret && mark.path == name);
    let members = shown.members().map(|(name, value)| {
        (
            name,
            if is_hidden(name) {
                Value::null()
            } else {
                value.clone()
            },
        )
    });
    members.collect()
}

fn refuse(value: &dyn Field, is_hidden: impl Fn(&Mark) -> bool) -> Result<()> {
    let mut found = marks(value.view()).into_iter().filter(is_hidden).peekable();
    let Some(first) = found.next() else {
        return Ok(());
    };
    let problems = found
        .map(|mark| format!("so does `{}`", mark.path))
        .collect();
    Err(Failure {
        problems,
        ..refusal(&first.path)
    })
}
