//! A command line for any HTTP API, driven by the API's description.
//!
//! A product fills in a [`Program`](commands::Program) and runs it. The engine knows no API. Signing,
//! retries, paging, waiting, the codecs and redaction are done by the runtime.
//!
//! Each layer uses only those below it:
//!
//! ```text
//! standalone   the whole command of an API that has no layer of its own
//! commands     one module for each command: parse flags, call down, print
//! items        find, fetch, select, change and write back; site plans
//! output       results as tables, CSV, JSON, XML and YAML
//! values       described values: read, set, compare, check
//! connection   settings, profiles, sessions
//! terminal     files, prompts, signals, failures
//! described    the runtime's tables, built from the description
//! ```
//!
//! Any release may change this crate, so its users pin its exact version.

pub mod commands;
pub mod connection;
pub mod described;
pub mod items;
pub mod output;
pub mod standalone;
pub mod terminal;
pub mod values;
