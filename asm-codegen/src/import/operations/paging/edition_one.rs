//! The lists that edition 1 pages. Paging changes a call's methods, so these rules are frozen.

use super::words::{fold, is_among, mentions};
use crate::import::draft::{Location, Model, Paging, Parameter, Property, Replies, Type};
use crate::import::operations::Context;
use crate::spec::{Method, Pages, PagesBy};

// Of two parameters, the earlier name is taken.
const SIZES: &str = "limit perpage pagesize pagelimit maxresults maxitems take top size";
const OFFSETS: &str = "offset skip pageoffset";
const NUMBERS: &str = "page pagenumber pagenum pageno pageindex";
const CURSORS: &str = "pagetoken nextpagetoken cursor pagecursor nexttoken continuationtoken";
const NEXT_CURSORS: &str =
    "nextpagetoken nextcursor nexttoken nextcontinuationtoken continuationtoken";

/// What a reply may hold beside its list. With anything else, taking only the items would lose data.
const PAGE_MEMBERS: &str = "count cursor hasmore hasnext kind limit links meta next nextpage object offset page \
    pageinfo pages pagination paging prev previous responsemetadata self total totalcount totalelements totalitems \
    totalpages totalrecords totalresults totalsize";

impl Context<'_, '_> {
    /// `ty` is the type of the reply.
    pub(super) fn paging_of_edition_one(
        &self,
        parameters: &[Parameter],
        replies: &Replies,
        ty: &Type,
    ) -> Option<Paging> {
        if self.source.method != Method::Get {
            return None;
        }
        let wrapper = self.types.model(ty);
        let items = match wrapper {
            Some(model) => Some(list_in(model)?),
            None if matches!(ty, Type::List(_)) => None,
            None => return None,
        };
        let query = || {
            parameters
                .iter()
                .filter(|it| it.location == Location::Query)
        };
        let find = |names: &str, ty: Type| {
            (names.split(' '))
                .find_map(|name| query().find(|it| fold(&it.wire) == name && *it.ty.plain() == ty))
        };
        let size = find(SIZES, Type::Integer).filter(|it| !is_filter(it));
        let (number, cursor) = (find(NUMBERS, Type::Integer), find(CURSORS, Type::String));
        let offset = find(OFFSETS, Type::Integer);
        let (way, parameter) = if let Some(cursor) = cursor
            && let Some(next) = wrapper.and_then(|it| self.next_cursor(it, cursor))
        {
            (
                Pages {
                    next: Some(next),
                    ..Pages::by(PagesBy::Cursor)
                },
                Some(cursor),
            )
        } else if replies.has_link_header && size.or(number).or(cursor).or(offset).is_some() {
            (Pages::by(PagesBy::Link), None)
        } else {
            match (number, offset, cursor) {
                (Some(number), None, None) => {
                    let first = Some(first_page(number)?.parse().ok()?);
                    (
                        Pages {
                            first,
                            ..Pages::by(PagesBy::Number)
                        },
                        Some(number),
                    )
                }
                (None, Some(offset), None) if size.is_some() && counts_items(offset) => {
                    (Pages::by(PagesBy::Offset), Some(offset))
                }
                _ => return None,
            }
        };
        // The client may leave these out, so they must be optional.
        if parameter.into_iter().chain(size).any(|it| it.is_required) {
            return None;
        }
        // Only paging by offset sends a size that the caller did not set.
        let max_size = size
            .filter(|_| way.by == PagesBy::Offset)
            .and_then(|it| it.maximum);
        let [parameter, size] =
            [parameter, size].map(|found| found.map(|found| found.wire.clone()));
        let pages = Pages {
            parameter,
            size,
            ..way
        };
        Some(Paging {
            pages,
            items,
            max_size,
        })
    }

    /// The path of the property that holds the next page's cursor, in the reply or one level down.
    fn next_cursor(&self, reply: &Model, cursor: &Parameter) -> Option<String> {
        let mut members = Vec::new();
        for outer in reply.properties.iter().filter(|it| !it.wire.contains('.')) {
            members.push((outer.wire.clone(), outer));
            let inner = self
                .types
                .model(&outer.ty)
                .into_iter()
                .flat_map(|it| &it.properties);
            let inner = inner.filter(|it| !it.wire.contains('.'));
            members.extend(inner.map(|it| (format!("{}.{}", outer.wire, it.wire), it)));
        }
        // Beside anything called `next…`, a plain `continuationToken` may only repeat the request's.
        let says_next = |it: &Property| fold(&it.wire).starts_with("next");
        let has_next = members.iter().any(|it| says_next(it.1));
        members.retain(|(_, it)| {
            // Elsewhere `next_page` is often a URL.
            let is_token = fold(&it.wire) == "nextpage" && fold(&cursor.wire) == "pagetoken";
            let is_url = mentions(it.doc.as_deref(), &["url", "uri", "link"]);
            let is_cursor = is_token || is_among(NEXT_CURSORS, &it.wire);
            *it.ty.plain() == Type::String && is_cursor && !is_url && says_next(it) == has_next
        });
        let [(path, _)] = <[_; 1]>::try_from(members).ok()?;
        Some(path)
    }
}

/// Whether a parameter called `size` is described as something else than the size of a page.
fn is_filter(size: &Parameter) -> bool {
    let words = [
        "page", "pages", "items", "results", "records", "entries", "elements", "limit",
    ];
    fold(&size.wire) == "size" && size.doc.is_some() && !mentions(size.doc.as_deref(), &words)
}

/// The only property of a reply that is not about paging, if it is a list.
fn list_in(model: &Model) -> Option<String> {
    let is_about_paging = |wire: &str| {
        [PAGE_MEMBERS, SIZES, NUMBERS, NEXT_CURSORS]
            .iter()
            .any(|it| is_among(it, wire))
    };
    let mut rest = model
        .properties
        .iter()
        .filter(|it| !is_about_paging(&it.wire));
    let list = rest
        .next()
        .filter(|it| matches!(it.ty, Type::List(_)) && rest.next().is_none())?;
    Some(list.wire.clone())
}

/// Starting at the wrong number would skip the first page, so the document must say which it is.
fn first_page(number: &Parameter) -> Option<&str> {
    let first = number.default.as_deref().or(number.minimum.as_deref())?;
    let agrees = number.minimum.as_deref().is_none_or(|it| it == first);
    (agrees && matches!(first, "0" | "1")).then_some(first)
}

/// Whether an offset starts at 0 and counts items. Some count pages under that name.
fn counts_items(offset: &Parameter) -> bool {
    let doc = offset.doc.as_deref();
    [&offset.default, &offset.minimum]
        .iter()
        .all(|it| it.as_deref().is_none_or(|it| it == "0"))
        && !mentions(doc, &["page", "pages"])
}
