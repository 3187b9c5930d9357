//! Reports every key that the importer did not take, so that nothing is dropped in silence.
//!
//! A key counts as a loss unless it is known to change no request and no reply. So a misspelt key,
//! or one from a later version of OpenAPI, fails `--strict` without any code that knows of it.

use std::collections::{BTreeMap, HashMap};

use super::{Document, Node};
use crate::diagnostics::Span;
use crate::import::draft::{Draft, Operation};

/// Keys that describe an API to people or to other tools.
const NOTES: &[&str] = &[
    "$anchor",
    "$comment",
    "$id",
    "$schema",
    "bearerFormat",
    "consumes",
    "contact",
    "deprecated",
    "description",
    "example",
    "examples",
    "externalDocs",
    "flow",
    "flows",
    "authorizationUrl",
    "tokenUrl",
    "scopes",
    "openIdConnectUrl",
    "oauth2MetadataUrl",
    "jsonSchemaDialect",
    "headers",
    "license",
    "links",
    "produces",
    "summary",
    "tags",
    "termsOfService",
    "title",
];

/// Keys that limit a value, which the server checks. A client sends and reads the same without them.
const LIMITS: &[&str] = &[
    "additionalItems",
    "additionalProperties",
    "allowEmptyValue",
    "contains",
    "contentEncoding",
    "contentMediaType",
    "contentSchema",
    "default",
    "dependentRequired",
    "enum",
    "const",
    "exclusiveMaximum",
    "exclusiveMinimum",
    "format",
    "maxContains",
    "maxItems",
    "maxLength",
    "maxProperties",
    "maximum",
    "minContains",
    "minItems",
    "minLength",
    "minProperties",
    "minimum",
    "multipleOf",
    "not",
    "nullable",
    "type",
    "pattern",
    "propertyNames",
    "readOnly",
    "unevaluatedItems",
    "unevaluatedProperties",
    "uniqueItems",
    "writeOnly",
];

/// Sections whose entries matter only through a `$ref`.
const COMPONENTS: &[&str] = &[
    "$defs",
    "callbacks",
    "definitions",
    "mediaTypes",
    "parameters",
    "pathItems",
    "requestBodies",
    "responses",
];

/// A warning names this many keys.
const KEYS_IN_A_LINE: usize = 10;

/// The operation or the type that a key is in.
#[derive(Clone, Copy)]
enum Owner {
    Operation(usize),
    Definition(usize),
}

struct Walk<'a> {
    document: &'a Document,
    draft: &'a mut Draft,
    uses_xml: bool,
    owners: HashMap<Span, Owner>,
    /// The first place and the count of each key that does no harm.
    harmless: BTreeMap<&'a str, (Span, usize)>,
}

impl Document {
    /// Call this when the draft is complete. It marks the items that lose something as loosened.
    pub fn report_unread(&self, draft: &mut Draft) {
        let definitions = draft.definitions.iter().enumerate();
        let operations = draft.operations.iter().enumerate();
        let owners = (definitions.map(|(id, definition)| (definition.at, Owner::Definition(id))))
            .chain(operations.map(|(id, operation)| (operation.at, Owner::Operation(id))));
        let mut walk = Walk {
            document: self,
            owners: owners.collect(),
            uses_xml: draft.operations.iter().any(Operation::uses_xml),
            draft,
            harmless: BTreeMap::new(),
        };
        for (file, tree) in self.trees.iter().enumerate() {
            // What an overlay adds has been copied into the document.
            if !(1..=self.overlays.len()).contains(&file) {
                walk.visit(Node(tree), "", None);
            }
        }
        self.findings.enter("");
        let (extensions, others): (Vec<_>, _) =
            (walk.harmless.into_iter()).partition(|(key, _)| key.starts_with("x-"));
        self.list(&others, "these notes and limits are not imported");
        self.list(&extensions, "these extensions are not read");
    }

    fn list(&self, keys: &[(&str, (Span, usize))], heading: &str) {
        for line in keys.chunks(KEYS_IN_A_LINE) {
            let counts = line
                .iter()
                .map(|(key, (_, count))| format!("`{key}` ({count})"));
            let (_, (first, _)) = line[0];
            self.findings.warn(
                first,
                format!("{heading}: {}", Vec::from_iter(counts).join(", ")),
            );
        }
    }
}

impl<'a> Walk<'a> {
    /// `name` is the key that the node stands under.
    fn visit(&mut self, node: Node<'a>, name: &str, owner: Option<Owner>) {
        if node.0.usage.is_set_aside.get() {
            return;
        }
        let own = node
            .is_map()
            .then(|| self.owners.get(&node.0.span).copied());
        let owner = own.flatten().or(owner);
        node.items().for_each(|item| self.visit(item, name, owner));
        // A map that was never searched is data, such as an example, or has been reported as a whole.
        let is_searched = node.0.usage.is_searched.get();
        for (key, value) in node.peek_entries() {
            let is_free_form =
                key.starts_with("example") || key.starts_with("x-") && key != "x-ms-paths";
            if !is_searched || value.0.usage.is_taken.get() {
                if !(is_searched && is_free_form) {
                    self.visit(value, key, owner);
                }
            } else if is_harmless(key, value, name)
                || !self.uses_xml && [key, name].contains(&"xml")
            {
                self.harmless.entry(key).or_insert((node.key(key), 0)).1 += 1;
            } else if !says_nothing(key, value, name) {
                self.lose(node, key, value, owner);
            }
        }
    }

    fn lose(&mut self, map: Node<'_>, key: &str, value: Node<'_>, owner: Option<Owner>) {
        let subject = match owner {
            Some(Owner::Operation(id)) => {
                let operation = &mut self.draft.operations[id];
                operation.is_loosened = true;
                operation.route.to_string()
            }
            Some(Owner::Definition(id)) => {
                let definition = &mut self.draft.definitions[id];
                definition.is_loosened = true;
                definition.name.clone().unwrap_or_default()
            }
            None => String::new(),
        };
        let message = if value.is_null() {
            format!("`{key}` has no value; put it in quotes if it starts with `#`")
        } else {
            format!("`{key}` is not read here; correct it if it is misspelt or misplaced")
        };
        self.document.findings.enter(subject);
        self.document.findings.loosen(map.key(key), message);
    }
}

fn is_harmless(key: &str, value: Node<'_>, parent: &str) -> bool {
    key.starts_with("x-")
        || NOTES.contains(&key)
        || LIMITS.contains(&key)
        || key == "required" && value.is_list()
        // `report_namespaces` knows where these matter.
        || parent == "xml" && matches!(key, "namespace" | "prefix")
        || parent == "tags"
}

/// Whether the entry means the same as its absence.
fn says_nothing(key: &str, value: Node<'_>, parent: &str) -> bool {
    let is_empty = (value.is_map() || value.is_list())
        && value.items().count() + value.peek_entries().count() == 0;
    let is_section =
        COMPONENTS.contains(&key) && (matches!(parent, "" | "components") || key.contains("def"));
    is_empty
        || is_section
        || value.is_null() && key != "$ref"
        || key == "allowReserved" && value.text() == Some("false")
}
