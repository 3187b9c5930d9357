//! Prepares an item for export: ids become names, and secrets and assigned members are left out.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use asm_description::Resource;
use asm_runtime::__private::wire::{Factory, Kind, View, find_property, redacted};
use asm_runtime::{Secret, Value};

use super::directory::{Directory, Found, is_planned_id};
use super::variable_names::{Place, Variables};
use super::{Section, UNLISTED, access, interpolation, looks_like_id, loose, resource, slots};
use crate::terminal::failure::Result;
use crate::terminal::names::SERVER;
use crate::values::member_path::{MemberPath, Step};
use crate::values::{schema, validation};

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Purpose {
    Export,
    /// For showing differences. Secrets are kept but marked, and a list whose entries have keys
    /// becomes a map, so that a path names the entry.
    Plan,
}

pub struct Portable<'a, 'c> {
    pub directory: &'a mut Directory<'c>,
    purpose: Purpose,
    /// What could not be made portable.
    pub warnings: Vec<String>,
    variables: Variables,
    /// In an export: for each object of the current item, the members that `apply` would refuse, and why.
    violations: HashMap<MemberPath, Vec<(String, String)>>,
}

/// Where a value is.
#[derive(Clone)]
struct Spot {
    section: Section,
    /// The item's name. A single setting has none.
    item: Option<Rc<str>>,
    /// The path with keys for list entries, and the same with their positions.
    path: String,
    position: MemberPath,
    /// The keys of the entries around it.
    keys: Rc<[String]>,
    /// Inside an object whose texts embed ids: the placeholder for each of those.
    placeholders: Option<Rc<HashMap<String, String>>>,
}

impl Spot {
    fn member(&self, name: &str) -> Self {
        Self {
            path: format!("{}.{name}", self.path),
            position: self.position.member(name),
            ..self.clone()
        }
    }

    fn entry(&self, position: usize, key: &str) -> Self {
        Self {
            path: format!("{}[{key}]", self.path),
            position: self.position.item(position),
            keys: self.keys.iter().cloned().chain([key.to_owned()]).collect(),
            ..self.clone()
        }
    }
}

impl<'a, 'c> Portable<'a, 'c> {
    pub fn new(directory: &'a mut Directory<'c>, purpose: Purpose) -> Self {
        Self {
            directory,
            purpose,
            warnings: Vec::new(),
            variables: Variables::default(),
            violations: HashMap::new(),
        }
    }

    /// `item` must come from `copy`, which marks its secrets.
    pub fn item(&mut self, section: Section, name: Option<&str>, item: &Value) -> Result<Value> {
        self.violations.clear();
        if self.purpose == Purpose::Export {
            for mut violation in validation::oddities(self.directory.rules, item, section.kind()) {
                if let Some(Step::Member(member)) = violation.path.0.pop() {
                    let of_object = self.violations.entry(violation.path).or_default();
                    of_object.push((member, violation.message));
                }
            }
        }
        let at = Spot {
            section,
            item: name.map(Rc::from),
            path: String::new(),
            position: MemberPath::default(),
            keys: Rc::default(),
            placeholders: None,
        };
        self.object(item, &redacted(View::Any(item)), section.kind(), &at)
    }

    /// Gives null for what is left out.
    fn value(&mut self, value: &Value, hidden: &Value, kind: Kind, at: &Spot) -> Result<Value> {
        if value.is_null() {
            return Ok(Value::null());
        }
        if slots::is_secret(value, hidden, kind) {
            return Ok(self.secret(value, at));
        }
        if let Err(expected) = loose::fitted(value, kind) {
            return Ok(self.leave_out(at, &format!("the spec expects {expected}")));
        }
        Ok(match value.as_str() {
            // An empty secret would clear the one that another server has stored.
            Some("") if value != hidden => Value::null(),
            Some(text) => self.text(text, kind, at).into(),
            None if value != hidden && hidden.as_str().is_some() => {
                self.leave_out(at, "it may be secret")
            }
            None if value.as_list().is_some() => self.list(value, hidden, kind, at)?,
            None if loose::is_object(value) => self.object(value, hidden, kind, at)?,
            None => value.clone(),
        })
    }

