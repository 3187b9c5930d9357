//! Collects the audit's findings, without duplicates, under the spec's keys.

use std::collections::{BTreeMap, BTreeSet};

use asm_description::{Api, Operation, Resource};
use asm_runtime::__private::wire::{
    Evidence, Field, Property, Sighting, Table, is_secret_name, survey, type_of,
};
use asm_runtime::Value;

use super::withhold::{is_enum_value, is_member_name};
use crate::described;

/// The kinds of finding, in the order of the report.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Topic {
    MissingRoute,
    UnknownMember,
    UnknownValue,
    UnknownKind,
    Mismatch,
    Withheld,
    ConfirmedRoute,
    ConfirmedMember,
    ConfirmedValue,
    Unchecked,
}

#[derive(Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Finding {
    pub topic: Topic,
    /// The key of a resource, model, union or enum.
    pub item: &'static str,
    /// An operation, property, value or kind of that item.
    pub name: String,
    pub detail: String,
    /// What to put into the spec.
    pub line: String,
}

pub struct Findings {
    api: &'static Api,
    level: Evidence,
    settled: BTreeSet<Finding>,
    /// The type of each unknown member, as far as its values have shown it.
    members: BTreeMap<(&'static str, String), Option<String>>,
}

impl Findings {
    pub fn new(api: &'static Api, level: Evidence) -> Self {
        Self {
            api,
            level,
            settled: BTreeSet::new(),
            members: BTreeMap::new(),
        }
    }

    pub fn note(&mut self, topic: Topic, item: &'static str, name: &str, detail: String) {
        self.add(topic, item, name, detail, String::new());
    }

    /// The evidence level for a fact that the audit has now observed.
    fn raised(&self, had: Evidence) -> Evidence {
        if had.is_weak() {
            had.min(self.level)
        } else {
            had
        }
    }

    fn confirm(&mut self, topic: Topic, item: &'static str, name: &str, had: Evidence) {
        if self.raised(had) != had {
            let line = format!("evidence: {}", self.level.as_str());
            self.add(topic, item, name, format!("was {}", had.as_str()), line);
        }
    }

    pub fn confirm_call(
        &mut self,
        resource: &'static Resource,
        operation: &'static Operation,
        with_reply: bool,
    ) {
        let had = operation.evidence;
        let [path, method, returns] = [had.path, had.method, had.returns].map(described::evidence);
        let now = [
            self.raised(path),
            self.raised(method),
            if with_reply {
                self.raised(returns)
            } else {
                returns
            },
        ];
        if now != [path, method, returns] {
            let [path, method, returns] = now.map(Evidence::as_str);
            let line = format!("evidence: {{path: {path}, method: {method}, returns: {returns}}}");
            self.add(
                Topic::ConfirmedRoute,
                &resource.key,
                &operation.key,
                operation.route.to_string(),
                line,
            );
        }
    }

    pub fn survey(&mut self, body: &dyn Field) {
        let mut recognised = BTreeSet::new();
        survey(body, &mut |table, sighting| {
            if matches!(sighting, Sighting::Present(_)) || table.properties.is_empty() {
                recognised.insert(table.name);
            }
        });
        survey(body, &mut |table, sighting| match sighting {
            // An object with none of its model's members may be a map, whose keys are data.
            Sighting::Unknown { .. } if !recognised.contains(table.name) => {
                self.withhold(table.name, "members");
            }
            _ => self.record(table, sighting),
        });
    }

