//! The entry point: which files are made from a spec, and where they go.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::emit::rust::Surroundings;
use crate::emit::{self, File};
use crate::import::{Edits, Import, SaveError, UpdateError, UpdateOptions, Updated};
use crate::ir::{Api, Runtime};
use crate::write::{self, Change, Folder};
use crate::{Diagnostics, kept, load, lower};

/// Turns a spec into files under one folder.
///
/// ```no_run
/// use asm_codegen::Generator;
///
/// let generator = Generator::standalone("my-client").runtime_path("../runtime");
/// for change in generator.generate("my-spec")?.write()? {
///     println!("{:?}: {}", change.difference, change.path.display());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    root: PathBuf,
    outputs: Vec<(PathBuf, Output)>,
    command: Option<String>,
    runtime: Option<Runtime>,
    is_own_workspace: bool,
}

/// One thing that can be made from a spec.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Output {
    /// The client crate. What users added to its `Cargo.toml` and `src/lib.rs` is kept.
    Client,
    /// The reference pages, as Markdown.
    Reference,
    /// The API as `openapi.json`.
    OpenApi,
    /// The format of a spec as `schema.json`, for editors. A crate of edition 2 does not get it.
    Schema,
    /// The API's description as `api.json`, for the command engine and the simulator engine.
    Description,
    /// The files of the caller's own emitter. Each must have [`emit::MARK`] in its first lines.
    Custom(fn(&Api) -> Result<Vec<File>, emit::Error>),
}

/// The files that a [`Generator`] made. They are not yet written.
#[derive(Debug)]
pub struct Generated {
    root: PathBuf,
    folders: Vec<Folder>,
}

