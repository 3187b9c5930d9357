//! Works out what an item becomes when the file is applied to it.
//!
//! Wherever the item already agrees with the file, the result is the item's own value. So an item
//! needs a write exactly if the result differs from it.

use std::collections::HashSet;

use asm_description::Resource;
use asm_runtime::__private::wire::{Factory, Kind, REDACTED, View, find_property, redacted};
use asm_runtime::{Secret, Value};

use super::directory::{Directory, Entry, Found};
use super::interpolation::Piece;
use super::origins::Origins;
use super::slots::{Secrets, Slot, Source, is_secret};
use super::wanted::{Member, Object, Wanted, WantedItem};
use super::{access, loose, matching};
use crate::described::Described;
use crate::terminal::failure::Result;
use crate::values::changes::Changes;
use crate::values::member_path::{MemberPath, Step};
use crate::values::schema;
use crate::values::yaml::plain_scalar;

static ABSENT: Value = Value::null();

/// What identifies an entry where the spec does not say. An entry that changes so keeps its other members.
const USUAL_KEYS: [&str; 2] = ["id", "name"];

/// What a merge does beyond adding and changing.
#[derive(Clone, Copy, Default)]
pub struct Mode {
    /// Whether the list entries that the file lacks are removed.
    pub prunes: bool,
    /// Whether the secrets that the user supplies replace stored ones.
    pub updates_secrets: bool,
}

