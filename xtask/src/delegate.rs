//! The commands that are programs of their own, so that `xtask` itself stays quick to build.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use crate::{hand_over, root};

/// Arguments that the other program parses, `--help` included.
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<OsString>,
}

pub fn bench(Arguments { arguments }: Arguments) -> anyhow::Result<ExitCode> {
    let mut cargo = cargo("run", "xtask/bench/Cargo.toml");
    cargo.args(["--release", "--package", "driver", "--target-dir"]);
    cargo.arg(root().join("target/bench"));
    hand_over(cargo.arg("--").args(arguments))
}

pub fn compat(Arguments { arguments }: Arguments) -> anyhow::Result<ExitCode> {
    let mut cargo = cargo("run", "xtask/compat/Cargo.toml");
    hand_over(cargo.args(["--quiet", "--"]).args(arguments))
}

/// A cargo command for a manifest, whose path is relative to the project's root.
pub fn cargo(subcommand: &str, manifest: &str) -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args([subcommand, "--manifest-path"]);
    cargo.arg(root().join(manifest));
    cargo
}
