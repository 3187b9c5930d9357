//! Recognises an error that came with a status of success, where nothing is known of the API's errors.
//!
//! A false alarm would make a call unusable. So a body counts only if all of it looks like an error, and
//! the member that says so is not one that the reply's model has.

use crate::wire::{Kind, Value, has_property, parse_json};

/// Members that report a failure, unless they are empty.
const FAILURES: [&str; 4] = ["error", "errors", "error_message", "errorMessage"];

/// Members that may explain a failure. After a write, they may as well say that it worked.
const TEXTS: [&str; 3] = ["message", "detail", "msg"];

/// What else such a document has.
const OTHERS: &str = "code documentation_url error_code error_description errorCode instance ok path \
    request_id requestId status statusCode success timestamp title trace_id traceId type url";

/// `due` is the type that the call returns, if any.
pub(crate) fn is_plain_error(text: &str, due: Option<Kind>, is_read: bool) -> bool {
    let alarms = || {
        FAILURES
            .iter()
            .chain(TEXTS.iter().filter(|_| is_read && due.is_some()))
    };
    let is_of_errors = |name: &str| {
        FAILURES.contains(&name)
            || TEXTS.contains(&name)
            || OTHERS.split(' ').any(|other| other == name)
    };
    // The first key rules out most replies, so that they are not parsed twice.
    let first_key = (text.trim_start().strip_prefix('{')).and_then(|rest| rest.split('"').nth(1));
    if !first_key.is_some_and(is_of_errors) {
        return false;
    }
    let model = match due {
        Some(Kind::Model(new)) => Some(new()),
        None | Some(Kind::List(_)) => None,
        // A map, a union or an untyped value may have any member.
        Some(_) => return false,
    };
    if (model.as_ref()).is_some_and(|model| model.table().properties.is_empty()) {
        return false;
    }
    let Ok(document) = parse_json(text) else {
        return false;
    };
    let is_data = |name: &str| {
        model
            .as_deref()
            .is_some_and(|model| has_property(model, name))
    };
    document.members().all(|(name, _)| is_of_errors(name))
        && alarms().any(|name| !is_data(name) && has_content(&document[*name]))
}

pub(crate) fn has_content(value: &Value) -> bool {
    value
        .as_str()
        .is_some_and(|text| !text.trim().is_empty() && text != "false")
        || value.as_list().is_some_and(|items| !items.is_empty())
        || value.members().next().is_some()
}
