//! The meaning that an operation's shape gives it: its method, placeholders, body and reply.

use std::sync::Arc;

use serde_json::{Value, json};

use super::listing::{self, Selection};
use super::{DataCentre, drift, inventory, jobs, kinds};
use crate::api::{API, Type};
use crate::body::{Output, at};
use crate::call::{Call, Occasion};
use crate::refusal::Refusal;

/// The stored item that a call's path names.
pub(super) struct Subject {
    pub model: &'static str,
    pub id: String,
    pub item: Arc<Value>,
}

pub(super) fn carry_out(
    centre: &mut DataCentre,
    call: &Call,
    occasion: &Occasion,
) -> Result<Output, Refusal> {
    let Some(own) = call.resource.model() else {
        return Ok(Output::returned(call.operation, Value::Null));
    };
    let method = call.request.method();
    if method == "GET" {
        jobs::poll(centre, call, occasion);
        return read(centre, call, own, occasion);
    }
    let sends_own = call.operation.body.as_deref() == Some(own);
    let is_at_root = call.operation.route.matches('/').count() == 1;
    let subject = subject(centre, call)?.filter(|subject| subject.model == own);
    let value = match (method, subject) {
        ("PUT" | "DELETE", _) if is_at_root && call.resource.is_settings() => {
            centre.settings.insert(own, Arc::new(call.body.clone()));
            echo(call)
        }
        ("POST", None) if is_at_root && sends_own => {
            create(centre, call, call.body.clone(), occasion)?
        }
        ("PUT", Some(subject)) if sends_own && ends_with_id(call) => {
            update(centre, call, &subject, occasion)?
        }
        ("DELETE", Some(subject)) if ends_with_id(call) => {
            if !jobs::start(centre, call, &subject.id, occasion) {
                remove(centre, own, &subject.id);
            }
            Arc::default()
        }
        (_, Some(subject)) if returns(call, own) => {
            jobs::start(centre, call, &subject.id, occasion);
            centre.all(own).get(&subject.id)?
        }
        _ => echo(call),
    };
    Ok(Output::returned(call.operation, value))
}

fn read(
    centre: &mut DataCentre,
    call: &Call,
    own: &'static str,
    occasion: &Occasion,
) -> Result<Output, Refusal> {
    let operation = call.operation;
    let value = match (&operation.returns, subject(centre, call)?) {
        (Some(Type::Bytes), _) => {
            let items = centre.all(own).iter().cloned().collect();
            return Ok(Output::Csv(&API.models[own], items));
        }
        (Some(Type::Integer), _) => {
            json!(centre.all(own).select(Selection::of(call, own)?).len()).into()
        }
        (Some(Type::Model(wrapper)), _) if operation.items.is_some() => {
            wrapped_page(centre, call, wrapper, occasion)?.into()
        }
        (Some(ty @ Type::List(_)), subject) => match (ty.model(), subject) {
            (Some(model), None) => {
                let (page, _) = page(centre, call, model, occasion)?;
                return Ok(Output::Many(&API.models[model], page));
            }
            (Some(model), Some(subject)) => {
                let all = related(centre, model, own, &subject);
                json!(listing::page(call, occasion.mischief, &all)?).into()
            }
            (None, _) => Arc::default(),
        },
        (Some(Type::Any), Some(subject)) => {
            return Ok(Output::One(&API.models[subject.model], subject.item));
        }
        (_, Some(subject)) if returns(call, subject.model) => subject.item,
        (Some(Type::Model(model)), _) => {
            let settings = centre.settings.get(model.as_str()).cloned();
            let first = || centre.all(model).iter().next().cloned();
            settings.or_else(first).unwrap_or_default()
        }
        _ => Arc::default(),
    };
    Ok(Output::returned(operation, value))
}

/// The items of a page, and how many there are on all pages.
fn page(
    centre: &mut DataCentre,
    call: &Call,
    model: &'static str,
    occasion: &Occasion,
) -> Result<(Vec<Arc<Value>>, usize), Refusal> {
    if occasion.mischief.drift {
        drift::add_item(centre, model, Selection::of(call, model)?);
    }
    let all = centre.all(model).select(Selection::of(call, model)?);
    Ok((
        listing::page(call, occasion.mischief, all)?.to_vec(),
        all.len(),
    ))
}

