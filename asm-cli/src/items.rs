//! Reads and writes the items of any resource, as the catalog describes them.
//!
//! The methods that end in `_call` send nothing, so a dry run can print their calls. A single
//! setting, such as NTP, has the id `None`.

use asm_generated::__private::wire::{Field, Kind, item_id, item_name};
use asm_generated::__private::{self as rt, Call, block_on};
use asm_generated::{Client, Format};

use crate::catalog::{CONVENTIONS, ItemAccess, Operation, Resource};
use crate::commands::start_call;
use crate::failure::{Failure, Result};
use crate::terminal;

pub type Item = Box<dyn Field>;

pub fn id_of(item: &dyn Field) -> Option<String> {
    item_id(item.view())
}

pub fn name_of(item: &dyn Field) -> Option<String> {
    item_name(item.view())
}

/// An item as the appliance sent it.
pub struct Fetched {
    model: rt::Factory,
    reply: rt::Reply,
}

impl Fetched {
    pub fn item(&self) -> Result<Item> {
        let mut item: Item = (self.model)();
        self.reply.decode_into(&mut *item)?;
        Ok(item)
    }
}

/// The items of one resource on one appliance.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    client: &'a Client,
    wire: Format,
    resource: &'a Resource,
    access: ItemAccess,
}

impl<'a> Items<'a> {
    /// `wire` is the format of the calls, unless the spec fixes one.
    pub fn of(client: &'a Client, wire: Format, resource: &'a Resource) -> Result<Self> {
        let access = (resource.items)
            .ok_or_else(|| Failure::usage(format!("`{}` has no items", resource.name)))?;
        Ok(Self {
            client,
            wire,
            resource,
            access,
        })
    }

    /// What messages call an item, such as `device group`.
    pub fn noun(&self) -> &'static str {
        self.access.naming.noun
    }

    pub fn get_call(&self, id: Option<&str>) -> Result<Call> {
        Ok(self.call(self.operation(self.access.get, "get")?, id))
    }

    /// Fetches one item in full.
    pub fn get(&self, id: Option<&str>) -> Result<Item> {
        self.fetch(id)?.item()
    }

    /// Like [`Self::get`], for a caller that needs more than one copy of the item.
    pub fn fetch(&self, id: Option<&str>) -> Result<Fetched> {
        let model = self.access.model;
        let reply = block_on(
            self.get_call(id)?
                .fetch_as(rt::Expected::Value(Kind::Model(model))),
        )?;
        Ok(Fetched { model, reply })
    }

    /// The one item with exactly this name, as the list shows it.
    pub fn find(&self, name: &str) -> Result<Item> {
        let (call, fetch) = self.listing()?;
        Ok(block_on(self.access.naming.find(call, fetch, name))?)
    }

    fn listing(&self) -> Result<(Call, rt::Fetch)> {
        let (position, fetch) = self.access.list.ok_or_else(|| self.lacks("list"))?;
        let call = (self.call(&self.resource.operations[position], None))
            .paged_by(CONVENTIONS.offset, CONVENTIONS.limit)
            .usual_page_size(CONVENTIONS.page_size);
        Ok((call, fetch))
    }

    fn lacks(&self, verb: &str) -> Failure {
        Failure::usage(format!("`{}` has no `{verb}`", self.resource.name))
    }

    fn operation(&self, position: Option<usize>, verb: &str) -> Result<&'static Operation> {
        Ok(&self.resource.operations[position.ok_or_else(|| self.lacks(verb))?])
    }

    fn call(&self, operation: &Operation, id: Option<&str>) -> Call {
        let ids = Vec::from_iter(id.map(str::to_owned));
        start_call(self.client, self.wire, operation, &ids)
    }
}

impl Items<'_> {
    /// The format in which items travel.
    pub fn wire(&self) -> Format {
        let read = self.access.get.or(self.access.list.map(|(at, _)| at));
        let fixed = read.and_then(|at| self.resource.operations[at].route.format);
        fixed.unwrap_or(self.wire)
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

    pub fn create_call(&self, item: &dyn Field) -> Result<Call> {
        let operation = self.operation(self.access.create, "create")?;
        Ok(self.call(operation, None).body(item))
    }

    /// Returns the appliance's reply, if it has one. It does not ask for confirmation.
    pub fn create(&self, item: &dyn Field) -> Result<Option<Item>> {
        send(
            self.operation(self.access.create, "create")?,
            self.create_call(item)?,
        )
    }

    pub fn update_call(&self, id: Option<&str>, item: &dyn Field) -> Result<Call> {
        let operation = self.operation(self.access.update, "update")?;
        Ok(self.call(operation, id).body(item))
    }

    /// Replaces an item. Returns the appliance's reply, if it has one. It does not ask for confirmation.
    pub fn update(&self, id: Option<&str>, item: &dyn Field) -> Result<Option<Item>> {
        send(
            self.operation(self.access.update, "update")?,
            self.update_call(id, item)?,
        )
    }
}

/// Sends a call of this operation. Returns `None` if the reply has no value.
pub fn send(operation: &Operation, call: Call) -> Result<Option<Item>> {
    let Some(mut value) = operation.returns.blank() else {
        return Ok(block_on(call.send::<()>()).map(|()| None)?);
    };
    let reply = block_on(call.fetch_as(operation.returns.expected()))?;
    reply.decode_into(&mut *value)?;
    if let (202, Some(job)) = (reply.head().status(), reply.head().header("link")) {
        terminal::say(&format!("accepted as the job {job}"));
    }
    let is_list = matches!(value.kind_of(), Kind::List(_));
    Ok((is_list || !reply.wire_body().is_blank()).then_some(value))
}
