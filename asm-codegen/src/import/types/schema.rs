//! One schema with everything that it includes through `$ref` and `allOf`, and what kind of value it describes.

use indexmap::IndexMap;

use super::Types;
use crate::import::document::Node;
use crate::import::draft::Type;

/// The most schemas that one may include, at any depth.
const MAX_PARTS: usize = 256;

/// The keywords that give a schema a structure of its own.
const STRUCTURE: [&str; 7] = [
    "properties",
    "items",
    "enum",
    "const",
    "oneOf",
    "anyOf",
    "x-extensible-enum",
];

#[derive(Clone)]
pub(in crate::import) struct Schema<'a> {
    pub node: Node<'a>,
    /// What it includes comes first, so that a later part overrides an earlier one.
    pub parts: Vec<Part<'a>>,
    /// The components that it includes directly.
    pub bases: Vec<Node<'a>>,
    /// Whether a part is missing, for a reason that was reported.
    pub is_broken: bool,
}

#[derive(Clone, Copy)]
pub(in crate::import) struct Part<'a> {
    pub node: Node<'a>,
    /// The innermost component that the part belongs to.
    pub owner: Option<Node<'a>>,
    /// The map of properties, if the part's `properties` is a reference to it.
    referred: Option<Node<'a>>,
}

impl<'a> Part<'a> {
    fn properties(self) -> impl Iterator<Item = (&'a str, Node<'a>)> {
        let map = self.referred.or_else(|| self.node.get("properties"));
        map.into_iter().flat_map(Node::entries)
    }
}

