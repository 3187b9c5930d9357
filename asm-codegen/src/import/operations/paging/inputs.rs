//! The inputs of a call that may choose a page.

use super::words::{fold, mentions, says, start_in_prose};
use crate::import::draft::{Location, Model, Parameter, Type};

// Of two inputs, the one with the earlier name is taken.
const SIZES: &str = "limit perpage pagesize pagelimit maxresults maxpagesize itemsperpage resultsperpage maxrecords \
    maxitems take top max size count rows";
const OFFSETS: &str = "offset skip pageoffset startat first start startindex from";
const NUMBERS: &str = "page pagenumber pagenum pageno pageindex";
const CURSORS: &str = "pagetoken nextpagetoken cursor pagecursor nexttoken continuationtoken paginationtoken \
    startcursor nextcursor nextpage startingafter afterid pageafter marker after continue page offset";

/// A query parameter, or a property of the body.
pub(super) struct Input<'a> {
    pub wire: &'a str,
    ty: &'a Type,
    pub doc: Option<&'a str>,
    pub is_required: bool,
    /// The default and the minimum, as far as they are given.
    starts: Vec<&'a str>,
    pub maximum: Option<u32>,
}

pub(super) struct Inputs<'a> {
    all: Vec<Input<'a>>,
    pub is_body: bool,
}

impl<'a> Inputs<'a> {
    pub fn of_query(parameters: &'a [Parameter]) -> Self {
        let query = parameters
            .iter()
            .filter(|parameter| parameter.location == Location::Query);
        let all = query.map(|parameter| Input {
            wire: &parameter.wire,
            ty: parameter.ty.plain(),
            doc: parameter.doc.as_deref(),
            is_required: parameter.is_required,
            starts: (parameter.default.iter().chain(&parameter.minimum))
                .map(String::as_str)
                .collect(),
            maximum: parameter.maximum,
        });
        Self {
            all: all.collect(),
            is_body: false,
        }
    }

    pub fn of_body(model: &'a Model) -> Self {
        let all = model.properties.iter().map(|property| Input {
            wire: &property.wire,
            ty: property.ty.plain(),
            doc: property.doc.as_deref(),
            is_required: property.is_required,
            starts: Vec::new(),
            maximum: None,
        });
        Self {
            all: all.collect(),
            is_body: true,
        }
    }

    fn find(&self, names: &str, fits: impl Fn(&Input<'a>) -> bool) -> Option<&Input<'a>> {
        (names.split(' ')).find_map(|name| {
            (self.all.iter()).find(|input| fold(input.wire) == name && fits(input))
        })
    }

    pub fn size(&self) -> Option<&Input<'a>> {
        let words = [
            "page",
            "pages",
            "pagination",
            "items",
            "results",
            "records",
            "entries",
            "elements",
            "limit",
            "return",
        ];
        // `size`, `count` and `max` may as well be filters, so a description must be about the list.
        self.find(SIZES, |input| {
            let is_vague = matches!(&*fold(input.wire), "size" | "count" | "max" | "rows");
            input.is_number() && (!is_vague || input.doc.is_none() || mentions(input.doc, &words))
        })
    }

    pub fn number(&self) -> Option<&Input<'a>> {
        self.find(NUMBERS, Input::is_number)
    }

    pub fn offset(&self) -> Option<&Input<'a>> {
        let has_size = self.size().is_some();
        self.find(OFFSETS, |input| {
            let is_time = mentions(
                input.doc,
                &["time", "timestamp", "date", "seconds", "timezone"],
            );
            input.is_number()
                && !is_time
                && (has_size || matches!(&*fold(input.wire), "offset" | "skip"))
        })
    }

    pub fn cursor(&self) -> Option<&Input<'a>> {
        self.find(CURSORS, |input| match &*fold(input.wire) {
            "after"
                if mentions(input.doc, &["time", "timestamp", "date"])
                    && !mentions(input.doc, &["cursor", "id"]) =>
            {
                false
            }
            "after" | "afterid" | "startingafter"
                if !self.is_body && *input.ty == Type::Integer =>
            {
                true
            }
            _ => *input.ty == Type::String,
        })
    }
}

impl Input<'_> {
    fn is_number(&self) -> bool {
        matches!(self.ty, Type::Integer | Type::Number)
    }

    /// Whether counting starts at 0 or at 1, if everything that the document says agrees.
    pub fn start(&self) -> Option<u32> {
        let stated = self
            .starts
            .iter()
            .map(|start| start.trim_end_matches(".0").parse().ok());
        let mut all = stated.chain(start_in_prose(self.doc).map(Some));
        let first = all.next()??;
        (first <= 1 && all.all(|other| other == Some(first))).then_some(first)
    }

    /// Why this may not be a count of the items to skip.
    pub fn doubt_as_offset(&self) -> Option<String> {
        let wire = self.wire;
        let is_silent = self.starts.is_empty() && start_in_prose(self.doc).is_none();
        let needs_start = matches!(&*fold(wire), "start" | "startindex" | "from");
        let firsts = [
            "first item",
            "first result",
            "first record",
            "first element",
            "first entry",
            "items to skip",
            "results to skip",
            "records to skip",
            "entries to skip",
            "rows to skip",
        ];
        if self.start() != Some(0) && (needs_start || !is_silent) {
            Some(format!("`{wire}` may not start at 0"))
        } else if mentions(self.doc, &["page", "pages"]) && !says(self.doc, &firsts) {
            Some(format!("`{wire}` may count pages, and not items"))
        } else {
            None
        }
    }
}
