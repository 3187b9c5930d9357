//! `paths`: the operations.

use indexmap::IndexMap;

use super::{description, schemas};
use crate::emit::json::{Json, Object, object};
use crate::emit::prose::{code, escape};
use crate::ir::{
    Api, Column, Evidence, Format, Input, Location, Operation, Resource, Route, Status,
    StreamFormat, Style, Type,
};

const JSON: &str = "application/json";
const XML: &str = "application/xml";

pub(super) fn all(api: &Api) -> Object {
    // OpenAPI forbids two paths that differ only in their placeholders, so all use the first one's names.
    let mut paths: IndexMap<String, (&Route, Object)> = IndexMap::new();
    for resource in &api.resources {
        for call in resource.originals() {
            let (route, methods) =
                (paths.entry(call.route.shape())).or_insert((&call.route, Object::default()));
            let method = call.route.method.as_str().to_lowercase();
            methods.insert(&method, operation(api, resource, call, route));
        }
    }
    paths
        .into_values()
        .map(|(route, methods)| (route.path(), methods))
        .collect()
}

fn operation(api: &Api, resource: &Resource, call: &Operation, route: &Route) -> Object {
    let mut placeholders = route.placeholders();
    let own = call.inputs.iter().filter_map(|it| match it.location {
        Location::Body | Location::Form => None,
        Location::Path => Some(parameter(placeholders.next()?, it)),
        _ => Some(parameter(&it.wire, it)),
    });
    let parameters = Vec::from_iter(own.chain(listing(api, resource, call)));
    let evidence = object("path", call.evidence.path)
        .with("method", call.evidence.method)
        .with_some("body", call.evidence.body)
        .with("returns", call.evidence.returns);
    // OpenAPI allows one operation for each method and path.
    let variants = resource
        .variants(call)
        .map(|it| operation(api, resource, it, route));
    let notice = call.is_successor_only().then(|| api.successor_notice());
    object("operationId", format!("{}.{}", resource.name, call.name))
        .with("tags", vec![resource.name.as_str()])
        .with_any(
            "description",
            description(&[&call.doc, &notice, &call.note], &call.errata),
        )
        .with_any("parameters", parameters)
        .with_some(
            "requestBody",
            call.body()
                .map(|it| body(api, call, it))
                .or_else(|| form(call)),
        )
        .with("responses", responses(api, call))
        .with_some("security", security(api, call))
        .with_some(
            "servers",
            (call.server.as_deref()).map(|url| vec![object("url", url)]),
        )
        .with_any("deprecated", call.deprecated)
        .with_some("x-accept", call.accept.as_deref())
        .with_any("x-returns-null", call.returns_null)
        .with_some("x-pages", pages(api, call))
        .with_any("x-read-only", call.read_only)
        .with_any("x-repeatable", call.repeatable)
        .with_any("x-destructive", call.destructive)
        .with("x-evidence", evidence)
        .with_any("x-tables", call.tables.clone())
        .with_any("x-variants", Vec::from_iter(variants))
}

/// `None` if the call takes what the whole API does.
fn security(api: &Api, call: &Operation) -> Option<Vec<Object>> {
    if call.unsigned {
        return Some(Vec::new());
    }
    let named =
        (api.auth.iter().flatten()).filter(|(_, auth)| call.credentials.contains(&auth.label()));
    let choices = named.map(|(name, _)| object(name, Vec::<Object>::new()));
    (!call.credentials.is_empty()).then(|| choices.collect())
}

fn parameter(name: &str, parameter: &Input) -> Object {
    let schema = match default(parameter) {
        Some(value) => schemas::extensible(&parameter.ty).with("default", value),
        None => schemas::of(&parameter.ty),
    };
    let described = object("name", name)
        .with("in", parameter.location.as_str())
        .with_any("required", parameter.required)
        .with_any("deprecated", parameter.deprecated)
        .with_any("description", description(&[&parameter.doc], &[]));
    let described = match parameter.style {
        Some(Style::Json) => described.with("content", object(JSON, object("schema", schema))),
        _ => styled(described, parameter).with("schema", schema),
    };
    described.with("x-evidence", parameter.evidence)
}

