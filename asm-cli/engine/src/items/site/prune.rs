//! Works out which items the files lack, which of those may be deleted, and in what order.

use std::collections::HashSet;

use asm_runtime::__private::wire::copy;
use asm_runtime::Value;

use super::directory::{Directory, Found, is_absence};
use super::merge::Mode;
use super::plan::{Status, Step};
use super::portable::{Portable, Purpose};
use super::problems::Problems;
use super::uses::{self, Key};
use super::wanted::Site;
use super::{Section, access, loose};
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::SERVER;
use crate::terminal::{self, count};
use crate::values::schema;

/// An item that the files lack, in a section that they have.
pub struct Stray {
    pub section: Section,
    pub id: Option<String>,
    pub name: Option<String>,
    pub fate: Fate,
    /// The [outline](super::plan::outline) of an item that is to be deleted.
    pub before: Value,
    pub status: Status,
}

/// Each reason is a phrase such as "it is built in".
#[derive(Clone, Eq, PartialEq)]
pub enum Fate {
    /// Nobody asked to prune.
    Unmanaged,
    Delete,
    /// No file is expected to have it, so it is no drift.
    Exempt(&'static str),
    /// It should go, and cannot.
    Held(String),
}

impl Stray {
    pub fn label(&self) -> String {
        (self.section).label(self.name.as_deref().or(self.id.as_deref()).or(Some("")))
    }

    pub fn is_drift(&self) -> bool {
        matches!(self.fate, Fate::Delete | Fate::Held(_))
    }

    fn key(&self) -> Key {
        let id = self.id.clone().unwrap_or_default();
        (&self.section.resource.key, id)
    }
}

/// A key with nothing after it may be all that is left of a file that was cut short.
pub fn refuse_blank_sections(site: &Site, problems: &mut Problems) {
    for &(section, line) in &site.blank {
        if !section.is_single() && !site.has(section) {
            let key = section.key;
            problems.add(
                line,
                format!("`{key}` is blank; to prune all of them, write `{key}: []`"),
            );
        }
    }
}

/// The strays as their lists show them. `user` is the account that is logged in, if that is known.
pub fn list(
    directory: &mut Directory<'_>,
    site: &Site,
    mode: Mode,
    user: Option<&str>,
) -> Result<Vec<Stray>> {
    let items = site.items.iter();
    let listed =
        HashSet::<_>::from_iter(items.map(|item| (item.section.key, item.name.as_deref())));
    let mut strays = Vec::new();
    for &section in site.sections.iter().filter(|section| !section.is_single()) {
        let mut entries = match directory.entries(section.resource) {
            Err(failure) if is_absence(&failure) && !mode.prunes => continue,
            other => other
                .map_err(|failure| failure.about(section.key))?
                .to_vec(),
        };
        entries.retain(|entry| !listed.contains(&(section.key, entry.name.as_deref())));
        entries.sort_by(|one, other| (&one.name, &one.id).cmp(&(&other.name, &other.id)));
        strays.extend(entries.into_iter().map(|entry| {
            let exempt = exemption(section, entry.name.as_deref(), &entry.members, user);
            Stray {
                section,
                id: entry.id,
                name: entry.name,
                fate: exempt.map_or(Fate::Unmanaged, Fate::Exempt),
                before: Value::null(),
                status: Status::NotStarted,
            }
        }));
    }
    Ok(strays)
}

fn exemption(
    section: Section,
    name: Option<&str>,
    item: &Value,
    user: Option<&str>,
) -> Option<&'static str> {
    let rules = schema::site_rules(section.model());
    let mut marks = rules.built_in.iter();
    if section.is_read_only(item)
        || marks.any(|(path, mark)| loose::text(loose::at(item, path)) == *mark)
    {
        return Some("it is built in");
    }
    (rules.logs_in && name? == user?).then_some("it is logged in")
}

/// A user's name without its domain, and in lower case. A server may take all such spellings as one.
fn account(name: &str) -> Option<String> {
    let after_domain = name.rsplit('\\').next()?;
    after_domain.split('@').next().map(str::to_lowercase)
}

