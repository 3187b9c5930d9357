//! What the generated ASM client runs on: transport, login, signing, paging, JSON and XML.
//!
//! Depend on `asm-generated`, which re-exports everything here.

mod error;
mod message;
mod wire;

pub use error::{Error, ErrorKind};
pub use message::Message;
pub use wire::{DateTime, Format, Model, Secret, Unlisted, Value};

/// For generated code, the macros and the `asm` command. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::error::{invalid_input, not_found};
    pub use crate::wire::{EnumTable, EnumValue, Evidence, Property, Table, UnionTable};
    pub use crate::wire::{Extras, Factory, Record, boxed};
    pub use crate::{__wire_model as model, __wire_open_enum as open_enum, __wire_union as union};

    /// The codecs, and access to a model by its table.
    pub mod wire {
        pub use crate::wire::*;
    }
}
