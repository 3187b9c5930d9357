//! The difference between two versions of an item, member by member. It holds no secrets.

mod pairing;

use std::collections::HashMap;
use std::fmt;

use asm_runtime::__private::printable;
use asm_runtime::__private::wire::{Field, View, concealed, copy, type_of};
use asm_runtime::Value;

pub use self::pairing::pair_items;
use crate::terminal;
use crate::values::member_path::{MemberPath, Step};

/// How much of a list or an object a line shows. Scalars are shown whole.
const MAX_NESTED_CHARS: usize = 160;

/// One member or list item that was added, removed or given another value.
#[derive(Clone, Debug)]
pub struct Change {
    /// A removed list item has its old position, and any other item its new one.
    pub path: MemberPath,
    pub before: Option<Value>,
    pub after: Option<Value>,
}

#[derive(Clone, Debug, Default)]
pub struct Changes(pub Vec<Change>);

impl Changes {
    /// Compares values, not spellings. A null counts as absent.
    pub fn between(before: &dyn Field, after: &dyn Field) -> Self {
        Self::between_values(&copy(before.view()), &copy(after.view()))
    }

    /// Take the values from models with `copy`, which marks the secrets that only the spec knows.
    pub fn between_values(before: &Value, after: &Value) -> Self {
        let [shown_before, shown_after] = [before, after].map(|value| concealed(View::Any(value)));
        let mut changes = Self::default();
        let before = Side::new(before, &shown_before);
        let after = Side::new(after, &shown_after);
        changes.compare(&MemberPath::default(), before, after);
        changes
    }

    /// Replaces the members of each object that was removed whole by that object.
    pub fn fold_removals(&mut self, before: &Value, after: &Value) {
        let shown = concealed(View::Any(before));
        for change in self.0.iter_mut().filter(|change| change.after.is_none()) {
            let steps = change.path.0.iter();
            let members = steps.take_while(|step| matches!(step, Step::Member(_)));
            let mut outer =
                (2..=members.count()).map(|length| MemberPath(change.path.0[..length].to_vec()));
            if let Some(path) = outer.find(|path| path.find(after).is_none()) {
                change.before = path.find(&shown).cloned();
                change.path = path;
            }
        }
        (self.0).dedup_by(|one, other| {
            one.path == other.path && one.after.is_none() && other.after.is_none()
        });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A line for each change, safe to print on a terminal.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|change| printable(&change.to_string()))
    }

    /// Prints the lines on standard error.
    pub fn say(&self) {
        self.lines().for_each(|line| terminal::say(&line));
    }

    /// For scripts: a list of objects with `member`, `before` and `after`.
    pub fn to_value(&self) -> Value {
        let rows = self.0.iter().map(|change| {
            Value::from_iter([
                ("member", change.path.to_string().into()),
                ("before", change.before.clone().unwrap_or_default()),
                ("after", change.after.clone().unwrap_or_default()),
            ])
        });
        rows.collect()
    }

    fn compare(&mut self, path: &MemberPath, before: Option<Side>, after: Option<Side>) {
        let has_type =
            |side: Option<Side>, name| side.is_none_or(|side| type_of(side.shown) == name);
        let has_members =
            |side: Option<Side>| side.is_some_and(|side| side.members().next().is_some());
        match (before, after) {
            _ if before.map(|side| side.value) == after.map(|side| side.value) => {}
            (Some(old), Some(new)) if has_type(before, "list") && has_type(after, "list") => {
                self.compare_lists(path, old, new);
            }
            _ if has_type(before, "object")
                && has_type(after, "object")
                && (has_members(before) || has_members(after)) =>
            {
                self.compare_objects(path, before, after);
            }
            _ => self.push(path, before, after),
        }
    }

    fn compare_objects(&mut self, path: &MemberPath, before: Option<Side>, after: Option<Side>) {
        let new_members = || after.into_iter().flat_map(Side::members);
        let mut unmatched: HashMap<_, _> = new_members().collect();
        for (name, old) in before.into_iter().flat_map(Side::members) {
            self.compare(&path.member(name), Some(old), unmatched.remove(name));
        }
        for (name, new) in new_members().filter(|(name, _)| unmatched.contains_key(name)) {
            self.compare(&path.member(name), None, Some(new));
        }
    }

    fn compare_lists(&mut self, path: &MemberPath, before: Side, after: Side) {
        let [old, new] = [before, after].map(|side| side.value.as_list().unwrap_or_default());
        let origins = pair_items(old, new);
        let mut is_kept = vec![false; old.len()];
        origins.iter().flatten().for_each(|&at| is_kept[at] = true);
        for position in (0..old.len()).filter(|&at| !is_kept[at]) {
            self.push(&path.item(position), Some(before.item(position)), None);
        }
        if !origins.iter().flatten().is_sorted() {
            self.push(path, Some(before), Some(after));
        }
        for (position, origin) in origins.into_iter().enumerate() {
            let (path, new) = (path.item(position), Some(after.item(position)));
            match origin {
                Some(origin) => self.compare(&path, Some(before.item(origin)), new),
                None => self.push(&path, None, new),
            }
        }
    }

    fn push(&mut self, path: &MemberPath, before: Option<Side>, after: Option<Side>) {
        self.0.push(Change {
            path: path.clone(),
            before: before.map(|side| side.shown.clone()),
            after: after.map(|side| side.shown.clone()),
        });
    }
}

/// A value to compare, and the same with its secrets hidden.
#[derive(Clone, Copy)]
struct Side<'a> {
    value: &'a Value,
    shown: &'a Value,
}

impl<'a> Side<'a> {
    fn new(value: &'a Value, shown: &'a Value) -> Option<Self> {
        (!value.is_null()).then_some(Self { value, shown })
    }

    fn members(self) -> impl Iterator<Item = (&'a str, Self)> {
        let pairs = self.value.members().zip(self.shown.members());
        pairs.filter_map(|((name, value), (_, shown))| Some((name, Self::new(value, shown)?)))
    }

    fn item(self, position: usize) -> Self {
        let (value, shown) = (&self.value[position], &self.shown[position]);
        Self { value, shown }
    }
}

/// `+ vlanId: 12`, `- vlanId: 12` or `~ vlanId: 12 -> 13`.
impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = &self.path;
        match (&self.before, &self.after) {
            (Some(old), Some(new)) if old.as_list().and(new.as_list()).is_some() => {
                write!(formatter, "~ {path}: the items are in another order")
            }
            (Some(old), Some(new)) => {
                write!(formatter, "~ {path}: {} -> {}", brief(old), brief(new))
            }
            (Some(old), None) => write!(formatter, "- {path}: {}", brief(old)),
            (None, Some(new)) => write!(formatter, "+ {path}: {}", brief(new)),
            (None, None) => Ok(()),
        }
    }
}

fn brief(value: &Value) -> String {
    let json = value.to_json();
    match type_of(value) {
        "list" | "object" => console::truncate_str(&json, MAX_NESTED_CHARS, "…").into_owned(),
        _ => json,
    }
}
