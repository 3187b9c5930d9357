//! The one place that decides whether a reply is a success, before it is decoded or saved.
//!
//! A status of 200 is not enough. Proxies answer 200 with a sign-in page, a restarting web server
//! answers 404 for items that exist, and an appliance may send an error document with 200.

use reqwest::StatusCode;

use super::failure::{Effect, Failure};
use super::web_page::{is_sign_in_page, is_web_page, root_element};
use super::{ReplyPolicy, Response};
use crate::error::ErrorKind;
use crate::wire::Kind;

/// How many bytes of a body are examined.
pub(crate) const JUDGED_LENGTH: usize = 64 << 10;

pub(super) const EVENT_STREAM: &str = "text/event-stream";

/// What a call expects in the body of a successful reply.
#[derive(Clone, Copy)]
pub enum Expected {
    /// Nothing that the caller will read.
    Nothing,
    /// JSON or XML of this type.
    Value(Kind),
    /// A file, which is streamed.
    Download,
    /// Server-sent events.
    Events,
    /// One JSON value on each line.
    Lines,
}

impl Expected {
    /// Whether a reply of this media type is a stream, of which nothing can be awaited to judge it.
    pub(super) fn is_stream(self, content_type: Option<&str>) -> bool {
        let label = content_type.unwrap_or_default().to_ascii_lowercase();
        match self {
            Self::Events => label.starts_with(EVENT_STREAM),
            Self::Lines => !label.contains("html"),
            _ => false,
        }
    }
}

/// Succeeds only if the reply comes from the API and reports success.
pub(super) fn judge(reply: &Response, policy: &ReplyPolicy) -> Result<(), Failure> {
    if policy.shares_web_server && reply.status == StatusCode::NOT_FOUND && !is_from_api(reply) {
        return Err(foreign_not_found(reply));
    }
    if reply.status == StatusCode::NOT_MODIFIED && reply.request.route.not_modified {
        return Ok(());
    }
    if !reply.status.is_success() {
        return Err(Failure::refused(reply));
    }
    // Such a body cannot be read or saved, and may hide an error document.
    if reply.encoding().is_some()
        && (policy.requires_fit || !matches!(reply.request.expected, Expected::Nothing))
    {
        let what = "the reply is unreadable";
        return Err(Failure::in_disguise(reply, ErrorKind::Protocol, what));
    }
    let (route, expected) = (&reply.request.route, reply.request.expected);
    let may_be_anything = (route.media_type).is_some_and(|it| it.contains("html") || it == "*/*");
    if may_be_anything || expected.is_stream(reply.content_type()) {
        return Ok(());
    }
    let start = reply.start();
    let label =
        (reply.content_type()).filter(|label| policy.never_sends_html || !label.contains("html"));
    if is_web_page(label, &start) && (policy.never_sends_html || !is_declared_file(reply)) {
        // A download whose media type the spec does not give may be HTML, but not a sign-in form.
        let may_be_html = matches!(expected, Expected::Download) && route.media_type.is_none();
        if may_be_html && !is_sign_in_page(&start) {
            return Ok(());
        }
        let what = "a web page came in place of the API's reply, \
                    as from a sign-in proxy or a server that is starting";
        return Err(Failure::in_disguise(reply, ErrorKind::Unavailable, what));
    }
    let due = match expected {
        Expected::Nothing | Expected::Events | Expected::Lines => None,
        Expected::Value(kind) => Some(kind),
        // JSON in place of CSV cannot be the file, whatever other members it has.
        Expected::Download if route.media_type == Some("text/csv") => None,
        Expected::Download => Some(Kind::Any),
    };
    let is_read = reply.request.only_reads();
    if (policy.is_error_document).is_some_and(|is_error| is_error(&start, due, is_read)) {
        let what = "the body is an error document";
        return Err(Failure::in_disguise(reply, ErrorKind::Server, what));
    }
    if matches!(expected, Expected::Events | Expected::Lines)
        && reply.status != StatusCode::NO_CONTENT
    {
        let label = reply.content_type().unwrap_or("no media type");
        let what = format!(
            "the reply is not a stream, and has {}",
            label.escape_debug()
        );
        return Err(Failure::in_disguise(reply, ErrorKind::Protocol, &what));
    }
    if route.empty_if_missing && matches!(start.trim(), "" | "null" | "{}") {
        let what = "the body is empty, which means that there is no such item";
        let failure = Failure::in_disguise(reply, ErrorKind::NotFound, what);
        return Err(failure.with_effect(Effect::Refused));
    }
    Ok(())
}

/// Whether the reply has the media type that the spec declares, and so may hold any text, even HTML.
fn is_declared_file(reply: &Response) -> bool {
    let (Some(due), Some(label)) = (reply.request.route.media_type, reply.content_type()) else {
        return false;
    };
    label.starts_with(due) && !due.ends_with("json")
}

/// Whether the body is one that the API itself would send: JSON, XML or nothing.
fn is_from_api(reply: &Response) -> bool {
    let start = reply.start();
    let start = start.trim_start();
    let is_data = start.starts_with(['{', '[']) || root_element(start).is_some();
    start.is_empty() || is_data && !is_web_page(reply.content_type(), start)
}

/// The failure for a 404 page that a web server sent in place of the API. It counts as an outage,
/// unless the API then answers on another route.
fn foreign_not_found(reply: &Response) -> Failure {
    let what = "it comes from a web server and not from the API, which may be restarting";
    Failure::in_disguise(reply, ErrorKind::Unavailable, what).with_effect(Effect::Refused)
}

/// Whether more of a download must arrive before it can be judged.
pub(super) fn needs_more(start: &[u8], content_type: Option<&str>) -> bool {
    let content = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start);
    let may_be_markup = matches!(content.trim_ascii_start(), [] | [b'<' | b'{' | b'[', ..]);
    start.len() < JUDGED_LENGTH
        && (may_be_markup || content_type.is_some_and(|it| it.contains("html")))
}
