//! `asm` on a pseudo-terminal, as a person at a keyboard runs it.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Once};
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};
use signal_hook::consts::SIGINT;

use crate::support::Asm;

/// Ends a test whose prompt never comes. No passing test waits for it.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    child: Child,
    keyboard: Arc<Pty>,
    output: Receiver<Vec<u8>>,
    received: Vec<u8>,
    /// How much of the screen `shows` has already matched.
    matched: usize,
}

impl Asm {
    /// Starts it on a terminal of 80 columns.
    pub fn on_terminal(self) -> Terminal {
        undo_ignored_sigint();
        let (pty, device) = open().unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let command = Command::from(self.command).env("TERM", "xterm");
        let child = command.spawn(device).unwrap();
        let keyboard = Arc::new(pty);
        let (screen, (sender, output)) = (Arc::clone(&keyboard), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*screen).read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Terminal {
            child,
            keyboard,
            output,
            received: Vec::new(),
            matched: 0,
        }
    }
}

/// A shell's background job ignores SIGINT, and its children inherit that. They do not inherit a handler.
fn undo_ignored_sigint() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())).unwrap();
    });
}

impl Terminal {
    /// Waits until these words appear, after those that were last waited for.
    #[track_caller]
    pub fn shows(mut self, words: &str) -> Self {
        loop {
            let screen = self.screen();
            if let Some(start) = screen[self.matched..].find(words) {
                self.matched += start + words.len();
                return self;
            }
            assert!(self.receive(), "{words:?} never came:\n{screen}");
        }
    }

    /// Types a line, and presses Enter.
    pub fn types(self, line: &str) -> Self {
        writeln!(&*self.keyboard, "{line}").unwrap();
        self
    }

    pub fn presses(self, keys: &str) -> Self {
        write!(&*self.keyboard, "{keys}").unwrap();
        self
    }

    /// Presses Ctrl-C, and expects that to end it.
    #[track_caller]
    pub fn interrupt(mut self) -> String {
        (&*self.keyboard).write_all(b"\x03").unwrap();
        while self.receive() {}
        assert_eq!(self.child.wait().unwrap().signal(), Some(SIGINT));
        self.screen()
    }

    /// Expects this exit code, and returns all that the terminal showed.
    #[track_caller]
    pub fn exits(mut self, code: i32) -> String {
        while self.receive() {}
        let screen = self.screen();
        assert_eq!(self.child.wait().unwrap().code(), Some(code), "{screen}");
        screen
    }

    fn screen(&self) -> String {
        String::from_utf8_lossy(&self.received).replace('\r', "")
    }

    /// Returns false when the program has closed the terminal.
    #[track_caller]
    fn receive(&mut self) -> bool {
        match self.output.recv_timeout(PATIENCE) {
            Ok(bytes) => self.received.extend(bytes),
            Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => panic!("it hangs after:\n{}", self.screen()),
        }
        true
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
