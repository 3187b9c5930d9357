//! The names and ids of one server's items. Each list is fetched when it is first needed.

use std::collections::HashMap;

use asm_description::Resource;
use asm_runtime::__private::wire::{Factory, Field, redacted};
use asm_runtime::{Error, Value};

use super::interpolation::{self, Piece};
use super::merge::copy_of;
use super::{Rules, access, loose, resource};
use crate::connection::Connection;
use crate::described::Described;
use crate::items::{Items, id_of, name_of};
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::SERVER;
use crate::terminal::suggestion;

/// Ids that stand in for those of planned items count down from here, far from any real id.
const FIRST_PLANNED_ID: i64 = -1_000_000_000;
/// A suggestion reads every name in its list, so only this many unknown names get one.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Clone)]
pub struct Entry {
    pub id: Option<String>,
    pub name: Option<String>,
    /// The item as it is listed, with its secrets hidden.
    pub members: Value,
    /// Whether it does not exist yet, but this run will create it.
    pub is_planned: bool,
}

impl Entry {
    fn of(item: &dyn Field) -> Self {
        let members = redacted(item.view());
        Self {
            id: id_of(item),
            name: name_of(item),
            members,
            is_planned: false,
        }
    }
}

/// The result of looking up a name.
pub enum Found {
    One {
        id: String,
        entry: Entry,
    },
    /// Each holds a sentence that says what is wrong.
    Nothing(String),
    Unusable(String),
}

/// The items of one resource, indexed so that no lookup has to read them all.
#[derive(Default)]
struct List {
    entries: Vec<Entry>,
    by_id: HashMap<String, usize>,
    /// The positions of the items whose names have these [`letters`].
    by_letters: HashMap<String, Vec<usize>>,
    /// For each name that was not found, the words that suggest another.
    suggestions: HashMap<String, String>,
    /// The server's answer, if it has no such resource.
    absence: Option<Failure>,
}

impl List {
    fn push(&mut self, entry: Entry) {
        let position = self.entries.len();
        if let Some(id) = &entry.id {
            self.by_id.entry(id.clone()).or_insert(position);
        }
        if let Some(name) = &entry.name {
            self.by_letters
                .entry(letters(name))
                .or_default()
                .push(position);
        }
        self.entries.push(entry);
    }

    fn lookalikes(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let positions = self.by_letters.get(&letters(name)).into_iter().flatten();
        positions.map(|&position| &self.entries[position])
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &Entry> {
        self.lookalikes(name)
            .filter(move |entry| entry.name.as_deref() == Some(name))
    }

    fn suggestion(&mut self, name: &str) -> &str {
        if self.suggestions.len() < MAX_SUGGESTIONS && !self.suggestions.contains_key(name) {
            let names = self
                .entries
                .iter()
                .filter_map(|entry| entry.name.as_deref());
            self.suggestions
                .insert(name.to_owned(), suggestion(name, names));
        }
        self.suggestions.get(name).map_or("", String::as_str)
    }
}

/// A name without its case and its spaces.
fn letters(name: &str) -> String {
    let letters = name.chars().filter(|letter| !letter.is_whitespace());
    letters.flat_map(char::to_lowercase).collect()
}

/// Whether an id stands in for that of an item which is yet to be created.
pub fn is_planned_id(id: &str) -> bool {
    id.parse().is_ok_and(|id: i64| id <= FIRST_PLANNED_ID)
}

/// Whether a request for a list or a single setting failed because the server has no such route.
pub fn is_absence(failure: &Failure) -> bool {
    let status = failure.cause.as_ref().and_then(Error::status);
    failure.exit == Exit::NotFound || matches!(status, Some(404 | 405 | 501))
}

pub struct Directory<'a> {
    connection: &'a Connection,
    pub rules: &'static dyn Rules,
    lists: HashMap<&'static str, List>,
}

impl<'a> Directory<'a> {
    pub fn new(connection: &'a Connection, rules: &'static dyn Rules) -> Self {
        Self {
            connection,
            rules,
            lists: HashMap::new(),
        }
    }

