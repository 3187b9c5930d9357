//! Stands in for the XML codec without the feature `xml`.
//!
//! Reading and writing XML fail. So no model ever holds markup, and the other functions find none.

mod chars;

pub(super) use self::chars::{is_local_name, local};
use super::extras::Kept;
use super::rejected::Tolerance;
use super::{Place, Result, Style, Value, View, WireError};

const ADVICE: &str = "this client was built without the feature `xml` of asm-runtime-core";

#[derive(Clone, Default)]
pub(super) struct Layout {
    pub root: Option<Box<str>>,
}

#[derive(Clone, Default)]
pub(super) struct Markup {
    pub verbatim: Option<Box<str>>,
}

pub(super) fn read(_: &str, _: Place<'_>, _: Tolerance, _is_reply: bool) -> Result<bool> {
    Err(WireError::read(format!("the body is XML, and {ADVICE}")))
}

pub(super) fn write(_: View<'_>, _: Style) -> Result<String> {
    Err(WireError::write(format!("XML cannot be written: {ADVICE}")))
}

/// An error that comes in XML is then shown as text.
pub(crate) fn text_children(_: &str) -> Vec<Vec<(String, String)>> {
    Vec::new()
}

pub(super) fn members(_: &Kept) -> Vec<(String, Value)> {
    Vec::new()
}

pub(super) fn remove_member(_: &mut Kept, _: &str) {}

pub(super) fn value_of(_: &str) -> Option<Value> {
    None
}

pub(super) fn text_of(_: &Value) -> Option<&str> {
    None
}
