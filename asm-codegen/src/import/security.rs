//! The document's security schemes, as ways to authenticate.

use indexmap::{IndexMap, IndexSet};

use super::document::{Document, Node};
use super::draft::{Location, Scheme};
use super::naming::{self, Scope};
use crate::check::{is_header_name, is_managed_header};

/// The schemes that the client can follow.
pub(super) struct Schemes {
    /// By the name of the builder's method.
    pub methods: IndexMap<String, Scheme>,
    /// What `credentials` calls each, by its name in the document.
    labels: IndexMap<String, String>,
}

impl Schemes {
    /// The credentials that an operation's `security`, or else the document's, names. Empty if it names all.
    ///
    /// Alternatives are not told from schemes that go together, since documents often confuse the two.
    pub fn named_by(&self, operation: Node<'_>, root: Node<'_>) -> Vec<String> {
        let security = operation.get("security").or(root.get("security"));
        let requirements = security.into_iter().flat_map(Node::items);
        let names = requirements.flat_map(Node::peek_entries);
        let labels =
            IndexSet::<&String>::from_iter(names.filter_map(|(name, _)| self.labels.get(name)));
        if labels.len() == self.methods.len() {
            return Vec::new();
        }
        labels.into_iter().cloned().collect()
    }
}

fn label(scheme: &Scheme) -> String {
    match scheme {
        Scheme::Bearer => "bearer".to_owned(),
        Scheme::Basic => "basic".to_owned(),
        Scheme::Key(location, name) => format!("{} {name}", location.as_str()),
    }
}

pub(super) fn schemes(document: &Document) -> Schemes {
    let mut labels = IndexMap::new();
    let mut found: Vec<(&str, Scheme)> = Vec::new();
    for (name, node) in document.components("securitySchemes", "securityDefinitions") {
        document.findings.enter(name);
        let Some(scheme) = document
            .resolve(node)
            .and_then(|node| scheme(document, node))
        else {
            continue;
        };
        labels.insert(name.to_owned(), label(&scheme));
        if !found.iter().any(|(_, known)| *known == scheme) {
            found.push((name, scheme));
        }
    }
    document.findings.enter("");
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
    let methods = found.into_iter().map(method).collect();
    Schemes { methods, labels }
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
