//! A cargo workspace of generated clients and of programs that use them.
//!
//! It builds offline, with this workspace's lock file and into its target folder, so that
//! dependencies are built once. A warning fails a build as an error does.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use asm_codegen::Generator;
use asm_codegen::spec::Spec;

/// The profile is this workspace's, or nothing that it has built could be used.
const MANIFEST: &str = r#"
[workspace]
resolver = "3"
members = ["crates/*"]

[profile.dev]
debug = "line-tables-only"
incremental = false

[profile.dev.package."*"]
debug = false
"#;

pub struct Scratch {
    root: PathBuf,
    /// The features of each client's resources.
    resources: HashMap<String, Vec<String>>,
}

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

impl Scratch {
    /// An empty workspace. Tests run side by side, so each needs its own name, as does each crate.
    pub fn new(name: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        fs::create_dir_all(&root).unwrap();
        fs::write(root.join("Cargo.toml"), MANIFEST).unwrap();
        fs::copy(project().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        let resources = HashMap::new();
        Self { root, resources }
    }

    /// The folder of the workspace, which stays for a look after a failure.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Generates the crate of a spec under the given name, whatever the spec calls it.
    pub fn client(&mut self, name: &str, spec: &Path) {
        self.client_of(name, asm_codegen::load(spec).unwrap());
    }

    /// The same, for a spec that has been read already.
    pub fn client_of(&mut self, name: &str, mut spec: Spec) {
        spec.api.package.name = name.to_owned();
        let api = asm_codegen::lower(&spec);
        let (folder, runtime) = (self.folder(name), project().join("asm-runtime"));
        let generator = Generator::standalone(folder).runtime_path(runtime);
        generator.generate_from(&api).unwrap().write().unwrap();
        let features = api.resources.into_iter().map(|it| it.feature).collect();
        self.resources.insert(name.to_owned(), features);
    }

    /// Adds a program that knows a whole client as `client`.
    pub fn program(&self, name: &str, client: &str, source: &str) {
        let dependency = self.dependency("client", client, usize::MAX);
        self.binary(name, &dependency, source);
    }

    /// Adds a program that has a spec's client as its module `client`, as a build script writes it.
    pub fn program_with_module(&self, name: &str, spec: &Path, source: &str) {
        let api = asm_codegen::lower(&asm_codegen::load(spec).unwrap());
        let dependency = format!(
            "asm-runtime = {{ path = {:?}, default-features = false, \
             features = ['blocking', 'chained-pages', 'oauth', 'streams', 'uploads'] }}\n",
            project().join("asm-runtime")
        );
        let module = "mod client { include!(\"module.rs\"); }";
        self.binary(name, &dependency, &format!("{source}{module}"));
        let text = asm_codegen::emit::rust::module::text(&api).unwrap();
        fs::write(self.folder(name).join("src/module.rs"), text).unwrap();
    }

    /// A line for a manifest. It takes the first `resources` of a client, and no TLS.
    pub fn dependency(&self, alias: &str, client: &str, resources: usize) -> String {
        let all = &self.resources[client];
        let mut features: Vec<&str> = all.iter().take(resources).map(String::as_str).collect();
        features.extend((resources >= all.len()).then_some("all-models"));
        features.push("blocking");
        format!(
            "{alias} = {{ package = {client:?}, path = \"../{client}\", \
             default-features = false, features = {features:?} }}\n"
        )
    }

    pub fn binary(&self, name: &str, dependencies: &str, source: &str) {
        let folder = self.folder(name);
        let package = format!("[package]\nname = {name:?}\nedition = \"2024\"\n");
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!("{package}\n[dependencies]\n{dependencies}");
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/main.rs"), source).unwrap();
    }

    /// Builds a program and its clients, or returns what the compiler said.
    pub fn try_build(&self, program: &str) -> Result<(), String> {
        self.try_cargo(&["build", "--keep-going", "-p", program])
            .map(drop)
    }

    /// Builds and runs a program, which must succeed.
    pub fn run(&self, program: &str) {
        self.cargo(&["run", "-p", program]);
    }

    /// What a command that must succeed prints.
    pub fn cargo(&self, arguments: &[&str]) -> String {
        (self.try_cargo(arguments)).unwrap_or_else(|said| panic!("{said}"))
    }

    fn try_cargo(&self, arguments: &[&str]) -> Result<String, String> {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
        let output = Command::new(env!("CARGO"))
            .args(["--offline", "--color=never"])
            .args(arguments)
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", target)
            .output()
            .unwrap();
        let [printed, said] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        // Denying warnings by a flag would build every dependency again.
        if output.status.success() && !said.lines().any(|line| line.starts_with("warning")) {
            Ok(printed.into_owned())
        } else {
            Err(format!("in {}:\n{said}\n{printed}", self.root.display()))
        }
    }

    fn folder(&self, name: &str) -> PathBuf {
        self.root.join("crates").join(name)
    }
}
