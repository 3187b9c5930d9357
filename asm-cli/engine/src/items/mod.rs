//! Reads and writes the items of any resource, as the spec describes them.
//!
//! Nothing here asks for confirmation. A single setting, such as a time zone, has the id `None`.

pub(crate) mod selection;
pub mod site;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use asm_description::{Operation, Resource};
use asm_runtime::__private::wire::{Field, Kind, item_id, item_name};
use asm_runtime::__private::{Call, block_on};
use asm_runtime::{__private as rt, Format};

use crate::connection::Connection;
use crate::described::{self, Described};
use crate::terminal;
use crate::terminal::failure::{Failure, Result};

/// As much as the main thread has, since a deeply nested item is read by recursion.
const STACK_BYTES: usize = 8 << 20;

/// One item of any resource.
pub type Item = Box<dyn Field>;

/// The item's id, if it has one.
pub fn id_of(item: &dyn Field) -> Option<String> {
    item_id(item.view())
}

/// The item's name, if it has one.
pub fn name_of(item: &dyn Field) -> Option<String> {
    item_name(item.view())
}

/// Keeps the items that pass every filter, each written as for the `--filter` of a list.
pub fn filter<T: Field + Default>(
    described: &'static Described,
    items: &mut Vec<T>,
    filters: &[String],
) -> Result<()> {
    let selection = selection::Selection::local(described, T::default().kind_of(), filters)?;
    selection.check_columns(&Vec::from_iter(items.iter().map(|item| item as &dyn Field)))?;
    items.retain(|item| selection.passes(item));
    if items.is_empty() {
        selection.explain_no_match();
    }
    Ok(())
}

/// An item as the server sent it.
pub(crate) struct Fetched {
    model: rt::wire::Factory,
    reply: rt::Reply,
}

impl Fetched {
    pub fn item(&self) -> Result<Item> {
        let mut item: Item = (self.model)();
        self.reply.decode_into(&mut *item)?;
        Ok(item)
    }

    /// A copy to change and send back, and the paths of the masked secrets that it goes without.
    pub fn editable(&self) -> Result<(Item, Vec<String>)> {
        let mut item = self.item()?;
        let masks = rt::make_editable(&mut *item);
        Ok((item, masks))
    }
}

/// The items of one resource on one server.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    connection: &'a Connection,
    wire: Format,
    resource: &'static Resource,
    access: &'static asm_description::Items,
    naming: rt::NameRule,
}

impl<'a> Items<'a> {
    /// `wire` is the format of the calls, unless the spec fixes one.
    pub fn of(
        connection: &'a Connection,
        wire: Format,
        resource: &'static Resource,
    ) -> Result<Self> {
        let access = (resource.items.as_ref())
            .ok_or_else(|| Failure::usage(format!("`{}` has no items", resource.feature)))?;
        Ok(Self {
            connection,
            wire,
            resource,
            access,
            naming: connection.described.name_rule(access),
        })
    }

