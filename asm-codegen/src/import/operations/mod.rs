//! Turns each operation of the document into one of the spec.

mod bodies;
mod examples;
mod forms;
mod media;
mod names;
mod paging;
mod parameters;
mod replies;
mod routes;
mod streams;
mod styles;

use std::collections::HashSet;

use indexmap::IndexMap;

use super::document::{Document, Node};
use super::draft::{Operation, Scheme};
use super::security::Schemes;
use super::types::{Hint, Types};
use super::{api, naming, prose, security};
use crate::spec::{Format, Method};
use forms::OtherForms;
use routes::Path;

/// The keys of a path item that are not operations.
const ITEM_KEYS: [&str; 5] = ["$ref", "description", "parameters", "servers", "summary"];

/// An operation as it stands in the document.
struct Source<'a> {
    node: Node<'a>,
    /// The path item that holds it, and the entry under `paths`, which differs if it is a `$ref`.
    item: Node<'a>,
    written_item: Node<'a>,
    method: Method,
    written_path: &'a str,
    path: Path,
    resource: String,
}

/// What the parts of one operation are converted with.
struct Context<'a, 't> {
    document: &'a Document,
    types: &'t mut Types<'a>,
    auth: &'t IndexMap<String, Scheme>,
    source: &'t Source<'a>,
    /// The operation as the owner of inline schemas.
    hint: Hint,
    other_forms: OtherForms<'a>,
}

pub(super) fn all<'a>(
    document: &'a Document,
    schemes: &Schemes,
    types: &mut Types<'a>,
) -> Vec<Operation> {
    let mut sources = sources(document);
    names::regroup(document, &mut sources);
    routes::unite_lookalikes(document, &mut sources);
    let names = names::of_all(document, &sources);
    let (mut operations, mut other_forms) = (Vec::new(), Vec::new());
    for (source, name) in sources.iter().zip(names) {
        document.findings.enter(source.subject());
        let hint = Hint::of(naming::camel(&format!("{} {name}", source.resource)), "");
        let mut context = Context {
            document,
            types,
            auth: &schemes.methods,
            source,
            hint,
            other_forms: OtherForms::default(),
        };
        operations.push(context.operation(name, schemes));
        other_forms.push((source, context.hint, context.other_forms));
    }
    let mut operations = forms::add(document, &schemes.methods, types, operations, other_forms);
    document.findings.enter("");
    // Operations that share a route must have the same marks.
    let signed = operations.iter().filter(|it| !it.is_anonymous);
    let signed: HashSet<String> = signed.map(|it| it.route.to_string()).collect();
    for operation in operations.iter_mut().filter(|it| it.is_anonymous) {
        operation.is_anonymous = !signed.contains(&operation.route.to_string());
    }
    let root = document.root();
    for (name, node) in root
        .entries_of("webhooks")
        .chain(root.entries_of("x-webhooks"))
    {
        let outer = document.findings.enter(name);
        document.findings.warn(
            node,
            "a webhook is a request that the server sends, and is not imported",
        );
        document.findings.enter(outer);
    }
    if operations.is_empty() {
        document
            .findings
            .warn(root.key("paths"), "the document has no operation to import");
    }
    operations
}

fn sources(document: &Document) -> Vec<Source<'_>> {
    let findings = &document.findings;
    let sections = ["paths", "x-ms-paths"]
        .into_iter()
        .filter_map(|key| document.root().get(key));
    let mut sources = Vec::new();
    for paths in sections.filter_map(|it| document.resolve(it)) {
        if !paths.is_map() {
            findings.error(
                paths,
                "`paths` is not a map, so no operation is read from it",
            );
        }
        for (written_path, own) in paths.entries().filter(|it| !it.0.starts_with("x-")) {
            findings.enter(written_path);
            let Some(item) = document
                .resolve(own)
                .filter(|it| it.is_map() || it.is_null())
            else {
                findings.leave_out(
                    paths.key(written_path),
                    "nothing can be read of this path, which may have several",
                );
                continue;
            };
            let beside = own
                .entries()
                .filter(|(key, _)| own != item && !item.has(key));
            for (key, node) in item.entries().chain(beside) {
                let Some(method) = Method::ALL
                    .into_iter()
                    .find(|it| it.as_str().eq_ignore_ascii_case(key))
                else {
                    report_other_key(document, key, node);
                    continue;
                };
                findings.enter(format!("{} {written_path}", method.as_str()));
                let Some(node) = document.resolve(node).filter(|it| it.is_map()) else {
                    findings.leave_out(item.key(key), "it is not a map");
                    continue;
                };
                match Path::read(document, method, written_path, paths.key(written_path)) {
                    Ok(path) => {
                        let resource = names::resource(node, written_path);
                        sources.push(Source {
                            node,
                            item,
                            written_item: own,
                            method,
                            written_path,
                            path,
                            resource,
                        });
                    }
                    Err(reason) => findings.leave_out(item.key(key), &reason),
                }
            }
        }
    }
    findings.enter("");
    sources
}

