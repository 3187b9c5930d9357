//! What a schema says that its type in a spec does not.

use std::collections::HashSet;

use super::schema::allows_null;
use super::{Schema, Shape, Types};
use crate::import::document::Node;
use crate::import::draft::Type;
use crate::spec::TypeRef;

impl<'a> Types<'a> {
    /// The type of a part of a multipart form if it holds files, and the media type that its schema gives them.
    pub fn upload(&mut self, node: Node<'a>) -> Option<(Type, Option<Node<'a>>)> {
        let ((schema, shape), ty) = match self.without_null(node) {
            (list, Shape::List) => (
                self.without_null(list.get("items")?),
                Type::List(Box::new(Type::Bytes)),
            ),
            single => (single, Type::Bytes),
        };
        let media_type = schema.get("contentMediaType");
        let is_file = match shape {
            Shape::Plain(Type::Bytes) => true,
            // In OpenAPI 3.1, a part without a type is a file.
            Shape::Plain(Type::Any) => !schema.has("type"),
            Shape::Plain(Type::String) => {
                let is_file =
                    |name: &str| !name.starts_with("text/plain") && !name.contains("json");
                !schema.has("contentEncoding")
                    && media_type.and_then(Node::text).is_some_and(is_file)
            }
            _ => false,
        };
        is_file.then_some((ty, media_type))
    }

    /// Whether a schema, or the one that it refers to, allows null.
    pub fn is_nullable(&mut self, node: Node<'a>) -> bool {
        allows_null(node) || self.unwrap(node).is_some_and(allows_null)
    }

    /// A sentence for the documentation, if the `datetime` in `ty` has `format: date`.
    pub fn date_note(&mut self, mut node: Node<'a>, ty: &Type) -> Option<String> {
        if *ty.innermost() != Type::DateTime {
            return None;
        }
        for _ in 0..=TypeRef::MAX_DEPTH {
            node = match self.without_null(node) {
                (list, Shape::List) => list.get("items")?,
                (map, Shape::Map) => map.get("additionalProperties")?,
                (schema, _) => {
                    let is_date = schema.text("format") == Some("date");
                    return is_date.then(|| "A date without a time.".to_owned());
                }
            };
        }
        None
    }

    /// Reports each namespace in a schema that is sent as XML.
    pub fn report_namespaces(&mut self, root: Node<'a>) {
        let mut seen = HashSet::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            let schema = self.schema(node);
            for xml in schema.parts.iter().filter_map(|it| it.node.get("xml")) {
                if xml.has("namespace") || xml.has("prefix") {
                    let message =
                        "a spec has no XML namespaces or prefixes, so this is sent without them";
                    self.document.findings.loosen(xml, message);
                }
            }
            pending.extend(schema.properties().values().map(|it| it.node));
            pending.extend(
                ["items", "additionalProperties"]
                    .into_iter()
                    .filter_map(|key| schema.get(key)),
            );
            pending.extend(self.branches(&schema));
        }
    }

    /// As `expand`, but `anyOf: [X, null]` is `X`.
    fn without_null(&mut self, node: Node<'a>) -> (Schema<'a>, Shape<'a>) {
        match self.expand(node) {
            (_, Shape::Choice(branches)) if branches.len() == 1 => self.expand(branches[0]),
            other => other,
        }
    }
}