    fn object(&mut self, object: &Value, hidden: &Value, kind: Kind, at: &Spot) -> Result<Value> {
        let model = schema::model_of_object(kind, object);
        let rules = schema::site_rules(model);
        let at = &self.within(object, hidden, model, at)?;
        let (mut listed, mut unlisted) = (Vec::new(), Vec::new());
        for ((name, member), (_, hidden)) in object.members().zip(hidden.members()) {
            let (member_kind, at) = (schema::member_kind(kind, model, name), at.member(name));
            let portable = match rules.references.get(name) {
                _ if rules.is_assigned(name) => continue,
                Some(target) => self.references(
                    member,
                    resource(at.section.described, target),
                    member_kind,
                    &at,
                )?,
                None => self.value(member, hidden, member_kind, &at)?,
            };
            if is_empty(&portable) && !matches!(member_kind, Kind::Any) || portable.is_null() {
                continue;
            }
            if self.purpose == Purpose::Export && is_unlisted(kind, model, name, member) {
                unlisted.push((name, portable))
            } else {
                listed.push((name, portable))
            }
        }
        // Servers often hide a password altogether, but the account needs one elsewhere too.
        for (secret, account) in schema::passwords(rules) {
            let is_hidden = loose::is_blank(&object[secret]) && !loose::is_blank(&object[account]);
            if is_hidden && self.purpose == Purpose::Export {
                listed.push((secret, self.secret(&Value::null(), &at.member(secret))));
            }
        }
        // What is stored must be restorable even if it is wrong, so it goes where nothing is checked.
        let violations = self.violations.remove(&at.position).unwrap_or_default();
        for (name, why) in &violations {
            self.warn(
                &at.member(name),
                &format!("{why}, so it is written under `{UNLISTED}`"),
            );
            match listed.iter().position(|(member, _)| member == name) {
                Some(position) => unlisted.push(listed.remove(position)),
                None if unlisted.iter().any(|(member, _)| member == name) => {}
                None => unlisted.push((name, Value::null())),
            }
        }
        listed.sort_by_key(|(name, _)| (model.map(|model| rank(model, name)), *name));
        unlisted.sort_by_key(|(name, _)| *name);
        listed.extend((!unlisted.is_empty()).then(|| (UNLISTED, unlisted.into_iter().collect())));
        Ok(listed.into_iter().collect())
    }

    fn list(&mut self, list: &Value, hidden: &Value, kind: Kind, at: &Spot) -> Result<Value> {
        let kind = schema::item_kind(kind);
        let rules = schema::site_rules(schema::model_of(kind, None));
        let (mut entries, mut taken) = (Vec::new(), HashSet::new());
        for (position, entry) in loose::entries(list).iter().enumerate() {
            let mut keys = rules
                .match_by
                .iter()
                .map(|key| loose::text(&hidden[position][key.as_str()]));
            let key = keys.find(|key| !key.is_empty() && taken.insert(key.clone()));
            let key = key.unwrap_or_else(|| format!("#{position}"));
            let placeholder = at.placeholders.as_ref().and_then(|known| known.get(&key));
            let key = placeholder
                .filter(|_| is_planned_id(&key))
                .cloned()
                .unwrap_or(key);
            let portable = self.value(entry, &hidden[position], kind, &at.entry(position, &key))?;
            if !portable.is_null() || entry.is_null() {
                entries.push((key, portable));
            }
        }
        if rules.sorted {
            entries.sort_by(|one, other| one.0.cmp(&other.0));
        }
        Ok(
            if self.purpose == Purpose::Plan && !rules.match_by.is_empty() {
                entries.into_iter().collect()
            } else {
                entries.into_iter().map(|(_, entry)| entry).collect()
            },
        )
    }

    /// Adds a placeholder for each id in an object, if the product's rules say that it embeds any.
    fn within(
        &mut self,
        object: &Value,
        hidden: &Value,
        model: Option<Factory>,
        at: &Spot,
    ) -> Result<Spot> {
        if !model.is_some_and(|model| self.directory.rules.embeds_ids(model)) {
            return Ok(at.clone());
        }
        // A secret may look like an id, and a warning must not quote it.
        let members = hidden
            .members()
            .filter(|(name, shown)| !slots::is_secret(&object[*name], shown, Kind::Any));
        let members: Value = members.map(|(name, shown)| (name, shown.clone())).collect();
        let mut placeholders = HashMap::new();
        for candidate in self.directory.rules.embedded_ids(&members)? {
            let id = &candidate.id;
            match self.placeholder(candidate.resources, id, at)? {
                Some(placeholder) => drop(placeholders.insert(id.to_owned(), placeholder)),
                None if candidate.is_certain => self.warn_of_id(id, at),
                None => {}
            }
        }
        Ok(Spot {
            placeholders: Some(placeholders.into()),
            ..at.clone()
        })
    }

