//! The spec while it is being made. Types are known by number, and get their names when all are known.

use indexmap::IndexMap;

use super::types::Hint;
use crate::diagnostics::Span;
use crate::spec::{Edition, Format, Pages, Predefined, Route, StreamFormat, TypeRef};

pub(super) struct Draft {
    pub api: Api,
    pub operations: Vec<Operation>,
    pub definitions: Vec<Definition>,
}

pub(super) struct Api {
    pub edition: Edition,
    pub title: String,
    pub version: String,
    pub doc: Option<String>,
    pub server: Option<String>,
    pub base_path: String,
    pub package: String,
    /// Each scheme, by the name of its builder method.
    pub auth: IndexMap<String, Scheme>,
    /// The description of each resource that has one.
    pub resource_docs: IndexMap<String, String>,
}

#[derive(Clone, Eq, PartialEq)]
pub(super) enum Scheme {
    Bearer,
    Basic,
    /// With the text that goes before the key, if any.
    Key(Location, String, Option<String>),
    OAuth {
        token_url: Option<String>,
        refresh_url: Option<String>,
    },
}

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub(super) enum Type {
    String,
    Integer,
    Number,
    Boolean,
    DateTime,
    Secret,
    Bytes,
    /// The predefined scalar of this key, such as `uuid`.
    Formatted(&'static str),
    /// The document allows any value.
    Any,
    /// `any`, because of a flaw.
    Loosened,
    List(Box<Type>),
    Map(Box<Type>),
    /// The definition of this number.
    Defined(usize),
}

impl Type {
    /// The type inside all lists and maps.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::List(item) | Self::Map(item) => item.innermost(),
            other => other,
        }
    }

    /// What it is on the wire: `string` for `uuid`, and itself for most types.
    pub fn plain(&self) -> &Self {
        let Self::Formatted(key) = self else {
            return self;
        };
        match Predefined::named(key).map(|scalar| &scalar.plain) {
            Some(TypeRef::Integer) => &Self::Integer,
            Some(TypeRef::Number) => &Self::Number,
            _ => &Self::String,
        }
    }

    pub fn is_untyped(&self) -> bool {
        matches!(self, Self::Any | Self::Loosened)
    }

    /// This type with `string` in place of a file or a secret, for a place that can hold neither.
    pub fn into_plain_text(self) -> Self {
        self.replace(&Self::Bytes, Self::String)
            .replace(&Self::Secret, Self::String)
    }

    /// This type with `to` in place of each `from`.
    pub fn replace(self, from: &Self, to: Self) -> Self {
        match self {
            Self::List(item) => Self::List(Box::new(item.replace(from, to))),
            Self::Map(item) => Self::Map(Box::new(item.replace(from, to))),
            _ if self == *from => to,
            other => other,
        }
    }
}

/// A model, an enum or a union.
#[derive(Clone)]
pub(super) struct Definition {
    pub at: Span,
    pub doc: Option<String>,
    /// The name that the document gives to a component.
    pub name: Option<String>,
    /// Each place that uses an inline schema.
    pub hints: Vec<Hint>,
    pub content: Content,
    pub is_deprecated: bool,
    pub is_loosened: bool,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) enum Content {
    Model(Model),
    Enum(Enum),
    Union(Union),
    /// Not known yet, or refused by `check`. It is printed as `any`.
    Untyped,
}