pub(in crate::import) enum Shape<'a> {
    Plain(Type),
    List,
    /// An object without properties.
    Map,
    Object,
    Enum,
    Choice(Vec<Node<'a>>),
    /// `type` lists more than one.
    Several(Vec<&'a str>),
    /// With the reason.
    Flawed(String),
}

impl<'a> Types<'a> {
    pub(super) fn schema(&self, node: Node<'a>) -> Schema<'a> {
        let mut schema = Schema {
            node,
            parts: Vec::new(),
            bases: Vec::new(),
            is_broken: false,
        };
        self.include(node, None, &mut Vec::new(), &mut schema);
        schema
    }

    fn include(
        &self,
        node: Node<'a>,
        owner: Option<Node<'a>>,
        open: &mut Vec<Node<'a>>,
        schema: &mut Schema<'a>,
    ) {
        let findings = &self.document.findings;
        if open.contains(&node) {
            findings.error(node, "this schema includes itself through `$ref`");
            schema.is_broken = true;
            return;
        }
        if open.len() + schema.parts.len() >= MAX_PARTS {
            findings.loosen(
                schema.node,
                format!("this schema includes more than {MAX_PARTS} others; the rest are not read"),
            );
            schema.is_broken = true;
            return;
        }
        if schema.includes(node) {
            return;
        }
        let is_component = self.names.contains_key(&node);
        if is_component && node != schema.node && owner.is_none_or(|it| it == schema.node) {
            schema.bases.push(node);
        }
        let owner = if is_component { Some(node) } else { owner };
        open.push(node);
        if node.text_of("$ref").is_some() {
            match self.document.follow(node) {
                Some(target) => self.include(target, owner, open, schema),
                None => schema.is_broken = true,
            }
        }
        for part in node.items_of("allOf") {
            self.include(part, owner, open, schema);
        }
        open.pop();
        let is_followed = |map: &Node<'a>| {
            self.is_edition_two() && map.peek("$ref").and_then(Node::text).is_some()
        };
        let referred = (node.peek("properties").filter(is_followed))
            .and_then(|_| self.document.resolve(node.get("properties")?));
        schema.parts.push(Part {
            node,
            owner,
            referred,
        });
    }

    /// The alternatives of a schema, apart from null and from those that only constrain it.
    pub(super) fn branches(&self, schema: &Schema<'a>) -> Vec<Node<'a>> {
        let is_included = |branch: &Node<'a>| {
            let target = branch
                .get("$ref")
                .and_then(|it| self.document.target(it).ok());
            target.is_some_and(|it| schema.includes(it))
        };
        for part in schema.parts.iter().rev() {
            let all = alternatives(part.node);
            let mut branches: Vec<Node<'a>> =
                all.filter(|it| says_type(*it) && !is_null(*it)).collect();
            // A base may list the schemas that extend it. For one of those, the choice is made.
            if part.node != schema.node
                && branches
                    .iter()
                    .any(|it| *it == schema.node || is_included(it))
            {
                continue;
            }
            branches.retain(|it| !is_included(it));
            if !branches.is_empty() {
                return branches;
            }
        }
        Vec::new()
    }

    pub(super) fn shape(&self, schema: &Schema<'a>) -> Shape<'a> {
        let branches = self.branches(schema);
        let has_properties = schema.has_properties();
        if schema
            .get("properties")
            .is_some_and(|it| it.items().next().is_some())
        {
            return Shape::Flawed("`properties` is a list, and not a map".to_owned());
        }
        // An alternative that says nothing allows any value, unless the schema itself says more.
        let allows_anything = || {
            schema
                .parts
                .iter()
                .flat_map(|part| alternatives(part.node))
                .any(says_nothing)
        };
        if self.is_edition_two() && !has_properties && !schema.has("type") && allows_anything() {
            return Shape::Plain(Type::Any);
        }
        if !branches.is_empty() && (!has_properties || schema.has("discriminator")) {
            return Shape::Choice(branches);
        }
        let listed = schema
            .holder("type")
            .into_iter()
            .flat_map(|it| it.items_of("type"));
        let types: Vec<&str> = listed
            .filter_map(Node::text)
            .filter(|it| *it != "null")
            .collect();
        match types[..] {
            [name] => schema.shape_as(name),
            [_, ..] => Shape::Several(types),
            [] if has_properties || schema.has("additionalProperties") => schema.shape_as("object"),
            [] if self.is_edition_two() && schema.get("items").is_some_and(Node::is_list) => {
                Shape::Flawed("`items` is a list, and there is no `type`".to_owned())
            }
            [] if self.is_edition_two() && schema.has("patternProperties") => Shape::Map,
            [] if schema.has("items") => Shape::List,
            [] if !schema.values().is_empty() => Shape::Enum,
            [] if schema.is_broken => Shape::Plain(Type::Loosened),
            [] if schema.get("type").is_some_and(Node::is_map) => {
                Shape::Flawed("`type` is not a name".to_owned())
            }
            [] if schema.has("$dynamicRef") || schema.has("$recursiveRef") => {
                Shape::Flawed("a dynamic reference is not followed".to_owned())
            }
            [] if !schema.node.is_map() && schema.node.text() != Some("true") => {
                Shape::Flawed("this is not a schema".to_owned())
            }
            [] if schema.text("format") == Some("binary") => Shape::Plain(Type::Bytes),
            [] => Shape::Plain(Type::Any),
        }
    }
}

impl<'a> Schema<'a> {
    pub fn includes(&self, node: Node<'a>) -> bool {
        self.parts.iter().any(|it| it.node == node)
    }

    /// The last part that has a keyword. It overrides the others, so theirs count as read.
    fn holder(&self, key: &str) -> Option<Node<'a>> {
        let parts = self.parts.iter().map(|part| part.node);
        parts.fold(None, |last, node| node.get(key).map(|_| node).or(last))
    }

    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.holder(key)?.get(key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.parts.iter().any(|part| part.node.has(key))
    }

    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.get(key)?.text()
    }

    fn has_properties(&self) -> bool {
        self.parts
            .iter()
            .any(|part| part.properties().next().is_some())
    }

    /// The schema of each property, and the component that declares it.
    pub fn properties(&self) -> IndexMap<&'a str, Part<'a>> {
        let mut properties = IndexMap::new();
        for part in &self.parts {
            for (wire, node) in part.properties() {
                // A repeat that only adds a description or a limit leaves the type as it was.
                if says_type(node) || !properties.contains_key(wire) {
                    properties.insert(wire, Part { node, ..*part });
                }
            }
        }
        properties
    }

    /// The names under `required`.
    pub fn required(&self) -> impl Iterator<Item = &'a str> {
        (self
            .parts
            .iter()
            .flat_map(|it| it.node.items_of("required")))
        .filter_map(Node::text)
    }

    /// The listed values, with any null among them.
    pub fn values(&self) -> Vec<Node<'a>> {
        let of = |part: &Part<'a>| {
            let key = ["const", "enum", "x-extensible-enum"]
                .into_iter()
                .find(|it| part.node.has(it))?;
            Some(part.node.items_of(key).collect())
        };
        self.parts.iter().rev().find_map(of).unwrap_or_default()
    }

    /// The name of the property that tells the kinds apart.
    pub fn discriminator(&self) -> Option<&'a str> {
        let node = self.get("discriminator")?;
        node.text_of("propertyName").or(node.text())
    }

    /// Its shape as a value of one `type`. Names of types from programming languages are understood too.
    pub fn shape_as(&self, name: &str) -> Shape<'a> {
        let is_enum = !self.values().is_empty();
        let format = self.text("format").unwrap_or_default();
        Shape::Plain(match &*name.to_ascii_lowercase() {
            "string" | "integer" | "int" | "long" | "number" if is_enum => return Shape::Enum,
            "string" => match format {
                "date-time" | "date" => Type::DateTime,
                "password" => Type::Secret,
                "binary" => Type::Bytes,
                _ if self.text("contentMediaType") == Some("application/octet-stream")
                    && !self.has("contentEncoding") =>
                {
                    Type::Bytes
                }
                _ => Type::String,
            },
            "integer" | "int" | "long" | "int32" | "int64" => Type::Integer,
            "number" if format.starts_with("int") => Type::Integer,
            "number" | "float" | "double" => Type::Number,
            "boolean" | "bool" => Type::Boolean,
            "file" => Type::Bytes,
            "any" => Type::Any,
            "array" => return Shape::List,
            "object" if self.has_properties() => return Shape::Object,
            "object" if self.is_broken => Type::Loosened,
            "object" => return Shape::Map,
            _ => return Shape::Flawed(format!("`{name}` is not a type")),
        })
    }
}

