//! From an operation and its arguments to a call.

use std::io::{self, Write};

use asm_generated::__private::Call;
use asm_generated::__private::wire::Field;
use asm_generated::{Client, Filter, Format, Sort};
use clap::ArgMatches;

use super::flags::{FILTER, SORT};
use super::parameters;
use crate::catalog::{CONVENTIONS, Operation, Resource};
use crate::failure::{Failure, Result};
use crate::output::escape;
use crate::terminal::{self, suggestion};

/// A call with its marks and its path. `wire` is its format unless the spec fixes one.
pub fn start_call(client: &Client, wire: Format, operation: &Operation, ids: &[String]) -> Call {
    let route = &operation.route;
    let call = Call::of(client.as_ref(), route).format(route.format.unwrap_or(wire));
    let ids = operation.ids().zip(ids);
    ids.fold(call, |call, (it, id)| call.path(it.wire, id, it.reserved))
}

/// Adds the parameters that are given as flags, the filters and the order.
pub fn add_parameters(
    call: Call,
    resource: &Resource,
    operation: &Operation,
    matches: &ArgMatches,
) -> Result<Call> {
    let mut call = parameters::add_flags(call, operation, matches)?;
    let given = |id| {
        matches
            .try_get_many::<String>(id)
            .ok()
            .flatten()
            .into_iter()
            .flatten()
    };
    for text in given(FILTER) {
        call = call.filter(CONVENTIONS.filter, &filter(text, resource)?);
    }
    for text in given(SORT) {
        let column = text.strip_prefix('-').unwrap_or(text);
        warn_if_unlisted(column, resource.sort_columns);
        let sort = if column == text {
            Sort::asc
        } else {
            Sort::desc
        };
        call = call.sort(CONVENTIONS.sort, &sort(column));
    }
    Ok(call)
}

fn filter<'a>(text: &'a str, resource: &Resource) -> Result<Filter<&'a str>> {
    let parts: Vec<_> = text.split(',').collect();
    let [operator @ ("eq" | "co"), column, first, others @ ..] = parts.as_slice() else {
        return Err(Failure::usage(format!(
            "the filter `{text}` is not of the form eq,COLUMN,VALUE or co,COLUMN,VALUE"
        )));
    };
    warn_if_unlisted(column, resource.filter_columns);
    let filter = match *operator {
        "eq" => Filter::eq(*column, first),
        _ => Filter::contains(*column, first),
    };
    Ok(others.iter().fold(filter, Filter::or))
}

/// The spec's lists of columns are incomplete, so an unlisted column is still sent.
fn warn_if_unlisted(column: &str, listed: &[&str]) {
    if !listed.is_empty() && !listed.contains(&column) {
        let nearest = suggestion(column, listed.iter().copied());
        terminal::warn(&format!("the spec lists no column `{column}`{nearest}"));
    }
}

pub fn print_dry_run(call: &Call, body: Option<&dyn Field>) -> Result<()> {
    let text = escape::lines(&call.preview(body)?.to_string());
    Ok(io::stdout().write_all(text.as_bytes())?)
}
