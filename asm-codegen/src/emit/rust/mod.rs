//! The client crate.
//!
//! ```text
//! Cargo.toml, src/lib.rs    manifest
//! src/client.rs             the `Client` newtype
//! src/api/<resource>.rs     resource, with call for each operation
//! src/models/<type>.rs      model, enumeration, union
//! ```

mod call;
mod docs;
mod enumeration;
mod example;
mod index;
mod manifest;
mod model;
mod paths;
mod print;
mod resource;
mod union;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::{Error, File};
use crate::ir::{Api, Evidence};

pub(crate) use print::print;
pub(crate) use resource::rule as wait_rule;

/// What the crate needs to know of the place where it is written.
#[derive(Clone, Debug)]
pub struct Surroundings {
    /// The folder of `asm-runtime`, as the manifest should name it.
    pub runtime_path: String,
    /// Whether a handwritten `src/ext/mod.rs` is there to be declared.
    pub has_ext: bool,
}

/// The files of the crate, relative to its folder.
pub fn files(api: &Api, surroundings: &Surroundings) -> Result<Vec<File>, Error> {
    let mut files = manifest::files(api, surroundings)?;
    let mut add = |path: &str, tokens: TokenStream| -> Result<(), Error> {
        files.push(File::new(format!("src/{path}.rs"), print(tokens)?));
        Ok(())
    };
    add("client", index::client(api))?;
    add("api/mod", index::resources(api))?;
    add("models/mod", index::models(api))?;
    for it in &api.resources {
        add(&format!("api/{}", it.name), resource::file(api, it))?;
    }
    for it in api.models.values() {
        add(&format!("models/{}", it.item.module), model::file(it))?;
    }
    for it in api.unions.values() {
        add(&format!("models/{}", it.item.module), union::file(api, it))?;
    }
    for it in api.enums.values() {
        add(&format!("models/{}", it.item.module), enumeration::file(it))?;
    }
    Ok(files)
}

/// An identifier for a name that `check` has found valid.
pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn position(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

pub(crate) fn evidence(level: Evidence) -> TokenStream {
    match level {
        Evidence::Guide => quote!(rt::Evidence::Guide),
        Evidence::Capture => quote!(rt::Evidence::Capture),
        Evidence::EarlierGuide => quote!(rt::Evidence::EarlierGuide),
        Evidence::Successor => quote!(rt::Evidence::Successor),
        Evidence::Inferred => quote!(rt::Evidence::Inferred),
    }
}

/// `.method(&["a", "b"])`, or nothing for no words.
fn with_words(method: &str, words: &[String]) -> Option<TokenStream> {
    let method = ident(method);
    (!words.is_empty()).then(|| quote!(.#method(&[#(#words),*])))
}

/// The spec decides how many arguments a function takes, so clippy's advice cannot be followed.
fn allow_many_arguments(count: usize) -> Option<TokenStream> {
    const CLIPPY_LIMIT: usize = 7;
    (count > CLIPPY_LIMIT).then(|| quote!(#[allow(clippy::too_many_arguments)]))
}
