//! Turns schemas into types, and collects the models, enums and unions that they need.

mod collections;
mod details;
mod edition;
mod enums;
mod hint;
mod keyed;
mod models;
mod schema;
mod unions;

use std::collections::{HashMap, VecDeque};

use super::document::{Document, Node};
use super::draft::{Content, Definition, Model, Type, Union};
use super::{naming, prose};
pub(super) use hint::Hint;
pub(super) use schema::{Schema, Shape};

/// How deep schemas may lie inside each other, through references too. Models that have a name do not count.
const MAX_DEPTH: usize = 64;

#[derive(Clone)]
pub(super) struct Types<'a> {
    document: &'a Document,
    definitions: Vec<Definition>,
    /// The name of each schema that has one: a component, or a file of its own.
    names: HashMap<Node<'a>, String>,
    /// The components that extend each one that has a discriminator.
    subtypes: HashMap<Node<'a>, Vec<Node<'a>>>,
    done: HashMap<(Node<'a>, View), Type>,
    /// The schemas that are being converted, each with the number that it was given when it met itself.
    open: HashMap<(Node<'a>, View), Option<usize>>,
    /// Inline schemas by their content, so that identical ones share a definition.
    inline: HashMap<Content, usize>,
    /// Named models that are yet to be filled in. Putting them off keeps the recursion shallow.
    pending: VecDeque<(usize, Schema<'a>)>,
}

/// A base with a discriminator is a model itself, and also stands for any of its subtypes.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum View {
    Itself,
    Family,
}

impl<'a> Types<'a> {
    /// Converts every component, whether an operation uses it or not.
    pub fn new(document: &'a Document) -> Self {
        let components = document.components("schemas", "definitions");
        let mut types = Self {
            document,
            definitions: Vec::new(),
            names: (components.iter())
                .map(|(name, node)| (*node, (*name).to_owned()))
                .collect(),
            subtypes: HashMap::new(),
            done: HashMap::new(),
            open: HashMap::new(),
            inline: HashMap::new(),
            pending: VecDeque::new(),
        };
        // `Pet: {$ref: ./models/pet.yaml}` gives its name to that file.
        for &(name, node) in components.iter().filter(|it| schema::is_reference(it.1)) {
            if let Some(target) = node.get("$ref").and_then(|it| document.target(it).ok()) {
                types.names.entry(target).or_insert_with(|| name.to_owned());
            }
        }
        let mut schemas = Vec::new();
        for &(name, node) in &components {
            document.findings.enter(name);
            if let Some(node) = types.unwrap(node) {
                types.note_as_subtype(node);
                types.note_mapped_subtypes(node);
                schemas.push((name, node));
            }
        }
        for (name, node) in schemas {
            document.findings.enter(name);
            types.once(node, View::Itself, &Hint::default());
            types.fill_pending();
        }
        document.findings.enter("");
        types
    }

    pub fn finish(self) -> Vec<Definition> {
        self.definitions
    }

    /// The type of a schema. It is `Bytes` for a file, which the caller must allow or replace.
    pub fn convert(&mut self, node: Node<'a>, hint: &Hint) -> Type {
        node.set_aside(false);
        let ty = self.of(node, hint);
        self.fill_pending();
        ty
    }

    /// The schema that `node` stands for, with its parts.
    pub fn expand(&mut self, node: Node<'a>) -> (Schema<'a>, Shape<'a>) {
        let target = self.unwrap(node).unwrap_or(node);
        let schema = self.schema(target);
        let shape = self.shape(&schema);
        (schema, shape)
    }

    pub fn content(&self, ty: &Type) -> Option<&Content> {
        match ty {
            Type::Defined(id) => Some(&self.definitions[*id].content),
            _ => None,
        }
    }

    pub fn model(&self, ty: &Type) -> Option<&Model> {
        match self.content(ty)? {
            Content::Model(model) => Some(model),
            _ => None,
        }
    }

    /// A union without a tag, of named kinds.
    pub fn either(&mut self, at: Node<'a>, kinds: [(&str, Type); 2], hint: &Hint) -> Type {
        let kinds = kinds.map(|(name, ty)| (name.to_owned(), ty)).into();
        self.share(
            at,
            Content::Union(Union {
                tag: None,
                words: None,
                kinds,
            }),
            None,
            hint.clone(),
        )
    }

    fn of(&mut self, node: Node<'a>, hint: &Hint) -> Type {
        match self.unwrap(node) {
            Some(node) if self.subtypes.contains_key(&node) => self.once(node, View::Family, hint),
            Some(node) => self.once(node, View::Itself, hint),
            None => Type::Loosened,
        }
    }

    /// The type of a value inside a body, where a file can only be text.
    fn of_member(&mut self, node: Node<'a>, hint: &Hint) -> Type {
        self.of(node, hint).replace(&Type::Bytes, Type::String)
    }

    /// Follows references and wrappers to the schema that has the content.
    fn unwrap(&mut self, start: Node<'a>) -> Option<Node<'a>> {
        let mut node = start;
        for _ in 0..MAX_DEPTH {
            node = if schema::is_reference(node) {
                let target = self.document.follow(node)?;
                if !self.names.contains_key(&target) {
                    let name = node.text_of("$ref").and_then(Document::name_in);
                    self.names.extend(name.map(|name| (target, name)));
                }
                target
            } else if let Some(inner) =
                schema::wrapped(node).filter(|_| !self.names.contains_key(&node))
            {
                inner
            } else {
                return Some(node);
            };
        }
        self.document.report_circle(start);
        None
    }

    /// Converts a schema, or returns what it was converted to before.
    fn once(&mut self, node: Node<'a>, view: View, hint: &Hint) -> Type {
        let key = (node, view);
        if let Some(ty) = self.done.get(&key) {
            return ty.clone();
        }
        let schema = self.schema(node);
        let shape = self.shape(&schema);
        match self.open.get(&key).copied() {
            Some(Some(id)) => return Type::Defined(id),
            Some(None) if matches!(shape, Shape::List | Shape::Map) => {
                return self.loosened(
                    node,
                    "a list or a map that holds itself has no type in a spec",
                );
            }
            Some(None) => {
                let id = self.add(node, Content::Untyped, None, hint.clone());
                self.open.insert(key, Some(id));
                return Type::Defined(id);
            }
            None if self.open.len() >= MAX_DEPTH => {
                return self.loosened(
                    node,
                    &format!("schemas nest more than {MAX_DEPTH} deep here"),
                );
            }
            None => {}
        }
        let name = self.names.get(&node).cloned();
        let hint = match &name {
            Some(name) => Hint::of(naming::camel(name), ""),
            None => Hint {
                title: node
                    .text_of("title")
                    .map(str::to_owned)
                    .or(hint.title.clone()),
                ..hint.clone()
            },
        };
        self.open.insert(key, None);
        let losses = self.document.findings.losses();
        let mut outcome = match shape {
            Shape::Object if view == View::Family => self.family(&schema, &hint),
            _ if view == View::Family => Outcome::Type(self.once(node, View::Itself, &hint)),
            Shape::Object if name.is_some() => Outcome::Content(Content::Model(Model::default())),
            _ => self.build(&schema, &shape, &hint),
        };
        let reserved = self.open.remove(&key).flatten();
        if let (Outcome::Type(ty), Some(_)) = (&outcome, reserved) {
            let kinds = vec![(String::new(), ty.clone())];
            outcome = Outcome::Content(Content::Union(Union {
                tag: None,
                words: None,
                kinds,
            }));
        }
        let ty = match outcome {
            Outcome::Type(ty) => ty,
            Outcome::Content(content) if name.is_none() && reserved.is_none() => {
                let doc = prose::description(node).filter(|_| !hint.is_member);
                let ty = self.share(node, content, doc, hint);
                self.note_losses(&ty, losses, &schema);
                ty
            }
            Outcome::Content(content) => {
                let id = reserved.unwrap_or_else(|| self.add(node, Content::Untyped, None, hint));
                let is_put_off =
                    name.is_some() && view == View::Itself && matches!(shape, Shape::Object);
                let is_deprecated = name.is_some() && self.is_marked(&[node], "deprecated");
                let definition = &mut self.definitions[id];
                definition.is_deprecated = is_deprecated;
                definition.content = content;
                definition.doc = prose::documentation(node);
                definition.name = name.map(|name| match view {
                    View::Itself => name,
                    View::Family => format!("Any {name}"),
                });
                self.note_losses(&Type::Defined(id), losses, &schema);
                self.pending.extend(is_put_off.then_some((id, schema)));
                Type::Defined(id)
            }
        };
        self.done.insert(key, ty.clone());
        ty
    }

    fn build(&mut self, schema: &Schema<'a>, shape: &Shape<'a>, hint: &Hint) -> Outcome {
        match shape {
            Shape::Plain(ty) => Outcome::Type(self.formatted(schema, ty)),
            Shape::Flawed(reason) => Outcome::Type(self.loosened(schema.node, reason)),
            Shape::List => Outcome::Type(self.list(schema, hint)),
            Shape::Map => Outcome::Type(self.map(schema, hint)),
            Shape::Object => Outcome::Content(Content::Model(self.object(schema, hint))),
            Shape::Enum => self.enumeration(schema),
            Shape::Choice(branches) => self.choice(schema, branches, hint),
            Shape::Several(names) => self.several(schema, names, hint),
        }
    }

    fn loosened(&self, at: Node<'a>, reason: &str) -> Type {
        self.document
            .findings
            .loosen(at, format!("{reason}; `any` is used"));
        Type::Loosened
    }

    fn fill_pending(&mut self) {
        while let Some((id, schema)) = self.pending.pop_front() {
            let name = self.definitions[id].name.clone().unwrap_or_default();
            let hint = Hint::of(naming::camel(&name), "");
            let outer = self.document.findings.enter(name);
            let losses = self.document.findings.losses();
            self.definitions[id].content = Content::Model(self.object(&schema, &hint));
            self.note_losses(&Type::Defined(id), losses, &schema);
            self.document.findings.enter(outer);
        }
    }

    /// Marks a definition as loosened if anything was lost since the count was `before`.
    fn note_losses(&mut self, ty: &Type, before: usize, schema: &Schema<'a>) {
        if let Type::Defined(id) = *ty {
            self.definitions[id].is_loosened |=
                schema.is_broken || self.document.findings.losses() > before;
        }
    }

    /// The definition of an inline schema, which is that of an identical one if there is one.
    fn share(&mut self, at: Node<'a>, content: Content, doc: Option<String>, hint: Hint) -> Type {
        let identity = self.identity(&content);
        if let Some(&id) = self.inline.get(&identity) {
            let definition = &mut self.definitions[id];
            edition::keep_common(&mut definition.content, &content);
            definition.hints.push(hint);
            // A description of one use may be wrong for another.
            definition.doc.take_if(|own| Some(&*own) != doc.as_ref());
            return Type::Defined(id);
        }
        let id = self.add(at, content, doc, hint);
        self.inline.insert(identity, id);
        Type::Defined(id)
    }

    fn add(&mut self, at: Node<'a>, content: Content, doc: Option<String>, hint: Hint) -> usize {
        self.definitions.push(Definition {
            at: at.into(),
            doc,
            name: None,
            hints: vec![hint],
            content,
            is_deprecated: false,
            is_loosened: false,
        });
        self.definitions.len() - 1
    }
}

/// What a schema becomes: a type that exists, or one that needs a definition.
enum Outcome {
    Type(Type),
    Content(Content),
}
