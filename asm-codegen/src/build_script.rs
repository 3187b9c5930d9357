//! Generating a client from a build script.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use crate::emit::rust::module;
use crate::import::{Options, import_with};
use crate::spec::Edition;
use crate::{load, lower};

/// Why a build script could not generate its client. `main` prints it as plain text.
pub struct BuildError(Box<dyn Error + Send + Sync>);

/// Generates a client as one module, and writes it into `OUT_DIR` under the name `file`.
///
/// `input` is an OpenAPI document, which is imported in edition 2, or the folder of a spec. Cargo runs the script again when it
/// changes. Whatever a document loses in the import is shown as a warning.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), asm_codegen::BuildError> {
///     asm_codegen::build("openapi.yaml", "pets.rs")
/// }
/// ```
///
/// The program depends on the runtime, which edition 2 knows as `api-runtime`, and includes the file in a module:
/// `mod pets { include!(concat!(env!("OUT_DIR"), "/pets.rs")); }`.
///
/// # Errors
///
/// The input cannot be read or has mistakes, the file cannot be written, or cargo is not the caller.
pub fn build(input: impl AsRef<Path>, file: &str) -> Result<(), BuildError> {
    generate(input.as_ref(), file).map_err(BuildError)
}

fn generate(input: &Path, file: &str) -> Result<(), Box<dyn Error + Send + Sync>> {
    let folder =
        env::var_os("OUT_DIR").ok_or("OUT_DIR is not set: call `build` from a build script")?;
    let watch = |path: &Path| {
        println!(
            "cargo::rerun-if-changed={}",
            crate::printable(path.display())
        )
    };
    let api = if input.is_dir() {
        watch(input);
        lower(&load(input)?)
    } else {
        let import = import_with(
            input,
            &Options {
                edition: Edition::Two,
                ..Options::default()
            },
        )?;
        import.inputs().iter().for_each(|path| watch(path));
        if !import.is_exact() {
            (import.findings().lines()).for_each(|line| println!("cargo::warning={line}"));
        }
        lower(import.spec())
    };
    let path = PathBuf::from(folder).join(file);
    fs::write(&path, module::text(&api)?)
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

// A `main` that returns an error prints it with `Debug`.
impl fmt::Debug for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "cannot generate the client\n{}", self.0)
    }
}

impl Error for BuildError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}
