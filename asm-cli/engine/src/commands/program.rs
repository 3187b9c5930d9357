//! What a product gives the engine, and what each command is given in turn.

use asm_description::Resource;
use clap::{ArgMatches, Command, Subcommand};

use super::{Options, Tool};
use crate::connection::{Connection, Connector, Resolved, sources};
use crate::described::Described;
use crate::items::site::Rules;
use crate::output::{Printer, Secrets};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::Names;

/// An API's description, and the layer that makes a product of it.
#[derive(Clone, Copy)]
pub struct Program {
    /// The API.
    pub described: &'static Described,
    /// What it calls itself and its server.
    pub names: Names,
    /// What `--version` prints.
    pub version: &'static str,
    /// Its examples, and the layout of its first page of help.
    pub help: Help,
    /// Its client and its login.
    pub connector: &'static dyn Connector,
    /// Its own rules for items, or `&()`.
    pub rules: &'static dyn Rules,
    /// Its own commands, or `&()`.
    pub tasks: &'static dyn Tasks,
}

/// What a product adds to the help.
#[derive(Clone, Copy, Default)]
pub struct Help {
    /// Command lines to show, by the name of a built-in command. The empty name is the top page.
    pub examples: &'static [(&'static str, &'static [&'static str])],
    /// The commands that head the top page, in this order.
    pub first: &'static [&'static str],
    /// The commands that the top page only names, in one line at its end: plumbing and duplicates.
    pub rare: &'static [&'static str],
    /// Texts that replace the help of global flags, by the flag's long name.
    pub flags: &'static [(&'static str, &'static str)],
}

/// The commands that a product adds to those of the engine.
pub trait Tasks: Sync {
    /// Adds them to the top command.
    fn add_to(&self, root: Command) -> Command;
    /// Whether one of them has this name.
    fn has(&self, name: &str) -> bool;
    /// Runs the one that the top command's arguments name.
    fn run(&self, context: &Context, matches: &ArgMatches) -> Result<()>;
}

/// For a product that has no commands of its own.
impl Tasks for () {
    fn add_to(&self, root: Command) -> Command {
        root
    }

    fn has(&self, _: &str) -> bool {
        false
    }

    fn run(&self, _: &Context, _: &ArgMatches) -> Result<()> {
        Err(Failure::usage("there is no such command; try --help"))
    }
}

impl Program {
    /// The name of a resource's command. It gets a suffix if another command has the same name.
    pub fn command_name(&self, resource: &Resource) -> String {
        let name = &resource.feature;
        if Tool::has_subcommand(name) || self.tasks.has(name) || name == "help" {
            format!("{name}-resource")
        } else {
            name.clone()
        }
    }

    pub(super) fn resource_named(&self, command: &str) -> Option<&'static Resource> {
        let mut resources = self.described.api.resources.iter();
        resources.find(|resource| self.command_name(resource) == command)
    }
}

/// One run of a program.
pub struct Context {
    /// The program.
    pub program: Program,
    /// The global flags that it was given.
    pub options: Options,
}

impl Context {
    /// The API.
    pub fn described(&self) -> &'static Described {
        self.program.described
    }

    /// The server and the account that the flags, the variables or a profile choose.
    pub fn resolve(&self) -> Result<Resolved> {
        let mut resolved = sources::resolve(&self.options.target, self.described().kinds())?;
        if resolved.settings.host.is_none() && sources::names_no_server(&resolved.settings) {
            resolved
                .settings
                .host
                .clone_from(&self.described().api.server);
        }
        Ok(resolved)
    }

    /// Makes the client, which logs in at its first call. A dry run needs no user and no password.
    pub fn connect(&self, needs_login: bool) -> Result<Connection> {
        self.open(needs_login && !self.options.dry_run)
    }

    /// Like [`Self::connect`], for a command that reads from the server even in a dry run.
    pub fn connect_to_read(&self) -> Result<Connection> {
        self.open(true)
    }

    fn open(&self, logs_in: bool) -> Result<Connection> {
        let resolved = self.resolve()?;
        let handle = self.program.connector.connect(&resolved, logs_in)?;
        Ok(Connection::new(
            self.described(),
            handle,
            &resolved.settings,
        ))
    }

    /// What prints results as the flags ask. It fails if they contradict each other.
    pub fn printer(&self) -> Result<Printer> {
        let Options {
            output,
            columns,
            no_headers,
            ..
        } = &self.options;
        Printer::new(
            self.described(),
            *output,
            columns,
            *no_headers,
            self.secrets()?,
        )
    }

    pub(super) fn secrets(&self) -> Result<Secrets> {
        Ok(if sources::hides_secrets(&self.options.target)? {
            Secrets::Hidden
        } else if self.options.asks_for_format() {
            Secrets::Shown
        } else {
            Secrets::ShownWithNote
        })
    }
}
