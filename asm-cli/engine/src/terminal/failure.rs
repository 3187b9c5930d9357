//! Why the command failed, and the exit code that says so.

use std::process::ExitCode;
use std::{fmt, io};

use asm_runtime::__private::printable;
use asm_runtime::__private::wire::WireError;
use asm_runtime::{Error, ErrorKind, Message, Value};

use super::names::fill;
use crate::terminal;

/// The outcome of a command, or of any part of one.
pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// The exit codes. Scripts depend on them, so a number never changes its meaning.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[expect(missing_docs, reason = "`EXIT_CODES` explains each")]
pub enum Exit {
    /// Standard output was closed by its reader, as `head` does. This is not an error.
    ClosedPipe = 0,
    Other = 1,
    Usage = 2,
    Denied = 3,
    NotFound = 4,
    Rejected = 5,
    Unreachable = 6,
    Server = 7,
    OutcomeUnknown = 8,
    JobFailed = 9,
    Deadline = 10,
    NotConfirmed = 11,
    NeedsAction = 12,
    Drift = 13,
    Changed = 14,
    Incomplete = 15,
}

pub(crate) const EXIT_CODES: &str = "\
Exit codes:
   0  Success
   1  A local failure, such as a full disk
   2  Bad arguments, settings or input; nothing was sent
   3  The login was refused, or the user may not do this
   4  Not found
   5  The {SERVER} rejected the request
   6  The {SERVER} could not be reached
   7  The {SERVER} failed, or its reply was unusable
   8  The outcome is unknown: look before you send it again
   9  The job failed
  10  The job had not ended at the deadline
  11  Not confirmed; nothing was sent
  12  The job waits for a person to act
  13  The {SERVER} differed from what it should be (--exit-code)
  14  The item changed meanwhile, and was not overwritten
  15  The export lacks a section, or items that no name identifies";

/// How a failure is printed.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq, clap::ValueEnum)]
pub(crate) enum ErrorFormat {
    #[default]
    Text,
    Json,
}

/// The library's messages name its builder's methods. The command shows its flags instead.
const FLAG_OF_METHOD: [(&str, &str); 7] = [
    ("`base_path`", "--base-path"),
    (
        "the `native-tls` feature and `native_tls`",
        if cfg!(feature = "native-tls") {
            "--native-tls"
        } else {
            "install {PROGRAM} with `--features native-tls`, then pass --native-tls"
        },
    ),
    ("`ca_file`", "--ca-file"),
    ("`pin_sha256`", "--fingerprint"),
    ("`danger_allow_plain_http`", "--danger-allow-plain-http"),
    (
        "`danger_accept_invalid_certs`",
        "--danger-accept-invalid-certs",
    ),
    ("`bearer_login`", "--auth bearer"),
];

/// Why a command ends without success.
#[derive(Debug)]
pub struct Failure {
    /// The exit code.
    pub exit: Exit,
    /// What went wrong, without a capital or a full stop.
    pub message: String,
    /// The library's error, which holds the HTTP status and the server's messages.
    pub cause: Option<Error>,
    /// Each mistake in an input that has several, to print on a line of its own.
    pub problems: Vec<String>,
}

impl Failure {
    /// A failure with no cause in the library.
    pub fn new(exit: Exit, message: impl Into<String>) -> Self {
        Self {
            exit,
            message: message.into(),
            cause: None,
            problems: Vec::new(),
        }
    }

    /// A mistake in the arguments, the settings or the input. Nothing was sent.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Exit::Usage, message)
    }

    /// Says what the failure is about, such as a file.
    pub fn about(self, subject: impl fmt::Display) -> Self {
        let message = format!("{subject}: {}", self.message);
        Self { message, ..self }
    }

    /// Adds what the user can do about it.
    pub fn advise(self, advice: impl fmt::Display) -> Self {
        let message = format!("{}; {advice}", self.message);
        Self { message, ..self }
    }

    /// Adds what was `done` to a local failure, such as a full disk, so that nobody does it again.
    pub fn after(self, done: impl fmt::Display) -> Self {
        if self.exit != Exit::Other || self.cause.is_some() {
            return self;
        }
        let message = format!("{done}, but its result was not printed: {}", self.message);
        Self { message, ..self }
    }

    /// Prints the failure on standard error, and returns its exit code.
    pub(crate) fn report(&self, format: ErrorFormat) -> ExitCode {
        match format {
            _ if self.exit == Exit::ClosedPipe => {}
            ErrorFormat::Json => terminal::say(&self.to_json()),
            ErrorFormat::Text => {
                terminal::say(&format!("error: {}", self.message));
                for problem in &self.problems {
                    terminal::say(&format!("  {problem}"));
                }
                self.messages().iter().for_each(print_details);
            }
        }
        ExitCode::from(self.exit as u8)
    }

    fn messages(&self) -> &[Message] {
        self.cause.as_ref().map_or(&[], Error::messages)
    }

    fn to_json(&self) -> String {
        let status = self.cause.as_ref().and_then(Error::status).map(i32::from);
        let messages = self.messages().iter().map(message_as_json).collect();
        let mut members = vec![
            ("exitCode", Value::from(self.exit as i32)),
            ("message", printable(&self.message).into()),
            ("status", status.map_or(Value::null(), Value::from)),
            ("messages", messages),
        ];
        if !self.problems.is_empty() {
            let problems = self
                .problems
                .iter()
                .map(|problem| Value::from(printable(problem)));
            members.push(("problems", problems.collect()));
        }
        members.extend(self.cause.iter().flat_map(job_as_json));
        let error = Value::from_iter(members);
        Value::from_iter([("error", error)]).to_json()
    }
}

