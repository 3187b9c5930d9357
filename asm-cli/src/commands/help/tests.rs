//! Reads every page of help, as a user gets it.

use super::*;

/// The words that lead to each command, the root's included.
fn paths(command: &Command, path: &[String], all: &mut Vec<Vec<String>>) {
    let path = [path, &[command.get_name().to_owned()]].concat();
    command
        .get_subcommands()
        .for_each(|it| paths(it, &path, all));
    all.push(path);
}

/// Each command with the text of its `-h` and of its `--help`.
fn pages() -> Vec<(Vec<String>, String)> {
    let (mut command, mut all) = (with_pages(tree::command(), &|_| true), Vec::new());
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
fn every_page_leads_with_examples_that_parse() {
    let mut parser = tree::command();
    for (path, page) in pages() {
        let mut lines = page.lines().take_while(|it| !it.is_empty());
        assert_eq!(lines.next(), Some("Examples:"), "{path:?}");
        let mut shows_itself = false;
        for line in lines {
            // A description may follow, after a wide gap.
            let example = line.trim().split("   ").next().unwrap();
            let words = shlex::split(example).unwrap();
            let pipeline = words.split(|it| it == ">").next().unwrap();
            let calls: Vec<_> = pipeline
                .split(|it| it == "|")
                .filter(|it| it[0] == "asm")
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
        assert_eq!(page.trim_end().ends_with(GLOBAL_OPTIONS), !is_top, "{page}");
    }
}

#[test]
fn the_top_page_lists_every_command_once() {
    let page = with_pages(tree::command(), &|_| false)
        .render_long_help()
        .to_string();
    for command in tree::command().get_subcommands() {
        let entry = format!("\n  {}  ", command.get_name());
        assert_eq!(page.matches(&entry).count(), 1, "{entry}");
    }
}
