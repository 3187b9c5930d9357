use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

/// An HTTP method.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Method {
    /// `GET`
    Get,
    /// `POST`
    Post,
    /// `PUT`
    Put,
    /// `PATCH`
    Patch,
    /// `DELETE`
    Delete,
}

impl Method {
    /// Every method that a route may have.
    pub const ALL: [Self; 5] = [Self::Get, Self::Post, Self::Put, Self::Patch, Self::Delete];

    /// The method as it is sent.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Get => "GET",
            Self::Post => "POST",
            Self::Put => "PUT",
            Self::Patch => "PATCH",
            Self::Delete => "DELETE",
        }
    }
}

/// One segment of a path.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Segment {
    /// A fixed word.
    Word(String),
    /// The name of a path parameter.
    Placeholder(String),
}

/// A method and a path, such as `GET /Network/{networkId}`.
#[derive(Clone, Debug, Deserialize, Eq, PartialEq)]
#[serde(try_from = "String")]
pub struct Route {
    /// The method.
    pub method: Method,
    /// The path under the base path.
    pub segments: Vec<Segment>,
}

impl Route {
    /// The path, with its placeholders in braces.
    pub fn path(&self) -> String {
        self.segments
            .iter()
            .map(|segment| match segment {
                Segment::Word(word) => format!("/{word}"),
                Segment::Placeholder(name) => format!("/{{{name}}}"),
            })
            .collect()
    }

    /// The path with `{}` for each placeholder. Their names do not affect what is sent.
    pub fn shape(&self) -> String {
        self.segments
            .iter()
            .map(|segment| match segment {
                Segment::Word(word) => format!("/{word}"),
                Segment::Placeholder(_) => "/{}".to_owned(),
            })
            .collect()
    }

    /// The names of the placeholders, in order.
    pub fn placeholders(&self) -> impl Iterator<Item = &str> {
        self.segments.iter().filter_map(|segment| match segment {
            Segment::Placeholder(name) => Some(name.as_str()),
            Segment::Word(_) => None,
        })
    }
}

impl JsonSchema for Route {
    fn schema_name() -> Cow<'static, str> {
        "Route".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let methods = Method::ALL.map(Method::as_str).join("|");
        json_schema!({ "type": "string", "pattern": format!("^ *({methods}) +/") })
    }
}

impl TryFrom<String> for Route {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let shape = || "a route is a method and a path, such as `GET /Network/{id}`".to_owned();
        let (method, path) = text.trim().split_once(' ').ok_or_else(shape)?;
        let method = Method::ALL
            .into_iter()
            .find(|known| known.as_str() == method)
            .ok_or_else(|| format!("`{method}` is not GET, POST, PUT, PATCH or DELETE"))?;
        let path = path.trim_start().strip_prefix('/').ok_or_else(shape)?;
        let segments = path.split('/').map(segment).collect::<Result<_, _>>()?;
        Ok(Self { method, segments })
    }
}

fn segment(text: &str) -> Result<Segment, String> {
    let is_plain = |word: &str| {
        !word.trim_matches('.').is_empty()
            && word
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-._~".contains(c))
    };
    match text.strip_prefix('{').and_then(|t| t.strip_suffix('}')) {
        Some(name) if is_plain(name) => Ok(Segment::Placeholder(name.to_owned())),
        None if is_plain(text) => Ok(Segment::Word(text.to_owned())),
        _ if text.is_empty() => Err("the path has a doubled or final slash".to_owned()),
        _ => Err(format!(
            "`{text}` is not a valid segment: use letters, digits and `-._~`, in braces for a placeholder"
        )),
    }
}

impl fmt::Display for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.method.as_str(), self.path())
    }
}
