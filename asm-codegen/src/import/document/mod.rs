//! Reads a document, and the files that it refers to.

mod identifiers;
mod node;
#[cfg(feature = "overlay")]
mod overlay;
mod references;
mod unread;

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::Options;
use super::findings::Findings;
use crate::diagnostics::{Diagnostics, Report};
use crate::read::{self, Entries, Entry, Kind};
use crate::spec::{Edition, Method};
pub(super) use node::Node;

/// The most that the files of one document may have together.
const MAX_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Version {
    Swagger2,
    OpenApi30,
    /// Also 3.2, which only adds keys.
    OpenApi31,
}

pub(super) struct Document {
    pub version: Version,
    /// The edition of the spec that it is imported as.
    pub edition: Edition,
    pub findings: Findings,
    /// The path and the tree of each file, by the number that spans give it. The first is the main one.
    pub paths: Vec<PathBuf>,
    trees: Vec<read::Node>,
    /// Those files, and the others that a reference names but that were not read.
    pub inputs: BTreeSet<PathBuf>,
    pub overlays: Vec<PathBuf>,
    /// The file that each address in each file leads to, or why it leads nowhere.
    links: HashMap<(usize, String), Result<usize, String>>,
    /// Empty in edition 1, where following them would change the types of released programs.
    identifiers: identifiers::Identifiers,
}

impl Document {
    pub fn open(path: &Path, options: &Options) -> Result<Self, Diagnostics> {
        let text = read::document::text(path, MAX_BYTES)?;
        let not_openapi = |help: &str| refusal(path, "this is not an OpenAPI document", help);
        let no_version = "it should have `openapi: 3.…` or `swagger: \"2.0\"` at its top level";
        if text.trim_start().starts_with('<') {
            return Err(not_openapi(
                "it holds HTML or XML: save the JSON or YAML that the page shows",
            ));
        }
        // This spares parsing a large file of something else.
        if !text.contains("openapi") && !text.contains("swagger") {
            return Err(not_openapi(no_version));
        }
        let findings = Findings::default();
        let tree = parse(path, &text, 0, &findings)?;
        let root = Node(&tree);
        let number = (["openapi", "swagger", "swaggerVersion"].iter())
            .find_map(|key| root.text_of(key))
            .ok_or_else(|| not_openapi(no_version))?;
        let mut parts = number.trim().split('.');
        let version = match (parts.next(), parts.next()) {
            (Some("2"), _) => Version::Swagger2,
            (Some("3"), None | Some("0")) => Version::OpenApi30,
            (Some("3"), Some("1" | "2")) => Version::OpenApi31,
            (Some("3"), _) => {
                findings.warn(
                    root.key("openapi"),
                    format!("version {number} is read as 3.2"),
                );
                Version::OpenApi31
            }
            _ => {
                let message = format!("version `{number}` of OpenAPI cannot be imported");
                return Err(refusal(
                    path,
                    &message,
                    "convert it to version 2.0, 3.0, 3.1 or 3.2",
                ));
            }
        };
        let mut document = Self {
            version,
            edition: options.edition,
            findings,
            paths: vec![path.to_owned()],
            trees: vec![tree],
            inputs: BTreeSet::from([path.to_owned()]),
            overlays: Vec::new(),
            links: HashMap::new(),
            identifiers: identifiers::Identifiers::default(),
        };
        #[cfg(feature = "overlay")]
        (options.overlays.iter()).try_for_each(|overlay| document.apply_overlay(overlay))?;
        document.read_linked_files(MAX_BYTES.saturating_sub(text.len()), &options.ref_folders);
        Ok(document)
    }

    pub fn root(&self) -> Node<'_> {
        Node(&self.trees[0])
    }

    /// The entries of one kind of component, such as `schemas`, and of its section in Swagger 2.0.
    pub fn components(&self, kind: &str, swagger: &str) -> Vec<(&str, Node<'_>)> {
        let components = self
            .root()
            .get("components")
            .and_then(|it| self.resolve(it));
        let sections = [
            components.and_then(|it| it.get(kind)),
            self.root().get(swagger),
        ];
        let sections = sections
            .into_iter()
            .flatten()
            .filter_map(|it| self.resolve(it));
        sections.flat_map(Node::entries).collect()
    }
}

fn refusal(path: &Path, message: &str, help: &str) -> Diagnostics {
    let mut report = Report::default();
    let whole = report.open(path);
    report.error(whole, message, help);
    report.into_diagnostics()
}

fn parse(
    path: &Path,
    text: &str,
    file: usize,
    findings: &Findings,
) -> Result<read::Node, Diagnostics> {
    let (tree, repeats) = read::document::tree(path, text, file, insert)?;
    for (key, first, second) in repeats {
        let message = format!("`{key}` is given twice, first on line {}", first.key.line);
        let is_operation = Method::ALL
            .iter()
            .any(|it| it.as_str().eq_ignore_ascii_case(&key))
            && Node(&first.value).has("responses");
        if is_same(Node(&first.value), Node(&second.value)) {
            findings.warn(second.key, message);
        } else if is_operation {
            findings.leave_out(second.key, &format!("{message}; only the last is read"));
        } else {
            findings.loosen(second.key, format!("{message}; only the last is read"));
        }
    }
    Ok(tree)
}

/// Of two equal keys the last wins, as in the tools that the document was tried with. A path that is
/// given twice keeps the operations of both.
fn insert(
    entries: &mut Entries,
    key: String,
    entry: Entry,
    repeats: &mut Vec<(String, Entry, Entry)>,
) {
    let Some(first) = entries.get_mut(&key) else {
        entries.insert(key, entry);
        return;
    };
    if key.starts_with('/')
        && let (Kind::Map(kept), Kind::Map(more)) = (&mut first.value.kind, &entry.value.kind)
    {
        for (key, entry) in more.clone() {
            insert(kept, key, entry, repeats);
        }
    } else {
        let first = std::mem::replace(first, entry.clone());
        repeats.push((key, first, entry));
    }
}

/// Whether two nodes have the same content.
pub(super) fn is_same(a: Node<'_>, b: Node<'_>) -> bool {
    match (&a.0.kind, &b.0.kind) {
        (Kind::Scalar { text: a, .. }, Kind::Scalar { text: b, .. }) => a == b,
        (Kind::List(x), Kind::List(y)) => {
            x.len() == y.len() && a.items().zip(b.items()).all(|(a, b)| is_same(a, b))
        }
        (Kind::Map(x), Kind::Map(y)) => {
            x.len() == y.len()
                && a.peek_entries()
                    .all(|(key, a)| y.get(key).is_some_and(|b| is_same(a, Node(&b.value))))
        }
        _ => false,
    }
}
