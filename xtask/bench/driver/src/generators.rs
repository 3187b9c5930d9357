//! Our generator and the three Rust peers, as whole processes, and the crates that they make.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;

use crate::process::{cargo, output};
use crate::{apis, bench_root, installed, root, scratch};

/// The flag that makes the driver progenitor's command.
pub const PROGENITOR: &str = "progenitor";

#[derive(Clone, Copy, PartialEq)]
pub enum Generator {
    Ours,
    Progenitor,
    OpenapiToRust,
    Oas3Gen,
}

impl Generator {
    /// Ours comes first. `None` if a peer is not installed.
    pub fn all() -> anyhow::Result<Option<[Self; 4]>> {
        let all = [
            Self::Ours,
            Self::Progenitor,
            Self::OpenapiToRust,
            Self::Oas3Gen,
        ];
        if !installed::has_rust_peers() {
            return Ok(None);
        }
        build_our_programs("asm-codegen")?;
        Ok(Some(all))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ours => "ours",
            Self::Progenitor => "progenitor",
            Self::OpenapiToRust => "openapi-to-rust",
            Self::Oas3Gen => "oas3-gen",
        }
    }

    /// Empties `folder`, and gives the commands that write a client into it.
    pub fn commands(self, document: &Path, folder: &Path) -> anyhow::Result<Vec<Command>> {
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        fs::create_dir_all(folder)?;
        let command = |program: PathBuf, words: &str| {
            let mut command = Command::new(program);
            command.current_dir(folder);
            for word in words.split(' ') {
                command.arg(if word == "DOCUMENT" {
                    document.as_os_str()
                } else {
                    word.as_ref()
                });
            }
            command
        };
        let peer = installed::program(self.name());
        Ok(match self {
            Self::Ours => Vec::from(
                ["import DOCUMENT --out spec", "regen --out ."]
                    .map(|words| command(our_program("asm-codegen"), words)),
            ),
            Self::Progenitor => vec![command(
                std::env::current_exe()?,
                &format!("--{PROGENITOR} DOCUMENT"),
            )],
            Self::OpenapiToRust => {
                vec![command(peer, "generate DOCUMENT --output-dir src --quiet")]
            }
            Self::Oas3Gen => vec![command(
                peer,
                "generate client-mod --input DOCUMENT --output . --workspace",
            )],
        })
    }

    /// Writes a crate into `folder`, and returns its package's name. Every peer gets our TLS library.
    pub fn write_crate(self, document: &Path, folder: &Path) -> anyhow::Result<String> {
        for mut command in self.commands(document, folder)? {
            let finished = command.output()?;
            anyhow::ensure!(
                finished.status.success(),
                "{}",
                String::from_utf8_lossy(&finished.stderr)
            );
        }
        let (path, name) = (
            folder.join("Cargo.toml"),
            format!("made-by-{}", self.name()),
        );
        let package = format!("[package]\nname = {name:?}\nedition = \"2024\"\n");
        let needs = match self {
            Self::Ours => {
                let manifest = fs::read_to_string(path)?;
                let name = manifest
                    .lines()
                    .find_map(|line| line.strip_prefix("name = "));
                return Ok(name.context("our manifest has no name")?.replace('"', ""));
            }
            Self::Progenitor => fs::read_to_string(bench_root().join("programs/progenitor.toml"))?,
            Self::OpenapiToRust => fs::read_to_string(folder.join("src/REQUIRED_DEPS.toml"))?
                .replace("\"rustls\"", "\"rustls-no-provider\""),
            Self::Oas3Gen => {
                fs::read_to_string(&path)?.replace("\"native-tls\"", "\"rustls-no-provider\"")
            }
        };
        let library = if self == Self::OpenapiToRust {
            "mod"
        } else {
            "lib"
        };
        let needs = &needs[needs
            .find("[dependencies]")
            .context("no dependencies are listed")?..];
        fs::write(
            path,
            format!("{package}[lib]\npath = \"src/{library}.rs\"\n{needs}"),
        )?;
        Ok(name)
    }
}

/// Progenitor is a library, so this stands for its command. It is spared rustfmt, which that command runs.
pub fn run_progenitor(document: &Path) -> anyhow::Result<()> {
    fs::create_dir_all("src")?;
    Ok(fs::write("src/lib.rs", apis::peer(document)?)?)
}

/// Makes `folder` a workspace whose package `program` has this source from `programs/`, and these dependencies.
pub fn write_program(folder: &Path, source: &str, dependencies: &str) -> anyhow::Result<()> {
    let main = bench_root().join(format!("programs/{source}.rs"));
    let manifest = format!(
        "[workspace]\n[package]\nname = \"program\"\nedition = \"2024\"\n\
         [[bin]]\nname = \"program\"\npath = {main:?}\n\
         [dependencies]\ntokio = {{ version = \"1\", features = [\"macros\", \"rt-multi-thread\"] }}\n{dependencies}"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    // The same versions of the shared dependencies for all.
    fs::copy(bench_root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    Ok(())
}

/// Makes a release build of one of the project's packages.
pub fn build_our_programs(package: &str) -> anyhow::Result<()> {
    let build = ["build", "--release", "--package", package];
    output(cargo(&root(), &scratch().join("ours"), &build)).map(drop)
}

pub fn our_program(name: &str) -> PathBuf {
    scratch().join("ours/release").join(name)
}
