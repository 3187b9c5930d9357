//! Cuts a list into pages, in the way that its operation says.

use std::ops::Range;

use asm_description::{Pages, PagesBy};

use crate::api_error::ApiError;
use crate::body::text;
use crate::call::{Call, Context, LINK_PARAMETER};

/// One page of a list.
pub(crate) struct Window {
    pub range: Range<usize>,
    /// The position of the next page, if there is one: its number for a link, and otherwise its offset.
    pub next: Option<usize>,
}

/// The part of the items that the call asks for.
pub fn page<'a, T>(call: &Call, context: &Context, all: &'a [T]) -> Result<&'a [T], ApiError> {
    Ok(&all[window(call, context, all.len(), &|cursor| cursor.parse().ok())?.range])
}

/// `offset_at` gives the offset that a cursor stands for.
pub(crate) fn window(
    call: &Call,
    context: &Context,
    length: usize,
    offset_at: &dyn Fn(&str) -> Option<usize>,
) -> Result<Window, ApiError> {
    let effects = context.effects;
    let length = length.min(effects.short_list.unwrap_or(usize::MAX));
    let Some(pages) = call.operation.paging.as_ref().map(|paging| &paging.pages) else {
        return Ok(Window {
            range: 0..length,
            next: None,
        });
    };
    let invalid = |message| ApiError::violates_spec(400, message);
    let number = |name: Option<&str>| {
        let Some((name, text)) = name.zip(given(call, pages, name)) else {
            return Ok(None);
        };
        let problem = if text.trim().starts_with('-') {
            "is negative"
        } else {
            "is not an integer"
        };
        text.trim()
            .parse::<usize>()
            .map(Some)
            .map_err(|_| invalid(format!("The parameter {name} {problem}")))
    };
    let parameter = pages.parameter.as_deref();
    // An empty page would end a list that is not paged by offset.
    let size =
        number(pages.size.as_deref())?.filter(|size| *size > 0 || pages.by == PagesBy::Offset);
    let size = size
        .unwrap_or(call.router.api.conventions.page_size as usize)
        .min(effects.page_cap.unwrap_or(usize::MAX));
    let index = |name, first: usize| {
        Ok::<_, ApiError>(number(name)?.unwrap_or(first).saturating_sub(first))
    };
    let offset = match pages.by {
        PagesBy::Offset => number(parameter)?.unwrap_or(0),
        PagesBy::Number => index(parameter, pages.first_number() as usize)?.saturating_mul(size),
        PagesBy::Link => index(Some(LINK_PARAMETER), 1)?.saturating_mul(size),
        PagesBy::Cursor => {
            match given(call, pages, parameter).filter(|cursor| !cursor.is_empty()) {
                Some(cursor) => offset_at(&cursor)
                    .ok_or_else(|| invalid(format!("No page starts at the cursor {cursor}")))?,
                None => 0,
            }
        }
    };
    let start = if effects.ignore_offset {
        0
    } else {
        offset.min(length)
    };
    let most = if effects.ignore_limit {
        effects.page_cap.unwrap_or(usize::MAX)
    } else {
        size
    };
    let end = start.saturating_add(most).min(length);
    let next = if pages.by == PagesBy::Link {
        end / size.max(1) + 1
    } else {
        end
    };
    Ok(Window {
        range: start..end,
        next: (end < length).then_some(next),
    })
}

fn given(call: &Call, pages: &Pages, name: Option<&str>) -> Option<String> {
    if pages.in_body {
        let value = call.body.get(name?).filter(|value| !value.is_null());
        value.map(|value| text(value).into_owned())
    } else {
        call.request.parameter(name?).map(str::to_owned)
    }
}
