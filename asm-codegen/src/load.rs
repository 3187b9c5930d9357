//! Runs the first two passes: `read`, then `check`.

use std::path::Path;

use crate::check::check;
use crate::diagnostics::{Diagnostics, Report, Span};
use crate::read::{Place, Source, read, sources};
use crate::spec::Spec;

/// Reads every YAML file under `dir` as one spec, and checks it.
///
/// A spec that this returns can be lowered, and yields a crate that compiles.
///
/// # Errors
///
/// Lists every mistake in every file, except those that an earlier mistake may have caused.
pub fn load(dir: &Path) -> Result<Spec, Diagnostics> {
    let mut report = Report::default();
    let folder = report.open(dir);
    let sources = sources(dir, folder, &mut report);
    finish(&sources, folder, report)
}

/// Like [`load`], for a spec that is yet to be written into `dir`.
pub(crate) fn load_sources(dir: &Path, sources: &[Source<'_>]) -> Result<Spec, Diagnostics> {
    let mut report = Report::default();
    let folder = report.open(dir);
    finish(sources, folder, report)
}

fn finish(sources: &[Source<'_>], folder: Span, mut report: Report) -> Result<Spec, Diagnostics> {
    let (merged, tree) = read(sources, folder, &mut report);
    check(&merged, Place::root(&tree), &mut report);
    crate::free_later(tree);
    match merged.api {
        Some(api) if report.is_clean() => Ok(Spec {
            api,
            resources: merged.resources,
            models: merged.models,
            unions: merged.unions,
            enums: merged.enums,
            scalars: merged.scalars,
        }),
        _ => Err(report.into_diagnostics()),
    }
}
