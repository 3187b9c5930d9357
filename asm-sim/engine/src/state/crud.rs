//! The default handler: create, read, update or delete, inferred from an operation's method, path and types.

use std::sync::Arc;

use asm_description::{Method, Segment, Type};
use serde_json::{Value, json};

use super::listing::{self, Selection};
use super::{Behavior, State, drift, jobs};
use crate::api_error::ApiError;
use crate::body::{Output, at, items};
use crate::call::{Call, Context};
use crate::lookup::{item_model, names_item, property};

/// The stored item that a call's path names.
pub struct PathItem {
    model: &'static str,
    /// Its id, even if the path names it by another member.
    pub id: String,
    /// The item as it is stored.
    pub item: Arc<Value>,
}

/// Carries out a call.
pub fn handle<L: Behavior>(
    state: &mut State<L>,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let (resource, operation) = (call.resource, call.operation);
    let Some(own) = &resource.items else {
        return Ok(call.output(Value::Null));
    };
    let (own_model, method) = (own.model.as_str(), operation.route.method);
    if method == Method::Get {
        jobs::poll(state, call, context);
        return read(state, call, own_model, context);
    }
    let is_singleton = (own.get).is_some_and(|get| !names_item(&resource.operations[get]));
    let sends_own = operation.body_model() == Some(own_model);
    let sends_many = operation.body().and_then(|body| body.ty.model()) == Some(own_model);
    let is_at_root = operation.route.segments.len() == 1;
    let ends_with_id = matches!(operation.route.segments[..], [.., Segment::Placeholder(_)]);
    let path_item = path_item(state, call)?.filter(|path_item| path_item.model == own_model);
    let value = match (method, path_item) {
        (Method::Put | Method::Post | Method::Delete, _) if is_at_root && is_singleton => {
            (state.singletons).insert(own_model, Arc::new(call.body.clone()));
            echo(call)
        }
        (Method::Post, None) if is_at_root && sends_own => {
            create(state, call, call.body.clone(), context)?
        }
        // The first item that is refused ends the call, and those before it stay.
        (Method::Post, None) if is_at_root && sends_many => {
            let add =
                |item: &Value| create(state, call, item.clone(), context).map(Arc::unwrap_or_clone);
            let added: Result<Value, _> = items(&call.body).iter().map(add).collect();
            Arc::new(added?)
        }
        (Method::Put, Some(path_item)) if sends_own && ends_with_id => {
            update(state, call, &path_item, context)?
        }
        (Method::Delete, Some(path_item)) if ends_with_id => {
            if !jobs::start(state, call, &path_item.id, context) {
                remove(state, own_model, &path_item.id, context);
            }
            Arc::default()
        }
        (_, Some(path_item)) if returns(call, own_model) => {
            jobs::start(state, call, &path_item.id, context);
            state.collection(own_model).get(&path_item.id)?
        }
        _ => echo(call),
    };
    Ok(call.output(value))
}

fn read<L: Behavior>(
    state: &mut State<L>,
    call: &Call,
    own_model: &'static str,
    context: &Context,
) -> Result<Output, ApiError> {
    let operation = call.operation;
    let within = (operation.paging.as_ref()).and_then(|paging| paging.within.as_ref());
    let value = match (&operation.returns, within, path_item(state, call)?) {
        (Some(Type::Bytes), ..) => {
            let items = state.collection(own_model).iter().cloned().collect();
            return Ok(Output::Csv(own_model, items));
        }
        (Some(Type::Integer), ..) => {
            let selection = Selection::of::<L>(call, own_model)?;
            json!(state.collection(own_model).select(selection).len()).into()
        }
        (Some(Type::Model(wrapper)), Some(list), _) => {
            let mut reply = json!({});
            if let Some(model) = list.ty.model() {
                let (page, total) = page(state, call, model, context)?;
                reply[&list.wire] = page.into_iter().map(Arc::unwrap_or_clone).collect();
                set_if_known(&mut reply, call, wrapper, state.rules.total, total.into());
            }
            reply.into()
        }
        (Some(ty @ Type::List(_)), _, path_item) => match (ty.model(), path_item) {
            (Some(model), None) => {
                let (page, _) = page(state, call, model, context)?;
                return Ok(Output::Many(model, page));
            }
            (Some(model), Some(path_item)) => {
                let all = related(state, model, own_model, &path_item);
                json!(listing::page(call, context, &all)?).into()
            }
            (None, _) => Arc::default(),
        },
        (Some(Type::Any), _, Some(path_item)) => {
            return Ok(Output::One(path_item.model, path_item.item));
        }
        (.., Some(path_item)) if returns(call, path_item.model) => path_item.item,
        (Some(Type::Model(model)), ..) => {
            let singleton = state.singletons.get(model.as_str()).cloned();
            let first = || state.collection(model).iter().next().cloned();
            singleton.or_else(first).unwrap_or_default()
        }
        _ => Arc::default(),
    };
    Ok(call.output(value))
}

/// The items of a page, and how many there are on all pages.
pub fn page<L: Behavior>(
    state: &mut State<L>,
    call: &Call,
    model: &'static str,
    context: &Context,
) -> Result<(Vec<Arc<Value>>, usize), ApiError> {
    let selection = || Selection::of::<L>(call, model);
    if context.effects.drift {
        drift::add_item(state, model, selection()?);
    }
    let all = state.collection(model).select(selection()?);
    Ok((listing::page(call, context, all)?.to_vec(), all.len()))
}

