//! The YAML reader and writer of the generator and of the command.
//!
//! [`parse`] gives a tree whose scalars are still text, so that the caller can type each by what it
//! expects there: `NO`, `007` and `1.10` stay text where a string is due. Any release may change this
//! crate, so its users pin its exact version.

mod events;
mod parse;
mod quote;
mod surrogates;
mod syntax_errors;
mod tree;
mod write;

pub use self::parse::{Rules, parse};
pub use self::quote::quoted;
pub use self::syntax_errors::{Error, pasted_text, too_deep};
pub use self::tree::{Content, Entry, Node, Position};
pub use self::write::{Map, Yaml};
