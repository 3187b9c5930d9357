//! Finds an item by its name, for the generated `find_by_name` and for the `asm` command.

use std::any::Any;
use std::str::FromStr;

use crate::call::{Call, CallFuture, Filter};
use crate::error::{Error, ErrorKind, invalid_input, not_found};
use crate::nearest::nearest;
use crate::wire::{Field, item_id, item_name};

/// The most ids, and the most names, that an error lists.
const MAX_IDS_SHOWN: usize = 20;
const MAX_NAMES_SHOWN: usize = 5;

type Item = Box<dyn Field>;

/// Sends a list call, and gives all its items.
pub type Fetch = &'static (dyn Fn(Call) -> CallFuture<Vec<Item>> + Sync);

/// How the items of one resource are found by name.
#[derive(Clone, Copy, Debug)]
pub struct NameRule {
    /// What messages call an item, such as `device group`.
    pub noun: &'static str,
    /// The query parameter and the column by which the list filters on the name, if it can.
    pub filter: Option<[&'static str; 2]>,
}

impl NameRule {
    /// Gives the one item of `list` that has exactly this name, as the list shows it.
    pub fn find(self, list: Call, fetch: Fetch, name: &str) -> CallFuture<Item> {
        let name = name.to_owned();
        CallFuture::new(async move {
            match self.filtered(&list, fetch, &name).await? {
                Some(items) if items.iter().any(|item| is_named(item, &name)) => {
                    self.choose(items, &name)
                }
                // The server may read the value differently, and an error needs the other names.
                _ => self.choose(fetch(list).await?, &name),
            }
        })
    }

    /// Gives every item of `list` that has exactly this name. It takes one request where the list
    /// has a filter, unless the name has characters that a filter could misread.
    pub fn all_named(self, list: Call, fetch: Fetch, name: &str) -> CallFuture<Vec<Item>> {
        let name = name.to_owned();
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || " -._".contains(letter);
        CallFuture::new(async move {
            let mut filtered = None;
            if name.chars().all(is_plain) && name.trim() == name {
                filtered = self.filtered(&list, fetch, &name).await?;
            }
            let mut items = match filtered {
                Some(items) => items,
                None => fetch(list).await?,
            };
            items.retain(|item| is_named(item, &name));
            Ok(items)
        })
    }

    /// The items that the server's filter takes for this name. `None` if it cannot filter by it.
    async fn filtered(
        self,
        list: &Call,
        fetch: Fetch,
        name: &str,
    ) -> Result<Option<Vec<Item>>, Error> {
        // A filter cannot hold a comma.
        let Some([parameter, column]) = self.filter.filter(|_| !name.contains(',')) else {
            return Ok(None);
        };
        match fetch(list.clone().filter(parameter, &Filter::eq(column, name))).await {
            // The server may lack the column.
            Err(error) if error.status() == Some(400) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Fails unless a fetched item has this id, and still has the name by which it was found.
    pub fn check_identity(
        self,
        item: &dyn Field,
        id: Option<&str>,
        name: Option<&str>,
    ) -> Result<(), Error> {
        let noun = self.noun;
        if let (Some(asked), Some(got)) = (id, item_id(item.view()))
            && !asked.eq_ignore_ascii_case(&got)
        {
            let reason = format!("the server answered with the {noun} {got:?}, not {asked:?}");
            return Err(Error::new(ErrorKind::Protocol, reason));
        }
        match (name, item_name(item.view())) {
            (Some(asked), Some(now)) if asked != now => Err(Error::new(
                ErrorKind::Changed,
                format!("the {noun} {asked:?} was renamed {now:?} meanwhile, so nothing was sent"),
            )),
            _ => Ok(()),
        }
    }

    /// Always compares the names, since a server may ignore the filter or match more loosely.
    fn choose(self, items: Vec<Item>, name: &str) -> Result<Item, Error> {
        let (mut matching, others): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|it| is_named(it, name));
        let noun = self.noun;
        match matching.len() {
            1 => Ok(matching.remove(0)),
            0 => Err(not_found(format!(
                "no {noun} is named {name:?}{}",
                hint(name, &others)
            ))),
            _ => Err(invalid_input(format!(
                "more than one {noun} is named {name:?}; use one of their ids: {}",
                list_ids(&matching)
            ))),
        }
    }
}

fn is_named(item: &Item, name: &str) -> bool {
    item_name(item.view()).is_some_and(|it| it == name)
}

/// Suggests a name that is spelt alike, or else the shortest that contains the given one, or else any few.
fn hint(name: &str, items: &[Item]) -> String {
    let names: Vec<_> = items.iter().filter_map(|it| item_name(it.view())).collect();
    let known = || names.iter().map(String::as_str);
    let part = name.trim().to_lowercase();
    let longer = known().filter(|it| !part.is_empty() && it.to_lowercase().contains(&part));
    let best = nearest(name, known()).or_else(|| longer.min_by_key(|it| it.len()));
    match best {
        Some(best) => format!("; the nearest is {best:?}"),
        None if names.is_empty() => String::new(),
        None => {
            let quoted = names.iter().map(|it| format!("{it:?}")).collect();
            format!("; the names are {}", first_few(quoted, MAX_NAMES_SHOWN))
        }
    }
}

fn list_ids(items: &[Item]) -> String {
    let shown = |item: &Item| item_id(item.view()).unwrap_or_else(|| "(no id)".to_owned());
    first_few(items.iter().map(shown).collect(), MAX_IDS_SHOWN)
}

pub(crate) fn first_few(words: Vec<String>, limit: usize) -> String {
    match words.split_at_checked(limit) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => words.join(", "),
    }
}

/// Hides the type of a list's items.
pub fn erased<T: Field>(items: CallFuture<Vec<T>>) -> CallFuture<Vec<Item>> {
    CallFuture::new(async move {
        let items = items.await?.into_iter();
        Ok(items.map(|item| Box::new(item) as Item).collect())
    })
}

/// The id of an item that was found, in the type that its route takes.
pub fn listed_id<T: FromStr>(item: &dyn Field) -> Result<T, Error> {
    let id = id_text(item)?;
    id.parse().map_err(|_| {
        let reason =
            format!("the item's id is {id:?}, which is not of the type that its route takes");
        Error::new(ErrorKind::Decode, reason)
    })
}

fn id_text(item: &dyn Field) -> Result<String, Error> {
    item_id(item.view()).ok_or_else(|| {
        let name = item_name(item.view()).unwrap_or_default();
        not_found(format!("{name:?} is listed without an id"))
    })
}

/// An item that was found, in the type that [`erased`] hid.
pub fn listed_item<T: Field>(item: Item) -> T {
    let item: Box<dyn Any> = item;
    *item.downcast().expect("it comes from a list of this type")
}
