//! The command `zoo`: the engine, and the least that a layer must add.

use std::process::ExitCode;

use asm_cli_engine::commands::{Help, Program};
use asm_cli_engine::connection::settings::Settings;
use asm_cli_engine::connection::{Connector, Resolved};
use asm_cli_engine::described::Described;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::terminal::names::Names;
use asm_description::Api;
use asm_runtime::__private::{Handle, Setup};
use asm_runtime::{Format, Secret};

pub fn run(api: Api) -> ExitCode {
    let program = Program {
        described: Described::new(api),
        names: Names {
            program: "zoo",
            prefix: "ZOO_",
            server: "keeper",
        },
        version: "1.0.0",
        help: Help::default(),
        connector: &Anonymous,
        rules: &(),
        tasks: &(),
    };
    program.run()
}

struct Anonymous;

impl Connector for Anonymous {
    fn connect(&self, resolved: &Resolved, _logs_in: bool) -> Result<Handle> {
        let host = resolved.settings.required_host()?;
        Ok(Setup::new(host, "/v1", Format::Json, "zoo").build()?)
    }

    fn check_connection(&self, _: &Settings) -> Result<()> {
        Err(Failure::usage("the zoo has no login"))
    }

    fn test_login(&self, login: Resolved, _: Option<Secret>, _: &mut Settings) -> Result<()> {
        self.check_connection(&login.settings)
    }
}
