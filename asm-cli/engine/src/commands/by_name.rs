//! `--name` in place of an id.

use asm_description::{Input, Operation, Resource};
use clap::{Arg, ArgGroup, ArgMatches, Command};

use super::parameters;
use crate::described::Described;
use crate::terminal;
use crate::terminal::failure::{Exit, Failure};

const NAME: &str = "name";
/// Clap's ids. That of a parameter always holds a colon, and those of derived flags no space.
pub(super) const ARGUMENT: &str = "item name";
const GROUP: &str = "id or name";

/// The operation's only id, with the resource in whose list a name is looked up.
fn target(
    described: &'static Described,
    operation: &'static Operation,
) -> Option<(&'static Input, &'static Resource)> {
    let [id] = Vec::from_iter(operation.ids())[..] else {
        return None;
    };
    // The operation's own `--name` keeps its meaning.
    let is_taken = operation.flags().any(|parameter| parameter.flag() == NAME);
    Some((id, described.api.named_resource(id).filter(|_| !is_taken)?))
}

/// Lets a command that has the arguments of `operation` take `--name`, if it can.
pub(super) fn allow(
    described: &'static Described,
    command: Command,
    operation: &'static Operation,
) -> Command {
    let Some((id, access)) = target(described, operation)
        .and_then(|(id, resource)| Some((id, resource.items.as_ref()?)))
    else {
        return command;
    };
    let property = described.api.models[&access.model]
        .name_property
        .as_deref()
        .unwrap_or(NAME);
    let noun = &access.noun;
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
pub(super) fn given<'a>(
    described: &'static Described,
    operation: &'static Operation,
    matches: &'a ArgMatches,
) -> Option<(&'static Resource, &'a str)> {
    let name = matches.try_get_one::<String>(ARGUMENT).ok()??;
    Some((target(described, operation)?.1, name))
}

/// Points a person to `--name` when an id was not found, as they may have typed a name in its place.
pub(super) fn suggest(
    described: &'static Described,
    failure: Failure,
    operation: &'static Operation,
    matches: &ArgMatches,
) -> Failure {
    let took_id =
        target(described, operation).is_some() && given(described, operation, matches).is_none();
    if failure.exit == Exit::NotFound && took_id && terminal::is_attended() {
        failure.advise("if that is a name and not an id, put --name before it")
    } else {
        failure
    }
}
