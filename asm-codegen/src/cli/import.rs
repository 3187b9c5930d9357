//! `import`: turns an OpenAPI document into a spec, or merges a new version of it into one.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;

use super::{diff, report_changes};
use crate::Generator;
use crate::import::{Edits, Import, Options, Side, UpdateError, UpdateOptions, import_with};
use crate::spec::Edition;

/// What to import, and where to.
#[derive(clap::Args)]
pub struct Arguments {
    /// A Swagger 2.0 or OpenAPI 3 document, in JSON or YAML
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
    /// The Rust API to generate. An update keeps the spec's
    #[arg(long, conflicts_with = "update")]
    edition: Option<Edition>,
    /// Merge the document's changes into the spec, and keep your names, edits and comments
    #[arg(long, conflicts_with = "force")]
    update: bool,
    /// With --update: the side that wins where you and the document changed the same thing
    #[arg(long, value_name = "SIDE", requires = "update")]
    prefer: Option<Side>,
    /// With --update: the document that the spec was imported from, if it has no import.lock
    #[arg(long, value_name = "FILE", requires = "update")]
    base: Option<PathBuf>,
    /// Correct the document first with an OpenAPI Overlay. It can be given several times
    #[cfg(feature = "overlay")]
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,
    /// Read each `$ref` whose URL starts with this text from a folder. It can be given several times
    #[arg(long, value_name = "URL_START=FOLDER", value_parser = ref_folder)]
    ref_folder: Vec<(String, PathBuf)>,
}

fn ref_folder(text: &str) -> Result<(String, PathBuf), String> {
    match text.split_once('=') {
        Some((start, folder)) if !start.is_empty() => Ok((start.to_owned(), folder.into())),
        _ => Err("write it as in `https://example.com/schemas/=vendor/schemas`".to_owned()),
    }
}

/// `regen` is the command that the `@generated` line of the spec's JSON Schema names.
pub fn run(arguments: Arguments, regen: &str, default: Edition) -> anyhow::Result<ExitCode> {
    let edition = if arguments.update {
        crate::load(&arguments.out)
            .map_err(UpdateError::Spec)?
            .api
            .edition()
    } else {
        arguments.edition.unwrap_or(default)
    };
    let options = Options {
        edition,
        #[cfg(feature = "overlay")]
        overlays: arguments.overlay.clone(),
        ref_folders: arguments.ref_folder.clone(),
    };
    let import = import_with(&arguments.file, &options)?;
    eprint!("{}", import.findings());
    ensure!(
        !arguments.strict || import.is_exact(),
        "--strict allows nothing to be loosened or left out, so nothing was written\n{}",
        import.counts()
    );
    let generator = Generator::new(&arguments.out).command(regen);
    let files = if arguments.update {
        update(&generator, &import, &arguments, &options)?
    } else if arguments.force {
        generator.save_spec(&import, Edits::Replace)?
    } else {
        generator.save_spec(&import, Edits::Keep)?
    };
    report_changes(&files);
    if files.is_empty() {
        eprintln!("The spec is up to date.");
    }
    eprintln!("{}", import.counts());
    crate::free_later(import);
    Ok(ExitCode::SUCCESS)
}

fn update(
    generator: &Generator,
    import: &Import,
    arguments: &Arguments,
    options: &Options,
) -> anyhow::Result<Vec<crate::Change>> {
    let base = arguments.base.as_ref();
    let base = base.map(|path| import_with(path, options)).transpose()?;
    let options = UpdateOptions {
        prefer: arguments.prefer,
        base: base.as_ref(),
    };
    let updated = generator.update_spec(import, options)?;
    eprint!("{}", updated.conflicts);
    super::print(diff::listing(&updated.changes).as_bytes())?;
    Ok(updated.files)
}
