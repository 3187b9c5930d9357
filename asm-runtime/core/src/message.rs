//! Extracts the messages from a server's error reply, in any of its known formats.

use std::fmt;

use crate::redact::Redactor;
use crate::untyped_body::Record;

/// One message from a server's error reply, with secrets hidden.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Message {
    text: String,
    code: Option<String>,
    severity: Option<String>,
    detail: Option<String>,
    action: Option<String>,
    correlation_id: Option<String>,
}

impl Message {
    /// What went wrong.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The server's code for it, such as `PARSE002`.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }

    /// The severity, such as `ERROR`.
    pub fn severity(&self) -> Option<&str> {
        self.severity.as_deref()
    }

    /// A longer description.
    pub fn detail(&self) -> Option<&str> {
        self.detail.as_deref()
    }

    /// What the server advises.
    pub fn action(&self) -> Option<&str> {
        self.action.as_deref()
    }

    /// The id under which the server's logs record this error.
    pub fn correlation_id(&self) -> Option<&str> {
        self.correlation_id.as_deref()
    }

    /// Whether this message adds nothing to `earlier`. An error often repeats its first message as a
    /// summary.
    fn repeats(&self, earlier: &Self) -> bool {
        let adds_nothing = |field: fn(&Self) -> Option<&str>| {
            field(self).is_none_or(|it| it == self.text || Some(it) == field(earlier))
        };
        self.text == earlier.text
            && [Self::code, Self::detail, Self::action]
                .into_iter()
                .all(adds_nothing)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)?;
        match &self.code {
            Some(code) => write!(formatter, " ({code})"),
            None => Ok(()),
        }
    }
}

/// The members that may hold a message's text, best first.
const TEXTS: [&str; 11] = [
    "displayMessage",
    "message",
    "detailMessage",
    "detailedMessage",
    "error_description",
    "errorMessage",
    "error_message",
    "detail",
    "msg",
    "messages",
    "error",
];

/// Bounds the work on a huge body. Further messages are still in the error's body.
const MOST_MESSAGES: usize = 100;

/// The distinct messages among the records of an error body.
pub(crate) fn messages(records: &[Record], redactor: &Redactor) -> Vec<Message> {
    let mut found: Vec<Message> = Vec::new();
    let mut room = MOST_MESSAGES;
    for record in records {
        // `error` usually just names the HTTP status, so it is used only if there is no other message.
        let texts = &TEXTS[..TEXTS.len() - usize::from(!found.is_empty())];
        let packed: Vec<_> = record.0.iter().flat_map(|(_, it)| unpack(it)).collect();
        let sources = match &packed[..] {
            [] => std::slice::from_ref(record),
            packed => packed,
        };
        let read = sources.iter().filter_map(|it| message(it, texts, redactor));
        for message in read.take(room) {
            room -= 1;
            if !found.iter().any(|earlier| message.repeats(earlier)) {
                found.push(message);
            }
        }
    }
    found
}

fn message(record: &Record, texts: &[&str], redactor: &Redactor) -> Option<Message> {
    let get = |names: &[&str]| record.get(names).map(|text| redactor.clean(text));
    let mut text = get(texts)?;
    // Pydantic names the field in a list beside the text: `"loc": ["body", "name"]`.
    let steps = record.0.iter().filter(|(name, _)| name == "loc");
    let field = Vec::from_iter(steps.map(|(_, step)| step.as_str())).join(".");
    if !field.is_empty() {
        text = format!("{}: {text}", redactor.clean(&field));
    }
    Some(Message {
        text,
        code: get(&["messageCode", "code"]),
        severity: get(&["severity"]),
        detail: get(&["detailedMessage", "detailMessage"]),
        action: get(&["responseAction"]),
        correlation_id: get(&["correlationId"]),
    })
}

const PACKED_NAMES: [&str; 12] = [
    "id",
    "messageCode",
    "messageBundle",
    "severity",
    "category",
    "displayMessage",
    "responseAction",
    "detailedMessage",
    "correlationId",
    "agentId",
    "timeStamp",
    "sequenceNumber",
];

/// Reads messages that Java printed into a string: `[messageCode=X, displayMessage=Some, text]`.
fn unpack(text: &str) -> Vec<Record> {
    if !text.contains("displayMessage=") {
        return Vec::new();
    }
    let mut starts: Vec<(usize, &str)> = text
        .match_indices('=')
        .filter_map(|(at, _)| {
            let word = text[..at].rsplit(|c: char| !c.is_alphabetic()).next()?;
            PACKED_NAMES
                .contains(&word)
                .then(|| (at - word.len(), word))
        })
        .collect();
    starts.push((text.len(), ""));

    let (mut records, mut record) = (Vec::new(), Record::default());
    for pair in starts.windows(2) {
        let ((start, name), (end, _)) = (pair[0], pair[1]);
        if record.0.iter().any(|(earlier, _)| earlier == name) {
            records.push(std::mem::take(&mut record));
        }
        let value = up_to_closing_bracket(&text[start + name.len() + 1..end]);
        let value = value.trim_end_matches([',', ' ']);
        let value = if value == "null" { "" } else { value };
        record.0.push((name.to_owned(), value.to_owned()));
    }
    records.push(record);
    records
}

fn up_to_closing_bracket(text: &str) -> &str {
    let mut depth = 0_usize;
    for (at, character) in text.char_indices() {
        match character {
            '[' | '{' | '(' => depth += 1,
            ']' | '}' | ')' if depth == 0 => return &text[..at],
            ']' | '}' | ')' => depth -= 1,
            _ => {}
        }
    }
    text
}
