//! `--name` in place of an id.

use asm_description::{Input, Operation};
use asm_runtime::__private::wire::Field;
use asm_runtime::__private::{Call, Fetch, NameRule, block_on, listed_id};
use asm_runtime::Format;
use clap::{Arg, ArgGroup, ArgMatches, Command};

use super::parameters;
use crate::connection::Connection;
use crate::described::Described;
use crate::output::Cells;
use crate::terminal;
use crate::terminal::failure::{Exit, Failure};

const NAME: &str = "name";
/// Clap's ids. That of a parameter always holds a colon, and those of derived flags no space.
pub(super) const ARGUMENT: &str = "item name";
const GROUP: &str = "id or name";

/// How the last id of an operation's path is found by name.
pub(super) struct Target {
    id: &'static Input,
    /// The list to search. It takes the ids that come before.
    list: &'static Operation,
    pub rule: NameRule,
    name_property: &'static str,
    /// The property that the path holds, if it is not the item's id.
    address: Option<&'static str>,
}

fn target(described: &'static Described, operation: &'static Operation) -> Option<Target> {
    // The operation's own `--name` keeps its meaning.
    if operation.flags().any(|parameter| parameter.flag() == NAME) {
        return None;
    }
    let (api, id) = (&described.api, operation.ids().last()?);
    let resource = api
        .named_resource(id)
        .filter(|_| operation.ids().count() == 1);
    let (list, model, rule, address) =
        match resource.and_then(|resource| Some((resource, resource.items.as_ref()?))) {
            Some((resource, items))
                if api.auth.is_none() || described.plan().list_for(api, operation).is_none() =>
            {
                (
                    &resource.operations[items.list?],
                    &api.models[&items.model],
                    described.name_rule(items),
                    None,
                )
            }
            // A spec with a login of its own names its items, so nothing is inferred for it.
            _ => {
                let (list, home) = api
                    .auth
                    .as_ref()
                    .and_then(|_| described.plan().list_for(api, operation))?;
                let model = &api.models[home.model];
                let noun = model.item.module.replace('_', " ").leak();
                (
                    list,
                    model,
                    NameRule { noun, filter: None },
                    Some(&*home.address[0]),
                )
            }
        };
    let name_property = model
        .name_property
        .as_deref()
        .filter(|name| Some(*name) != address)?;
    Some(Target {
        id,
        list,
        rule,
        name_property,
        address,
    })
}

impl Target {
    fn listing(&self, connection: &Connection, wire: Format, parents: &[String]) -> (Call, Fetch) {
        let (described, call) = (
            connection.described,
            connection.call(wire, self.list, parents),
        );
        (
            described.paged(self.list, call),
            described.fetch_all(self.list),
        )
    }

    fn id_of(&self, item: &dyn Field) -> Result<String, Failure> {
        let Some(path) = self.address else {
            return Ok(listed_id(item)?);
        };
        let id = Cells::of(item.view())
            .find(path)
            .map(|id| id.to_string())
            .filter(|id| !id.is_empty());
        id.ok_or_else(|| {
            Failure::new(
                Exit::NotFound,
                format!("the {} is listed without its `{path}`", self.rule.noun),
            )
        })
    }

    /// The id of the one item with exactly this name.
    pub fn id_named(
        &self,
        connection: &Connection,
        wire: Format,
        parents: &[String],
        name: &str,
    ) -> Result<String, Failure> {
        let (call, fetch) = self.listing(connection, wire, parents);
        self.id_of(&*block_on(self.rule.find(call, fetch, name))?)
    }

    /// The id of every item with exactly this name.
    pub fn ids_named(
        &self,
        connection: &Connection,
        wire: Format,
        parents: &[String],
        name: &str,
    ) -> Result<Vec<String>, Failure> {
        let (call, fetch) = self.listing(connection, wire, parents);
        let items = block_on(self.rule.all_named(call, fetch, name))?;
        Ok(items
            .iter()
            .filter_map(|item| self.id_of(&**item).ok())
            .collect())
    }
}

/// Lets a command that has the arguments of `operation` take `--name`, if it can.
pub(super) fn allow(
    described: &'static Described,
    command: Command,
    operation: &'static Operation,
) -> Command {
    let Some(Target {
        id,
        rule,
        name_property: property,
        ..
    }) = target(described, operation)
    else {
        return command;
    };
    let noun = rule.noun;
    let name = Arg::new(ARGUMENT)
        .long(NAME)
        .value_name("NAME")
        .value_parser(not_blank)
        .help(format!(
            "Find the {noun} by its exact `{property}`, in place of its id"
        ));
    let id = parameters::id_of(id);
    if operation.ids().count() > 1 {
        // The usage line would show a group before the ids that precede it.
        let either = |arg: Arg| {
            arg.required(false)
                .required_unless_present(ARGUMENT)
                .conflicts_with(ARGUMENT)
        };
        return command.arg(name).mut_arg(&id, either);
    }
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

/// The value of `--name`, with the way to look it up.
pub(super) fn given<'a>(
    described: &'static Described,
    operation: &'static Operation,
    matches: &'a ArgMatches,
) -> Option<(Target, &'a str)> {
    let name = matches.try_get_one::<String>(ARGUMENT).ok()??;
    Some((target(described, operation)?, name))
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
