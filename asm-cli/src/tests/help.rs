//! Reads every page of help, as a user gets it.

use asm_description::Resource;
use clap::Command;

use crate::program;

/// The words that lead to each command, the root's included.
fn paths(command: &Command, path: &[String], all: &mut Vec<Vec<String>>) {
    let path = [path, &[command.get_name().to_owned()]].concat();
    command
        .get_subcommands()
        .for_each(|inner| paths(inner, &path, all));
    all.push(path);
}

/// Each command with the text of its `-h` and of its `--help`.
fn pages() -> Vec<(Vec<String>, String)> {
    let (mut command, mut all) = (program().pages(), Vec::new());
    paths(&command, &[], &mut all);
    let mut pages = Vec::new();
    for (path, flag) in all.iter().flat_map(|path| [(path, "-h"), (path, "--help")]) {
        let words = path.iter().map(String::as_str).chain([flag]);
        let help = command.try_get_matches_from_mut(words).unwrap_err();
        pages.push((path.clone(), help.to_string()));
    }
    pages
}

#[test]
fn every_page_says_what_it_does_and_then_has_examples_that_parse() {
    let mut parser = program().command();
    for (path, page) in pages() {
        let (summary, rest) = page.split_once("\n\nExamples:\n").expect(&page);
        assert!(!summary.is_empty() && !summary.contains("Usage:"), "{page}");
        let lines = rest.lines().take_while(|line| !line.is_empty());
        let mut shows_itself = false;
        for line in lines {
            // A description may follow, after a wide gap.
            let example = line.trim().split("   ").next().unwrap();
            let words = shlex::split(example).unwrap();
            let pipeline = words.split(|word| word == ">").next().unwrap();
            let calls: Vec<_> = pipeline
                .split(|word| word == "|")
                .filter(|call| call[0] == "asm")
                .collect();
            assert!(!calls.is_empty(), "{line}");
            for call in calls {
                shows_itself |= call.starts_with(&path);
                if let Err(error) = parser.try_get_matches_from_mut(call) {
                    panic!("{line}\n{error}");
                }
            }
        }
        assert!(shows_itself, "{page}");
    }
}

#[test]
fn only_the_top_page_lists_the_global_options() {
    for (path, page) in pages() {
        let is_top = path.len() == 1;
        assert_eq!(page.contains("--password-file <FILE>"), is_top, "{page}");
        assert_eq!(page.contains("For global options"), !is_top, "{page}");
    }
}

#[test]
fn no_page_has_a_name_that_was_not_filled_in() {
    for (_, page) in pages() {
        assert!(
            !["{PROGRAM}", "{PREFIX}", "{SERVER}"]
                .iter()
                .any(|name| page.contains(name)),
            "{page}"
        );
    }
}

#[test]
fn the_top_page_lists_every_common_command_once_and_only_names_the_rest() {
    let program = program();
    let page = program.pages().render_long_help().to_string();
    let (_, rest) = page.split_once("\nMore commands: ").unwrap();
    let rare = Vec::from_iter(rest.split("\n\n").next().unwrap().split(',').map(str::trim));
    let root = program.command();
    assert!(rare.iter().all(|name| root.find_subcommand(name).is_some()));
    for name in root.get_subcommands().map(Command::get_name) {
        let entries = page.matches(&format!("\n  {name}  ")).count();
        assert_eq!(entries + usize::from(rare.contains(&name)), 1, "{name}");
    }
}

#[test]
fn the_evidence_of_a_call_is_the_last_line_of_its_page() {
    let program = program();
    let mut root = program.pages();
    for (resource, operation) in program.described.api.calls() {
        let words = ["asm", &resource.feature, &operation.command(), "--help"];
        let page = root
            .try_get_matches_from_mut(words)
            .unwrap_err()
            .to_string();
        let last = page.trim_end().rsplit("\n\n").next().unwrap();
        assert!(
            last.starts_with("Evidence: ") && last.contains(operation.evidence.path.as_str()),
            "{page}"
        );
    }
}

#[test]
fn no_two_commands_or_flags_clash() {
    program().command().debug_assert();
}

#[test]
fn a_resource_gives_way_to_a_built_in_command_and_to_a_task() {
    let program = program();
    for name in ["audit", "deploy"] {
        let resource = Resource {
            feature: name.to_owned(),
            ..program.described.api.resources[0].clone()
        };
        assert_eq!(program.command_name(&resource), format!("{name}-resource"));
    }
}
