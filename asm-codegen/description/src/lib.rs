//! The description of an API: a spec with every reference resolved, every default applied and every
//! Rust name chosen.
//!
//! The generator makes one from a spec, and writes the client from it. It also saves it as `api.json`,
//! which is what the command engine and the simulator engine are given.
//!
//! A `key` is a name as the spec spells it, a `wire` is a name as it is sent, and a `name` is a Rust
//! identifier. Any release may change this crate, so its users pin its exact version.

#[expect(missing_docs, reason = "the fields mirror the spec's documented keys")]
mod api;
mod auth;
pub mod collections;
mod command_line;
mod evidence;
mod jobs;
#[expect(missing_docs, reason = "the fields mirror the spec's documented keys")]
mod kinds;
mod limits;
mod pages;
mod request;
#[expect(missing_docs, reason = "the fields mirror the spec's documented keys")]
mod resources;
mod route;
mod settings;
mod site;
#[expect(missing_docs, reason = "the fields mirror the spec's documented keys")]
mod types;
mod wording;

pub use self::api::*;
pub use self::auth::*;
pub use self::command_line::one_line;
pub use self::evidence::*;
pub use self::jobs::*;
pub use self::kinds::*;
pub use self::limits::*;
pub use self::pages::*;
pub use self::request::*;
pub use self::resources::*;
pub use self::route::*;
pub use self::settings::*;
pub use self::site::*;
pub use self::types::*;

/// A name in lower case, without anything but letters and digits.
pub fn fold(name: &str) -> String {
    name.replace(|c: char| !c.is_alphanumeric(), "")
        .to_lowercase()
}
