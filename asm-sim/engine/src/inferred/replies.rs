//! Makes the reply to a call: about an item, a page, a canned value or an error.

use std::sync::Arc;

use asm_description::collections;
use asm_description::fold;
use asm_description::{Api, Format, Operation, PagesBy, StreamFormat, Type};
use serde_json::{Value, json};

use super::items::Stored;
use super::values;
use crate::api_error::ApiError;
use crate::body::exact::{self, Narrowing, Way};
use crate::body::made_up::Maker;
use crate::body::{self, at, format_named, text};
use crate::call::{Call, Context, LINK_PARAMETER};
use crate::http::Reply;
use crate::lookup::reply_media_type;
use crate::routing::Router;
use crate::state::pages::window;

/// The members of an error's body that hold its text.
const MESSAGES: [&str; 8] = [
    "message",
    "msg",
    "detail",
    "details",
    "error",
    "errormessage",
    "errordescription",
    "description",
];

/// A reply, before it is written in a format.
pub(super) struct Answer {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub value: Value,
}

impl Answer {
    fn new(call: &Call, value: Value) -> Self {
        Self {
            status: call.operation.success().0,
            headers: Vec::new(),
            value,
        }
    }

    pub fn into_reply(self, call: &Call) -> Reply {
        let (api, operation, value) = (call.router.api, call.operation, self.value);
        let head = (self.headers.into_iter())
            .fold(Reply::new(self.status), |head, (name, value)| {
                head.header(name, value)
            });
        let Some(ty) = operation.success().1 else {
            return head;
        };
        let named = reply_media_type(operation)
            .and_then(|names| names.split(',').next())
            .filter(|name| !name.contains('*'));
        let format = body::reply_format(&call.router.settings, api, operation, call.request);
        match (operation.stream, ty) {
            (Some(format), _) => {
                let end = operation
                    .stream_end
                    .iter()
                    .map(|end| format!("data: {end}\n\n"));
                let content = match (format, value.as_str()) {
                    (StreamFormat::Lines, _) => format!("{value}\n"),
                    (StreamFormat::Events, text) => format!(
                        "id: 1\ndata: {}\n\n{}",
                        text.map_or_else(
                            || value.to_string(),
                            |text| text.replace('\n', "\ndata: ")
                        ),
                        String::from_iter(end)
                    ),
                };
                head.body(named.unwrap_or(format.media_type()), content)
            }
            (_, Type::Bytes) => {
                head.body(named.unwrap_or("application/octet-stream"), &*text(&value))
            }
            _ if operation.media_type.is_some() && value.is_string() => {
                head.body(named.unwrap_or("text/plain"), &*text(&value))
            }
            _ if format.is_ok_and(|format| format == Format::Xml) => {
                call.output(value).fill(api, head, Format::Xml)
            }
            _ => head.body(
                named
                    .filter(|name| format_named(name) == Some(Format::Json))
                    .unwrap_or("application/json"),
                value.to_string(),
            ),
        }
    }
}

/// The value that an operation always gives, if it has no state.
pub(super) fn canned_value(router: &Router, operation: &Operation) -> Value {
    let Some(ty) = operation.success().1 else {
        return Value::Null;
    };
    let seed = (operation.route.to_string().bytes()).fold(router.settings.seed, |seed, byte| {
        seed.wrapping_mul(31).wrapping_add(byte.into())
    });
    values::canned(
        router.api,
        ty,
        values::example(operation),
        &mut fastrand::Rng::with_seed(seed),
    )
}

pub(super) fn canned(call: &Call, context: &Context) -> Result<Answer, ApiError> {
    let (api, operation) = (call.router.api, call.operation);
    let mut value = canned_value(call.router, operation);
    if let Some(paging) = &operation.paging {
        let list = paging
            .within
            .as_ref()
            .map_or(&value, |list| &value[&list.wire]);
        return page(
            call,
            context,
            &Vec::from_iter(body::items(list).iter().cloned().map(Arc::new)),
        );
    }
    // A job without state has always succeeded, so that a wait for it ends.
    let mut waiters = call.resource.waiters.iter();
    if let Some(waiter) =
        waiters.find(|waiter| call.resource.operations[waiter.poll].key == operation.key)
        && let Some(status) = waiter.success.first()
    {
        match waiter.item.model() {
            Some(model) => drop(values::set_text(
                api,
                model,
                &waiter.status,
                status,
                &mut value,
            )),
            None => value = status.as_str().into(),
        }
    }
    Ok(Answer::new(call, value))
}

/// The reply of a call about an item. If it returns another model, that gets the members that the two share.
pub(super) fn about(call: &Call, stored: &Stored) -> Answer {
    let api = call.router.api;
    let value = match call.operation.success().1 {
        Some(Type::Model(model)) if model == stored.model => Value::clone(&stored.item),
        Some(Type::List(ty)) if ty.model() == Some(stored.model) => json!([*stored.item]),
        ty => {
            let mut value = canned_value(call.router, call.operation);
            if let Some(Type::Model(model)) = ty {
                values::copy_fitting(api, model, &stored.item, &mut value);
                let holders = api.models[model].properties.iter().filter(
                    |property| matches!(&property.ty, Type::Model(inner) if inner == stored.model),
                );
                holders.take(1).for_each(|holder| {
                    values::set(&mut value, &holder.wire, Value::clone(&stored.item))
                });
            }
            value
        }
    };
    Answer::new(call, value)
}

