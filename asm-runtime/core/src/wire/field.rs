//! Object-safe traits that give the codecs access to the fields of any model, without generics.

use std::any::Any;
use std::fmt::{self, Debug};
use std::panic::RefUnwindSafe;

use super::{
    DateTime, EnumTable, Extras, Fields, FormatTable, Formatted, OneOf, OneOfTable, Secret, Table,
    UnionTable, Value,
};

/// A function in a table. It may be a closure, so that tables can also be built at run time.
pub trait Make<T>: Fn() -> T + Send + Sync + RefUnwindSafe {}

impl<T, F: Fn() -> T + Send + Sync + RefUnwindSafe> Make<T> for F {}

impl<T> Debug for dyn Make<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("fn")
    }
}

/// Makes an empty model of a type that is chosen at run time.
pub type Factory = &'static dyn Make<Box<dyn Record>>;

/// Makes an empty value of any type, to decode a reply into.
pub type Blank = &'static dyn Make<Box<dyn Field>>;

/// The [`Blank`] of a type.
pub fn blank<T: Wire>() -> Box<dyn Field> {
    Box::new(T::blank())
}

/// The [`Factory`] of a model.
pub fn boxed<M: Record + Default>() -> Box<dyn Record> {
    Box::new(M::default())
}

/// The type of a property.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "each variant is named after its type")]
pub enum Kind {
    Text,
    Secret,
    Integer,
    Number,
    Boolean,
    DateTime,
    Formatted(&'static FormatTable),
    Any,
    Enum(&'static EnumTable),
    Model(Factory),
    /// With the factory of its base model.
    Union(&'static UnionTable, Factory),
    OneOf(&'static OneOfTable),
    List(&'static Kind),
    Map(&'static Kind),
}

impl Kind {
    /// Whether an empty string is read as `None`, because it is not a valid value of this type.
    pub(super) fn has_no_empty_value(self) -> bool {
        match self {
            Self::Integer | Self::Number | Self::Boolean | Self::DateTime => true,
            Self::Formatted(table) => (table.respell)("").is_none(),
            _ => false,
        }
    }

    /// Whether a null item is kept in a list or a map of this type.
    pub(super) fn holds_null(self) -> bool {
        matches!(self, Self::Any | Self::OneOf(_))
    }

    /// The type inside all lists and maps.
    pub(super) fn innermost(self) -> Self {
        match self {
            Self::List(item) | Self::Map(item) => item.innermost(),
            other => other,
        }
    }

    pub(super) fn is_scalar(self) -> bool {
        !matches!(
            self,
            Self::Any
                | Self::Model(_)
                | Self::Union(..)
                | Self::OneOf(_)
                | Self::List(_)
                | Self::Map(_)
        )
    }
}

/// As the spec writes a type.
impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Text => "string",
            Self::Secret => "secret",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::DateTime => "datetime",
            Self::Formatted(table) => table.name,
            Self::Any => "any",
            Self::Enum(table) => table.name,
            Self::Model(factory) => factory().table().name,
            Self::Union(table, _) => table.name,
            Self::OneOf(table) => table.name,
            Self::List(item) => return write!(formatter, "list<{item}>"),
            Self::Map(value) => return write!(formatter, "map<{value}>"),
        })
    }
}

/// A shared reference to a value of any type.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "each variant is named after its type")]
pub enum View<'a> {
    Text(&'a String),
    Secret(&'a Secret),
    Integer(&'a i64),
    Number(&'a f64),
    Boolean(&'a bool),
    DateTime(&'a DateTime),
    Formatted(&'a dyn Formatted),
    Any(&'a Value),
    Enum(&'a dyn Choice),
    Record(&'a dyn Record),
    Union(&'a dyn Union),
    /// A listed kind of a [`OneOf`] that has a tag or is keyed.
    Tagged(&'a dyn OneOf),
    List(&'a dyn List),
    Map(&'a dyn Map),
}

impl<'a> View<'a> {
    /// The model, if this is a model or a union.
    pub fn record(self) -> Option<&'a dyn Record> {
        match self {
            Self::Record(record) => Some(record),
            Self::Union(union) => Some(union.variant().1),
            Self::Tagged(union) => union.held().1.record(),
            _ => None,
        }
    }

    /// The items of a list, and none for anything else.
    pub fn items(self) -> impl Iterator<Item = View<'a>> {
        (0..).map_while(move |position| match self {
            Self::List(list) => list.item(position),
            _ => None,
        })
    }
}

/// A mutable reference to a value of any type.
#[expect(missing_docs, reason = "each variant is named after its type")]
pub enum Place<'a> {
    Text(&'a mut String),
    Secret(&'a mut Secret),
    Integer(&'a mut i64),
    Number(&'a mut f64),
    Boolean(&'a mut bool),
    DateTime(&'a mut DateTime),
    Formatted(&'a mut dyn Formatted),
    Any(&'a mut Value),
    Enum(&'a mut dyn Choice),
    Record(&'a mut dyn Record),
    Union(&'a mut dyn Union),
    OneOf(&'a mut dyn OneOf),
    List(&'a mut dyn List),
    Map(&'a mut dyn Map),
}

impl Place<'_> {
    /// The expected type, as an error message words it.
    pub(super) fn expected(&self) -> &'static str {
        match self {
            Self::Enum(choice) if choice.table().is_integer => "an integer of 64 bits",
            Self::Text(_) | Self::Secret(_) | Self::Enum(_) => "a string",
            Self::Integer(_) => "an integer of 64 bits",
            Self::Number(_) => "a finite number",
            Self::Boolean(_) => "true or false",
            Self::DateTime(_) => DateTime::EXPECTED,
            Self::Formatted(value) => value.table().expected,
            Self::Any(_) | Self::OneOf(_) => "a value",
            Self::Record(_) | Self::Union(_) | Self::Map(_) => "an object",
            Self::List(_) => "a list",
        }
    }
}

/// Anything that a body or a property can hold.
pub trait Field: Any + Send + Sync {
    /// Its type.
    fn kind_of(&self) -> Kind;
    /// Borrows it for reading.
    fn view(&self) -> View<'_>;
    /// Borrows it for writing.
    fn place(&mut self) -> Place<'_>;
}

/// A [`Field`] whose type is known at compile time.
pub trait Wire: Field + Sized {
    /// Its type.
    const KIND: Kind;
    /// A value for a reader to overwrite.
    fn blank() -> Self;
}

/// A model.
pub trait Record: Field + Debug {
    /// Its properties.
    fn table(&self) -> &'static Table;
    /// The field at a position in the table.
    fn slot(&self, position: usize) -> &dyn Slot;
    /// The same, mutably.
    fn slot_mut(&mut self, position: usize) -> &mut dyn Slot;
    /// Hands each field to the JSON writer.
    fn write_fields(&self, fields: &mut Fields<'_>);
    /// The unknown members and spellings that it keeps besides its fields.
    fn extras(&self) -> &Extras;
    /// The same, mutably.
    fn extras_mut(&mut self) -> &mut Extras;
}

/// Panics for a position that is not in the model's table. Only a bug can cause that.
#[cold]
pub fn no_such_property() -> ! {
    panic!("a position past the end of a model's table")
}

/// The field of a model.
pub trait Slot {
    /// The type of its value.
    fn kind(&self) -> Kind;
    /// Its value, if it has one.
    fn get(&self) -> Option<View<'_>>;
    /// Borrows its value mutably, and inserts a blank one first if it has none.
    fn fill(&mut self) -> Place<'_>;
    /// Sets it to `None`, or to a blank value if it [must have one](Self::is_always_set).
    fn clear(&mut self);
    /// Whether its type has no state for a missing value.
    fn is_always_set(&self) -> bool {
        false
    }
    /// Whether it holds a null, which only a type with a state for that can.
    fn is_null(&self) -> bool {
        false
    }
    /// Sets it to null, and returns whether its type has a state for that.
    fn set_null(&mut self) -> bool {
        false
    }
}

/// An open enum.
pub trait Choice: Debug {
    /// Its values.
    fn table(&self) -> &'static EnumTable;
    /// The word that it is sent as.
    fn word(&self) -> &str;
    /// Sets it to the variant that this wire spelling selects.
    fn choose(&mut self, word: &str);
}

impl dyn Choice + '_ {
    /// The number that it is sent as, if it is an enum of integers.
    pub fn integer(&self) -> Option<i64> {
        self.table().is_integer.then(|| self.word().parse().ok())?
    }

    /// Whether JSON has it without quotes, although other values of its enum are strings.
    pub(super) fn is_literal(&self) -> bool {
        self.table().literals.contains(&self.word())
    }
}

/// A choice between models that extend one base.
pub trait Union: Debug {
    /// Its kinds.
    fn table(&self) -> &'static UnionTable;
    /// The position of its kind, if that is listed, and its model.
    fn variant(&self) -> (Option<usize>, &dyn Record);
    /// Borrows its model mutably.
    fn variant_mut(&mut self) -> &mut dyn Record;
    /// Sets it to an empty model of a kind (`None` for an unlisted one), and returns that model.
    fn choose(&mut self, kind: Option<usize>) -> &mut dyn Record;
}

/// A list.
pub trait List {
    /// The number of items.
    fn length(&self) -> usize;
    /// An item, or none past the end.
    fn item(&self, position: usize) -> Option<View<'_>>;
    /// Borrows an item mutably. Panics if the position is past the end.
    fn item_mut(&mut self, position: usize) -> Place<'_>;
    /// Exchanges two items. Panics if a position is past the end.
    fn swap_items(&mut self, one: usize, other: usize);
    /// Removes the last item.
    fn remove_last(&mut self);
    /// Appends a blank item.
    fn push_blank(&mut self) -> Place<'_>;
    /// The type of its items.
    fn item_kind(&self) -> Kind;
}

/// A map from strings.
pub trait Map {
    /// The number of entries.
    fn length(&self) -> usize;
    /// The entries, sorted by key.
    fn entries(&self) -> Vec<(&str, View<'_>)>;
    /// Inserts a blank value. Returns `None` if the key already exists.
    fn insert_blank(&mut self, key: &str) -> Option<Place<'_>>;
    /// Removes an entry.
    fn remove_key(&mut self, key: &str);
    /// The type of its values.
    fn value_kind(&self) -> Kind;
}
