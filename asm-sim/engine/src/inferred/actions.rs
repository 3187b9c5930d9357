//! Carries out a call as the plan says.

use std::sync::Arc;

use asm_description::collections::{self, Action};
use asm_description::{Location, Method, Simulate};
use serde_json::{Value, json};

use super::items::{Draft, Located, Stored};
use super::replies::{self, Answer};
use super::{Inferred, jobs, values};
use crate::api_error::ApiError;
use crate::body::{at, parameter, text};
use crate::call::{Call, Context};
use crate::http::Reply;
use crate::lookup::{property, waiter};
use crate::state::listing::Selection;
use crate::state::{State, crud};

pub(super) fn handle(
    state: &mut State<Inferred>,
    call: &Call,
    context: &Context,
) -> Result<Reply, ApiError> {
    let path = Vec::from_iter(call.path.iter().map(|(_, value)| value.clone()));
    let located = state.locate(&collections::shape(&call.operation.route), &path);
    let (mut answer, item) = match state.layer.action(call.route()) {
        // A canned call needs no parent, but may start a job on one.
        None => (
            replies::canned(call, context)?,
            located.ok().and_then(|located| located.last),
        ),
        Some(action) if action.is_setting => {
            (setting(state, call, action, located.map(drop))?, None)
        }
        Some(action) if action.role == Simulate::List => {
            (list(state, call, context, action.model, &located?)?, None)
        }
        Some(action) => {
            let item = act(state, call, context, action, located, &path)?;
            (replies::about(call, &item), Some(item))
        }
    };
    jobs::start(state, call, context, item, &mut answer)?;
    Ok(answer.into_reply(call))
}

impl Inferred {
    /// What a route does to stored items. `None` if it is canned.
    pub(super) fn action(&self, route: &str) -> Option<Action> {
        let action = self.plan.actions.get(route).copied();
        action.filter(|action| action.is_setting || self.stored.contains(action.model))
    }

    /// Whether a `POST` to this path stores an item.
    fn has_create(&self, path: &str) -> bool {
        self.action(&format!("POST {path}"))
            .is_some_and(|action| action.role == Simulate::Create)
    }
}

/// The item as the call leaves it, or as it was before its removal.
fn act(
    state: &mut State<Inferred>,
    call: &Call,
    context: &Context,
    action: Action,
    located: Result<Located, ApiError>,
    path: &[String],
) -> Result<Stored, ApiError> {
    let (api, model, operation) = (state.api, action.model, call.operation);
    let (sent, is_whole) = (sent(call), operation.body_model() == Some(model));
    let plan = Arc::clone(&state.layer.plan);
    let draft = || {
        let mut item = json!({});
        values::apply(api, model, &sent, is_whole, &mut item);
        for path in plan
            .homes_of(model)
            .into_iter()
            .flat_map(|(_, home)| &home.address)
        {
            values::take_name(api, model, path, &sent, &mut item);
        }
        Draft {
            model,
            item,
            user: context.user,
            now: context.now,
            is_first: false,
        }
    };
    let is_put = operation.route.method == Method::Put && action.role == Simulate::Update;
    let mut located = match located {
        Err(_)
            if action.may_add(operation.route.method)
                && (operation.success().0 == 201 || !plan.can_create(model)) =>
        {
            return state.add_at(
                operation,
                &Vec::from_iter(path.iter().cloned().map(Some)),
                draft(),
            );
        }
        located => located?,
    };
    if action.role == Simulate::Create {
        return state.add(&located, draft());
    }
    let old = match located.last.take().filter(|last| last.model == model) {
        Some(last) => last,
        None => state.find_by_body(&located, &sent)?,
    };
    match action.role {
        Simulate::Update => {
            let mut item = Value::clone(&old.item);
            // A `PUT` of the whole item clears what it leaves out.
            if let Some(members) = item.as_object_mut().filter(|_| is_put && is_whole) {
                let is_servers = |name: &str| {
                    property(&api.models[model].properties, name)
                        .is_some_and(|known| known.read_only || known.required)
                };
                members.retain(|name, _| is_servers(name) || plan.identifies(api, model, name));
            }
            values::apply(api, model, &sent, is_whole, &mut item);
            if let Some(id) = api.models[model]
                .id_property
                .as_ref()
                .filter(|id| !at(&old.item, id).is_null())
            {
                values::set_at(&mut item, id, at(&old.item, id).clone());
            }
            values::stamp(api, model, false, context.now, &mut item);
            values::complete(api, model, &old.item, &mut item, &mut state.random);
            state.replace(&old, item)
        }
        Simulate::Delete => {
            // A job that removes the item does so when it ends.
            if !waiter(api, call.resource, operation, &call.body)
                .is_some_and(|(waiter, _)| waiter.gone)
            {
                crud::remove(state, model, &old.key, context);
                state.remove_children(&old.key);
            }
            Ok(old)
        }
        _ if operation.read_only || operation.route.method == Method::Get => {
            jobs::advance(state, &old, context);
            state
                .stored(model, &old.key)
                .map_err(|_| ApiError::not_found(model, &path.join("/")))
        }
        _ => Ok(old),
    }
}

