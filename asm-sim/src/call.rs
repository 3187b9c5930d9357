//! Validates and decodes a request's path, query and body.

use jiff::Timestamp;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::active_faults::Effects;
use crate::api::{API, Input, Location, Operation, Resource, Type};
use crate::api_error::ApiError;
use crate::{ApplianceKind, Request, body};

/// A request that the spec allows, decoded.
pub(crate) struct Call<'a> {
    pub resource: &'static Resource,
    pub operation: &'static Operation,
    pub request: &'a Request,
    pub kind: ApplianceKind,
    /// The value of each placeholder, in the order of the route.
    pub path: Vec<(&'static str, String)>,
    /// Null if the operation takes no body.
    pub body: Value,
}

/// Who makes a call, when, and with which faults.
pub(crate) struct Context<'a> {
    pub user: &'a str,
    pub now: Timestamp,
    pub effects: &'a Effects,
}

impl Context<'_> {
    /// The current time, in the format that bodies use.
    pub fn date(&self) -> String {
        format!("{}+00:00", self.now.strftime("%Y-%m-%dT%H:%M:%S%.3f"))
    }
}

impl<'a> Call<'a> {
    /// Reads the request as the operation or, failing that, as the first of its variants that allows it.
    pub fn new(
        resource: &'static Resource,
        operation: &'static Operation,
        request: &'a Request,
        kind: ApplianceKind,
    ) -> Result<Self, ApiError> {
        let mut refusal = match Self::read(resource, operation, request, kind) {
            Ok(call) => return Ok(call),
            Err(error) => error,
        };
        for variant in &operation.variants {
            match Self::read(resource, variant, request, kind) {
                Ok(call) => return Ok(call),
                Err(error) if refusal.message.contains(&error.message) => {}
                Err(error) => {
                    refusal.message += &format!(". As {}: {}", variant.key, error.message)
                }
            }
        }
        Err(refusal)
    }

    fn read(
        resource: &'static Resource,
        operation: &'static Operation,
        request: &'a Request,
        kind: ApplianceKind,
    ) -> Result<Self, ApiError> {
        let bad_request = |message| ApiError::violates_spec(400, message);
        let path = path_values(operation, request).map_err(bad_request)?;
        check_headers(operation, request).map_err(bad_request)?;
        check_query(operation, request, kind).map_err(bad_request)?;
        Ok(Self {
            resource,
            operation,
            request,
            kind,
            path,
            body: body::read(operation, request, kind)?,
        })
    }

    /// The value of the first placeholder, or "" if the route has none.
    pub fn id(&self) -> &str {
        self.path.first().map_or("", |(_, value)| value)
    }
}

fn path_values(
    operation: &'static Operation,
    request: &Request,
) -> Result<Vec<(&'static str, String)>, String> {
    let given = request.relative_path().split('/');
    let segments = operation.route.split('/').zip(given);
    let values = segments.filter(|(template, _)| template.starts_with('{'));
    let decode = |(parameter, (_, sent)): (&'static Input, (&str, &str))| {
        let value = percent_decode_str(sent).decode_utf8();
        let value = value.map_err(|_| format!("The path segment {sent} is not UTF-8"))?;
        check_value(&parameter.name, &parameter.ty, &value)?;
        Ok((parameter.name.as_str(), value.into_owned()))
    };
    operation
        .inputs_in(Location::Path)
        .zip(values)
        .map(decode)
        .collect()
}

fn check_query(
    operation: &Operation,
    request: &Request,
    kind: ApplianceKind,
) -> Result<(), String> {
    let conventions = &API.conventions;
    for (name, value) in request.query() {
        let declared = operation
            .inputs_in(Location::Query)
            .find(|known| known.name == *name);
        let (ty, may_repeat) = match declared.map(|parameter| &parameter.ty) {
            Some(Type::List(item)) => (&**item, true),
            Some(ty) => (ty, false),
            None if operation.filtered && *name == conventions.filter => (&Type::String, true),
            None if operation.sorted && *name == conventions.sort => (&Type::String, false),
            None if operation.paged
                && [&conventions.offset, &conventions.limit].contains(&name) =>
            {
                (&Type::Integer, false)
            }
            None => return Err(format!("{} has no parameter {name}", operation.route)),
        };
        if !may_repeat && request.parameters(name).count() > 1 {
            return Err(format!("The parameter {name} is given more than once"));
        }
        check_value(name, ty, kind.query_value(ty, value))?;
    }
    let is_missing = |it: &&Input| it.required && request.parameter(&it.name).is_none();
    match operation.inputs_in(Location::Query).find(is_missing) {
        Some(missing) => Err(format!("The parameter {} is required", missing.name)),
        None => Ok(()),
    }
}

fn check_headers(operation: &Operation, request: &Request) -> Result<(), String> {
    let mut declared = operation.inputs_in(Location::Header);
    declared.try_for_each(|it| match request.header(&it.name) {
        Some(value) => check_value(&it.name, &it.ty, value),
        None if it.required => Err(format!("The header {} is required", it.name)),
        None => Ok(()),
    })
}

fn check_value(name: &str, ty: &Type, text: &str) -> Result<(), String> {
    let value = body::scalar(ty, text);
    value.map_err(|problem| format!("The parameter {name} {problem}"))?;
    Ok(())
}
