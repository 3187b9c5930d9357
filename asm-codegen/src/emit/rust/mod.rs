//! The client crate.
//!
//! ```text
//! Cargo.toml, src/lib.rs    manifest
//! src/client.rs             client
//! src/scalars.rs            scalars, if the spec names Rust types of its own
//! src/api/<resource>.rs     resource, with call for each operation
//! src/models/for_<x>.rs     index: the types that the same features enable
//! src/models/<type>.rs      model, enumeration, union, one_of
//! ```
//!
//! Models and enums are most of the crate and have a fixed layout, so they are filled in from
//! templates, which is several times faster than parsing and printing them.

mod call;
mod client;
mod conformance;
mod credentials;
mod docs;
mod enumeration;
mod errors;
mod evidence_line;
mod example;
mod index;
mod items;
mod kinds;
mod manifest;
mod model;
pub mod module;
mod one_of;
mod paths;
mod print;
mod replies;
mod resource;
mod scalars;
mod union;
mod waiter;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use rayon::prelude::*;

use super::{Error, File};
use crate::ir::{Api, Enum, Evidence, Model, Resource, Runtime, Union};

pub(crate) use manifest::{END_OF_ROOT, ENGINES};
pub use paths::external_type;
pub use print::print;

/// What the crate needs to know of the place where it is written.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    /// Where the manifest takes the runtime from, unless the spec says otherwise.
    pub runtime: Option<Runtime>,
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
    parts.extend(scalars::are_needed(api).then_some(Part::Scalars));
    // Parsing and printing take most of regen's time, and no file depends on another.
    let printed: Result<Vec<File>, Error> = parts.par_iter().map(|part| part.file(api)).collect();
    files.extend(printed?);
    Ok(files)
}

/// What one Rust file is made from.
enum Part<'a> {
    Client,
    Scalars,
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
        let (folder, name, text) = match *self {
            Self::Client => ("src", "client", print(client::file(api))?),
            Self::Scalars => ("src", "scalars", print(scalars::file(api))?),
            Self::Resources => ("src/api", "mod", print(index::resources(api))?),
            Self::Models(it) => ("src/models", "mod", print(index::models(api, it))?),
            Self::Group(it) => ("src/models", &*it.module, print(index::group(api, it))?),
            Self::Resource(it) => ("src/api", &*it.name, print(resource::file(api, it))?),
            Self::Model(it) => ("src/models", &*it.item.module, model::file(api, it)?),
            Self::Union(it) => (
                "src/models",
                &*it.item.module,
                print(match &it.base {
                    Some(base) => union::file(it, &api.models[base]),
                    None => one_of::file(it, api.has_xml()),
                })?,
            ),
            Self::Enum(it) => ("src/models", &*it.item.module, enumeration::file(it)?),
        };
        Ok(File::new(format!("{folder}/{name}.rs"), text))
    }
}

/// An identifier for a name that `check` has found valid.
pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn position(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

fn evidence_path(level: Evidence) -> &'static str {
    match level {
        Evidence::Guide => "rt::Evidence::Guide",
        Evidence::Openapi => "rt::Evidence::Openapi",
        Evidence::Capture => "rt::Evidence::Capture",
        Evidence::EarlierGuide => "rt::Evidence::EarlierGuide",
        Evidence::Successor => "rt::Evidence::Successor",
        Evidence::Inferred => "rt::Evidence::Inferred",
    }
}

/// The most arguments that clippy allows a function.
const MAX_ARGUMENTS: usize = 7;

/// The spec decides how many arguments a function takes, so clippy's advice cannot be followed.
fn allow_many_arguments(count: usize) -> Option<TokenStream> {
    (count > MAX_ARGUMENTS).then(|| quote!(#[allow(clippy::too_many_arguments)]))
}
