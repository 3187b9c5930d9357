//! The document's security schemes, as ways to authenticate.

use indexmap::IndexMap;

use super::document::{Document, Node};
use super::draft::{Location, Scheme};
use super::naming::{self, Scope};
use crate::check::{is_header_name, is_managed_header};

/// Each scheme that the client can follow, by the name of its builder method.
pub(super) fn schemes(document: &Document) -> IndexMap<String, Scheme> {
    let mut found: Vec<(&str, Scheme)> = Vec::new();
    for (name, node) in document.components("securitySchemes", "securityDefinitions") {
        document.findings.enter(name);
        if let Some(scheme) = document.resolve(node).and_then(|it| scheme(document, it))
            && !found.iter().any(|it| it.1 == scheme)
        {
            found.push((name, scheme));
        }
    }
    document.findings.enter("");
    if let Some(required) = document.root().get("security").filter(|_| found.len() > 1) {
        let message = "every call carries all the credentials that its client was given";
        document.findings.warn(required, message);
    }
    let keys = found
        .iter()
        .filter(|it| matches!(it.1, Scheme::Key(..)))
        .count();
    let mut scope = Scope::new(|name| vec![name.to_owned()]);
    let method = |(name, scheme): (&str, Scheme)| {
        let name = match scheme {
            Scheme::Bearer => "bearer_token".to_owned(),
            Scheme::Basic => "basic_auth".to_owned(),
            Scheme::Key(..) if keys == 1 => "api_key".to_owned(),
            Scheme::Key(..) => key_method(name),
        };
        (
            scope.claim_numbered(&name, |number| format!("{name}_{number}")),
            scheme,
        )
    };
    found.into_iter().map(method).collect()
}

/// The ending keeps the name apart from the builder's own methods.
fn key_method(scheme: &str) -> String {
    match naming::snake(scheme) {
        name if !name.starts_with(|c: char| c.is_ascii_alphabetic()) => "api_key".to_owned(),
        name if name.ends_with("key") => name,
        name => name + "_key",
    }
}

fn scheme(document: &Document, node: Node<'_>) -> Option<Scheme> {
    let lower = |key| node.text_of(key).unwrap_or_default().to_ascii_lowercase();
    let name = node
        .text_of("name")
        .filter(|it| naming::is_name(it) && !it.contains('`'));
    let key = |location| name.map(|name| Scheme::Key(location, name.to_owned()));
    let scheme = match (&*lower("type"), &*lower("scheme"), &*lower("in")) {
        ("basic", ..) | ("http", "basic", _) => Some(Scheme::Basic),
        ("http", "bearer", _) => Some(Scheme::Bearer),
        ("oauth2" | "openidconnect", ..) => {
            let message =
                "the client does not run OAuth flows: get a token, and give it to `bearer_token`";
            document.findings.warn(node, message);
            Some(Scheme::Bearer)
        }
        ("apikey", _, "header")
            if name.is_some_and(|it| is_header_name(it) && !is_managed_header(it)) =>
        {
            key(Location::Header)
        }
        ("apikey", _, "query") => key(Location::Query),
        ("apikey", _, "cookie") if name.is_some_and(is_header_name) => key(Location::Cookie),
        _ => None,
    };
    if scheme.is_none() {
        let message = "this security scheme is not imported: the client has bearer tokens, Basic and keys, and a hook for any other";
        document.findings.warn(node, message);
    }
    scheme
}

/// Whether the document says that an operation needs no credentials. Saying nothing does not count.
pub(super) fn is_anonymous(operation: Node<'_>) -> bool {
    let is_empty = |requirement: Node<'_>| requirement.entries().next().is_none();
    operation
        .get("security")
        .is_some_and(|it| it.is_list() && it.items().all(is_empty))
}
