//! The APIs that are measured, and what each generator makes of them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use asm_codegen::emit::File;
use asm_codegen::emit::rust::Surroundings;
use asm_codegen::spec::Spec;
use progenitor::{GenerationSettings, Generator, InterfaceStyle, TagStyle};

use crate::{root, scratch};

/// Somebody else's API, from the folder that `ASM_OPENAPI` names.
pub struct Imported {
    pub name: &'static str,
    pub document: PathBuf,
}

impl Imported {
    /// `None` if `ASM_OPENAPI` is not set.
    pub fn named(name: &'static str) -> Option<Self> {
        let Some(folder) = std::env::var_os("ASM_OPENAPI") else {
            eprintln!("{name} is left out: set ASM_OPENAPI to a folder with {name}-3.0.json");
            return None;
        };
        // The generators run in folders of their own.
        let document = std::path::absolute(folder)
            .ok()?
            .join(format!("{name}-3.0.json"));
        Some(Self { name, document })
    }
}

/// Our client for the spec in a folder.
pub fn ours(spec: &Path) -> anyhow::Result<Vec<File>> {
    rust_files(&asm_codegen::load(spec)?)
}

fn rust_files(spec: &Spec) -> anyhow::Result<Vec<File>> {
    let surroundings = Surroundings {
        runtime: Some(asm_codegen::ir::Runtime {
            path: Some("../asm-runtime".to_owned()),
            ..Default::default()
        }),
        has_ext: true,
        is_workspace_root: false,
    };
    let api = asm_codegen::lower(spec);
    Ok(asm_codegen::emit::rust::files(&api, &surroundings)?)
}

/// The ASM spec as OpenAPI, which is the peer's input.
pub fn asm_document() -> PathBuf {
    root().join("docs/openapi.json")
}

/// Progenitor's client for an OpenAPI document.
pub fn peer(document: &Path) -> anyhow::Result<String> {
    let bytes =
        fs::read(document).with_context(|| format!("cannot read {}", document.display()))?;
    let mut settings = GenerationSettings::new();
    settings
        .with_interface(InterfaceStyle::Builder)
        .with_tag(TagStyle::Separate);
    let tokens = Generator::new(&settings).generate_tokens(&serde_json::from_slice(&bytes)?)?;
    Ok(prettyplease::unparse(&syn::parse2(tokens)?))
}

/// Leaves an unchanged file alone, so that cargo does not build it again.
pub fn write_peer(document: &Path, file_name: &str) -> anyhow::Result<()> {
    let (path, text) = (scratch().join(file_name), peer(document)?);
    if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
        fs::create_dir_all(scratch())?;
        fs::write(path, text)?;
    }
    Ok(())
}
