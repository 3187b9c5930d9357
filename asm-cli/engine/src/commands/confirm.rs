//! The confirmation of one call.

use asm_description::{Operation, Resource, one_line};
use asm_runtime::__private::Call;
use asm_runtime::__private::wire::{self, Field};
use asm_runtime::{ErrorKind, Format};

use super::Context;
use super::confirmation::{self, Confirmation};
use crate::connection::Connection;
use crate::items::{self, Items};
use crate::terminal::failure::{Failure, Result};

/// What is known of a call besides its request.
pub struct Subject<'a> {
    pub connection: &'a Connection,
    pub wire: Format,
    /// `None` for a route that the spec lacks.
    pub operation: Option<&'static Operation>,
    /// The values in the operation's path.
    pub ids: &'a [String],
    /// The name by which the last id was found.
    pub name: Option<&'a str>,
    pub body: Option<&'a dyn Field>,
}

impl Subject<'_> {
    /// Asks, unless `--yes` was given. Only then does it fetch the names of the items.
    ///
    /// `why` is a phrase such as "is destructive".
    pub fn confirm(&self, context: &Context, call: &Call, why: &str) -> Result<()> {
        if context.options.yes {
            return Ok(());
        }
        let preview = call.preview(None)?;
        let request = format!("{} {}", preview.method, preview.url);
        confirmation::is_due(context, &format!("{request} {why}"))?;
        let question = match self.operation.filter(|operation| operation.doc.is_some()) {
            Some(operation) => {
                // `api` has only the bytes of its body, which the call can decode.
                let sent = call.sent_model();
                let body = self.body.and_then(|body| body.view().record());
                let question = self.describe(operation)?;
                question.effect(self.connection, operation, body.or(sent.as_deref()))
            }
            None => Confirmation::new(&format!("This call {why}.")),
        };
        question
            .detail("request", &request)
            .ask(context, self.connection)
    }

    fn describe(&self, operation: &'static Operation) -> Result<Confirmation> {
        let mut question = Confirmation::new(&one_line(&operation.doc));
        for (input, id) in operation.ids().zip(self.ids) {
            if let Some(resource) = self.connection.described.api.named_resource(input) {
                question = self.with_item(question, resource, id)?;
            }
        }
        let is_inferred = operation.ids().all(|input| {
            self.connection
                .described
                .api
                .named_resource(input)
                .is_none()
        });
        if is_inferred && self.name.is_some() {
            question = question.item("item", self.name, self.ids.last().map(String::as_str));
        }
        let Some(body) = self.body.and_then(|body| body.view().record()) else {
            return Ok(question);
        };
        if let Some(name) =
            wire::item_name(wire::View::Record(body)).filter(|_| self.ids.is_empty())
        {
            question = question.item("name", Some(&name), None);
        }
        for property in &operation.selects {
            if let Some(value) = wire::member(body, property) {
                question = question.detail("items", &format!("{property} {}", value.to_json()));
            }
        }
        Ok(question)
    }

    fn with_item(
        &self,
        question: Confirmation,
        resource: &'static Resource,
        id: &str,
    ) -> Result<Confirmation> {
        let items = Items::of(self.connection, self.wire, resource)?;
        let name = match self.name {
            Some(name) => Ok(Some(name.to_owned())),
            None => items.get(Some(id)).map(|item| items::name_of(&*item)),
        };
        match name {
            Ok(name) => Ok(question.item(items.noun(), name.as_deref(), Some(id))),
            Err(failure) if is_refused_login(&failure) => Err(failure),
            // An item that is too broken to be read must still be deletable.
            Err(failure) => {
                let text = format!("id {id}, whose name is unknown: {}", failure.message);
                Ok(question.detail(items.noun(), &text))
            }
        }
    }
}

pub fn is_refused_login(failure: &Failure) -> bool {
    (failure.cause.as_ref()).is_some_and(|error| error.kind() == ErrorKind::Authentication)
}