fn wrapped_page(
    centre: &mut DataCentre,
    call: &Call,
    wrapper: &str,
    occasion: &Occasion,
) -> Result<Value, Refusal> {
    let (wrapper, mut reply) = (&API.models[wrapper], json!({}));
    let list = call
        .operation
        .items
        .as_ref()
        .and_then(|it| wrapper.property(it));
    if let Some((list, model)) = list.and_then(|list| Some((list, list.ty.model()?))) {
        let (page, total) = page(centre, call, model, occasion)?;
        reply[&list.name] = page.into_iter().map(Arc::unwrap_or_clone).collect();
        if wrapper.property("totalRecords").is_some() {
            reply["totalRecords"] = total.into();
        }
    }
    Ok(reply)
}

/// The resource's items that refer to the subject, or else the subject's own parts.
fn related(
    centre: &mut DataCentre,
    model: &'static str,
    own: &str,
    subject: &Subject,
) -> Vec<Value> {
    if model != own {
        return centre.parts(model, &subject.id).clone();
    }
    let users = centre.all(model).iter();
    let users = users.filter(|item| mentions(item, &subject.id));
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
pub(super) fn subject(centre: &mut DataCentre, call: &Call) -> Result<Option<Subject>, Refusal> {
    let returned = match &call.operation.returns {
        Some(Type::Model(model)) if call.path.len() == 1 && ends_with_id(call) => Some(&**model),
        _ => None,
    };
    let own = returned.or(call.resource.model());
    let placeholder = call.path.first().zip(own);
    let address = placeholder.and_then(|((name, _), own)| kinds::addressed_by(name, own));
    let Some((model, member)) = address else {
        return Ok(None);
    };
    let all = centre.all(model);
    let item = match member {
        Some(path) => all.find(path, call.id())?,
        None => all.get(call.id())?,
    };
    let id = all.id_of(&item);
    Ok(Some(Subject { model, id, item }))
}

/// Stores a new item of the call's resource, and starts the job that the call is known to start.
pub(super) fn create(
    centre: &mut DataCentre,
    call: &Call,
    mut item: Value,
    occasion: &Occasion,
) -> Result<Arc<Value>, Refusal> {
    let model = call.resource.model().unwrap_or_default();
    let id = new_id(centre, model);
    set(&mut item, kinds::id(model), id);
    stamp(&mut item, model, ["createdBy", "createdDate"], occasion);
    let all = centre.all(model);
    all.check_unique(&item)?;
    let id = all.id_of(&item);
    all.put(item);
    jobs::start(centre, call, &id, occasion);
    centre.all(model).get(&id)
}

pub(super) fn new_id(centre: &mut DataCentre, model: &str) -> Value {
    let id = API.models[model].property(kinds::id(model));
    match id.map(|id| &id.ty) {
        Some(Type::Integer) => centre.new_number().into(),
        _ => centre.new_id().into(),
    }
}

/// Replaces the subject with the body, but for the members that are the appliance's to set.
pub(super) fn update(
    centre: &mut DataCentre,
    call: &Call,
    subject: &Subject,
    occasion: &Occasion,
) -> Result<Arc<Value>, Refusal> {
    let (model, mut item) = (subject.model, call.body.clone());
    let statuses = call.resource.waiters.iter().map(|it| it.status.as_str());
    let reasons = call.resource.waiters.iter().flat_map(|it| &it.reason);
    let logs = reasons.filter_map(|reason| reason.list.as_deref());
    for path in statuses
        .chain(logs)
        .chain([kinds::id(model), "createdBy", "createdDate"])
    {
        let kept = at(&subject.item, path);
        if !kept.is_null() {
            set(&mut item, path, kept.clone());
        }
    }
    stamp(&mut item, model, ["updatedBy", "updatedDate"], occasion);
    centre.all(model).check_unique(&item)?;
    centre.all(model).put(item);
    jobs::start(centre, call, &subject.id, occasion);
    centre.all(model).get(&subject.id)
}

pub(super) fn remove(centre: &mut DataCentre, model: &'static str, id: &str) {
    centre.jobs.shift_remove(&(model, id.to_owned()));
    match model {
        kinds::CHASSIS | kinds::DEVICE | kinds::SERVER => inventory::remove(centre, id),
        _ => centre.all(model).remove(id),
    }
}

/// The body, where the reply is of the same model.
fn echo(call: &Call) -> Arc<Value> {
    match &call.operation.body {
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

pub(super) fn stamp(item: &mut Value, model: &str, [by, date]: [&str; 2], occasion: &Occasion) {
    for (name, value) in [(by, occasion.user), (date, &occasion.date())] {
        if API.models[model].property(name).is_some() {
            item[name] = value.into();
        }
    }
}

/// The body was checked, so each step of the path is an object or null.
pub(super) fn set(item: &mut Value, path: &str, value: Value) {
    *path.split('.').fold(item, |item, key| &mut item[key]) = value;
}
