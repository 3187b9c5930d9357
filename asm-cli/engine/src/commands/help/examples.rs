//! Examples for the commands of a resource, made from the description.

use std::borrow::Borrow;

use asm_description::{Input, Operation, Resource, Type};
use asm_runtime::__private::wire::Kind;
use clap::Command;

use crate::commands::flags::{FILTER, SORT, WAIT};
use crate::commands::watch::WATCH;
use crate::commands::{by_name, parameters};
use crate::described::Described;
use crate::output::Role;
use crate::output::columns::{Columns, last_step};
use crate::terminal::names::PROGRAM;

/// The commands whose first example is repeated on their resource's page, if it has them.
const EVERYDAY: [&str; 5] = ["list", "get", "create", "edit", "delete"];
/// How many members an example of `--set` fills in.
const MEMBERS: usize = 3;

/// Gives a resource's command and all those under it their examples, unless they have some.
pub fn add(described: &'static Described, command: Command, resource: &Resource) -> Command {
    let prefix = format!("{PROGRAM} {}", command.get_name());
    let lines = |command: &Command| {
        let page = Page {
            described,
            resource,
            command,
            start: format!("{prefix} {}", command.get_name()),
        };
        page.examples()
    };
    let everyday = EVERYDAY
        .iter()
        .filter_map(|name| command.find_subcommand(name));
    let mut chosen: Vec<_> = everyday.collect();
    if chosen.is_empty() {
        chosen.extend(command.get_subcommands().take(EVERYDAY.len()));
    }
    let overview: Vec<_> = chosen
        .into_iter()
        .flat_map(|command| lines(command).into_iter().next())
        .collect();
    command
        .before_help(section(&overview))
        .mut_subcommands(|command| match command.get_before_help() {
            Some(_) => command,
            None => {
                let examples = section(&lines(&command));
                command.before_help(examples)
            }
        })
}

pub fn section(lines: &[impl Borrow<str>]) -> String {
    format!("Examples:\n  {}", lines.join("\n  "))
}

struct Page<'a> {
    described: &'static Described,
    resource: &'a Resource,
    command: &'a Command,
    /// Such as `network get`.
    start: String,
}

impl Page<'_> {
    fn examples(&self) -> Vec<String> {
        let (name, resource) = (self.command.get_name(), self.resource);
        if let Some(operation) = resource
            .operations
            .iter()
            .find(|operation| operation.command() == name)
        {
            return self.of_operation(operation);
        }
        if let Some(waiter) = resource
            .waiters
            .iter()
            .find(|waiter| waiter.command() == name)
        {
            let calls = self.calls(&resource.operations[waiter.poll]);
            return vec![
                calls[0].clone(),
                format!("{} --deadline 2h", calls[calls.len() - 1]),
            ];
        }
        self.of_edit()
    }

    fn has(&self, flag: &str) -> bool {
        self.command.get_arguments().any(|arg| arg.get_id() == flag)
    }

    /// The command with its required parameters: by name if it takes one, and then by id.
    fn calls(&self, operation: &Operation) -> Vec<String> {
        let is_needed =
            |input: &&Input| input.required || operation.selects.first() == Some(&input.wire);
        let value = |input: &Input| sample(self.described.kind(&input.ty), &input.flag());
        let flag = |input: &Input| {
            let id = parameters::id_of(input);
            let arg = self
                .command
                .get_arguments()
                .find(|arg| arg.get_id() == &id)?;
            Some(format!(" --{}={}", arg.get_long()?, value(input)))
        };
        let flags: String = operation
            .flags()
            .filter(is_needed)
            .filter_map(flag)
            .collect();
        let ids: String = operation
            .ids()
            .map(|id| format!(" {}", value(id)))
            .collect();
        let parents = ids.rsplit_once(' ').unwrap_or_default().0;
        let by_name = self
            .has(by_name::ARGUMENT)
            .then(|| format!("{parents} --name NAME"));
        let items = by_name.into_iter().chain([ids]);
        items
            .map(|item| format!("{}{item}{flags}", self.start))
            .collect()
    }

    fn of_operation(&self, operation: &Operation) -> Vec<String> {
        let mut lines = self.calls(operation);
        if let Some(body) = operation.body() {
            let members = self.members_to_create(operation, body);
            let with_members = members.map(|members| format!("{}{members}", lines[0]));
            let with_file = lines
                .iter()
                .map(|call| format!("{call} --body {}", file_name(&body.ty)));
            lines = with_members.into_iter().chain(with_file).collect();
        }
        let first = lines[0].clone();
        let columns = Columns::for_operation(self.described, self.resource, operation);
        let filter = self.has(FILTER).then(|| filter(&columns));
        let sort = self.has(SORT).then(|| sort(&columns));
        let extras = [
            filter.flatten(),
            sort.flatten(),
            self.has(WATCH).then(|| "--watch".to_owned()),
            self.has("save").then(|| "--save FILE".to_owned()),
            self.has(WAIT).then(|| "--wait".to_owned()),
            (!operation.read_only).then(|| "--dry-run".to_owned()),
        ];
        lines.extend(
            extras
                .into_iter()
                .flatten()
                .map(|extra| format!("{first} {extra}")),
        );
        lines
    }

    /// `--set` flags for a new item. An update gets none, as it would erase every other member.
    fn members_to_create(&self, operation: &Operation, body: &Input) -> Option<String> {
        let create = &self.resource.operations[self.resource.items.as_ref()?.create?];
        let columns = Columns::of(self.described, self.described.kind(&body.ty));
        // A destructive create needs more than a few members.
        if create.key != operation.key || operation.destructive || !self.has("set") {
            return None;
        }
        let name = columns.name()?;
        let mut flags: String = settable(&columns).map(|path| set(path, &columns)).collect();
        let mut neighbours = columns.names_like(name).into_iter();
        let secret = neighbours.find(|path| matches!(columns.kind(path), Some(Kind::Secret)));
        flags.extend(secret.map(|path| format!(" --set-file {path}=-")));
        Some(flags)
    }

    /// `edit` has the arguments of the operation that updates the item.
    fn of_edit(&self) -> Vec<String> {
        let Some((access, update)) = self
            .resource
            .items
            .as_ref()
            .and_then(|items| Some((items, items.update?)))
        else {
            return vec![self.start.clone()];
        };
        let calls = self.calls(&self.resource.operations[update]);
        let columns = Columns::of(
            self.described,
            Kind::Model(self.described.factory(&access.model)),
        );
        let member = settable(&columns).last().map(|path| set(path, &columns));
        let changes = member.iter().flat_map(|member| {
            [
                format!("{}{member}", calls[0]),
                format!("{}{member} --dry-run", calls[calls.len() - 1]),
            ]
        });
        changes
            .chain([format!("{}    # in your editor", calls[0])])
            .collect()
    }
}