fn styled(described: Object, input: &Input) -> Object {
    let (style, explode) = match (input.style, input.location) {
        (None, _) | (Some(Style::Comma), Location::Path | Location::Header) => return described,
        (Some(Style::Repeat), _) => ("form", true),
        (Some(Style::Comma), _) => ("form", false),
        (Some(Style::Space), Location::Query | Location::Form) => ("spaceDelimited", false),
        (Some(Style::Pipe), Location::Query | Location::Form) => ("pipeDelimited", false),
        (Some(Style::Deep), Location::Query | Location::Form) => ("deepObject", true),
        (Some(Style::Json), _) => return described.with("contentType", JSON),
        // OpenAPI has no name for the rest.
        (Some(other), _) => return described.with("x-style", other.to_string()),
    };
    described.with("style", style).with("explode", explode)
}

fn form(call: &Operation) -> Option<Object> {
    let fields = || call.inputs_in(Location::Form);
    let media_type = call
        .body_media_type
        .as_deref()
        .filter(|_| fields().next().is_some())?;
    let required = Vec::from_iter(fields().filter(|it| it.required).map(|it| it.wire.as_str()));
    let properties = Object::from_iter(fields().map(|it| (&it.wire, schemas::of(&it.ty))));
    let with_style = || fields().filter(|it| it.style.is_some());
    let encoding =
        Object::from_iter(with_style().map(|it| (&it.wire, styled(Object::default(), it))));
    let schema = object("type", "object")
        .with("properties", properties)
        .with_any("required", required);
    let content =
        object("schema", schema).with_some("encoding", with_style().next().map(|_| encoding));
    Some(object("required", true).with("content", object(media_type, content)))
}

/// The spec writes every default as text; OpenAPI wants a value of the parameter's type.
fn default(parameter: &Input) -> Option<Json> {
    fn typed(text: &str, ty: &Type) -> Option<Json> {
        match ty.plain() {
            Type::Integer => text.parse::<i64>().ok().map(Json::from),
            Type::Number => text.parse::<serde_json::Number>().ok().map(Json::from),
            Type::Boolean => text.parse::<bool>().ok().map(Json::from),
            Type::List(item) => Some(vec![typed(text, item)?].into()),
            _ => Some(text.into()),
        }
    }
    typed(parameter.default.as_deref()?, &parameter.ty)
}

/// The query parameters that lists share.
fn listing(api: &Api, resource: &Resource, call: &Operation) -> Vec<Object> {
    let names = &api.conventions;
    let shared = |name: &str, doc: String, schema: Object, evidence: Evidence| {
        object("name", name)
            .with("in", "query")
            .with("description", doc)
            .with("schema", schema)
            .with("x-evidence", evidence)
    };
    let mut parameters = Vec::new();
    if let Some(evidence) = call.listing.filter {
        let doc =
            "`eq` (equals) or `co` (contains), a column and one or more values, joined by commas.";
        let schema = schemas::of(&Type::List(Box::new(Type::String)));
        parameters.push(shared(
            &names.filter,
            with_columns(doc, &resource.filter_columns),
            schema,
            evidence,
        ));
    }
    if let Some(evidence) = call.listing.sort {
        let doc = "Columns joined by commas. A leading minus reverses one.";
        let schema = schemas::of(&Type::String);
        parameters.push(shared(
            &names.sort,
            with_columns(doc, &resource.sort_columns),
            schema,
            evidence,
        ));
    }
    if let (Some(evidence), Some(paging)) = (call.listing.paging, &call.paging) {
        for it in paging.parameters(names.page_size) {
            let schema = schemas::of(&it.ty).with_some("default", it.default);
            parameters.push(shared(it.wire, it.doc.to_owned(), schema, evidence));
        }
    }
    parameters
}

/// How the call is paged, unless that is plain from the parameters `offset` and `limit`.
fn pages(api: &Api, call: &Operation) -> Option<Object> {
    let pages = &call.paging.as_ref()?.pages;
    (*pages != api.conventions.offset_pages()).then(|| {
        object("by", pages.by.as_str())
            .with_some("parameter", pages.parameter.as_deref())
            .with_some("size", pages.size.as_deref())
            .with_some("first", pages.first)
            .with_some("in_body", pages.in_body.then_some(true))
            .with_some("first_unknown", pages.first_unknown.then_some(true))
            .with_some("next", pages.next.as_deref())
            .with_some("more", pages.more.as_deref())
            .with_some("total", pages.total.as_deref())
    })
}

fn with_columns(doc: &str, columns: &Option<Vec<Column>>) -> String {
    let known: Vec<String> = columns.iter().flatten().map(|it| code(&it.wire)).collect();
    if known.is_empty() {
        doc.to_owned()
    } else {
        format!("{doc} Known columns: {}.", known.join(", "))
    }
}