    pub fn described(&self) -> &'static Described {
        self.connection.described
    }

    pub fn items(&self, resource: &'static Resource) -> Result<Items<'a>> {
        Items::of(
            self.connection,
            self.connection.wire.unwrap_or_default(),
            resource,
        )
    }

    /// A resource that the server lacks has no items, so that others can still be read.
    fn list(&mut self, resource: &'static Resource) -> Result<&mut List> {
        if !self.lists.contains_key(&*resource.key) {
            let mut list = List::default();
            match self.items(resource)?.list() {
                Ok(items) => items.iter().for_each(|item| list.push(Entry::of(&**item))),
                Err(failure) if is_absence(&failure) => list.absence = Some(failure),
                Err(failure) => return Err(failure),
            }
            self.lists.insert(&*resource.key, list);
        }
        Ok(self.lists.entry(&*resource.key).or_default())
    }

    /// Unlike the lookups, this fails if the server lacks the resource.
    pub fn entries(&mut self, resource: &'static Resource) -> Result<&[Entry]> {
        if let Some(failure) = self.list(resource)?.absence.take() {
            self.lists.remove(&*resource.key);
            return Err(failure);
        }
        Ok(&self.list(resource)?.entries)
    }

    pub fn name_of(&mut self, resource: &'static Resource, id: &str) -> Result<Option<String>> {
        let list = self.list(resource)?;
        Ok((list.by_id.get(id)).and_then(|&position| list.entries[position].name.clone()))
    }

    /// The name of the item that another item holds a copy of, such as one of a group's users.
    pub fn name_of_copy(
        &mut self,
        resource: &'static Resource,
        copy: &Value,
    ) -> Result<Option<String>> {
        let table = self.described().factory(&access(resource).model)().table();
        let member = |path: Option<&str>| {
            Some(loose::text(copy.get(path?)?)).filter(|text| !text.is_empty())
        };
        let listed = match member(table.id_property()) {
            Some(id) => self.name_of(resource, &id)?,
            None => None,
        };
        Ok(listed.or_else(|| member(table.name_property())))
    }

    /// Such a copy, of the item that has this name in the resource with this key.
    pub fn copy_of_named(&mut self, key: &str, name: &str, model: Factory) -> Result<Value> {
        let (described, resource) = (self.described(), resource(self.described(), key));
        let (id, entry) = self.require(resource, name)?;
        Ok(copy_of(described, resource, &id, &entry, model))
    }

    /// The id and the entry of the one item that has this name.
    fn require(&mut self, resource: &'static Resource, name: &str) -> Result<(String, Entry)> {
        match self.find(resource, name)? {
            Found::One { id, entry } => Ok((id, entry)),
            Found::Nothing(why) | Found::Unusable(why) => Err(Failure::usage(why)),
        }
    }

    /// Puts the ids in place of a text's `${network:PXE}` and the like. Any other text stays as it is.
    pub fn resolve(&mut self, text: &mut String) -> Result<()> {
        let pieces = interpolation::parse(&self.described().api, text).unwrap_or_default();
        if pieces.iter().all(|piece| matches!(piece, Piece::Text(_))) {
            return Ok(());
        }
        let parts = pieces.into_iter().map(|piece| match piece {
            Piece::Text(part) => Ok(part),
            Piece::Id(resource, name) => self.require(resource, &name).map(|(id, _)| id),
        });
        *text = parts.collect::<Result<_>>()?;
        Ok(())
    }

    /// The ids of the items that such a copy may stand for.
    pub fn ids_of_copy(
        &mut self,
        resource: &'static Resource,
        copy: &Value,
    ) -> Result<Vec<String>> {
        let Some(name) = self.name_of_copy(resource, copy)? else {
            return Ok(Vec::new());
        };
        let named = self.list(resource)?.named(&name);
        Ok(named.filter_map(|entry| entry.id.clone()).collect())
    }

    pub fn has(&mut self, resource: &'static Resource, name: &str) -> Result<bool> {
        Ok(self.list(resource)?.named(name).next().is_some())
    }

    pub fn find(&mut self, resource: &'static Resource, name: &str) -> Result<Found> {
        let (noun, list) = (&access(resource).noun, self.list(resource)?);
        let mut named = Vec::from_iter(list.named(name).take(2).cloned());
        Ok(match named.pop() {
            None if list.absence.is_some() => Found::Unusable(format!(
                "the {noun} {name:?} cannot be looked up, as the {SERVER} has no list of those"
            )),
            None => Found::Nothing(format!(
                "no {noun} is named {name:?}{}",
                list.suggestion(name)
            )),
            Some(_) if !named.is_empty() => Found::Unusable(format!(
                "more than one {noun} on the {SERVER} is named {name:?}"
            )),
            Some(entry) => match entry.id.clone() {
                Some(id) => Found::One { id, entry },
                None => Found::Unusable(format!("the {noun} {name:?} is listed without an id")),
            },
        })
    }

    /// The items' names that differ from this one only in case or spaces.
    pub fn lookalikes(&mut self, resource: &'static Resource, name: &str) -> Result<Vec<String>> {
        let entries = self.list(resource)?.lookalikes(name);
        Ok(entries.filter_map(|entry| entry.name.clone()).collect())
    }

    /// Lets other items refer to one that will be created.
    pub fn plan(&mut self, resource: &'static Resource, name: &str) -> Result<()> {
        let list = self.list(resource)?;
        list.push(Entry {
            id: Some((FIRST_PLANNED_ID - list.entries.len() as i64).to_string()),
            name: Some(name.to_owned()),
            members: Value::null(),
            is_planned: true,
        });
        Ok(())
    }

    /// Notes an item that was created after its list was fetched.
    pub fn add(&mut self, resource: &'static Resource, item: &dyn Field) {
        if let Some(list) = self.lists.get_mut(&*resource.key) {
            list.push(Entry::of(item));
        }
    }

    /// Drops every list, and so every planned item.
    pub fn forget(&mut self) {
        self.lists.clear();
    }
}
