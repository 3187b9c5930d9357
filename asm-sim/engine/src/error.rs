use std::io;

/// Why a simulator could not start, or rejected a fault or a path.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("cannot listen on 127.0.0.1:{port}: {reason}")]
    Listen { port: u16, reason: io::Error },
    #[error("cannot start the simulator's thread: {0}")]
    Thread(io::Error),
    #[error("cannot set up TLS: {0}")]
    Tls(String),
    #[error("{0}")]
    Seed(String),
    #[error("this is not the description of an API, as regen writes it to `api.json`: {0}")]
    Description(serde_json::Error),
    #[error("cannot set the handler: {0}")]
    Handler(String),
    #[error("`{0}` is not a base path, such as `/api/v1`")]
    BasePath(String),
    #[error("cannot inject the fault: {0}")]
    Fault(String),
    #[error("`{path}` is not the path of {expected}")]
    Path {
        path: String,
        expected: &'static str,
    },
}

impl Error {
    pub(crate) fn new(cause: Cause) -> Self {
        Self(cause)
    }
}
