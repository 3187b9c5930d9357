//! Finds out where this program came from, because a crate needs the runtime from the same place.

use std::path::Path;
use std::{env, fs};

use toml_edit::DocumentMut;

use crate::ir::Runtime;

pub(super) const UNKNOWN: &str = "\
note: this program cannot tell where it was installed from, so it does not say in Cargo.toml where the runtime is.
      Set `api.package.runtime` in the spec to `{git: URL, rev: HASH}`, `{path: FOLDER}` or `{registry: NAME}`.";

/// How cargo names crates.io, whichever protocol or mirror it used.
const CRATES_IO: &str = "registry+https://github.com/rust-lang/crates.io-index";

pub(super) fn of_this_program() -> Option<Runtime> {
    checkout(Path::new(env!("CARGO_MANIFEST_DIR"))).or_else(|| {
        let program = env::current_exe().ok()?;
        installed_from(&fs::read_to_string(program.parent()?.with_file_name(".crates.toml")).ok()?)
    })
}

/// The runtime beside the sources that this program was built from, unless cargo may delete them.
fn checkout(sources: &Path) -> Option<Runtime> {
    let root = sources.parent()?;
    // Cargo leaves this file in each package that it unpacks, and in each repository that it checks out.
    let is_cached = [sources, root].map(|folder| folder.join(".cargo-ok").exists());
    let runtime = root.join("asm-runtime");
    (!is_cached.contains(&true) && runtime.join("Cargo.toml").is_file()).then(|| Runtime {
        path: Some(runtime.to_string_lossy().into_owned()),
        ..Runtime::default()
    })
}

/// Reads the record that `cargo install` keeps, whose keys are `NAME VERSION (SOURCE)`.
fn installed_from(record: &str) -> Option<Runtime> {
    let record: DocumentMut = record.parse().ok()?;
    let start = concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"), " (");
    let mut packages = record.get("v1")?.as_table_like()?.iter();
    let source = packages.find_map(|(key, _)| key.strip_prefix(start)?.strip_suffix(')'))?;
    if source == CRATES_IO {
        return Some(Runtime {
            registry: Some(Runtime::CRATES_IO.to_owned()),
            ..Runtime::default()
        });
    }
    let (address, commit) = source.strip_prefix("git+")?.rsplit_once('#')?;
    let url = address.split('?').next()?;
    // A manifest is committed, so it must not get the token that a URL may hold.
    let has_user = url.split('/').nth(2)?.contains('@');
    (!has_user || url.starts_with("ssh://")).then(|| Runtime {
        git: Some(url.to_owned()),
        rev: Some(commit.to_owned()),
        ..Runtime::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source(source: &str) -> Option<Runtime> {
        let version = env!("CARGO_PKG_VERSION");
        installed_from(&format!(
            "[v1]\n\"other 1.0.0 (git+https://a.test/b#1)\" = []\n\"asm-codegen {version} ({source})\" = []\n"
        ))
    }

    #[test]
    fn a_git_source_is_pinned_to_its_commit() {
        for url in [
            "https://a.test/asm.git",
            "ssh://git@a.test/asm",
            "file:///srv/a@b",
        ] {
            let found = source(&format!("git+{url}?branch=main#0123abc")).unwrap();
            assert_eq!(found.git.as_deref(), Some(url));
            assert_eq!(found.rev.as_deref(), Some("0123abc"));
        }
    }

    #[test]
    fn only_a_source_that_a_manifest_can_name_is_used() {
        assert_eq!(source(CRATES_IO).unwrap().registry.unwrap(), "crates-io");
        assert_eq!(source("git+https://me:token@a.test/asm#0123abc"), None);
        assert_eq!(source("sparse+https://a.test/index/"), None);
        assert_eq!(source("path+file:///unpacked"), None);
    }

    #[test]
    fn sources_in_the_cache_of_cargo_are_not_used() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir(root.path().join("asm-runtime")).unwrap();
        fs::write(root.path().join("asm-runtime/Cargo.toml"), "").unwrap();
        assert!(checkout(&root.path().join("asm-codegen")).is_some());
        fs::write(root.path().join(".cargo-ok"), "").unwrap();
        assert_eq!(checkout(&root.path().join("asm-codegen")), None);
    }
}
