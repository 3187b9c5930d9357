//! A column that a filter or an order names, and whether the server can work on it.

use asm_runtime::__private::nearest;
use asm_runtime::__private::wire::{Kind, is_secret_name};
use asm_runtime::Value;

use crate::output::cells::WHOLE;
use crate::output::columns::{Columns, last_step, values_at};
use crate::terminal;
use crate::terminal::failure::{Failure, Result};

/// Who filters or sorts by a column.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Server,
    /// The server, although the spec does not list the column. If it refuses, the command takes over.
    ServerFirst,
    Local,
}

pub struct Column {
    /// As the user wrote it.
    pub name: String,
    pub path: String,
    /// `None` if the spec has no such member.
    pub kind: Option<Kind>,
    /// The server's name for it, if the spec lists it.
    pub listed_as: Option<&'static str>,
    /// The known name of which this one seems to be a misspelling.
    nearest: Option<String>,
}

impl Column {
    /// `listed` are the server's columns, and `chosen` those that `--columns` shows.
    pub fn new(
        name: &str,
        columns: &Columns,
        listed: &'static [asm_description::Column],
        chosen: &[String],
    ) -> Result<Self> {
        if name.is_empty() {
            return Err(Failure::usage("the name of a column is missing"));
        }
        let path = columns.path(name);
        let kind = columns.kind(path);
        let listed_as = (listed.iter().find(|column| column.wire == name))
            .or_else(|| listed.iter().find(|column| column.property == path))
            .map(|column| &*column.wire);
        let is_secret = match kind {
            None | Some(Kind::Any) => listed_as.is_none() && is_secret_name(last_step(path)),
            Some(kind) => matches!(kind, Kind::Secret),
        };
        if is_secret {
            return Err(Failure::usage(format!(
                "`{name}` is a secret, so a list cannot be filtered or sorted by it"
            )));
        }
        // Untyped items may have any member, so only they can show that a name is wrong.
        let is_known = kind.is_some()
            || listed_as.is_some()
            || columns.usual().is_empty()
            || chosen.iter().any(|shown| shown.trim() == name);
        let names = columns.names_like(name);
        let names = names
            .iter()
            .map(String::as_str)
            .chain(listed.iter().map(|column| &*column.wire));
        Ok(Self {
            name: name.to_owned(),
            path: path.to_owned(),
            kind,
            listed_as,
            nearest: nearest(name, names)
                .filter(|_| !is_known)
                .map(str::to_owned),
        })
    }

    pub fn sent_as(&self) -> &str {
        self.listed_as.unwrap_or(&self.name)
    }

    /// Sends a column that the spec does not list, since its lists are incomplete.
    pub fn try_on_server(&self) -> Side {
        let Some(nearest) = &self.nearest else {
            return Side::ServerFirst;
        };
        let name = &self.name;
        terminal::warn(&format!(
            "the spec lists no column `{name}`; did you mean `{nearest}`?"
        ));
        Side::Server
    }

    pub fn local(&self) -> Result<Side> {
        match &self.nearest {
            None => Ok(Side::Local),
            Some(nearest) => Err(Failure::usage(format!(
                "there is no column `{}`; did you mean `{nearest}`?",
                self.name
            ))),
        }
    }

    /// Its values in an item.
    pub fn values<'a>(&self, item: &'a Value) -> Vec<&'a Value> {
        let is_whole = self.path == WHOLE && item.members().next().is_none();
        values_at(item, if is_whole { "" } else { &self.path })
    }
}
