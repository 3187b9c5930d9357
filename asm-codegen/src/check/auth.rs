//! `api.auth`: the ways to authenticate.

use indexmap::IndexMap;

use super::namespace::wire_name;
use super::parameters::is_managed_header;
use crate::diagnostics::Report;
use crate::names::{self, Role};
use crate::read::Place;
use crate::spec::{Auth, Scheme};

pub(super) fn check(all: &IndexMap<String, Auth>, at: Place<'_>, report: &mut Report) {
    for ((name, auth), at) in at.zip(all) {
        if auth.scheme != Scheme::Asm {
            method_name(name, at, report);
        } else if name != "login" || all.len() > 1 {
            let message =
                "the scheme `asm` has a builder of its own, so it must stand alone as `login`";
            report.error(at.key(), message, "write `auth: {login: {scheme: asm}}`");
        }
        places(auth, at, report);
        details(auth, at, report);
    }
}

fn method_name(name: &str, at: Place<'_>, report: &mut Report) {
    let usable = names::builder_method(name);
    if !Role::Field.is_well_formed(name) {
        let message = format!("`{name}` is not a Rust name in snake_case");
        report.error(
            at.key(),
            message,
            "name the builder's method, such as `api_key`",
        );
    } else if usable == format!("{name}_") {
        let message = format!("`{name}` is taken by Rust or by another method of the builder");
        report.error(
            at.key(),
            message,
            format!("choose another name, such as `{name}_auth`"),
        );
    }
}

fn details(auth: &Auth, at: Place<'_>, report: &mut Report) {
    let is_oauth = auth.scheme == Scheme::Oauth2;
    for (key, text, is_allowed, owner) in [
        (
            "prefix",
            &auth.prefix,
            auth.header.is_some(),
            "a key in a header",
        ),
        ("token_url", &auth.token_url, is_oauth, "`scheme: oauth2`"),
        (
            "refresh_url",
            &auth.refresh_url,
            is_oauth,
            "`scheme: oauth2`",
        ),
    ] {
        let Some(text) = text else { continue };
        let is_sendable = |c: char| c.is_ascii_graphic() && c != '`' || c == ' ' && key == "prefix";
        if !is_allowed {
            report.error(
                at.get(key).key(),
                format!("`{key}` is for {owner}"),
                "remove it",
            );
        } else if text.trim().is_empty() || !text.chars().all(is_sendable) {
            report.error(
                at.get(key),
                format!("this `{key}` cannot be sent"),
                "use printable ASCII",
            );
        }
    }
}

fn places(auth: &Auth, at: Place<'_>, report: &mut Report) {
    let mut places = auth.places();
    match (auth.scheme, places.next(), places.next()) {
        (Scheme::Key, None, _) => {
            let help =
                "add `header`, `query` or `cookie` with its name, such as `header: X-Api-Key`";
            report.error(at.key(), "a key needs a place in the request", help);
        }
        (Scheme::Key, Some((first, _)), Some((second, _))) => {
            let help = "remove one, or give each an entry of its own under `auth`";
            let first = (at.get(first).key(), "the first");
            report.conflict(
                at.get(second).key(),
                first,
                "a key has only one place",
                help,
            );
        }
        (Scheme::Key, Some((place, name)), None) => place_name(place, name, at.get(place), report),
        (_, Some((place, _)), _) => {
            let help = "remove it, or write `scheme: key`";
            report.error(at.get(place).key(), format!("`{place}` is for a key"), help);
        }
        (_, None, _) => {}
    }
}

fn place_name(place: &str, name: &str, at: Place<'_>, report: &mut Report) {
    let is_token = |c: char| c.is_ascii_alphanumeric() || "!#$%&'*+-.^_|~".contains(c);
    if !wire_name(name, at.into(), report) {
        return;
    }
    if name.contains('`') || place != "query" && !name.chars().all(is_token) {
        let message = format!("`{name}` cannot be the name of a key");
        report.error(at, message, "use ASCII letters, digits and hyphens");
    } else if place == "header" && is_managed_header(name) {
        report.error(
            at,
            format!("the client sets `{name}` itself"),
            "name another header",
        );
    }
}
