//! The policy for judging replies, which says how far an API departs from plain HTTP.

use crate::wire::Kind;

/// Whether a body reports an error. It gets the body's start, the type that is due if any, and whether
/// the call only reads.
type ErrorTest = fn(&str, Option<Kind>, bool) -> bool;

/// Under every policy, a web page in place of a reply is an error.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReplyPolicy {
    /// Whether a 404 may come from the web server while the API restarts, and so needs confirming.
    pub shares_web_server: bool,
    /// Whether HTML, and anything labelled as HTML, cannot come from the API. Many frameworks label
    /// any text so.
    pub never_sends_html: bool,
    /// Recognises an error document that came with a status of success.
    pub is_error_document: Option<ErrorTest>,
    /// Whether a body is refused if nothing in it belongs to the model that is due. Elsewhere a reply
    /// may well be `{}`, or have only members that the spec lacks.
    pub requires_fit: bool,
    /// The members of a page that give the length of the whole list. If this names any, a page holds
    /// only those, its links and its items.
    pub total_members: &'static [&'static str],
}
