//! `cargo xtask bench`, which hands over to the workspace in `xtask/bench`.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Context;

use crate::{cargo, root};

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    for_driver: Vec<OsString>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let status = cargo(&["run", "--release", "--package", "driver"])
        .arg("--manifest-path")
        .arg(root().join("xtask/bench/Cargo.toml"))
        .arg("--target-dir")
        .arg(root().join("target/bench"))
        .arg("--")
        .args(arguments.for_driver)
        .status()
        .context("cannot start cargo")?;
    Ok(if status.success() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
