//! An operation's parameters, as arguments.

use std::path::{Path, PathBuf};

use asm_description::{Input, Operation, Type, one_line};
use asm_runtime::__private::Call;
use asm_runtime::__private::wire::Kind;
use asm_runtime::{Upload, Value};
use clap::builder::{BoolishValueParser, TypedValueParser, ValueParser};
use clap::{Arg, ArgAction, ArgMatches, value_parser};

use crate::described::{self, Described};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::input;
use crate::terminal::names::SERVER;

/// Every flag also works with this prefix. If the command has a flag of the same name, only that works.
const PARAM: &str = "param-";

pub fn arguments(
    described: &'static Described,
    operation: &Operation,
    taken: &[String],
) -> Vec<Arg> {
    let ids = operation.ids().map(|id| {
        let name = id.flag().to_uppercase().replace('-', "_");
        argument(described, id).value_name(name).required(true)
    });
    ids.chain(
        operation
            .flags()
            .map(|parameter| flag(described, parameter, taken)),
    )
    .collect()
}

pub fn id_of(parameter: &Input) -> String {
    format!("{:?}:{}", parameter.location, parameter.wire)
}

fn flag(described: &'static Described, parameter: &Input, taken: &[String]) -> Arg {
    let suffix = if parameter.is_secret() { "-file" } else { "" };
    let own = format!("{}{suffix}", parameter.flag());
    let prefixed = format!("{PARAM}{own}");
    let arg = argument(described, parameter).required(parameter.required);
    let arg = if taken.contains(&own) || own.starts_with(PARAM) {
        arg.long(prefixed)
    } else {
        arg.long(own).alias(prefixed)
    };
    match parameter.ty {
        Type::Secret => arg.value_name("FILE"),
        Type::Upload => arg.value_name("FILE"),
        Type::List(_) => arg.value_name("VALUE").action(ArgAction::Append),
        Type::Boolean => (arg.value_name("BOOL").num_args(0..=1))
            .require_equals(true)
            .default_missing_value("true"),
        _ => arg.value_name("VALUE"),
    }
}

fn argument(described: &'static Described, parameter: &Input) -> Arg {
    let kind = match described.kind(&parameter.ty) {
        Kind::List(item) => *item,
        other => other,
    };
    let mut help = match parameter.doc {
        None => format!("Sent as `{}`.", parameter.wire),
        Some(_) => one_line(&parameter.doc),
    };
    match parameter.ty {
        Type::List(_) => help += " Repeatable.",
        Type::Secret => help += " Read from this file; - for standard input or a prompt.",
        Type::Upload => help += " A file to send; - for standard input.",
        _ if is_object(&parameter.ty) => help += " Written as JSON.",
        _ => {}
    }
    if let Kind::Enum(table) = kind {
        let values: Vec<_> = table.values.iter().map(|value| value.name).collect();
        help += &format!(" [known values: {}]", values.join(", "));
    }
    if let Some(default) = &parameter.default {
        help += &format!(" [the {SERVER}'s default: {default}]");
    }
    Arg::new(id_of(parameter))
        .help(help)
        .value_parser(if is_path(parameter) {
            value_parser!(PathBuf)
        } else {
            parser(kind)
        })
        .hide_possible_values(true)
        // Even a string id can be negative: a built-in item may have the id -1.
        .allow_negative_numbers(true)
}

/// Whether the flag names a file.
fn is_path(parameter: &Input) -> bool {
    parameter.is_secret() || *parameter.ty.innermost() == Type::Upload
}

fn is_object(ty: &Type) -> bool {
    matches!(ty, Type::Model(_) | Type::Map(_))
}

/// A file to send. One on disk is streamed.
pub fn upload(file: &Path) -> Result<Upload> {
    if input::is_stdin(file) || !file.is_file() {
        return Ok(Upload::from_bytes(input::bytes(file)?));
    }
    Ok(Upload::from_file(file))
}

