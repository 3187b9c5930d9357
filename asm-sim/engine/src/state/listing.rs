//! Filters and sorts.

use std::cmp::Ordering;
use std::sync::Arc;

use asm_description::{Column, Model, Type};
use jiff::civil::Date;
use serde_json::Value;

use super::Behavior;
pub use super::pages::page;
use crate::api_error::ApiError;
use crate::body::{at, respell, text};
use crate::call::Call;
use crate::lookup::{canonical, property};

/// Which items a call asks for, and in what order.
#[derive(Debug, Default, PartialEq)]
pub struct Selection {
    filters: Vec<Filter>,
    /// The paths to sort by, each with whether the order is descending.
    order: Vec<(String, bool)>,
}

/// A condition on one member of an item.
#[derive(Debug, PartialEq)]
pub struct Filter {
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
    /// Reads the filters and the sort columns of a call that lists items of this model.
    pub fn of<L: Behavior>(call: &Call, model: &str) -> Result<Self, ApiError> {
        let refusal = |code: Option<&'static str>| {
            move |message| match code {
                Some(code) => ApiError::new(400, code, message),
                None => ApiError::violates_spec(400, message),
            }
        };
        let settings = &call.router.settings;
        let (invalid, invalid_sort) = (
            refusal(settings.bad_filter_code),
            refusal(settings.bad_sort_code),
        );
        let (api, listing) = (call.router.api, &call.operation.listing);
        let mut selection = Self::default();
        selection.filters.extend(L::filter(call, model)?);
        // Without the shared filters or sorting, a parameter of their name is the operation's own.
        let filters = call.request.parameters(&api.conventions.filter);
        for text in filters.filter(|_| listing.filter.is_some()) {
            let parts = Vec::from_iter(text.split(','));
            let filter = Filter::from_parts(&parts, call, model).map_err(invalid)?;
            selection.filters.push(filter);
        }
        let sorts = call.request.parameters(&api.conventions.sort);
        let sorts = sorts.filter(|_| listing.sort.is_some());
        for name in sorts.flat_map(|names| names.split(',')) {
            let (reversed, columns) = (name.strip_prefix('-'), &call.resource.sort_columns);
            let path = column(reversed.unwrap_or(name), columns, &api.models[model]);
            (selection.order).push((path.map_err(invalid_sort)?, reversed.is_some()));
        }
        Ok(selection)
    }

    /// The items that pass the filters, in order.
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
    /// Passes the items that have this text at the path, in upper or lower case.
    pub fn in_any_case(path: &str, value: String) -> Self {
        Self {
            path: path.to_owned(),
            comparison: Comparison::EqualsInAnyCase,
            values: vec![value],
        }
    }

    /// Reads an operator, a column and values, such as `["eq", "name", "web"]`.
    pub fn from_parts(parts: &[&str], call: &Call, model: &str) -> Result<Self, String> {
        let (api, text) = (call.router.api, parts.join(","));
        let model = &api.models[model];
        let [operator @ ("eq" | "co"), name, values @ ..] = parts else {
            return Err(format!(
                "The filter {text} does not start with eq or co, and a column"
            ));
        };
        if values.is_empty() {
            return Err(format!("The filter {text} has no value"));
        }
        let path = column(name, &call.resource.filter_columns, model)?;
        let ty = property(&model.properties, &path).map_or(&Type::Any, |known| &known.ty);
        let python_values = call.router.settings.python_values;
        let as_sent =
            |value: &&str| canonical(api, ty, respell(ty, value, python_values)).to_owned();
        let values = values.iter();
        let (comparison, values) = match (*operator, ty) {
            ("co", Type::DateTime) => return Err(format!("The date {name} takes only eq")),
            (_, Type::DateTime) => (
                Comparison::StartsWith,
                values.map(|day| iso_day(day)).collect::<Result<_, _>>()?,
            ),
            ("eq", _) => (Comparison::Equals, values.map(as_sent).collect()),
            _ => (
                Comparison::Contains,
                values.map(|&part| part.into()).collect(),
            ),
        };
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

fn iso_day(day: &str) -> Result<String, String> {
    match Date::strptime("%d-%m-%Y", day) {
        Ok(date) => Ok(date.to_string()),
        Err(_) if day.is_empty() => Ok(String::new()),
        Err(_) => Err(format!("The date {day} is not of the form 30-07-2015")),
    }
}

/// The path that a column stands for. If the spec lists no columns, `name` and any property are accepted.
fn column(name: &str, columns: &Option<Vec<Column>>, model: &Model) -> Result<String, String> {
    let path = match (columns.as_deref().unwrap_or_default(), &model.name_property) {
        ([], Some(path)) if name == "name" => Some(path.clone()),
        ([], _) => property(&model.properties, name).map(|_| name.to_owned()),
        (columns, _) => {
            let listed = columns.iter().find(|column| column.wire == name);
            listed.map(|column| column.property.clone())
        }
    };
    path.ok_or_else(|| format!("The column \"{name}\" is not valid"))
}

fn compare(one: &Value, other: &Value) -> Ordering {
    let by_number = one.as_i64().cmp(&other.as_i64());
    by_number.then_with(|| text(one).cmp(&text(other)))
}
