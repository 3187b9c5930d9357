//! Assignments to names that only the product knows, in place of paths.

use asm_runtime::__private::wire::{Field, Kind, copy};
use asm_runtime::Value;

use super::locate::{locate, replaced};
use super::target::Segment;
use super::{Assignment, Source};
use crate::terminal::failure::{Failure, Result};
use crate::values::member_path::MemberPath;
use crate::values::patch::patch;
use crate::values::validation::Checks;

/// An assignment whose target does not start with a member of the item.
pub struct Shorthand<'a> {
    /// The target as it was typed.
    pub name: String,
    /// Its value.
    pub source: &'a Source,
}

/// A place in an item, and its new value. `None` removes it.
pub type Edit = (MemberPath, Option<Value>);

/// The assignments that the product takes, and the others.
pub(super) fn separate<'a>(
    assignments: &'a [Assignment],
    item: &Value,
    kind: Kind,
    checks: &dyn Checks,
) -> (Vec<Shorthand<'a>>, Vec<&'a Assignment>) {
    let (mut shorthands, mut others) = (Vec::new(), Vec::new());
    for assignment in assignments {
        let words = assignment.target.iter().map(|segment| match segment {
            Segment::Word(word) => Some(word.as_str()),
            _ => None,
        });
        let name = words
            .collect::<Option<Vec<_>>>()
            .map(|words| words.join("."));
        let is_member = locate(item, kind, &assignment.target[..1], &mut Vec::new()).is_ok();
        let source = &assignment.source;
        match name.filter(|name| !is_member && checks.is_shorthand(item, kind, name)) {
            Some(name) => shorthands.push(Shorthand { name, source }),
            None => others.push(assignment),
        }
    }
    (shorthands, others)
}

/// Returns the paths that were changed.
pub(super) fn apply(
    shorthands: &[Shorthand<'_>],
    item: &mut dyn Field,
    checks: &dyn Checks,
) -> Result<Vec<MemberPath>> {
    if shorthands.is_empty() {
        return Ok(Vec::new());
    }
    let before = copy(item.view());
    let edits = checks.expand(&before, item.kind_of(), shorthands)?;
    let edit =
        |item, (path, value): &Edit| replaced(&item, &path.0, value.clone()).unwrap_or_default();
    let after = edits.iter().fold(before.clone(), edit);
    patch(item, &before, &after).map_err(|misfit| Failure::usage(misfit.to_string()))?;
    Ok(edits.into_iter().map(|(path, _)| path).collect())
}
