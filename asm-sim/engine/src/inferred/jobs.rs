//! Starts the job that a waiter describes, and tells the caller where to poll it.

use asm_description::collections;
use asm_description::{Operation, Simulate};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;

use super::items::{Draft, Stored};
use super::replies::Answer;
use super::{Inferred, values};
use crate::api_error::ApiError;
use crate::body::{at, text};
use crate::call::{Call, Context};
use crate::lookup::follow_up;
use crate::state::{State, jobs};

/// Starts the call's job, if it has one. `item` is the one that the call is about.
pub(super) fn start(
    state: &mut State<Inferred>,
    call: &Call,
    context: &Context,
    item: Option<Stored>,
    answer: &mut Answer,
) -> Result<(), ApiError> {
    let api = state.api;
    let Some(follow_up) = follow_up(call.operation, &call.body) else {
        return Ok(());
    };
    let (resource, waiter) = api.waiter_for(call.resource, follow_up);
    let poll = &resource.operations[waiter.poll];
    let Some(model) = waiter.item.model().filter(|_| {
        state
            .layer
            .action(&poll.route.to_string())
            .is_some_and(|action| action.role == Simulate::Get && !action.is_setting)
    }) else {
        return Ok(());
    };
    let sources = || follow_up.ids.iter().map(Option::as_deref);
    let in_path = |source: Option<&str>| {
        Some(
            call.path
                .iter()
                .find(|(input, _)| Some(&*input.wire) == source)?
                .1
                .clone(),
        )
    };
    let mut path = Vec::from_iter(
        poll.route
            .placeholders()
            .zip(sources().chain(std::iter::repeat(None)))
            .map(|(_, source)| in_path(source)),
    );
    let known = Option::<Vec<_>>::from_iter(path.clone()).and_then(|path| {
        state
            .locate(&collections::shape(&poll.route), &path)
            .ok()?
            .last
    });
    let job = match item
        .filter(|item| item.model == model && follow_up.resource.is_none())
        .or(known)
    {
        Some(job) => job,
        None => {
            let draft = Draft {
                model,
                item: json!({}),
                user: context.user,
                now: context.now,
                is_first: false,
            };
            state.add_at(poll, &path, draft)?
        }
    };
    jobs::start(state, call, &job.key, context);
    let job = state.stored(model, &job.key).unwrap_or(job);
    if collections::returned(call.operation) == Some(model) {
        answer.value = (*job.item).clone();
    }
    let address = state
        .layer
        .plan
        .homes
        .get(&collections::shape(&poll.route))
        .map_or(&[][..], |home| &home.address);
    let first_own = path.len().saturating_sub(address.len());
    for (position, property) in (first_own..path.len()).zip(address) {
        let id = path[position].insert(text(at(&job.item, property)).into_owned());
        let in_reply = match follow_up.ids.get(position).and_then(Option::as_deref) {
            Some(source) => source.strip_prefix("{reply}"),
            None => Some(property.as_str()),
        };
        if let Some((reply, member)) = collections::returned(call.operation).zip(in_reply) {
            values::set_text(api, reply, member, id, &mut answer.value);
        }
    }
    if let Some(header) = &waiter.location {
        answer.status = 202;
        answer
            .headers
            .push((header.clone(), call.served_path(&filled(poll, &path))));
    }
    Ok(())
}

/// Moves an item's job one step on, because the item is being read.
pub(super) fn advance(state: &mut State<Inferred>, stored: &Stored, context: &Context) {
    let key = (stored.model, stored.key.clone());
    if state.jobs.contains_key(&key) {
        jobs::advance(state, key, context);
        if state.stored(stored.model, &stored.key).is_err() {
            state.remove_children(&stored.key);
        }
    }
}

/// An operation's path with these values for its placeholders.
fn filled(operation: &Operation, values: &[Option<String>]) -> String {
    let escaped = values.iter().map(|value| {
        utf8_percent_encode(value.as_deref().unwrap_or("1"), NON_ALPHANUMERIC).to_string()
    });
    let shape = operation.route.shape();
    shape
        .split("{}")
        .zip(escaped.chain([String::new()]))
        .map(|(piece, value)| format!("{piece}{value}"))
        .collect()
}