/// The members that a call sends: its body or its form, and any query parameters.
fn sent(call: &Call) -> Value {
    let mut members = call.body.as_object().cloned().unwrap_or_default();
    for input in call
        .operation
        .inputs_in(Location::Query)
        .filter(|_| !call.body.is_object() || call.operation.body().is_none())
    {
        if let Ok(Some(value)) = parameter::among(call.router.api, input, call.request.query()) {
            members.entry(&input.wire).or_insert(value);
        }
    }
    members.into()
}

fn setting(
    state: &mut State<Inferred>,
    call: &Call,
    action: Action,
    parents: Result<(), ApiError>,
) -> Result<Answer, ApiError> {
    parents?;
    let (api, model, path) = (state.api, action.model, call.request.relative_path());
    let first = || {
        replies::canned_value(
            call.router,
            call.router
                .operation_at("GET", path)
                .map_or(call.operation, |(_, get)| get),
        )
    };
    let item = state
        .layer
        .settings
        .entry(path.to_owned())
        .or_insert_with(first);
    if action.role == Simulate::Update {
        let old = item.clone();
        values::apply(
            api,
            model,
            &sent(call),
            call.operation.body_model() == Some(model),
            item,
        );
        values::complete(api, model, &old, item, &mut state.random);
    }
    Ok(replies::about(
        call,
        &Stored {
            model,
            key: String::new(),
            item: Arc::new(item.clone()),
        },
    ))
}

fn list(
    state: &mut State<Inferred>,
    call: &Call,
    context: &Context,
    model: &'static str,
    located: &Located,
) -> Result<Answer, ApiError> {
    let has_create = call.operation.route.method == Method::Get
        && state.layer.has_create(&call.operation.route.path());
    if context.effects.drift {
        let draft = Draft {
            model,
            item: json!({}),
            user: context.user,
            now: context.now,
            is_first: true,
        };
        state.add(located, draft)?;
    }
    if !state.jobs.is_empty() {
        for stored in state.list(model, located, has_create) {
            jobs::advance(state, &stored, context);
        }
    }
    let mut all = state.list(model, located, has_create);
    // A parameter that is named after a property filters by it.
    for input in call.operation.inputs_in(Location::Query) {
        let wanted = Vec::from_iter(
            call.request
                .parameters(&input.wire)
                .filter(|value| *value != "all"),
        );
        all.retain(|stored| {
            let held = text(&stored.item[&input.wire]);
            wanted.is_empty()
                || held.is_empty()
                || wanted
                    .iter()
                    .any(|value| *value == held || value.split(',').any(|part| part == held))
        });
    }
    let selected =
        Selection::of::<Inferred>(call, model)?.apply(all.iter().map(|stored| &stored.item));
    replies::page(call, context, &selected)
}
