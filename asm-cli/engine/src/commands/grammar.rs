//! Builds the tree of commands from the description.

use std::cell::LazyCell;

use asm_description::{Api, Column, Operation, Resource, Waiter, one_line};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, Args, Command, Subcommand, value_parser};

use super::flags::{BODY, FILTER, Paging, SETTLING_TIME, SORT, Saving, Slicing, WAIT, Waiting};
use super::{Options, Program, Tool, body, by_name, listing, parameters, watch};
use crate::connection::settings::Time;
use crate::described::Described;
use crate::terminal::names::SERVER;

/// Help is wrapped at this width on a wider terminal.
pub const MAX_WIDTH: usize = 110;

pub const EDIT: &str = "edit";
const EDIT_DESCRIPTION: &str = "\
Without --set, --set-file or --unset, it opens the item as YAML in $VISUAL or $EDITOR. It shows the \
difference with secrets hidden, and --dry-run stops there. If the item has changed meanwhile, it \
sends nothing. Otherwise it sends the whole item with `update`:";

/// The operation that `edit` sends. `None` if the resource has none, or has an `edit` of its own.
pub fn update_of(resource: &'static Resource) -> Option<&'static Operation> {
    let mut operations = resource.operations.iter();
    let is_taken = operations.any(|operation| {
        operation.command() == EDIT || operation.former_commands().any(|name| name == EDIT)
    }) || resource
        .waiters
        .iter()
        .any(|waiter| waiter.command() == EDIT);
    let position = resource.items.as_ref()?.update.filter(|_| !is_taken)?;
    Some(&resource.operations[position])
}

/// A resource gets its subcommands only if `is_wanted` names it. Building all would slow every run.
pub fn command(program: &Program, is_wanted: &dyn Fn(&str) -> bool) -> Command {
    let (described, taken) = (program.described, LazyCell::new(own_flags));
    let resources = described.api.resources.iter().map(|resource| {
        let command = resource_command(program, resource);
        if !is_wanted(command.get_name()) {
            return command;
        }
        command.subcommands(
            Branch {
                described,
                resource,
                taken: &taken,
            }
            .commands(),
        )
    });
    let root = Command::new(program.names.program).subcommands(resources);
    let has_site = (described.api.resources.iter()).any(|resource| resource.site_section.is_some());
    let root = Tool::augment_subcommands(root).mut_subcommands(|tool| match tool.get_name() {
        "apply" | "export" => tool.hide(!has_site),
        _ => tool,
    });
    Options::augment_args(program.tasks.add_to(root))
        .mut_args(|flag| fit_to_api(flag, &described.api))
        .about(format!("Calls the {}", described.api.title))
        .long_about(None)
        .version(program.version)
        .max_term_width(MAX_WIDTH)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// Gives `--kind` its values, and hides the global flags that mean nothing to this API.
fn fit_to_api(flag: Arg, api: &'static Api) -> Arg {
    match flag.get_id().as_str() {
        "kind" => {
            let kinds = api
                .kinds
                .iter()
                .map(|kind| PossibleValue::new(&kind.key).help(&kind.title));
            (flag.value_parser(PossibleValuesParser::new(kinds))).hide(api.kinds.is_empty())
        }
        // Fixed credentials need no login.
        "auth" | "domain" | "api_secret_file" => flag.hide(api.auth.is_some()),
        "api_key_file" if api.auth.is_some() => flag.hide_short_help(false),
        "native_tls" => flag.hide(api.auth.is_some()),
        "wire" => flag.hide(api.format.is_some()),
        _ => flag,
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
    let others = [
        BODY,
        FILTER,
        SETTLING_TIME,
        SORT,
        WAIT,
        watch::WATCH,
        "help",
        "version",
    ];
    derived.chain(others).map(str::to_owned).collect()
}

fn resource_command(program: &Program, resource: &Resource) -> Command {
    let (api, doc) = (&program.described.api, one_line(&resource.doc));
    let first_sentence = doc.split_inclusive(". ").next().unwrap_or_default();
    let is_successor_only = resource.is_successor_only();
    Command::new(program.command_name(resource))
        .about(about(api, first_sentence.trim_end(), is_successor_only))
        .long_about(about(api, &doc, is_successor_only))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true)
}

/// Builds the commands of one resource.
struct Branch<'a> {
    described: &'static Described,
    resource: &'static Resource,
    /// The [`own_flags`].
    taken: &'a [String],
}

impl Branch<'_> {
    fn commands(&self) -> Vec<Command> {
        let resource = self.resource;
        (resource
            .operations
            .iter()
            .map(|operation| self.operation(operation)))
        .chain(update_of(resource).map(|update| self.edit(update)))
        .chain(resource.waiters.iter().map(|waiter| self.waiter(waiter)))
        .collect()
    }

    /// A command with the parameters of an operation.
    fn start(&self, name: String, doc: &str, operation: &Operation) -> Command {
        Command::new(name)
            .about(about(
                &self.described.api,
                doc,
                operation.is_successor_only(),
            ))
            .args(parameters::arguments(self.described, operation, self.taken))
    }

    fn operation(&self, operation: &'static Operation) -> Command {
        let (described, resource) = (self.described, self.resource);
        let gives_items = listing::gives_items(operation);
        let mut command = (self.start(operation.command(), &one_line(&operation.doc), operation))
            .aliases(operation.former_commands())
            .args((operation.filters() || gives_items).then(|| filter(resource, operation)))
            .args((operation.sorts() || gives_items).then(|| sort(resource, operation)));
        command = by_name::allow(described, command, operation);
        command = body::add_flags(described, command, operation);
        if gives_items {
            command = Slicing::augment_args(command);
        }
        if operation.paging.is_some() {
            command = Paging::augment_args(command);
        }
        if operation.is_download() {
            command = Saving::augment_args(command);
        }
        command = self.with_wait(command.args(watch::arguments(operation)), operation);
        let long_about = description(&described.api, operation);
        with_evidence(command, operation).long_about(long_about)
    }

    fn edit(&self, update: &'static Operation) -> Command {
        let described = self.described;
        let noun = self
            .resource
            .items
            .as_ref()
            .map_or("item", |items| &items.noun);
        let summary = format!("Changes some members of the {noun}, and keeps the rest.");
        let command = by_name::allow(
            described,
            self.start(EDIT.to_owned(), &summary, update),
            update,
        );
        let command = self.with_wait(
            body::add_assignment_flags(described, command, update),
            update,
        );
        let paragraphs = [
            &summary,
            EDIT_DESCRIPTION,
            &description(&described.api, update),
        ];
        with_evidence(command, update).long_about(paragraphs.join("\n\n"))
    }

    /// Adds `--wait` and its flags, if the operation starts a job.
    fn with_wait(&self, command: Command, operation: &Operation) -> Command {
        let Some(follow_up) = operation.follow_ups.last() else {
            return command;
        };
        let (_, waiter) = self.described.api.waiter_for(self.resource, follow_up);
        let wait = Arg::new(WAIT).long(WAIT).action(ArgAction::SetTrue);
        waiting(command.arg(wait.help(one_line(&waiter.doc))), waiter)
            .arg(settling_time(waiter))
            .mut_arg("deadline", |arg| arg.requires(WAIT))
            .mut_arg("interval", |arg| arg.requires(WAIT))
    }

    fn waiter(&self, waiter: &Waiter) -> Command {
        let poll = &self.resource.operations[waiter.poll];
        let command = self.start(waiter.command(), &one_line(&waiter.doc), poll);
        waiting(by_name::allow(self.described, command, poll), waiter)
    }
}

