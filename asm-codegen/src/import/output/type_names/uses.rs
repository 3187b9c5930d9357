//! Where each type is used, which is what edition 2 names an inline schema after.

use std::collections::{HashMap, HashSet};

use crate::import::draft::{Content, Draft, Operation, Type};
use crate::import::naming::english::{is_plural, singular, words};

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Owner {
    Operation(usize),
    Definition(usize),
}

pub(super) struct Use {
    pub owner: Owner,
    /// What the type is to its owner, in snake case: `status`, `request` or `error_404`.
    pub role: String,
    /// Whether the role is a property or a parameter, whose name may stand alone.
    pub is_member: bool,
}

/// The uses of each definition.
pub(super) fn all(draft: &Draft) -> Vec<Vec<Use>> {
    let mut uses: Vec<Vec<Use>> = draft.definitions.iter().map(|_| Vec::new()).collect();
    let mut add = |owner, ty: &Type, role: &str, is_member| {
        if let Type::Defined(id) = *ty.innermost()
            && owner != Owner::Definition(id)
        {
            let role = words(role).join("_");
            let role = match ty {
                Type::List(_) | Type::Map(_) if is_plural(&role) => singular(&role),
                Type::List(_) => role + "_item",
                Type::Map(_) => role + "_value",
                _ => role,
            };
            uses[id].push(Use {
                owner,
                role,
                is_member,
            });
        }
    };
    for (index, operation) in draft.operations.iter().enumerate() {
        let owner = Owner::Operation(index);
        for parameter in &operation.parameters {
            add(owner, &parameter.ty, &parameter.wire, true);
        }
        operation
            .body
            .ty
            .iter()
            .for_each(|ty| add(owner, ty, "request", false));
        for (position, (status, ty)) in operation.replies.successes.iter().enumerate() {
            let status = if position == 0 { "" } else { status };
            ty.iter()
                .for_each(|ty| add(owner, ty, &format!("response {status}"), false));
        }
        for (status, ty) in &operation.replies.errors {
            add(
                owner,
                ty,
                &format!("error {}", status.replace("default", "")),
                false,
            );
        }
    }
    for (id, definition) in draft.definitions.iter().enumerate() {
        let owner = Owner::Definition(id);
        match &definition.content {
            Content::Model(model) => {
                let bases = model
                    .bases
                    .iter()
                    .flat_map(|base| draft.definitions[*base].types());
                let inherited: HashSet<&Type> = bases.collect();
                for property in model
                    .properties
                    .iter()
                    .filter(|property| !inherited.contains(&property.ty))
                {
                    add(owner, &property.ty, &property.wire, true);
                }
            }
            Content::Union(union) => {
                for (label, ty) in &union.kinds {
                    let role = if matches!(ty, Type::List(_)) && union.tag.is_none() {
                        ""
                    } else {
                        label
                    };
                    add(owner, ty, role, false);
                }
            }
            _ => {}
        }
    }
    uses
}

/// FastAPI calls a body of several fields `Body_` and its operation's id, which ends in the route.
/// Such a component is in truth inline, so this gives each its operation.
pub(super) fn generated_bodies(draft: &Draft) -> HashMap<usize, usize> {
    let route = |(index, operation): (usize, &Operation)| {
        let mut words = words(&operation.route.to_string());
        words.rotate_left(1);
        (words, index)
    };
    let routes: HashMap<_, _> = draft.operations.iter().enumerate().map(route).collect();
    let bodies = draft
        .definitions
        .iter()
        .enumerate()
        .filter_map(|(id, definition)| {
            let words = words(definition.name.as_ref()?.strip_prefix("Body_")?);
            let operation = (0..words.len()).find_map(|start| routes.get(&words[start..]))?;
            Some((id, *operation))
        });
    bodies.collect()
}
