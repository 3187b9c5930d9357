//! Runs commands, with their time and peak memory.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

/// The flag that makes the driver a stopwatch around another command.
pub const WATCH: &str = "watch";

/// The unit of `ru_maxrss`.
const RSS_UNITS_PER_MIB: f64 = if cfg!(target_os = "macos") {
    1024.0 * 1024.0
} else {
    1024.0
};

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// In the program and in the system.
    pub cpu_seconds: f64,
    /// Of the largest single process.
    pub peak_mib: f64,
}

/// Cargo as a user has it: no cache in front of the compiler, and the default profiles.
pub fn cargo(workspace: &Path, target: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command
        .args(arguments)
        .arg("--quiet")
        .current_dir(workspace)
        .env("CARGO_TARGET_DIR", target)
        .env("CARGO_INCREMENTAL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "true")
        .env("RUSTC_WRAPPER", "");
    command
}

/// The standard output of a command that must succeed.
pub fn output(mut command: Command) -> anyhow::Result<String> {
    let output = (command.stderr(Stdio::inherit()).output())
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// The system keeps one peak for all of a process's children, so each command gets a parent of its own.
pub fn cost(command: Command) -> anyhow::Result<Cost> {
    let mut watcher = Command::new(std::env::current_exe()?);
    watcher
        .arg(format!("--{WATCH}"))
        .arg(command.get_program())
        .args(command.get_args())
        .envs(
            command
                .get_envs()
                .filter_map(|(key, value)| Some((key, value?))),
        )
        .current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    let [seconds, cpu_seconds, peak_mib] = serde_json::from_str(&output(watcher)?)?;
    Ok(Cost {
        seconds,
        cpu_seconds,
        peak_mib,
    })
}

pub fn watch(words: &[String]) -> anyhow::Result<()> {
    let (program, arguments) = words.split_first().context("no command to watch")?;
    let start = Instant::now();
    let finished = Command::new(program).args(arguments).output()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(
        finished.status.success(),
        "{}",
        String::from_utf8_lossy(&finished.stderr)
    );
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let cpu_seconds = (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6;
    println!(
        "[{seconds}, {cpu_seconds}, {}]",
        usage.max_rss() as f64 / RSS_UNITS_PER_MIB
    );
    Ok(())
}
