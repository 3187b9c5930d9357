//! What the spec says about an operation, as static data.

use crate::wire::Format;

/// The facts about an operation that do not depend on its arguments.
///
/// Generated code, `#[signed]` and the `asm` command all describe a call with one of these.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    /// Such as `GET`.
    pub method: &'static str,
    /// The path under the base path, with its placeholders: `/Pool/{id}`.
    pub path: &'static str,
    /// Whether it is idempotent, and so may be retried.
    pub repeatable: bool,
    /// Whether it is sent without a login.
    pub unsigned: bool,
    /// Whether a success with an empty body means that the item does not exist.
    pub empty_if_missing: bool,
    /// The format that this operation requires, if any. It overrides the client's.
    pub format: Option<Format>,
    /// The media type of a download, or of a reply that is text.
    pub media_type: Option<&'static str>,
    /// The media type of the body, if not that of the format.
    pub body_media_type: Option<&'static str>,
    /// The query parameters or body properties that select the items to act on. One must have a value.
    pub selects: &'static [&'static str],
    /// The `Accept` header, if not the usual one for what the call returns.
    pub accept: Option<&'static str>,
    /// The credentials that it takes, such as `bearer` or `header X-Key`. Empty if it takes any.
    pub credentials: &'static [&'static str],
    /// Where it is served, if not with the other calls: a URL, or a base path on the same host.
    pub server: Option<&'static str>,
    /// Where the other calls are served, if the API has a usual server.
    pub usual_server: Option<&'static str>,
    /// The member of a page that holds the items, if every page must have it.
    pub required_items: Option<&'static str>,
    /// Whether a 304 is a success.
    pub not_modified: bool,
    /// The data of the event that ends a stream, if every stream must end with it.
    pub stream_end: Option<&'static str>,
    /// Whether a 303 is left unfollowed, because it leads to something else than what was asked for.
    pub stops_at_303: bool,
}

impl Route {
    /// A signed call that is not idempotent.
    pub const fn new(method: &'static str, path: &'static str) -> Self {
        Self {
            method,
            path,
            repeatable: false,
            unsigned: false,
            empty_if_missing: false,
            format: None,
            media_type: None,
            body_media_type: None,
            selects: &[],
            accept: None,
            credentials: &[],
            server: None,
            usual_server: None,
            required_items: None,
            not_modified: false,
            stream_end: None,
            stops_at_303: false,
        }
    }
}
