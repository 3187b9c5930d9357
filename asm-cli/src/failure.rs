//! Why the command failed, and the exit code that says so.

use std::{fmt, io};

use asm_generated::__private::wire::WireError;
use asm_generated::{Error, ErrorKind};

pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// The exit codes. Scripts depend on them, so a number never changes its meaning.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Exit {
    /// The reader of standard output has gone, which is no error.
    ClosedPipe = 0,
    Other = 1,
    Usage = 2,
    Denied = 3,
    NotFound = 4,
    Rejected = 5,
    Unreachable = 6,
    Appliance = 7,
    OutcomeUnknown = 8,
    JobFailed = 9,
    Deadline = 10,
    NotConfirmed = 11,
}

pub const EXIT_CODES: &str = "\
Exit codes:
   0  Success
   1  A local failure, such as a full disk
   2  Bad arguments, settings or input; nothing was sent
   3  The login was refused, or the user may not do this
   4  Not found
   5  The appliance rejected the request
   6  The appliance could not be reached
   7  The appliance failed, or its reply was unusable
   8  The outcome is unknown: look before you send it again
   9  The job failed
  10  The job had not ended at the deadline
  11  Not confirmed; nothing was sent";

/// The library's messages name its builder's methods.
const FLAG_OF_METHOD: [(&str, &str); 5] = [
    ("`ca_file`", "--ca-file"),
    ("`pin_sha256`", "--fingerprint"),
    ("`danger_allow_plain_http`", "--danger-allow-plain-http"),
    (
        "`danger_accept_invalid_certs`",
        "--danger-accept-invalid-certs",
    ),
    ("`bearer_login`", "--auth bearer"),
];

#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { exit, message }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Exit::Usage, message)
    }

    /// Says what the failure is about, such as a file.
    pub fn about(self, subject: impl fmt::Display) -> Self {
        Self::new(self.exit, format!("{subject}: {}", self.message))
    }

    pub fn advise(self, advice: impl fmt::Display) -> Self {
        Self::new(self.exit, format!("{}; {advice}", self.message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let exit = match error.kind() {
            _ if error.outcome_unknown() => Exit::OutcomeUnknown,
            ErrorKind::InvalidInput => Exit::Usage,
            ErrorKind::Authentication | ErrorKind::Forbidden => Exit::Denied,
            ErrorKind::NotFound => Exit::NotFound,
            ErrorKind::Conflict | ErrorKind::Rejected => Exit::Rejected,
            ErrorKind::Connection | ErrorKind::Tls | ErrorKind::Timeout => Exit::Unreachable,
            ErrorKind::Unavailable
            | ErrorKind::Server
            | ErrorKind::Protocol
            | ErrorKind::Decode
            | ErrorKind::ReplyTooLarge => Exit::Appliance,
            ErrorKind::JobFailed => Exit::JobFailed,
            ErrorKind::DeadlineExceeded => Exit::Deadline,
            _ => Exit::Other,
        };
        let rename = |message: String, (method, flag)| message.replace(method, flag);
        Self::new(
            exit,
            FLAG_OF_METHOD.into_iter().fold(error.to_string(), rename),
        )
    }
}

/// A value that the chosen format cannot carry.
impl From<WireError> for Failure {
    fn from(error: WireError) -> Self {
        Self::new(Exit::Other, error.to_string())
    }
}

/// A failure to write the output. Code that reads a file names it instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let exit = match error.kind() {
            io::ErrorKind::BrokenPipe => Exit::ClosedPipe,
            _ => Exit::Other,
        };
        Self::new(exit, format!("cannot write the output: {error}"))
    }
}
