//! The parameters of an operation.

use indexmap::IndexMap;

use super::Context;
use crate::check::{is_header_name, is_managed_header};
use crate::import::document::Node;
use crate::import::draft::{Content, Location, Parameter, Scheme, Type};
use crate::import::naming::is_name;
use crate::import::prose;
use crate::import::types::Schema;
use crate::spec::Route;

/// The parameters of an operation and of its path, by their `in` and their name.
pub(super) type Declared<'a> = IndexMap<(String, String), (&'a str, Node<'a>)>;

impl<'a> Context<'a, '_> {
    pub(super) fn declared_parameters(&self) -> Declared<'a> {
        let findings = &self.document.findings;
        let mut declared = Declared::new();
        for holder in [self.source.item, self.source.written_item, self.source.node] {
            let mut own = Vec::new();
            let list = holder
                .get("parameters")
                .and_then(|it| self.document.resolve(it));
            let nodes = list
                .into_iter()
                .flat_map(|it| it.items().chain(it.entries().next().map(|_| it)));
            for node in nodes.filter_map(|it| self.document.resolve(it)) {
                let place = node.text_of("in").map(str::to_ascii_lowercase);
                let unnamed = (place.as_deref() == Some("body")).then_some("body");
                let name = node.text_of("name").filter(|it| is_name(it)).or(unnamed);
                let Some(name) = name else {
                    findings.loosen(
                        node,
                        "this parameter has no usable name, and is not imported",
                    );
                    continue;
                };
                let place = place.unwrap_or_else(|| {
                    let in_path = self
                        .source
                        .path
                        .placeholders
                        .iter()
                        .any(|it| it.parameter == name);
                    let place = if in_path { "path" } else { "query" };
                    findings.loosen(
                        node,
                        format!("`{name}` has no `in`, and is taken for a {place} parameter"),
                    );
                    place.to_owned()
                });
                let folded = if place == "header" {
                    name.to_ascii_lowercase()
                } else {
                    name.to_owned()
                };
                if own.contains(&(place.clone(), folded.clone())) {
                    findings.warn(
                        node,
                        format!("the parameter `{name}` is given twice; only the last is read"),
                    );
                }
                own.push((place.clone(), folded.clone()));
                if let Some((_, replaced)) = declared.insert((place, folded), (name, node)) {
                    replaced.set_aside(replaced != node);
                }
            }
        }
        declared
    }

    /// Every parameter but the body and the fields of a form, and the route that has their placeholders.
    pub(super) fn parameters(&mut self, declared: &Declared<'a>) -> (Route, Vec<Parameter>) {
        let findings = &self.document.findings;
        let path = &self.source.path;
        let (route, mut parameters) = self.path_parameters(declared);
        for ((place, _), &(name, node)) in declared {
            let in_template = path
                .queries
                .iter()
                .find(|it| it.1 == name)
                .map(|it| it.0.as_str());
            let is_placeholder = path.placeholders.iter().any(|it| {
                it.parameter
                    .eq_ignore_ascii_case(name.trim_matches(['*', '+']))
            });
            let (location, wire) = match (place.as_str(), in_template) {
                ("path" | "query", Some(wire)) => (Location::Query, wire),
                ("query", _) => (Location::Query, name),
                ("header", _) => (Location::Header, name),
                ("cookie", _) => (Location::Cookie, name),
                ("body" | "formdata", _) => continue,
                ("path", _) if is_placeholder => continue,
                ("path", _) => {
                    findings.loosen(
                        node,
                        format!("the path has no placeholder for `{name}`, so it is not imported"),
                    );
                    continue;
                }
                _ => {
                    findings.loosen(
                        node,
                        format!("a parameter cannot be in `{place}`, so `{name}` is not imported"),
                    );
                    continue;
                }
            };
            if self.is_the_callers(location, wire, node, &route) {
                parameters.push(self.parameter(location, wire, node));
            } else {
                node.set_aside(true);
            }
        }
        for (wire, _) in path.queries.iter().filter(|it| is_name(&it.0)) {
            if !parameters
                .iter()
                .any(|it| it.location == Location::Query && it.wire == *wire)
            {
                parameters.push(Parameter::text(Location::Query, wire));
            }
        }
        (route, parameters)
    }

    fn path_parameters(&mut self, declared: &Declared<'a>) -> (Route, Vec<Parameter>) {
        let findings = &self.document.findings;
        let path = &self.source.path;
        let mut route = path.route.to_string();
        let mut parameters = Vec::new();
        for placeholder in &path.placeholders {
            let (wire, name) = (&placeholder.wire, &placeholder.parameter);
            let alike = || {
                let mut all = declared.iter().filter(|it| it.0.0 == "path").map(|it| it.1);
                all.find(|it| it.0.trim_matches(['*', '+']).eq_ignore_ascii_case(name))
            };
            let node = declared
                .get(&("path".to_owned(), name.clone()))
                .or_else(alike)
                .map(|it| it.1);
            let mut parameter = if let Some(node) = node {
                self.parameter(Location::Path, wire, node)
            } else {
                let message = format!(
                    "the placeholder `{{{name}}}` has no parameter, and is taken for a string"
                );
                findings.warn(self.source.node, message);
                Parameter::text(Location::Path, wire)
            };
            if !name.is_empty() {
                parameter.label.clone_from(name);
            }
            let pattern = prose::line(&placeholder.pattern);
            let pattern =
                (!pattern.is_empty()).then(|| format!("It matches {}.", prose::code(&pattern)));
            parameter.doc = prose::join([parameter.doc.take(), pattern]);
            let is = |key| node.is_some_and(|it| it.is(key));
            if placeholder.has_segments || is("x-multi-segment") || is("x-ms-skip-url-encoding") {
                parameter.style = Some("segments");
            }
            // These styles only put fixed text before the value.
            let prefix = match node.and_then(|it| it.text_of("style")) {
                Some("label") => ".".to_owned(),
                Some("matrix") => format!(";{name}="),
                _ => String::new(),
            };
            route = route.replacen(&format!("{{{wire}}}"), &format!("{prefix}{{{wire}}}"), 1);
            parameters.push(parameter);
        }
        (
            route.try_into().unwrap_or_else(|_| path.route.clone()),
            parameters,
        )
    }

    /// Whether the caller gives this parameter its value, and not the client or the route.
    fn is_the_callers(
        &self,
        location: Location,
        wire: &str,
        node: Node<'a>,
        route: &Route,
    ) -> bool {
        let findings = &self.document.findings;
        let is_header =
            |name: &str| location == Location::Header && wire.eq_ignore_ascii_case(name);
        let is_credential = self.auth.values().any(|scheme| match scheme {
            Scheme::Key(place, name, _) => *place == location && (name == wire || is_header(name)),
            Scheme::Bearer | Scheme::Basic | Scheme::OAuth { .. } => is_header("authorization"),
        });
        let route = route.to_string();
        let mut fixed = route
            .split_once('?')
            .into_iter()
            .flat_map(|it| it.1.split('&'));
        if location == Location::Query && fixed.any(|pair| pair.split('=').next() == Some(wire)) {
            return false;
        }
        if location != Location::Query && !is_header_name(wire) {
            let message = format!(
                "`{wire}` cannot be the name of a {}, and is not imported",
                location.as_str()
            );
            findings.loosen(node, message);
        } else if is_credential {
            findings.warn(
                node,
                format!("`{wire}` is a credential of the client, and not a parameter of each call"),
            );
        } else if is_header("accept")
            || is_header("content-type")
            || location == Location::Header && is_managed_header(wire)
        {
            findings.warn(
                node,
                format!("the client sets `{wire}` itself, so it is not a parameter"),
            );
        } else {
            return true;
        }
        false
    }

    pub(super) fn parameter(
        &mut self,
        location: Location,
        wire: &str,
        node: Node<'a>,
    ) -> Parameter {
        node.set_aside(false);
        let content = node.entries_of("content").next();
        // Swagger 2.0 writes the schema's keywords in the parameter itself.
        let given = content
            .and_then(|it| it.1.get("schema"))
            .or(node.get("schema"));
        let (schema, _) = self.types.expand(given.unwrap_or(node));
        let mut ty = self
            .types
            .convert(given.unwrap_or(node), &self.hint.member(wire));
        if ty == Type::Any && content.is_none() && !schema.has("type") {
            ty = Type::String;
        }
        if location == Location::Header && wire.eq_ignore_ascii_case("authorization") {
            ty = Type::Secret;
        }
        let is_required = node.is("required") && location != Location::Path;
        let default = given
            .and_then(|it| it.text_of("default"))
            .or(schema.text("default"));
        let date_note = self.types.date_note(given.unwrap_or(node), &ty);
        let mut parameter = Parameter {
            is_day: date_note.is_some(),
            doc: prose::join([
                prose::documentation(node).or_else(|| prose::description(schema.node)),
                date_note,
            ]),
            is_required,
            default: (default.filter(|_| !is_required && location != Location::Path))
                .and_then(|text| self.default(text, &ty)),
            minimum: schema.text("minimum").map(str::to_owned),
            maximum: maximum(&schema),
            is_deprecated: self.types.is_marked(&[node], "deprecated"),
            ty: sendable(ty, location),
            ..Parameter::text(location, wire)
        };
        parameter.style = match content {
            Some((media_type, _)) if media_type.contains("json") => Some("json"),
            Some((media_type, at)) if !self.is_single(&parameter.ty) => {
                let message =
                    format!("`{wire}` is not written as `{media_type}`, but in the usual way");
                self.document.findings.loosen(at, message);
                None
            }
            _ => self.style(&parameter, node),
        };
        parameter
    }

    /// The default, if it is a value of the type. Documents often have one that is not.
    fn default(&self, text: &str, ty: &Type) -> Option<String> {
        let fits = match (ty.plain(), self.types.content(ty)) {
            (Type::String, _) => !text.trim().is_empty() && prose::line(text) == text,
            (Type::Integer, _) => text.parse::<i64>().is_ok(),
            (Type::Number, _) => text.parse().is_ok_and(f64::is_finite),
            (Type::Boolean, _) => text.parse::<bool>().is_ok(),
            (_, Some(Content::Enum(it))) => {
                is_name(text) && it.values.iter().any(|it| it.wire == text)
            }
            _ => false,
        };
        fits.then(|| text.to_owned())
    }
}

