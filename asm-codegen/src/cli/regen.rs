//! `regen`: generates a crate from a spec, or checks that it is up to date.

use std::path::PathBuf;
use std::process::ExitCode;

use super::{REGEN, report_changes, runtime_source, shortened};
use crate::{Change, Difference, Generated, Generator, printable};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder of the spec
    #[arg(long, value_name = "DIR", default_value = "spec")]
    spec: PathBuf,
    /// The folder of the crate
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write nothing: list the files that differ, and fail if any does
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let Arguments { spec, out, check } = arguments;
    let loaded = crate::load(spec)?;
    let api = crate::lower(&loaded);
    crate::free_later(loaded);
    let mut generator = Generator::standalone(out).command(REGEN);
    match runtime_source::of_this_program() {
        Some(source) => generator = generator.runtime(source),
        None if api.package.runtime.is_none() && !check => eprintln!("{}", runtime_source::UNKNOWN),
        None => {}
    }
    let [spec, out] = [spec, out].map(|path| printable(path.display()));
    let command = format!("{REGEN} --spec {spec} --out {out}");
    let generated = generator.generate_from(&api)?;
    crate::free_later(api);
    apply(generated, *check, &command)
}

/// Writes the files, or with `check` only compares them. `command` is the one that would write them.
pub fn apply(generated: Generated, check: bool, command: &str) -> anyhow::Result<ExitCode> {
    let changes = if check {
        generated.differences()?
    } else {
        generated.write()?
    };
    if changes.is_empty() {
        eprintln!("The generated files are up to date.");
    } else if check {
        changes.iter().for_each(report_difference);
        eprintln!("error: the files above do not match the spec; run `{command}`");
        return Ok(ExitCode::FAILURE);
    }
    report_changes(&changes);
    Ok(ExitCode::SUCCESS)
}

fn report_difference(change: &Change) {
    let path = printable(shortened(&change.path).display());
    match change.difference {
        Difference::Missing => eprintln!("missing  {path}"),
        Difference::Stale => eprintln!("stale    {path}"),
        Difference::Extra => eprintln!("extra    {path}"),
        Difference::Foreign => eprintln!("extra    {path} (not generated: move or delete it)"),
    }
}
