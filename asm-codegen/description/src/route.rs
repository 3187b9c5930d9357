//! Methods and paths.

use std::fmt;

use serde::{Deserialize, Serialize};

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
    /// `HEAD`
    Head,
    /// `OPTIONS`
    Options,
    /// `TRACE`
    Trace,
}

impl Method {
    /// Every method that a route may have.
    pub const ALL: [Self; 8] = [
        Self::Get,
        Self::Post,
        Self::Put,
        Self::Patch,
        Self::Delete,
        Self::Head,
        Self::Options,
        Self::Trace,
    ];

    /// The method as it is sent.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Get => "GET",
            Self::Post => "POST",
            Self::Put => "PUT",
            Self::Patch => "PATCH",
            Self::Delete => "DELETE",
            Self::Head => "HEAD",
            Self::Options => "OPTIONS",
            Self::Trace => "TRACE",
        }
    }
}

/// One segment of a path.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Segment {
    /// Fixed text. It is empty after a final slash.
    Word(String),
    /// The name of a path parameter.
    Placeholder(String),
    /// Text and placeholders as they are written, such as `{id}.json`.
    Mixed(String),
}

impl Segment {
    /// The names of its placeholders, in order.
    pub fn placeholders(&self) -> Vec<&str> {
        match self {
            Self::Word(_) => Vec::new(),
            Self::Placeholder(name) => vec![name],
            Self::Mixed(text) => text.split(['{', '}']).skip(1).step_by(2).collect(),
        }
    }
}

/// A method and a path, such as `GET /Network/{networkId}`.
#[derive(Clone, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct Route {
    /// The method.
    pub method: Method,
    /// The path under the base path.
    pub segments: Vec<Segment>,
    /// A query that is always sent, without its `?`. Usually empty.
    pub query: String,
}

impl Route {
    /// The path, with its placeholders in braces, and any fixed query.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for segment in &self.segments {
            path += &match segment {
                Segment::Word(text) | Segment::Mixed(text) => format!("/{text}"),
                Segment::Placeholder(name) => format!("/{{{name}}}"),
            };
        }
        match self.query.as_str() {
            "" => path,
            query => format!("{path}?{query}"),
        }
    }

    /// The path with `{}` for each placeholder. Their names do not affect what is sent.
    pub fn shape(&self) -> String {
        Vec::from_iter(self.path().split(['{', '}']).step_by(2)).join("{}")
    }

    /// The names of the placeholders, in order.
    pub fn placeholders(&self) -> impl Iterator<Item = &str> {
        self.segments.iter().flat_map(Segment::placeholders)
    }

    /// Whether each segment is one placeholder or one word that needs no escaping, with no query.
    pub fn is_plain(&self) -> bool {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~".contains(c);
        self.query.is_empty()
            && self.segments.iter().all(|segment| match segment {
                Segment::Word(word) | Segment::Placeholder(word) => {
                    !word.is_empty() && word.chars().all(is_plain)
                }
                Segment::Mixed(_) => false,
            })
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Route {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Route".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let methods = Method::ALL.map(Method::as_str).join("|");
        schemars::json_schema!({ "type": "string", "pattern": format!("^ *({methods}) +/") })
    }
}

impl From<Route> for String {
    fn from(route: Route) -> Self {
        route.to_string()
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
            .ok_or_else(|| {
                format!(
                    "`{method}` is not one of {}",
                    Method::ALL.map(Method::as_str).join(", ")
                )
            })?;
        let path = path.trim_start().strip_prefix('/').ok_or_else(shape)?;
        if path.contains(|c: char| c == '#' || c.is_control()) {
            return Err(
                "a route cannot hold `#` or a control character, which are never sent".to_owned(),
            );
        }
        let (path, query) = path.split_once('?').unwrap_or((path, ""));
        if query.contains(['{', '}']) {
            return Err("a route's query is fixed; list a parameter under `query`".to_owned());
        }
        Ok(Self {
            method,
            segments: path.split('/').map(segment).collect::<Result<_, _>>()?,
            query: query.to_owned(),
        })
    }
}

fn segment(text: &str) -> Result<Segment, String> {
    if matches!(text, "." | "..") {
        return Err(format!("`{text}` would address another route"));
    }
    let braces = text.matches(['{', '}']).collect::<String>();
    if braces != "{}".repeat(braces.len() / 2) || text.contains("{}") {
        return Err(format!(
            "`{text}` is not a valid segment: a placeholder is a name in braces, such as `{{id}}`"
        ));
    }
    let name = text.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
    Ok(match (braces.len(), name) {
        (0, _) => Segment::Word(text.to_owned()),
        (2, Some(name)) => Segment::Placeholder(name.to_owned()),
        _ => Segment::Mixed(text.to_owned()),
    })
}

impl fmt::Display for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.method.as_str(), self.path())
    }
}
