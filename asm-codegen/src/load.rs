//! Runs the first two passes: `read`, then `check`.

use std::path::Path;

use crate::check::check;
use crate::diagnostics::{Diagnostics, Report};
use crate::read::{Place, read};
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
    let (merged, tree) = read(dir, &mut report);
    check(&merged, Place::root(&tree), &mut report);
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
