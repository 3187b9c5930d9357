//! Writes YAML as a person would: short collections on one line, prose wrapped, quotes only where needed.

use crate::quote::{fits_block, quote};

const WIDTH: usize = 120;
const INDENT: usize = 2;
/// A key of more than 1,024 characters must be marked with `?`.
const MAX_SIMPLE_KEY_BYTES: usize = 1000;

/// A value to write, with its layout.
pub enum Yaml {
    /// A number, a boolean or a null, written as it is.
    Literal(String),
    /// Text that is read back exactly.
    Text(String),
    /// Text in which a single line break is only a space, so that it can be wrapped.
    Prose(String),
    /// A list that is on one line if it fits.
    List(Vec<Yaml>),
    /// A list with a line for each item.
    Items(Vec<Yaml>),
    /// A map that is on one line if it fits.
    Short(Map),
    /// A map with a line for each entry.
    Block(Map),
}

/// The entries of a map, in order.
#[derive(Default)]
pub struct Map(pub Vec<(String, Yaml)>);

impl Map {
    /// Adds an entry.
    pub fn put(&mut self, key: &str, value: Yaml) {
        self.0.push((key.to_owned(), value));
    }

    /// Adds text, if there is any.
    pub fn text(&mut self, key: &str, text: Option<impl ToString>) {
        if let Some(text) = text {
            self.put(key, Yaml::text(text));
        }
    }

    /// Adds prose, if there is any.
    pub fn prose(&mut self, key: &str, prose: Option<&String>) {
        if let Some(prose) = prose {
            self.put(key, Yaml::Prose(prose.clone()));
        }
    }

    /// Adds `key: true`, if the flag is set.
    pub fn flag(&mut self, key: &str, is_set: bool) {
        if is_set {
            self.put(key, Yaml::literal(true));
        }
    }

    /// Adds a map, unless it is empty.
    pub fn nest(&mut self, key: &str, style: fn(Self) -> Yaml, map: Self) {
        if !map.0.is_empty() {
            self.put(key, style(map));
        }
    }

    /// The value alone if there is only one, as in `size: integer` for `size: {type: integer}`.
    pub fn or_only_value(mut self) -> Yaml {
        match self.0.len() {
            1 => self.0.remove(0).1,
            _ => Yaml::Short(self),
        }
    }
}

impl<K: ToString> FromIterator<(K, Yaml)> for Map {
    fn from_iter<T: IntoIterator<Item = (K, Yaml)>>(entries: T) -> Self {
        let entries = entries.into_iter();
        Self(
            entries
                .map(|(key, value)| (key.to_string(), value))
                .collect(),
        )
    }
}

impl Yaml {
    /// A [`Text`](Self::Text).
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    /// A [`Literal`](Self::Literal).
    pub fn literal(value: impl ToString) -> Self {
        Self::Literal(value.to_string())
    }

    /// A whole document for any reader. It ends with a line break.
    pub fn document(&self) -> String {
        let mut out = String::new();
        match self {
            Self::Text(text) => out = quote(text, false) + "\n",
            _ => Writer {
                out: &mut out,
                has_bare_numbers: false,
            }
            .value(self, 0),
        }
        out
    }

    /// Appends `key: self` at an indentation, for a reader that takes every key as text. So a key such
    /// as `404` or `4XX` has no quotes.
    pub fn print(&self, key: &str, indent: usize, out: &mut String) {
        let mut writer = Writer {
            out,
            has_bare_numbers: true,
        };
        writer.pad(indent);
        writer.entry(key, self, indent);
    }
}

struct Writer<'a> {
    out: &'a mut String,
    has_bare_numbers: bool,
}

