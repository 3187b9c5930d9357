//! Filters, sorts and pages.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use serde_json::Value;

use super::kinds::CREDENTIAL;
use crate::api::{API, Model, Type};
use crate::body::{at, text};
use crate::call::Call;
use crate::injected::Mischief;
use crate::refusal::Refusal;

/// Which items a call asks for, and in what order.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Selection {
    filters: Vec<Filter>,
    /// Paths, each with whether it is reversed.
    order: Vec<(String, bool)>,
}

#[derive(Debug, PartialEq)]
struct Filter {
    path: String,
    test: Test,
    /// An item passes if one of them fits.
    values: Vec<String>,
}

#[derive(Debug, PartialEq)]
enum Test {
    Equals,
    EqualsInAnyCase,
    Contains,
    /// For a day, which starts the text of a time.
    StartsWith,
}

impl Selection {
    pub fn of(call: &Call, key: &str) -> Result<Self, Refusal> {
        Self::read(call, key).map_err(|message| Refusal::against_spec(400, message))
    }

    fn read(call: &Call, key: &str) -> Result<Self, String> {
        let (shared, model) = (&API.conventions, &API.models[key]);
        let mut selection = Self::default();
        for text in call.request.parameters(&shared.filter) {
            let filter = Filter::parse(text, &call.resource.filter_columns, model)?;
            selection.filters.push(filter);
        }
        for name in call
            .request
            .parameters(&shared.sort)
            .flat_map(|it| it.split(','))
        {
            let reversed = name.strip_prefix('-');
            let path = column(reversed.unwrap_or(name), &call.resource.sort_columns, model)?;
            selection.order.push((path, reversed.is_some()));
        }
        if let (CREDENTIAL, Some(kind)) = (key, call.request.parameter("type")) {
            selection.filters.push(Filter {
                path: "credential.type".to_owned(),
                test: Test::EqualsInAnyCase,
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
    fn parse(
        text: &str,
        columns: &BTreeMap<String, String>,
        model: &Model,
    ) -> Result<Self, String> {
        let parts = Vec::from_iter(text.split(','));
        let [operator @ ("eq" | "co"), name, values @ ..] = parts.as_slice() else {
            return Err(format!(
                "The filter {text} does not start with eq or co, and a column"
            ));
        };
        if values.is_empty() {
            return Err(format!("The filter {text} has no value"));
        }
        let path = column(name, columns, model)?;
        let ty = model.property(&path).map_or(&Type::Any, |known| &known.ty);
        let values = values.iter();
        let (test, values) = match (*operator, ty) {
            ("co", Type::DateTime) => return Err(format!("The date {name} takes only eq")),
            (_, Type::DateTime) => return Self::days(path, values),
            ("eq", _) => (Test::Equals, values.map(|it| ty.spell(it).into()).collect()),
            _ => (Test::Contains, values.map(|&it| it.into()).collect()),
        };
        Ok(Self { path, test, values })
    }

    fn days<'a>(path: String, days: impl Iterator<Item = &'a &'a str>) -> Result<Self, String> {
        let iso = |day: &&str| match Date::strptime("%d-%m-%Y", day) {
            Ok(date) => Ok(date.to_string()),
            Err(_) if day.is_empty() => Ok(String::new()),
            Err(_) => Err(format!("The date {day} is not of the form 30-07-2015")),
        };
        let (test, values) = (Test::StartsWith, days.map(iso).collect::<Result<_, _>>()?);
        Ok(Self { path, test, values })
    }

    fn passes(&self, item: &Value) -> bool {
        let held = text(at(item, &self.path));
        self.values.iter().any(|value| match self.test {
            _ if value.is_empty() => held.is_empty(),
            Test::Equals => held == *value,
            Test::EqualsInAnyCase => held.eq_ignore_ascii_case(value),
            Test::Contains => held.contains(value),
            Test::StartsWith => held.starts_with(value),
        })
    }
}

/// The path that a column stands for. Where the spec knows no columns, any property is one.
fn column(name: &str, columns: &BTreeMap<String, String>, model: &Model) -> Result<String, String> {
    match columns.get(name) {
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
    faults: &Mischief,
    all: &'a [T],
) -> Result<&'a [T], Refusal> {
    let all = &all[..all.len().min(faults.short_list.unwrap_or(usize::MAX))];
    if !call.operation.paged {
        return Ok(all);
    }
    let shared = &API.conventions;
    let number = |name: &str, default: usize| match call.request.parameter(name) {
        Some(text) => (text.trim().parse())
            .map_err(|_| Refusal::against_spec(400, format!("The parameter {name} is negative"))),
        None => Ok(default),
    };
    let offset = number(&shared.offset, 0)?;
    let limit = number(&shared.limit, shared.page_size)?;
    let rest = match faults.ignore_offset {
        true => all,
        false => all.get(offset..).unwrap_or_default(),
    };
    let bounds = [(!faults.ignore_limit).then_some(limit), faults.page_cap];
    Ok(&rest[..bounds.into_iter().flatten().fold(rest.len(), usize::min)])
}
