//! The flags that give a call its body.

use std::path::PathBuf;

use asm_description::{Input, Operation, Type};
use asm_runtime::__private::Call;
use asm_runtime::__private::wire::copy;
use asm_runtime::Format;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};

use super::flags::BODY;
use super::{Context, body_help, parameters};
use crate::described::Described;
use crate::terminal::failure::Result;
use crate::terminal::{hidden, input};
use crate::values::assignments::{self, Assignment};
use crate::values::document::Document;
use crate::values::member_path::MemberPath;
use crate::values::walk::Typed;
use crate::values::{placeholders, validation};

const SET: &str = "set";
const SET_FILE: &str = "set-file";
const UNSET: &str = "unset";

/// Adds `--body` and the flags that set members, if the operation takes a body.
pub fn add_flags(
    described: &'static Described,
    command: Command,
    operation: &Operation,
) -> Command {
    let Some(input) = operation.body() else {
        return command;
    };
    if operation.has_raw_body() {
        return command.arg(
            file_flag(input)
                .required(input.required)
                .help("The file to send as it is; - for standard input"),
        );
    }
    let command = add_assignment_flags(described, command.arg(file_flag(input)), operation);
    let has_flag = |id: &&str| command.get_arguments().any(|arg| arg.get_id() == id);
    let sources: Vec<_> = [BODY, SET, SET_FILE].into_iter().filter(has_flag).collect();
    let content = ArgGroup::new("content").args(sources);
    command.group(content.required(input.required).multiple(true))
}

fn file_flag(input: &Input) -> Arg {
    Arg::new(BODY)
        .long(BODY)
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help(format!(
            "The {} to send, as JSON, YAML or XML; - for standard input",
            input.ty
        ))
}

/// Adds the flags that set members, and the help that lists the main members.
///
/// Each flag gives way to a parameter of the same name that the command already has.
pub fn add_assignment_flags(
    described: &'static Described,
    command: Command,
    operation: &Operation,
) -> Command {
    let help = described.body_kind(operation).and_then(body_help::members);
    let command = help.into_iter().fold(command, Command::after_help);
    let flags = [
        (
            SET,
            "MEMBER=VALUE",
            "Set a member: size=12, outer.inner=x, list[0]=x, or list[+]=x to add an item; repeatable",
        ),
        (
            SET_FILE,
            "MEMBER=FILE",
            "Set a member, such as a password, from a file; - for standard input or a prompt",
        ),
        (
            UNSET,
            "MEMBER",
            "Remove a member or a list's item; repeatable",
        ),
    ];
    flags
        .into_iter()
        .fold(command, |command, (name, value, help)| {
            if command
                .get_arguments()
                .any(|arg| arg.get_long() == Some(name))
            {
                return command;
            }
            let flag = Arg::new(name).long(name).value_name(value).help(help);
            command.arg(flag.action(ArgAction::Append))
        })
}

/// The values of `--set`, `--set-file` and `--unset`, in the order in which they were typed.
pub fn assignments(matches: &ArgMatches) -> Result<Vec<Assignment>> {
    type Parse = fn(&str) -> Result<Assignment>;
    let flags: [(_, Parse); 3] = [
        (SET, Assignment::set),
        (SET_FILE, Assignment::set_file),
        (UNSET, Assignment::unset),
    ];
    let mut all = Vec::new();
    for (flag, parse) in flags {
        let Ok(Some(texts)) = matches.try_get_many::<String>(flag) else {
            continue;
        };
        for (index, text) in matches.indices_of(flag).into_iter().flatten().zip(texts) {
            all.push((
                index,
                parse(text).map_err(|failure| failure.about(format!("--{flag}")))?,
            ));
        }
    }
    all.sort_by_key(|(index, _)| *index);
    Ok(all.into_iter().map(|(_, assignment)| assignment).collect())
}

/// The value of `--body`.
pub fn file(matches: &ArgMatches) -> Option<&PathBuf> {
    matches.try_get_one(BODY).ok().flatten()
}

/// Adds the file of `--body`, for an operation that sends it as it is.
pub fn add_raw(call: Call, operation: &Operation, matches: &ArgMatches) -> Result<Call> {
    Ok(
        match operation
            .body()
            .filter(|_| operation.has_raw_body())
            .zip(file(matches))
        {
            Some((body, file)) if body.ty == Type::Upload => call.upload(parameters::upload(file)?),
            Some((_, file)) => call.body(&input::text(file)?),
            None => call,
        },
    )
}

/// The body that the flags describe. Without a file, it counts as having the format `usual`.
pub fn read(
    context: &Context,
    operation: &Operation,
    matches: &ArgMatches,
    usual: Format,
) -> Result<Option<Document>> {
    let assignments = assignments(matches)?;
    let mut document = match (operation.body(), file(matches)) {
        _ if operation.has_raw_body() => return Ok(None),
        (Some(input), Some(file)) => {
            Document::body(file, context.described().value_type(&input.ty))?
        }
        (Some(input), None) if !assignments.is_empty() => Document {
            value: context.described().blank(&input.ty),
            format: usual,
        },
        _ => return Ok(None),
    };
    let mut assigned = Vec::new();
    if !assignments.is_empty() {
        let before = copy(document.value.view());
        assigned = assignments::apply(
            &assignments,
            &mut *document.value,
            context.program.rules,
            &mut |_, _, _| Ok(None),
        )?;
        validation::check_edit(context.program.rules, &before, &*document.value)?;
    }
    if !operation.follow_ups.is_empty() {
        note_triggers(&document, &assigned);
    }
    placeholders::refuse_any(&copy(document.value.view()))?;
    hidden::check_body(&*document.value)?;
    Ok(Some(document))
}

/// A file that was saved from `get` may still hold the triggers of an earlier update.
fn note_triggers(body: &Document, assigned: &[MemberPath]) {
    let value = copy(body.value.view());
    let item = Typed::new(&value, body.value.kind_of());
    for member in value.members().map(|(name, _)| item.member(name)) {
        if member.property().is_some_and(|property| property.trigger)
            && member.value.as_bool() == Some(true)
            && !assigned.contains(&member.path)
        {
            let path = member.path;
            crate::terminal::say(&format!(
                "note: the body has `{path}` on, and the call acts on it"
            ));
        }
    }
}
