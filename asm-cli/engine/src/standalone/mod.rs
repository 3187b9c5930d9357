//! The whole command of an API of which only the description is known.

mod credentials;

use std::process::ExitCode;

use asm_description::{Api, Method, Operation, Type};

use self::credentials::Credentials;
use crate::commands::{Help, Program};
use crate::described::Described;
use crate::terminal::failure::{ErrorFormat, Failure};
use crate::terminal::names::Names;

const HELP: Help = Help {
    examples: &[],
    first: &[],
    rare: &[],
    flags: &[
        (
            "api-key-file",
            "A file that holds a token or an API key [env: the token itself in {PREFIX}API_KEY]",
        ),
        (
            "user",
            "The user to log in as, or an OAuth client's id [env: {PREFIX}USER]",
        ),
    ],
};

/// Runs the command `program` for the API that `description` describes, and returns the exit code.
pub fn run(program: &'static str, version: &'static str, description: &str) -> ExitCode {
    let mut api = match Api::from_json(description) {
        Ok(api) => api,
        Err(error) => {
            return Failure::usage(format!("api.json is damaged: {error}"))
                .report(ErrorFormat::default());
        }
    };
    (api.resources
        .iter_mut()
        .flat_map(|resource| &mut resource.operations))
    .for_each(prepare);
    let described = Described::new(api);
    let prefix = format!("{}_", program.to_uppercase().replace('-', "_")).leak();
    let program = Program {
        described,
        names: Names {
            program,
            prefix,
            server: "server",
        },
        version,
        help: HELP,
        connector: Box::leak(Box::new(Credentials {
            described,
            user_agent: format!("{program}/{version}"),
        })),
        rules: &(),
        tasks: &(),
    };
    program.run()
}

fn prepare(operation: &mut Operation) {
    // An imported spec has no marks.
    operation.destructive |= operation.route.method == Method::Delete;
    // The command prints whatever comes, so it needs one type for all successes.
    let types = Vec::from_iter(
        operation
            .reply_variants()
            .filter_map(|reply| reply.ty.clone()),
    );
    if let Some(first) = types.first() {
        operation.returns = Some(if types.iter().all(|other| other == first) {
            first.clone()
        } else {
            Type::Any
        });
    }
    if operation.returns_null {
        operation.returns = Some(Type::Any);
    }
}