/// The first columns of a model's table that a user would fill in, as opposed to the server.
fn settable(columns: &Columns) -> impl Iterator<Item = &str> {
    let is_settable = |path: &&str| {
        !matches!(Role::of(path, columns), Role::Id | Role::Status)
            && !["By", "Date", "Count"]
                .iter()
                .any(|end| path.ends_with(end))
    };
    columns
        .usual()
        .iter()
        .map(String::as_str)
        .filter(is_settable)
        .take(MEMBERS)
}

fn set(path: &str, columns: &Columns) -> String {
    let parent = path
        .rsplit_once('.')
        .and_then(|(parent, _)| columns.kind(parent));
    if let Some(Kind::Union(union, _)) = parent
        && let Some(kind) = union.kinds.first().filter(|_| union.tag == last_step(path))
    {
        return format!(" --set {path}={kind}");
    }
    let value = match columns.kind(path) {
        Some(kind @ (Kind::Enum(_) | Kind::Integer | Kind::Number | Kind::Boolean)) => {
            sample(kind, path)
        }
        _ if columns.name() == Some(path) => "NAME".to_owned(),
        _ => "TEXT".to_owned(),
    };
    format!(" --set {path}={value}")
}

/// Prefers a status, then another enum, then the name.
fn filter(columns: &Columns) -> Option<String> {
    let word = |role| {
        let mut paths = columns
            .usual()
            .iter()
            .filter(|path| Role::of(path, columns) == role);
        paths.find_map(|path| match columns.kind(path)? {
            kind @ Kind::Enum(_) => Some(format!(
                "{}={}",
                columns.short_name(path),
                sample(kind, path)
            )),
            _ => None,
        })
    };
    let text = || {
        Some(format!(
            "{}~TEXT",
            columns.short_name(main_column(columns)?)
        ))
    };
    let filter = word(Role::Status)
        .or_else(|| word(Role::Word))
        .or_else(text)?;
    Some(format!("--filter {filter}"))
}

fn sort(columns: &Columns) -> Option<String> {
    Some(format!(
        "--sort=-{} --limit 10",
        columns.short_name(main_column(columns)?)
    ))
}

fn main_column(columns: &Columns) -> Option<&str> {
    (columns.name()).or_else(|| columns.usual().first().map(String::as_str))
}

/// A value of a type, or for text a placeholder in capitals.
fn sample(kind: Kind, name: &str) -> String {
    match kind {
        Kind::List(item) => sample(*item, name),
        Kind::Integer | Kind::Number => "1".to_owned(),
        Kind::Boolean => "true".to_owned(),
        Kind::Secret => "FILE".to_owned(),
        Kind::Enum(table) if !table.values.is_empty() => {
            let word = table.word(0);
            shlex::try_quote(word).unwrap_or(word.into()).into_owned()
        }
        _ => last_step(name).to_uppercase().replace('-', "_"),
    }
}

fn file_name(body: &Type) -> String {
    match body {
        Type::Model(_) => format!("{body}.json"),
        _ => "body.json".to_owned(),
    }
}
