//! Stand-ins for the secrets of an item that is written to a file for editing.
//!
//! Each has a number, so a secret follows its list item when the user moves that item.

use asm_runtime::__private::wire::{Kind, REDACTED, View, redacted, type_of};
use asm_runtime::Value;

use super::member_path::{MemberPath, Step};
use super::walk::Typed;
use crate::terminal::failure::{Failure, Result};

/// How each placeholder starts. A whole one is `<kept-secret-1>`.
pub const MARK: &str = "<kept-secret";

#[derive(Default)]
pub struct Placeholders(Vec<Hidden>);

struct Hidden {
    /// The name of its member. Under another name it would not be known as a secret.
    member: Option<String>,
    value: Value,
    /// Whether it is only a part of its text, as the password in a URL is.
    is_part: bool,
}

impl Placeholders {
    /// A copy of an item with a placeholder for each secret.
    pub fn hide(item: &Value) -> (Value, Self) {
        let mut all = Self::default();
        let shown = all.hide_in(item, &redacted(View::Any(item)), None);
        (shown, all)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn hide_in(&mut self, value: &Value, shown: &Value, member: Option<&str>) -> Value {
        match (type_of(shown), value.as_str(), shown.as_str()) {
            ("list", ..) => {
                let [items, shown] = [value, shown].map(|list| list.as_list().unwrap_or_default());
                let pairs = items.iter().zip(shown);
                pairs
                    .map(|(item, shown)| self.hide_in(item, shown, member))
                    .collect()
            }
            ("object", ..) => (value.members().zip(shown.members()))
                .map(|((name, member), (_, shown))| (name, self.hide_in(member, shown, Some(name))))
                .collect(),
            // Text that looks like a placeholder is hidden too, so that it comes back unchanged.
            (_, Some(text), _) if text.contains(MARK) => {
                self.add(member, value.clone(), false).into()
            }
            (_, text, _) if value == shown || text == Some("") => value.clone(),
            (_, Some(text), Some(shown)) if shown != REDACTED => {
                let before = shown.split(REDACTED).next().unwrap_or_default();
                let after = shown.rsplit(REDACTED).next().unwrap_or_default();
                let secret = &text[before.len()..text.len() - after.len()];
                format!("{before}{}{after}", self.add(member, secret.into(), true)).into()
            }
            _ => self.add(member, value.clone(), false).into(),
        }
    }

    fn add(&mut self, member: Option<&str>, value: Value, is_part: bool) -> String {
        self.0.push(Hidden {
            member: member.map(str::to_owned),
            value,
            is_part,
        });
        format!("{MARK}-{}>", self.0.len())
    }

    /// Puts the secrets back. It fails with the path of a placeholder that was altered or misplaced.
    pub fn restore(&self, edited: &Value) -> Result<Value, MemberPath> {
        self.restore_at(edited, &MemberPath::default())
    }

    fn restore_at(&self, value: &Value, path: &MemberPath) -> Result<Value, MemberPath> {
        match (type_of(value), value.as_str()) {
            ("list", _) => (value.as_list().into_iter().flatten().enumerate())
                .map(|(position, item)| self.restore_at(item, &path.item(position)))
                .collect(),
            ("object", _) => (value.members())
                .map(|(name, member)| Ok((name, self.restore_at(member, &path.member(name))?)))
                .collect(),
            (_, Some(text)) if text.contains(MARK) => {
                self.restore_text(text, path).ok_or_else(|| path.clone())
            }
            _ => Ok(value.clone()),
        }
    }

    fn restore_text(&self, text: &str, path: &MemberPath) -> Option<Value> {
        let (before, rest) = text.split_once(MARK)?;
        let (number, after) = rest.strip_prefix('-')?.split_once('>')?;
        let hidden = self.0.get(number.parse::<usize>().ok()?.checked_sub(1)?)?;
        let member = path.0.iter().rev().find_map(|step| match step {
            Step::Member(name) => Some(name),
            Step::Item(_) => None,
        });
        if member != hidden.member.as_ref() || after.contains(MARK) {
            return None;
        }
        if hidden.is_part {
            Some(format!("{before}{}{after}", hidden.value.as_str()?).into())
        } else {
            (before.is_empty() && after.is_empty()).then(|| hidden.value.clone())
        }
    }
}

/// The first placeholder in `edited` whose secret no longer counts as one in the `restored` item.
///
/// That happens when the URL or the setting around it is changed. A difference would then show it.
pub fn first_exposed(edited: &Value, restored: &Value) -> Option<MemberPath> {
    let shown = redacted(View::Any(restored));

    let is_secret = |value: &Value| !value.as_str().is_some_and(|text| text.contains(MARK));
    find_marks(edited).into_iter().find(|path| {
        let value = path.find(restored);
        value.is_some_and(is_secret) && value == path.find(&shown)
    })
}

fn find_marks(value: &Value) -> Vec<MemberPath> {
    let mut found = Vec::new();
    Typed::new(value, Kind::Any).walk(&mut |at| {
        if at.value.as_str().is_some_and(|text| text.contains(MARK)) {
            found.push(at.path.clone());
        }
        true
    });
    found
}

/// Fails if a body comes from a kept edit, and still has a placeholder where a secret was.
pub fn refuse_any(body: &Value) -> Result<()> {
    find_marks(body).first().map_or(Ok(()), |path| {
        Err(Failure::usage(format!(
            "`{path}` holds a placeholder from `edit`, not the secret; add --set-file {path}=FILE"
        )))
    })
}