/// Prints the parts of a message that the error's first line leaves out, if there are any.
fn print_details(message: &Message) {
    let details = [
        (
            "Detail",
            message.detail().filter(|detail| *detail != message.text()),
        ),
        ("Advice", message.action()),
        ("Correlation id", message.correlation_id()),
    ];
    if details.iter().any(|(_, text)| text.is_some()) {
        terminal::say(&format!("  {message}"));
    }
    for (label, text) in details {
        if let Some(text) = text {
            terminal::say(&format!("    {label}: {text}"));
        }
    }
}

/// The members that describe a job. An error that is not from a wait has none.
fn job_as_json(error: &Error) -> Vec<(&'static str, Value)> {
    if error.job_id().is_none() && error.job_status().is_none() {
        return Vec::new();
    }
    let optional = |text: Option<&str>| text.map_or(Value::null(), |text| printable(text).into());
    let parts = error.failed_parts().iter().map(|part| {
        let members = [("name", part.name()), ("reason", part.reason())];
        Value::from_iter(members.map(|(name, text)| (name, optional(Some(text)))))
    });
    vec![
        ("jobId", optional(error.job_id())),
        ("jobStatus", optional(error.job_status())),
        ("failedParts", parts.collect()),
    ]
}

fn message_as_json(message: &Message) -> Value {
    let members = [
        ("text", Some(message.text())),
        ("code", message.code()),
        ("severity", message.severity()),
        ("detail", message.detail()),
        ("action", message.action()),
        ("correlationId", message.correlation_id()),
    ];
    let members = members.map(|(name, text)| (name, text.map_or(Value::null(), Value::from)));
    members.into_iter().collect()
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let exit = match error.kind() {
            ErrorKind::DeadlineExceeded => Exit::Deadline,
            _ if error.outcome_unknown() => Exit::OutcomeUnknown,
            ErrorKind::InvalidInput => Exit::Usage,
            ErrorKind::Authentication | ErrorKind::Forbidden => Exit::Denied,
            ErrorKind::NotFound => Exit::NotFound,
            ErrorKind::Conflict | ErrorKind::Rejected | ErrorKind::Unsupported => Exit::Rejected,
            ErrorKind::Connection | ErrorKind::Tls | ErrorKind::Timeout => Exit::Unreachable,
            ErrorKind::Unavailable
            | ErrorKind::Server
            | ErrorKind::Protocol
            | ErrorKind::Decode
            | ErrorKind::ReplyTooLarge => Exit::Server,
            ErrorKind::JobFailed => Exit::JobFailed,
            ErrorKind::NeedsAction => Exit::NeedsAction,
            ErrorKind::Changed => Exit::Changed,
            _ => Exit::Other,
        };
        let rename = |message: String, (method, flag)| message.replace(method, &fill(flag));
        Self {
            exit,
            message: FLAG_OF_METHOD.into_iter().fold(error.to_string(), rename),
            cause: Some(error),
            problems: Vec::new(),
        }
    }
}

/// A value that the chosen format cannot carry.
impl From<WireError> for Failure {
    fn from(error: WireError) -> Self {
        Self::new(Exit::Other, error.to_string())
    }
}

/// For failures to write the output. Code that reads a file builds its own error, with the path.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let exit = match error.kind() {
            io::ErrorKind::BrokenPipe => Exit::ClosedPipe,
            _ => Exit::Other,
        };
        Self::new(exit, format!("cannot write the output: {error}"))
    }
}