    /// What messages call an item, such as `device group`.
    pub fn noun(&self) -> &'static str {
        self.naming.noun
    }

    fn get_call(&self, id: Option<&str>) -> Result<Call> {
        Ok(self.call(self.operation(self.access.get, "get")?, id))
    }

    /// Fetches one item in full.
    pub fn get(&self, id: Option<&str>) -> Result<Item> {
        self.fetch(id)?.item()
    }

    /// Fetches these items in full, with so many requests at a time. After a failure it starts no more.
    pub(crate) fn get_all(&self, ids: &[&str], at_a_time: NonZeroUsize) -> Result<Vec<Item>> {
        let (next, outcomes) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
        let work = || {
            let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for (position, id) in
                positions.map_while(|position| Some((position, ids.get(position)?)))
            {
                let outcome = self.get(Some(id));
                if outcome.is_err() {
                    next.store(ids.len(), Ordering::Relaxed);
                }
                outcomes
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .insert(position, outcome);
            }
        };
        thread::scope(|scope| {
            for _ in 1..at_a_time.get().min(ids.len()) {
                // If the system has no thread to spare, the others do the work.
                drop(
                    thread::Builder::new()
                        .stack_size(STACK_BYTES)
                        .spawn_scoped(scope, work),
                );
            }
            work();
        });
        let outcomes = outcomes
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        outcomes.into_values().collect()
    }

    /// Fetches an item in order to change it. It must have this id, and the name that it was found by.
    pub(crate) fn fetch_to_change(&self, id: Option<&str>, name: Option<&str>) -> Result<Fetched> {
        let fetched = self.fetch(id)?;
        self.check_identity(&*fetched.item()?, id, name)?;
        Ok(fetched)
    }

    /// Fails unless a fetched item has this id, and still has the name that it was found by.
    pub fn check_identity(
        &self,
        item: &dyn Field,
        id: Option<&str>,
        name: Option<&str>,
    ) -> Result<()> {
        Ok(self.naming.check_identity(item, id, name)?)
    }

    /// What an update of a fetched item is checked against.
    pub(crate) fn original(&self, id: Option<&str>, fetched: &Fetched) -> Result<rt::Original> {
        let read = self.get_call(id)?;
        Ok(rt::Original::new(&*fetched.item()?, read, self.noun()))
    }

    fn fetch(&self, id: Option<&str>) -> Result<Fetched> {
        let model = self.connection.described.factory(&self.access.model);
        let reply = block_on(
            self.get_call(id)?
                .fetch_as(rt::Expected::Value(Kind::Model(model))),
        )?;
        Ok(Fetched { model, reply })
    }

    /// The one item with exactly this name, as the list shows it.
    pub fn find(&self, name: &str) -> Result<Item> {
        let (call, fetch) = self.listing()?;
        Ok(block_on(self.naming.find(call, fetch, name))?)
    }

    fn listing(&self) -> Result<(Call, rt::Fetch)> {
        let (described, list) = (
            self.connection.described,
            self.operation(self.access.list, "list")?,
        );
        let call = described.paged(list, self.call(list, None));
        Ok((call, described.fetch_all(list)))
    }

    fn lacks(&self, verb: &str) -> Failure {
        Failure::usage(format!("`{}` has no `{verb}`", self.resource.feature))
    }

    fn operation(&self, position: Option<usize>, verb: &str) -> Result<&'static Operation> {
        Ok(&self.resource.operations[position.ok_or_else(|| self.lacks(verb))?])
    }

    fn call(&self, operation: &'static Operation, id: Option<&str>) -> Call {
        let ids = Vec::from_iter(id.map(str::to_owned));
        self.connection.call(self.wire, operation, &ids)
    }

    /// The format in which items travel.
    pub fn wire(&self) -> Format {
        let read = self.access.get.or(self.access.list);
        let fixed = read.and_then(|at| self.resource.operations[at].format);
        fixed.map_or(self.wire, described::format)
    }

    /// Fetches every item. A list may leave out members that [`Self::get`] has.
    pub fn list(&self) -> Result<Vec<Item>> {
        let (call, fetch) = self.listing()?;
        Ok(block_on(fetch(call))?)
    }

    /// The id of the one item with exactly this name.
    pub fn id_named(&self, name: &str) -> Result<String> {
        Ok(rt::listed_id(&*self.find(name)?)?)
    }

    /// Every item with exactly this name, as the list shows it.
    pub fn all_named(&self, name: &str) -> Result<Vec<Item>> {
        let (call, fetch) = self.listing()?;
        Ok(block_on(self.naming.all_named(call, fetch, name))?)
    }

    /// Creates an item unless its name is taken. Returns the server's reply, if it has one.
    pub fn create_unique(&self, item: &dyn Field) -> Result<Option<Item>> {
        let operation = self.operation(self.access.create, "create")?;
        let (list, fetch) = self.listing()?;
        let call = self.call(operation, None).body(item);
        send(
            self.connection.described,
            operation,
            call.if_name_is_free(self.naming, list, fetch),
        )
    }

    /// The operation `delete`, if it takes the id that `get` takes and needs nothing else.
    fn deletion(&self) -> Option<&'static Operation> {
        let get = &self.resource.operations[self.access.get?];
        self.resource.operations.iter().find(|operation| {
            operation.key == "delete"
                && operation.route.shape() == get.route.shape()
                && operation.arguments().count() == 1
        })
    }

    pub(crate) fn can_delete(&self) -> bool {
        self.deletion().is_some()
    }

    pub(crate) fn delete(&self, id: &str) -> Result<()> {
        let operation = self.deletion().ok_or_else(|| self.lacks("delete"))?;
        send(
            self.connection.described,
            operation,
            self.call(operation, Some(id)),
        )
        .map(drop)
    }

    /// Replaces an item unless it has changed since it was fetched. Returns the reply, if there is one.
    pub(crate) fn change(
        &self,
        id: Option<&str>,
        fetched: &Fetched,
        edited: &dyn Field,
    ) -> Result<Option<Item>> {
        let operation = self.operation(self.access.update, "update")?;
        let call = self.call(operation, id).body(edited);
        send(
            self.connection.described,
            operation,
            call.if_unchanged(self.original(id, fetched)?),
        )
    }
}

/// Sends a call of this operation. Returns `None` if the reply has no value.
pub(crate) fn send(
    described: &'static Described,
    operation: &'static Operation,
    call: Call,
) -> Result<Option<Item>> {
    let Some(mut value) = described.blank_reply(operation) else {
        return Ok(block_on(call.send::<()>()).map(|()| None)?);
    };
    let reply = block_on(call.fetch_as(described.expected(operation)))?;
    // Where the type depends on the status, some statuses have no body.
    if operation.replies.is_some() && reply.wire_body().is_blank() {
        return Ok(None);
    }
    reply.decode_into(&mut *value)?;
    if let (202, Some(job)) = (reply.head().status(), reply.head().header("link")) {
        terminal::say(&format!("accepted as the job {job}"));
    }
    let is_list = matches!(value.kind_of(), Kind::List(_));
    Ok((is_list || !reply.wire_body().is_blank()).then_some(value))
}
