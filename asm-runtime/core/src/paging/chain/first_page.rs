//! Finds out whether a server numbers its pages from 0 or from 1.
//!
//! A request without a number gives the first page, whatever it is called. Page 1 is then either the
//! same page, or the second.

use super::Chain;
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::wire::{self, Value};

pub(super) struct Start {
    /// The number of the first page.
    pub number: usize,
    pub first: Reply,
    /// The second page, if it was read on the way.
    pub second: Option<Reply>,
}

pub(super) async fn find(call: Call) -> Result<Start, Error> {
    let unnumbered = || call.clone().with_size(call.paging().page_size).fetch_page();
    let from_zero = |first, second| Start {
        number: 0,
        first,
        second,
    };
    let first = unnumbered().await?;
    let (marks, has_ids) = entries(&first);
    if marks.is_empty() {
        return Ok(from_zero(first, None));
    }
    let one = match Chain::Number(Some(1))
        .call_at(&call, None)
        .fetch_page()
        .await
    {
        Err(error) if error.is_not_found() => return Ok(from_zero(first, None)),
        outcome => outcome?,
    };
    // Without a number, some servers send the whole list.
    let (of_one, _) = entries(&one);
    if !of_one.is_empty() && marks.starts_with(&of_one) {
        return Ok(Start {
            number: 1,
            first: one,
            second: None,
        });
    }
    // Items with ids are never yielded twice. Others could be, if page 1 were the first page after a change.
    if !has_ids && !of_one.is_empty() && entries(&unnumbered().await?).0 != marks {
        let reason = "the first page keeps changing, so it is unclear whether pages are numbered from 0 or 1; \
                      give `first` in the spec";
        return Err(one.error(ErrorKind::Protocol, reason.to_owned()));
    }
    Ok(from_zero(first, Some(one)))
}

/// What identifies each entry of a page's longest list, and whether that is its id.
fn entries(reply: &Reply) -> (Vec<String>, bool) {
    let page: Value = wire::decode(reply.wire_body()).unwrap_or_default();
    let lists = page.members().map(|(_, value)| value).chain([&page]);
    let list = lists
        .filter_map(Value::as_list)
        .max_by_key(|list| list.len())
        .unwrap_or_default();
    let has_ids = list.iter().all(|entry| !entry["id"].is_null());
    let mark = |entry: &Value| {
        if has_ids {
            entry["id"].to_json()
        } else {
            entry.to_json()
        }
    };
    (list.iter().map(mark).collect(), has_ids)
}