impl Parameter {
    pub(in crate::import) fn text(location: Location, wire: &str) -> Self {
        Self {
            location,
            wire: wire.to_owned(),
            label: wire.to_owned(),
            ty: Type::String,
            doc: None,
            is_required: false,
            is_day: false,
            default: None,
            minimum: None,
            maximum: None,
            style: None,
            is_deprecated: false,
        }
    }
}

fn maximum(schema: &Schema<'_>) -> Option<u32> {
    let number = |key| {
        let text = schema.text(key)?;
        text.strip_suffix(".0").unwrap_or(text).parse::<u32>().ok()
    };
    // `exclusiveMaximum` is a flag before OpenAPI 3.1, and a number since.
    let is_exclusive = schema.text("exclusiveMaximum") == Some("true");
    let bounds = [
        number("maximum").map(|it| it.saturating_sub(is_exclusive.into())),
        number("exclusiveMaximum").map(|it| it.saturating_sub(1)),
    ];
    bounds.into_iter().flatten().min().filter(|it| *it > 0)
}

/// Only a form carries files, and a secret stands alone and outside the path.
pub(super) fn sendable(ty: Type, location: Location) -> Type {
    let is_file = ty == Type::Bytes || ty == Type::List(Box::new(Type::Bytes));
    if is_file && location == Location::Form || ty == Type::Secret && location != Location::Path {
        return ty;
    }
    ty.into_plain_text()
}
