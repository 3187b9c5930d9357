//! Turns a Swagger 2.0 or OpenAPI 3 document into a spec.
//!
//! `document` reads the files. `types`, `operations` and `api` make a `draft` of them. `output` names
//! its parts and prints them, and `verify` loads the result as any other spec.
//!
//! The document is walked as a plain tree. The crates that model OpenAPI each cover one version
//! (openapiv3 3.0, oas3 3.1), and deserialize into types that keep no positions and that one misplaced
//! value fails. Here a flaw must be reported at its line, and affect only its own place.

mod api;
mod document;
mod draft;
mod findings;
mod naming;
mod operations;
mod output;
mod prose;
mod save;
mod security;
mod types;
mod update;
mod verify;

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::diagnostics::{Diagnostics, Span, printable};
use crate::emit::File;
use crate::spec::{Edition, Spec};
use document::Document;
use draft::Draft;
use findings::Level;
pub use save::{Edits, SaveError};
use types::Types;
pub use update::{Side, UpdateError, UpdateOptions, Updated};

/// A spec made from a document. It has passed `check`, and is not yet written.
#[derive(Debug)]
pub struct Import {
    document: PathBuf,
    overlays: Vec<PathBuf>,
    inputs: Vec<PathBuf>,
    /// Where each item is in the document, as `FILE:LINE`.
    places: HashMap<update::Id, String>,
    files: Vec<File>,
    spec: Spec,
    findings: String,
    counts: Counts,
    is_exact: bool,
}

/// What an import needs besides the document.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The edition of the spec that is made.
    pub edition: Edition,
    /// OpenAPI Overlay documents, which are applied in this order before the import.
    #[cfg(feature = "overlay")]
    pub overlays: Vec<PathBuf>,
    /// Starts of URLs, each with the folder that holds the files under it. Nothing is ever fetched.
    pub ref_folders: Vec<(String, PathBuf)>,
}

/// What became of a document's operations.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Counts {
    /// Those in the spec.
    pub imported: usize,
    /// Those among the imported that send or return something that the spec cannot type as the document does.
    pub loosened: usize,
    /// Those that are not in the spec.
    pub left_out: usize,
}

/// Imports the document at `path`, and the files beside it that it refers to.
///
/// # Errors
///
/// The file cannot be read, is not an OpenAPI document, or is past a limit. A flaw inside a document is no error.
pub fn import(path: &Path) -> Result<Import, Diagnostics> {
    import_with(path, &Options::default())
}

/// Like [`import`], with options.
///
/// # Errors
///
/// As for [`import`], or an overlay is not valid.
pub fn import_with(path: &Path, options: &Options) -> Result<Import, Diagnostics> {
    let document = Document::open(path, options)?;
    let auth = security::schemes(&document);
    let mut types = Types::new(&document);
    let mut operations = operations::all(&document, &auth, &mut types);
    let api = api::settings(&document, auth.methods, &mut operations);
    let mut draft = Draft {
        api,
        operations,
        definitions: types.finish(),
    };
    document.report_unread(&mut draft);
    let (files, spec, names) = verify::print_soundly(&mut draft, &document.findings)?;
    let place = |at: Span| {
        format!(
            "{}:{}",
            printable(document.paths[at.file].display()),
            at.line
        )
    };
    let import = Import {
        document: path.to_owned(),
        overlays: document.overlays.clone(),
        places: output::places(&draft, names)
            .map(|(id, at)| (id, place(at)))
            .collect(),
        inputs: document.inputs.iter().cloned().collect(),
        files,
        spec,
        findings: document.findings.print(&document.paths),
        counts: Counts {
            imported: (draft.operations.iter())
                .filter(|operation| !operation.is_other_form)
                .count(),
            loosened: draft.loosened_operations(),
            left_out: document.findings.left_out(),
        },
        is_exact: document.findings.worst() <= Some(Level::Warning),
    };
    crate::free_later((document, draft));
    Ok(import)
}

impl Import {
    /// The document, and every file that it refers to.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The record of this import, from which a later one can be merged.
    pub(crate) fn record(&self) -> File {
        update::record::file(self)
    }

    /// The spec's YAML files.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The spec as `load` reads it from those files.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// What is wrong with the document or was not imported, and where: one line for each.
    pub fn findings(&self) -> &str {
        &self.findings
    }

    /// What became of the operations.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Whether nothing was loosened or left out, even in a type that no operation uses.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            imported,
            loosened,
            left_out,
        } = self;
        write!(
            formatter,
            "Operations: {imported} imported, {loosened} of them loosened, {left_out} left out."
        )
    }
}