fn alternatives(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.items_of("oneOf").chain(node.items_of("anyOf"))
}

fn says_nothing(node: Node<'_>) -> bool {
    node.is_map()
        && node
            .peek_entries()
            .all(|(key, _)| matches!(key, "title" | "description"))
}

/// Whether a schema says anything of the type of a value, and not only of its limits or its meaning.
fn says_type(node: Node<'_>) -> bool {
    has_structure(node) || ["type", "$ref", "allOf"].iter().any(|key| node.has(key))
}

fn has_structure(node: Node<'_>) -> bool {
    STRUCTURE.iter().any(|key| node.has(key))
        || node.peek("additionalProperties").is_some_and(Node::is_map)
}

fn is_null(node: Node<'_>) -> bool {
    let is_only_null = |key| {
        node.has(key)
            && node
                .items_of(key)
                .all(|it| it.is_null() || key == "type" && it.text() == Some("null"))
    };
    is_only_null("type") || is_only_null("enum") || node.has_null("const")
}

/// What a schema stands for, if it only wraps another: `allOf: [X]` with a description is `X`.
pub(super) fn wrapped(node: Node<'_>) -> Option<Node<'_>> {
    if has_structure(node) || node.has("$ref") {
        return None;
    }
    let mut parts = node.items_of("allOf").filter(|it| says_type(*it));
    parts.next().filter(|_| parts.next().is_none())
}

/// Whether a schema is a `$ref` with nothing beside it that changes its type.
pub(super) fn is_reference(node: Node<'_>) -> bool {
    node.text_of("$ref").is_some() && !has_structure(node) && !node.has("allOf")
}

/// Whether a schema has a keyword for it, in the way of any version of OpenAPI.
pub(super) fn is_marked_nullable(node: Node<'_>) -> bool {
    let is_marked_null = |branch: Node<'_>| is_null(branch) && !branch.has_null("const");
    node.is("nullable")
        || node.is("x-nullable")
        || node.items_of("type").any(|it| it.text() == Some("null"))
        || (node.items_of("oneOf").chain(node.items_of("anyOf"))).any(is_marked_null)
}

/// Whether null is one of a schema's values, by a keyword or through one of its parts.
pub(super) fn allows_null(node: Node<'_>) -> bool {
    let mut parts = ["allOf", "anyOf", "oneOf"]
        .into_iter()
        .flat_map(|key| node.items_of(key));
    is_marked_nullable(node)
        || is_null(node)
        || node
            .peek("enum")
            .is_some_and(|values| values.items().any(Node::is_null))
        || parts.any(allows_null)
}
