//! `cargo xtask import`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use asm_codegen::Generator;
use asm_codegen::import::{self, Edits};

use crate::project::REGEN;
use crate::regen::report_change;

#[derive(clap::Args)]
pub struct Arguments {
    /// A Swagger 2.0, OpenAPI 3.0 or OpenAPI 3.1 document, in JSON or YAML
    file: PathBuf,
    /// The folder to write the spec into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Fail, and write nothing, if anything is loosened or left out
    #[arg(long)]
    strict: bool,
    /// Replace files that were edited since they were imported
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let import = import::import(&arguments.file)?;
    eprint!("{}", import.findings());
    ensure!(
        !arguments.strict || import.is_exact(),
        "--strict allows nothing to be loosened or left out, so nothing was written\n{}",
        import.counts()
    );
    let edits = if arguments.force {
        Edits::Replace
    } else {
        Edits::Keep
    };
    let changes = Generator::new(arguments.out)
        .command(REGEN)
        .save_spec(&import, edits)?;
    changes.iter().for_each(report_change);
    if changes.is_empty() {
        eprintln!("The spec is up to date.");
    }
    eprintln!("{}", import.counts());
    Ok(ExitCode::SUCCESS)
}
