//! Reads from a page's body where the next page is, and whether there is one.

use reqwest::Url;

use crate::call::Reply;
use crate::wire::{self, Value};

/// The cursor or the URL at `path`. `None` at the end of the list.
pub(super) fn next(reply: &Reply, path: &str, items: usize) -> Result<Option<String>, String> {
    if reply.wire_body().is_blank() {
        return Ok(None);
    }
    let unusable = || format!("the reply's `{path}` is not a cursor");
    let page: Value = wire::decode(reply.wire_body()).map_err(|_| unusable())?;
    let more_path = reply.call.paging().more;
    let has_more = page.at_path(more_path).and_then(Value::as_bool);
    if has_more == Some(false) {
        return Ok(None);
    }
    let next = match page.at_path(path).filter(|next| !next.is_null()) {
        None => None,
        Some(next) => match next.as_str() {
            Some(text) => Some(text.to_owned()).filter(|text| !text.is_empty()),
            None if next.as_f64().is_some() => Some(next.to_json()),
            None if next.as_bool() == Some(false) => None,
            None => return Err(unusable()),
        },
    };
    match next {
        None if has_more == Some(true) => Err(format!(
            "the reply's `{more_path}` says that there are more items, but it has no `{path}`"
        )),
        None if items > 0 && leads_into_list(&page, path) => Err(format!(
            "the last item of the page lacks `{path}`, so the next page cannot be asked for"
        )),
        next => Ok(next),
    }
}

/// Whether the cursor is taken from the last item, as with `data.id`.
fn leads_into_list(page: &Value, path: &str) -> bool {
    let holder = path.split_once('.').and_then(|(step, _)| page.get(step));
    holder.unwrap_or(page).as_list().is_some()
}

/// A document may not say that what it calls a cursor is the next page's URL, with the cursor in its query.
pub(super) fn bare_cursor(text: String, parameter: &str) -> String {
    let url = Url::parse(&text)
        .ok()
        .filter(|url| url.scheme().starts_with("http"));
    let inside = url.and_then(|url| {
        Some(
            url.query_pairs()
                .find(|(name, _)| name == parameter)?
                .1
                .into_owned(),
        )
    });
    inside.unwrap_or(text)
}
