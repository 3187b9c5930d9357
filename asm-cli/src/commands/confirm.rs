//! The confirmation of one call.

use asm_generated::__private::Call;
use asm_generated::__private::wire::Field;
use asm_generated::{Client, ErrorKind};

use super::operation::Invocation;
use crate::catalog::Resource;
use crate::confirmation::{self, Confirmation};
use crate::failure::{Failure, Result};
use crate::items::{self, Items};
use crate::options::Options;

/// For a call that may not be in the spec. `why` is a phrase such as "is destructive".
pub fn any_call(options: &Options, client: &Client, call: &Call, why: &str) -> Result<()> {
    if options.yes {
        return Ok(());
    }
    Confirmation::new(&format!("{} {why}.", request_line(call)?)).ask(options, client)
}

/// For a destructive operation. It fetches the names of the items, but only if it will ask.
pub fn operation(invocation: &Invocation, call: &Call, body: Option<&dyn Field>) -> Result<()> {
    let Invocation {
        options,
        operation,
        ids,
        ..
    } = invocation;
    if options.yes {
        return Ok(());
    }
    let request = request_line(call)?;
    confirmation::is_due(options, &format!("{request} is destructive"))?;
    let mut question = Confirmation::new(operation.doc);
    for (input, id) in operation.ids().zip(ids) {
        if let Some(resource) = input.named_resource() {
            question = with_item(question, invocation, resource, id)?;
        }
    }
    if let (true, Some(access)) = (ids.is_empty(), invocation.resource.items) {
        let name = body.and_then(items::name_of);
        question = question.item(access.naming.noun, name.as_deref(), None);
    }
    (question.detail("request", &request)).ask(options, &invocation.client)
}

fn with_item(
    question: Confirmation,
    invocation: &Invocation,
    resource: &Resource,
    id: &str,
) -> Result<Confirmation> {
    let items = Items::of(&invocation.client, invocation.wire, resource)?;
    let name = match invocation.name() {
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

fn is_refused_login(failure: &Failure) -> bool {
    (failure.cause.as_ref()).is_some_and(|it| it.kind() == ErrorKind::Authentication)
}

fn request_line(call: &Call) -> Result<String> {
    let request = call.preview(None)?;
    Ok(format!("{} {}", request.method, request.url))
}
