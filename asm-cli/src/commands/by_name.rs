//! `--name` in place of an id.

use clap::{Arg, ArgGroup, ArgMatches, Command};

use super::operation::Invocation;
use super::parameters;
use crate::catalog::{Input, Operation, Resource};
use crate::failure::{Exit, Failure};
use crate::items::{Items, id_of};
use crate::terminal;

const NAME: &str = "name";
/// Clap's ids. That of a parameter always holds a colon, and those of derived flags no space.
pub const ARGUMENT: &str = "item name";
const GROUP: &str = "id or name";

/// The operation's only id, with the resource in whose list a name is looked up.
fn target(operation: &Operation) -> Option<(&'static Input, &'static Resource)> {
    let [id] = Vec::from_iter(operation.ids())[..] else {
        return None;
    };
    // The operation's own `--name` keeps its meaning.
    let is_taken = operation.flags().any(|it| it.name == NAME);
    Some((id, id.named_resource().filter(|_| !is_taken)?))
}

/// Lets a command that has the arguments of `operation` take `--name`, if it can.
pub fn allow(command: Command, operation: &Operation) -> Command {
    let Some((id, access)) = target(operation).and_then(|(id, it)| Some((id, it.items?))) else {
        return command;
    };
    let property = (access.model)().table().name_property().unwrap_or(NAME);
    let noun = access.naming.noun;
    let name = Arg::new(ARGUMENT)
        .long(NAME)
        .value_name("NAME")
        .value_parser(not_blank)
        .help(format!(
            "Find the {noun} by its exact `{property}`, in place of its id"
        ));
    let id = parameters::id_of(id);
    (command.arg(name).mut_arg(&id, |arg| arg.required(false)))
        .group(ArgGroup::new(GROUP).arg(id).arg(ARGUMENT).required(true))
}

/// A blank name most likely comes from a shell variable that is not set.
pub fn not_blank(name: &str) -> Result<String, &'static str> {
    match name.trim() {
        "" => Err("a name cannot be blank"),
        _ => Ok(name.to_owned()),
    }
}

/// The value of `--name`, with the resource that it belongs to.
pub fn given<'a>(
    operation: &Operation,
    matches: &'a ArgMatches,
) -> Option<(&'static Resource, &'a str)> {
    let name = matches.try_get_one::<String>(ARGUMENT).ok()??;
    Some((target(operation)?.1, name))
}

/// Fails if `--name` no longer names the item that it was looked up as. A question may take long.
pub fn check_again(call: &Invocation) -> Result<(), Failure> {
    let Some((resource, name)) = given(call.operation, call.matches) else {
        return Ok(());
    };
    let items = Items::of(&call.client, call.wire, resource)?;
    let named = items.all_named(name)?;
    if named
        .iter()
        .any(|item| id_of(&**item).as_deref() == call.id())
    {
        return Ok(());
    }
    let noun = items.noun();
    let message =
        format!("the {noun} {name:?} was renamed or removed meanwhile, so nothing was sent");
    Err(Failure::new(Exit::Changed, message))
}

/// Points a person to `--name` when an id was not found, as they may have typed a name in its place.
pub fn suggest(failure: Failure, operation: &Operation, matches: &ArgMatches) -> Failure {
    let took_id = target(operation).is_some() && given(operation, matches).is_none();
    match failure.exit == Exit::NotFound && took_id && terminal::is_attended() {
        true => failure.advise("if that is a name and not an id, put --name before it"),
        false => failure,
    }
}
