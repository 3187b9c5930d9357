//! The peers that are programs of their own. The benchmark installs nothing, and says how to get each.

use std::path::PathBuf;
use std::process::Command;

use crate::scratch;

const FOLDER: &str = "target/bench/peers";
const RUST_PEERS: [(&str, &str); 2] = [("openapi-to-rust", "0.23.0"), ("oas3-gen", "0.29.0")];
const PRISM_VERSION: &str = "5.14.2";

/// The copy under [`FOLDER`] if there is one, and otherwise the one on the `PATH`.
pub fn program(name: &str) -> PathBuf {
    let places =
        ["bin", "node_modules/.bin"].map(|folder| scratch().join("peers").join(folder).join(name));
    places
        .into_iter()
        .find(|path| path.exists())
        .unwrap_or(name.into())
}

pub fn has_rust_peers() -> bool {
    let found = RUST_PEERS.map(|(name, version)| {
        has(
            name,
            version,
            &format!("cargo install --locked --root {FOLDER} {name}@{version}"),
        )
    });
    found.into_iter().all(|is_there| is_there)
}

pub fn has_prism() -> bool {
    let install = format!(
        "npm install --ignore-scripts --prefix {FOLDER} @stoplight/prism-cli@{PRISM_VERSION}"
    );
    has("prism", PRISM_VERSION, &install)
}

fn has(name: &str, version: &str, install: &str) -> bool {
    let printed = Command::new(program(name)).arg("--version").output();
    let is_there = printed.is_ok_and(|printed| {
        String::from_utf8_lossy(&printed.stdout)
            .split_whitespace()
            .any(|word| word == version)
    });
    if !is_there {
        eprintln!(
            "A group is left out, as it needs {name} {version}. In the project's folder, run `{install}`"
        );
    }
    is_there
}