/// For the resource's own model, the items that mention the path's item, such as the orders
/// of a customer. For another model, the children of the path's item.
fn related<L>(
    state: &mut State<L>,
    model: &'static str,
    own_model: &str,
    path_item: &PathItem,
) -> Vec<Value> {
    if model != own_model {
        return state.children(model, &path_item.id).clone();
    }
    let users = state.collection(model).iter();
    let users = users.filter(|item| mentions(item, &path_item.id));
    users.map(|item| Value::clone(item)).collect()
}

fn mentions(value: &Value, id: &str) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| mentions(item, id)),
        Value::Object(members) => members.values().any(|member| mentions(member, id)),
        _ => value == id,
    }
}

/// The item that the first placeholder names. It is an error if that item does not exist.
pub fn path_item<L>(state: &mut State<L>, call: &Call) -> Result<Option<PathItem>, ApiError> {
    let described = || {
        let (placeholder, _) = call.path.first()?;
        let resource = call.router.api.resource(placeholder.id_of.as_ref()?)?;
        Some((item_model(resource)?, None))
    };
    let (_, path) = call.route().split_once(' ').unwrap_or_default();
    let listed = state
        .rules
        .addresses
        .iter()
        .find(|(known, ..)| *known == path);
    let Some((model, member)) = described().or(listed.map(|&(_, model, member)| (model, member)))
    else {
        return Ok(None);
    };
    let all = state.collection(model);
    let item = match member {
        Some(path) => all.find(path, call.id())?,
        None => all.get(call.id())?,
    };
    let id = all.id_of(&item);
    Ok(Some(PathItem { model, id, item }))
}

/// Stores a new item of the call's resource, and starts its job if the spec gives it one.
pub fn create<L: Behavior>(
    state: &mut State<L>,
    call: &Call,
    mut item: Value,
    context: &Context,
) -> Result<Arc<Value>, ApiError> {
    let model = item_model(call.resource).unwrap_or_default();
    let id = new_id(state, model);
    stamp(&mut item, call, model, state.rules.creation_stamp, context);
    let all = state.collection(model);
    set(&mut item, all.id_path, id);
    all.check_unique(&item)?;
    let id = all.id_of(&item);
    all.put(item);
    jobs::start(state, call, &id, context);
    state.collection(model).get(&id)
}

pub(super) fn new_id<L>(state: &mut State<L>, model: &'static str) -> Value {
    let path = state.collection(model).id_path;
    match property(&state.api.models[model].properties, path) {
        Some(id) if id.ty == Type::Integer => state.new_number().into(),
        _ => state.new_id().into(),
    }
}

/// Replaces the item with the body, but keeps what the server sets: id, status, job log and creator.
fn update<L: Behavior>(
    state: &mut State<L>,
    call: &Call,
    path_item: &PathItem,
    context: &Context,
) -> Result<Arc<Value>, ApiError> {
    let (model, mut item) = (path_item.model, call.body.clone());
    let waiters = || call.resource.waiters.iter();
    let statuses = waiters().map(|waiter| waiter.status.as_str());
    let logs = waiters().filter_map(|waiter| waiter.reason.as_ref()?.list.as_deref());
    let creator = state.rules.creation_stamp.into_iter().flatten();
    let id = state.collection(model).id_path;
    for path in statuses.chain(logs).chain([id]).chain(creator) {
        let kept = at(&path_item.item, path);
        if !kept.is_null() {
            set(&mut item, path, kept.clone());
        }
    }
    stamp(&mut item, call, model, state.rules.update_stamp, context);
    state.collection(model).check_unique(&item)?;
    state.collection(model).put(item);
    jobs::start(state, call, &path_item.id, context);
    state.collection(model).get(&path_item.id)
}

/// Removes an item, with its job and its other views.
pub fn remove<L: Behavior>(state: &mut State<L>, model: &'static str, id: &str, context: &Context) {
    jobs::abandon(state, &(model, id.to_owned()), context);
    for view in state.other_views(model).chain([model]) {
        state.collection(view).remove(id);
    }
}

/// The request's body if the operation returns the same model, or else null.
fn echo(call: &Call) -> Arc<Value> {
    match call.operation.body_model() {
        Some(model) if returns(call, model) => Arc::new(call.body.clone()),
        _ => Arc::default(),
    }
}

fn returns(call: &Call, model: &str) -> bool {
    call.operation.returns.as_ref().and_then(Type::model) == Some(model)
}

/// Writes the caller and the date into the two properties that `names` gives.
pub(super) fn stamp(
    item: &mut Value,
    call: &Call,
    model: &str,
    names: Option<[&str; 2]>,
    context: &Context,
) {
    for (name, value) in names
        .into_iter()
        .flatten()
        .zip([context.user, &context.date()])
    {
        set_if_known(item, call, model, Some(name), value.into());
    }
}

fn set_if_known(item: &mut Value, call: &Call, model: &str, name: Option<&str>, value: Value) {
    let properties = &call.router.api.models[model].properties;
    if let Some(name) = name.filter(|name| property(properties, name).is_some()) {
        item[name] = value;
    }
}

/// Sets the member at a dotted path. Indexing cannot panic: in a validated body each step is an object or null.
pub(crate) fn set(item: &mut Value, path: &str, value: Value) {
    *path.split('.').fold(item, |item, key| &mut item[key]) = value;
}
