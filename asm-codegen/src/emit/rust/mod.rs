//! The client crate.
//!
//! ```text
//! Cargo.toml, src/lib.rs    manifest
//! src/client.rs             client
//! src/api/<resource>.rs     resource, with call for each operation
//! src/models/for_<x>.rs     index: the types that the same features enable
//! src/models/<type>.rs      model, enumeration, union, one_of
//! ```

mod by_name;
mod call;
mod client;
mod docs;
mod enumeration;
mod example;
mod index;
mod manifest;
mod model;
mod one_of;
mod paths;
mod print;
mod replies;
mod resource;
mod union;
mod waiter;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use rayon::prelude::*;

use super::{Error, File};
use crate::ir::{Api, Enum, Evidence, Model, Resource, Union};

pub(crate) use paths::rust_type;
pub(crate) use print::print;
pub(crate) use waiter::{follow_ups, route, rules as wait_rules};

/// What the crate needs to know of the place where it is written.
#[derive(Clone, Debug)]
pub struct Surroundings {
    /// The folder of `asm-runtime`, as the manifest names it unless the spec says otherwise.
    pub runtime_path: String,
    /// Whether a handwritten `src/ext/mod.rs` is there to be declared.
    pub has_ext: bool,
    /// Whether it lies inside a workspace that does not list it, and so must be one itself.
    pub is_workspace_root: bool,
}

/// The files of the crate, relative to its folder.
pub fn files(api: &Api, surroundings: &Surroundings) -> Result<Vec<File>, Error> {
    let groups = index::groups(api);
    let mut parts = vec![Part::Client, Part::Resources, Part::Models(&groups)];
    parts.extend(groups.iter().map(Part::Group));
    parts.extend(api.resources.iter().map(Part::Resource));
    parts.extend(api.models.values().map(Part::Model));
    parts.extend(api.unions.values().map(Part::Union));
    parts.extend(api.enums.values().map(Part::Enum));
    let mut files = manifest::files(api, surroundings)?;
    // Parsing and printing take most of regen's time, and no file depends on another.
    let printed: Result<Vec<File>, Error> = parts.par_iter().map(|part| part.file(api)).collect();
    files.extend(printed?);
    Ok(files)
}

/// What one Rust file is made from.
enum Part<'a> {
    Client,
    Resources,
    Models(&'a [index::Group<'a>]),
    Group(&'a index::Group<'a>),
    Resource(&'a Resource),
    Model(&'a Model),
    Union(&'a Union),
    Enum(&'a Enum),
}

impl Part<'_> {
    fn file(&self, api: &Api) -> Result<File, Error> {
        let (folder, name, tokens) = match *self {
            Self::Client => ("src", "client", client::file(api)),
            Self::Resources => ("src/api", "mod", index::resources(api)),
            Self::Models(it) => ("src/models", "mod", index::models(it)),
            Self::Group(it) => ("src/models", &*it.module, index::group(api, it)),
            Self::Resource(it) => ("src/api", &*it.name, resource::file(api, it)),
            Self::Model(it) => ("src/models", &*it.item.module, model::file(api, it)),
            Self::Union(it) => (
                "src/models",
                &*it.item.module,
                match &it.base {
                    Some(base) => union::file(it, &api.models[base]),
                    None => one_of::file(it),
                },
            ),
            Self::Enum(it) => ("src/models", &*it.item.module, enumeration::file(it)),
        };
        Ok(File::new(format!("{folder}/{name}.rs"), print(tokens)?))
    }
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
        Evidence::Openapi => quote!(rt::Evidence::Openapi),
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
