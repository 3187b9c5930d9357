//! A user's workspace: crates from `cargo xtask regen --spec --out`, and programs that use them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::checkout::{Checkout, artifacts, metadata};
use crate::json::{items, members, text};
use crate::process::{isolated, stdout};

pub struct Clients<'a> {
    /// The side whose runtime the crates use.
    side: &'a Checkout,
    /// The side whose generator writes them.
    generator: &'a Checkout,
    pub workspace: Checkout,
    /// The folder of the members. Cargo tells crates apart by their path within a workspace, so
    /// each workspace that builds into the shared target folder needs another name here.
    members: String,
}

impl<'a> Clients<'a> {
    /// An empty workspace, whose name no other has.
    pub fn new(side: &'a Checkout, name: &str) -> Result<Self> {
        let root = side.empty_scratch(name)?;
        // The project's lock file and profile let this workspace reuse the built dependencies.
        let manifest = fs::read_to_string(side.root.join("Cargo.toml"))?;
        let profiles = manifest.find("\n[profile").map_or("", |at| &manifest[at..]);
        let manifest =
            format!("[workspace]\nresolver = \"3\"\nmembers = [\"{name}/*\"]\n{profiles}");
        fs::write(root.join("Cargo.toml"), manifest)?;
        fs::copy(side.root.join("Cargo.lock"), root.join("Cargo.lock"))?;
        Ok(Self {
            side,
            generator: side,
            workspace: side.sibling(name, root),
            members: name.to_owned(),
        })
    }

    /// Has another side write the crates, as for a user who updates the runtime and does not regenerate.
    pub fn generated_by(self, generator: &'a Checkout) -> Self {
        Self { generator, ..self }
    }

    /// Generates a crate from a spec, into a folder called `client`.
    pub fn generate(&self, client: &str, spec: &Path) -> Result<()> {
        let folder = self.workspace.root.join(&self.members).join(client);
        let mut regen = self.generator.xtask("regen")?;
        stdout(regen.arg("--spec").arg(spec).arg("--out").arg(&folder))?;
        self.use_own_runtime(&folder.join("Cargo.toml"))
    }

    fn use_own_runtime(&self, manifest: &Path) -> Result<()> {
        let [written, wanted] = [self.generator, self.side]
            .map(|side| json!(side.root.join("asm-runtime")).to_string());
        if written == wanted {
            return Ok(());
        }
        let text = fs::read_to_string(manifest)?;
        ensure!(
            text.contains(&written),
            "{} lacks {written}",
            manifest.display()
        );
        Ok(fs::write(manifest, text.replace(&written, &wanted))?)
    }

    /// What `cargo metadata` says of the crate in the folder `client`.
    pub fn package(&self, client: &str) -> Result<Value> {
        let metadata = metadata(&self.workspace.root)?;
        let manifest = Path::new(client).join("Cargo.toml");
        let mut packages = items(&metadata["packages"]).iter();
        let package = packages
            .find(|package| Path::new(text(&package["manifest_path"])).ends_with(&manifest));
        package
            .cloned()
            .with_context(|| format!("regen wrote no crate into `{client}`"))
    }

    /// Adds a program that knows a crate as `client`, with all its features but TLS.
    pub fn add_program(&self, client: &str, source: &str) -> Result<()> {
        let package = self.package(client)?;
        let (name, features) = (&package["name"], features_without_tls(&package));
        let manifest = format!(
            "[package]\nname = \"{client}-program\"\nedition = \"2024\"\n\n\
             [dependencies.client]\npackage = {name}\npath = \"../{client}\"\n\
             default-features = false\nfeatures = {features:?}\n"
        );
        let folder = self
            .workspace
            .root
            .join(&self.members)
            .join(format!("{client}-program"));
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(fs::write(folder.join("src/main.rs"), source)?)
    }

    /// Builds and runs the program of a crate, and returns what it prints.
    pub fn run_program(&self, client: &str) -> Result<String> {
        // Building every member gives the runtime one set of features, so it is compiled once.
        let name = format!("{client}-program");
        let mut cargo = self.workspace.cargo("build");
        cargo.args(["--workspace", "--no-default-features", "--bin", &name]);
        let program = self.side.keep_program(&artifacts(&mut cargo)?, &name)?;
        stdout(&mut isolated(&program))
    }
}

/// The programs talk to loopback only, and the TLS libraries are slow to build.
pub fn features_without_tls(package: &Value) -> Vec<&str> {
    let names = members(&package["features"]).map(|(name, _)| name.as_str());
    names
        .filter(|name| !["default", "rustls", "native-tls"].contains(name))
        .collect()
}
