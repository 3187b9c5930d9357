//! The JSON codec.
//!
//! It has its own scanner, because it needs each number's digits and each value's source text. serde_json
//! offers those only through features that would change it for every crate in a user's build.

mod read;
mod read_one_of;
mod read_plain;
mod scan;
mod strings;
mod untyped;
mod whitespace;
mod write;
mod write_fields;

pub(super) use self::read::{read, read_property};
pub(super) use self::read_one_of::{ReadOneOf, read_one_of};
pub(super) use self::scan::is_number;
pub(crate) use self::strings::unescape;
pub(crate) use self::untyped::parse;
pub(super) use self::untyped::{key, members, push_member, push_value};
pub use self::write::Writer as Fields;
pub(super) use self::write::write;
pub(super) use self::write_fields::Opening;
