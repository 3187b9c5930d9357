//! `cargo xtask diff`

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, bail, ensure};
use asm_codegen::diff::{Change, Class};
use asm_codegen::ir::Api;

use crate::{own_spec, root};

#[derive(clap::Args)]
pub struct Arguments {
    /// The earlier spec: a folder, or else a git revision of this project
    old: PathBuf,
    /// The later spec, given the same way [default: spec]
    new: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let old = load(&arguments.old)?;
    let new = load(&arguments.new.unwrap_or_else(own_spec))?;
    let changes = asm_codegen::diff::diff(&old, &new);
    match print(&changes, &mut io::stdout().lock()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => bail!(error),
        _ if changes.iter().any(|it| it.class == Class::Breaking) => Ok(ExitCode::FAILURE),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn print(changes: &[Change], out: &mut impl Write) -> io::Result<()> {
    if changes.is_empty() {
        return writeln!(out, "No changes.");
    }
    for (position, group) in changes.chunk_by(|a, b| a.class == b.class).enumerate() {
        let gap = if position == 0 { "" } else { "\n" };
        writeln!(out, "{gap}{} ({})", group[0].class, group.len())?;
        group
            .iter()
            .try_for_each(|change| writeln!(out, "  {change}"))?;
    }
    Ok(())
}

fn load(source: &Path) -> anyhow::Result<Api> {
    if source.is_dir() {
        return Ok(asm_codegen::lower(&asm_codegen::load(source)?));
    }
    let revision = source.to_string_lossy();
    ensure!(
        !source.is_file(),
        "`{revision}` is a file; give the folder of the spec"
    );
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    export(&revision, folder.path())?;
    let spec = asm_codegen::load(folder.path()).map_err(|diagnostics| {
        // The temporary folder is about to be deleted, so show paths as `REVISION:spec/FILE`.
        let located = (diagnostics.to_string()).replace(
            &*folder.path().to_string_lossy(),
            &format!("{revision}:spec"),
        );
        anyhow::anyhow!("the spec at `{revision}` has mistakes\n\n{located}")
    })?;
    Ok(asm_codegen::lower(&spec))
}

/// Copies the spec of a revision into `folder`, and leaves the checkout and its index alone.
fn export(revision: &str, folder: &Path) -> anyhow::Result<()> {
    let tree = git([
        "rev-parse",
        "--verify",
        "--end-of-options",
        &format!("{revision}^{{tree}}"),
    ])
    .with_context(|| format!("`{revision}` is neither a folder nor a git revision"))?;
    let tree = String::from_utf8(tree)?;
    let listing = git(["ls-tree", "-r", "-z", tree.trim(), "spec/"])?;
    let listing =
        String::from_utf8(listing).context("a file of the spec has a name that is not UTF-8")?;
    ensure!(
        !listing.is_empty(),
        "the revision `{revision}` has no folder `spec`"
    );
    for entry in listing.split_terminator('\0') {
        let (details, name) = entry
            .split_once('\t')
            .context("git listed a file without a name")?;
        ensure!(
            details.starts_with("100"),
            "{name} is a link or a submodule in `{revision}`; check that revision out, and give its folder"
        );
        let relative = Path::new(name).strip_prefix("spec")?;
        let stays_inside = relative
            .components()
            .all(|it| matches!(it, Component::Normal(_)));
        ensure!(
            stays_inside,
            "the revision `{revision}` has a file outside its tree: {name:?}"
        );
        let content = git(["cat-file", "blob", &format!("{}:./{name}", tree.trim())])?;
        let path = folder.join(relative);
        (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(&path, content))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn git(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> anyhow::Result<Vec<u8>> {
    let output = (Command::new("git")
        .current_dir(root())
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
