//! A simulator, a scratch folder, and `asm` pointed at both.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use asm_sim::{Fault, Reply, Request, Simulator};
use serde_json::Value;
use tempfile::TempDir;

pub struct Lab {
    pub sim: Simulator,
    folder: TempDir,
}

impl Lab {
    pub fn new() -> Self {
        Self::with(Simulator::builder())
    }

    pub fn with(builder: asm_sim::Builder) -> Self {
        let (sim, folder) = (builder.start().unwrap(), TempDir::new().unwrap());
        Self { sim, folder }
    }

    /// `asm` with these words, and with no `ASM_*` variable.
    pub fn bare(&self, words: &str) -> Asm {
        let mut command = Command::new(env!("CARGO_BIN_EXE_asm"));
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("ASM_") {
                command.env_remove(name);
            }
        }
        command
            .args(words.split_whitespace())
            .current_dir(&self.folder)
            .env("XDG_CONFIG_HOME", self.folder.path())
            .env("APPDATA", self.folder.path());
        let stdin = Vec::new();
        Asm { command, stdin }
    }

    /// `asm` with these words, as the simulator's administrator.
    pub fn asm(&self, words: &str) -> Asm {
        let asm = self.bare(words).env("ASM_HOST", self.sim.url());
        asm.env("ASM_USER", "admin").env("ASM_PASSWORD", "admin")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn inject(&self, route: &str, fault: Fault) {
        self.sim.inject(fault.on(route)).unwrap();
    }

    /// Answers the next request on a route with this JSON or XML.
    pub fn answer(&self, route: &str, body: impl ToString) {
        let reply = match body.to_string() {
            xml if xml.starts_with('<') => Reply::new(200).xml(xml),
            json => Reply::new(200).json(json),
        };
        self.inject(route, Fault::reply(reply).times(1));
    }

    /// The requests since the last look, apart from logins.
    pub fn calls(&self) -> Vec<Request> {
        let mut requests = self.sim.take_requests();
        requests.retain(|it| !it.path().to_lowercase().contains("/auth"));
        requests
    }

    /// The requests since the last look that could change something.
    pub fn changes(&self) -> Vec<Request> {
        let mut requests = self.calls();
        requests.retain(|it| it.method() != "GET");
        requests
    }

    pub fn last_call(&self) -> Request {
        self.calls().pop().expect("nothing was sent")
    }
}

pub struct Asm {
    pub command: Command,
    stdin: Vec<u8>,
}

pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
}

impl Asm {
    pub fn arg(mut self, word: impl AsRef<OsStr>) -> Self {
        self.command.arg(word);
        self
    }

    /// Adds these words, which are split at spaces.
    pub fn args(mut self, words: &str) -> Self {
        self.command.args(words.split_whitespace());
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn stdin(mut self, text: impl ToString) -> Self {
        self.stdin = text.to_string().into_bytes();
        self
    }

    #[track_caller]
    pub fn exits(mut self, code: i32) -> Outcome {
        let command = self.command.stdin(Stdio::piped());
        let mut child = (command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn())
        .unwrap();
        // It may rightly end without reading.
        let _ = child.stdin.take().unwrap().write_all(&self.stdin);
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        assert_eq!(output.status.code(), Some(code), "{stderr}");
        Outcome { stdout, stderr }
    }

    /// Expects this exit code, and an error that holds these words.
    #[track_caller]
    pub fn fails(self, code: i32, words: &str) -> Outcome {
        let outcome = self.exits(code);
        assert_has(&outcome.stderr, words);
        outcome
    }

    #[track_caller]
    pub fn text(self) -> String {
        self.exits(0).stdout
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    #[track_caller]
    pub fn items(self) -> Vec<Value> {
        serde_json::from_str(&self.text()).unwrap()
    }
}

impl Outcome {
    #[track_caller]
    pub fn never_shows(&self, words: &str) {
        for text in [&self.stdout, &self.stderr] {
            assert!(!text.contains(words), "{words:?} is in:\n{text}");
        }
    }
}

#[track_caller]
pub fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "{words:?} is not in:\n{text}");
}

pub fn utf16(text: &str) -> Vec<u8> {
    let units = [0xFEFF].into_iter().chain(text.encode_utf16());
    units.flat_map(u16::to_le_bytes).collect()
}
