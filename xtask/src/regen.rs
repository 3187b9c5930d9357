//! `cargo xtask regen`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use asm_codegen::cli::regen::apply;

use crate::{own_spec, project, root};

#[derive(clap::Args)]
pub struct Arguments {
    /// Write nothing: list the files that differ, and fail if any does
    #[arg(long)]
    check: bool,
    /// Read this spec instead of the project's
    #[arg(long, value_name = "DIR", requires = "out")]
    spec: Option<PathBuf>,
    /// Write a stand-alone crate into this folder, instead of the project's files
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let spec = arguments.spec.unwrap_or_else(own_spec);
    let generator = match arguments.out {
        Some(folder) if !is_own(&folder, project::CLIENT) => project::standalone_generator(&folder),
        out => {
            ensure!(
                out.is_none() || is_own(&spec, project::SPEC),
                "asm-generated can only be generated from the project's own spec/; give --out another folder"
            );
            project::generator()
        }
    };
    apply(generator.generate(spec)?, arguments.check, project::REGEN)
}

/// Whether `folder` is the folder called `name` in the project's root.
fn is_own(folder: &Path, name: &str) -> bool {
    match (folder.canonicalize(), root().join(name).canonicalize()) {
        (Ok(folder), Ok(own)) => folder == own,
        _ => false,
    }
}
