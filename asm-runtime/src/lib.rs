//! What the generated ASM client runs on: transport, login, signing, paging, JSON and XML.
//!
//! Depend on `asm-generated`, which re-exports everything here.

mod error;
mod message;

pub use error::{Error, ErrorKind};
pub use message::Message;

/// For generated code, the macros and the `asm` command. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::error::{invalid_input, not_found};
}