/// The page of these items that the call asks for, with whatever leads to the next one.
pub(super) fn page(call: &Call, context: &Context, all: &[Arc<Value>]) -> Result<Answer, ApiError> {
    let (api, operation) = (call.router.api, call.operation);
    let paging = operation.paging.as_ref();
    let within = paging.map_or_else(
        || collections::listed(api, operation)?.1,
        |paging| paging.within.as_ref(),
    );
    let next_path = paging.and_then(|paging| paging.pages.next.as_deref());
    // The cursor is a member of the last item, as with `data.id`, or else the offset.
    let of_item = next_path.and_then(|path| {
        within.map_or(Some(path), |list| {
            path.strip_prefix(&list.wire)?.strip_prefix('.')
        })
    });
    let offset_at = |cursor: &str| match of_item {
        Some(path) => Some(all.iter().position(|item| text(at(item, path)) == cursor)? + 1),
        None => cursor.parse().ok(),
    };
    let window = window(call, context, all.len(), &offset_at)?;
    let items = Value::from_iter(all[window.range].iter().map(|item| Value::clone(item)));
    let mut answer = Answer::new(call, items);
    let next = window
        .next
        .map(|next| match paging.map(|paging| paging.pages.by) {
            Some(PagesBy::Link) => link(call, next),
            _ => next.to_string(),
        });
    if let Some(link) = next.as_ref().filter(|_| {
        next_path.is_none() && paging.is_some_and(|paging| paging.pages.by == PagesBy::Link)
    }) {
        answer
            .headers
            .push(("link".to_owned(), format!("<{link}>; rel=\"next\"")));
    }
    let (Some(list), Some(Type::Model(model))) = (within, operation.success().1) else {
        return Ok(answer);
    };
    let mut wrapper = json!({ &list.wire: answer.value.take() });
    let mut set = |path: Option<&str>, text: &str| {
        path.is_some_and(|path| values::set_text(api, model, path, text, &mut wrapper))
    };
    let pages = paging.map(|paging| &paging.pages);
    set(
        pages.and_then(|pages| pages.total.as_deref()),
        &all.len().to_string(),
    );
    set(
        pages.and_then(|pages| pages.more.as_deref()),
        &next.is_some().to_string(),
    );
    let next_path = next_path.filter(|_| of_item.is_none());
    if let Some(next) = &next {
        set(next_path, next);
    }
    let has_next = next_path.is_some_and(|path| !at(&wrapper, path).is_null());
    values::complete(
        api,
        model,
        &values::example(operation).unwrap_or_default(),
        &mut wrapper,
        &mut fastrand::Rng::with_seed(0),
    );
    // A required cursor has just been made up, and would lead on from the last page.
    if let Some(path) = next_path.filter(|path| !has_next && !at(&wrapper, path).is_null()) {
        values::set_at(&mut wrapper, path, "".into());
    }
    answer.value = wrapper;
    Ok(answer)
}

/// The URL of the page with this number.
fn link(call: &Call, number: usize) -> String {
    let request = call.request;
    let others = request
        .raw_query()
        .split_terminator('&')
        .filter(|pair| pair.split('=').next() != Some(LINK_PARAMETER));
    let query = String::from_iter(others.map(|pair| format!("{pair}&")));
    let scheme = if call.router.settings.tls {
        "https"
    } else {
        "http"
    };
    let origin = request
        .header("host")
        .map(|host| format!("{scheme}://{host}"));
    format!(
        "{}{}?{query}{LINK_PARAMETER}={number}",
        origin.unwrap_or_default(),
        request.path()
    )
}

/// The body that the operation documents for an error of this status, with the error's text in it.
pub(super) fn error_body(api: &Api, operation: Option<&Operation>, error: &ApiError) -> Value {
    let (code, range) = (
        error.status.to_string(),
        format!("{}XX", error.status / 100),
    );
    let mut documented = operation
        .into_iter()
        .flat_map(|operation| &operation.errors);
    let own =
        documented.find(|(status, _)| *status == code || *status == range || status == "default");
    let usual = api.error_body.clone().map(Type::Model);
    let Some(ty) = own.map(|(_, ty)| ty).or(usual.as_ref()) else {
        return json!({"message": error.message});
    };
    let mut body = Maker::full(api, &mut fastrand::Rng::with_seed(0)).value(ty);
    explain(api, ty, error, &mut body);
    body
}

/// Puts an error's text and status into a made-up body, and removes the optional members that have neither.
fn explain(api: &Api, ty: &Type, error: &ApiError, value: &mut Value) -> bool {
    match (ty, value) {
        (Type::List(item), Value::Array(items)) => items
            .iter_mut()
            .any(|value| explain(api, item, error, value)),
        (Type::Model(model), Value::Object(members)) => {
            let mut is_explained = false;
            for property in &api.models[model].properties {
                let (name, Some(member)) = (fold(&property.wire), members.get_mut(&property.wire))
                else {
                    continue;
                };
                let own = match &*name {
                    "status" | "code" | "statuscode" => Value::from(error.status),
                    name if MESSAGES.contains(&name) => Value::from(&*error.message),
                    _ => Value::Null,
                };
                if !own.is_null()
                    && exact::check(api, &property.ty, Narrowing::of(property), &own, Way::Reply)
                        .is_ok()
                {
                    (*member, is_explained) = (own, true);
                } else if explain(api, &property.ty, error, member) {
                    is_explained = true;
                } else if !property.required {
                    members.remove(&property.wire);
                }
            }
            is_explained
        }
        _ => false,
    }
}
