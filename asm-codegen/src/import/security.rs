//! The document's security schemes, as ways to authenticate.

use indexmap::{IndexMap, IndexSet};

use super::document::{Document, Node};
use super::draft::{Location, Scheme};
use super::naming::{self, Scope};
use crate::check::{is_header_name, is_managed_header};
use crate::spec::Edition;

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
        if labels.len() == IndexSet::<&String>::from_iter(self.labels.values()).len() {
            return Vec::new();
        }
        labels.into_iter().cloned().collect()
    }
}

fn label(scheme: &Scheme) -> String {
    match scheme {
        Scheme::Bearer | Scheme::OAuth { .. } => "bearer".to_owned(),
        Scheme::Basic => "basic".to_owned(),
        Scheme::Key(location, name, _) => format!("{} {name}", location.as_str()),
    }
}

pub(super) fn schemes(document: &Document) -> Schemes {
    let (mut labels, mut flows) = (IndexMap::new(), Vec::new());
    let mut found: Vec<(&str, Scheme)> = Vec::new();
    for (name, node) in document.components("securitySchemes", "securityDefinitions") {
        document.findings.enter(name);
        let Some(node) = document.resolve(node) else {
            continue;
        };
        let Some(scheme) = scheme(document, node) else {
            continue;
        };
        flows.extend(oauth_flows(node));
        labels.insert(name.to_owned(), label(&scheme));
        if !found
            .iter()
            .any(|(_, known)| label(known) == label(&scheme))
        {
            found.push((name, scheme));
        }
    }
    document.findings.enter("");
    found.extend(oauth(&flows).map(|scheme| ("", scheme)));
    let keys = found
        .iter()
        .filter(|it| matches!(it.1, Scheme::Key(..)))
        .count();
    let mut scope = Scope::new(|name| vec![name.to_owned()]);
    let method = |(name, scheme): (&str, Scheme)| {
        let name = match scheme {
            Scheme::Bearer => "bearer_token".to_owned(),
            Scheme::Basic => "basic_auth".to_owned(),
            Scheme::OAuth { .. } => "oauth".to_owned(),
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
    let key = |location| {
        let has_prefix = location == Location::Header && document.edition >= Edition::Two;
        name.map(|name| {
            Scheme::Key(
                location,
                name.to_owned(),
                prefix(node).filter(|_| has_prefix),
            )
        })
    };
    let scheme = match (&*lower("type"), &*lower("scheme"), &*lower("in")) {
        ("basic", ..) | ("http", "basic", _) => Some(Scheme::Basic),
        ("http", "bearer", _) => Some(Scheme::Bearer),
        ("oauth2" | "openidconnect", ..) => Some(Scheme::Bearer),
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

/// OpenAPI has no key for the word before a key, so documents say it in prose: `must be prefixed with "Token"`.
fn prefix(scheme: Node<'_>) -> Option<String> {
    let prose = scheme.peek("description")?.text()?;
    let is_about_prefix = ["prefix", "prepend"]
        .iter()
        .any(|word| prose.to_lowercase().contains(word));
    let is_authorization = scheme
        .text_of("name")?
        .eq_ignore_ascii_case("authorization");
    let quoted = prose.split(['"', '`']).skip(1).step_by(2).map(str::trim);
    let words = quoted.filter(|word| {
        !word.eq_ignore_ascii_case("authorization") && word.chars().all(|c| c.is_ascii_alphabetic())
    });
    match Vec::from_iter(words)[..] {
        [word] if is_about_prefix && is_authorization && !word.is_empty() => {
            Some(format!("{word} "))
        }
        _ => None,
    }
}

/// Each flow of an OAuth scheme, and whether it gives a first token without a browser.
fn oauth_flows(scheme: Node<'_>) -> Vec<(Node<'_>, bool)> {
    let is_direct = |name: &str| ["clientCredentials", "application", "password"].contains(&name);
    let kind = scheme
        .text_of("type")
        .unwrap_or_default()
        .to_ascii_lowercase();
    match (kind.as_str(), scheme.peek("flows")) {
        ("oauth2", Some(flows)) => (flows.peek_entries())
            .map(|(name, flow)| (flow, is_direct(name)))
            .collect(),
        // Swagger 2.0 has one flow, in the scheme itself.
        ("oauth2" | "openidconnect", _) => {
            vec![(scheme, scheme.text_of("flow").is_some_and(is_direct))]
        }
        _ => Vec::new(),
    }
}

/// One way to log in for all flows, since they nearly always share their addresses.
fn oauth(flows: &[(Node<'_>, bool)]) -> Option<Scheme> {
    let url = |key: &str, wants_direct: bool| {
        let mut fitting = flows
            .iter()
            .filter(|(_, is_direct)| *is_direct == wants_direct);
        let is_usable = |url: &&str| {
            !url.is_empty()
                && url
                    .chars()
                    .all(|c| c.is_ascii_graphic() && !"`{}".contains(c))
        };
        fitting.find_map(|(flow, _)| flow.text_of(key).map(str::trim).filter(is_usable))
    };
    let token_url = url("tokenUrl", true).or(url("tokenUrl", false));
    let refresh_url =
        (url("refreshUrl", false).or(url("tokenUrl", false))).or(url("refreshUrl", true));
    // The implicit flow has no address for tokens. OpenID Connect has one, which only its server knows.
    let has_tokens =
        token_url.is_some() || flows.iter().any(|(flow, _)| flow.has("openIdConnectUrl"));
    has_tokens.then(|| Scheme::OAuth {
        token_url: token_url.map(str::to_owned),
        refresh_url: refresh_url
            .filter(|url| Some(*url) != token_url)
            .map(str::to_owned),
    })
}

/// Whether the document says that an operation needs no credentials. Saying nothing does not count.
pub(super) fn is_anonymous(operation: Node<'_>) -> bool {
    let is_empty = |requirement: Node<'_>| requirement.entries().next().is_none();
    operation
        .get("security")
        .is_some_and(|it| it.is_list() && it.items().all(is_empty))
}
