//! A stateful test server on loopback, for the API of any description.
//!
//! [`Simulator::start`] takes the description, [`Settings`] and a [`Layer`]. The engine routes and
//! validates requests, stores items, pages lists, runs jobs and injects faults. The layer adds what
//! only one product does. [`inferred`] is the layer for an API of which only the description is known.
//! Any release may change the rest of this crate, so its users pin its exact version.

mod active_faults;
mod api_error;
pub mod body;
mod call;
mod error;
mod fault;
mod http;
pub mod inferred;
mod layer;
pub mod lookup;
mod pattern;
mod routing;
mod server;
mod service;
mod settings;
mod simulator;
pub mod state;

pub use active_faults::ActiveFaults;
pub use api_error::ApiError;
pub use call::{Call, Context};
pub use error::Error;
pub use fault::Fault;
pub use http::{Certificate, Reply, Request};
pub use layer::{Layer, Sessions};
pub use service::Shared;
pub use settings::{ItemRules, Settings};
pub use simulator::Simulator;
