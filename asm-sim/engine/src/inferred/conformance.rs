//! The judge of a generated crate's `tests/conformance.rs`.
//!
//! It makes up the inputs of each call from the description. The request must carry them, and the client
//! must read the reply without losing any of it.

use std::sync::Arc;

use asm_description::{Api, Format, Input, Location, Operation, Type};
use serde_json::Value;

use super::{Builder, Simulator, replies};
use crate::body::made_up::Maker;
use crate::body::{self, parameter};
use crate::call::{Call, values_in};
use crate::http::Request;

/// A simulator without state, and the faults that the calls to it have shown.
pub struct Conformance {
    simulator: Simulator,
    runtime: tokio::runtime::Runtime,
    faults: Vec<String>,
}

/// The inputs of one call.
pub struct Case(Vec<Value>);

impl Case {
    /// The JSON of the operation's input at this position.
    pub fn input(&self, position: usize) -> String {
        self.0[position].to_string()
    }
}

impl Conformance {
    /// # Panics
    ///
    /// If the description is damaged, or the simulator cannot start.
    pub fn start(description: &'static str) -> Self {
        let mut api = Api::from_json(description).expect("api.json is damaged");
        // An example shows less of a type than a value that is made up for it.
        for resource in &mut api.resources {
            resource.waiters.clear();
            for operation in &mut resource.operations {
                (operation.example, operation.follow_ups) = (None, Vec::new());
            }
        }
        let started =
            Builder::new(description).start_with(Box::leak(Box::new(api)), Arc::default());
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build();
        Self {
            simulator: started.expect("the simulator cannot start"),
            runtime: runtime.expect("there is no runtime"),
            faults: Vec::new(),
        }
    }

    /// Where the client must connect.
    pub fn url(&self) -> &str {
        self.simulator.url()
    }

    /// Makes the call of one operation. It gives the JSON of what it has read, if that is one value.
    pub fn check<E: ToString>(
        &mut self,
        [resource, key]: [&str; 2],
        call: impl AsyncFnOnce(Case) -> Result<Option<String>, E>,
    ) {
        let api = self.simulator.0.router().api;
        let found = api
            .calls()
            .find(|(own, operation)| own.key == resource && operation.key == key);
        let Some((own, operation)) = found else {
            return self
                .faults
                .push(format!("{resource}.{key}: the description lacks it"));
        };
        let random = &mut fastrand::Rng::with_seed(0);
        let inputs = Vec::from_iter(
            operation
                .inputs
                .iter()
                .map(|input| made_up(api, operation, input, random)),
        );
        let outcome = self
            .runtime
            .block_on(call(Case(inputs.clone())))
            .map_err(|error| error.to_string());
        let requests = self.simulator.take_requests();
        let verdict = outcome.and_then(|read| {
            let request = requests.first().ok_or("no request arrived")?;
            let router = self.simulator.0.router();
            if request.route() != Some(&operation.route.to_string()) {
                return Err(format!("it called {} {}", request.method(), request.path()));
            }
            let sent = Call::new(router, (own, operation), request)
                .map_err(|error| error.message)?
                .body;
            // XML cannot tell some values apart, such as an empty list and none.
            let is_json = operation.format.or(api.format) != Some(Format::Xml);
            for (input, given) in operation.inputs.iter().zip(&inputs) {
                let arrived = arrived(api, operation, input, request, &sent);
                if arrived
                    .as_ref()
                    .is_some_and(|arrived| is_json && !holds(arrived, given))
                {
                    return Err(format!(
                        "`{}` was {given}, but arrived as {}",
                        input.wire,
                        arrived.unwrap_or_default()
                    ));
                }
            }
            let mut reply = replies::canned_value(router, operation);
            if let Some(list) = operation
                .paging
                .as_ref()
                .and_then(|paging| paging.within.as_ref())
            {
                reply = reply[&list.wire].take();
            }
            match read.filter(|_| is_json) {
                Some(read) if !holds(&serde_json::from_str(&read).unwrap_or_default(), &reply) => {
                    Err(format!("the reply was {reply}, but was read as {read}"))
                }
                _ => Ok(()),
            }
        });
        self.faults.extend(
            verdict
                .err()
                .map(|fault| format!("{resource}.{key}: {fault}")),
        );
    }

    /// # Panics
    ///
    /// If any call has departed from the description.
    pub fn finish(self) {
        assert!(self.faults.is_empty(), "{}", self.faults.join("\n"));
    }
}

fn made_up(api: &Api, operation: &Operation, input: &Input, random: &mut fastrand::Rng) -> Value {
    let mut value = Maker::full(api, random).input(input);
    // The client sets these members itself.
    let pages = operation
        .paging
        .as_ref()
        .map(|paging| &paging.pages)
        .filter(|pages| pages.in_body);
    if let Some((pages, members)) = pages.zip(value.as_object_mut()) {
        members.retain(|name, _| {
            !pages
                .parameter
                .iter()
                .chain(&pages.size)
                .any(|own| own == name)
        });
    }
    if input.ty == Type::Any && input.location != Location::Body {
        "value".into()
    } else {
        value
    }
}

/// An input as the simulator reads it, or null if it is missing. `None` for one that it does not read.
fn arrived(
    api: &Api,
    operation: &'static Operation,
    input: &Input,
    request: &Request,
    body: &Value,
) -> Option<Value> {
    let is_object = matches!(input.ty.innermost(), Type::Model(_) | Type::Union(_))
        || matches!(input.ty, Type::Map(_));
    let is_nested = matches!(&input.ty, Type::List(item) if matches!(**item, Type::List(_) | Type::Map(_) | Type::Any));
    let one = |text: Option<&str>| parameter::read(api, input, text.as_slice()).ok()?;
    let value = match input.location {
        _ if *input.ty.innermost() == Type::Upload => return None,
        Location::Body => return (!operation.has_raw_body()).then(|| body.clone()),
        _ if is_object || is_nested || input.style == Some(asm_description::Style::Deep) => {
            return None;
        }
        Location::Path => {
            let values = values_in(operation, request.relative_path()).ok()?;
            one(values
                .iter()
                .find(|(own, _)| own.wire == input.wire)
                .map(|(_, text)| &**text))
        }
        Location::Query => parameter::among(api, input, request.query()).ok()?,
        Location::Header => one(request.header(&input.wire)),
        Location::Cookie => one(request.cookie(&input.wire)),
        Location::Form => body.get(&input.wire).cloned(),
    };
    Some(value.unwrap_or_default())
}

/// Whether a value has all of another. A number may be written in another way.
fn holds(whole: &Value, part: &Value) -> bool {
    match part {
        Value::Object(members) => {
            whole.is_object()
                && members
                    .iter()
                    .all(|(name, member)| holds(&whole[name], member))
        }
        Value::Array(items) => {
            body::items(whole).len() == items.len()
                && body::items(whole)
                    .iter()
                    .zip(items)
                    .all(|(whole, part)| holds(whole, part))
        }
        Value::Number(number) => whole.as_f64() == number.as_f64(),
        _ => whole == part,
    }
}
