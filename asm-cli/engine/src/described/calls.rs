//! What the runtime needs in order to send a described operation, and to read its reply.

use std::any::Any;

use asm_description::{self as description, Items, LoginScheme, Operation, PagesBy, Style, Type};
use asm_runtime::__private::wire::{Evidence, Field, Kind};
use asm_runtime::__private::{Call, Chain, Expected, Location, ParameterStyle, Reply};
use asm_runtime::{__private as rt, Error, Format, ItemStream};

use super::collections::DescribedList;
use super::model::DescribedRecord;
use super::{Described, leak, leak_all, pairs, words};

type Item = Box<dyn Field>;

impl Described {
    /// The kinds of server that serve the API.
    pub fn kinds(&'static self) -> &'static [rt::ApiKind] {
        let kinds = self.api.kinds.iter().map(|kind| {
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
        });
        self.kinds.get_or_init(|| kinds.collect())
    }

    /// An operation's method, path and marks.
    pub fn route(&'static self, operation: &'static Operation) -> rt::Route {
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
            required_items: operation.required_items.as_deref(),
            accept: operation.accept.as_deref(),
            credentials: words(&operation.credentials),
            server: operation.server.as_deref(),
            usual_server: self.api.server.as_deref(),
            stream_end: operation.stream_end.as_deref(),
            ..rt::Route::new("", "")
        }
    }

    /// An empty value for an operation's reply, or for one page of it. `None` for no reply, and for a download.
    pub fn blank_reply(&'static self, operation: &Operation) -> Option<Box<dyn Field>> {
        let ty = operation
            .returns
            .as_ref()
            .filter(|_| !operation.is_download())?;
        Some(self.blank(ty))
    }

    /// The type of an operation's body, if it takes one.
    pub fn body_kind(&'static self, operation: &Operation) -> Option<Kind> {
        Some(self.kind(&operation.body()?.ty))
    }

    /// What a successful reply to an operation should hold.
    pub fn expected(&'static self, operation: &Operation) -> Expected {
        match &operation.returns {
            Some(Type::Bytes) => Expected::Download,
            Some(reply) => Expected::Value(self.kind(reply)),
            None => Expected::Nothing,
        }
    }

    /// Takes the items out of a reply to an operation that returns a list. Any other has none.
    pub fn read_items(
        &'static self,
        operation: &Operation,
        reply: &Reply,
    ) -> Result<Vec<Item>, Error> {
        let Some((mut whole, item)) = self.blank_reply(operation).zip(operation.item_type()) else {
            return Ok(Vec::new());
        };

        let Some(list) = operation
            .paging
            .as_ref()
            .and_then(|paging| paging.within.as_ref())
        else {
            reply.decode_into(&mut *whole)?;
            return Ok(items_of(whole).unwrap_or_default());
        };
        reply.decode_items(whole, self.kind(item), |wrapper| {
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
        let name = |name: &'static Option<String>| name.as_deref().unwrap_or_default();
        let call = (call.paged_by(name(&pages.parameter), name(&pages.size)))
            .usual_page_size(self.api.conventions.page_size as usize)
            .continued_by(name(&pages.more))
            .counted_by(name(&pages.total));
        if pages.in_body {
            call.paged_in_body()
        } else {
            call
        }
    }

    /// Sends a [`paged`](Self::paged) call, and yields its items as its pages arrive.
    pub fn stream(&'static self, operation: &'static Operation, call: Call) -> ItemStream<Item> {
        let read = move |reply: &Reply| self.read_items(operation, reply);
        match chain(operation) {
            Some(chain) => call.chained_stream(chain, read),
            None => call.stream(read),
        }
    }

    /// Sends a [`paged`](Self::paged) call of a list operation, and gives all its items.
    pub fn fetch_all(&'static self, operation: &'static Operation) -> rt::Fetch {
        leak(move |call: Call| {
            let read = move |reply: &Reply| self.read_items(operation, reply);
            if operation.paging.is_some() {
                return rt::collect(self.stream(operation, call));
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

/// How a page leads to the next one. `None` for paging by offset.
fn chain(operation: &'static Operation) -> Option<Chain> {
    let pages = &operation.paging.as_ref()?.pages;
    Some(match (pages.by, pages.next.as_deref()) {
        (PagesBy::Offset, _) => return None,
        (PagesBy::Number, _) => {
            Chain::Number((!pages.first_unknown).then(|| pages.first_number() as usize))
        }
        (PagesBy::Cursor, next) => Chain::Cursor(next.unwrap_or_default()),
        (PagesBy::Link, Some(next)) => Chain::LinkInBody(next),
        (PagesBy::Link, None) => Chain::Link,
    })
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

/// The runtime's name for a way to write a parameter.
pub fn style(style: Style) -> ParameterStyle {
    match style {
        Style::Repeat => ParameterStyle::Repeat,
        Style::Comma => ParameterStyle::Comma,
        Style::Space => ParameterStyle::Space,
        Style::Pipe => ParameterStyle::Pipe,
        Style::Tab => ParameterStyle::Tab,
        Style::Deep => ParameterStyle::Deep,
        Style::Json => ParameterStyle::Json,
        Style::Segments => ParameterStyle::Segments,
    }
}
