//! Reads a command's arguments from the long help that clap prints.

use std::collections::BTreeSet;

#[derive(Debug, Default)]
pub struct Help {
    pub subcommands: Vec<String>,
    pub positionals: Vec<Argument>,
    pub flags: Vec<Argument>,
}

#[derive(Debug, Default)]
pub struct Argument {
    /// `-o` and `--output` for a flag, or `<ID>` for a positional argument.
    pub names: Vec<String>,
    pub takes: Takes,
    pub is_required: bool,
    /// Whether the help shows `...` after it.
    pub repeats: bool,
    /// Empty if the help lists none.
    pub values: BTreeSet<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Takes {
    #[default]
    Nothing,
    OptionalValue,
    Value,
}

impl Help {
    pub fn parse(text: &str) -> Self {
        let mut lines = text.lines().skip_while(|it| !it.starts_with("Usage:"));
        let usage: Vec<_> = lines.next().unwrap_or_default().split(' ').collect();
        let mut help = Self::default();
        for entry in entries(lines) {
            // Two spaces, or the end of the line, separate an entry's syntax from its description.
            let first_line = entry.lines().next().unwrap_or_default();
            let syntax = first_line.split("  ").next().unwrap_or_default();
            if syntax.starts_with('-') {
                help.flags.push(flag(syntax, &entry, &usage));
            } else if syntax.starts_with(['<', '[']) {
                help.positionals.push(Argument {
                    names: vec![syntax.to_owned()],
                    takes: Takes::Value,
                    is_required: syntax.starts_with('<'),
                    repeats: syntax.ends_with("..."),
                    values: values(&entry),
                });
            } else if help.flags.is_empty() && syntax != "help" {
                // Commands come before the flags. Tables after them, such as the exit codes, are prose.
                help.subcommands.push(syntax.to_owned());
            }
        }
        // A paragraph at the end may name further commands, which have no entry.
        if let Some((_, rest)) = text.split_once("\nMore commands:") {
            let names = rest.split("\n\n").next().unwrap_or_default().split(',');
            help.subcommands
                .extend(names.map(|name| name.trim().to_owned()));
        }
        help
    }

    pub fn flag(&self, name: &str) -> Option<&Argument> {
        let has_name = |flag: &&Argument| flag.names.iter().any(|it| it == name);
        self.flags.iter().find(has_name)
    }
}

/// Each entry under a heading, with the lines that continue it.
fn entries<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut entries = Vec::<String>::new();
    for line in lines.filter(|it| !it.trim().is_empty()) {
        let content = line.trim_start();
        match line.len() - content.len() {
            0 => {}
            // A flag with no short form is indented further, to line up with the long forms.
            indent if indent == 2 || indent == 6 && content.starts_with("--") => {
                entries.push(content.to_owned());
            }
            _ => {
                if let Some(entry) = entries.last_mut() {
                    entry.extend(["\n", content]);
                }
            }
        }
    }
    entries
}

fn flag(syntax: &str, entry: &str, usage: &[&str]) -> Argument {
    let end = syntax.find(['<', '[', '=', '.']).unwrap_or(syntax.len());
    let (names, value) = syntax.split_at(end);
    let names: Vec<_> = names.split(',').map(|it| it.trim().to_owned()).collect();
    Argument {
        is_required: names.iter().any(|name| usage.contains(&name.as_str())),
        names,
        takes: match value.chars().next() {
            Some('[') => Takes::OptionalValue,
            Some('<' | '=') => Takes::Value,
            _ => Takes::Nothing,
        },
        repeats: value.ends_with("..."),
        values: values(entry),
    }
}

/// Clap lists values in brackets, or one to a line if they have descriptions.
fn values(entry: &str) -> BTreeSet<String> {
    if let Some((_, list)) = entry.split_once("Possible values:") {
        let lines = list.lines().filter_map(|it| it.strip_prefix("- "));
        let names = lines.filter_map(|it| it.split(':').next());
        return names.map(str::to_owned).collect();
    }
    let entry = entry.replace('\n', " ");
    let list = entry.split_once("[possible values: ");
    let list = list.and_then(|(_, rest)| rest.split(']').next());
    let names = list.into_iter().flat_map(|it| it.split(", "));
    names.map(str::to_owned).collect()
}
