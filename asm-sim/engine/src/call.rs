//! Validates and decodes a request's path, query and body.

use std::sync::Arc;

use asm_description::{Input, Location, Operation, Resource, Segment, Type};
use jiff::Timestamp;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::active_faults::Effects;
use crate::api_error::ApiError;
use crate::body::{self, Output};
use crate::http::Request;
use crate::routing::Router;

/// A request that the spec allows, decoded.
pub struct Call<'a> {
    /// The resource that has the operation.
    pub resource: &'static Resource,
    /// The operation, which may be a variant of the route's own.
    pub operation: &'static Operation,
    /// The request as it was sent.
    pub request: &'a Request,
    /// Null if the operation takes no body.
    pub body: Value,
    /// Each placeholder with its value, in the order of the route.
    pub(crate) path: Vec<(&'static Input, String)>,
    pub(crate) router: &'a Router,
}

/// Who makes a call, when, and with which faults.
pub struct Context<'a> {
    /// Empty for a call that needs no credentials.
    pub user: &'a str,
    /// The time on the server's clock.
    pub now: Timestamp,
    pub(crate) effects: &'a Effects,
}

impl Context<'_> {
    /// The current time, in the format that bodies use.
    pub fn date(&self) -> String {
        format!("{}+00:00", self.now.strftime("%Y-%m-%dT%H:%M:%S%.3f"))
    }
}

impl<'a> Call<'a> {
    /// Reads the request as the operation or, failing that, as the first of its variants that allows it.
    pub(crate) fn new(
        router: &'a Router,
        (resource, operation): (&'static Resource, &'static Operation),
        request: &'a Request,
    ) -> Result<Self, ApiError> {
        let read = |operation: &'static Operation| -> Result<Self, ApiError> {
            let bad_request = |message| ApiError::violates_spec(400, message);
            let path = path_values(operation, request).map_err(bad_request)?;
            check_headers(operation, request).map_err(bad_request)?;
            check_query(router, operation, request).map_err(bad_request)?;
            Ok(Self {
                resource,
                operation,
                request,
                body: body::read(
                    router.api,
                    operation,
                    request,
                    router.settings.python_values,
                )?,
                path,
                router,
            })
        };
        let mut refusal = match read(operation) {
            Ok(call) => return Ok(call),
            Err(error) => error,
        };
        for variant in resource.variants(operation) {
            match read(variant) {
                Ok(call) => return Ok(call),
                Err(error) if refusal.message.contains(&error.message) => {}
                Err(error) => {
                    refusal.message += &format!(". As {}: {}", variant.key, error.message)
                }
            }
        }
        Err(refusal)
    }

    /// The method and the path of its route, such as `GET /users/{id}`.
    pub fn route(&self) -> &str {
        self.request.route().unwrap_or_default()
    }

    /// The value of the first placeholder, or "" if the route has none.
    pub fn id(&self) -> &str {
        self.path.first().map_or("", |(_, value)| value)
    }

    /// A value as the operation's reply. Null becomes an empty value of the return type.
    pub fn output(&self, value: impl Into<Arc<Value>>) -> Output {
        Output::returned(self.router.api, self.operation, value.into())
    }

    /// Where this simulator serves a path of the spec.
    pub fn served_path(&self, path: &str) -> String {
        self.router.served_path(path)
    }
}

fn path_values(
    operation: &'static Operation,
    request: &Request,
) -> Result<Vec<(&'static Input, String)>, String> {
    let given = request.relative_path().split('/').skip(1);
    let segments = operation.route.segments.iter().zip(given);
    let values = segments.filter(|(segment, _)| !matches!(segment, Segment::Word(_)));
    let decode = |(parameter, (_, sent)): (&'static Input, (&Segment, &str))| {
        let value = percent_decode_str(sent).decode_utf8();
        let value = value.map_err(|_| format!("The path segment {sent} is not UTF-8"))?;
        check_value(&parameter.wire, &parameter.ty, &value)?;
        Ok((parameter, value.into_owned()))
    };
    let parameters = operation.inputs_in(Location::Path);
    parameters.zip(values).map(decode).collect()
}

fn check_query(router: &Router, operation: &Operation, request: &Request) -> Result<(), String> {
    let (conventions, listing) = (&router.api.conventions, &operation.listing);
    let paging = operation.paging.iter();
    let paging = Vec::from_iter(paging.flat_map(|paging| paging.parameters(conventions.page_size)));
    for (name, value) in request.query() {
        let declared = (operation.inputs_in(Location::Query)).find(|known| known.wire == *name);
        let of_paging = paging.iter().find(|known| known.wire == name.as_str());
        let ty = declared.map(|known| &known.ty);
        let (ty, may_repeat) = match ty.or(of_paging.map(|known| &known.ty)) {
            Some(Type::List(item)) => (&**item, true),
            Some(ty) => (ty, false),
            None if listing.filter.is_some() && *name == conventions.filter => {
                (&Type::String, true)
            }
            None if listing.sort.is_some() && *name == conventions.sort => (&Type::String, false),
            None => return Err(format!("{} has no parameter {name}", operation.route)),
        };
        if !may_repeat && request.parameters(name).count() > 1 {
            return Err(format!("The parameter {name} is given more than once"));
        }
        check_value(
            name,
            ty,
            body::respell(ty, value, router.settings.python_values),
        )?;
    }
    let is_missing = |input: &&Input| input.required && request.parameter(&input.wire).is_none();
    match operation.inputs_in(Location::Query).find(is_missing) {
        Some(missing) => Err(format!("The parameter {} is required", missing.wire)),
        None => Ok(()),
    }
}

fn check_headers(operation: &Operation, request: &Request) -> Result<(), String> {
    let mut declared = operation.inputs_in(Location::Header);
    declared.try_for_each(|header| match request.header(&header.wire) {
        Some(value) => check_value(&header.wire, &header.ty, value),
        None if header.required => Err(format!("The header {} is required", header.wire)),
        None => Ok(()),
    })
}

fn check_value(name: &str, ty: &Type, text: &str) -> Result<(), String> {
    let value = body::scalar(ty, text);
    value.map_err(|problem| format!("The parameter {name} {problem}"))?;
    Ok(())
}
