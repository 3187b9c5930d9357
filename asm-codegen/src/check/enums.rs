//! The values of an enum.

use super::namespace::{Namespace, distinct, other_spellings, rust_name};
use crate::diagnostics::Report;
use crate::names::{self, Role};
use crate::read::Place;
use crate::spec::{Enum, EnumValue, EnumValues, TypeRef};

/// Whether JSON can have a text without quotes.
pub(crate) fn names_literal(text: &str) -> bool {
    text.parse::<bool>().is_ok() || text.parse::<serde_json::Number>().is_ok()
}

pub(super) fn check(enumeration: &Enum, at: Place<'_>, report: &mut Report) {
    if let Some(ty) = &enumeration.ty
        && !matches!(ty, TypeRef::String | TypeRef::Integer)
    {
        let message = format!("the values of an enum cannot be `{ty}`");
        report.error(at.get("type"), message, "write `string` or `integer`");
    }
    let listed = enumeration.values.entries();
    for (word, at) in distinct(&enumeration.literals, at.get("literals"), report) {
        if !names_literal(word) || !listed.iter().any(|(wire, _)| *wire == word) {
            let message = format!("`{word}` is not a number or a boolean among the values");
            report.error(
                at,
                message,
                "spell it as JSON does, and list it under `values` too",
            );
        }
    }
    let at = at.get("values");
    let values: Vec<(&str, Place<'_>, Option<&EnumValue>)> = match &enumeration.values {
        EnumValues::List(values) => (distinct(values, at, report).into_iter())
            .map(|(wire, at)| (wire, at, None))
            .collect(),
        EnumValues::Map(values) => (at.zip(values))
            .map(|((wire, details), at)| (wire.as_str(), at, details.as_ref()))
            .collect(),
    };
    let mut variants = Namespace::new(
        "both become the variant",
        "write `values` as a map, and give one a `name`, or list it under the other's `also`",
    );
    let mut spellings = Namespace::new("are both read from", "remove the spelling from one");
    for (wire, at, details) in values {
        if enumeration.is_integer() && !is_integer(wire) {
            let help = "write at most 64 bits in decimal digits, with no leading zero or `+`";
            report.error(at.key(), format!("`{wire}` is not an integer"), help);
            continue;
        }
        let name = match details.and_then(|it| it.name.as_ref()) {
            None if enumeration.is_integer() => Some((names::integer_variant(wire), at.key())),
            chosen => rust_name(Role::Variant, wire, chosen, at, report),
        };
        if let Some((name, at)) = name {
            variants.claim(&name, wire, at, report);
        }
        let mut all = vec![(wire, at.key())];
        if let Some(details) = details {
            all.extend(other_spellings(&details.printed, &details.also, at));
        }
        spellings.claim_spellings(wire, all, report);
    }
}

/// Whether it is an integer as the runtime writes one.
fn is_integer(word: &str) -> bool {
    word.parse::<i64>().is_ok_and(|it| it.to_string() == word)
}

/// Requires one of the enum's values. A misspelt one would never match a reply.
pub(super) fn require_value(
    ty: &TypeRef,
    enumeration: &Enum,
    word: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let values = enumeration.values.entries();
    let folded = fold(word);
    let is_listed = values.iter().any(|(wire, details)| {
        let others = details.printed.iter().chain(&details.also);
        (others.map(String::as_str).chain([*wire])).any(|it| fold(it) == folded)
    });
    if !is_listed {
        let message = format!("`{ty}` has no value `{word}`");
        report.unknown(at, message, word, values.iter().map(|(wire, _)| *wire));
    }
}

/// Normalizes a value as the runtime does, ignoring case, spaces and underscores.
pub(super) fn fold(word: &str) -> String {
    word.replace([' ', '_'], "").to_lowercase()
}
