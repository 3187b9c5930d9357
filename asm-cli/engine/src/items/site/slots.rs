//! What counts as a secret in a site file, and where the file says that each one comes from.

use std::collections::HashMap;
use std::path::PathBuf;

use asm_runtime::__private::wire::{self, Kind, View, redacted};
use asm_runtime::{Secret, Value};

use super::loose;
use super::problems::Line;
use crate::terminal::failure::Result;
use crate::terminal::{self, hidden, input, variables};

pub const FROM_VARIABLE: &str = "secret-env";
pub const FROM_FILE: &str = "secret-file";
/// The keys that name a secret's variable, as site files and as values files spell them.
pub const VARIABLE_KEYS: [&str; 2] = [FROM_VARIABLE, "env"];
/// The same for a secret's file.
pub const FILE_KEYS: [&str; 2] = [FROM_FILE, "file"];

/// Whether a text is a secret or holds one. `hidden` is the same text after redaction.
pub fn is_secret(text: &Value, hidden: &Value, kind: Kind) -> bool {
    let Some(plain) = text.as_str().filter(|plain| !plain.is_empty()) else {
        return false;
    };
    // A switch such as `use_password: "true"` is redacted for its name alone.
    matches!(kind, Kind::Secret)
        || hidden::is_in(plain, false)
        || (text != hidden && wire::is_secret("password", plain))
        || loose::embedded_json(text).is_some_and(|parsed| redacted(View::Any(&parsed)) != parsed)
}

#[derive(Clone)]
pub enum Source {
    Variable(String),
    File(PathBuf),
    /// The file names no source for a password that the item needs.
    Unnamed,
}

/// A place in the file that takes a secret.
#[derive(Clone)]
pub struct Slot {
    /// Tells it from the other slots of its file.
    pub number: usize,
    pub line: Line,
    /// Such as `user "ann": password`.
    pub label: String,
    pub source: Source,
}

impl Slot {
    fn key(&self) -> (Line, usize) {
        (self.line, self.number)
    }

    /// Such as `from the variable PASSWORD`.
    pub fn origin(&self) -> String {
        match &self.source {
            Source::Variable(name) => format!("from {}", variables::describe(name)),
            Source::File(path) => format!("from the file {}", path.display()),
            Source::Unnamed => "from a prompt".to_owned(),
        }
    }

    /// Whether the user has supplied it. An export names variables that need never be set.
    pub fn is_supplied(&self) -> bool {
        match &self.source {
            Source::Variable(name) => std::env::var_os(name).is_some(),
            Source::File(path) => path.exists(),
            Source::Unnamed => false,
        }
    }

    /// Gives `None` if it must be asked for.
    fn read(&self) -> Result<Option<Secret>> {
        let secret = match &self.source {
            Source::Variable(name) => variables::read(name)?.map(Secret::from),
            Source::File(path) => Some(input::member_text(path, &self.label, true)?.into()),
            Source::Unnamed => None,
        };
        if let Some(secret) = &secret {
            terminal::hidden::refuse_mask(secret.expose(), "the value")?;
        }
        Ok(secret)
    }

    fn missing(&self) -> String {
        let advice = match &self.source {
            Source::Variable(name) => format!("set {}", variables::describe(name)),
            _ => format!("give it as {{{FROM_VARIABLE}: NAME}} or {{{FROM_FILE}: PATH}}"),
        };
        format!(
            "{} is needed; {advice}, or write null if there is none",
            self.label
        )
    }
}

/// The secrets that this run sends.
#[derive(Default)]
pub struct Secrets {
    by_slot: HashMap<(Line, usize), Secret>,
    to_ask: Vec<Slot>,
}

impl Secrets {
    pub fn get(&self, slot: &Slot) -> Option<&Secret> {
        self.by_slot.get(&slot.key())
    }

    /// Reads a secret, or notes that it must be asked for. The error says why neither is possible.
    pub fn prepare(&mut self, slot: &Slot) -> Result<(), String> {
        match slot
            .read()
            .map_err(|failure| failure.about(&slot.label).message)?
        {
            Some(secret) if hidden::is_in(secret.expose(), true) => {
                return Err(format!("{} {}", slot.label, hidden::reason()));
            }
            Some(secret) => drop(self.by_slot.insert(slot.key(), secret)),
            None if terminal::is_attended() => self.to_ask.push(slot.clone()),
            None => return Err(slot.missing()),
        }
        Ok(())
    }

    /// Asks for those that no variable or file gave.
    pub fn ask(&mut self) -> Result<()> {
        for slot in std::mem::take(&mut self.to_ask) {
            let secret = terminal::ask_new_secret(&slot.label)?;
            self.by_slot.insert(slot.key(), secret);
        }
        Ok(())
    }
}
