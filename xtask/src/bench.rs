//! `cargo xtask bench`, which hands over to the workspace in `xtask/bench`.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use crate::{hand_over, root};

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    for_driver: Vec<OsString>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo
        .args(["run", "--release", "--package", "driver", "--manifest-path"])
        .arg(root().join("xtask/bench/Cargo.toml"))
        .arg("--target-dir")
        .arg(root().join("target/bench"))
        .arg("--")
        .args(arguments.for_driver);
    hand_over(&mut cargo)
}
