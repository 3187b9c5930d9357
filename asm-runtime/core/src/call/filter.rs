//! Filters and sort orders for lists.

use std::fmt::Display;

use jiff::civil::Date;

/// A condition on one column of a list. `C` is the resource's `FilterColumn`.
///
/// A value is text, a number, a `bool` or one of the API's enums. The syntax cannot carry a comma,
/// so a call whose filter holds one fails before it is sent.
#[derive(Clone, Debug, Eq, PartialEq)]
#[must_use]
pub struct Filter<C> {
    operator: &'static str,
    column: C,
    values: Vec<String>,
}

impl<C> Filter<C> {
    /// The column equals the value. An empty value matches an empty column.
    pub fn eq(column: C, value: impl Display) -> Self {
        Self::any_of(column, [value])
    }

    /// The column equals one of the values, of which there must be at least one.
    pub fn any_of(column: C, values: impl IntoIterator<Item = impl Display>) -> Self {
        Self {
            operator: "eq",
            column,
            values: values.into_iter().map(|value| value.to_string()).collect(),
        }
    }

    /// The column contains the text.
    pub fn contains(column: C, text: impl Display) -> Self {
        Self {
            operator: "co",
            ..Self::eq(column, text)
        }
    }

    /// The column, which holds dates, falls on this day.
    pub fn on_date(column: C, day: impl Into<Date>) -> Self {
        Self::eq(column, day.into().strftime("%d-%m-%Y"))
    }

    /// Adds a value that matches as well.
    pub fn or(mut self, value: impl Display) -> Self {
        self.values.push(value.to_string());
        self
    }
}

impl<C: AsRef<str>> Filter<C> {
    pub(super) fn to_parameter(&self) -> Result<String, String> {
        filter_parameter(self.operator, self.column.as_ref(), &self.values)
    }
}

fn filter_parameter(operator: &str, column: &str, values: &[String]) -> Result<String, String> {
    check_column(column)?;
    if values.is_empty() {
        return Err(format!("the filter on `{column}` has no value"));
    }
    if let Some(value) = values.iter().find(|value| value.contains(',')) {
        return Err(format!(
            "the filter value `{value}` holds a comma, which separates values and has no escape"
        ));
    }
    Ok(format!("{operator},{column},{}", values.join(",")))
}

/// The order of a list by one column. `C` is the resource's `SortColumn`.
#[derive(Clone, Debug, Eq, PartialEq)]
#[must_use]
pub struct Sort<C> {
    sign: &'static str,
    column: C,
}

impl<C> Sort<C> {
    /// Smallest first.
    pub fn asc(column: C) -> Self {
        Self { sign: "", column }
    }

    /// Largest first.
    pub fn desc(column: C) -> Self {
        Self { sign: "-", column }
    }
}

impl<C: AsRef<str>> Sort<C> {
    pub(super) fn to_parameter(&self) -> Result<String, String> {
        let column = self.column.as_ref();
        check_column(column).map(|()| format!("{}{column}", self.sign))
    }
}

fn check_column(name: &str) -> Result<(), String> {
    if name.trim().is_empty() || name.contains(',') || name.starts_with('-') {
        return Err(format!(
            "`{name}` cannot name a column: it is empty, holds a comma or starts with a minus"
        ));
    }
    Ok(())
}
