//! Finds the values of an item that cannot be right, before the item is sent.
//!
//! `limits` applies what the spec says to any described value. A product adds its own [`Checks`].

mod limits;
mod range;

use std::collections::{HashMap, HashSet};

use asm_runtime::__private::wire::{Field, Kind, copy};
use asm_runtime::Value;

pub(crate) use self::range::Range;
use crate::terminal::failure::{Failure, Result};
use crate::values::assignments::{Edit, Shorthand};
use crate::values::member_path::{MemberPath, Step};

/// A product's own checks of an item, beyond the limits that its spec can state.
pub trait Checks: Sync {
    /// The values that cannot be right, whoever gave them.
    fn violations(&self, _item: &Value, _kind: Kind) -> Vec<Violation> {
        Vec::new()
    }

    /// The values of a stored item that would be refused if a site file gave them as new.
    fn oddities(&self, item: &Value, kind: Kind) -> Vec<Violation> {
        self.violations(item, kind)
    }

    /// The mistakes that show only in how a site file changes an item.
    fn violations_of_merge(&self, _merged: &Merged<'_>) -> Vec<Violation> {
        Vec::new()
    }

    /// Why the list entry at this path, which `--set` has added by its key, is most likely a misspelling.
    fn misnamed_entry(&self, _item: &Value, _kind: Kind, _entry: &MemberPath) -> Option<String> {
        None
    }

    /// Whether `--set` hands this name to [`Self::expand`]. It is never that of a member.
    fn is_shorthand(&self, _item: &Value, _kind: Kind, _name: &str) -> bool {
        false
    }

    /// The edits that these assignments stand for. They are checked together.
    fn expand(&self, _item: &Value, _kind: Kind, _given: &[Shorthand<'_>]) -> Result<Vec<Edit>> {
        Ok(Vec::new())
    }
}

/// For a product that has no checks of its own.
impl Checks for () {}

/// Something wrong with a value in an item.
pub struct Violation {
    /// Where the value is.
    pub path: MemberPath,
    /// The other values that it conflicts with. Changing one of them can cause it too.
    pub others: Vec<MemberPath>,
    /// It has no list positions, so it stays the same when an entry moves.
    pub message: String,
    /// Whether the value is needed and absent.
    pub is_missing: bool,
}

impl Violation {
    /// A value that is wrong by itself.
    pub fn new(path: MemberPath, message: impl Into<String>) -> Self {
        Self {
            path,
            others: Vec::new(),
            message: message.into(),
            is_missing: false,
        }
    }

    /// Its own path, and then the others.
    pub fn paths(&self) -> impl Iterator<Item = &MemberPath> {
        [&self.path].into_iter().chain(&self.others)
    }

    /// What identifies it in two versions of an item.
    fn identity(&self) -> (Vec<Step>, String) {
        let steps = self.path.0.iter().cloned();
        let members = steps.filter(|step| matches!(step, Step::Member(_)));
        (members.collect(), self.message.clone())
    }
}

/// The values of a stored item that would be refused if a file gave them as new.
pub(crate) fn oddities(checks: &dyn Checks, item: &Value, kind: Kind) -> Vec<Violation> {
    let mut found = limits::violations(item, kind);
    found.extend(checks.oddities(item, kind));
    found
}

/// Everything that is wrong with an item as it stands.
fn violations(checks: &dyn Checks, item: &Value, kind: Kind) -> Vec<Violation> {
    let mut found = limits::violations(item, kind);
    found.extend(checks.violations(item, kind));
    found
}

/// What is wrong with `after` and was not with `before`. An odd stored value blocks no other change.
fn new_violations(
    checks: &dyn Checks,
    before: &Value,
    after: &Value,
    kind: Kind,
) -> Vec<Violation> {
    let mut found = violations(checks, after, kind);
    if found.is_empty() {
        return found;
    }
    let mut old = HashMap::<_, usize>::new();
    for violation in violations(checks, before, kind) {
        *old.entry(violation.identity()).or_default() += 1;
    }
    found.retain(|violation| match old.get_mut(&violation.identity()) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    });
    found
}

/// An item before and after a file was merged into it. Every entry keeps its position.
pub struct Merged<'a> {
    /// Null for a new item.
    pub before: &'a Value,
    /// The item that would be sent.
    pub after: &'a Value,
    /// The item's type.
    pub kind: Kind,
    /// The members that the file gives for the list entry at a path, if it mentions that entry.
    pub given: &'a dyn Fn(&MemberPath) -> Option<&'a [String]>,
}

impl Merged<'_> {
    /// What the merge has made wrong, at most once for each value.
    pub(crate) fn violations(&self, checks: &dyn Checks) -> Vec<Violation> {
        let mut found = checks.violations_of_merge(self);
        let paths = HashSet::<_>::from_iter(found.iter().map(|one| one.path.clone()));
        let others = new_violations(checks, self.before, self.after, self.kind);
        found.extend(
            others
                .into_iter()
                .filter(|other| !paths.contains(&other.path)),
        );
        found
    }
}

/// Fails if an edit has made a value wrong. It may leave a new part incomplete, as only the server
/// knows what each call needs.
pub(crate) fn check_edit(checks: &dyn Checks, before: &Value, edited: &dyn Field) -> Result<()> {
    let had_value = |path: &MemberPath| path.find(before).is_some_and(|old| !is_blank(old));
    let problems: Vec<_> = new_violations(checks, before, &copy(edited.view()), edited.kind_of())
        .into_iter()
        .filter(|violation| !violation.is_missing || had_value(&violation.path))
        .map(|violation| format!("{}: {}", violation.path, violation.message))
        .collect();
    if problems.is_empty() {
        return Ok(());
    }
    Err(Failure::usage(problems.join("; ")))
}

/// Whether a value is null, or text with nothing but spaces.
pub fn is_blank(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
}
