//! Recognises an error document that came with a status of success.

use crate::transport::error_document::has_content;
use crate::transport::judge::JUDGED_LENGTH;
use crate::transport::web_page::root_element;
use crate::wire::{Kind, Value, has_property};

/// Members that hold an error's text.
const TEXT_MEMBERS: [&str; 4] = ["displayMessage", "detailMessage", "error", "errors"];
const STATUS_MEMBERS: [&str; 4] = ["status", "statusCode", "httpStatusCode", "http_status_code"];

/// Members that error documents have besides those above. Models have some of them too.
const OTHER_MEMBERS: [&str; 22] = [
    "errorCode",
    "traceId",
    "requestId",
    "exception",
    "trace",
    "stackTrace",
    "messages",
    "message",
    "detailedMessage",
    "error_description",
    "timestamp",
    "timeStamp",
    "path",
    "id",
    "code",
    "messageCode",
    "messageBundle",
    "severity",
    "category",
    "responseAction",
    "correlationId",
    "sequenceNumber",
];

/// Whether `text` reports an error. `due` is the type that the call should return, if any.
pub(super) fn is_error_document(text: &str, due: Option<Kind>) -> bool {
    let due_model = match due {
        Some(Kind::Model(new)) => Some(new()),
        _ => None,
    };
    if let Some(root) = root_element(text) {
        let is_due = due_model.is_some_and(|model| model.table().has_root(root));
        return !is_due && is_error_element(root, text);
    }
    if text.len() >= JUDGED_LENGTH {
        // The text is only the start of the body, as when an error holds a stack trace.
        let first_key = text
            .trim_start()
            .strip_prefix('{')
            .and_then(|rest| rest.split('"').nth(1));
        let is_of_errors =
            |key: &str| matches!(key, "messages" | "displayMessage") || wraps_messages(key);
        let is_due = |key: &str| {
            due_model
                .as_deref()
                .is_some_and(|model| has_property(model, key))
        };
        return first_key.is_some_and(|key| is_of_errors(key) && !is_due(key))
            && text.contains("\"displayMessage\"");
    }
    // A quick byte search rules out most replies, so that they are not parsed twice.
    let may_be_error =
        |word: &&str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
    let words: &[&str] = match text.trim_start().as_bytes().first() {
        Some(b'{') => &["essage", "\"error"],
        Some(b'[') => &["\"displayMessage\""],
        _ => &[],
    };
    let Some(Ok(document)) = words
        .iter()
        .any(may_be_error)
        .then(|| Value::from_json(text))
    else {
        return false;
    };
    if let [(root, inner)] = Vec::from_iter(document.members())[..]
        && wraps_messages(root)
        && !due_model
            .as_deref()
            .is_some_and(|model| model.table().has_root(root))
    {
        return is_error_document(&inner.to_json(), None);
    }
    if let Some(items) = document.as_list() {
        let lists_messages = matches!(due, Some(Kind::List(Kind::Model(new)))
            if has_property(&*new(), "displayMessage"));
        return !lists_messages
            && items
                .iter()
                .any(|item| is_error_message(item, &["displayMessage"]));
    }
    let is_of_model = |name: &str| {
        due_model
            .as_deref()
            .is_some_and(|model| has_property(model, name))
            || matches!(due, Some(Kind::OneOf(union)) if union.has_member(name))
    };
    let is_data = |name: &str| {
        let mut of_errors = TEXT_MEMBERS
            .iter()
            .chain(&STATUS_MEMBERS)
            .chain(&OTHER_MEMBERS);
        !of_errors.any(|member| *member == name)
            && (is_of_model(name) || matches!(due, Some(Kind::Any)))
    };
    let reports_error = |(name, value): (&str, &Value)| match name {
        _ if STATUS_MEMBERS.contains(&name) => value
            .as_i64()
            .is_some_and(|status| (400..600).contains(&status)),
        _ if is_of_model(name) => false,
        "messages" => {
            let mut messages = value
                .as_list()
                .unwrap_or(std::slice::from_ref(value))
                .iter();
            messages.any(|message| is_error_message(message, &["displayMessage", "message"]))
        }
        _ => TEXT_MEMBERS.contains(&name) && has_content(value) && !is_only_information(&document),
    };
    document.members().any(reports_error) && !document.members().any(|(name, _)| is_data(name))
}

/// Whether this is the root name of the appliance's messages, such as `AsmDetailedMessageList`.
fn wraps_messages(root: &str) -> bool {
    root.to_ascii_lowercase().contains("detailedmessage")
}

fn is_error_element(root: &str, text: &str) -> bool {
    let root = root.to_ascii_lowercase();
    let endings = ["exception", "error", "errors", "fault", "errorresponse"];
    let holds_messages = wraps_messages(&root) || root == "messages";
    let is_information = text.contains("<severity>INFO") && !text.contains("<severity>ERR");
    endings
        .iter()
        .any(|ending| root.ends_with(ending) && root != "default")
        || holds_messages && text.contains("displayMessage>") && !is_information
}

fn is_error_message(message: &Value, texts: &[&str]) -> bool {
    let mut texts = texts.iter().filter_map(|name| message.get(name));
    texts.any(has_content) && !is_only_information(message)
}

fn is_only_information(message: &Value) -> bool {
    let severity = message.get("severity").and_then(Value::as_str);
    severity.is_some_and(|severity| severity.to_ascii_uppercase().starts_with("INFO"))
}
