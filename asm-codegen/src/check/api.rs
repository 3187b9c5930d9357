//! The `api` section.

use super::namespace::{Namespace, wire_name};
use super::scope::Scope;
use super::{auth, pages};
use crate::diagnostics::{Report, Spot};
use crate::names;
use crate::read::Place;
use crate::spec::{Api, Conventions, Package, Route, Runtime};

pub(super) fn check<'a>(scope: &Scope<'a>, api: &'a Api, at: Place<'_>, report: &mut Report) {
    // These rules are independent, so they apply even if part of the section was dropped.
    let get = |key| at.get(key).certain();
    base_path(&api.base_path, get("base_path"), report);
    package(&api.package, get("package"), report);
    if let Some(edition) = api.edition.filter(|edition| !(1..=2).contains(edition)) {
        let help = "write 1 or 2, or update the generator";
        report.error(
            get("edition"),
            format!("there is no edition {edition}"),
            help,
        );
    }
    conventions(&api.conventions, get("conventions"), report);
    if let Some(url) = &api.server {
        server(url, get("server"), report);
    }
    if let Some(all) = &api.auth {
        auth::check(all, get("auth"), report);
    }
    if let Some(pages) = &api.conventions.pages {
        pages::keys(pages, get("conventions").get("pages"), report);
    }
    if let Some(source) = &api.package.runtime {
        runtime(source, get("package").get("runtime"), report);
    }
    for (&code, at) in get("statuses").zip(api.statuses.keys()) {
        status(code, at.key(), report);
    }
    for (header, at) in get("auth_headers").zip(api.auth_headers.keys()) {
        auth_header(header, at.key(), report);
    }
    if let Some(model) = &api.error_body {
        scope.model(model, get("error_body"), report);
    }
}

/// The name becomes that of an OpenAPI security scheme, which allows only these characters.
fn auth_header(name: &str, at: Spot, report: &mut Report) {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-._".contains(c);
    if name.is_empty() || !name.chars().all(is_allowed) {
        let help = "use letters, digits and `-._`, such as `x-api-key`";
        report.error(at, format!("`{name}` is not a valid header name"), help);
    }
}

pub(super) fn status(code: u16, at: Spot, report: &mut Report) {
    if !(100..600).contains(&code) {
        let message = format!("{code} is not an HTTP status");
        report.error(at, message, "a status is from 100 to 599");
    }
}

pub(crate) fn is_base_path(path: &str) -> bool {
    let is_fixed = |route: Route| {
        route.is_plain() && route.path() == path && route.placeholders().next().is_none()
    };
    path.is_empty() || Route::try_from(format!("GET {path}")).is_ok_and(is_fixed)
}

pub(super) fn base_path(path: &str, at: Place<'_>, report: &mut Report) {
    if !is_base_path(path) {
        let help = "write fixed words with a slash before each and none after, such as `/api/v1`";
        report.error(at, format!("`{path}` is not a base path"), help);
    }
}

pub(super) fn is_server(url: &str) -> bool {
    let host = ["https://", "http://"]
        .iter()
        .find_map(|it| url.strip_prefix(it));
    let is_in_host = |c: char| c.is_ascii_alphanumeric() || "-._:[]".contains(c);
    host.is_some_and(|host| !host.is_empty() && host.chars().all(is_in_host))
}

fn server(url: &str, at: Place<'_>, report: &mut Report) {
    if !is_server(url) {
        let help = "write a scheme and a host, such as `https://api.example.com`; a path goes under `base_path`";
        report.error(at, format!("`{url}` is not the URL of a server"), help);
    }
}

fn runtime(source: &Runtime, at: Place<'_>, report: &mut Report) {
    let places = [&source.git, &source.path, &source.registry];
    if places.into_iter().flatten().count() != 1 {
        let help = "write `{git: URL, rev: HASH}`, `{path: FOLDER}` or `{registry: NAME}`";
        let message = "`runtime` needs one of `git`, `path` and `registry`";
        report.error(at.key(), message, help);
    } else if source.rev.is_some() && source.git.is_none() {
        report.error(at.get("rev").key(), "`rev` is for `git`", "remove it");
    } else if let Some(url) = source.git.as_ref().filter(|it| !it.contains("://")) {
        let help =
            "cargo needs a scheme, as in `https://host/repo.git` or `ssh://git@host/repo.git`";
        report.error(at.get("git"), format!("`{url}` is not a URL"), help);
    }
}

fn package(package: &Package, at: Place<'_>, report: &mut Report) {
    let Package { name, version, .. } = package;
    if !names::is_well_formed_package(name) {
        let help = "join lower-case words with `-`, such as `pool-client`";
        let message = format!("`{name}` is not a valid crate name");
        report.error(at.get("name"), message, help);
    } else if names::is_reserved_package(name) {
        let message = format!("the crate name `{name}` is taken by Rust or by a dependency");
        let help = format!("choose another, such as `{name}-client`");
        report.error(at.get("name"), message, help);
    }
    if semver::Version::parse(version).is_err() {
        let message = format!("`{version}` is not a valid crate version");
        let help = "write three numbers, such as `0.1.0`";
        report.error(at.get("version"), message, help);
    }
}

fn conventions(conventions: &Conventions, at: Place<'_>, report: &mut Report) {
    let mut parameters = Namespace::new("are both sent as", "give each a parameter of its own");
    for (key, wire) in [
        ("offset", &conventions.offset),
        ("limit", &conventions.limit),
        ("filter", &conventions.filter),
        ("sort", &conventions.sort),
    ] {
        if wire_name(wire, at.get(key).into(), report) {
            parameters.claim(wire, key, at.get(key).into(), report);
        }
    }
    if conventions.page_size == 0 {
        let help = "give the number of items that come when no limit is sent";
        report.error(at.get("page_size"), "a page cannot hold 0 items", help);
    }
}
