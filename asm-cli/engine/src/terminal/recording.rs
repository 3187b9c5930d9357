//! Holds back what a command prints, so that `--watch` can compare it with what it printed before.

use std::cell::RefCell;
use std::io::{self, Write};

#[derive(Default)]
pub struct Recording {
    /// What was meant for standard output.
    pub output: Vec<u8>,
    /// The lines that were meant for standard error.
    pub notes: Vec<String>,
}

thread_local! {
    static CURRENT: RefCell<Option<Recording>> = const { RefCell::new(None) };
}

/// Runs `print`, and returns what it wrote through [`Stdout`] and `terminal::say`.
pub fn record<E>(print: impl FnOnce() -> Result<(), E>) -> Result<Recording, E> {
    CURRENT.set(Some(Recording::default()));
    let outcome = print();
    let recording = CURRENT.take().unwrap_or_default();
    outcome.map(|()| recording)
}

/// Returns false if nothing is being recorded.
pub fn keep_note(line: &str) -> bool {
    keep(|recording| recording.notes.push(line.to_owned()))
}

fn keep(add: impl FnOnce(&mut Recording)) -> bool {
    CURRENT.with_borrow_mut(|current| current.as_mut().map(add).is_some())
}

/// Standard output, or the recording while there is one.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if keep(|recording| recording.output.extend_from_slice(bytes)) {
            Ok(bytes.len())
        } else {
            io::stdout().write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
