//! Validates and decodes a request's path, query and body.

use std::sync::Arc;

use asm_description::{Input, Location, Operation, Pages, PagesBy, Resource, Type};
use jiff::Timestamp;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::active_faults::Effects;
use crate::api_error::ApiError;
use crate::body::{self, Output, parameter};
use crate::http::Request;
use crate::lookup::reply_media_type;
use crate::pattern::Pattern;
use crate::routing::Router;

/// The parameter by which the simulator's own links ask for a page.
pub(crate) const LINK_PARAMETER: &str = "page";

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
            let path = values_in(operation, request.relative_path()).map_err(bad_request)?;
            if router.settings.is_strict {
                check_exactly(router, operation, request, &path).map_err(bad_request)?;
            } else {
                for (parameter, value) in &path {
                    check_value(&parameter.wire, &parameter.ty, value).map_err(bad_request)?;
                }
                check_headers(operation, request).map_err(bad_request)?;
                check_query(router, operation, request).map_err(bad_request)?;
            }
            Ok(Self {
                resource,
                operation,
                request,
                body: body::read(router.api, operation, request, &router.settings)?,
                path,
                router,
            })
        };
        // A variant may differ only in its reply, which the request then asks for by name.
        let is_asked_for = |form: &&Operation| {
            reply_media_type(form).is_some_and(|own| request.header("accept") == Some(own))
        };
        let mut forms = [operation].into_iter().chain(resource.variants(operation));
        if let Some(Ok(call)) = forms
            .find(is_asked_for)
            .filter(|_| router.settings.is_strict)
            .map(read)
        {
            return Ok(call);
        }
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

/// Each placeholder with its value, decoded.
pub(crate) fn values_in(
    operation: &'static Operation,
    path: &str,
) -> Result<Vec<(&'static Input, String)>, String> {
    let values = Pattern::of(operation).values(path).unwrap_or_default();
    let decode = |(name, sent): (&str, &str)| {
        let input = operation
            .inputs_in(Location::Path)
            .find(|input| input.wire == name)?;
        let value = percent_decode_str(sent)
            .decode_utf8()
            .map_err(|_| format!("The path segment {sent} is not UTF-8"));
        Some(value.map(|value| (input, value.into_owned())))
    };
    operation
        .route
        .placeholders()
        .zip(values)
        .filter_map(decode)
        .collect()
}

/// Checks every parameter against all that the description says of it.
fn check_exactly(
    router: &Router,
    operation: &Operation,
    request: &Request,
    path: &[(&Input, String)],
) -> Result<(), String> {
    let api = router.api;
    for (input, value) in path {
        parameter::read(api, input, &[value])?;
    }
    for input in &operation.inputs {
        match input.location {
            Location::Query => parameter::among(api, input, request.query())?,
            Location::Header => {
                parameter::read(api, input, request.header(&input.wire).as_slice())?
            }
            Location::Cookie => {
                parameter::read(api, input, request.cookie(&input.wire).as_slice())?
            }
            Location::Path | Location::Form | Location::Body => None,
        };
    }
    let pages = operation.paging.as_ref().map(|paging| &paging.pages);
    let (conventions, listing) = (&api.conventions, &operation.listing);
    let others = (pages
        .into_iter()
        .flat_map(Pages::parameters)
        .map(String::as_str))
    .chain(
        pages
            .filter(|pages| pages.by == PagesBy::Link)
            .map(|_| LINK_PARAMETER),
    )
    .chain(listing.filter.map(|_| &*conventions.filter))
    .chain(listing.sort.map(|_| &*conventions.sort))
    .chain(
        api.auth
            .iter()
            .flatten()
            .filter_map(|(_, auth)| auth.query.as_deref()),
    )
    .chain(
        operation
            .route
            .query
            .split('&')
            .filter_map(|pair| pair.split('=').next()),
    );
    let others = Vec::from_iter(others);
    let is_known = |name: &str| {
        others.contains(&name)
            || operation
                .inputs_in(Location::Query)
                .any(|input| parameter::owns(api, input, name))
    };
    match request.query().iter().find(|(name, _)| !is_known(name)) {
        Some((name, _)) => Err(format!("{} has no parameter {name}", operation.route)),
        None => Ok(()),
    }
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
