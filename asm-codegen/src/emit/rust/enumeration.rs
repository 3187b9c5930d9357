//! One enum, which also accepts values that the spec does not list. Fills `templates/client/enum.rs.txt`.

use askama::Template;

use super::docs::{Docs, sentences, weak};
use super::evidence_path;
use super::paths::Paths;
use crate::emit::prose::{code, exact};
use crate::ir::{Enum, Value};

#[derive(Template)]
#[template(path = "client/enum.rs.txt", escape = "none")]
struct EnumFile<'a> {
    imports: String,
    docs: String,
    name: &'a str,
    variants: Vec<Variant<'a>>,
    unlisted: String,
    is_integer: bool,
    literals: &'a [String],
    is_deprecated: bool,
}

struct Variant<'a> {
    value: &'a Value,
    docs: String,
    evidence: &'static str,
}

pub(super) fn file(enumeration: &Enum) -> askama::Result<String> {
    let item = &enumeration.item;
    let mut paths = Paths::for_model(&item.name);
    let file = EnumFile {
        docs: Docs::item(item, "enum").text(0),
        name: &item.name,
        variants: enumeration.values.iter().map(variant).collect(),
        unlisted: paths.foreign("Unlisted").0,
        is_integer: enumeration.is_integer,
        literals: &enumeration.literals,
        is_deprecated: item.deprecated,
        imports: paths.imports(true).0,
    };
    file.render()
}

fn variant(value: &Value) -> Variant<'_> {
    let also: Vec<String> = value.also.iter().map(|spelling| code(spelling)).collect();
    let facts = sentences([
        Some(format!("Sent as {}.", exact(&value.wire))),
        (!also.is_empty()).then(|| format!("Also read from {}.", also.join(", "))),
        weak(value.evidence),
    ]);
    Variant {
        value,
        docs: Docs::member(&value.doc, &facts).text(1),
        evidence: evidence_path(value.evidence),
    }
}
