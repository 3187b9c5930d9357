//! A value of unknown type.

use std::fmt;
use std::ops::Index;

use super::scalar::{self, Form};
use super::secret::{hide_url_passwords, hides, is_setting_value, names_a_secret};
use super::{REDACTED, Secret, is_secret_name, json};
use crate::sort::sort_by_key;

/// A value of unknown type: a member that the spec lacks, or a reply that it does not describe.
///
/// Numbers keep every digit and objects keep their order. `Debug` hides members whose names suggest a secret.
#[cfg_attr(
    feature = "xml",
    doc = "From XML, every scalar is a string, repeated elements are a list, and an attribute is the member `@name`."
)]
///
/// ```
/// # use asm_runtime_core::Value;
/// let rack = Value::from_iter([("row", Value::from("B")), ("height", Value::from(42))]);
/// assert_eq!(rack["height"].as_i64(), Some(42));
/// assert!(rack["servers"][0].is_null());
/// assert_eq!(rack.to_json(), r#"{"row":"B","height":42}"#);
/// ```
#[derive(Clone, Default)]
pub struct Value(pub(super) Node);

#[derive(Clone, Default)]
pub(super) enum Node {
    #[default]
    Null,
    Boolean(bool),
    /// A JSON number.
    Number(Box<str>),
    Text(String),
    Secret(Secret),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    /// The null value.
    pub const fn null() -> Self {
        Self(Node::Null)
    }

    /// The value as compact JSON, secrets included.
    pub fn to_json(&self) -> String {
        let mut text = String::new();
        json::push_value(&mut text, self);
        text
    }

    /// Whether it is null.
    pub fn is_null(&self) -> bool {
        matches!(self.0, Node::Null)
    }

    /// The text of a string.
    pub fn as_str(&self) -> Option<&str> {
        match &self.0 {
            Node::Text(text) => Some(text),
            Node::Secret(secret) => Some(secret.expose()),
            _ => None,
        }
    }

    /// A whole number that fits, or a string that spells one.
    pub fn as_i64(&self) -> Option<i64> {
        scalar::integer(self.scalar_text()?)
    }

    /// The float nearest to a number, or to a string that spells one.
    pub fn as_f64(&self) -> Option<f64> {
        scalar::number(self.scalar_text()?)
    }

    /// A boolean, or a string that spells one.
    pub fn as_bool(&self) -> Option<bool> {
        scalar::boolean(self.scalar_text()?, Form::Quoted)
    }

    /// The items of a list.
    pub fn as_list(&self) -> Option<&[Self]> {
        match &self.0 {
            Node::List(items) => Some(items),
            _ => None,
        }
    }

    /// A member of an object: the last, if the name is given twice.
    pub fn get(&self, name: &str) -> Option<&Self> {
        let (_, value) = self.entries().iter().rfind(|(key, _)| key == name)?;
        Some(value)
    }

    /// Follows names that are joined by dots, and takes the last item of each list on the way.
    ///
    /// A name may hold dots itself, as `@odata.next` does.
    pub(crate) fn at_path(&self, path: &str) -> Option<&Self> {
        let holder = self.as_list().map_or(Some(self), <[_]>::last)?;
        holder.get(path).or_else(|| {
            let (step, rest) = path.split_once('.')?;
            holder.get(step)?.at_path(rest)
        })
    }

    /// The members of an object in order, and none for anything else.
    pub fn members(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.entries().iter().map(|(name, value)| (&**name, value))
    }

    fn entries(&self) -> &[(String, Self)] {
        match &self.0 {
            Node::Object(members) => members,
            _ => &[],
        }
    }

    pub(super) fn object(members: Vec<(String, Self)>) -> Self {
        Self(Node::Object(members))
    }

    pub(super) fn scalar_text(&self) -> Option<&str> {
        match &self.0 {
            Node::Boolean(value) => Some(scalar::boolean_text(*value)),
            Node::Number(digits) => Some(digits),
            _ => self.as_str(),
        }
    }

    /// Each member, and whether it is secret: by its name, or as the `value` of a secret setting.
    pub(super) fn marked_members(&self) -> impl Iterator<Item = (&str, &Self, bool)> {
        let is_secret_setting = self.members().any(|(name, value)| {
            value
                .as_str()
                .is_some_and(|text| names_a_secret(name, text))
        });
        self.members().map(move |(name, value)| {
            let is_secret = is_secret_name(name) || (is_secret_setting && is_setting_value(name));
            (name, value, is_secret && hides(value))
        })
    }