fn body(api: &Api, call: &Operation, input: &Input) -> Object {
    let (ty, described) = (&input.ty, object("required", input.required));
    let of_file = (*ty == Type::Upload).then_some("application/octet-stream");
    if let Some(media_type) = call.body_media_type.as_deref().or(of_file) {
        return described.with(
            "content",
            object(media_type, object("schema", schemas::of(ty))),
        );
    }
    let media_types = match call.format.or(api.format) {
        Some(Format::Json) => vec![JSON],
        Some(Format::Xml) => vec![XML],
        None => vec![JSON, XML],
    };
    let warning = (call.format.or(api.format) == Some(Format::Xml))
        .then_some("Send this as XML: JSON may be refused.");
    described
        .with_some("description", warning)
        .with("content", object(JSON, object("schema", schemas::of(ty))))
        .with("x-media-types", media_types)
}

/// All successes share one content type, and so do all failures, because typed clients need that.
/// There is no `default` response, because generators treat it as a success.
fn responses(api: &Api, call: &Operation) -> Object {
    let error = api.error_body.clone().map(Type::Model);
    let response = |meaning: String, ty: &Option<Type>| {
        let content = ty.as_ref().map(|ty| {
            let text = call.media_type.as_deref().filter(|_| *ty == Type::String);
            let stream = call.stream.filter(|_| Some(ty) == call.returns.as_ref());
            match text.or(stream.map(StreamFormat::media_type)) {
                Some(media_type) => object(media_type, object("schema", schemas::of(ty))),
                None => content(ty, api.format),
            }
        });
        object("description", meaning).with_some("content", content)
    };
    let documented = |status: &Status, ty: &Option<Type>| {
        let meaning = status
            .meaning
            .as_deref()
            .map_or_else(|| format!("Status {}.", status.code), escape);
        (
            status.code.to_string(),
            response(meaning, ty).with("x-evidence", status.evidence),
        )
    };
    let mut responses = Vec::new();
    let mut other_success = "Any other success.";
    let (successes, failures): (Vec<_>, Vec<_>) = call
        .statuses
        .iter()
        .partition(|it| (200..300).contains(&it.code));
    for status in successes {
        if status.code == 204 && call.returns.is_some() {
            other_success = "Any other success. 204 is documented too, and has no content.";
        } else {
            responses.push(documented(status, &call.returns));
        }
    }
    responses.push((
        "2XX".to_owned(),
        response(other_success.to_owned(), &call.returns),
    ));
    responses.extend(
        failures
            .into_iter()
            .map(|status| documented(status, &error)),
    );
    let mut responses: Object = responses.into_iter().collect();
    let successes = call
        .reply_variants()
        .map(|it| (it.status.to_string(), it.ty.clone()));
    for (key, ty) in successes.chain(error_types(call)) {
        match call.statuses.iter().find(|it| it.code.to_string() == key) {
            Some(status) => responses.insert(&key, documented(status, &ty).1),
            None => responses.insert(&key, response(format!("Status {key}."), &ty)),
        }
    }
    responses
}

/// The narrowest entry of `errors` for each listed status and each class. `default` becomes the classes.
fn error_types(call: &Operation) -> impl Iterator<Item = (String, Option<Type>)> {
    let documented = call.statuses.iter().filter(|it| it.code >= 300);
    let keys = (documented.map(|it| it.code.to_string()))
        .chain(call.errors.iter().map(|it| it.0.clone()))
        .chain(["4XX", "5XX"].map(String::from));
    keys.filter(|key| key != "default").filter_map(|key| {
        let class = format!("{}XX", &key[..1]);
        let mut errors = call.errors.iter();
        let (_, ty) = errors.find(|it| [key.as_str(), &class, "default"].contains(&&*it.0))?;
        Some((key, Some(ty.clone())))
    })
}

fn content(ty: &Type, only: Option<Format>) -> Object {
    let media = |schema: Object| object("schema", schema);
    let schema = schemas::of(ty);
    let in_xml = match ty {
        Type::Bytes => return object("application/octet-stream", media(schema)),
        Type::List(_) => schema.clone().with("xml", object("wrapped", true)),
        _ => schema.clone(),
    };
    Object::default()
        .with_some(JSON, (only != Some(Format::Xml)).then(|| media(schema)))
        .with_some(XML, (only != Some(Format::Json)).then(|| media(in_xml)))
}
