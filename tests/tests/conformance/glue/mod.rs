//! What the generated glue is made of: the way between untyped samples and the client's types and calls.

mod calls;
mod named;
mod sample;

pub use calls::{CallCase, FILTER_VALUE, Given, download, filter, page, reply, sort, wait};
pub use named::{EnumCase, Members, ModelCase, fill, show_into};
pub(crate) use named::{columns, kinds, model, variants};
pub use sample::{Fields, Sample, Typed, mismatch};