    fn record(&mut self, table: &'static Table, sighting: Sighting<'_>) {
        let level = self.level.as_str();
        match sighting {
            Sighting::Present(property) => {
                self.confirm(
                    Topic::ConfirmedMember,
                    owner(self.api, table, property),
                    property.name,
                    property.evidence,
                );
            }
            Sighting::Listed(values, value) => {
                self.confirm(
                    Topic::ConfirmedValue,
                    spec_key(self.api, values.name),
                    value.name,
                    value.evidence,
                );
            }
            Sighting::Unknown { name, value } => self.unknown_member(table, name, value),
            Sighting::Unlisted(_, "") => {}
            Sighting::Unlisted(values, word) if is_enum_value(word) => {
                let line = format!("{word}: {{evidence: {level}}}");
                self.add(
                    Topic::UnknownValue,
                    spec_key(self.api, values.name),
                    word,
                    String::new(),
                    line,
                );
            }
            Sighting::Unlisted(values, _) => self.withhold(values.name, "values"),
            Sighting::UnlistedKind(union, word) if is_member_name(word) => {
                let line = format!("{word}: {}{}", word[..1].to_uppercase(), &word[1..]);
                let detail = format!(
                    "needs a model that extends {}",
                    spec_key(self.api, table.name)
                );
                self.add(
                    Topic::UnknownKind,
                    spec_key(self.api, union.name),
                    word,
                    detail,
                    line,
                );
            }
            Sighting::UnlistedKind(union, _) => self.withhold(union.name, "kinds"),
            Sighting::Mismatch {
                property,
                expected,
                found,
            } => {
                let detail = format!("the spec has {expected}, but the body has {found}");
                self.note(
                    Topic::Mismatch,
                    owner(self.api, table, property),
                    property.name,
                    detail,
                );
            }
        }
    }

    fn unknown_member(&mut self, table: &'static Table, name: &str, value: &Value) {
        if !is_member_name(name.strip_prefix('@').unwrap_or(name)) {
            return self.withhold(table.name, "members");
        }
        let key = (spec_key(self.api, table.name), name.to_owned());
        let so_far = self.members.entry(key).or_default();
        *so_far = widen(so_far.take(), spec_type(value));
    }

    fn withhold(&mut self, item: &'static str, what: &str) {
        let detail = "some look like data and not like names".to_owned();
        self.note(Topic::Withheld, spec_key(self.api, item), what, detail);
    }

    fn add(&mut self, topic: Topic, item: &'static str, name: &str, detail: String, line: String) {
        let name = name.to_owned();
        self.settled.insert(Finding {
            topic,
            item,
            name,
            detail,
            line,
        });
    }

    pub fn into_list(mut self) -> Vec<Finding> {
        let level = self.level.as_str();
        for ((model, name), ty) in std::mem::take(&mut self.members) {
            let (name, xml) = match name.strip_prefix('@') {
                Some(attribute) => (attribute, ", xml: {attribute: true}"),
                None => (name.as_str(), ""),
            };
            let (ty, detail) = match ty.as_deref() {
                Some("string") | None if is_secret_name(name) => ("secret", ""),
                Some(ty) => (ty, ""),
                None => ("any", "only null was seen"),
            };
            let line = format!("{name}: {{type: {ty}, evidence: {level}{xml}}}");
            self.add(Topic::UnknownMember, model, name, detail.to_owned(), line);
        }
        self.settled.into_iter().collect()
    }
}

/// The model that declares a property: this one, or one of its bases.
fn owner(api: &'static Api, table: &'static Table, property: &Property) -> &'static str {
    let lineage = std::iter::successors(api.models.get(table.name), |model| {
        api.models.get(model.extends.first()?)
    });
    let declaring =
        lineage.take_while(|model| model.properties.iter().any(|own| own.wire == property.name));
    declaring.last().map_or(table.name, |model| &model.item.key)
}

/// How the spec spells the model, union or enum with this Rust name.
fn spec_key(api: &'static Api, name: &'static str) -> &'static str {
    api.item_named(name).map_or(name, |item| &item.key)
}

/// The spec's word for a value's type. An object stays `any`, as its keys may be data.
fn spec_type(value: &Value) -> Option<String> {
    match type_of(value) {
        "null" => None,
        "object" => Some("any".to_owned()),
        "list" => {
            let item = value.as_list()?.iter().map(spec_type).fold(None, widen);
            let item = item.filter(|item| !item.starts_with("list<"));
            Some(format!("list<{}>", item.as_deref().unwrap_or("any")))
        }
        scalar => Some(scalar.to_owned()),
    }
}

/// A type that can hold the values of both types.
fn widen(one: Option<String>, other: Option<String>) -> Option<String> {
    let (Some(a), Some(b)) = (one.as_deref(), other.as_deref()) else {
        return one.or(other);
    };
    let both = match (a, b) {
        _ if a == b => a,
        ("integer", "number") | ("number", "integer") => "number",
        _ if a.starts_with("list<") && b.starts_with("list<") => "list<any>",
        _ => "any",
    };
    Some(both.to_owned())
}
