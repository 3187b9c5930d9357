//! Ends a bearer session however the command ends.
//!
//! A server allows only so many sessions, and one that is left open lasts until it times out.

use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use asm_runtime::__private::{Handle, block_on};

use crate::terminal::failure::Result;
use crate::terminal::{self, interrupt};

/// How long a logout may delay the exit.
const TIME_LIMIT: Duration = Duration::from_secs(5);

/// The client whose session is still to be ended. The thread that ends it holds the lock meanwhile.
static CLIENT: Mutex<Option<Handle>> = Mutex::new(None);

/// Logs out when it is dropped, which also happens during a panic.
pub struct LogoutGuard;

impl Drop for LogoutGuard {
    fn drop(&mut self) {
        log_out(&mut lock());
    }
}

/// Arranges for this client to log out when the command ends or a signal arrives.
pub fn log_out_at_exit(client: &Handle) -> Result<()> {
    *lock() = Some(client.clone());
    interrupt::on_signal(|| {
        let mut client = lock();
        log_out(&mut client);
        // The lock is never released, so the main thread cannot exit first with an error.
        std::mem::forget(client);
    })
}

fn lock() -> MutexGuard<'static, Option<Handle>> {
    CLIENT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A failure is only a warning, because the exit code reports on the command's own call.
fn log_out(client: &mut Option<Handle>) {
    let Some(client) = client.take() else {
        return;
    };
    let logout = client.close();
    let (sender, receiver) = mpsc::channel();
    let started = thread::Builder::new().spawn(move || sender.send(block_on(logout)));
    let why = match started.map(|_| receiver.recv_timeout(TIME_LIMIT)) {
        Ok(Ok(Ok(()))) => return,
        Ok(Ok(Err(error))) => error.to_string(),
        Ok(Err(_)) => format!("no answer within {TIME_LIMIT:?}"),
        Err(error) => error.to_string(),
    };
    terminal::warn(&format!(
        "could not log out, so the session may still be open: {why}"
    ));
}
