//! The settings for the whole API: its name, its address and its crate.

use indexmap::IndexMap;

use super::document::{Document, Node};
use super::draft::{Api, Operation, Scheme};
use super::{naming, prose};
use crate::check::{is_base_path, is_own_server};
use crate::names;

/// The most words of the title that go into the crate's name.
const PACKAGE_WORDS: usize = 4;

pub(super) fn settings(
    document: &Document,
    auth: IndexMap<String, Scheme>,
    operations: &mut [Operation],
) -> Api {
    let root = document.root();
    let info = root
        .get("info")
        .and_then(|it| document.resolve(it))
        .unwrap_or(root);
    let line = |key| {
        info.text_of(key)
            .map(prose::line)
            .filter(|it| !it.is_empty())
    };
    let title = line("title").unwrap_or_else(|| "API".to_owned());
    let (server, base_path) = address(document, operations);
    if auth.is_empty() {
        let message = "the document has no security scheme to import, so the client sends no credentials; if the API needs some, add `auth` to api.yaml";
        document.findings.warn(root, message);
    }
    let tags = root.items_of("tags");
    let described = tags.filter_map(|tag| {
        Some((
            naming::resource_of_tag(document.edition, tag.text_of("name")?),
            prose::description(tag)?,
        ))
    });
    Api {
        edition: document.edition,
        package: package(&title),
        title,
        version: line("version").unwrap_or_else(|| "unknown".to_owned()),
        doc: prose::join([
            info.text_of("summary").and_then(prose::reduce),
            prose::description(info),
        ]),
        server,
        base_path,
        auth,
        resource_docs: described.collect(),
    }
}

/// `Swagger Petstore - OpenAPI 3.0` gives `petstore-client`.
fn package(title: &str) -> String {
    let is_noise = |word: &str| {
        ["api", "apis", "client", "openapi", "rest", "swagger", "the"].contains(&word)
            || word
                .trim_start_matches('v')
                .starts_with(|c: char| c.is_ascii_digit())
    };
    let mut words = naming::words(&title.to_lowercase());
    words.retain(|word| !is_noise(word));
    words.truncate(PACKAGE_WORDS);
    Some(words.join("-") + "-client")
        .filter(|name| names::is_well_formed_package(name) && !names::is_reserved_package(name))
        .unwrap_or_else(|| "api-client".to_owned())
}

/// The URL of the first entry under `servers`, with the default of each variable.
pub(super) fn first_server(holder: Node<'_>) -> Option<String> {
    let server = holder.items_of("servers").next()?;
    let mut url = server.text_of("url").or(server.text())?.trim().to_owned();
    for (name, variable) in server.entries_of("variables") {
        if let Some(default) = variable.text_of("default") {
            url = url.replace(&format!("{{{name}}}"), default);
        }
    }
    Some(url.trim_end_matches('/').to_owned())
}

/// An operation's `server` for its own `url`: only the path if the host is the usual one. `None` if it is unusable.
pub(super) fn own_server(url: &str, usual: Option<&str>) -> Option<String> {
    fn split(url: &str) -> Option<(&str, &str)> {
        let (_, rest) = url.split_once("://")?;
        Some(rest.split_at(rest.find('/').unwrap_or(rest.len())))
    }
    let is_loopback = |host: &str| {
        let name = host.split(':').next().unwrap_or_default();
        name == "localhost"
            || name
                .parse()
                .is_ok_and(|address: std::net::Ipv4Addr| address.is_loopback())
    };
    let server = match split(url) {
        Some((host, path))
            if usual
                .and_then(split)
                .is_some_and(|(usual, _)| usual == host) =>
        {
            path
        }
        Some((host, _)) if !is_real_host(host) && !is_loopback(host) => return None,
        _ => url,
    };
    let server = if server.is_empty() { "/" } else { server };
    is_own_server(server).then(|| server.to_owned())
}

