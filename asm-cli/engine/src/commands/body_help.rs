//! The part of a command's help that says what goes into its body.

use asm_runtime::__private::wire::{Factory, Kind, properties};

use crate::terminal::names::PROGRAM;
use crate::values::schema;

const MAX_MEMBERS: usize = 12;
/// Longer lists of values are cut, so that a member takes one line.
const MAX_VALUES_CHARS: usize = 50;

struct Member {
    path: String,
    kind: Kind,
    required: bool,
    essential: bool,
}

/// The main members of a body, and where to read about all. `None` if it has no members.
pub fn members(body: Kind) -> Option<String> {
    let model = schema::model_of(schema::innermost(body), None)?;
    let name = model().table().name;
    let mut members = Vec::new();
    collect(Kind::Model(model), model, "", &mut members);
    let summary = &schema::spec_of(model)?.summary;
    let table = model().table();
    members.retain(|member| member.required || table.id_property() != Some(&member.path));
    members.sort_by_key(|member| {
        let is_name = table.name_property() == Some(&member.path);
        let is_main = member.required || member.essential || matches!(member.kind, Kind::Secret);
        (!is_name, !is_main, !summary.contains(&member.path))
    });
    members.truncate(MAX_MEMBERS);

    let width = members.iter().map(|member| member.path.len()).max()?;
    let mut help = match body {
        Kind::List(_) => format!("Main members of each {name} in the list:\n"),
        _ => format!("Main members of {name}:\n"),
    };
    for Member {
        path,
        kind,
        required,
        ..
    } in members
    {
        let required = if required { ", required" } else { "" };
        help += &format!("  {path:width$}  {}{required}\n", describe(kind));
    }
    Some(help + &format!("`{PROGRAM} explain {name}` describes every member."))
}

/// Lists a model's members. Those of a union that it holds stand in for that union.
fn collect(owner: Kind, model: Factory, prefix: &str, members: &mut Vec<Member>) {
    for (property, kind) in properties(model) {
        let path = format!("{prefix}{}", property.name);
        let is_assigned = schema::site_rules(model).is_assigned(property.name);
        let Some(doc) =
            schema::property(model, property.name).filter(|spec| !spec.volatile && !is_assigned)
        else {
            continue;
        };
        if let (Kind::Union(_, base), "") = (kind, prefix) {
            collect(kind, base, &format!("{path}."), members);
            continue;
        }
        let is_tag = schema::tag_of(owner) == Some(property.name);
        members.push(Member {
            path,
            kind: if is_tag { owner } else { kind },
            required: doc.required || is_tag,
            essential: doc.essential,
        });
    }
}

fn describe(kind: Kind) -> String {
    let values: Vec<_> = match kind {
        Kind::Enum(table) => table.values.iter().map(|value| value.name).collect(),
        Kind::Union(table, _) => table.kinds.to_vec(),
        Kind::Secret => return "secret, for --set-file".to_owned(),
        _ => return kind.to_string(),
    };
    let mut shown = String::new();
    for (position, value) in values.iter().enumerate() {
        if position > 0 && shown.len() + value.len() > MAX_VALUES_CHARS {
            return shown + " | ...";
        }
        shown.extend([if position == 0 { "" } else { " | " }, value]);
    }
    shown
}
