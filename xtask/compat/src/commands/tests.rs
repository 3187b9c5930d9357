//! Each test edits a small clap command, so the help that is parsed is clap's own.

use clap::builder::PossibleValue;
use clap::{Arg, ArgAction, Command};

use super::*;

fn released() -> Command {
    let described = ["signed", "bearer"].map(|it| PossibleValue::new(it).help("A way: to log in"));
    let get = Command::new("get").args([
        Arg::new("id").required(true),
        Arg::new("name"),
        Arg::new("output")
            .short('o')
            .long("output")
            .value_parser(["json", "xml"]),
        Arg::new("auth").long("auth").value_parser(described),
        Arg::new("full")
            .long("full")
            .alias("param-full")
            .action(ArgAction::SetTrue),
        Arg::new("save").long("save").help("Where to\n--write it"),
    ]);
    let get = get.after_help("Main members:\n  size  integer");
    Command::new("asm").subcommand(Command::new("pool").subcommand(get))
}

fn breaks(edit: impl FnOnce(Command) -> Command) -> Vec<String> {
    let edited = released().mut_subcommand("pool", |it| it.mut_subcommand("get", edit));
    breaks_between(&released(), &edited)
}

fn breaks_between(old: &Command, new: &Command) -> Vec<String> {
    let run = |command: &Command, words: &[&str]| {
        let result = command
            .clone()
            .try_get_matches_from([&["asm"], words].concat());
        match result.unwrap_err() {
            error if error.use_stderr() => Err(error.to_string()),
            help => Ok(help.to_string()),
        }
    };
    let comparison = Comparison {
        name: "asm",
        old: &|words| run(old, words),
        new: &|words| run(new, words),
    };
    let mut findings = Findings::default();
    comparison.command(&[], &[], &mut findings).unwrap();
    findings.breaks
}

#[test]
fn each_kind_of_break_is_reported() {
    let check = |id: &str, edit: fn(Arg) -> Arg, expected: &str| {
        let expected = format!("`asm pool get`: {expected}");
        assert_eq!(breaks(|it| it.mut_arg(id, edit)), [expected]);
    };
    check("output", |it| it.short(None), "-o was removed");
    check("save", |it| it.long("keep"), "--save was removed");
    check("full", |it| it.alias(None), "--param-full was removed");
    check("save", |it| it.required(true), "--save is now required");
    check("name", |it| it.required(true), "[name] is now required");
    check(
        "auth",
        |it| it.value_parser(["signed"]),
        "--auth no longer takes `bearer`",
    );
    check(
        "save",
        |it| it.value_parser(["a"]),
        "--save now takes only the listed values",
    );
    check(
        "save",
        |it| it.action(ArgAction::SetTrue),
        "--save changed in whether it takes a value",
    );

    let found = breaks(|it| it.arg(Arg::new("why").long("why").required(true)));
    assert_eq!(found, ["`asm pool get`: --why is new and required"]);
    assert_eq!(breaks(|it| it.name("show")), ["`asm pool get` was removed"]);
}

#[test]
fn additions_and_renames_that_keep_an_alias_are_no_break() {
    let found = breaks(|it| {
        it.name("show")
            .alias("get")
            .arg(Arg::new("why").long("why"))
            .mut_arg("save", |it| it.long("keep").alias("save"))
            .mut_arg("auth", |it| it.hide(true))
            .mut_arg("output", |it| it.value_parser(["json", "xml", "csv"]))
    });
    assert_eq!(found, [""; 0]);
}

#[test]
fn a_global_flag_that_only_the_top_page_lists_must_stay_global() {
    let flag = Arg::new("host").long("host");
    let local = released().arg(flag.clone());
    let hidden = flag.global(true).hide(true);
    let global = local.clone().mut_subcommand("pool", |it| it.arg(hidden));
    assert_eq!(breaks_between(&global, &global), [""; 0]);
    assert_eq!(breaks_between(&local, &local), [""; 0]);
    assert_eq!(
        breaks_between(&global, &local),
        [
            "`asm pool`: --host was removed",
            "`asm pool get`: --host was removed"
        ]
    );
}

#[test]
fn a_command_that_the_help_only_names_is_compared_too() {
    let without = Command::new("asm").after_help("More commands: audit,\nconvert\n\nExit codes");
    let kept = without.subcommand(Command::new("audit").hide(true));
    let old = kept.clone().subcommand(Command::new("convert").hide(true));
    assert_eq!(breaks_between(&old, &kept), ["`asm convert` was removed"]);
}
