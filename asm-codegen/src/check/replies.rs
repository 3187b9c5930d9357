//! What an operation says of its replies besides `returns`: `replies`, `errors` and `media_type`.

use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Operation, StreamFormat, TypeRef};

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    at: Place<'_>,
    report: &mut Report,
) {
    let replies = at.get("replies");
    if operation.returns.is_some() && !operation.replies.is_empty() {
        let message = "a call cannot have both `returns` and `replies`";
        let help = "move the type of `returns` under its status in `replies`";
        report.conflict(
            replies.key(),
            (at.get("returns").key(), "the other"),
            message,
            help,
        );
    }
    for ((status, ty), at) in replies.zip(&operation.replies) {
        if *status == 304 {
            if ty.is_some() {
                report.error(at, "a 304 has no body", "write `304: ~`");
            }
        } else if !(200..300).contains(status) {
            let help = "give the type of an error's body under `errors`";
            report.error(
                at.key(),
                format!("{status} is not a status of success"),
                help,
            );
        } else if let Some(ty) = ty {
            body_type(scope, ty, at, report);
        }
    }
    for ((status, ty), at) in at.get("errors").zip(&operation.errors) {
        if is_error_status(status) {
            body_type(scope, ty, at, report);
        } else {
            let help = "write a status from 300 to 599, `3XX`, `4XX`, `5XX` or `default`";
            report.error(
                at.key(),
                format!("`{status}` is not the status of an error"),
                help,
            );
        }
    }
    let mut types = (operation.returns.iter()).chain(operation.replies.values().flatten());
    let has_value = types.any(|ty| *ty != TypeRef::Bytes) && operation.listing.paging.is_none();
    if operation.returns_null && !has_value {
        let message = "`returns_null` is for a call that returns a value, and is not paged";
        report.error(at.get("returns_null").key(), message, "remove it");
    }
    let is_printable = |text: &str| text.chars().all(|c| c == ' ' || c.is_ascii_graphic());
    if (operation.accept.as_ref()).is_some_and(|name| !name.contains('/') || !is_printable(name)) {
        let help = "write one such as `application/vnd.acme+json`";
        report.error(at.get("accept"), "`accept` is not a media type", help);
    }
    stream(operation, at, report);
    if let Some(Err(error)) = operation
        .example
        .as_deref()
        .map(serde_json::from_str::<serde_json::Value>)
    {
        let help = "write the body as JSON, inside single quotes";
        report.error(
            at.get("example"),
            format!("this example is not JSON: {error}"),
            help,
        );
    }
    if let Some(media_type) = &operation.media_type {
        text_or_download(scope, operation, media_type, at.get("media_type"), report);
    }
}

fn stream(operation: &Operation, at: Place<'_>, report: &mut Report) {
    if operation.stream_end.is_some() && operation.stream != Some(StreamFormat::Events) {
        let help = "add `stream: events`, or remove it";
        report.error(
            at.get("stream_end").key(),
            "`stream_end` is for a stream of events",
            help,
        );
    }
    if operation.stream.is_none() {
        return;
    }
    let stream = at.get("stream").key();
    if matches!(operation.returns, None | Some(TypeRef::Bytes)) && !at.is_doubtful() {
        let help = "give it under `returns`; `any` and `string` will do";
        report.error(stream, "a stream needs the type of its values", help);
    }
    for (key, is_given) in [
        ("media_type", operation.media_type.is_some()),
        ("returns_null", operation.returns_null),
        ("listing", operation.listing.paging.is_some()),
    ] {
        if is_given {
            let message = format!("a stream cannot have `{key}`");
            report.conflict(
                at.get(key).key(),
                (stream, "the stream"),
                message,
                "remove one",
            );
        }
    }
}

fn is_error_status(key: &str) -> bool {
    matches!(
        key.as_bytes(),
        b"default" | [b'3'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'3'..=b'5', b'X', b'X']
    )
}

/// These bodies are read into memory, so none can be a download.
fn body_type<'a>(scope: &Scope<'a>, ty: &'a TypeRef, at: Place<'_>, report: &mut Report) {
    scope.reference(ty, at, report);
    let help = match scope.resolve(ty.innermost()) {
        Type::Plain(TypeRef::Bytes) => "only `returns: bytes` is a download; text is a `string`",
        Type::Plain(TypeRef::Secret) => "name a model that has it as a property",
        _ => return,
    };
    report.error(at, format!("the body for a status cannot be `{ty}`"), help);
}

fn text_or_download<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    media_type: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let mut types = (operation.returns.iter()).chain(operation.replies.values().flatten());
    let may_be_text = |ty| match scope.resolve(ty) {
        Type::Plain(ty) => matches!(ty, TypeRef::Bytes | TypeRef::String | TypeRef::Any),
        Type::Union(union) => union.tag.is_none(),
        other => matches!(other, Type::Unknown),
    };
    if !types.any(may_be_text) {
        let message = "`media_type` is for a download or a reply in text";
        let help = "add `returns: bytes` or `returns: string`, or remove `media_type`";
        report.error(at.key(), message, help);
    } else if media_type.contains(['\n', '\t']) {
        let message = "a media type cannot hold a tab or a line break";
        report.error(at, message, "write one such as `text/csv`");
    }
}
