//! An operation's parameters, as arguments.

use std::path::PathBuf;

use asm_generated::__private::Call;
use asm_generated::__private::wire::Kind;
use clap::builder::{BoolishValueParser, TypedValueParser, ValueParser};
use clap::{Arg, ArgAction, ArgMatches, value_parser};

use crate::catalog::{Input, Operation};
use crate::failure::Result;
use crate::input;

/// Every flag also works with this prefix. If `asm` has a flag of the same name, only that works.
const PREFIX: &str = "param-";

pub fn arguments(operation: &Operation, taken: &[String]) -> Vec<Arg> {
    let ids = operation.ids().map(|it| {
        let name = it.name.to_uppercase().replace('-', "_");
        described(it, id_of(it)).value_name(name).required(true)
    });
    ids.chain(operation.flags().map(|it| flag(it, taken)))
        .collect()
}

pub fn id_of(parameter: &Input) -> String {
    format!("{:?}:{}", parameter.location, parameter.wire)
}

fn flag(parameter: &Input, taken: &[String]) -> Arg {
    let suffix = if parameter.is_secret() { "-file" } else { "" };
    let own = format!("{}{suffix}", parameter.name);
    let prefixed = format!("{PREFIX}{own}");
    let arg = described(parameter, id_of(parameter)).required(parameter.required);
    let arg = if taken.contains(&own) || own.starts_with(PREFIX) {
        arg.long(prefixed)
    } else {
        arg.long(own).alias(prefixed)
    };
    match parameter.kind {
        Kind::Secret => arg.value_name("FILE"),
        Kind::List(_) => arg.value_name("VALUE").action(ArgAction::Append),
        Kind::Boolean => (arg.value_name("BOOL").num_args(0..=1))
            .require_equals(true)
            .default_missing_value("true"),
        _ => arg.value_name("VALUE"),
    }
}

fn described(parameter: &Input, id: String) -> Arg {
    let kind = match parameter.kind {
        Kind::List(item) => *item,
        other => other,
    };
    let mut help = match parameter.doc {
        "" => format!("Sent as `{}`.", parameter.wire),
        doc => doc.to_owned(),
    };
    match parameter.kind {
        Kind::List(_) => help += " Repeatable.",
        Kind::Secret => help += " Read from this file; - for standard input or a prompt.",
        _ => {}
    }
    if let Kind::Enum(table) = kind {
        let values: Vec<_> = table.values.iter().map(|value| value.name).collect();
        help += &format!(" [known values: {}]", values.join(", "));
    }
    if let Some(default) = parameter.default {
        help += &format!(" [the appliance's default: {default}]");
    }
    Arg::new(id)
        .help(help)
        .value_parser(parser(kind))
        .hide_possible_values(true)
        // Even a string id can be negative: that of the built-in device group is -1.
        .allow_negative_numbers(true)
}

/// Checks a value, and gives the text to send. Enums are open, so any word passes.
fn parser(kind: Kind) -> ValueParser {
    match kind {
        Kind::Secret => value_parser!(PathBuf),
        Kind::Integer => value_parser!(i64).map(|it| it.to_string()).into(),
        Kind::Boolean => BoolishValueParser::new().map(|it| it.to_string()).into(),
        Kind::Number => ValueParser::new(|text: &str| match text.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(text.to_owned()),
            _ => Err("expected a number"),
        }),
        _ => value_parser!(String),
    }
}

/// The values of the path's parameters, in its order.
pub fn ids(operation: &Operation, matches: &ArgMatches) -> Vec<String> {
    let value = |it| matches.get_one::<String>(&id_of(it)).cloned();
    operation.ids().filter_map(value).collect()
}

pub fn add_flags(mut call: Call, operation: &Operation, matches: &ArgMatches) -> Result<Call> {
    for parameter in operation.flags() {
        let id = id_of(parameter);
        if !parameter.is_secret() {
            for value in matches.get_many::<String>(&id).into_iter().flatten() {
                call = call.append(parameter.location, parameter.wire, value);
            }
        } else if let Some(file) = matches.get_one::<PathBuf>(&id) {
            let secret = input::secret(file, parameter.wire)?;
            call = call.set_secret(parameter.location, parameter.wire, &secret);
        }
    }
    Ok(call)
}

#[cfg(test)]
mod tests {
    use asm_generated::__private::Location;
    use asm_generated::__private::wire::Wire;
    use asm_generated::Secret;
    use clap::{Args, Command};

    use super::*;
    use crate::commands::tree::own_flags;
    use crate::options::Options;

    fn parameter<T: Wire>(name: &'static str) -> Input {
        Input::new::<T>(Location::Query, name, name)
    }

    #[test]
    fn a_parameter_named_like_a_built_in_flag_still_works() {
        let parameters = [
            parameter::<String>("host"),
            parameter::<String>("param-host"),
            parameter::<Secret>("password"),
            parameter::<i64>("rack"),
        ];
        let flags = parameters.iter().map(|it| flag(it, &own_flags()));
        let line = "asm --host a --param-host b --param-param-host c \
                    --password-file d --param-password-file e --param-rack -7";
        let matches = Options::augment_args(Command::new("asm"))
            .args(flags)
            .get_matches_from(line.split_whitespace());

        let ids = ["host", "Query:host", "Query:param-host", "Query:rack"];
        let values = ids.map(|id| matches.get_one::<String>(id).unwrap().as_str());
        assert_eq!(values, ["a", "b", "c", "-7"]);
        assert_eq!(matches.get_one("Query:password"), Some(&PathBuf::from("e")));
    }
}
