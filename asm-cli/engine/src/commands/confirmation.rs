//! Asks before a change: what will be done, to which items, on which server.

use asm_description::Operation;
use asm_runtime::__private::printable;
use asm_runtime::__private::wire::Record;

use super::Context;
use crate::connection::Connection;
use crate::described;
use crate::terminal;
use crate::terminal::failure::Result;
use crate::terminal::names::SERVER;

/// Whether the user will be asked. It fails if they would have to be, but there is no terminal.
///
/// Call it before any lookup that only serves the question. `summary` starts the error, and is a
/// phrase such as "DELETE /NTP is destructive".
pub fn is_due(context: &Context, summary: &str) -> Result<bool> {
    if context.options.yes || terminal::is_attended() {
        Ok(!context.options.yes)
    } else {
        Err(terminal::unattended(summary))
    }
}

/// A question such as:
///
/// ```text
/// Deletes a network.
///   Network:   "PXE" (id n1)
///   Server:    api.example.com
/// Send it? [y/N]
/// ```
pub struct Confirmation {
    action: String,
    details: Vec<(String, String)>,
}

impl Confirmation {
    /// `action` is a sentence, such as "Deletes a network."
    pub fn new(action: &str) -> Self {
        Self {
            action: action.to_owned(),
            details: Vec::new(),
        }
    }

    /// Names an item that is affected. `noun` is such as "device group".
    pub fn item(self, noun: &str, name: Option<&str>, id: Option<&str>) -> Self {
        let text = match (name, id) {
            (Some(name), Some(id)) => format!("{name:?} (id {id})"),
            (Some(name), None) => format!("{name:?}"),
            (None, Some(id)) => format!("id {id}"),
            (None, None) => return self,
        };
        self.detail(noun, &text)
    }

    /// Adds a line with a label.
    pub fn detail(mut self, label: &str, text: &str) -> Self {
        let mut letters = label.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        let label = first.chain(letters).chain([':']).collect();
        // Escaping here keeps a line end in an id from forging a line of the question.
        self.details.push((label, printable(text)));
        self
    }

    /// Adds what the call does with this body on the client's kind of server, if the spec says.
    pub fn effect(
        self,
        connection: &Connection,
        operation: &Operation,
        body: Option<&dyn Record>,
    ) -> Self {
        match described::effect(operation, connection.handle.kind(), body) {
            Some(effect) => self.detail("effect", &effect),
            None => self,
        }
    }

    /// Fails unless `--yes` was given or the user answers yes.
    pub fn ask(self, context: &Context, connection: &Connection) -> Result<()> {
        if !is_due(context, self.action.trim_end_matches('.'))? {
            return Ok(());
        }

        let Self { action, details } = self.detail(&SERVER.to_string(), &connection.handle.host());
        let widths = details.iter().map(|(label, _)| label.len());
        let width = widths.max().unwrap_or_default();
        terminal::say(&action);
        for (label, text) in details {
            terminal::say(&format!("  {label:width$} {text}"));
        }
        terminal::confirm("Send it?")
    }
}
