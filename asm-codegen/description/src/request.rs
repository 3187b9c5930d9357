//! Where a request carries its inputs, and how it writes them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Evidence;

/// The media type of a form without files.
pub const URLENCODED: &str = "application/x-www-form-urlencoded";
/// The media type of a form with files.
pub const MULTIPART: &str = "multipart/form-data";

/// The part of a request that carries an input.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Location {
    /// A placeholder of the route.
    Path,
    /// A query parameter.
    Query,
    /// A header.
    Header,
    /// A cookie.
    Cookie,
    /// A field of a form.
    Form,
    /// The whole body.
    Body,
}

impl Location {
    /// Its name, which is the same as a key of the spec, a field attribute and OpenAPI's `in`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Header => "header",
            Self::Cookie => "cookie",
            Self::Form => "form",
            Self::Body => "body",
        }
    }
}

/// The shared list parameters that a call takes.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Listing {
    /// The evidence that it takes filters.
    pub filter: Option<Evidence>,
    /// The evidence that it takes sort columns.
    pub sort: Option<Evidence>,
    /// The evidence that it is paged.
    pub paging: Option<Evidence>,
}

/// A format of bodies.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// `application/json`
    Json,
    /// `application/xml`
    Xml,
}

/// How a reply that arrives piece by piece is split into values.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum StreamFormat {
    /// Server-sent events.
    Events,
    /// One JSON value on each line.
    Lines,
}

impl StreamFormat {
    /// Its word in a spec.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Events => "events",
            Self::Lines => "lines",
        }
    }

    /// Its usual media type.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Events => "text/event-stream",
            Self::Lines => "application/jsonl",
        }
    }
}

/// How a list or an object is written in a parameter.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Style {
    /// `id=1&id=2`. Each member of an object is a parameter of its own.
    Repeat,
    /// `id=1,2`. An object is a list of names and values.
    Comma,
    /// `id=1 2`
    Space,
    /// `id=1|2`
    Pipe,
    /// Like `comma`, with tabs.
    Tab,
    /// `filter[name]=web`
    Deep,
    /// The value as JSON.
    Json,
    /// For a path: text whose slashes separate segments.
    Segments,
}

impl Style {
    /// The style of a parameter that names none.
    pub fn usual(location: Location) -> Self {
        match location {
            Location::Query | Location::Form => Self::Repeat,
            _ => Self::Comma,
        }
    }
}

/// As the spec and the macros write it.
impl fmt::Display for Style {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// What a call does to the items that a simulator stores.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Simulate {
    /// Stores a new item.
    Create,
    /// Returns the items of its reply's model.
    List,
    /// Returns the item that its path names.
    Get,
    /// Changes that item.
    Update,
    /// Removes that item.
    Delete,
    /// Touches no item, and always gives the same reply.
    Canned,
}
