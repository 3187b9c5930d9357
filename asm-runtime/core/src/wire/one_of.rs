//! Unions without a base model: their kinds share nothing, and may be of any type.
//!
//! Only readers see such a union. Its [`View`] is that of the value it holds, so everything that
//! walks a value treats it as that value. The exception is a tagged kind, whose tag must be written.

use std::fmt;

use super::{Kind, Make, Place, Record, Result, View, Wire, WireError, has_property, json};
use super::{member, property};

/// A union without a base model.
pub trait OneOf {
    /// Its kinds.
    fn table(&self) -> &'static OneOfTable;
    /// The position of its kind, if that is listed, and its value.
    fn held(&self) -> (Option<usize>, View<'_>);
    /// Sets it to a blank value of a kind (`None` for an untyped one), and returns that value.
    fn choose(&mut self, kind: Option<usize>) -> Place<'_>;
}

/// One kind of a [`OneOf`].
#[derive(Debug)]
pub struct OneOfKind {
    /// The value of the tag, or else the kind's name in the spec.
    pub(super) name: &'static str,
    /// A function, because a constant cannot describe a union that holds a list of itself.
    pub(super) kind: &'static dyn Make<Kind>,
    /// Whether it holds nothing, and is sent as its name.
    pub(super) is_word: bool,
}

impl OneOfKind {
    /// A kind that holds a `T`.
    pub const fn new<T: Wire>(name: &'static str) -> Self {
        Self::holding(name, &|| T::KIND)
    }

    /// A kind that holds the type which `kind` gives.
    pub const fn holding(name: &'static str, kind: &'static dyn Make<Kind>) -> Self {
        Self {
            name,
            kind,
            is_word: false,
        }
    }

    /// A kind of a [keyed](OneOfTable::keyed) union that holds nothing.
    pub const fn word(name: &'static str) -> Self {
        Self {
            name,
            kind: &|| Kind::Any,
            is_word: true,
        }
    }
}

/// A [`OneOf`]'s name and kinds.
///
/// Generated code keeps it in a `const`. A `static` would make every build compile the models of its kinds.
#[derive(Debug)]
pub struct OneOfTable {
    /// The Rust name.
    pub name: &'static str,
    pub(super) kinds: &'static [OneOfKind],
    pub(super) tag: Option<&'static str>,
    pub(super) is_keyed: bool,
    /// Reached only through this pointer, so that a program without such unions does not link it.
    pub(super) read_json: json::ReadOneOf,
}

impl OneOfTable {
    /// The table of a union whose values are read as the kind that fits best.
    pub const fn new(name: &'static str, kinds: &'static [OneOfKind]) -> Self {
        Self {
            name,
            kinds,
            tag: None,
            is_keyed: false,
            read_json: json::read_one_of,
        }
    }

    /// Makes this member of an object name its kind.
    pub const fn tag(mut self, tag: &'static str) -> Self {
        self.tag = Some(tag);
        self
    }

    /// Writes a kind as `{"name": value}`, or as `"name"` if it holds nothing, as serde writes an enum.
    pub const fn keyed(mut self) -> Self {
        self.is_keyed = true;
        self
    }

    /// Whether any text is a value of one of its kinds.
    pub(crate) fn takes_text(&self) -> bool {
        !self.is_keyed && self.has_kind(&|kind| matches!(kind, Kind::Text | Kind::Secret))
    }

    /// Whether this is its tag, or a property of one of its kinds.
    pub(crate) fn has_member(&self, name: &str) -> bool {
        self.tag == Some(name)
            || (self.is_keyed && self.kinds.iter().any(|kind| kind.name == name))
            || self.has_kind(&|kind| match kind {
                Kind::Model(new) | Kind::Union(_, new) => has_property(&*new(), name),
                _ => false,
            })
    }

    fn has_kind(&self, is_wanted: &dyn Fn(Kind) -> bool) -> bool {
        self.kinds.iter().any(|it| match (it.kind)() {
            Kind::OneOf(inner) => inner.has_kind(is_wanted),
            kind => is_wanted(kind),
        })
    }
}

/// The body of every `Field::view`.
pub fn view_one_of(union: &dyn OneOf) -> View<'_> {
    match union.held() {
        (Some(_), _) if union.table().tag.is_some() || union.table().is_keyed => {
            View::Tagged(union)
        }
        (_, value) => value,
    }
}

/// The value of a union's tag, listed or not.
pub fn one_of_kind(union: &dyn OneOf) -> Option<&str> {
    match union.held() {
        (Some(kind), _) => Some(union.table().kinds[kind].name),
        (None, View::Any(value)) => value.get(union.table().tag?)?.as_str(),
        (None, _) => None,
    }
}

/// What a union holds, unless its kind is only a word.
pub(super) fn payload(union: &dyn OneOf) -> Option<View<'_>> {
    let (kind, value) = union.held();
    (!kind.is_some_and(|kind| union.table().kinds[kind].is_word)).then_some(value)
}

/// The tag and its value, unless the kind's model holds them already.
///
/// Fails if the model names another kind than its variant, as either may be what the caller meant.
pub(super) fn missing_tag<'a>(
    union: &'a dyn OneOf,
    model: &dyn Record,
) -> Result<Option<(&'a str, &'a str)>> {
    let Some((tag, kind)) = union.table().tag.zip(one_of_kind(union)) else {
        return Ok(None);
    };
    let Some(own) = member(model, tag) else {
        return Ok(Some((tag, kind)));
    };
    let word = property(model, tag).unwrap_or(View::Any(&own));
    if word.means(kind) {
        return Ok(None);
    }
    let name = union.table().name;
    let message = format!("this {name} is of the kind {kind:?}, but its tag says otherwise");
    Err(WireError::write(message).in_member(tag))
}

/// Prints the variant and its value, with secrets hidden. `variants` lists the variants' names.
pub fn debug_one_of(
    union: &dyn OneOf,
    variants: &str,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let kind = union.held().0;
    let name = kind.and_then(|kind| variants.split_whitespace().nth(kind));
    debug_kind(union, name.unwrap_or("Unlisted"), formatter)
}

pub(super) fn debug_kind(
    union: &dyn OneOf,
    name: &str,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match payload(union) {
        Some(value) => formatter.debug_tuple(name).field(&value).finish(),
        None => formatter.write_str(name),
    }
}
