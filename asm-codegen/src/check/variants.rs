//! An operation that shares another's route.

use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Mark, Operation, Resource};

/// `operations` is where the resource lists them, and `key` is the value of `variant_of`.
pub(super) fn check(
    (resource, operations): (&Resource, Place<'_>),
    variant: &Operation,
    key: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let named = at.get("variant_of");
    let Some(original) = resource.operations.get(key) else {
        let known = resource.operations.keys().map(String::as_str);
        let message = format!("this resource has no operation `{key}`");
        return report.unknown(named, message, key, known);
    };
    let original_at = operations.get(key);
    // `empty-if-missing` is about the reply, which is what variants differ in.
    let has_marks_of = |one: &Operation, other: &Operation| {
        other
            .marks
            .iter()
            .all(|it| one.marks.contains(it) || *it == Mark::EmptyIfMissing)
    };
    if original.variant_of.is_some() {
        let message = format!("`{key}` is itself a variant");
        report.error(named, message, "name an operation that has no `variant_of`");
    } else if original.route != variant.route {
        let message = format!(
            "a variant of `{key}` must have the route `{}`",
            original.route
        );
        let other = (original_at.get("route"), "its route");
        report.conflict(
            at.get("route"),
            other,
            message,
            "correct the route, or remove `variant_of`",
        );
    } else if !(has_marks_of(original, variant) && has_marks_of(variant, original)) {
        let message = format!("a variant of `{key}` must have the same marks");
        let help = "marks belong to the route: give both the same";
        report.conflict(named, (original_at.key(), "the operation"), message, help);
    }
}
