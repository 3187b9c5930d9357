//! Reads and writes bodies. The simulator stores every document as JSON, even if it arrived as XML.

pub(crate) mod exact;
mod form;
mod from_xml;
pub(crate) mod made_up;
mod output;
pub(crate) mod parameter;
mod python;
mod to_xml;
mod validate;
mod xml_tree;

use asm_description::{Api, Format, Location, Operation, Type};
use serde_json::Value;

pub use output::Output;
pub(crate) use python::respell;
pub use to_xml::untyped as untyped_xml;
pub(crate) use validate::scalar;

use crate::api_error::ApiError;
use crate::http::Request;
use crate::settings::Settings;

/// An unknown XML attribute is stored under its name with this prefix.
const ATTRIBUTE_MARK: char = '@';
/// The key of the text in an unknown XML element that also has attributes or children.
const TEXT_KEY: &str = "#text";

/// The body of a request as the operation's type, or null if it takes none.
pub(crate) fn read(
    api: &Api,
    operation: &Operation,
    request: &Request,
    settings: &Settings,
) -> Result<Value, ApiError> {
    let invalid = |message| ApiError::violates_spec(400, message);
    let route = &operation.route;
    let key = operation.body_model().unwrap_or("valid document");
    if operation.inputs_in(Location::Form).next().is_some() {
        return form::read(api, operation, request);
    }
    let ty = match (operation.body(), request.body()) {
        (Some(body), []) if !body.required => return Ok(Value::Null),
        _ if operation.has_raw_body() => return Ok(Value::Null),
        (None, []) => return Ok(Value::Null),
        (None, _) => return Err(invalid(format!("{route} takes no body"))),
        (Some(_), []) => return Err(invalid(format!("{route} needs a {key} as its body"))),
        (Some(body), _) => &body.ty,
    };
    let format = request.header("content-type").and_then(format_named);
    let value = match format.filter(|format| operation.format.is_none_or(|only| only == *format)) {
        Some(Format::Json) => serde_json::from_slice(request.body())
            .map_err(|error| error.to_string())
            .and_then(|mut value| {
                if settings.python_values {
                    python::restore_scalars(api, ty, &mut value);
                }
                let check = if settings.is_strict {
                    exact::request
                } else {
                    validate::document
                };
                check(api, ty, &value).map(|()| value)
            }),
        Some(Format::Xml) => from_xml::document(api, ty, request.body()),
        None => {
            let sent = request.header("content-type").unwrap_or("none given");
            let message = format!("{route} does not accept the content type: {sent}");
            return Err(ApiError::violates_spec(415, message));
        }
    };
    value.map_err(|problem| invalid(format!("The body is not a {key}: {problem}")))
}

/// The format for the operation's reply.
pub(crate) fn reply_format(
    settings: &Settings,
    api: &Api,
    operation: &Operation,
    request: &Request,
) -> Result<Format, ApiError> {
    match (accepted(request), &operation.returns) {
        (asked, _) if settings.is_strict => Ok(operation
            .format
            .or(api.format)
            .or(asked)
            .unwrap_or(Format::Json)),
        (Some(format), _) => Ok(format),
        (None, None | Some(Type::Bytes)) => Ok(Format::Json),
        (None, Some(_)) => {
            let message = "The Accept header allows neither JSON nor XML";
            Err(ApiError::violates_spec(406, message))
        }
    }
}

/// A scalar as text. Null, arrays and objects give "".
pub fn text(value: &Value) -> std::borrow::Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        Value::Number(_) | Value::Bool(_) => value.to_string().into(),
        Value::Null | Value::Array(_) | Value::Object(_) => "".into(),
    }
}

/// The member at a dotted path such as `owner.id`, or null.
pub fn at<'a>(value: &'a Value, path: &str) -> &'a Value {
    path.split('.').fold(value, |value, key| &value[key])
}

/// The items of a list, or none if the value is not one.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Sets the members of `changes` on an object.
pub fn merge(target: &mut Value, changes: Value) {
    if let (Value::Object(target), Value::Object(changes)) = (target, changes) {
        target.extend(changes);
    }
}

/// The format that the request asks for, if it allows either.
pub fn accepted(request: &Request) -> Option<Format> {
    let accept = request.header("accept").unwrap_or("*/*");
    let named = accept.split(',').find_map(format_named);
    named.or_else(|| accept.contains("/*").then_some(Format::Json))
}

pub(crate) fn format_named(media_type: &str) -> Option<Format> {
    let essence = media_type.split(';').next()?.trim().to_ascii_lowercase();
    match essence.as_str() {
        "application/json" | "text/json" => Some(Format::Json),
        name if name.ends_with("+json") => Some(Format::Json),
        "application/xml" | "text/xml" => Some(Format::Xml),
        _ => None,
    }
}
