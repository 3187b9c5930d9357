//! Chooses the way of paging that a call's inputs and its reply suggest.

use super::inputs::{Input, Inputs};
use super::page::Page;
use super::words::{fold, is_among, mentions};
use crate::import::draft::Paging;
use crate::spec::{Pages, PagesBy};

pub(super) struct Guess {
    pub paging: Paging,
    /// Why it may be wrong. Only a guess without a doubt is followed.
    pub doubt: Option<String>,
}

impl Guess {
    /// Keeps the first doubt.
    pub fn doubt(&mut self, reason: &str) {
        self.doubt.get_or_insert_with(|| reason.to_owned());
    }
}

/// A way of paging, the input that chooses the page, and a doubt.
type Way<'a> = (Pages, Option<&'a Input<'a>>, Option<String>);

/// `None` if the list does not look paged. What the server says of the next page comes before counting.
pub(super) fn guess(inputs: &Inputs<'_>, page: &Page<'_>, has_link_header: bool) -> Option<Guess> {
    let has_input = (inputs
        .size()
        .or(inputs.number())
        .or(inputs.offset())
        .or(inputs.cursor()))
    .is_some();
    let (way, position, doubt) = (by_cursor(inputs, page))
        .or_else(|| (has_link_header && has_input).then(|| (Pages::by(PagesBy::Link), None, None)))
        .or_else(|| by_link(inputs, page))
        .or_else(|| by_last_item(inputs, page))
        .or_else(|| by_count(inputs, page))
        .or_else(|| unexplained(inputs, page))?;
    // Beside a link or a cursor, OData's `$top` limits the whole list.
    let is_counted = matches!(way.by, PagesBy::Offset | PagesBy::Number);
    let size = inputs
        .size()
        .filter(|size| is_counted || fold(size.wire) != "top");
    // An offset, its size and a known number are always sent in a query. The rest may be left out.
    let is_offset = way.by == PagesBy::Offset && !inputs.is_body;
    let sends_position = is_offset || way.first.is_some() && !inputs.is_body;
    let omitted =
        (position.filter(|_| !sends_position).into_iter()).chain(size.filter(|_| !is_offset));
    let required = omitted.into_iter().find(|input| input.is_required);
    Some(Guess {
        doubt: doubt.or(required
            .map(|input| format!("`{}` is required, and paging may leave it out", input.wire))),
        paging: Paging {
            max_size: size.filter(|_| is_offset).and_then(|size| size.maximum),
            items: page.items.map(str::to_owned),
            pages: Pages {
                parameter: position
                    .map(|input| input.wire.to_owned())
                    .or(way.parameter.clone()),
                size: size.map(|input| input.wire.to_owned()),
                in_body: inputs.is_body,
                ..way
            },
        },
    })
}

fn following(by: PagesBy, next: String, page: &Page<'_>) -> Pages {
    Pages {
        next: Some(next),
        more: page.more(),
        ..Pages::by(by)
    }
}

fn by_cursor<'a>(inputs: &'a Inputs<'a>, page: &Page<'_>) -> Option<Way<'a>> {
    let cursor = inputs.cursor()?;
    let next = page.next().or_else(|| page.namesake(cursor.wire))?;
    Some((following(PagesBy::Cursor, next, page), Some(cursor), None))
}

fn by_link<'a>(inputs: &'a Inputs<'a>, page: &Page<'_>) -> Option<Way<'a>> {
    // Beside a number or an offset, a plain `next` may be the next number, unless it has a `previous`.
    let may_be_link = inputs.number().or(inputs.offset()).is_none() || page.has("previous");
    let plain = page
        .next()
        .filter(|path| may_be_link && is_among("next nextpage", path) && !page.is_token(path));
    Some((
        following(PagesBy::Link, page.link().or(plain)?, page),
        None,
        None,
    ))
}

fn by_last_item<'a>(inputs: &'a Inputs<'a>, page: &Page<'_>) -> Option<Way<'a>> {
    let cursor = inputs.cursor()?;
    let takes_id = match &*fold(cursor.wire) {
        "startingafter" | "afterid" => true,
        "after" => page.more().is_some() || mentions(cursor.doc, &["id"]),
        _ => false,
    };
    let of_item = page.has_ids.then(|| {
        page.items
            .map_or("id".to_owned(), |items| format!("{items}.id"))
    });
    let next = of_item.or_else(|| page.last_id().filter(|_| page.more().is_some()));
    Some((
        following(PagesBy::Cursor, next.filter(|_| takes_id)?, page),
        Some(cursor),
        None,
    ))
}

fn by_count<'a>(inputs: &'a Inputs<'a>, page: &Page<'_>) -> Option<Way<'a>> {
    let counted = |by| Pages {
        total: page.total(),
        ..Pages::by(by)
    };
    let offset = inputs.offset();
    if let Some(number) = inputs.number() {
        let first = number.start();
        let pages = Pages {
            first,
            first_unknown: first.is_none(),
            ..counted(PagesBy::Number)
        };
        let rival = offset.filter(|offset| is_among("offset skip", offset.wire));
        let doubt =
            rival.map(|offset| format!("it takes both `{}` and `{}`", number.wire, offset.wire));
        return Some((pages, Some(number), doubt));
    }
    let no_size = inputs
        .size()
        .is_none()
        .then(|| "it takes no size for a page".to_owned());
    Some((
        counted(PagesBy::Offset),
        offset,
        offset?.doubt_as_offset().or(no_size),
    ))
}

/// Half of a cursor: a parameter that no member feeds, or a member that no parameter takes.
fn unexplained<'a>(inputs: &'a Inputs<'a>, page: &Page<'_>) -> Option<Way<'a>> {
    let cursor = inputs
        .cursor()
        .filter(|cursor| fold(cursor.wire) != "after" || inputs.size().is_some());
    let Some(cursor) = cursor else {
        let next = page.next()?;
        let doubt = format!("`{next}` holds a cursor, and no parameter is known to take it");
        let pages = Pages {
            parameter: Some("PARAMETER".to_owned()),
            ..following(PagesBy::Cursor, next, page)
        };
        return Some((pages, None, Some(doubt)));
    };
    let (pages, doubt) = match &*fold(cursor.wire) {
        "page" => (
            Pages {
                first_unknown: true,
                ..Pages::by(PagesBy::Number)
            },
            "is text, and may not be a number",
        ),
        "offset" => (
            Pages::by(PagesBy::Offset),
            "is text, and may not be a number",
        ),
        _ => (
            following(PagesBy::Cursor, "PROPERTY".to_owned(), page),
            "takes a cursor, and no property of the reply is known to hold it",
        ),
    };
    Some((
        pages,
        Some(cursor),
        Some(format!("`{}` {doubt}", cursor.wire)),
    ))
}
