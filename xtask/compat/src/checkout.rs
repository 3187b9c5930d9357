//! One side of the comparison, the release or the working tree, and what cargo builds from it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::{isolated, stdout, tool};

pub struct Checkout {
    name: String,
    pub root: PathBuf,
    /// The working tree's target folder, which both sides share.
    pub target: PathBuf,
    build: OnceLock<Build>,
}

/// A side's programs, and the libraries that a user's program would link.
pub struct Build {
    pub asm: PathBuf,
    pub sim: PathBuf,
    pub xtask: PathBuf,
    pub artifacts: Vec<Value>,
}

impl Checkout {
    pub fn working_tree(root: &Path) -> Result<Self> {
        let target = metadata(root)?["target_directory"].take();
        Ok(Self {
            name: "current".to_owned(),
            root: root.to_owned(),
            target: target.as_str().context("no target folder")?.into(),
            build: OnceLock::new(),
        })
    }

    /// Another checkout that builds into the same target folder.
    pub fn sibling(&self, name: &str, root: PathBuf) -> Self {
        Self {
            name: name.to_owned(),
            root,
            target: self.target.clone(),
            build: OnceLock::new(),
        }
    }

    /// A folder for this side's temporary files. It stays, so that a failure can be inspected.
    pub fn scratch(&self, name: &str) -> Result<PathBuf> {
        let folder = self.target.join("compat").join(&self.name).join(name);
        fs::create_dir_all(&folder)?;
        Ok(folder)
    }

    /// Like [`scratch`](Self::scratch), without the files of an earlier run.
    pub fn empty_scratch(&self, name: &str) -> Result<PathBuf> {
        fs::remove_dir_all(self.scratch(name)?)?;
        self.scratch(name)
    }

    /// A file or folder under `xtask/compat/fixtures`.
    pub fn fixture(&self, name: &str) -> PathBuf {
        self.root.join("xtask/compat/fixtures").join(name)
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = tool("cargo");
        cargo.current_dir(&self.root).args([subcommand, "--quiet"]);
        cargo.arg("--target-dir").arg(&self.target);
        cargo
    }

    /// Builds this side's programs, the first time that they are needed.
    pub fn build(&self) -> Result<&Build> {
        if let Some(build) = self.build.get() {
            return Ok(build);
        }
        let artifacts = self.build_programs(&["asm", "asm-sim", "xtask"])?;
        let build = Build {
            asm: self.keep_program(&artifacts, "asm")?,
            sim: self.keep_program(&artifacts, "asm-sim")?,
            xtask: self.keep_program(&artifacts, "xtask")?,
            artifacts,
        };
        Ok(self.build.get_or_init(|| build))
    }

    /// Builds `asm` alone, which is all that is needed of an earlier release.
    pub fn build_asm(&self) -> Result<PathBuf> {
        self.keep_program(&self.build_programs(&["asm"])?, "asm")
    }

    fn build_programs(&self, names: &[&str]) -> Result<Vec<Value>> {
        // These features, and an example to bring in the dev-dependencies, match the tests of
        // `.ci/run`. So what was built for those is reused.
        let mut cargo = self.cargo("build");
        cargo.args(["--workspace", "--example=deploy"]);
        cargo.arg("--features=asm-cli/native-tls,asm-tests/native-tls");
        artifacts(cargo.args(names.iter().map(|name| format!("--bin={name}"))))
    }

    /// A subcommand of this side's `cargo xtask`.
    pub fn xtask(&self, subcommand: &str) -> Result<Command> {
        let mut command = isolated(&self.build()?.xtask);
        command.env("CARGO_MANIFEST_DIR", self.root.join("xtask"));
        command.arg(subcommand);
        Ok(command)
    }

    /// Moves a program out of the target folder, where the other side's has the same name.
    /// Cargo puts it back on its next run, without compiling.
    pub fn keep_program(&self, artifacts: &[Value], name: &str) -> Result<PathBuf> {
        let named = artifacts.iter().filter(|it| it["target"]["name"] == name);
        let built = named.filter_map(|it| it["executable"].as_str()).next();
        let built = Path::new(built.with_context(|| format!("cargo built no `{name}`"))?);
        let file_name = built.file_name().unwrap_or_default();
        let kept = self.scratch("bin")?.join(file_name);
        // Renaming does nothing if both names are links to one file.
        if kept.exists() {
            fs::remove_file(&kept)?;
        }
        fs::rename(built, &kept)?;
        Ok(kept)
    }
}

/// What `cargo metadata` says of the members of a workspace.
pub fn metadata(root: &Path) -> Result<Value> {
    let arguments = ["metadata", "--no-deps", "--format-version=1"];
    let text = stdout(tool("cargo").current_dir(root).args(arguments))?;
    Ok(serde_json::from_str(&text)?)
}

/// Runs cargo, and returns its message about each crate that it built or found up to date.
pub fn artifacts(cargo: &mut Command) -> Result<Vec<Value>> {
    let text = stdout(cargo.arg("--message-format=json-render-diagnostics"))?;
    let messages = text.lines().map(serde_json::from_str::<Value>);
    let mut messages = messages.collect::<Result<Vec<_>, _>>()?;
    messages.retain(|it| it["reason"] == "compiler-artifact");
    Ok(messages)
}
