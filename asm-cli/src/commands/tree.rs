//! Builds the tree of commands from the catalog.

use clap::{Arg, ArgAction, Args, Command, Subcommand, value_parser};

use super::flags::{BODY, FILTER, Paging, SETTLING_TIME, SORT, Saving, Slicing, WAIT, Waiting};
use super::{Tool, body, by_name, edit, listing, parameters, watch};
use crate::catalog::{
    Column, KINDS, Operation, PRODUCT, RESOURCES, Resource, Returns, SUCCESSOR_NOTICE, TITLE,
    Waiter, waiter_named,
};
use crate::failure::EXIT_CODES;
use crate::options::{Options, Time};

/// Help is wrapped at this width on a wider terminal.
pub const MAX_WIDTH: usize = 110;

pub fn command() -> Command {
    let taken = own_flags();
    let resources = RESOURCES.iter().map(|it| resource(it, &taken));
    let root = Command::new("asm").subcommands(resources);
    Options::augment_args(Tool::augment_subcommands(root))
        .about(format!("Calls the {TITLE}"))
        .long_about(None)
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(MAX_WIDTH)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .after_long_help(EXIT_CODES)
}

/// The name of a resource's command. It gets a suffix if a built-in command has the same name.
pub fn name(resource: &Resource) -> String {
    if Tool::has_subcommand(resource.name) || resource.name == "help" {
        format!("{}-resource", resource.name)
    } else {
        resource.name.to_owned()
    }
}

/// The long flags that no parameter of the spec may take.
pub(super) fn own_flags() -> Vec<String> {
    let groups = [
        Options::augment_args,
        Slicing::augment_args,
        Paging::augment_args,
        Waiting::augment_args,
        Saving::augment_args,
    ];
    let all = (groups.into_iter()).fold(Command::new("all"), |command, add| add(command));
    let derived = all.get_arguments().filter_map(Arg::get_long);
    let others = [BODY, FILTER, SETTLING_TIME, SORT, WAIT, "help", "version"];
    derived.chain(others).map(str::to_owned).collect()
}

fn resource(resource: &Resource, taken: &[String]) -> Command {
    let operations = resource.operations.iter();
    let first_sentence = resource
        .doc
        .split_inclusive(". ")
        .next()
        .unwrap_or_default();
    let is_successor_only = operations.clone().all(|it| it.is_successor_only);
    Command::new(name(resource))
        .about(about(first_sentence.trim_end(), is_successor_only))
        .long_about(about(resource.doc, is_successor_only))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true)
        .subcommands(operations.map(|it| operation(resource, it, taken)))
        .subcommands(edit::update_of(resource).map(|it| edit(resource, it, taken)))
        .subcommands(
            resource
                .waiters
                .iter()
                .map(|it| waiter(resource, it, taken)),
        )
}

fn operation(resource: &Resource, operation: &Operation, taken: &[String]) -> Command {
    let gives_items = listing::gives_items(operation);
    let mut command = Command::new(operation.name)
        .aliases(operation.formerly)
        .args(parameters::arguments(operation, taken))
        .args((operation.filters || gives_items).then(|| filter(resource, operation)))
        .args((operation.sorts || gives_items).then(|| sort(resource, operation)));
    command = by_name::allow(command, operation);
    command = body::add_flags(command, operation);
    command = match operation.returns {
        Returns::Pages { .. } => Paging::augment_args(Slicing::augment_args(command)),
        Returns::Download => Saving::augment_args(command),
        Returns::Value(_) if gives_items => Slicing::augment_args(command),
        Returns::Nothing | Returns::Value(_) => command,
    };
    command = command.args(watch::arguments(operation));
    with_wait(command, operation)
        .about(about(operation.doc, operation.is_successor_only))
        .long_about(description(operation))
}

fn edit(resource: &Resource, update: &Operation, taken: &[String]) -> Command {
    let command = Command::new(edit::NAME).args(parameters::arguments(update, taken));
    let command = body::add_assignment_flags(by_name::allow(command, update), update);
    let noun = resource.items.map_or("item", |it| it.naming.noun);
    let summary = format!("Changes some members of the {noun}, and keeps the rest.");
    with_wait(command, update)
        .about(about(&summary, update.is_successor_only))
        .long_about([&summary, edit::DESCRIPTION, &description(update)].join("\n\n"))
}

