//! The JSON codec.
//!
//! It has a scanner of its own because serde_json gives a visitor neither the digits of a number nor
//! the text of a value, short of features that would change serde_json for every crate in a build.

mod read;
mod scan;
mod strings;
mod untyped;
mod whitespace;
mod write;

pub(super) use self::read::{read, read_property};
pub(super) use self::scan::is_number;
pub(crate) use self::strings::unescape;
pub(super) use self::untyped::{key, members, parse, push_member, push_value};
pub use self::write::Fields;
pub(super) use self::write::write;
