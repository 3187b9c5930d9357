//! Prints YAML as a person would write it: short maps on one line, prose wrapped, quotes only where needed.

use crate::read::is_unfit;

const WIDTH: usize = 120;

pub(super) enum Yaml {
    /// A number, a boolean or a null, printed as it is.
    Literal(String),
    Text(String),
    Prose(String),
    List(Vec<Yaml>),
    /// Printed on one line if it fits.
    Short(Map),
    Block(Map),
}

#[derive(Default)]
pub(super) struct Map(pub Vec<(String, Yaml)>);

impl Map {
    pub fn put(&mut self, key: &str, value: Yaml) {
        self.0.push((key.to_owned(), value));
    }

    pub fn text(&mut self, key: &str, text: Option<impl ToString>) {
        self.0
            .extend(text.map(|it| (key.to_owned(), Yaml::text(it))));
    }

    pub fn prose(&mut self, key: &str, prose: Option<&String>) {
        self.0
            .extend(prose.map(|it| (key.to_owned(), Yaml::Prose(it.clone()))));
    }

    pub fn flag(&mut self, key: &str, is_set: bool) {
        self.0
            .extend(is_set.then(|| (key.to_owned(), Yaml::literal(true))));
    }

    /// Adds a map, unless it is empty.
    pub fn nest(&mut self, key: &str, style: fn(Self) -> Yaml, map: Self) {
        self.0
            .extend((!map.0.is_empty()).then(|| (key.to_owned(), style(map))));
    }

    /// The shorthand `size: integer` if the type is all that there is to say.
    pub fn or_type_alone(mut self) -> Yaml {
        match self.0.len() {
            1 => self.0.remove(0).1,
            _ => Yaml::Short(self),
        }
    }
}

impl<K: ToString> FromIterator<(K, Yaml)> for Map {
    fn from_iter<T: IntoIterator<Item = (K, Yaml)>>(entries: T) -> Self {
        Self(
            entries
                .into_iter()
                .map(|(key, value)| (key.to_string(), value))
                .collect(),
        )
    }
}

impl Yaml {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn literal(value: impl ToString) -> Self {
        Self::Literal(value.to_string())
    }

    /// Appends `key: self` at an indentation.
    pub fn print(&self, key: &str, indent: usize, out: &mut String) {
        let margin = " ".repeat(indent);
        let head = format!("{margin}{}:", quote_key(key, false));
        let line = self
            .on_one_line(false)
            .filter(|line| head.len() + line.len() < WIDTH);
        match (self, line) {
            (Self::Literal(text), _) if text.is_empty() => *out += &format!("{head}\n"),
            (_, Some(line)) => *out += &format!("{head} {line}\n"),
            (Self::Literal(text), _) => *out += &format!("{head} {text}\n"),
            (Self::Text(text), _) => *out += &format!("{head} {}\n", quote(text, false)),
            (Self::Prose(prose), _) => {
                *out += &format!("{head} |-\n");
                print_prose(prose, indent + 2, out);
            }
            (Self::List(items), _) if !items.is_empty() => {
                *out += &format!("{head}\n");
                for item in items.iter().filter_map(|it| it.on_one_line(false)) {
                    *out += &format!("{margin}  - {item}\n");
                }
            }
            (Self::List(_), _) => *out += &format!("{head} []\n"),
            (Self::Short(map) | Self::Block(map), _) => {
                *out += &format!("{head}{}\n", if map.0.is_empty() { " {}" } else { "" });
                map.0
                    .iter()
                    .for_each(|(key, value)| value.print(key, indent + 2, out));
            }
        }
    }

    fn on_one_line(&self, in_brackets: bool) -> Option<String> {
        match self {
            Self::Literal(text) => Some(text.clone()),
            Self::Text(text) => Some(quote(text, in_brackets)),
            Self::Prose(text) => {
                (text.len() < WIDTH && !text.contains('\n')).then(|| quote(text, in_brackets))
            }
            Self::List(items) => {
                let items: Option<Vec<String>> =
                    items.iter().map(|it| it.on_one_line(true)).collect();
                Some(format!("[{}]", items?.join(", ")))
            }
            Self::Short(map) => {
                let entry = |(key, value): &(String, Self)| {
                    Some(format!(
                        "{}: {}",
                        quote_key(key, true),
                        value.on_one_line(true)?
                    ))
                };
                let entries: Option<Vec<String>> = map.0.iter().map(entry).collect();
                Some(format!("{{{}}}", entries?.join(", ")))
            }
            Self::Block(_) => None,
        }
    }
}

/// A single line break in a spec's prose is only a space, so a paragraph may be broken at any space.
fn print_prose(prose: &str, indent: usize, out: &mut String) {
    for paragraph in prose.lines() {
        let mut column = 0;
        for word in paragraph.split(' ').filter(|it| !it.is_empty()) {
            if column > 0 && column + word.len() >= WIDTH {
                out.push('\n');
                column = 0;
            }
            let spaces = if column == 0 { indent } else { 1 };
            out.extend(std::iter::repeat_n(' ', spaces));
            out.push_str(word);
            column += spaces + word.len();
        }
        out.push('\n');
    }
}

fn quote_key(key: &str, in_brackets: bool) -> String {
    // A key is always read as text, so a status needs no quotes.
    let is_integer = key.parse::<i64>().is_ok_and(|it| it.to_string() == key);
    let is_range = matches!(key.as_bytes(), [b'1'..=b'5', b'X', b'X']);
    if is_integer || is_range {
        key.to_owned()
    } else {
        quote(key, in_brackets)
    }
}

/// Text that other tools would read as a number or a boolean is quoted too, so that editors accept the file.
fn quote(text: &str, in_brackets: bool) -> String {
    let is_odd = |c: char| {
        is_unfit(c)
            || (c.is_whitespace() && c != ' ')
            || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let is_markup = text.ends_with([' ', ':'])
        || text.contains(": ")
        || text.contains(" #")
        || in_brackets && text.contains([',', '[', ']', '{', '}', '?']);
    let is_literal = ["true", "false", "null", "yes", "no", "on", "off"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(text));
    let starts_well = text.starts_with(|c: char| c.is_alphabetic() || "_/$(".contains(c));
    if starts_well && !is_markup && !is_literal && !text.contains(is_odd) {
        return text.to_owned();
    }
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if is_odd(c) => quoted += &format!("\\u{:04X}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
