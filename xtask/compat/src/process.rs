//! Running other programs.

use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

use anyhow::{Context, Result, ensure};

/// A tool of the Rust toolchain, which the variable of its name can replace, as `CARGO` does.
pub fn tool(name: &str) -> Command {
    Command::new(std::env::var_os(name.to_uppercase()).unwrap_or_else(|| name.into()))
}

/// One of the project's programs, without the user's own settings, so it reaches no real appliance.
pub fn isolated(program: &Path) -> Command {
    let mut command = Command::new(program);
    let is_setting = |name: &OsString| {
        let name = name.to_string_lossy().to_uppercase();
        name.starts_with("ASM_") || name.ends_with("_PROXY")
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| is_setting(name)) {
        command.env_remove(name);
    }
    // A wide terminal keeps the help from wrapping more than it must.
    command.env("NO_COLOR", "1").env("COLUMNS", "1000");
    command
}

/// Runs a command to its end, whether or not it succeeds.
pub fn output(command: &mut Command) -> Result<Output> {
    (command.output()).with_context(|| format!("cannot start {:?}", command.get_program()))
}

/// The standard output of a command that must succeed. The error holds its standard error.
pub fn stdout(command: &mut Command) -> Result<String> {
    let output = output(command)?;
    let arguments: Vec<_> = command.get_args().map(|it| it.to_string_lossy()).collect();
    ensure!(
        output.status.success(),
        "`{} {}` failed:\n{}",
        command.get_program().display(),
        arguments.join(" "),
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(String::from_utf8(output.stdout)?)
}

/// A server that runs until this is dropped.
pub struct Background(Child);

impl Background {
    /// Starts a server, and waits for the first `N` lines that it prints.
    pub fn start<const N: usize>(command: &mut Command) -> Result<(Self, [String; N])> {
        let mut server = Self(command.stdout(Stdio::piped()).spawn()?);
        let pipe = server.0.stdout.take().context("the server has no output")?;
        let lines = BufReader::new(pipe).lines().take(N);
        let lines = lines.collect::<Result<Vec<_>, _>>()?.try_into().ok();
        Ok((server, lines.context("the server ended as it started")?))
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        // These fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
