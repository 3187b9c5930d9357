//! The names and ids of one appliance's items. Each list is fetched when it is first needed.

use std::collections::HashMap;

use asm_generated::__private::wire::{Field, redacted};
use asm_generated::{Client, Format, Value};

use super::{access, values};
use crate::catalog::Resource;
use crate::failure::Result;
use crate::items::{Items, id_of, name_of};
use crate::terminal::suggestion;

/// Ids that stand in for those of planned items count down from here, far from any real id.
const FIRST_PLANNED_ID: i64 = -1_000_000_000;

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

pub struct Directory<'a> {
    client: &'a Client,
    wire: Format,
    lists: HashMap<&'static str, Vec<Entry>>,
}

impl<'a> Directory<'a> {
    pub fn new(client: &'a Client, wire: Format) -> Self {
        Self {
            client,
            wire,
            lists: HashMap::new(),
        }
    }

    pub fn items(&self, resource: &'static Resource) -> Result<Items<'a>> {
        Items::of(self.client, self.wire, resource)
    }

    pub fn entries(&mut self, resource: &'static Resource) -> Result<&mut Vec<Entry>> {
        if !self.lists.contains_key(resource.key) {
            let items = self.items(resource)?.list()?;
            let entries = items.iter().map(|it| Entry::of(&**it));
            self.lists.insert(resource.key, entries.collect());
        }
        Ok(self.lists.entry(resource.key).or_default())
    }

    pub fn name_of(&mut self, resource: &'static Resource, id: &str) -> Result<Option<String>> {
        let mut entries = self.entries(resource)?.iter();
        Ok(entries
            .find(|it| it.id.as_deref() == Some(id))
            .and_then(|it| it.name.clone()))
    }

    /// The name of the item that another item holds a copy of, such as one of a group's users.
    pub fn name_of_copy(
        &mut self,
        resource: &'static Resource,
        copy: &Value,
    ) -> Result<Option<String>> {
        let table = (access(resource).model)().table();
        let member =
            |path: Option<&str>| Some(values::text(copy.get(path?)?)).filter(|it| !it.is_empty());
        let listed = match member(table.id_property()) {
            Some(id) => self.name_of(resource, &id)?,
            None => None,
        };
        Ok(listed.or_else(|| member(table.name_property())))
    }

    pub fn find(&mut self, resource: &'static Resource, name: &str) -> Result<Found> {
        let (noun, entries) = (access(resource).naming.noun, &*self.entries(resource)?);
        let named = entries.iter().filter(|it| it.name.as_deref() == Some(name));
        Ok(match named.collect::<Vec<_>>()[..] {
            [] => {
                let nearest = suggestion(name, entries.iter().filter_map(|it| it.name.as_deref()));
                Found::Nothing(format!("no {noun} is named {name:?}{nearest}"))
            }
            [entry] => match entry.id.clone() {
                Some(id) => Found::One {
                    id,
                    entry: entry.clone(),
                },
                None => Found::Unusable(format!("the {noun} {name:?} is listed without an id")),
            },
            _ => Found::Unusable(format!(
                "more than one {noun} on the appliance is named {name:?}"
            )),
        })
    }

    /// The items' names that differ from this one only in case or spaces.
    pub fn lookalikes(&mut self, resource: &'static Resource, name: &str) -> Result<Vec<String>> {
        fn letters(name: &str) -> impl Iterator<Item = char> {
            name.chars()
                .filter(|it| !it.is_whitespace())
                .flat_map(char::to_lowercase)
        }
        let names = self
            .entries(resource)?
            .iter()
            .filter_map(|it| it.name.as_ref());
        Ok(names
            .filter(|it| letters(it).eq(letters(name)))
            .cloned()
            .collect())
    }

    /// Lets other items refer to one that will be created.
    pub fn plan(&mut self, resource: &'static Resource, name: &str) -> Result<()> {
        let entries = self.entries(resource)?;
        entries.push(Entry {
            id: Some((FIRST_PLANNED_ID - entries.len() as i64).to_string()),
            name: Some(name.to_owned()),
            members: Value::null(),
            is_planned: true,
        });
        Ok(())
    }

    /// Notes an item that was created after its list was fetched.
    pub fn add(&mut self, resource: &'static Resource, item: &dyn Field) {
        if let Some(entries) = self.lists.get_mut(resource.key) {
            entries.push(Entry::of(item));
        }
    }

    /// Drops every list, and so every planned item.
    pub fn forget(&mut self) {
        self.lists.clear();
    }
}
