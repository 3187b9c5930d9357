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
    /// The parameter for the offset, the page's number or the cursor.
    pub parameter: Option<String>,
    /// The parameter for the size of a page, if there is one.
    pub size: Option<String>,
    /// Whether those two are properties of the body, and not query parameters.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_body: bool,
    /// The number of the first page. 1 if absent.
    pub first: Option<u32>,
    /// In place of `first`: the client finds out from the server whether it is 0 or 1.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub first_unknown: bool,
    /// The property of the reply that holds the next cursor or URL. Dots reach into a model, and into the last item of a list.
    pub next: Option<String>,
    /// With `next`: the boolean property of the reply that says whether there are more pages.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub more: Option<String>,
    /// By offset or number: the property of the reply that gives the length of the whole list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total: Option<String>,
}

impl Pages {
    /// This way of paging, with no other key.
    pub fn by(by: PagesBy) -> Self {
        Self {
            by,
            parameter: None,
            size: None,
            in_body: false,
            first: None,
            first_unknown: false,
            next: None,
            more: None,
            total: None,
        }
    }

    /// Each key that is given, with its value and whether that is text.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, String, bool)> {
        let flag = |is_set: bool| is_set.then(|| "true".to_owned());
        let entries = [
            ("by", Some(self.by.as_str().to_owned()), true),
            ("parameter", self.parameter.clone(), true),
            ("size", self.size.clone(), true),
            ("in_body", flag(self.in_body), false),
            ("first", self.first.map(|first| first.to_string()), false),
            ("first_unknown", flag(self.first_unknown), false),
            ("next", self.next.clone(), true),
            ("more", self.more.clone(), true),
            ("total", self.total.clone(), true),
        ];
        (entries.into_iter()).filter_map(|(key, value, is_text)| Some((key, value?, is_text)))
    }

    /// The number of the first page, where pages are numbered.
    pub fn first_number(&self) -> u32 {
        self.first.unwrap_or(1)
    }

    /// The names of the query parameters that paging adds.
    pub fn parameters(&self) -> impl Iterator<Item = &String> {
        (self.parameter.iter().chain(&self.size)).filter(|_| !self.in_body)
    }
}

/// As a spec would write it, with the default spelled out.
impl fmt::Display for Pages {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_first = self.by == PagesBy::Number && !self.first_unknown;
        let explicit = Self {
            first: has_first.then(|| self.first_number()),
            ..self.clone()
        };
        let entries = explicit
            .entries()
            .map(|(key, value, _)| format!("{key}: {value}"));
        formatter.write_str(&Vec::from_iter(entries).join(", "))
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
    /// By a token that the page before holds, such as its last item's id.
    Cursor,
    /// By a URL in the page before: in its property `next`, or else in its `Link` header.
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