#[derive(Clone, Default, Eq, Hash, PartialEq)]
pub(super) struct Model {
    /// The models that it may extend. Their properties are among its own.
    pub bases: Vec<usize>,
    pub properties: Vec<Property>,
    pub xml_root: Option<String>,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Property {
    pub wire: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub is_required: bool,
    pub is_read_only: bool,
    /// Whether its `datetime` has no time of day.
    pub is_day: bool,
    pub is_write_only: bool,
    pub is_deprecated: bool,
    /// The only value of a boolean.
    pub constant: Option<bool>,
    pub is_nullable: bool,
    pub xml: Xml,
}

#[derive(Clone, Default, Eq, Hash, PartialEq)]
pub(super) struct Xml {
    pub name: Option<String>,
    pub item: Option<String>,
    pub is_attribute: bool,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Enum {
    pub is_integer: bool,
    /// The values that are numbers or booleans, among others that are strings.
    pub literals: Vec<String>,
    pub values: Vec<EnumValue>,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct EnumValue {
    pub wire: String,
    /// The name that the document gives it.
    pub label: Option<String>,
    pub doc: Option<String>,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Union {
    pub tag: Option<String>,
    /// If each kind is sent under its name as a key: the further kinds that are only a string.
    pub words: Option<Vec<String>>,
    /// With a tag, by its value. Otherwise by a name, which is empty if the type is to give one.
    pub kinds: Vec<(String, Type)>,
}

#[derive(Clone)]
pub(super) struct Operation {
    pub at: Span,
    pub route: Route,
    pub resource: String,
    pub name: String,
    pub doc: Option<String>,
    pub parameters: Vec<Parameter>,
    pub body: Body,
    pub replies: Replies,
    pub paging: Option<Paging>,
    pub is_anonymous: bool,
    /// The labels of the schemes that it takes, unless it takes all.
    pub credentials: Vec<String>,
    pub server: Option<String>,
    pub is_deprecated: bool,
    /// Whether it is a further form of another operation, which the document does not count.
    pub is_other_form: bool,
    pub is_loosened: bool,
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) enum Location {
    Path,
    Query,
    Header,
    Cookie,
    Form,
}

impl Location {
    pub const ALL: [Self; 5] = [
        Self::Path,
        Self::Query,
        Self::Header,
        Self::Cookie,
        Self::Form,
    ];

    /// Its key in a spec.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Header => "header",
            Self::Cookie => "cookie",
            Self::Form => "form",
        }
    }
}

#[derive(Clone)]
pub(super) struct Parameter {
    pub location: Location,
    pub wire: String,
    /// What the Rust name is made of. It is `wire`, unless the placeholder had to take another operation's name.
    pub label: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub is_required: bool,
    /// Whether its `datetime` has no time of day.
    pub is_day: bool,
    pub default: Option<String>,
    pub minimum: Option<String>,
    /// The greatest value, if it is a positive integer.
    pub maximum: Option<u32>,
    /// Unless it is the location's default.
    pub style: Option<&'static str>,
    pub is_deprecated: bool,
}

#[derive(Clone, Default)]
pub(super) struct Body {
    /// None for a form, whose fields are parameters.
    pub ty: Option<Type>,
    pub media_type: Option<String>,
    pub is_optional: bool,
    pub format: Option<Format>,
}

#[derive(Clone, Default)]
pub(super) struct Replies {
    /// The type for each status of success. Only one entry, if they are all alike.
    pub successes: Vec<(String, Option<Type>)>,
    /// Of a download or a text.
    pub media_type: Option<String>,
    pub format: Option<Format>,
    pub errors: Vec<(String, Type)>,
    /// Each documented status, with its description.
    pub statuses: IndexMap<u16, Option<String>>,
    pub has_link_header: bool,
    pub accept: Option<String>,
    pub may_be_null: bool,
    pub stream: Option<StreamFormat>,
    pub stream_end: Option<String>,
    /// The body of the first success, as JSON.
    pub example: Option<String>,
}

#[derive(Clone)]
pub(super) struct Paging {
    pub pages: Pages,
    /// The property that holds the list, if the reply is a model.
    pub items: Option<String>,
    /// The largest page that the server allows, if the client must choose a size.
    pub max_size: Option<u32>,
}

impl Operation {
    pub fn input_types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|it| &it.ty).chain(&self.body.ty)
    }

    pub fn types(&self) -> impl Iterator<Item = &Type> {
        let successes = self.replies.successes.iter().flat_map(|it| &it.1);
        let errors = self.replies.errors.iter().map(|it| &it.1);
        self.input_types().chain(successes).chain(errors)
    }

    /// The format that it asks for. XML is used only where the document offers no JSON.
    pub fn format(&self) -> Option<Format> {
        self.replies.format.or(self.body.format)
    }

    pub fn uses_xml(&self) -> bool {
        [self.body.format, self.replies.format].contains(&Some(Format::Xml))
    }
}

impl Definition {
    /// The types that it holds.
    pub fn types(&self) -> Vec<&Type> {
        match &self.content {
            Content::Model(model) => model.properties.iter().map(|it| &it.ty).collect(),
            Content::Union(union) => union.kinds.iter().map(|it| &it.1).collect(),
            Content::Enum(_) | Content::Untyped => Vec::new(),
        }
    }
}

impl Draft {
    /// Whether any property or parameter is a date with a time.
    pub fn has_instants(&self) -> bool {
        let properties = self
            .definitions
            .iter()
            .flat_map(|definition| match &definition.content {
                Content::Model(model) => &model.properties[..],
                _ => &[],
            });
        let parameters = self
            .operations
            .iter()
            .flat_map(|operation| &operation.parameters);
        (properties.map(|property| (&property.ty, property.is_day)))
            .chain(parameters.map(|parameter| (&parameter.ty, parameter.is_day)))
            .any(|(ty, is_day)| *ty.innermost() == Type::DateTime && !is_day)
    }

    /// For each definition, whether `types` lead to it.
    pub fn reached_from<'a>(&'a self, types: impl Iterator<Item = &'a Type>) -> Vec<bool> {
        let mut reached = vec![false; self.definitions.len()];
        let mut pending: Vec<&Type> = types.collect();
        while let Some(ty) = pending.pop() {
            if let Type::Defined(id) = *ty.innermost()
                && !std::mem::replace(&mut reached[id], true)
            {
                pending.extend(self.definitions[id].types());
            }
        }
        reached
    }

    /// How many operations are loosened, or send or return something that is, at any depth.
    pub fn loosened_operations(&self) -> usize {
        let mut users = vec![Vec::new(); self.definitions.len()];
        let mut pending = Vec::new();
        for (id, definition) in self.definitions.iter().enumerate() {
            for ty in definition.types() {
                match *ty.innermost() {
                    Type::Defined(used) => users[used].push(id),
                    Type::Loosened => pending.push(id),
                    _ => {}
                }
            }
            pending.extend(definition.is_loosened.then_some(id));
        }
        let mut loosened = vec![false; self.definitions.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut loosened[id], true) {
                pending.extend(&users[id]);
            }
        }
        let is_loosened = |ty: &Type| match ty.innermost() {
            Type::Defined(id) => loosened[*id],
            other => *other == Type::Loosened,
        };
        (self.operations.iter())
            .filter(|operation| !operation.is_other_form)
            .filter(|it| it.is_loosened || it.types().any(is_loosened))
            .count()
    }
}
