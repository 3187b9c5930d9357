//! Checks a merged item, and traces each value that is wrong to its line in the file.

use std::collections::HashMap;

use asm_runtime::__private::wire::Kind;
use asm_runtime::Value;

use super::loose;
use super::wanted::{Member, Wanted, WantedItem};
use crate::values::member_path::MemberPath;
use crate::values::schema;
use crate::values::validation::{Checks, Merged, Violation};
use crate::values::walk::Typed;

/// Where the file gives the list entries of a merged item, and the members that it changes.
#[derive(Default)]
pub struct Origins(HashMap<MemberPath, Origin>);

struct Origin {
    line: usize,
    is_checked: bool,
    /// For a list entry: the members that the file gives.
    members: Vec<String>,
}

impl Origins {
    pub fn note_member(&mut self, path: &MemberPath, member: &Member, is_changed: bool) {
        // While the plan is made, a secret is not read yet, and an id may be that of a planned item.
        let is_unknown = matches!(member.value, Wanted::Secret(_) | Wanted::Text { .. });
        if is_changed || member.is_unlisted {
            let origin = Origin {
                line: member.line,
                is_checked: !is_unknown && !member.is_unlisted,
                members: Vec::new(),
            };
            self.0.insert(path.clone(), origin);
        }
    }

    pub fn note_entry(&mut self, path: &MemberPath, entry: &Wanted) {
        if let Wanted::Object(object) = entry {
            let origin = Origin {
                line: object.line,
                is_checked: true,
                members: object
                    .members
                    .iter()
                    .map(|member| member.name.clone())
                    .collect(),
            };
            self.0.insert(path.clone(), origin);
        }
    }

    /// What the file makes wrong in an item, each with its line.
    pub fn violations(
        &self,
        checks: &dyn Checks,
        item: &WantedItem,
        before: &Value,
        after: &Value,
    ) -> Vec<(usize, String)> {
        let kind = item.section.kind();
        let merged = Merged {
            before,
            after,
            kind,
            given: &|path| Some(&self.0.get(path)?.members),
        };
        let violations = merged.violations(checks).into_iter();
        violations
            .filter(|violation| violation.paths().all(|path| self.is_checked(path)))
            .map(|violation| {
                let line = self.line(&violation).unwrap_or(item.line.number);
                let place = with_keys(&violation.path, after, kind);
                (
                    line,
                    format!("{}: {place}: {}", item.label(), violation.message),
                )
            })
            .collect()
    }

    fn is_checked(&self, path: &MemberPath) -> bool {
        self.around(path).all(|origin| origin.is_checked)
    }

    /// That of a value which the file changes, or else that of what should hold the value.
    fn line(&self, violation: &Violation) -> Option<usize> {
        let changed = violation.paths().find_map(|path| self.0.get(path));
        Some(
            changed
                .or_else(|| self.around(&violation.path).next())?
                .line,
        )
    }

    /// The origins of a value and of all that holds it, from the inside out.
    fn around<'a>(&'a self, path: &'a MemberPath) -> impl Iterator<Item = &'a Origin> {
        let lengths = (1..=path.0.len()).rev();
        lengths.filter_map(|length| self.0.get(&MemberPath(path.0[..length].to_vec())))
    }
}

/// Such as `components[server-1].name`. A position in the merged list would mean nothing to the user.
fn with_keys(path: &MemberPath, item: &Value, kind: Kind) -> String {
    let steps = Typed::new(item, kind)
        .along(path)
        .map(|at| match at.name() {
            Some(name) => format!(".{name}"),
            None => {
                let keys = schema::entry_keys(at.kind).into_iter();
                let key = keys
                    .map(|key| loose::text(&at.value[key]))
                    .find(|key| !key.is_empty());
                format!("[{}]", key.unwrap_or_default())
            }
        });
    String::from_iter(steps).trim_start_matches('.').to_owned()
}