/// Adds `--wait` and its flags, if the operation starts a job.
fn with_wait(command: Command, operation: &Operation) -> Command {
    let Some(follow_up) = operation.follow_ups.last() else {
        return command;
    };
    let (_, waiter) = waiter_named(follow_up.rule.name);
    let wait = Arg::new(WAIT).long(WAIT).action(ArgAction::SetTrue);
    waiting(command.arg(wait.help(waiter.doc)), waiter)
        .arg(settling_time(waiter))
        .mut_arg("deadline", |arg| arg.requires(WAIT))
        .mut_arg("interval", |arg| arg.requires(WAIT))
}

fn waiter(resource: &Resource, waiter: &Waiter, taken: &[String]) -> Command {
    let poll = &resource.operations[waiter.poll];
    let command = Command::new(waiter.name).args(parameters::arguments(poll, taken));
    waiting(by_name::allow(command, poll), waiter).about(about(waiter.doc, poll.is_successor_only))
}

fn waiting(command: Command, waiter: &Waiter) -> Command {
    Waiting::augment_args(command).mut_arg("deadline", |arg| {
        let help = arg.get_help().cloned().unwrap_or_default();
        arg.help(format!(
            "{help} [default: {}m]",
            waiter.rule.deadline_minutes
        ))
    })
}

fn settling_time(waiter: &Waiter) -> Arg {
    let help = "How long the job may take to show that it started, before the outcome is unknown";
    Arg::new(SETTLING_TIME)
        .long(SETTLING_TIME)
        .value_name("TIME")
        .value_parser(value_parser!(Time))
        .requires(WAIT)
        .help(format!("{help} [default: {}s]", waiter.rule.settle_seconds))
}

/// A command's line in the list of commands.
fn about(doc: &str, is_successor_only: bool) -> String {
    match is_successor_only {
        true => format!("{doc} [not known in {PRODUCT}]"),
        false => doc.to_owned(),
    }
}

fn description(operation: &Operation) -> String {
    let mut facts = format!("{}.", operation.route());
    if operation.destructive {
        facts += " Destructive: it asks first, and without a terminal needs --yes.";
    }
    let weakest = operation.evidence.path.max(operation.evidence.method);
    if operation.is_successor_only {
        facts += &format!(" {SUCCESSOR_NOTICE}");
    } else if weakest.is_weak() {
        facts += &format!(
            " The evidence for this route is weak ({}).",
            weakest.as_str()
        );
    }
    let lacking = KINDS.iter().filter(|kind| kind.lacks(&operation.route));
    let lacking = Vec::from_iter(lacking.map(|kind| kind.name));
    if !lacking.is_empty() {
        facts += &format!(" These kinds may lack it: {}.", lacking.join(", "));
    }
    for effect in operation.effects_help() {
        facts += &format!("\n\n{effect}");
    }
    let paragraphs = [operation.doc, &facts, operation.note];
    paragraphs.join("\n\n").trim().to_owned()
}

fn filter(resource: &Resource, operation: &Operation) -> Arg {
    let help = match listing::gives_items(operation) {
        true => {
            "Keep the items where COLUMN=VALUE; also != (is not), ~ (contains) and !~. A column is a header or the path of a member."
        }
        false => "Take only the items where COLUMN=VALUE, or COLUMN~TEXT (contains).",
    };
    let help =
        format!("{help} For one of several values: eq,COLUMN,A,B or co,COLUMN,A,B. Repeatable");
    Arg::new(FILTER)
        .long(FILTER)
        .value_name("FILTER")
        .action(ArgAction::Append)
        .help(with_columns(
            &help,
            operation.filters,
            resource.filter_columns,
        ))
}

fn sort(resource: &Resource, operation: &Operation) -> Arg {
    let help = "Sort by these columns; a minus before one reverses it";
    Arg::new(SORT)
        .long(SORT)
        .value_name("COLUMNS")
        .value_delimiter(',')
        .allow_hyphen_values(true)
        .action(ArgAction::Append)
        .help(with_columns(help, operation.sorts, resource.sort_columns))
}

fn with_columns(help: &str, is_sent: bool, columns: &[Column]) -> String {
    let names: Vec<_> = columns.iter().map(|it| it.name).collect();
    match is_sent && !names.is_empty() {
        true => format!("{help} [done by the appliance: {}]", names.join(", ")),
        false => help.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_or_flags_clash() {
        command().debug_assert();
    }

    #[test]
    fn a_resource_gives_way_to_a_built_in_command() {
        let audit = Resource {
            name: "audit",
            ..*RESOURCES[0]
        };
        assert_eq!(name(&audit), "audit-resource");
    }
}
