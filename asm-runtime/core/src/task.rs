//! Work that must go on whether or not its caller is being polled.

use tokio::runtime::Handle;
use tokio::task::{JoinError, JoinHandle};
use tracing::Instrument;
use tracing::instrument::WithSubscriber;

use crate::error::{Error, ErrorKind, invalid_input};

pub(crate) type Task<T> = JoinHandle<Result<T, Error>>;

/// The runtime that this is running on. Tokio's timers would panic without one.
pub(crate) fn runtime() -> Result<Handle, Error> {
    Handle::try_current().map_err(|_| {
        invalid_input(
            "calls must be awaited on a Tokio runtime; elsewhere use the `blocking` feature",
        )
    })
}

pub(crate) fn spawn<T: Send + 'static>(
    work: impl Future<Output = Result<T, Error>> + Send + 'static,
) -> Result<Task<T>, Error> {
    Ok(runtime()?.spawn(work.in_current_span().with_current_subscriber()))
}

pub(crate) fn outcome<T>(joined: Result<Result<T, Error>, JoinError>) -> Result<T, Error> {
    joined.unwrap_or_else(|error| match error.try_into_panic() {
        Ok(panic) => std::panic::resume_unwind(panic),
        Err(_) => Err(Error::new(
            ErrorKind::Connection,
            "the Tokio runtime shut down",
        )),
    })
}
