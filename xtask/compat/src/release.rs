//! The released commits, and copies of their files.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::checkout::Checkout;
use crate::process::{output, stdout};

pub fn commit() -> &'static str {
    include_str!("../RELEASED").trim()
}

/// The latest release.
pub fn latest(current: &Checkout) -> Result<Checkout> {
    export(current, commit(), "released")
}

/// The releases before the latest. The files that users stored with them must still open.
pub fn earlier(current: &Checkout) -> Result<Vec<Checkout>> {
    let commits = include_str!("../EARLIER").lines();
    commits
        .map(|commit| export(current, commit, &format!("released-{commit:.7}")))
        .collect()
}

/// Copies a commit's files into the target folder, unless an earlier run did.
fn export(current: &Checkout, commit: &str, name: &str) -> Result<Checkout> {
    require_commit(&current.root, commit)?;
    let root = current.scratch("commits")?.join(commit);
    if !root.exists() {
        // The folder gets its name last, so that an interrupted run leaves no partial copy.
        let partial = tempfile::tempdir_in(current.scratch("")?)?;
        let (archive, files) = (partial.path().join("tar"), partial.path().join("files"));
        fs::create_dir(&files)?;
        let mut git = git(&current.root);
        stdout(git.args(["archive", "-o"]).arg(&archive).arg(commit))?;
        let mut tar = Command::new("tar");
        stdout(tar.arg("-xf").arg(&archive).current_dir(&files))?;
        for manifest in ["Cargo.toml", "asm-generated/Cargo.toml"] {
            mark_version(&files.join(manifest), commit)?;
        }
        fs::rename(files, &root)?;
    }
    // With the same versions on both sides, each dependency is built once.
    for lock in ["Cargo.lock", "xtask/bench/Cargo.lock"] {
        fs::copy(current.root.join(lock), root.join(lock))?;
    }
    Ok(current.sibling(name, root))
}

/// Whether any tracked file under `folder` differs from the release.
pub fn has_changed(current: &Checkout, folder: &str) -> Result<bool> {
    let arguments = ["diff", "--name-only", commit(), "--", folder];
    Ok(!stdout(git(&current.root).args(arguments))?.is_empty())
}

fn git(root: &Path) -> Command {
    let mut git = Command::new("git");
    git.current_dir(root);
    git
}

fn require_commit(root: &Path, commit: &str) -> Result<()> {
    let found = output(git(root).args(["cat-file", "-e", &format!("{commit}^{{commit}}")]))?;
    ensure!(
        found.status.success(),
        "the released commit {commit} is not in this repository; \
         in a shallow clone, run `git fetch --unshallow`"
    );
    Ok(())
}

/// Adds the commit to a manifest's version, as in `0.1.0+1a2b3c4`.
///
/// Both sides build into one target folder. With equal versions, cargo would take the crates of one
/// side for those of the other.
fn mark_version(manifest: &Path, commit: &str) -> Result<()> {
    let text = fs::read_to_string(manifest)?;
    let line = text.lines().find(|line| line.starts_with("version = \""));
    let line = line.with_context(|| format!("{} has no version", manifest.display()))?;
    let marked = format!("\n{}+{commit:.7}\"", line.trim_end_matches('"'));
    let text = text.replacen(&format!("\n{line}"), &marked, 1);
    Ok(fs::write(manifest, text)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_commit_is_an_error_that_says_what_to_do() {
        let folder = tempfile::tempdir().unwrap();
        let error = require_commit(folder.path(), &"1".repeat(40)).unwrap_err();
        let message = error.to_string();
        // The second case is a machine without git.
        assert!(
            message.contains("git fetch --unshallow") || message.contains("cannot start \"git\""),
            "{message}"
        );
    }
}
