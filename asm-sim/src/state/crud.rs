//! The default handler: create, read, update or delete, inferred from an operation's method, path and types.

use std::sync::Arc;

use serde_json::{Value, json};

use super::listing::{self, Selection};
use super::{State, drift, inventory, items, jobs, models};
use crate::api::{API, Type};
use crate::api_error::ApiError;
use crate::body::{Output, at};
use crate::call::{Call, Context};

/// The stored item that a call's path names.
pub(super) struct PathItem {
    pub model: &'static str,
    pub id: String,
    pub item: Arc<Value>,
}

pub(super) fn handle(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let Some(own_model) = call.resource.model() else {
        return Ok(Output::returned(call.operation, Value::Null));
    };
    let method = call.request.method();
    if method == "GET" {
        jobs::poll(state, call, context);
        return read(state, call, own_model, context);
    }
    let sends_own = call.operation.body_model() == Some(own_model);
    let is_at_root = call.operation.route.matches('/').count() == 1;
    let path_item = path_item(state, call)?.filter(|path_item| path_item.model == own_model);
    let value = match (method, path_item) {
        ("PUT" | "POST" | "DELETE", _) if is_at_root && call.resource.is_settings() => {
            state
                .settings
                .insert(own_model, Arc::new(call.body.clone()));
            echo(call)
        }
        ("POST", None) if is_at_root && sends_own => {
            create(state, call, call.body.clone(), context)?
        }
        // The first item that is refused ends the call, and those before it stay.
        ("POST", None)
            if is_at_root && call.operation.body().and_then(Type::model) == Some(own_model) =>
        {
            let mut add =
                |item: &Value| create(state, call, item.clone(), context).map(Arc::unwrap_or_clone);
            Arc::new(
                items(&call.body)
                    .iter()
                    .map(&mut add)
                    .collect::<Result<Value, _>>()?,
            )
        }
        ("PUT", Some(path_item)) if sends_own && ends_with_id(call) => {
            update(state, call, &path_item, context)?
        }
        ("DELETE", Some(path_item)) if ends_with_id(call) => {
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
    Ok(Output::returned(call.operation, value))
}

fn read(
    state: &mut State,
    call: &Call,
    own_model: &'static str,
    context: &Context,
) -> Result<Output, ApiError> {
    let operation = call.operation;
    let value = match (&operation.returns, path_item(state, call)?) {
        (Some(Type::Bytes), _) => {
            let items = state.collection(own_model).iter().cloned().collect();
            return Ok(Output::Csv(&API.models[own_model], items));
        }
        (Some(Type::Integer), _) => json!(
            state
                .collection(own_model)
                .select(Selection::of(call, own_model)?)
                .len()
        )
        .into(),
        (Some(Type::Model(wrapper)), _) if operation.items.is_some() => {
            wrapped_page(state, call, wrapper, context)?.into()
        }
        (Some(ty @ Type::List(_)), path_item) => match (ty.model(), path_item) {
            (Some(model), None) => {
                let (page, _) = page(state, call, model, context)?;
                return Ok(Output::Many(&API.models[model], page));
            }
            (Some(model), Some(path_item)) => {
                let all = related(state, model, own_model, &path_item);
                json!(listing::page(call, context.effects, &all)?).into()
            }
            (None, _) => Arc::default(),
        },
        (Some(Type::Any), Some(path_item)) => {
            return Ok(Output::One(&API.models[path_item.model], path_item.item));
        }
        (_, Some(path_item)) if returns(call, path_item.model) => path_item.item,
        (Some(Type::Model(model)), _) => {
            let settings = state.settings.get(model.as_str()).cloned();
            let first = || state.collection(model).iter().next().cloned();
            settings.or_else(first).unwrap_or_default()
        }
        _ => Arc::default(),
    };
    Ok(Output::returned(operation, value))
}

/// The items of a page, and how many there are on all pages.
pub(super) fn page(
    state: &mut State,
    call: &Call,
    model: &'static str,
    context: &Context,
) -> Result<(Vec<Arc<Value>>, usize), ApiError> {
    if context.effects.drift {
        drift::add_item(state, model, Selection::of(call, model)?);
    }
    let all = state.collection(model).select(Selection::of(call, model)?);
    Ok((
        listing::page(call, context.effects, all)?.to_vec(),
        all.len(),
    ))
}

fn wrapped_page(
    state: &mut State,
    call: &Call,
    wrapper: &str,
    context: &Context,
) -> Result<Value, ApiError> {
    let (wrapper, mut reply) = (&API.models[wrapper], json!({}));
    let list = call
        .operation
        .items
        .as_ref()
        .and_then(|it| wrapper.property(it));
    if let Some((list, model)) = list.and_then(|list| Some((list, list.ty.model()?))) {
        let (page, total) = page(state, call, model, context)?;
        reply[&list.name] = page.into_iter().map(Arc::unwrap_or_clone).collect();
        if wrapper.property("totalRecords").is_some() {
            reply["totalRecords"] = total.into();
        }
    }
    Ok(reply)
}

/// For the resource's own model, the items that mention the path's item, such as the deployments
/// that use a network. For another model, the children of the path's item.
fn related(
    state: &mut State,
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
pub(super) fn path_item(state: &mut State, call: &Call) -> Result<Option<PathItem>, ApiError> {
    let returned = match &call.operation.returns {
        Some(Type::Model(model)) if call.path.len() == 1 && ends_with_id(call) => Some(&**model),
        _ => None,
    };
    let own_model = returned.or(call.resource.model());
    let placeholder = call.path.first().zip(own_model);
    let address =
        placeholder.and_then(|((name, _), own_model)| models::addressed_by(name, own_model));
    let Some((model, member)) = address else {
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
pub(super) fn create(
    state: &mut State,
    call: &Call,
    mut item: Value,
    context: &Context,
) -> Result<Arc<Value>, ApiError> {
    let model = call.resource.model().unwrap_or_default();
    let id = new_id(state, model);
    set(&mut item, models::id(model), id);
    stamp(&mut item, model, ["createdBy", "createdDate"], context);
    let all = state.collection(model);
    all.check_unique(&item)?;
    let id = all.id_of(&item);
    all.put(item);
    jobs::start(state, call, &id, context);
    state.collection(model).get(&id)
}

pub(super) fn new_id(state: &mut State, model: &str) -> Value {
    let id = API.models[model].property(models::id(model));
    match id.map(|id| &id.ty) {
        Some(Type::Integer) => state.new_number().into(),
        _ => state.new_id().into(),
    }
}

/// Replaces the item with the body, but keeps what the appliance sets: id, status, job log and creator.
pub(super) fn update(
    state: &mut State,
    call: &Call,
    path_item: &PathItem,
    context: &Context,
) -> Result<Arc<Value>, ApiError> {
    let (model, mut item) = (path_item.model, call.body.clone());
    let statuses = call.resource.waiters.iter().map(|it| it.status.as_str());
    let reasons = call.resource.waiters.iter().flat_map(|it| &it.reason);
    let logs = reasons.filter_map(|reason| reason.list.as_deref());
    for path in statuses
        .chain(logs)
        .chain([models::id(model), "createdBy", "createdDate"])
    {
        let kept = at(&path_item.item, path);
        if !kept.is_null() {
            set(&mut item, path, kept.clone());
        }
    }
    stamp(&mut item, model, ["updatedBy", "updatedDate"], context);
    state.collection(model).check_unique(&item)?;
    state.collection(model).put(item);
    jobs::start(state, call, &path_item.id, context);
    state.collection(model).get(&path_item.id)
}

pub(super) fn remove(state: &mut State, model: &'static str, id: &str, context: &Context) {
    jobs::abandon(state, &(model, id.to_owned()), context);
    match model {
        models::CHASSIS | models::DEVICE | models::SERVER => inventory::remove(state, id),
        _ => state.collection(model).remove(id),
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

fn ends_with_id(call: &Call) -> bool {
    call.operation.route.ends_with('}')
}

pub(super) fn stamp(item: &mut Value, model: &str, [by, date]: [&str; 2], context: &Context) {
    for (name, value) in [(by, context.user), (date, &context.date())] {
        if API.models[model].property(name).is_some() {
            item[name] = value.into();
        }
    }
}

/// Sets the member at a dotted path. Indexing cannot panic: in a validated body each step is an object or null.
pub(super) fn set(item: &mut Value, path: &str, value: Value) {
    *path.split('.').fold(item, |item, key| &mut item[key]) = value;
}
