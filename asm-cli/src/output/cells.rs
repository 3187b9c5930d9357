//! A value as flat text for a table or CSV, with its secrets hidden.

use asm_generated::__private::wire::{View, redacted, type_of};
use asm_generated::Value;

/// The column of a value that has no members.
pub const WHOLE: &str = "value";

/// Each member that has a value, by its dotted path.
pub struct Cells(Vec<(String, String)>);

impl Cells {
    pub fn of(view: View<'_>) -> Self {
        let mut cells = Self(Vec::new());
        cells.add(None, &redacted(view));
        cells
    }

    fn add(&mut self, path: Option<&str>, value: &Value) {
        if !matches!(type_of(value), "object" | "null") {
            self.0.push((path.unwrap_or(WHOLE).to_owned(), text(value)));
        }
        for (name, member) in value.members() {
            let path = path.map_or_else(|| name.to_owned(), |path| format!("{path}.{name}"));
            self.add(Some(&path), member);
        }
    }

    pub fn find(&self, path: &str) -> Option<&str> {
        let (_, text) = self.0.iter().find(|(known, _)| known == path)?;
        Some(text)
    }

    /// Each path with its text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(path, text)| (&**path, &**text))
    }

    /// The text of a value that has no members.
    pub fn whole(&self) -> Option<&str> {
        self.find(WHOLE).filter(|_| self.0.len() == 1)
    }
}

/// A value as a cell shows it.
pub fn text(value: &Value) -> String {
    let is_plain = |item: &Value| !matches!(type_of(item), "object" | "list");
    match (value.as_str(), value.as_list()) {
        (Some(text), _) => text.to_owned(),
        (_, Some(items)) if items.iter().all(is_plain) => {
            items.iter().map(text).collect::<Vec<_>>().join(", ")
        }
        (_, Some([_])) => "[1 item]".to_owned(),
        (_, Some(items)) => format!("[{} items]", items.len()),
        (None, None) => value.to_json(),
    }
}
