//! An operation as the spec writes it.

use super::Printer;
use crate::import::draft::{Location, Operation, Parameter, Type};
use crate::import::naming;
use crate::names::{self, Role};
use crate::spec::{Edition, Evidence, Format, Method};
use asm_yaml::{Map, Yaml};

impl Printer<'_> {
    /// `variant_of` is an earlier operation with the same route.
    pub(super) fn operation(&self, operation: &Operation, variant_of: Option<&str>) -> Yaml {
        let mut map = Map::default();
        map.put("route", Yaml::text(&operation.route));
        map.text("variant_of", variant_of);
        map.prose("doc", operation.doc.as_ref());
        map.flag("deprecated", operation.is_deprecated);
        map.text("server", operation.server.as_ref());
        if !operation.credentials.is_empty() {
            let labels = operation.credentials.iter().map(Yaml::text);
            map.put("credentials", Yaml::List(labels.collect()));
        }
        // Real APIs break HTTP's promises for PUT and DELETE, and a request that is wrongly repeated does harm.
        let is_safe = matches!(operation.route.method, Method::Get | Method::Head);
        let marks = [
            ("read-only", is_safe),
            ("repeatable", is_safe),
            ("unsigned", operation.is_anonymous),
        ];
        let marks: Vec<Yaml> = marks
            .iter()
            .filter(|it| it.1)
            .map(|it| Yaml::text(it.0))
            .collect();
        if !marks.is_empty() {
            map.put("marks", Yaml::List(marks));
        }
        self.inputs(operation, &mut map);
        if let Some(paging) = &operation.paging {
            map.put(
                "listing",
                Yaml::Short(Map::from_iter([("paging", Yaml::text(Evidence::Openapi))])),
            );
            let entries = paging.pages.entries().map(|(key, value, is_text)| {
                (
                    key,
                    if is_text {
                        Yaml::text(value)
                    } else {
                        Yaml::literal(value)
                    },
                )
            });
            map.put("pages", Yaml::Short(entries.collect()));
            map.text("items", paging.items.as_ref());
        }
        self.replies(operation, &mut map);
        Yaml::Block(map)
    }

    fn inputs(&self, operation: &Operation, map: &mut Map) {
        let labels: Vec<&str> = operation
            .parameters
            .iter()
            .map(|it| it.label.as_str())
            .collect();
        let arguments = naming::members(Role::Parameter, &labels);
        for location in Location::ALL {
            let here = (operation.parameters.iter().zip(&arguments))
                .filter(|it| it.0.location == location);
            let entries = here.map(|(it, argument)| (&it.wire, self.parameter(it, argument)));
            map.nest(location.as_str(), Yaml::Block, entries.collect());
        }
        let body = &operation.body;
        map.text("body", body.ty.as_ref().map(|it| self.types.of(it)));
        map.text("body_media_type", body.media_type.as_ref());
        map.flag("body_optional", body.is_optional);
    }

    fn parameter(&self, parameter: &Parameter, argument: &str) -> Yaml {
        let mut map = Map::default();
        map.put("type", Yaml::text(self.types.of(&parameter.ty)));
        map.text(
            "name",
            Some(argument).filter(|it| *it != names::parameter(&parameter.wire)),
        );
        map.flag("required", parameter.is_required);
        map.flag("day", parameter.is_day);
        map.flag("deprecated", parameter.is_deprecated);
        map.text("style", parameter.style);
        match (&parameter.default, parameter.ty.plain()) {
            (Some(default), Type::Integer | Type::Number | Type::Boolean) => {
                map.put("default", Yaml::literal(default))
            }
            (default, _) => map.text("default", default.as_ref()),
        }
        map.prose("doc", parameter.doc.as_ref());
        map.or_only_value()
    }

    fn replies(&self, operation: &Operation, map: &mut Map) {
        let replies = &operation.replies;
        let name = |ty: &Type| Yaml::text(self.types.of(ty));
        if let [(_, ty)] = &replies.successes[..] {
            map.text("returns", ty.as_ref().map(|it| self.types.of(it)));
        } else {
            let entries = (replies.successes.iter())
                .map(|(status, ty)| (status, ty.as_ref().map_or(Yaml::literal("~"), name)));
            map.nest("replies", Yaml::Short, entries.collect());
        }
        map.text("stream", replies.stream.map(|format| format.as_str()));
        map.text("stream_end", replies.stream_end.as_ref());
        map.text("media_type", replies.media_type.as_ref());
        map.text("example", replies.example.as_ref());
        map.flag("returns_null", replies.may_be_null);
        map.text("accept", replies.accept.as_ref());
        let format = operation
            .format()
            .map(|it| if it == Format::Xml { "xml" } else { "json" });
        map.text("format", format.filter(|_| self.uses_xml));
        // Edition 2 makes an enum of them, so it lists even those that `error_body` covers.
        let lists_all = self.draft.api.edition >= Edition::Two;
        if (replies.errors.iter()).any(|(_, ty)| lists_all || Some(ty) != self.error_body) {
            map.nest(
                "errors",
                Yaml::Short,
                replies
                    .errors
                    .iter()
                    .map(|(status, ty)| (status, name(ty)))
                    .collect(),
            );
        }
        if !replies.statuses.is_empty() {
            let codes = Yaml::List(replies.statuses.keys().map(Yaml::literal).collect());
            map.put(
                "statuses",
                Yaml::Short(Map::from_iter([(Evidence::Openapi, codes)])),
            );
        }
        let own = replies.statuses.iter().filter_map(|(code, meaning)| {
            let meaning = meaning
                .as_ref()
                .filter(|it| self.meanings.get(code) != Some(it))?;
            Some((code, Yaml::Prose(meaning.clone())))
        });
        map.nest("meanings", Yaml::Short, own.collect());
    }
}
