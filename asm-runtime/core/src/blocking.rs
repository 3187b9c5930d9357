//! Runs a call to its end without an async caller.
//!
//! The caller's thread polls the call, while one thread for the whole process drives the sockets
//! and timers. As no runtime is started on the caller's thread, it may be inside another.

use std::future::pending;
use std::io;
use std::pin::pin;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use tokio::runtime::{Builder, Handle};

use crate::error::{Error, ErrorKind, root_cause};

static RUNTIME: OnceLock<Handle> = OnceLock::new();

/// Waits on this thread for `work` to end.
pub fn block_on<T>(work: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    let _context = runtime()?.enter();
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    // A surrounding task's budget would run out, and only its own scheduler can renew it.
    let mut work = pin!(tokio::task::coop::unconstrained(work));
    loop {
        match work.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(outcome) => return outcome,
            Poll::Pending => thread::park(),
        }
    }
}

/// Whether this code runs on behalf of a blocking call.
pub(crate) fn is_current() -> bool {
    let is_ours = |current: Handle| RUNTIME.get().is_some_and(|it| it.id() == current.id());
    Handle::try_current().is_ok_and(is_ours)
}

fn runtime() -> Result<&'static Handle, Error> {
    static STARTING: Mutex<()> = Mutex::new(());
    let _only_starter = STARTING.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(runtime) = RUNTIME.get() {
        return Ok(runtime);
    }
    let started = start().map_err(|error| {
        let reason = format!(
            "could not start the thread for blocking calls: {}",
            root_cause(&error)
        );
        Error::new(ErrorKind::Io, reason).with_source(error)
    })?;
    Ok(RUNTIME.get_or_init(|| started))
}

fn start() -> io::Result<Handle> {
    let runtime = Builder::new_current_thread().enable_all().build()?;
    let handle = runtime.handle().clone();
    thread::Builder::new()
        .name("asm-blocking".to_owned())
        .spawn(move || runtime.block_on(pending::<()>()))?;
    Ok(handle)
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}
