//! Checks a resource's names and columns, and that its operations have distinct names and routes.

use std::collections::{HashMap, HashSet};

use super::namespace::{Namespace, distinct, has_letters, wire_name};
use super::scope::Scope;
use super::{operations, variants, waiters};
use crate::diagnostics::{Report, Spot};
use crate::names;
use crate::read::Place;
use crate::spec::{Listing, Method, Operation, Resource};

const RENAME: &str = "rename one";
const USE_WORDS: &str = "write the key in lower-case words, such as `get_all`";

pub(super) fn check<'a>(scope: &Scope<'a>, at: Place<'a>, report: &mut Report) {
    let mut modules = Namespace::new("both become the module", RENAME);
    let mut features = Namespace::new("both become the feature", RENAME);
    let mut routes = Routes::default();
    for ((key, resource), at) in at.zip(&scope.spec.resources) {
        let sure = at.certain();
        if has_letters(key, sure.key(), USE_WORDS, report)
            && modules.claim(&names::resource(key), key, sure.key(), report)
        {
            features.claim(&names::feature(key), key, sure.key(), report);
        }
        methods(resource, at, report);
        if resource.operations.is_empty() && at.get("operations").is_whole() {
            let help = "add one, or remove the resource";
            report.error(at.key(), format!("`{key}` has no operations"), help);
        }
        let listed = sure.get("operations");
        let mut items = Vec::new();
        for ((key, operation), at) in listed.zip(&resource.operations) {
            match &operation.variant_of {
                Some(original) => {
                    variants::check((resource, listed), operation, original, at, report)
                }
                None => routes.claim(key, operation, at.get("route").certain().into(), report),
            }
            items.extend(operations::check(scope, operation, at, report));
        }
        columns(resource, at, report);
        column_properties(scope, resource, &items, at.get("columns"), report);
        for (waiter, at) in sure.get("waiters").zip(resource.waiters.values()) {
            waiters::check(scope, (resource, listed), waiter, at, report);
        }
    }
}

/// Operations, their earlier names and waiters are all methods of one struct.
fn methods<'a>(resource: &'a Resource, at: Place<'_>, report: &mut Report) {
    let mut methods = Namespace::new("both become the method", RENAME);
    let mut requests = Namespace::new("both become the struct", RENAME);
    let mut claim = |key: &'a str, at: Place<'_>, has_request: bool| {
        let at = at.certain().key();
        if has_letters(key, at, USE_WORDS, report)
            && methods.claim(&names::method(key), key, at, report)
            && has_request
        {
            requests.claim(&names::request(key), key, at, report);
        }
    };
    for ((key, operation), at) in at.get("operations").zip(&resource.operations) {
        claim(key, at, true);
        for (key, at) in at.get("formerly").zip(&operation.formerly) {
            claim(key, at, true);
        }
    }
    for (key, at) in at.get("waiters").zip(resource.waiters.keys()) {
        claim(key, at, false);
    }
}

/// The routes so far, as a server sees them: placeholders have no names.
#[derive(Default)]
struct Routes<'a>(HashMap<(Method, String), (&'a str, Spot)>);

impl<'a> Routes<'a> {
    fn claim(&mut self, key: &'a str, operation: &Operation, at: Spot, report: &mut Report) {
        let route = &operation.route;
        let pattern = (route.method, route.shape());
        if let Some(&(first_key, first)) = self.0.get(&pattern) {
            let message = format!("`{first_key}` and `{key}` have the same route, `{route}`");
            let help =
                "a server could not tell them apart: merge them, correct one, or use `variant_of`";
            report.conflict(at, (first, "the first"), message, help);
        } else {
            self.0.insert(pattern, (key, at));
        }
    }
}

fn columns(resource: &Resource, at: Place<'_>, report: &mut Report) {
    let operations = at.get("operations");
    let is_taken = |by: fn(&Listing) -> bool| {
        let mut all = operations.zip(resource.operations.values());
        !operations.is_whole() || all.any(|(it, at)| by(&it.listing) || at.is_doubtful())
    };
    let (filter, sort) = (&resource.columns.filter, &resource.columns.sort);
    for (key, wires, is_used) in [
        ("filter", filter, is_taken(|it| it.filter.is_some())),
        ("sort", sort, is_taken(|it| it.sort.is_some())),
    ] {
        let at = at.get("columns").get(key);
        if !is_used && !wires.is_empty() {
            let help = format!("add `{key}` to the `listing` of an operation, or remove them");
            report.error(at.key(), "no operation takes these columns", help);
        }
        let help = "remove one; callers can still use that column through `named`";
        let mut variants = Namespace::new("both become the variant", help);
        for (wire, at) in distinct(wires, at, report) {
            let at = at.key();
            if wire.contains(',') {
                let message = format!("the column `{wire}` holds a comma");
                report.error(at, message, "filters and sorts have no way to send one");
            } else if wire_name(wire, at, report) && has_letters(wire, at, help, report) {
                variants.claim(&names::variant(wire), wire, at, report);
            }
        }
    }
}

/// `items` are the models in the resource's lists. One of them must have each property.
fn column_properties<'a>(
    scope: &Scope<'a>,
    resource: &Resource,
    items: &[&'a str],
    at: Place<'_>,
    report: &mut Report,
) {
    let columns = &resource.columns;
    let listed = || (columns.filter.iter().chain(&columns.sort)).map(String::as_str);
    let known: HashSet<&str> = listed().collect();
    for ((column, path), at) in at.get("properties").zip(&columns.properties) {
        if !known.contains(column.as_str()) {
            let message = format!("`{column}` is not a column to filter or sort by");
            report.unknown(at.key(), message, column, listed());
        }
        let has_it = |model: &&'a str| {
            let mut trial = Report::default();
            scope.follow(model, path, at, &mut trial);
            trial.is_clean()
        };
        if let Some(first) = items.first().filter(|_| !items.iter().any(has_it)) {
            scope.follow(first, path, at, report);
        }
    }
}