    /// A copy with `[redacted]` in place of each secret.
    pub(super) fn redacted(&self) -> Self {
        match &self.0 {
            Node::Secret(_) => REDACTED.into(),
            Node::Text(text) => hide_url_passwords(text).into_owned().into(),
            Node::List(items) => items.iter().map(Self::redacted).collect(),
            Node::Object(_) => self
                .marked_members()
                .map(|(name, value, is_secret)| match is_secret {
                    true => (name, REDACTED.into()),
                    false => (name, value.redacted()),
                })
                .collect(),
            _ => self.clone(),
        }
    }

    fn sorted_members(&self) -> Vec<(&str, &Self)> {
        let mut members: Vec<_> = self.members().collect();
        sort_by_key(&mut members, |(name, _)| *name);
        members
    }
}

/// The type of a value: `null`, `boolean`, `integer`, `number`, `string`, `list` or `object`.
pub fn type_of(value: &Value) -> &'static str {
    match &value.0 {
        Node::Null => "null",
        Node::Boolean(_) => "boolean",
        Node::Number(digits) => scalar::bare_type(digits),
        Node::Text(_) | Node::Secret(_) => "string",
        Node::List(_) => "list",
        Node::Object(_) => "object",
    }
}

static NULL: Value = Value::null();

/// The member with this name. Null if there is none, or if the value is not an object.
impl Index<&str> for Value {
    type Output = Self;

    fn index(&self, name: &str) -> &Self {
        self.get(name).unwrap_or(&NULL)
    }
}

/// The same as for `&str`.
impl Index<&String> for Value {
    type Output = Self;

    fn index(&self, name: &String) -> &Self {
        &self[name.as_str()]
    }
}

/// The item at this position. Null if there is none, or if the value is not a list.
impl Index<usize> for Value {
    type Output = Self;

    fn index(&self, position: usize) -> &Self {
        let items = self.as_list().unwrap_or_default();
        items.get(position).unwrap_or(&NULL)
    }
}

/// Members are compared in any order, and numbers by their digits.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Node::List(these), Node::List(those)) => these == those,
            (Node::Object(_), Node::Object(_)) => self.sorted_members() == other.sorted_members(),
            _ => type_of(self) == type_of(other) && self.scalar_text() == other.scalar_text(),
        }
    }
}

impl Eq for Value {}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Node::Null => formatter.write_str("null"),
            Node::Boolean(value) => fmt::Debug::fmt(value, formatter),
            Node::Number(digits) => formatter.write_str(digits),
            Node::Text(text) => fmt::Debug::fmt(&hide_url_passwords(text), formatter),
            Node::Secret(secret) => fmt::Debug::fmt(secret, formatter),
            Node::List(items) => formatter.debug_list().entries(items).finish(),
            Node::Object(_) => {
                let mut map = formatter.debug_map();
                for (name, value, is_secret) in self.marked_members() {
                    map.entry(&name, super::debug::unless(is_secret, value));
                }
                map.finish()
            }
        }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self(Node::Boolean(value))
    }
}

impl From<i64> for Value {
    fn from(integer: i64) -> Self {
        Self(Node::Number(integer.to_string().into()))
    }
}

impl From<i32> for Value {
    fn from(integer: i32) -> Self {
        i64::from(integer).into()
    }
}

/// JSON has no number for infinity or NaN, so they become strings.
impl From<f64> for Value {
    fn from(number: f64) -> Self {
        let text = scalar::number_text(number);
        match number.is_finite() {
            true => Self(Node::Number(text.into())),
            false => text.into(),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self(Node::Text(text))
    }
}

/// A string that `Debug` hides.
impl From<Secret> for Value {
    fn from(secret: Secret) -> Self {
        Self(Node::Secret(secret))
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().map(Into::<Self>::into).collect()
    }
}

/// Makes a list.
impl FromIterator<Self> for Value {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Self(Node::List(items.into_iter().collect()))
    }
}

/// Makes an object.
impl<K: Into<String>> FromIterator<(K, Self)> for Value {
    fn from_iter<I: IntoIterator<Item = (K, Self)>>(members: I) -> Self {
        let members = members.into_iter();
        Self::object(members.map(|(name, value)| (name.into(), value)).collect())
    }
}
