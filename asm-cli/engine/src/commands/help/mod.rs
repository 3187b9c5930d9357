//! The layout of help: what a command does, its examples, its arguments, and last its evidence.
//!
//! An ordinary run parses with the plain tree. Only a request for help pays for the pages.

mod examples;

use clap::builder::StyledStr;
use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Command};

use super::{Help, Program, grammar};
use crate::terminal::failure::EXIT_CODES;
use crate::terminal::names::fill;

const GLOBAL_OPTIONS: &str =
    "For global options, such as -o, --dry-run and --profile, see `{PROGRAM} --help`.";

impl Help {
    fn examples_of(&self, command: &str) -> Option<String> {
        let found = self.examples.iter().find(|(name, _)| *name == command);
        found.map(|(_, lines)| examples::section(lines))
    }
}

impl Program {
    /// The whole tree of commands, with every page of help.
    pub fn pages(&self) -> Command {
        with_pages(self, &|_| true)
    }

    /// The whole tree of commands, as completions need it.
    pub fn command(&self) -> Command {
        worded_tree(self, &|_| true)
    }
}

/// Parses the program's arguments. It exits after printing help or a mistake.
pub fn parse_or_exit(program: &Program) -> ArgMatches {
    let words = Vec::from_iter(std::env::args_os());
    let is_typed = |name: &str| words.iter().any(|word| word == name);
    let outcome = grammar::command(program, &is_typed).try_get_matches();
    outcome.unwrap_or_else(|error| match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            with_pages(program, &is_typed).get_matches()
        }
        _ => error.exit(),
    })
}

/// The tree with the product's words in its texts.
fn worded_tree(program: &Program, is_wanted: &dyn Fn(&str) -> bool) -> Command {
    program.names.adopt();
    let root = grammar::command(program, is_wanted).mut_args(|flag| {
        let mut texts = program.help.flags.iter();
        match texts.find(|(name, _)| flag.get_long() == Some(name)) {
            Some(&(_, text)) => flag.help(text),
            None => flag,
        }
    });
    with_names(root)
}

fn with_names(mut command: Command) -> Command {
    if let Some(about) = command.get_about().map(StyledStr::to_string) {
        command = command.about(fill(&about));
    }
    let command = command.mut_args(|arg| match arg.get_help().map(StyledStr::to_string) {
        Some(help) => arg.help(fill(&help)),
        None => arg,
    });
    command.mut_subcommands(with_names)
}

/// Lays out the top page, and those of the commands that `is_wanted` names.
fn with_pages(program: &Program, is_wanted: &dyn Fn(&str) -> bool) -> Command {
    let (root, help) = (worded_tree(program, is_wanted), &program.help);
    let is_resource = |name: &str| program.resource_named(name).is_some();
    let tasks = help.first.iter().filter(|name| !is_resource(name));
    let tasks = tasks.filter_map(|name| root.find_subcommand(name));
    let resources = (root.get_subcommands()).filter(|command| {
        is_resource(command.get_name()) && !help.rare.contains(&command.get_name())
    });
    let lists = list(&root, "Tasks", tasks) + &list(&root, "Resources", resources);
    let rare = match help.rare {
        [] => String::new(),
        names => format!("\n\nMore commands: {}", names.join(", ")),
    };
    let template = template(&root, help.examples_of(""), &lists, &rare);

    // Clap hands a global option down only to a command that lacks it, so a hidden copy stays hidden.
    let globals = root.get_arguments().filter(|arg| arg.is_global_set());
    let hidden: Vec<_> = globals.map(|arg| arg.clone().hide(true)).collect();
    let root = root.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        let is_listed_apart =
            is_resource(&name) || [help.first, help.rare].concat().contains(&&*name);
        let is_hidden = is_listed_apart || command.is_hide_set();
        let command = command.hide(is_hidden);
        if !is_wanted(&name) {
            return command;
        }
        let command = match (program.resource_named(&name), help.examples_of(&name)) {
            (Some(resource), _) => examples::add(program.described, command, resource),
            (None, Some(examples)) => command.before_help(examples),
            (None, None) => command,
        };
        let is_missing = |arg: &&Arg| {
            command
                .get_arguments()
                .all(|own| own.get_id() != arg.get_id())
        };
        let missing: Vec<_> = hidden.iter().filter(is_missing).cloned().collect();
        with_page(command.args(missing))
    });
    (root.subcommand_help_heading("Other commands"))
        .after_long_help(fill(EXIT_CODES))
        .help_template(template)
}

/// A command keeps its examples in `before_help`, under the heading "Examples:".
fn with_page(command: Command) -> Command {
    let examples = command.get_before_help().map(StyledStr::to_string);
    let template = template(&command, examples, "", &format!("\n\n{GLOBAL_OPTIONS}"));
    command.help_template(template).mut_subcommands(with_page)
}

/// The examples are part of the template, because clap would wrap them, and they could not be pasted.
fn template(command: &Command, examples: Option<String>, lists: &str, footer: &str) -> String {
    let styled =
        |text: String| text.replacen("Examples:", &heading(command, "Examples"), 1) + "\n\n";
    let examples = examples.map(styled).unwrap_or_default();
    fill(&format!(
        "{{about-with-newline}}\n{examples}{{usage-heading}} {{usage}}\n\n{lists}{{all-args}}{footer}{{after-help}}"
    ))
}

fn heading(command: &Command, title: &str) -> String {
    let style = command.get_styles().get_header();
    format!("{style}{title}:{style:#}")
}

/// Some of the root's commands under a heading of their own. Clap has only one for all of them.
fn list<'a>(root: &Command, title: &str, commands: impl Iterator<Item = &'a Command>) -> String {
    let entry = |command: &Command| {
        Command::new(command.get_name().to_owned())
            .about(command.get_about().cloned().unwrap_or_default())
    };
    let mut group = Command::new("group")
        .subcommands(commands.map(entry))
        .disable_help_subcommand(true)
        .max_term_width(grammar::MAX_WIDTH)
        .help_template("{subcommands}");
    if !group.has_subcommands() {
        return String::new();
    }
    format!("{}\n{}\n", heading(root, title), group.render_help().ansi())
}
