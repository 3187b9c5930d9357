//! `Cargo.toml` and `src/lib.rs`, which are mostly prose.
//!
//! rustfmt formats `lib.rs` on its way to the handwritten `ext` module, so the template for
//! `lib.rs` must already be in rustfmt's style.

use askama::Template;

use super::Surroundings;
use super::docs::Docs;
use super::example::crate_name;
use crate::emit::prose::escape;
use crate::emit::{Error, File, MARK};
use crate::ir::Api;
use crate::names::ALL_MODELS_FEATURE;

#[derive(Template)]
#[template(path = "client/Cargo.toml.txt", escape = "none")]
struct Manifest<'a> {
    api: &'a Api,
    description: String,
    license: Option<String>,
    keywords: Vec<String>,
    runtime_path: String,
}

#[derive(Template)]
#[template(path = "client/lib.rs.txt", escape = "none")]
struct Root {
    introduction: Vec<String>,
    crate_name: String,
    has_ext: bool,
}

/// Generated code calls the runtime's hidden items, so it needs the runtime released with this generator.
const RUNTIME_VERSION: &str = env!("CARGO_PKG_VERSION");
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

pub(super) fn files(api: &Api, surroundings: &Surroundings) -> Result<Vec<File>, Error> {
    let package = &api.package;
    let manifest = Manifest {
        api,
        description: toml_string(package.description.as_ref().unwrap_or(&api.title)),
        license: package.license.as_deref().map(toml_string),
        keywords: package.keywords.iter().map(|it| toml_string(it)).collect(),
        runtime_path: toml_string(&surroundings.runtime_path),
    };
    let (title, version) = (escape(&api.title), escape(&api.version));
    let introduction =
        Docs::new(&format!("A client for {title}, version {version}.")).prose(&api.doc);
    let root = Root {
        introduction: introduction.comment_lines().collect(),
        crate_name: crate_name(api),
        has_ext: surroundings.has_ext,
    };
    Ok(vec![
        File::new("Cargo.toml", manifest.render()? + "\n"),
        File::new("src/lib.rs", root.render()? + "\n"),
    ])
}

/// Quotes text as a TOML string. A JSON string is one, except that TOML also requires DEL to be escaped.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text)
        .to_string()
        .replace('\u{7f}', "\\u007F")
}
