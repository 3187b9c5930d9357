//! `diff`: lists what changed between two specs, each a folder or a git revision.

use std::fs;
use std::path::{self, Component, Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, ensure};

use crate::diff::{Change, Class, diff};
use crate::ir::Api;

/// The two specs to compare.
#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The earlier spec: a folder, or else a git revision of your project
    old: PathBuf,
    /// The later spec, given the same way [default: the working tree's]
    new: Option<PathBuf>,
}

/// `spec` is the project's spec. A revision is looked up in the repository that holds it.
pub fn run(arguments: Arguments, spec: &Path) -> anyhow::Result<ExitCode> {
    let old = load(&arguments.old, spec)?;
    let new = match arguments.new {
        Some(new) => load(&new, spec)?,
        None => crate::lower(&crate::load(spec)?),
    };
    let changes = diff(&old, &new);
    super::print(listing(&changes).as_bytes())?;
    let breaks = changes.iter().any(|change| change.class == Class::Breaking);
    Ok(ExitCode::from(u8::from(breaks)))
}

pub(super) fn listing(changes: &[Change]) -> String {
    if changes.is_empty() {
        return "No changes.\n".to_owned();
    }
    let groups = changes.chunk_by(|a, b| a.class == b.class).map(|group| {
        let lines = String::from_iter(group.iter().map(|change| format!("  {change}\n")));
        format!("{} ({})\n{lines}", group[0].class, group.len())
    });
    Vec::from_iter(groups).join("\n")
}

fn load(source: &Path, spec: &Path) -> anyhow::Result<Api> {
    if source.is_dir() {
        return Ok(crate::lower(&crate::load(source)?));
    }
    let revision = source.to_string_lossy();
    ensure!(
        !source.is_file(),
        "`{revision}` is a file; give the folder of the spec"
    );
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let spec = spec.canonicalize().or_else(|_| path::absolute(spec))?;
    let (parent, name) = (spec.parent().zip(spec.file_name()))
        .with_context(|| format!("{} cannot be the folder of a spec", spec.display()))?;
    let name = name.to_string_lossy();
    export(&revision, parent, &name, folder.path())?;
    let spec = crate::load(folder.path()).map_err(|diagnostics| {
        // The temporary folder is about to be deleted, so show paths as `REVISION:spec/FILE`.
        let located = (diagnostics.to_string()).replace(
            &*folder.path().to_string_lossy(),
            &format!("{revision}:{name}"),
        );
        anyhow::anyhow!("the spec at `{revision}` has mistakes\n\n{located}")
    })?;
    Ok(crate::lower(&spec))
}

/// Copies a revision's `parent/spec` into `folder`, and leaves the working tree and its index alone.
fn export(revision: &str, parent: &Path, spec: &str, folder: &Path) -> anyhow::Result<()> {
    let git = |arguments: &[&str]| git(parent, arguments);
    let tree = git(&[
        "rev-parse",
        "--verify",
        "--end-of-options",
        &format!("{revision}^{{tree}}"),
    ])
    .with_context(|| format!("`{revision}` is neither a folder nor a git revision"))?;
    let tree = String::from_utf8(tree)?;
    let listing = git(&[
        "ls-tree",
        "-r",
        "-z",
        tree.trim(),
        "--",
        &format!("{spec}/"),
    ])?;
    let listing =
        String::from_utf8(listing).context("a file of the spec has a name that is not UTF-8")?;
    ensure!(
        !listing.is_empty(),
        "the revision `{revision}` has no folder `{spec}`"
    );
    for entry in listing.split_terminator('\0') {
        let (details, name) = entry
            .split_once('\t')
            .context("git listed a file without a name")?;
        ensure!(
            details.starts_with("100"),
            "{name} is a link or a submodule in `{revision}`; check that revision out, and give its folder"
        );
        let relative = Path::new(name).strip_prefix(spec)?;
        let stays_inside = relative
            .components()
            .all(|part| matches!(part, Component::Normal(_)));
        ensure!(
            stays_inside,
            "the revision `{revision}` has a file outside its tree: {name:?}"
        );
        let content = git(&["cat-file", "blob", &format!("{}:./{name}", tree.trim())])?;
        let path = folder.join(relative);
        (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(&path, content))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn git(folder: &Path, arguments: &[&str]) -> anyhow::Result<Vec<u8>> {
    let output = (Command::new("git")
        .current_dir(folder)
        .args(arguments)
        .output())
    .context("cannot run git")?;
    ensure!(
        output.status.success(),
        "git: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(output.stdout)
}
