//! A value as flat text for a table or CSV, with its secrets hidden.

use asm_runtime::__private::wire::{View, concealed, type_of};
use asm_runtime::Value;

use super::columns::values_at;

/// The column of a value that has no members.
pub const WHOLE: &str = "value";

/// Each member that has a value, by its dotted path.
pub struct Cells {
    cells: Vec<(String, String)>,
    item: Value,
}

impl Cells {
    pub fn of(view: View<'_>) -> Self {
        let (mut cells, item) = (Vec::new(), concealed(view));
        Self::add(&mut cells, None, &item);
        Self { cells, item }
    }

    fn add(cells: &mut Vec<(String, String)>, path: Option<&str>, value: &Value) {
        if !matches!(type_of(value), "object" | "null") {
            cells.push((path.unwrap_or(WHOLE).to_owned(), text(value)));
        }
        for (name, member) in value.members() {
            let path = path.map_or_else(|| name.to_owned(), |path| format!("{path}.{name}"));
            Self::add(cells, Some(&path), member);
        }
    }

    /// A path through a list gives the value of each entry.
    pub fn find(&self, path: &str) -> Option<String> {
        if let Some((_, text)) = self.iter().find(|(known, _)| *known == path) {
            return Some(text.to_owned());
        }
        let values = values_at(&self.item, path)
            .into_iter()
            .filter(|value| is_plain(value));
        let texts = Vec::from_iter(values.map(text));
        (!texts.is_empty()).then(|| texts.join(", "))
    }

    /// Each path with its text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cells.iter().map(|(path, text)| (&**path, &**text))
    }

    /// The text of a value that has no members.
    pub fn whole(&self) -> Option<String> {
        self.find(WHOLE).filter(|_| self.cells.len() == 1)
    }
}

fn is_plain(value: &Value) -> bool {
    !matches!(type_of(value), "object" | "list")
}

/// A value as a cell shows it.
pub fn text(value: &Value) -> String {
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
