//! A command line for any HTTP API, driven by the API's description.

pub mod described;
