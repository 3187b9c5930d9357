//! The confirmation of one call.

use asm_generated::__private::Call;
use asm_generated::__private::wire::{self, Field};
use asm_generated::{Client, ErrorKind, Format};

use crate::catalog::{Operation, Resource};
use crate::confirmation::{self, Confirmation};
use crate::failure::{Failure, Result};
use crate::items::{self, Items};
use crate::options::Options;

/// What is known of a call besides its request.
pub struct Subject<'a> {
    pub client: &'a Client,
    pub wire: Format,
    /// `None` for a route that the spec lacks.
    pub operation: Option<&'a Operation>,
    /// The values in the operation's path.
    pub ids: &'a [String],
    /// The name by which the only id was found.
    pub name: Option<&'a str>,
    pub body: Option<&'a dyn Field>,
}

impl Subject<'_> {
    /// Asks, unless `--yes` was given. Only then does it fetch the names of the items.
    ///
    /// `why` is a phrase such as "is destructive".
    pub fn confirm(&self, options: &Options, call: &Call, why: &str) -> Result<()> {
        if options.yes {
            return Ok(());
        }
        let preview = call.preview(None)?;
        let request = format!("{} {}", preview.method, preview.url);
        confirmation::is_due(options, &format!("{request} {why}"))?;
        let question = match self.operation.filter(|it| !it.doc.is_empty()) {
            Some(operation) => {
                // `asm api` has only the bytes of its body, which the call can decode.
                let sent = call.sent_model();
                let body = self.body.and_then(|body| body.view().record());
                let question = self.describe(operation)?;
                question.effect(self.client, operation, body.or(sent.as_deref()))
            }
            None => Confirmation::new(&format!("This call {why}.")),
        };
        question
            .detail("request", &request)
            .ask(options, self.client)
    }

    fn describe(&self, operation: &Operation) -> Result<Confirmation> {
        let mut question = Confirmation::new(operation.doc);
        for (input, id) in operation.ids().zip(self.ids) {
            if let Some(resource) = input.named_resource() {
                question = self.with_item(question, resource, id)?;
            }
        }
        let Some(body) = self.body.and_then(|it| it.view().record()) else {
            return Ok(question);
        };
        if let Some(name) =
            wire::item_name(wire::View::Record(body)).filter(|_| self.ids.is_empty())
        {
            question = question.item("name", Some(&name), None);
        }
        for property in operation.route.selects {
            if let Some(value) = wire::member(body, property) {
                question = question.detail("items", &format!("{property} {}", value.to_json()));
            }
        }
        Ok(question)
    }

    fn with_item(
        &self,
        question: Confirmation,
        resource: &Resource,
        id: &str,
    ) -> Result<Confirmation> {
        let items = Items::of(self.client, self.wire, resource)?;
        let name = match self.name {
            Some(name) => Ok(Some(name.to_owned())),
            None => items.get(Some(id)).map(|it| items::name_of(&*it)),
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
    (failure.cause.as_ref()).is_some_and(|it| it.kind() == ErrorKind::Authentication)
}
