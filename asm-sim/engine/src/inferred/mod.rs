//! The simulator of an API of which only the description is known.
//!
//! It infers collections from the routes, and stores their items. Any other call gets a canned reply.

mod actions;
mod builder;
mod conformance;
mod credentials;
mod items;
mod items_file;
mod jobs;
mod replies;
mod simulator;
mod values;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use asm_description::collections::Plan;
use asm_description::{Api, Operation};
use jiff::Timestamp;
use serde_json::Value;

pub use self::builder::Builder;
#[doc(hidden)]
pub use self::conformance::{Case, Conformance};
use self::credentials::Credentials;
use self::items::Place;
pub use self::simulator::Simulator;
use crate::api_error::ApiError;
use crate::body::Output;
use crate::call::{Call, Context};
use crate::http::Request;
use crate::layer::{Layer, Sessions};
use crate::state::{Behavior, JobHooks, State};

struct Inferred {
    plan: Arc<Plan>,
    credentials: Credentials,
    /// The models whose items are stored: those that a call creates, or that the file of items has.
    stored: HashSet<&'static str>,
    /// Where each item is, by its key. An item's key is a serial number, since ids may repeat under another parent.
    places: HashMap<String, Place>,
    /// The last number that was given to a property, by its model, its name and its scope.
    counters: HashMap<(&'static str, String, String), i64>,
    /// The objects that are in no collection, by their path.
    settings: HashMap<String, Value>,
}

impl Layer for Inferred {
    fn sessions(&mut self) -> &mut dyn Sessions {
        &mut self.credentials
    }

    fn error_body(
        error: &ApiError,
        _: &Request,
        (api, operation): (&Api, Option<&Operation>),
        _: Timestamp,
    ) -> (&'static str, String) {
        (
            "application/json",
            replies::error_body(api, operation, error).to_string(),
        )
    }

    /// Many APIs document only one of 400 and 422.
    fn error_status(error: &ApiError, operation: &Operation) -> u16 {
        let documents = |code| operation.statuses.iter().any(|status| status.code == code);
        let others: &[u16] = match error.status {
            400 => &[400, 422],
            409 | 415 => &[error.status, 422, 400],
            _ => &[],
        };
        others
            .iter()
            .copied()
            .find(|code| documents(*code))
            .unwrap_or(error.status)
    }
}

impl Behavior for Inferred {
    fn handle(state: &mut State<Self>, call: &Call, context: &Context) -> Result<Output, ApiError> {
        actions::handle(state, call, context).map(Output::Whole)
    }
}

impl JobHooks for Inferred {}
