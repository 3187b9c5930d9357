//! What an operation sends as its body: a value, a file or a form.

use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{MULTIPART, Method, Operation, OperationEvidence, TypeRef, URLENCODED};

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    at: Place<'_>,
    report: &mut Report,
) {
    let (body, form) = (at.get("body"), at.get("form"));
    let sent = match (&operation.body, operation.form.is_empty()) {
        (None, true) => return without_body(operation, at, report),
        (Some(_), false) => {
            let message = "a call cannot send both a body and a form";
            return report.conflict(form.key(), (body.key(), "the body"), message, "remove one");
        }
        (Some(ty), true) => {
            value(scope, operation, ty, at, report);
            body
        }
        (None, false) => {
            form_media_type(operation, at.get("body_media_type"), report);
            form
        }
    };
    let method = operation.route.method;
    // A few APIs do read the body of a GET. Naming its media type says that it is meant.
    if matches!(method, Method::Get | Method::Head) && operation.body_media_type.is_none() {
        let help = "correct the method, or send the values under `query`";
        let message = format!("a {} has no body", method.as_str());
        report.conflict(sent.key(), (at.get("route"), "the route"), message, help);
    }
}

fn without_body(operation: &Operation, at: Place<'_>, report: &mut Report) {
    let help = "add `body`, or remove this";
    if matches!(&operation.evidence, Some(OperationEvidence::Split(parts)) if parts.body.is_some())
    {
        let message = "this gives evidence for a body, but the operation has none";
        report.error(at.get("evidence").get("body").key(), message, help);
    }
    let keys = [
        ("body_media_type", operation.body_media_type.is_some()),
        ("body_optional", operation.body_optional),
    ];
    for (key, _) in keys
        .into_iter()
        .filter(|(_, is_given)| *is_given && !at.is_doubtful())
    {
        report.error(at.get(key).key(), "the operation has no body", help);
    }
}

fn value<'a>(
    scope: &Scope<'a>,
    operation: &Operation,
    ty: &'a TypeRef,
    at: Place<'_>,
    report: &mut Report,
) {
    let whole = scope.reference(ty, at.get("body"), report);
    let is_unsendable = match scope.resolve(ty.innermost()) {
        Type::Plain(TypeRef::Secret) => true,
        Type::Plain(TypeRef::Bytes) => *ty != TypeRef::Bytes,
        _ => false,
    };
    if is_unsendable {
        let help = "define a model for what the call sends, or send several files under `form`";
        report.error(at.get("body"), format!("a call cannot send `{ty}`"), help);
    }
    let Some(media_type) = &operation.body_media_type else {
        return;
    };
    let at = at.get("body_media_type");
    let is_verbatim = matches!(
        whole,
        Type::Plain(TypeRef::String | TypeRef::Bytes) | Type::Unknown
    );
    let is_structured = ["json", "xml"]
        .iter()
        .any(|it| media_type.to_lowercase().contains(it));
    if !media_type.contains('/') || !media_type.chars().all(|c| c == ' ' || c.is_ascii_graphic()) {
        let message = format!("`{media_type}` is not a media type");
        report.error(at, message, "write one such as `text/csv`");
    } else if !is_verbatim && !is_structured {
        let help = "send `string` or `bytes`, or list the fields under `form`";
        report.error(
            at,
            format!("`{ty}` cannot be encoded as `{media_type}`"),
            help,
        );
    }
}

fn form_media_type(operation: &Operation, at: Place<'_>, report: &mut Report) {
    let mut fields = operation.form.values();
    let has_files = fields.any(|it| *it.details().ty.innermost() == TypeRef::Bytes);
    let help = match operation.body_media_type.as_deref() {
        Some(URLENCODED) if has_files => format!("a form with `bytes` is `{MULTIPART}`"),
        None | Some(MULTIPART | URLENCODED) => return,
        Some(_) => format!("use `{URLENCODED}` or `{MULTIPART}`"),
    };
    report.error(at, "this form cannot be sent under this media type", help);
}
