//! `--watch`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use asm_sim::{Fault, Reply, Simulator};
use serde_json::json;

use crate::support::{Lab, assert_has};

const WATCH: &str = "ntp get --watch --interval 1ms --max-attempts 1";

/// Answers the next reads in turn: with this server, or with this status.
fn script(lab: &Lab, replies: &[Result<&str, u16>]) {
    for reply in replies {
        match *reply {
            Ok(server) => lab.answer("GET /NTP", json!({"preferredNTPServer": server})),
            Err(status) => lab.inject(
                "GET /NTP",
                Fault::reply(Reply::error(status, "No")).times(1),
            ),
        }
    }
}

#[test]
fn a_pipe_gets_each_change_once_through_an_outage_and_with_one_login() {
    let lab = Lab::new();
    script(
        &lab,
        &[
            Ok("a"),
            Ok("a"),
            Err(503),
            Err(500),
            Ok("a"),
            Ok("b"),
            Ok("b"),
            Err(404),
        ],
    );
    let outcome = lab.asm(WATCH).arg("-otable").exits(4);
    assert_eq!(
        outcome.stdout,
        "preferredNTPServer  a\n\npreferredNTPServer  b\n"
    );
    assert_eq!(outcome.stderr.matches("still watching").count(), 1);
    let requests = lab.sim.requests();
    assert_eq!(
        requests
            .iter()
            .filter(|it| it.route() != Some("GET /NTP"))
            .count(),
        1
    );
}

#[test]
fn it_ends_if_the_first_read_fails_or_an_outage_lasts() {
    let lab = Lab::new();
    lab.inject("GET /NTP", Fault::status(500).after(1));
    lab.asm(WATCH).fails(7, "60 reads in a row");
    lab.calls();
    lab.asm(WATCH).exits(7);
    assert_eq!(lab.calls().len(), 1);
}

#[test]
fn half_a_list_is_never_printed() {
    let lab = Lab::new();
    let words = "network list --filter name!=x -o csv --max-attempts 1 --page-size 2";
    let whole = lab.asm(words).text();
    let pages = lab.calls().len() as u64;
    lab.inject("GET /Network", Fault::status(500).after(pages + 1));
    assert_eq!(
        lab.asm(&format!("{words} --watch --interval 1ms"))
            .exits(7)
            .stdout,
        whole
    );
}

#[test]
fn a_closed_pipe_ends_it_although_nothing_changes() {
    let lab = Lab::new();
    let mut asm = lab.asm("managed-device count --watch --interval 1h");
    let mut child = asm.command.stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(line.unwrap().unwrap().parse::<u32>().is_ok());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_terminal_is_redrawn_until_ctrl_c() {
    let lab = Lab::new();
    script(&lab, &[Ok("first"), Err(503), Ok("second")]);
    let terminal = lab
        .asm(WATCH)
        .on_terminal()
        .shows("first")
        .shows("\u{1b}[2J");
    let terminal = terminal
        .shows("still watching")
        .shows("first")
        .shows("\u{1b}[2J");
    terminal.shows("second").interrupt();
}

#[test]
fn a_long_list_is_cut_to_the_screen() {
    let lab = Lab::with(Simulator::builder().devices(60));
    let terminal = lab.asm("managed-device list --watch").on_terminal();
    let screen = terminal
        .shows("do not fit")
        .shows("no room for")
        .interrupt();
    assert_has(&screen, "serviceTag");
    assert!(screen.lines().count() <= 24, "{screen}");
}

#[test]
fn only_a_read_can_be_watched() {
    let lab = Lab::new();
    for words in [
        "ntp delete --yes",
        "managed-device refresh-inventory",
        "network export-csv",
    ] {
        lab.asm(words)
            .arg("--watch")
            .fails(2, "unexpected argument");
    }
    lab.asm("ntp get --interval 1s").fails(2, "--watch");
    assert!(lab.calls().is_empty());
}
