//! The rules that a spec must meet beyond its schema. `lower` and the emitters rely on them.
//!
//! An unknown type or property is reported once, where it is named. Other rules skip it.

mod access;
mod api;
mod auth;
mod body;
mod enums;
mod inheritance;
mod job_starts;
mod kinds;
mod limits;
mod models;
mod namespace;
mod operations;
mod pages;
mod parameters;
mod replies;
mod resources;
mod scope;
mod site;
mod types;
mod unions;
mod variants;
mod waiters;

use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::File;
pub(crate) use access::is_own_server;
pub(crate) use api::is_base_path;
pub(crate) use enums::names_literal;
pub(crate) use inheritance::MAX_BASES;
pub(crate) use namespace::is_xml_name;
pub(crate) use parameters::{is_header_name, is_managed_header};
use scope::Scope;

/// `spec` holds the sections of all files, and `root` the position of each value.
pub(crate) fn check(spec: &File, root: Place<'_>, report: &mut Report) {
    let scope = Scope::new(spec, root, report);
    if let Some(api) = &spec.api {
        api::check(&scope, api, root.get("api"), report);
        kinds::check(&scope, api, root.get("api"), report);
    }
    types::check(spec, root, report);
    for ((key, model), at) in root.get("models").zip(&spec.models) {
        models::check(&scope, key, model, at, report);
    }
    for ((key, union), at) in root.get("unions").zip(&spec.unions) {
        unions::check(&scope, key, union, at, report);
    }
    for (enumeration, at) in root.get("enums").zip(spec.enums.values()) {
        enums::check(enumeration, at, report);
    }
    resources::check(&scope, root.get("resources"), report);
    site::check(&scope, root, report);
}
