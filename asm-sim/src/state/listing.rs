//! Filters, sorts and pages.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use serde_json::Value;

use super::models::CREDENTIAL;
use crate::active_faults::Effects;
use crate::api::{API, Model, Type};
use crate::api_error::ApiError;
use crate::body::{at, text};
use crate::call::Call;

/// Which items a call asks for, and in what order.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Selection {
    filters: Vec<Filter>,
    /// The paths to sort by, each with whether the order is descending.
    order: Vec<(String, bool)>,
}

#[derive(Debug, PartialEq)]
struct Filter {
    path: String,
    comparison: Comparison,
    /// An item passes if one of them fits.
    values: Vec<String>,
}

#[derive(Debug, PartialEq)]
enum Comparison {
    Equals,
    EqualsInAnyCase,
    Contains,
    /// For dates: the day `2015-07-30` matches every timestamp that starts with it.
    StartsWith,
}

impl Selection {
    pub fn of(call: &Call, key: &str) -> Result<Self, ApiError> {
        let invalid = |message| ApiError::violates_spec(400, message);
        let invalid_sort = |message| match call.kind.bad_sort_code() {
            Some(code) => ApiError::new(400, code, message),
            None => invalid(message),
        };
        let (conventions, model) = (&API.conventions, &API.models[key]);
        let mut selection = Self::default();
        for text in call.request.parameters(&conventions.filter) {
            let filter = Filter::parse(text, call, model).map_err(invalid)?;
            selection.filters.push(filter);
        }
        for name in call
            .request
            .parameters(&conventions.sort)
            .flat_map(|it| it.split(','))
        {
            let reversed = name.strip_prefix('-');
            let path = column(reversed.unwrap_or(name), &call.resource.sort_columns, model)
                .map_err(invalid_sort)?;
            selection.order.push((path, reversed.is_some()));
        }
        if let (CREDENTIAL, Some(kind)) = (key, call.request.parameter("type")) {
            selection.filters.push(Filter {
                path: "credential.type".to_owned(),
                comparison: Comparison::EqualsInAnyCase,
                values: vec![format!("{kind}Credential")],
            });
        }
        Ok(selection)
    }

    pub fn apply<'a>(&self, items: impl Iterator<Item = &'a Arc<Value>>) -> Vec<Arc<Value>> {
        let passes = |item: &&Arc<Value>| self.filters.iter().all(|filter| filter.passes(item));
        let mut items = Vec::from_iter(items.filter(passes).cloned());
        for (path, is_reversed) in self.order.iter().rev() {
            items.sort_by(|one, other| {
                let order = compare(at(one, path), at(other, path));
                if *is_reversed { order.reverse() } else { order }
            });
        }
        items
    }
}

impl Filter {
    fn parse(text: &str, call: &Call, model: &Model) -> Result<Self, String> {
        let parts = match call.operation.filtered {
            true => text.split(',').collect(),
            // The operation has a parameter of its own with this name.
            false => expression_parts(text)?,
        };
        let [operator @ ("eq" | "co"), name, values @ ..] = parts.as_slice() else {
            return Err(format!(
                "The filter {text} does not start with eq or co, and a column"
            ));
        };
        if values.is_empty() {
            return Err(format!("The filter {text} has no value"));
        }
        let path = column(name, &call.resource.filter_columns, model)?;
        let ty = model.property(&path).map_or(&Type::Any, |known| &known.ty);
        let values = values.iter();
        let (comparison, values) = match (*operator, ty) {
            ("co", Type::DateTime) => return Err(format!("The date {name} takes only eq")),
            (_, Type::DateTime) => return Self::days(path, values),
            ("eq", _) => (
                Comparison::Equals,
                values
                    .map(|it| ty.canonical(call.kind.query_value(ty, it)).into())
                    .collect(),
            ),
            _ => (Comparison::Contains, values.map(|&it| it.into()).collect()),
        };
        Ok(Self {
            path,
            comparison,
            values,
        })
    }

    fn days<'a>(path: String, days: impl Iterator<Item = &'a &'a str>) -> Result<Self, String> {
        let iso = |day: &&str| match Date::strptime("%d-%m-%Y", day) {
            Ok(date) => Ok(date.to_string()),
            Err(_) if day.is_empty() => Ok(String::new()),
            Err(_) => Err(format!("The date {day} is not of the form 30-07-2015")),
        };
        let (comparison, values) = (
            Comparison::StartsWith,
            days.map(iso).collect::<Result<_, _>>()?,
        );
        Ok(Self {
            path,
            comparison,
            values,
        })
    }

    fn passes(&self, item: &Value) -> bool {
        let held = text(at(item, &self.path));
        self.values.iter().any(|value| match self.comparison {
            _ if value.is_empty() => held.is_empty(),
            Comparison::Equals => held == *value,
            Comparison::EqualsInAnyCase => held.eq_ignore_ascii_case(value),
            Comparison::Contains => held.contains(value),
            Comparison::StartsWith => held.starts_with(value),
        })
    }
}

/// The operator, the column and the value of a filter in the grammar of `GET /template`.
fn expression_parts(text: &str) -> Result<Vec<&str>, String> {
    let parts = text
        .split_once(" eq \"")
        .and_then(|(column, rest)| Some(vec!["eq", column, rest.strip_suffix('"')?]));
    parts.ok_or_else(|| format!("The filter {text} is not of the form name eq \"web\""))
}

/// The path that a column stands for. If the spec lists no columns, `name` and any property are accepted.
fn column(name: &str, columns: &BTreeMap<String, String>, model: &Model) -> Result<String, String> {
    let item_name = model
        .name_property
        .as_ref()
        .filter(|_| columns.is_empty() && name == "name");
    match columns.get(name).or(item_name) {
        Some(path) => Ok(path.clone()),
        None if columns.is_empty() && model.property(name).is_some() => Ok(name.to_owned()),
        None => Err(format!("The column \"{name}\" is not valid")),
    }
}

fn compare(one: &Value, other: &Value) -> Ordering {
    let by_number = one.as_i64().cmp(&other.as_i64());
    by_number.then_with(|| text(one).cmp(&text(other)))
}

/// The part of the items that the call's offset and limit ask for.
pub(super) fn page<'a, T>(
    call: &Call,
    effects: &Effects,
    all: &'a [T],
) -> Result<&'a [T], ApiError> {
    let all = &all[..all.len().min(effects.short_list.unwrap_or(usize::MAX))];
    if !call.operation.paged {
        return Ok(all);
    }
    let conventions = &API.conventions;
    let number = |name: &str, default: usize| match call.request.parameter(name) {
        Some(text) => (text.trim().parse())
            .map_err(|_| ApiError::violates_spec(400, format!("The parameter {name} is negative"))),
        None => Ok(default),
    };
    let offset = number(&conventions.offset, 0)?;
    let limit = number(&conventions.limit, conventions.page_size)?;
    let rest = match effects.ignore_offset {
        true => all,
        false => all.get(offset..).unwrap_or_default(),
    };
    let bounds = [(!effects.ignore_limit).then_some(limit), effects.page_cap];
    Ok(&rest[..bounds.into_iter().flatten().fold(rest.len(), usize::min)])
}