/// The default host, if there is one, and the base path.
fn address(document: &Document, operations: &mut [Operation]) -> (Option<String>, String) {
    let root = document.root();
    let (url, at) = match first_server(root) {
        Some(url) => (url, root.key("servers")),
        None => (swagger_url(root), root.key("basePath")),
    };
    if root.items_of("servers").nth(1).is_some() {
        document.findings.warn(
            at,
            "only the first server is imported; the client's builder takes any other",
        );
    }
    let (scheme, rest) = match url.split_once("//") {
        Some((scheme, rest)) if !scheme.contains('/') => (scheme.trim_end_matches(':'), rest),
        _ => ("", url.as_str()),
    };
    // Without a scheme, `v1` is a path, and `api.example.com/v1` and `{host}/v1` start with a host.
    let first = rest.split('/').next().unwrap_or_default();
    let has_host = rest.len() < url.len()
        || first.trim_matches('.').contains(['.', ':', '{']) && !is_version(first);
    let (host, path) = rest.split_at(if has_host { first.len() } else { 0 });
    let scheme = if scheme.eq_ignore_ascii_case("http") {
        "http"
    } else {
        "https"
    };
    let server = is_real_host(host).then(|| format!("{scheme}://{}", host.to_ascii_lowercase()));
    let segments = path.split('/').filter(|it| !matches!(*it, "" | "."));
    let base_path: String = segments.map(|it| format!("/{it}")).collect();
    if base_path.contains(['{', '}', '?', '#']) {
        let message = format!(
            "`{base_path}` cannot be a base path: set `base_path` in api.yaml, or on the client's builder"
        );
        document.findings.loosen(at, message);
        operations.iter_mut().for_each(|it| it.is_loosened = true);
        return (server, String::new());
    }
    // `check` takes a route that starts with the base path for a mistake.
    let repeats = |it: &Operation| it.route.path().starts_with(&format!("{base_path}/"));
    if !is_base_path(&base_path) || !base_path.is_empty() && operations.iter().any(repeats) {
        let message = format!(
            "the base path `{base_path}` needs escaping, or some paths repeat it; it is written into each route, so that they are sent as the document says"
        );
        document.findings.warn(at, message);
        let usual = operations
            .iter_mut()
            .filter(|operation| operation.server.is_none());
        for Operation { route, .. } in usual {
            let whole = route.to_string().replacen(' ', &format!(" {base_path}"), 1);
            *route = whole.try_into().unwrap_or_else(|_| route.clone());
        }
        return (server, String::new());
    }
    (server, base_path)
}

fn swagger_url(root: Node<'_>) -> String {
    let path = root
        .text_of("basePath")
        .unwrap_or_default()
        .trim()
        .trim_start_matches('/');
    let schemes: Vec<&str> = root.items_of("schemes").filter_map(Node::text).collect();
    let scheme = if schemes == ["http"] { "http" } else { "https" };
    match root
        .text_of("host")
        .map(|it| it.trim().trim_end_matches('/'))
    {
        Some(host) if host.contains("://") => format!("{host}/{path}"),
        Some(host) => format!("{scheme}://{host}/{path}"),
        None => format!("/{path}"),
    }
}

fn is_version(word: &str) -> bool {
    word.trim_start_matches('v').split('.').count() < 4
        && word
            .trim_start_matches('v')
            .chars()
            .all(|c| c.is_ascii_digit() || c == '.')
}

/// Credentials go to the default host, so a placeholder must not become one.
fn is_real_host(host: &str) -> bool {
    let (name, port) = host.split_once(':').unwrap_or((host, "443"));
    let name = name.to_ascii_lowercase();
    let is_label = |label: &str| {
        !label.is_empty() && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
    };
    let is_placeholder =
        |label: &str| ["example", "invalid", "local", "localhost", "test"].contains(&label);
    port.parse::<u16>().is_ok()
        && name.contains('.')
        && name.parse::<std::net::Ipv4Addr>().is_err()
        && name.split('.').all(is_label)
        && !name.rsplit('.').take(2).any(is_placeholder)
}
