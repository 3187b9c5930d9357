//! The XML codec, on quick-xml's tokenizer. Without the feature `xml`, `absent.rs` takes its place.

mod chars;
mod kept_markup;
mod output;
mod plain;
mod read;
mod read_collections;
mod read_lenient;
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
pub(crate) use self::read_lenient::text_children;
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
