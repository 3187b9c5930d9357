//! Does the generated client do what the spec says?
//!
//! Every expected value comes from the spec as read (`source`, `example`), never from the
//! generator's lowered model or the client's tables. `generated` only names the client's methods,
//! fields and variants, so that `glue` can reach them. What has no case there fails its test.

mod enums;
mod example;
mod glue;
mod guide;
mod inputs;
mod models;
mod operations;
mod rig;
mod simulated;
mod source;
mod waiters;
mod xml;

#[rustfmt::skip]
mod generated {
    pub mod calls;
    pub mod types;
}