impl Writer<'_> {
    /// Continues the current line with an entry whose key is in the column `indent`.
    fn entry(&mut self, key: &str, value: &Yaml, indent: usize) {
        let key = self.key(key, false);
        if key.len() > MAX_SIMPLE_KEY_BYTES {
            self.out.extend(["? ", &key, "\n"]);
            self.pad(indent);
        } else {
            self.out.push_str(&key);
        }
        self.out.push(':');
        match (self.alone_on_line(value, indent + key.len() + 1), value) {
            (Some(line), _) if line.is_empty() => self.out.push('\n'),
            (Some(line), _) => self.out.extend([" ", &line, "\n"]),
            (None, Yaml::Text(_) | Yaml::Prose(_)) => {
                self.out.push(' ');
                self.lines(value, indent + INDENT);
            }
            (None, _) => {
                self.out.push('\n');
                self.pad(indent + INDENT);
                self.lines(value, indent + INDENT);
            }
        }
    }

    /// Continues the current line with a value that starts in the column `indent`.
    fn value(&mut self, value: &Yaml, indent: usize) {
        match self.alone_on_line(value, indent) {
            Some(line) => self.out.extend([&line, "\n"]),
            None => self.lines(value, indent),
        }
    }

    /// Continues the current line with a value whose further lines start in the column `indent`.
    fn lines(&mut self, value: &Yaml, indent: usize) {
        match value {
            Yaml::Literal(text) | Yaml::Text(text) => self.block(text, indent),
            Yaml::Prose(prose) => self.prose(prose, indent),
            Yaml::List(items) | Yaml::Items(items) => {
                for (position, item) in items.iter().enumerate() {
                    self.pad(if position == 0 { 0 } else { indent });
                    self.out.push_str("- ");
                    self.value(item, indent + INDENT);
                }
            }
            Yaml::Short(map) | Yaml::Block(map) => {
                for (position, (key, value)) in map.0.iter().enumerate() {
                    self.pad(if position == 0 { 0 } else { indent });
                    self.entry(key, value, indent);
                }
            }
        }
    }

    /// The value on one line, unless it is better spread over several. `column` is where it would start.
    fn alone_on_line(&self, value: &Yaml, column: usize) -> Option<String> {
        match value {
            Yaml::Text(text) if fits_block(text) => None,
            Yaml::Literal(_) | Yaml::Text(_) => self.flow(value, false),
            // An empty collection has no other spelling, however long its line gets.
            _ => (self.flow(value, false))
                .filter(|line| column + line.len() < WIDTH || line == "[]" || line == "{}"),
        }
    }

    fn flow(&self, value: &Yaml, in_brackets: bool) -> Option<String> {
        match value {
            Yaml::Literal(text) => Some(text.clone()),
            Yaml::Text(text) => Some(quote(text, in_brackets)),
            Yaml::Prose(text) => {
                (text.len() < WIDTH && !text.contains('\n')).then(|| quote(text, in_brackets))
            }
            Yaml::List(items) => {
                let items: Option<Vec<_>> =
                    items.iter().map(|item| self.flow(item, true)).collect();
                Some(format!("[{}]", items?.join(", ")))
            }
            Yaml::Short(map) => {
                let entries: Option<Vec<_>> = (map.0.iter())
                    .map(|(key, value)| {
                        Some(format!(
                            "{}: {}",
                            self.key(key, true),
                            self.flow(value, true)?
                        ))
                    })
                    .collect();
                Some(format!("{{{}}}", entries?.join(", ")))
            }
            Yaml::Items(items) => items.is_empty().then(|| "[]".to_owned()),
            Yaml::Block(map) => map.0.is_empty().then(|| "{}".to_owned()),
        }
    }

    fn key(&self, key: &str, in_brackets: bool) -> String {
        let is_integer = || {
            key.parse::<i64>()
                .is_ok_and(|number| number.to_string() == key)
        };
        let is_range = matches!(key.as_bytes(), [b'1'..=b'5', b'X', b'X']);
        if self.has_bare_numbers && (is_range || is_integer()) {
            return key.to_owned();
        }
        quote(key, in_brackets)
    }

    fn block(&mut self, text: &str, indent: usize) {
        self.out
            .push_str(if text.ends_with('\n') { "|\n" } else { "|-\n" });
        for line in text.lines() {
            self.pad(if line.is_empty() { 0 } else { indent });
            self.out.extend([line, "\n"]);
        }
    }

    fn prose(&mut self, prose: &str, indent: usize) {
        self.out.push_str("|-\n");
        for paragraph in prose.lines() {
            let mut column = 0;
            for word in paragraph.split(' ').filter(|word| !word.is_empty()) {
                if column > 0 && column + word.len() >= WIDTH {
                    self.out.push('\n');
                    column = 0;
                }
                let spaces = if column == 0 { indent } else { 1 };
                self.pad(spaces);
                self.out.push_str(word);
                column += spaces + word.len();
            }
            self.out.push('\n');
        }
    }

    fn pad(&mut self, width: usize) {
        self.out.extend(std::iter::repeat_n(' ', width));
    }
}