    fn placeholder(&mut self, resources: &[&str], id: &str, at: &Spot) -> Result<Option<String>> {
        for resource in resources
            .iter()
            .map(|key| resource(at.section.described, key))
        {
            if let Some(name) = self.directory.name_of(resource, id)? {
                match self.directory.find(resource, &name)? {
                    Found::One { .. } => return Ok(Some(interpolation::of(resource, &name))),
                    Found::Nothing(why) | Found::Unusable(why) => {
                        self.warn(at, &format!("keeps the id {id:?}, as {why}"));
                    }
                }
            }
        }
        Ok(None)
    }

    /// An id is a whole text, an item of a list with commas, or a string in JSON.
    fn text(&mut self, text: &str, kind: Kind, at: &Spot) -> String {
        let Some(known) = &at.placeholders else {
            if matches!(kind, Kind::Any) && looks_like_id(text) {
                self.warn_of_id(text, at);
            }
            return interpolation::escape(text);
        };
        let parts = text.split_inclusive([',', '"']).map(|part| {
            let word = part.trim_end_matches([',', '"']).trim();
            match known.get(word) {
                Some(placeholder) => part.replacen(word, placeholder, 1),
                None => interpolation::escape(part),
            }
        });
        parts.collect()
    }

    fn references(
        &mut self,
        value: &Value,
        target: &'static Resource,
        kind: Kind,
        at: &Spot,
    ) -> Result<Value> {
        let mut names = Vec::new();
        for entry in loose::entries(value) {
            names.extend(self.reference(entry, target, at)?);
        }
        // The positions in a plan must be those of the stored list, which `--set` goes by.
        if self.purpose == Purpose::Export {
            names.sort();
        }
        Ok(match kind {
            Kind::List(_) => names.into(),
            _ => names.pop().map_or(Value::null(), Value::from),
        })
    }

    fn reference(
        &mut self,
        entry: &Value,
        target: &'static Resource,
        at: &Spot,
    ) -> Result<Option<String>> {
        if let Some(id) = entry.as_str() {
            let placeholder = self.placeholder(&[&target.key], id, at)?;
            if placeholder.is_none() && !id.is_empty() {
                self.warn_of_id(id, at);
            }
            return Ok(placeholder.or_else(|| Some(interpolation::escape(id))));
        }
        let name = self.directory.name_of_copy(target, entry)?;
        let noun = &access(target).noun;
        match &name {
            None => self.warn(at, &format!("a {noun} is left out, as it has no name")),
            Some(name) => {
                if let Found::Nothing(why) | Found::Unusable(why) =
                    self.directory.find(target, name)?
                {
                    self.warn(at, &why);
                }
            }
        }
        Ok(name)
    }

    fn secret(&mut self, value: &Value, at: &Spot) -> Value {
        if self.purpose == Purpose::Plan {
            return Secret::new(loose::text(value)).into();
        }
        let name = self.variables.name(&Place {
            section: at.section,
            item: at.item.as_deref().unwrap_or_default(),
            keys: &at.keys,
            path: &at.path,
        });
        Value::from_iter([(slots::FROM_VARIABLE, name.into())])
    }

    fn leave_out(&mut self, at: &Spot, why: &str) -> Value {
        self.warn(at, &format!("left out, as {why}"));
        Value::null()
    }

    fn warn_of_id(&mut self, id: &str, at: &Spot) {
        self.warn(
            at,
            &format!("found no name for the id {id:?}, so it may be wrong on another {SERVER}"),
        );
    }

    fn warn(&mut self, at: &Spot, message: &str) {
        let path = at.path.trim_start_matches('.');
        let item = at.section.label(at.item.as_deref());
        self.warnings.push(format!("{item}: {path}: {message}"));
    }
}

/// XML cannot tell an empty list from none, so neither is written.
fn is_empty(value: &Value) -> bool {
    match value.as_list() {
        Some(entries) => entries.is_empty(),
        None => loose::is_object(value) && value.members().next().is_none(),
    }
}

/// Whether the spec lacks this member of an object, or lacks its value.
fn is_unlisted(kind: Kind, model: Option<Factory>, name: &str, value: &Value) -> bool {
    let word = loose::text(value);
    match (kind, model.map(|model| find_property(model, name))) {
        (Kind::Union(table, _), _) if name == table.tag => table.find(&word).is_none(),
        (_, Some(Some((_, Kind::Enum(table))))) => table.find(&word).is_none(),
        (_, property) => matches!(property, Some(None)),
    }
}

/// What names an object comes first, and the rest in the spec's order.
fn rank(model: Factory, name: &str) -> (bool, usize) {
    let table = model().table();
    let is_key = table.name_property() == Some(name)
        || schema::entry_keys(Kind::Model(model)).contains(&name);
    let position = table
        .properties
        .iter()
        .position(|property| property.name == name);
    (!is_key, position.unwrap_or(usize::MAX))
}