/// Gives each stray its fate. Those to delete come last, each before the items that it refers to.
pub fn judge(
    directory: &mut Directory<'_>,
    mut strays: Vec<Stray>,
    steps: &[Step<'_>],
    user: Option<&str>,
) -> Result<Vec<Stray>> {
    for stray in strays
        .iter_mut()
        .filter(|stray| stray.fate == Fate::Unmanaged)
    {
        stray.fate =
            examine(directory, stray, user).map_err(|failure| failure.about(stray.label()))?;
    }
    let mut waiting = Vec::from_iter(strays.extract_if(.., |stray| stray.fate == Fate::Delete));
    let mut targets = Vec::from_iter(waiting.iter().map(|stray| stray.section));
    targets.dedup_by_key(|section| section.key);
    if targets.is_empty() {
        return Ok(strays);
    }
    let uses = uses::find(directory, &targets, steps)?;
    let (mut gone, mut deletions) = (HashSet::new(), Vec::new());
    let holders = |stray: &Stray, gone: &HashSet<Key>| {
        let all = uses.get(&stray.key()).into_iter().flatten();
        Vec::from_iter(all.filter(|holder| !gone.contains(&holder.key)))
    };
    loop {
        let free = Vec::from_iter(waiting.extract_if(.., |stray| holders(stray, &gone).is_empty()));
        if free.is_empty() {
            break;
        }
        gone.extend(free.iter().map(Stray::key));
        deletions.extend(free);
    }
    for stray in &mut waiting {
        let holders = holders(stray, &gone);
        let others = match holders.len() - 1 {
            0 => String::new(),
            more => format!(" and {}", count(more, "other item")),
        };
        stray.before = Value::null();
        stray.fate = Fate::Held(format!("it is in use by {}{others}", holders[0].label));
    }
    Ok(strays.into_iter().chain(waiting).chain(deletions).collect())
}

/// The fate of a stray, if no other item refers to it.
fn examine(directory: &mut Directory<'_>, stray: &mut Stray, user: Option<&str>) -> Result<Fate> {
    let (section, held) = (stray.section, |why: &str| Ok(Fate::Held(why.to_owned())));
    // An export leaves out an item that no name identifies, so its absence from a file means nothing.
    let Some(name) = stray.name.as_deref() else {
        return held("it has no name");
    };
    if let Found::Nothing(why) | Found::Unusable(why) = directory.find(section.resource, name)? {
        return held(&why);
    }
    let items = directory.items(section.resource)?;
    let item = copy(
        items
            .fetch_to_change(stray.id.as_deref(), Some(name))?
            .item()?
            .view(),
    );
    if let Some(why) = exemption(section, Some(name), &item, user) {
        return Ok(Fate::Exempt(why));
    }
    let rules = schema::site_rules(section.model());
    if rules.logs_in && user.is_none() {
        return held("it may be the one that is logged in, as the login names no user");
    }
    if rules.logs_in && user.and_then(account) == account(name) {
        return held(
            "it may be the one that is logged in, as the names differ only in case or domain",
        );
    }
    for path in &rules.use_counts {
        if let Some(uses @ 1..) = loose::at(&item, path).as_i64() {
            return held(&format!("it is in use: its `{path}` is {uses}"));
        }
    }
    if !items.can_delete() {
        return held(&format!(
            "the spec has no call that deletes a {}",
            items.noun()
        ));
    }
    stray.before = Portable::new(directory, Purpose::Plan).item(section, Some(name), &item)?;
    Ok(Fate::Delete)
}

/// Deletes what the plan showed, and stops at the first item that has changed or come into use since.
pub fn execute(
    directory: &mut Directory<'_>,
    strays: &mut [Stray],
    user: Option<&str>,
) -> Result<()> {
    let mut doomed = Vec::from_iter(strays.iter_mut().filter(|stray| stray.fate == Fate::Delete));
    let afresh = doomed.iter().map(|stray| Stray {
        id: stray.id.clone(),
        name: stray.name.clone(),
        fate: Fate::Unmanaged,
        before: Value::null(),
        ..**stray
    });
    directory.forget();
    let current = judge(directory, afresh.collect(), &[], user)?;
    for stray in &mut doomed {
        let now = current.iter().find(|other| other.key() == stray.key());
        let outcome = check_unchanged(stray, now).and_then(|()| delete(directory, stray));
        stray.status = Status::of(&outcome);
        outcome.map_err(|failure| failure.about(stray.label()))?;
        terminal::say(&format!("deleted {}", stray.label()));
    }
    Ok(())
}

fn check_unchanged(planned: &Stray, now: Option<&Stray>) -> Result<()> {
    let why = match now.map(|now| (&now.fate, &now.before)) {
        Some((Fate::Delete, before)) if loose::alike(before, &planned.before) => return Ok(()),
        Some((Fate::Held(why), _)) => why.clone(),
        _ => format!("it has changed on the {SERVER} since the plan was made"),
    };
    Err(Failure::new(
        Exit::Changed,
        format!("{why}, so it was not deleted"),
    ))
}

fn delete(directory: &Directory<'_>, stray: &Stray) -> Result<()> {
    let items = directory.items(stray.section.resource)?;
    let (_, id) = stray.key();
    match items.delete(&id) {
        // A repeated call finds it gone. The list says whether it is.
        Err(failure) if failure.exit == Exit::NotFound => {}
        other => other?,
    }
    let left = items.all_named(stray.name.as_deref().unwrap_or_default());
    let left = left.map_err(|failure| Failure {
        exit: Exit::OutcomeUnknown,
        ..failure
    })?;
    if left
        .iter()
        .any(|item| crate::items::id_of(&**item) == stray.id)
    {
        let noun = &access(stray.section.resource).noun;
        let message = format!("the {SERVER} still lists the {noun} after the call that deletes it");
        return Err(Failure::new(Exit::Server, message));
    }
    Ok(())
}
