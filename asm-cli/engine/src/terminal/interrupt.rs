//! What the command does before SIGINT or SIGTERM ends it. Other systems end it at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use super::failure::{Exit, Failure, Result};

type Cleanup = Box<dyn FnOnce() + Send>;

static CLEANUPS: Mutex<Vec<Cleanup>> = Mutex::new(Vec::new());
static CHILD_HAS_KEYBOARD: AtomicBool = AtomicBool::new(false);
/// Set when SIGINT arrives, and cleared when a child ends. If the watching thread wakes late, this
/// keeps it from acting on a Ctrl-C that was meant for the child.
static HAS_SIGINT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Runs `cleanup` if a signal arrives, before the cleanups that were added earlier.
pub fn on_signal(cleanup: impl FnOnce() + Send + 'static) -> Result<()> {
    let mut cleanups = cleanups();
    if cleanups.is_empty() {
        watch().map_err(|error| {
            Failure::new(Exit::Other, format!("cannot watch for signals: {error}"))
        })?;
    }
    cleanups.push(Box::new(cleanup));
    Ok(())
}

/// Leaves Ctrl-C to the program that `run` waits for. It needs an earlier [`on_signal`].
///
/// The terminal sends Ctrl-C to both programs, and some editors use it only to cancel a command.
pub fn left_to_child<T>(run: impl FnOnce() -> T) -> T {
    CHILD_HAS_KEYBOARD.store(true, Ordering::SeqCst);
    let outcome = run();
    HAS_SIGINT.store(false, Ordering::SeqCst);
    CHILD_HAS_KEYBOARD.store(false, Ordering::SeqCst);
    outcome
}

fn cleanups() -> MutexGuard<'static, Vec<Cleanup>> {
    CLEANUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn watch() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    signal_hook::flag::register(SIGINT, Arc::clone(&HAS_SIGINT))?;
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let is_ours = |signal: &i32| {
        *signal != SIGINT
            || (!CHILD_HAS_KEYBOARD.load(Ordering::SeqCst) && HAS_SIGINT.load(Ordering::SeqCst))
    };
    let watch = move || {
        if let Some(signal) = signals.forever().find(is_ours) {
            let mut cleanups = cleanups();
            cleanups.drain(..).rev().for_each(|cleanup| cleanup());
            // Dying by the signal, as opposed to exiting, tells a shell to stop its script too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

#[cfg(not(unix))]
fn watch() -> std::io::Result<()> {
    Ok(())
}
