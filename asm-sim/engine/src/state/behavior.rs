//! Where a layer changes what operations and jobs do. Each default is the engine's own behaviour.

use super::jobs::Job;
use super::listing::Filter;
use super::{ItemKey, State, crud};
use crate::api_error::ApiError;
use crate::body::Output;
use crate::call::{Call, Context};
use crate::http::Reply;

/// What operations do.
pub trait Behavior: JobHooks {
    /// Stores the items that a simulator starts with, or says why it cannot.
    fn seed(_: &mut State<Self>) -> Result<(), String> {
        Ok(())
    }

    /// Carries out a call that the description allows.
    fn handle(state: &mut State<Self>, call: &Call, context: &Context) -> Result<Output, ApiError> {
        crud::handle(state, call, context)
    }

    /// The status and the headers of the reply to a call that was carried out.
    fn head(_: &State<Self>, call: &Call) -> Reply {
        Reply::new(call.operation.success().0)
    }

    /// A filter that the operation's own parameters put on a list of this model.
    fn filter(_: &Call, _model: &str) -> Result<Option<Filter>, ApiError> {
        Ok(None)
    }
}

/// What jobs do, besides changing their item's status.
pub trait JobHooks: Sized {
    /// A call has asked for a job on an item. Returns the name by which the other hooks know the job.
    fn job_requested(_: &mut State<Self>, _: &Call, _: &ItemKey, _: &Context) -> String {
        String::new()
    }

    /// A read has found the job running.
    fn job_running(_: &mut State<Self>, _name: &str) {}

    /// The job has stopped, because its item was removed or a newer job took its place.
    fn job_abandoned(_: &mut State<Self>, _name: &str, _: &Context) {}

    /// The job is about to show its last status. Returns whether it did all of its work.
    fn job_ended(_: &mut State<Self>, _: &Job, _: &ItemKey, succeeds: bool, _: &Context) -> bool {
        succeeds
    }
}