/// The values of a parameter that has a style, as one value.
fn styled(parameter: &Input, texts: &[&String]) -> Result<Value> {
    let one = |ty: &Type, text: &str| match Value::from_json(text) {
        Err(error) if is_object(ty) => Err(Failure::usage(format!(
            "--{} needs JSON: {error}",
            parameter.flag()
        ))),
        Ok(value) if !matches!(ty, Type::String | Type::DateTime | Type::Enum(_)) => Ok(value),
        _ => Ok(Value::from(text)),
    };
    match &parameter.ty {
        Type::List(item) => texts.iter().map(|text| one(item, text)).collect(),
        ty => one(ty, texts[0]),
    }
}

/// Checks a value, and gives the text to send. Enums are open, so any word passes.
fn parser(kind: Kind) -> ValueParser {
    match kind {
        Kind::Integer => value_parser!(i64).map(|number| number.to_string()).into(),
        Kind::Boolean => BoolishValueParser::new()
            .map(|switch| switch.to_string())
            .into(),
        Kind::Number => ValueParser::new(|text: &str| match text.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(text.to_owned()),
            _ => Err("expected a number"),
        }),
        _ => value_parser!(String),
    }
}

/// The values of the path's parameters, in its order.
pub fn ids(operation: &Operation, matches: &ArgMatches) -> Vec<String> {
    let value = |id| matches.get_one::<String>(&id_of(id)).cloned();
    operation.ids().filter_map(value).collect()
}

pub fn add_flags(
    mut call: Call,
    operation: &'static Operation,
    matches: &ArgMatches,
) -> Result<Call> {
    for parameter in operation.flags() {
        let (id, location) = (id_of(parameter), described::location(parameter.location));
        if *parameter.ty.innermost() == Type::Upload {
            let files = matches.get_many::<PathBuf>(&id).into_iter().flatten();
            call = call.files(
                &parameter.wire,
                files.map(|file| upload(file)).collect::<Result<_>>()?,
            );
        } else if !parameter.is_secret() {
            let texts = Vec::from_iter(matches.get_many::<String>(&id).into_iter().flatten());
            call = match parameter.style.filter(|_| !texts.is_empty()) {
                Some(style) => call.set_styled(
                    location,
                    &parameter.wire,
                    described::style(style),
                    &styled(parameter, &texts)?,
                ),
                None => texts.into_iter().fold(call, |call, text| {
                    call.append(location, &parameter.wire, text)
                }),
            };
        } else if let Some(file) = matches.get_one::<PathBuf>(&id) {
            let secret = input::secret(file, &parameter.wire)?;
            call = call.set_secret(location, &parameter.wire, &secret);
        }
    }
    Ok(call)
}

#[cfg(test)]
mod tests {
    use asm_description::{Evidence, Location};
    use clap::{Args, Command};

    use super::*;
    use crate::commands::Options;
    use crate::commands::grammar::own_flags;

    fn parameter(ty: Type, name: &str) -> Input {
        Input {
            format: None,
            property: None,
            deprecated: false,
            date_form: None,
            location: Location::Query,
            style: None,
            wire: name.into(),
            name: name.replace('-', "_"),
            ty,
            doc: None,
            required: false,
            default: None,
            evidence: Evidence::Guide,
            reserved: Vec::new(),
            id_of: None,
        }
    }

    #[test]
    fn a_parameter_named_like_a_built_in_flag_still_works() {
        let parameters = [
            parameter(Type::String, "host"),
            parameter(Type::String, "param-host"),
            parameter(Type::Secret, "password"),
            parameter(Type::Integer, "rack"),
        ];
        let flags = parameters
            .iter()
            .map(|parameter| flag(described::sample(), parameter, &own_flags()));
        let line = "zoo --host a --param-host b --param-param-host c \
                    --password-file d --param-password-file e --param-rack -7";
        let matches = Options::augment_args(Command::new("zoo"))
            .args(flags)
            .get_matches_from(line.split_whitespace());

        let ids = ["host", "Query:host", "Query:param-host", "Query:rack"];
        let values = ids.map(|id| matches.get_one::<String>(id).unwrap().as_str());
        assert_eq!(values, ["a", "b", "c", "-7"]);
        assert_eq!(matches.get_one("Query:password"), Some(&PathBuf::from("e")));
    }
}
