//! Reads and writes bodies. The simulator stores every document as JSON, even if it arrived as XML.

mod from_xml;
mod output;
mod python;
mod to_xml;
mod validate;
mod xml_tree;

use jiff::Timestamp;
use serde_json::{Value, json};

pub(crate) use output::Output;
pub(crate) use python::respell;
pub(crate) use validate::scalar;

use crate::api::{Format, Operation, Type};
use crate::api_error::ApiError;
use crate::{ApplianceKind, Request};

/// An unknown XML attribute is stored under its name with this prefix.
const ATTRIBUTE_MARK: char = '@';
/// The key of the text in an unknown XML element that also has attributes or children.
const TEXT_KEY: &str = "#text";

/// The body of a request as the operation's type, or null if it takes none.
pub(crate) fn read(
    operation: &Operation,
    request: &Request,
    kind: ApplianceKind,
) -> Result<Value, ApiError> {
    let invalid = |message| ApiError::violates_spec(400, message);
    let route = &operation.route;
    let key = operation.body_model().unwrap_or("valid document");
    let ty = match (operation.body(), request.body()) {
        (None, []) => return Ok(Value::Null),
        (None, _) => return Err(invalid(format!("{route} takes no body"))),
        (Some(_), []) => return Err(invalid(format!("{route} needs a {key} as its body"))),
        (Some(ty), _) => ty,
    };
    let format = request.header("content-type").and_then(format_named);
    let value = match format.filter(|format| operation.format.is_none_or(|only| only == *format)) {
        Some(Format::Json) => serde_json::from_slice(request.body())
            .map_err(|error| error.to_string())
            .and_then(|mut value| {
                if kind.reads_python_values() {
                    python::restore_scalars(ty, &mut value);
                }
                validate::document(ty, &value).map(|()| value)
            }),
        Some(Format::Xml) => from_xml::document(ty, request.body()),
        None => {
            let sent = request.header("content-type").unwrap_or("none given");
            let message = format!("{route} does not accept the content type: {sent}");
            return Err(ApiError::violates_spec(415, message));
        }
    };
    value.map_err(|problem| invalid(format!("The body is not a {key}: {problem}")))
}

/// The format for the operation's reply.
pub(crate) fn reply_format(operation: &Operation, request: &Request) -> Result<Format, ApiError> {
    match (accepted(request), &operation.returns) {
        (Some(format), _) => Ok(format),
        (None, None | Some(Type::Bytes)) => Ok(Format::Json),
        (None, Some(_)) => {
            let message = "The Accept header allows neither JSON nor XML";
            Err(ApiError::violates_spec(406, message))
        }
    }
}

/// The content type and the text of an error body.
pub(crate) fn error(error: &ApiError, request: &Request, now: Timestamp) -> (&'static str, String) {
    let (code, text, time) = (error.code, &error.message, format!("{now:.3}"));
    if request.path().starts_with("/rest/") {
        let message =
            json!({"code": code, "severity": "ERROR", "message": text, "timestamp": time});
        let body = json!({"http_status_code": error.status, "messages": [message]});
        return ("application/json", body.to_string());
    }
    let message = json!({
        "messageCode": code,
        "severity": "CRITICAL",
        "displayMessage": text,
        "timeStamp": time,
    });
    if accepted(request) == Some(Format::Xml) {
        let list = json!({"Messages": {"AsmDetailedMessage": message}});
        let xml = to_xml::untyped("AsmDetailedMessageList", &list);
        ("application/xml", xml)
    } else {
        (
            "application/json",
            json!({"messages": [message]}).to_string(),
        )
    }
}

/// A scalar as text. Null, arrays and objects give "".
pub(crate) fn text(value: &Value) -> std::borrow::Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        Value::Number(_) | Value::Bool(_) => value.to_string().into(),
        Value::Null | Value::Array(_) | Value::Object(_) => "".into(),
    }
}

/// The member at a dotted path such as `credential.id`, or null.
pub(crate) fn at<'a>(value: &'a Value, path: &str) -> &'a Value {
    path.split('.').fold(value, |value, key| &value[key])
}

fn accepted(request: &Request) -> Option<Format> {
    let accept = request.header("accept").unwrap_or("*/*");
    let named = accept.split(',').find_map(format_named);
    named.or_else(|| accept.contains("/*").then_some(Format::Json))
}

fn format_named(media_type: &str) -> Option<Format> {
    let essence = media_type.split(';').next()?.trim().to_ascii_lowercase();
    match essence.as_str() {
        "application/json" => Some(Format::Json),
        "application/xml" | "text/xml" => Some(Format::Xml),
        _ => None,
    }
}
