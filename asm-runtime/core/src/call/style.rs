//! Writes a list or an object as parameters.

use super::pairs::{Pair, escape};
use super::{Call, Location};
use crate::error::{Error, invalid_input};
use crate::wire::{self, Body, Field, Format, Kind, Style, Value};

/// How a list or an object is written in a parameter. `docs/spec-format.md` has an example of each.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[expect(missing_docs, reason = "each variant is named after its style")]
pub enum ParameterStyle {
    Repeat,
    Comma,
    Space,
    Pipe,
    Tab,
    Deep,
    Json,
    Segments,
}

impl ParameterStyle {
    fn separator(self) -> Option<&'static str> {
        match self {
            Self::Comma => Some(","),
            Self::Space => Some(" "),
            Self::Pipe => Some("|"),
            Self::Tab => Some("\t"),
            Self::Repeat | Self::Deep | Self::Json | Self::Segments => None,
        }
    }
}

impl Call {
    /// Sets a parameter of any type, in place of any earlier value.
    pub fn set_styled(
        mut self,
        location: Location,
        name: &str,
        style: ParameterStyle,
        value: &dyn Field,
    ) -> Self {
        let pairs = match pairs(name, style, value) {
            Ok(pairs) => pairs,
            Err(mistake) => return self.refuse(mistake),
        };
        let secrets = wire::secrets(value);
        self.0.secrets.extend(secrets.iter().cloned());
        let is_repeated =
            style == ParameterStyle::Repeat && matches!(value.kind_of(), Kind::List(..));
        let add = |call: Self, (key, text): (String, String)| {
            let is_secret = secrets.iter().any(|it| text.contains(it.expose()));
            let pair = Pair {
                is_json: style == ParameterStyle::Json
                    || (is_repeated && wire::parse_json(&text).is_ok_and(|item| is_object(&item))),
                member_of: Some(name.to_owned()),
                ..Pair::new(&key, text, is_secret)
            };
            call.add(location, pair)
        };
        pairs.into_iter().fold(self.clear(location, name), add)
    }

    /// Fills a placeholder with a value of any type.
    pub fn styled_path(
        mut self,
        name: &str,
        style: ParameterStyle,
        value: &dyn Field,
        reserved: &[&str],
    ) -> Self {
        let text = match pairs(name, style, value) {
            Ok(pairs) => Vec::from_iter(pairs.into_iter().map(|it| it.1)).join(","),
            Err(mistake) => return self.refuse(mistake),
        };
        let escaped = match style {
            ParameterStyle::Segments => escape(&text).replace("%2F", "/"),
            ParameterStyle::Comma => escape(&text).replace("%2C", ","),
            _ => escape(&text),
        };
        let outcome = self.0.target.fill(name, &text, &escaped, reserved);
        self.refuse_on(outcome)
    }
}

fn pairs(
    name: &str,
    style: ParameterStyle,
    value: &dyn Field,
) -> Result<Vec<(String, String)>, Error> {
    let json = wire::encode(value, Format::Json, Style::REQUEST)?;
    if style == ParameterStyle::Json {
        return Ok(vec![(name.to_owned(), json)]);
    }
    let value: Value = wire::decode(Body::from_text(&json).format(Format::Json))?;
    let mut pairs = Vec::new();
    match style.separator() {
        Some(separator) => {
            pairs.extend(joined(name, &value, separator)?.map(|it| (name.to_owned(), it)))
        }
        None if style == ParameterStyle::Deep => nest(name, &value, &mut pairs),
        None if is_object(&value) => value
            .members()
            .for_each(|(name, it)| repeat(name, it, &mut pairs)),
        None => repeat(name, &value, &mut pairs),
    }
    Ok(pairs)
}

fn is_object(value: &Value) -> bool {
    value.members().next().is_some() || value.to_json() == "{}"
}

/// A scalar without quotes. What is nested more deeply than a style can show is written as JSON.
fn text(value: &Value) -> Option<String> {
    (!value.is_null()).then(|| {
        value
            .as_str()
            .map_or_else(|| value.to_json(), str::to_owned)
    })
}

fn repeat(name: &str, value: &Value, pairs: &mut Vec<(String, String)>) {
    let items = value.as_list().unwrap_or(std::slice::from_ref(value));
    pairs.extend(
        items
            .iter()
            .filter_map(text)
            .map(|it| (name.to_owned(), it)),
    );
}

/// `None` if there is nothing to send.
fn joined(name: &str, value: &Value, separator: &str) -> Result<Option<String>, Error> {
    let items: Vec<String> = match value.as_list() {
        Some(items) => items.iter().filter_map(text).collect(),
        None if is_object(value) => {
            let member = |(name, value): (&str, &Value)| Some([name.to_owned(), text(value)?]);
            value.members().filter_map(member).flatten().collect()
        }
        None => return Ok(text(value)),
    };
    // Most servers unescape a value before they split it, so escaping would not keep the item whole.
    if items.iter().any(|item| item.contains(separator)) {
        return Err(invalid_input(format!(
            "an item of `{name}` holds {separator:?}, which separates the items"
        )));
    }
    Ok((!items.is_empty()).then(|| items.join(separator)))
}

fn nest(name: &str, value: &Value, pairs: &mut Vec<(String, String)>) {
    if let Some(items) = value.as_list() {
        for (position, item) in items.iter().enumerate() {
            match item.as_list().is_some() || is_object(item) {
                true => nest(&format!("{name}[{position}]"), item, pairs),
                false => nest(&format!("{name}[]"), item, pairs),
            }
        }
    } else if is_object(value) {
        value
            .members()
            .for_each(|(key, member)| nest(&format!("{name}[{key}]"), member, pairs));
    } else {
        pairs.extend(text(value).map(|it| (name.to_owned(), it)));
    }
}
