//! What the program calls itself and its server, for messages such as `format!("the {SERVER} failed")`.
//!
//! Like standard error, these belong to the process, so they are not passed to each function.

use std::fmt;
use std::sync::OnceLock;

static NAMES: OnceLock<Names> = OnceLock::new();

/// The words that differ from one program to another.
#[derive(Clone, Copy)]
pub struct Names {
    /// The command, which also names its folder of profiles.
    pub program: &'static str,
    /// How its environment variables start, such as `ZOO_`.
    pub prefix: &'static str,
    /// What messages call the machine that serves the API, such as `server`.
    pub server: &'static str,
}

impl Names {
    /// Makes these the names of this process, unless it has some.
    pub(crate) fn adopt(self) {
        NAMES.get_or_init(|| self);
    }
}

/// One of the names, to be formatted.
pub(crate) struct Name(fn(&Names) -> &'static str);

pub(crate) const PROGRAM: Name = Name(|names| names.program);
pub(crate) const PREFIX: Name = Name(|names| names.prefix);
pub(crate) const SERVER: Name = Name(|names| names.server);

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unnamed = Names {
            program: "api",
            prefix: "API_",
            server: "server",
        };
        formatter.write_str((self.0)(NAMES.get().unwrap_or(&unnamed)))
    }
}

/// The full name of one of the program's variables: `HOST` gives `ZOO_HOST`.
pub(crate) fn own_variable(suffix: &str) -> String {
    format!("{PREFIX}{suffix}")
}

/// Puts the names into a fixed text, such as the help of a flag, which has them in braces.
pub(crate) fn fill(text: &str) -> String {
    (text.replace("{PROGRAM}", &PROGRAM.to_string()))
        .replace("{PREFIX}", &PREFIX.to_string())
        .replace("{SERVER}", &SERVER.to_string())
}
