//! What the runtime needs in order to send a described operation, and to read its reply.

use std::any::Any;

use asm_description::{self as description, Items, LoginScheme, Operation, Type};
use asm_runtime::__private::wire::{Evidence, Field};
use asm_runtime::__private::{self as rt, Call, Expected, Location, Reply};
use asm_runtime::{Error, Format};

use super::collections::DescribedList;
use super::model::DescribedRecord;
use super::{Described, ValueType, leak, leak_all, pairs, words};

type Item = Box<dyn Field>;

impl Described {
    /// What a client needs to know of the whole API.
    pub fn runtime_api(&'static self) -> rt::Api {
        let probes = self.api.probes().into_iter();
        rt::Api {
            base_path: &self.api.base_path,
            probes: leak_all(probes.map(|probe| &*probe.leak())),
        }
    }

    /// The kinds of server that serve the API.
    pub fn kinds(&'static self) -> &'static [rt::ApiKind] {
        leak_all(self.api.kinds.iter().map(|kind| {
            let login = kind.login.as_ref();
            rt::ApiKind {
                name: &kind.key,
                title: &kind.title,
                base_path: kind.base_path.as_deref(),
                login: match login.map(|login| login.scheme) {
                    Some(LoginScheme::Bearer) => rt::Login::Bearer,
                    Some(LoginScheme::Signed) | None => rt::Login::Signed,
                },
                domain: login.and_then(|login| login.domain.as_deref()),
                spellings: pairs(&kind.spellings),
                lacks: leak_all(kind.lacks.iter().map(|route| &*route.to_string().leak())),
            }
        }))
    }

    /// An operation's method, path and marks.
    pub fn route(&self, operation: &'static Operation) -> rt::Route {
        rt::Route {
            method: operation.route.method.as_str(),
            path: operation.route.path().leak(),
            repeatable: operation.repeatable,
            unsigned: operation.unsigned,
            empty_if_missing: operation.empty_if_missing,
            format: operation.format.map(format),
            media_type: operation.media_type.as_deref(),
            body_media_type: operation.body_media_type.as_deref(),
            selects: words(&operation.selects),
        }
    }

    /// The type of an operation's reply, or of one page of it. `None` for no reply, and for a download.
    pub fn reply_type(&'static self, operation: &Operation) -> Option<ValueType> {
        let ty = operation
            .returns
            .as_ref()
            .filter(|ty| **ty != Type::Bytes)?;
        Some(self.value_type(ty))
    }

    /// The type of the items, if an operation returns a list.
    pub fn item_type(&'static self, operation: &Operation) -> Option<ValueType> {
        match (&operation.paging, &operation.returns) {
            (Some(paging), _) => Some(self.value_type(&paging.item)),
            (None, Some(Type::List(item))) => Some(self.value_type(item)),
            _ => None,
        }
    }

    /// What a successful reply to an operation should hold.
    pub fn expected(&'static self, operation: &Operation) -> Expected {
        match self.reply_type(operation) {
            Some(reply) => Expected::Value(reply.kind),
            None if operation.returns.is_some() => Expected::Download,
            None => Expected::Nothing,
        }
    }

    /// Takes the items out of a reply to an operation that returns a list. Any other has none.
    pub fn read_items(
        &'static self,
        operation: &Operation,
        reply: &Reply,
    ) -> Result<Vec<Item>, Error> {
        let Some((whole, item)) = self.reply_type(operation).zip(self.item_type(operation)) else {
            return Ok(Vec::new());
        };
        let mut whole = (whole.blank)();
        let Some(list) = operation
            .paging
            .as_ref()
            .and_then(|paging| paging.within.as_ref())
        else {
            reply.decode_into(&mut *whole)?;
            return Ok(items_of(whole).unwrap_or_default());
        };
        reply.decode_items(whole, item.kind, |wrapper| {
            let wrapper: &mut dyn Any = &mut **wrapper;
            items_of(
                wrapper
                    .downcast_mut::<DescribedRecord>()?
                    .take(&list.wire)?,
            )
        })
    }

    /// Tells a call of a paged operation how its pages are asked for.
    pub fn paged(&self, operation: &'static Operation, call: Call) -> Call {
        let Some(pages) = operation.paging.as_ref().map(|paging| &paging.pages) else {
            return call;
        };
        let [offset, limit] =
            [&pages.parameter, &pages.size].map(|name| name.as_deref().unwrap_or_default());
        (call.paged_by(offset, limit)).usual_page_size(self.api.conventions.page_size as usize)
    }

    /// Sends a call of a list operation, and gives all its items.
    pub fn fetch_all(&'static self, operation: &'static Operation) -> rt::Fetch {
        leak(move |call: Call| {
            let read = move |reply: &Reply| self.read_items(operation, reply);
            if operation.paging.is_some() {
                return rt::collect(self.paged(operation, call).stream(read));
            }
            call.send_and_read(self.expected(operation), read)
        })
    }

    /// How the items of a resource are found by name.
    pub fn name_rule(&'static self, items: &'static Items) -> rt::NameRule {
        let parameter = &*self.api.conventions.filter;
        rt::NameRule {
            noun: &items.noun,
            filter: items
                .name_column
                .as_deref()
                .map(|column| [parameter, column]),
        }
    }
}

fn items_of(list: Box<dyn Field>) -> Option<Vec<Item>> {
    let list: Box<dyn Any> = list;
    Some(list.downcast::<DescribedList>().ok()?.items)
}

/// The runtime's name for a level of evidence.
pub fn evidence(level: description::Evidence) -> Evidence {
    match level {
        description::Evidence::Guide => Evidence::Guide,
        description::Evidence::Openapi => Evidence::Openapi,
        description::Evidence::Capture => Evidence::Capture,
        description::Evidence::EarlierGuide => Evidence::EarlierGuide,
        description::Evidence::Successor => Evidence::Successor,
        description::Evidence::Inferred => Evidence::Inferred,
    }
}

/// The runtime's name for a format.
pub fn format(format: description::Format) -> Format {
    match format {
        description::Format::Json => Format::Json,
        description::Format::Xml => Format::Xml,
    }
}

/// The runtime's name for a part of a request.
pub fn location(location: description::Location) -> Location {
    match location {
        description::Location::Path => Location::Path,
        description::Location::Query => Location::Query,
        description::Location::Header => Location::Header,
        description::Location::Cookie => Location::Cookie,
        description::Location::Form => Location::Form,
        description::Location::Body => Location::Body,
    }
}