/// Why no files could be made from a spec.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The spec has mistakes.
    #[error(transparent)]
    Spec(#[from] Diagnostics),
    /// An emitter failed.
    #[error(transparent)]
    Emit(#[from] emit::Error),
    /// A file that users may add to cannot be read, so their additions would be lost.
    #[error("cannot keep what was added to {}: {problem}", crate::printable(path.display()))]
    Kept {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
}

impl Generator {
    /// A generator for the folder `root`, which makes nothing until it is given an [`output`](Self::output).
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self {
            root: root.into(),
            outputs: Vec::new(),
            command: None,
            runtime: None,
            is_own_workspace: false,
        }
    }

    /// A generator of a complete crate in `root`, with its documents under `docs/`.
    pub fn standalone(root: impl Into<PathBuf>) -> Self {
        Self::new(root)
            .output("", Output::Client)
            .output("", Output::Description)
            .output("docs/reference", Output::Reference)
            .output("docs", Output::OpenApi)
            // The spec's folder is the user's input, and may be read-only.
            .output("docs", Output::Schema)
    }

    /// Adds an output, which goes into `folder` under the root.
    pub fn output(mut self, folder: impl Into<PathBuf>, output: Output) -> Self {
        self.outputs.push((folder.into(), output));
        self
    }

    /// Names the command that generates the files again, for the `@generated` line of each.
    pub fn command(mut self, command: impl Into<String>) -> Self {
        self.command = Some(command.into());
        self
    }

    /// Says where the client takes its runtime from.
    ///
    /// A `runtime` in the spec wins over it. With neither, a manifest keeps the source that it has,
    /// and a new one names only the runtime's version.
    pub fn runtime(mut self, source: Runtime) -> Self {
        self.runtime = Some(source);
        self
    }

    /// Like [`runtime`](Self::runtime), for the runtime's folder: absolute, or relative to the client.
    pub fn runtime_path(self, path: impl AsRef<Path>) -> Self {
        self.runtime(Runtime {
            path: Some(path.as_ref().to_string_lossy().into_owned()),
            ..Runtime::default()
        })
    }

    /// Makes the client a workspace of its own, which it must be inside a workspace that does not list it.
    pub fn own_workspace(mut self, is_own_workspace: bool) -> Self {
        self.is_own_workspace = is_own_workspace;
        self
    }

    /// Reads and checks the spec in a folder, and makes every output. Nothing is written yet.
    ///
    /// # Errors
    ///
    /// The spec has mistakes, or [`generate_from`](Self::generate_from) fails.
    pub fn generate(&self, spec: impl AsRef<Path>) -> Result<Generated, Error> {
        self.generate_from(&lower(&load(spec.as_ref())?))
    }

    /// Like [`generate`](Self::generate), for a spec that is already lowered.
    ///
    /// # Errors
    ///
    /// A custom emitter fails, or the client's manifest is there and is not valid TOML.
    pub fn generate_from(&self, api: &Api) -> Result<Generated, Error> {
        let folders = (self.outputs.par_iter())
            .map(|(folder, output)| self.emit(api, self.root.join(folder), *output));
        Ok(Generated {
            root: self.root.clone(),
            folders: folders.collect::<Result<_, _>>()?,
        })
    }

    /// Writes an imported spec into the root, all files or none, and removes those of an earlier
    /// import that are no longer needed.
    ///
    /// # Errors
    ///
    /// The document or an edit would be lost, the folder's other files do not fit the new spec, or the disk fails.
    pub fn save_spec(&self, import: &Import, edits: Edits) -> Result<Vec<Change>, SaveError> {
        import.save(&self.root, self.beside_spec(import), edits)
    }

    /// Merges a new import into the spec in the root, all files or none. It keeps the spec's names,
    /// edits and comments.
    ///
    /// # Errors
    ///
    /// An edit conflicts with the document, the last import is unknown, or the disk fails.
    pub fn update_spec(
        &self,
        import: &Import,
        options: UpdateOptions<'_>,
    ) -> Result<Updated, UpdateError> {
        import.update(&self.root, self.beside_spec(import), options)
    }

    /// The generated files in an imported spec's folder.
    fn beside_spec(&self, import: &Import) -> Vec<File> {
        let mut files = self.signed(emit::schema::files());
        files.push(import.record());
        files
    }

    fn emit(&self, api: &Api, path: PathBuf, output: Output) -> Result<Folder, Error> {
        let (files, exclusive): (_, &[&str]) = match output {
            Output::Client => (
                emit::rust::files(api, &self.surroundings(&path))?,
                &["src/api", "src/models"],
            ),
            Output::Reference => (emit::reference::files(api)?, &["", "resources"]),
            Output::OpenApi => (emit::openapi::files(api)?, &[]),
            // It describes every key of a spec, ASM's and XML's too. An import leaves a copy beside the spec.
            Output::Schema if api.lean_runtime => (Vec::new(), &[]),
            Output::Schema => (emit::schema::files(), &[]),
            Output::Description => (emit::description::files(api)?, &[]),
            Output::Custom(emitter) => (emitter(api)?, &[]),
        };
        let mut files = self.signed(files);
        if matches!(output, Output::Client) {
            let knows_runtime = self.runtime.is_some() || api.package.runtime.is_some();
            kept::restore(&mut files, &path, &api.package, knows_runtime)?;
        }
        Ok(Folder {
            path,
            files,
            exclusive,
        })
    }

    fn surroundings(&self, client: &Path) -> Surroundings {
        Surroundings {
            runtime: self.runtime.clone(),
            has_ext: client.join("src/ext/mod.rs").is_file(),
            is_workspace_root: self.is_own_workspace,
        }
    }

    fn signed(&self, mut files: Vec<File>) -> Vec<File> {
        if let Some(command) = &self.command {
            files.iter_mut().for_each(|file| file.name_command(command));
        }
        files
    }
}

impl Generated {
    /// The path and the text of each file.
    pub fn files(&self) -> impl Iterator<Item = (PathBuf, &str)> {
        self.folders.iter().flat_map(|folder| {
            (folder.files.iter()).map(|file| (folder.path.join(&file.path), &*file.text))
        })
    }

    /// How the files on disk differ from these. It changes nothing.
    ///
    /// # Errors
    ///
    /// A file or folder cannot be read.
    pub fn differences(self) -> Result<Vec<Change>, write::Error> {
        write::plan(self.folders)
    }

    /// Writes the files that differ, all or none, and removes generated files that are no longer needed.
    ///
    /// If another process is writing into the same root, this waits for it.
    ///
    /// # Errors
    ///
    /// A handwritten file is in the way, or the disk fails.
    pub fn write(self) -> Result<Vec<Change>, write::Error> {
        write::update(&self.root, self.folders)
    }
}
