//! The layout of help: examples first, and the global options only on the top page.
//!
//! An ordinary run parses with the plain tree. Only a request for help pays for the pages.

mod examples;
#[cfg(test)]
mod tests;

use clap::builder::StyledStr;
use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Command};

use super::tree;
use crate::catalog::{RESOURCES, Resource};

const EXAMPLES: &str = "\
Examples:
  asm login asm.example.com
  asm discover 10.0.0.10-10.0.0.40 --credential 'Dell PowerEdge Default' --wait
  asm managed-device list --filter health!=GREEN
  asm network create --set name=lab --set vlanId=12 --set type=PRIVATE_LAN
  asm network get --name lab -o yaml
  asm deploy --template 'Two-node ESXi cluster' --name web --values values.yaml";

/// The built-in commands that head the list, in the order in which a new site needs them.
const TASKS: [&str; 9] = [
    "login", "discover", "deploy", "scale", "teardown", "firmware", "export", "apply", "explain",
];
const GLOBAL_OPTIONS: &str =
    "For global options, such as -o, --dry-run and --profile, see `asm --help`.";

/// Parses the program's arguments. It exits after printing help or a mistake.
pub fn parse_or_exit() -> ArgMatches {
    tree::command()
        .try_get_matches()
        .unwrap_or_else(|error| match error.kind() {
            ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
                let is_typed = |name: &str| std::env::args_os().any(|word| word == name);
                with_pages(tree::command(), &is_typed).get_matches()
            }
            _ => error.exit(),
        })
}

/// Lays out the top page, and those of the commands that `is_wanted` names.
fn with_pages(root: Command, is_wanted: &dyn Fn(&str) -> bool) -> Command {
    let is_resource = |name: &str| resource_named(name).is_some();
    let tasks = TASKS.iter().filter(|it| !is_resource(it));
    let tasks = tasks.filter_map(|name| root.find_subcommand(name));
    let resources = root
        .get_subcommands()
        .filter(|it| is_resource(it.get_name()));
    let lists = [
        list(&root, "Tasks", tasks),
        list(&root, "Resources", resources),
    ]
    .concat();
    let template = template(&root, EXAMPLES, &lists, "");

    // Clap hands a global option down only to a command that lacks it, so a hidden copy stays hidden.
    let globals = root.get_arguments().filter(|it| it.is_global_set());
    let hidden: Vec<_> = globals.map(|it| it.clone().hide(true)).collect();
    let root = root.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        let command = command.hide(is_resource(&name) || TASKS.contains(&&*name));
        if !is_wanted(&name) {
            return command;
        }
        let command = match resource_named(&name) {
            Some(resource) => examples::add(command, resource),
            None => command,
        };
        let is_missing = |arg: &&Arg| {
            command
                .get_arguments()
                .all(|it| it.get_id() != arg.get_id())
        };
        let missing: Vec<_> = hidden.iter().filter(is_missing).cloned().collect();
        with_page(command.args(missing))
    });
    root.subcommand_help_heading("Other commands")
        .help_template(template)
}

fn resource_named(name: &str) -> Option<&'static Resource> {
    RESOURCES.iter().copied().find(|it| tree::name(it) == name)
}

/// A command keeps its examples in `before_help`, under the heading "Examples:".
fn with_page(command: Command) -> Command {
    let examples = command.get_before_help().map(StyledStr::to_string);
    let template = template(&command, &examples.unwrap_or_default(), "", GLOBAL_OPTIONS);
    command.help_template(template).mut_subcommands(with_page)
}

/// The examples are part of the template, because clap would wrap them, and they could not be pasted.
fn template(command: &Command, examples: &str, lists: &str, footer: &str) -> String {
    let examples = examples.replacen("Examples:", &heading(command, "Examples"), 1);
    format!(
        "{examples}\n\n{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{lists}{{all-args}}{{after-help}}\n\n{footer}"
    )
}

fn heading(command: &Command, title: &str) -> String {
    let style = command.get_styles().get_header();
    format!("{style}{title}:{style:#}")
}

/// Some of the root's commands under a heading of their own. Clap has only one for all of them.
fn list<'a>(root: &Command, title: &str, commands: impl Iterator<Item = &'a Command>) -> String {
    let entry = |it: &Command| {
        Command::new(it.get_name().to_owned()).about(it.get_about().cloned().unwrap_or_default())
    };
    let mut group = Command::new("group")
        .subcommands(commands.map(entry))
        .disable_help_subcommand(true)
        .max_term_width(tree::MAX_WIDTH)
        .help_template("{subcommands}");
    format!("{}\n{}\n", heading(root, title), group.render_help().ansi())
}