/// What came up during a merge.
#[derive(Default)]
pub struct Findings {
    /// What keeps the item from being written, each with its line.
    pub problems: Vec<(usize, String)>,
    /// The secrets that the result holds, or would hold once they are read.
    pub secrets: Vec<Slot>,
    /// The secrets that are not sent, because what holds them exists.
    pub unsent: Vec<Slot>,
    /// The resources and names of the planned items that the result refers to.
    pub needs: Vec<(&'static str, String)>,
    /// The resources and ids of all the items that were looked up by name.
    pub named: Vec<(&'static str, String)>,
    /// The lists that keep entries which the file lacks, each with the number of those.
    pub kept: Vec<(String, usize)>,
    /// The number of entries that the file lacks, also in lists that it leaves out.
    pub unmanaged: usize,
    /// The passwords that an update must go without, because the server does not return them.
    pub hidden: Vec<String>,
    pub origins: Origins,
    /// The references that are among the problems, so that each is named once.
    unresolved: HashSet<String>,
}

impl Findings {
    /// Adds the paths of masked secrets to `hidden`, unless the file replaces them.
    pub fn note_masks(&mut self, mut masks: Vec<String>, changes: &Changes) {
        masks.retain(|mask| {
            changes
                .0
                .iter()
                .all(|change| change.path.to_string() != *mask)
        });
        // An account's password is there already, under the last part of its path.
        let is_masked = |name: &str| {
            masks
                .iter()
                .any(|mask| mask.rsplit('.').next() == Some(name))
        };
        self.hidden.retain(|name| !is_masked(name));
        self.hidden.extend(masks);
    }
}

/// `live` is null for an item that does not exist.
pub fn merge(
    directory: &mut Directory<'_>,
    secrets: &Secrets,
    mode: Mode,
    item: &WantedItem,
    live: &Value,
) -> Result<(Value, Findings)> {
    let mut merge = Merge {
        directory,
        secrets,
        mode,
        findings: Findings::default(),
        path: Vec::new(),
        position: MemberPath::default(),
    };
    let merged = merge.value(&item.content, live, live.is_null())?;
    Ok((merged, merge.findings))
}

pub(super) struct Merge<'a, 'c> {
    pub directory: &'a mut Directory<'c>,
    secrets: &'a Secrets,
    mode: Mode,
    findings: Findings,
    /// Where the merge is, with keys for list entries.
    path: Vec<String>,
    /// The same, with their positions in the result.
    position: MemberPath,
}

impl Merge<'_, '_> {
    /// `is_new` holds inside an item or a list entry that is being added.
    fn value(&mut self, wanted: &Wanted, live: &Value, is_new: bool) -> Result<Value> {
        let scalar = |value: Value| {
            if !is_new && loose::alike(&value, live) {
                live.clone()
            } else {
                value
            }
        };
        Ok(match wanted {
            Wanted::Scalar(value) => scalar(value.clone()),
            Wanted::Text { pieces, line } => scalar(self.text(pieces, *line)?.into()),
            Wanted::Secret(slot) if self.mode.updates_secrets && slot.is_supplied() => {
                self.secret(slot)
            }
            // A server may mask a stored secret or hide it, so it is never compared.
            Wanted::Secret(slot) if !is_new => {
                self.findings.unsent.push(slot.clone());
                live.clone()
            }
            Wanted::Secret(slot) => self.secret(slot),
            Wanted::Reference { .. } if self.is_copy_of(wanted, live)? => live.clone(),
            Wanted::Reference {
                resource,
                name,
                model,
                line,
            } => {
                let found = self.find(resource, name, *line)?;
                found.map_or(Value::null(), |(id, entry)| {
                    copy_of(self.directory.described(), resource, &id, &entry, *model)
                })
            }
            Wanted::References(entries) => self.list(entries, &[], None, true, live)?,
            Wanted::List {
                entries,
                match_by,
                range,
            } => match &match_by[..] {
                [] => self.list(entries, &USUAL_KEYS, None, false, live)?,
                keys => self.list(entries, keys, *range, true, live)?,
            },
            Wanted::Object(object) => self.object(object, live, is_new)?,
        })
    }

    fn object(&mut self, object: &Object, live: &Value, is_new: bool) -> Result<Value> {
        let mut members: Vec<_> = live
            .members()
            .map(|(name, value)| (name, value.clone()))
            .collect();
        let mut is_changed = is_new;
        for member in &object.members {
            let (name, wanted) = (&member.name, &member.value);
            let old = &live[name];
            self.path.push(format!(".{name}"));
            self.position.0.push(Step::Member(name.clone()));
            let new = match wanted {
                Wanted::Secret(slot) if needs_secret(object, name, slot, live, is_new) => {
                    self.secret(slot)
                }
                Wanted::Secret(_) => self.value(wanted, old, false)?,
                _ => self.value(wanted, old, is_new)?,
            };
            (self.findings.origins).note_member(&self.position, member, new != *old);
            self.path.pop();
            self.position.0.pop();
            if new != *old {
                is_changed = true;
                match members.iter_mut().rfind(|member| member.0 == name) {
                    Some(member) => member.1 = new,
                    None => members.push((name, new)),
                }
            }
        }
        for (name, value) in &mut members {
            if let Some(model) = object.model.filter(|_| object.member(name).is_none()) {
                let is_nested = !self.path.is_empty();
                let (emptied, entries) = without_entries(model, name, value, is_nested);
                self.findings.unmanaged += entries;
                if self.mode.prunes && entries > 0 {
                    (*value, is_changed) = (emptied, true);
                }
            }
        }
        if !is_changed {
            return Ok(live.clone());
        }
        let merged: Value = members.into_iter().collect();
        for (secret, account) in schema::passwords(object.rules) {
            if loose::is_blank(&merged[secret]) && !loose::is_blank(&live[account]) {
                self.findings.hidden.push(secret.to_owned());
            }
        }
        let problems = [
            wrong_kind(object, live, &merged),
            inline_secret(object, &merged),
        ];
        let problems = problems
            .into_iter()
            .flatten()
            .map(|problem| (object.line, problem));
        self.findings.problems.extend(problems);
        Ok(merged)
    }

    /// With `only_adds`, entries that the file lacks stay unless they are pruned. Otherwise the list becomes the file's.
    fn list(
        &mut self,
        wanted: &[Wanted],
        keys: &[&str],
        range: Option<[&str; 2]>,
        only_adds: bool,
        live: &Value,
    ) -> Result<Value> {
        let old = loose::entries(live);
        let origins = matching::pair(self, wanted, keys, range, old)?;
        let unpaired = old.len() - origins.iter().flatten().count();
        let mut new = if only_adds { old.to_vec() } else { Vec::new() };
        let mut has_same_entries = only_adds || unpaired == 0;
        for (entry, origin) in wanted.iter().zip(&origins) {
            let key = keys.iter().find_map(|key| entry.scalar_at(key));
            self.path
                .push(format!("[{}]", key.map(loose::text).unwrap_or_default()));
            let position = origin.filter(|_| only_adds).unwrap_or(new.len());
            self.position.0.push(Step::Item(position));
            self.findings.origins.note_entry(&self.position, entry);
            let merged = self.value(
                entry,
                origin.map_or(&ABSENT, |at| &old[at]),
                origin.is_none(),
            )?;
            self.path.pop();
            self.position.0.pop();
            has_same_entries &= origin.is_some_and(|at| old[at] == merged);
            match origin.filter(|_| only_adds) {
                Some(at) => new[at] = merged,
                None => new.push(merged),
            }
        }
        if only_adds && unpaired > 0 {
            self.findings.unmanaged += unpaired;
            if self.mode.prunes {
                let paired = HashSet::<_>::from_iter(origins.iter().flatten());
                let is_wanted = |at: &usize| *at >= old.len() || paired.contains(at);
                let wanted = new.into_iter().enumerate().filter(|(at, _)| is_wanted(at));
                return Ok(wanted.map(|(_, entry)| entry).collect());
            }
            let path = self.path.concat().trim_start_matches('.').to_owned();
            self.findings.kept.push((path, unpaired));
        }
        Ok(if has_same_entries {
            live.clone()
        } else {
            new.into()
        })
    }

    /// Whether a merge would change nothing. It leaves no findings.
    pub(super) fn agrees(&mut self, wanted: &Wanted, live: &Value) -> Result<bool> {
        if let Wanted::Reference { .. } = wanted {
            return self.is_copy_of(wanted, live);
        }
        Ok(self.trial(wanted, live)?.as_ref() == Some(live))
    }

    /// The result of a merge, unless it has problems. It leaves no findings.
    pub(super) fn trial(&mut self, wanted: &Wanted, live: &Value) -> Result<Option<Value>> {
        let findings = std::mem::take(&mut self.findings);
        let mode = std::mem::take(&mut self.mode);
        let merged = self.value(wanted, live, false)?;
        self.mode = mode;
        let trial = std::mem::replace(&mut self.findings, findings);
        Ok(trial.problems.is_empty().then_some(merged))
    }

    fn is_copy_of(&mut self, wanted: &Wanted, live: &Value) -> Result<bool> {
        let Wanted::Reference { resource, name, .. } = wanted else {
            return Ok(false);
        };
        Ok(self.directory.name_of_copy(resource, live)?.as_ref() == Some(name))
    }

    fn text(&mut self, pieces: &[Piece], line: usize) -> Result<String> {
        let mut text = String::new();
        for piece in pieces {
            match piece {
                Piece::Text(part) => text += part,
                Piece::Id(resource, name) => {
                    text.extend(self.find(resource, name, line)?.map(|found| found.0))
                }
            }
        }
        Ok(text)
    }

    fn find(
        &mut self,
        resource: &'static Resource,
        name: &str,
        line: usize,
    ) -> Result<Option<(String, Entry)>> {
        match self.directory.find(resource, name)? {
            Found::One { id, entry } => {
                if entry.is_planned {
                    self.findings.needs.push((&resource.key, name.to_owned()));
                }
                self.findings.named.push((&resource.key, id.clone()));
                Ok(Some((id, entry)))
            }
            Found::Nothing(why) | Found::Unusable(why) => {
                if self.findings.unresolved.insert(why.clone()) {
                    self.findings.problems.push((line, why));
                }
                Ok(None)
            }
        }
    }

    /// While the plan is made, no secret has been read yet.
    fn secret(&mut self, slot: &Slot) -> Value {
        self.findings.secrets.push(slot.clone());
        let known = self.secrets.get(slot).cloned();
        known.unwrap_or_else(|| Secret::new(REDACTED)).into()
    }
}

/// A member that the file leaves out, as pruning leaves it, and the number of entries that it loses.
///
/// An export leaves out an empty list, so an absent list of references counts as empty. So does one
/// whose entries have keys, but only with `empties_keyed`: an item that is merely named keeps its parts.
fn without_entries(
    owner: Factory,
    name: &str,
    value: &Value,
    empties_keyed: bool,
) -> (Value, usize) {
    let rules = schema::site_rules(owner);
    let is_reference = rules.references.contains_key(name);
    match find_property(owner, name).map(|(_, kind)| kind) {
        _ if rules.is_assigned(name) => (value.clone(), 0),
        Some(Kind::List(entry))
            if is_reference || empties_keyed && !schema::entry_keys(*entry).is_empty() =>
        {
            (Vec::<Value>::new().into(), loose::entries(value).len())
        }
        Some(Kind::Model(model)) if !is_reference && loose::is_object(value) => {
            let mut total = 0;
            let members = value.members().map(|(name, member)| {
                let (emptied, entries) = without_entries(model, name, member, false);
                total += entries;
                (name, if entries > 0 { emptied } else { member.clone() })
            });
            (members.collect(), total)
        }
        _ => (value.clone(), 0),
    }
}

/// A union needs a kind, and keeps it.
fn wrong_kind(object: &Object, live: &Value, merged: &Value) -> Option<String> {
    let tag = object.tag?;
    match (live[tag].as_str(), &merged[tag]) {
        (None, new) if loose::is_blank(new) => Some(format!("it needs its `{tag}`")),
        (Some(old), new) if new.as_str() != Some(old) => Some(format!(
            "its `{tag}` is {old}, which cannot be changed; use another name"
        )),
        _ => None,
    }
}

/// Finds a secret that only the server's members show to be one, such as a setting's `type`.
fn inline_secret(object: &Object, merged: &Value) -> Option<String> {
    let hidden = redacted(View::Any(merged));
    let Member { name, .. } = object.members.iter().find(|Member { name, value, .. }| {
        matches!(value, Wanted::Scalar(_)) && is_secret(&merged[name], &hidden[name], Kind::Any)
    })?;
    Some(format!(
        "`{name}` is a secret here, and a site file holds no secrets"
    ))
}

/// A secret is sent with a new object. A password is also sent when its account is first named, and
/// when the file names another account and gives its password.
fn needs_secret(object: &Object, name: &str, slot: &Slot, live: &Value, is_new: bool) -> bool {
    let has_source = !matches!(slot.source, Source::Unnamed);
    let is_unset = loose::is_blank(&live[name]);
    if let Some(account) = object.rules.passwords.get(name).map(String::as_str)
        && let Some(Wanted::Scalar(wanted)) = object.member(account)
        && !loose::is_blank(wanted)
        && !loose::alike(wanted, &live[account])
        && (has_source || (is_unset && loose::is_blank(&live[account])))
    {
        return true;
    }
    has_source && is_unset && (is_new || live.is_null())
}

/// What an item holds of another: its id, and those of its plain members that the model has.
pub(super) fn copy_of(
    described: &'static Described,
    resource: &Resource,
    id: &str,
    entry: &Entry,
    model: Factory,
) -> Value {
    let table = described.factory(&access(resource).model)().table();
    let kind_of = |name: &str| Some(find_property(model, name)?.1);
    let id = (table.id_property()).and_then(|name| Some((name, plain_scalar(id, kind_of(name)?))));
    let others = entry.members.members().filter(|(name, value)| {
        Some(*name) != table.id_property()
            && loose::is_scalar(value)
            && !loose::text(value).contains(REDACTED)
            && kind_of(name).is_some_and(|kind| loose::fitted(value, kind).is_ok())
    });
    id.into_iter()
        .chain(others.map(|(name, value)| (name, value.clone())))
        .collect()
}