fn report_other_key(document: &Document, key: &str, node: Node<'_>) {
    let findings = &document.findings;
    if key == "additionalOperations" {
        node.entries()
            .for_each(|(method, node)| report_other_key(document, method, node));
    } else if node.has("responses") || node.has("operationId") {
        findings.leave_out(node, &format!("a spec has no method `{key}`"));
    } else if !ITEM_KEYS.contains(&key) && !key.starts_with("x-") {
        findings.loosen(node, format!("`{key}` is not a method, and is not read"));
    }
}

impl Source<'_> {
    fn subject(&self) -> String {
        format!("{} {}", self.method.as_str(), self.written_path)
    }
}

impl Context<'_, '_> {
    fn operation(&mut self, name: String, schemes: &Schemes) -> Operation {
        let findings = &self.document.findings;
        let node = self.source.node;
        let losses = findings.losses();
        let declared = self.declared_parameters();
        let (route, mut parameters) = self.parameters(&declared);
        let mut body = self.body(&declared, &mut parameters);
        let mut replies = self.replies();
        // The call's format is that of its reply, so a body in the other one must name its own.
        if body.format == Some(Format::Json) && replies.format == Some(Format::Xml) {
            body.media_type
                .get_or_insert_with(|| media::JSON.to_owned());
        }
        self.other_forms.keep_unpaged(&parameters);
        let paging = self.paging(&name, &mut parameters, &body, &mut replies);
        if paging.is_some() {
            // A page that is null has no items.
            replies.may_be_null = false;
        } else {
            self.add_not_modified(&mut replies);
        }
        if let Some(callbacks) = node.get("callbacks") {
            findings.warn(
                callbacks,
                "callbacks are requests that the server sends, and are not imported",
            );
        }
        let (server, server_note) = self.own_server();
        Operation {
            at: node.into(),
            route,
            resource: self.source.resource.clone(),
            name,
            doc: prose::join([self.documentation(), server_note]),
            parameters,
            body,
            replies,
            paging,
            is_anonymous: !self.auth.is_empty() && security::is_anonymous(node),
            credentials: schemes.named_by(node, self.document.root()),
            server,
            is_deprecated: self.types.is_marked(&[node], "deprecated"),
            is_other_form: false,
            is_loosened: findings.losses() > losses,
        }
    }

    fn documentation(&self) -> Option<String> {
        let Source { node, item, .. } = *self.source;
        let node = if node.has("summary") || node.has("description") || node.has("deprecated") {
            node
        } else {
            item
        };
        let description = prose::documentation(node);
        let is_repeated = |summary: &String| {
            (description.as_ref()).is_some_and(|it| it.starts_with(summary.trim_end_matches('.')))
        };
        let summary = node
            .text_of("summary")
            .and_then(prose::reduce)
            .filter(|it| !is_repeated(it));
        let url = self
            .source
            .node
            .get("externalDocs")
            .and_then(|it| it.text_of("url"));
        prose::join([
            summary,
            description,
            url.map(|url| format!("See {}", prose::line(url))),
        ])
    }

    /// Where the operation is served, if not with the others. For an unusable address, a sentence for its documentation.
    fn own_server(&self) -> (Option<String>, Option<String>) {
        let usual = api::first_server(self.document.root());
        let own = [self.source.node, self.source.item]
            .into_iter()
            .find_map(|holder| Some((holder, api::first_server(holder)?)));
        let Some((holder, url)) = own.filter(|(_, url)| Some(url) != usual.as_ref()) else {
            return (None, None);
        };
        if let Some(server) = api::own_server(&url, usual.as_deref()) {
            return (Some(server), None);
        }
        let url = prose::line(&url);
        let message = format!(
            "this operation is served at `{url}`, which is not a usable address: give it a `server`, or call it through a client for the real one"
        );
        self.document
            .findings
            .loosen(holder.key("servers"), message);
        let note =
            format!("It is served at `{url}`, so call it through a client for that address.");
        (None, Some(note))
    }
}
