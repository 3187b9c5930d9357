//! The XML codec, on quick-xml's tokenizer.

mod chars;
mod kept_markup;
mod output;
mod plain;
mod read;
mod read_collections;
mod read_record;
mod read_rejected;
mod tokens;
mod untyped;
mod write;
mod write_record;
mod write_rejected;

pub(super) use self::chars::{is_local_name, local};
pub(super) use self::kept_markup::{Layout, Markup, members, remove_member};
pub(super) use self::read::read;
pub(super) use self::read_collections::PAGING_ELEMENTS;
pub(super) use self::untyped::{text_of, value_of};
pub(super) use self::write::write;

// A map has the shape that Java gives it by default.
const ENTRY: &str = "entry";
const KEY: &str = "key";
const VALUE: &str = "value";

/// The items of a list that is inside another list or a map, where the spec names none.
const ITEM: &str = "item";

/// The member that holds the text of an element that has attributes or children too.
const TEXT: &str = "#text";

/// Why a property cannot be written.
pub(super) const NOT_A_NAME: &str = "the name of this property is not an XML name; use JSON";
pub(super) const AMBIGUOUS_UNION: &str =
    "XML names a union's element after its kind, so it could not be read back from here; use JSON";