fn waiting(command: Command, waiter: &Waiter) -> Command {
    Waiting::augment_args(command).mut_arg("deadline", |arg| {
        let help = arg.get_help().cloned().unwrap_or_default();
        arg.help(format!("{help} [default: {}m]", waiter.deadline_minutes))
    })
}

fn settling_time(waiter: &Waiter) -> Arg {
    let help = "How long the job may take to show that it started, before the outcome is unknown";
    Arg::new(SETTLING_TIME)
        .long(SETTLING_TIME)
        .value_name("TIME")
        .value_parser(value_parser!(Time))
        .requires(WAIT)
        .help(format!("{help} [default: {}s]", waiter.settle_seconds))
}

/// A command's line in the list of commands.
fn about(api: &Api, doc: &str, is_successor_only: bool) -> String {
    if is_successor_only {
        format!("{doc} [not known in {}]", api.product)
    } else {
        doc.to_owned()
    }
}

/// What a call does, and what to know before sending it.
fn description(api: &Api, operation: &Operation) -> String {
    let mut facts = format!("{}.", operation.route);
    if operation.destructive {
        facts += " Destructive: it asks first, and without a terminal needs --yes.";
    }
    if operation.is_successor_only() {
        facts += &format!(" {}", api.successor_notice());
    }
    let lacking = api
        .kinds
        .iter()
        .filter(|kind| kind.lacks.contains(&operation.route));
    let lacking = Vec::from_iter(lacking.map(|kind| &*kind.key));
    if !lacking.is_empty() {
        facts += &format!(" These kinds may lack it: {}.", lacking.join(", "));
    }
    for effect in &operation.effects {
        facts += &format!(
            "\n\n{}",
            one_line(&Some(operation.effect_in_words(api, effect)))
        );
    }
    let paragraphs = [one_line(&operation.doc), facts, one_line(&operation.note)];
    paragraphs.join("\n\n").trim().to_owned()
}

/// Ends `--help` with the evidence for the call, after any list of its body's members.
fn with_evidence(command: Command, operation: &Operation) -> Command {
    let members = command.get_after_help().map(ToString::to_string);
    let paragraphs = members
        .into_iter()
        .chain(operation.evidence_in_words(|_| true));
    command.after_long_help(Vec::from_iter(paragraphs).join("\n\n"))
}

fn filter(resource: &Resource, operation: &Operation) -> Arg {
    let help = if listing::gives_items(operation) {
        "Keep the items where COLUMN=VALUE; also != (is not), ~ (contains) and !~. A column is a header or the path of a member."
    } else {
        "Take only the items where COLUMN=VALUE, or COLUMN~TEXT (contains)."
    };
    let help =
        format!("{help} For one of several values: eq,COLUMN,A,B or co,COLUMN,A,B. Repeatable");
    Arg::new(FILTER)
        .long(FILTER)
        .value_name("FILTER")
        .action(ArgAction::Append)
        .help(with_columns(
            &help,
            operation.filters(),
            &resource.filter_columns,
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
        .help(with_columns(
            help,
            operation.sorts(),
            &resource.sort_columns,
        ))
}

fn with_columns(help: &str, is_sent: bool, columns: &Option<Vec<Column>>) -> String {
    let names = Vec::from_iter(columns.iter().flatten().map(|column| &*column.wire));
    if is_sent && !names.is_empty() {
        format!("{help} [done by the {SERVER}: {}]", names.join(", "))
    } else {
        help.to_owned()
    }
}
