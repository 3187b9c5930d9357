//! How lists are split into pages.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How a list is split into pages.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Pages {
    /// How a call asks for a page.
    pub by: PagesBy,
    /// The query parameter for the offset, the page's number or the cursor.
    pub parameter: Option<String>,
    /// The query parameter for the size of a page, if there is one.
    pub size: Option<String>,
    /// The number of the first page. 1 if absent.
    pub first: Option<u32>,
    /// The property of the reply that holds the next cursor. Dots reach into a model.
    pub next: Option<String>,
}

impl Pages {
    /// The number of the first page, where pages are numbered.
    pub fn first_number(&self) -> u32 {
        self.first.unwrap_or(1)
    }

    /// The names of the query parameters that paging adds.
    pub fn parameters(&self) -> impl Iterator<Item = &String> {
        self.parameter.iter().chain(&self.size)
    }
}

/// As a spec would write it, with the default spelled out.
impl fmt::Display for Pages {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "by: {}", self.by.as_str())?;
        let first = (self.by == PagesBy::Number).then(|| self.first_number().to_string());
        let keys = [
            ("parameter", &self.parameter),
            ("size", &self.size),
            ("first", &first),
            ("next", &self.next),
        ];
        let mut given = keys
            .iter()
            .filter_map(|(key, value)| Some((key, value.as_ref()?)));
        given.try_for_each(|(key, value)| write!(formatter, ", {key}: {value}"))
    }
}

/// How a call asks for a page.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum PagesBy {
    /// By the number of items to skip.
    Offset,
    /// By the page's number.
    Number,
    /// By a token that the page before holds.
    Cursor,
    /// By the URL in the `Link` header of the page before.
    Link,
}

impl PagesBy {
    /// Its word in a spec and in `#[paginated]`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Offset => "offset",
            Self::Number => "number",
            Self::Cursor => "cursor",
            Self::Link => "link",
        }
    }
}
