//! `cargo xtask regen`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use asm_codegen::{Change, Difference, printable};

use crate::{own_spec, project, root, shortened};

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
    let generated = generator.generate(spec)?;
    if arguments.check {
        return Ok(report_differences(&generated.differences()?));
    }
    report_writes(&generated.write()?);
    Ok(ExitCode::SUCCESS)
}

/// Whether `folder` is the folder called `name` in the project's root.
fn is_own(folder: &Path, name: &str) -> bool {
    match (folder.canonicalize(), root().join(name).canonicalize()) {
        (Ok(folder), Ok(own)) => folder == own,
        _ => false,
    }
}

fn report_differences(changes: &[Change]) -> ExitCode {
    for change in changes {
        let path = printable(shortened(&change.path).display());
        match change.difference {
            Difference::Missing => eprintln!("missing  {path}"),
            Difference::Stale => eprintln!("stale    {path}"),
            Difference::Extra => eprintln!("extra    {path}"),
            Difference::Foreign => eprintln!("extra    {path} (not generated: move or delete it)"),
        }
    }
    if changes.is_empty() {
        eprintln!("The generated files are up to date.");
        return ExitCode::SUCCESS;
    }
    eprintln!("error: the files above do not match the spec; run `cargo xtask regen`");
    ExitCode::FAILURE
}

fn report_writes(changes: &[Change]) {
    changes.iter().for_each(report_change);
    if changes.is_empty() {
        eprintln!("The generated files are up to date.");
    }
}

pub fn report_change(change: &Change) {
    let path = printable(shortened(&change.path).display());
    match change.difference {
        Difference::Missing => eprintln!("created  {path}"),
        Difference::Stale => eprintln!("updated  {path}"),
        Difference::Extra => eprintln!("removed  {path}"),
        Difference::Foreign => eprintln!("kept     {path} (not generated: move or delete it)"),
    }
}
