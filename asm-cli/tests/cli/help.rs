//! Help, as the built command prints it. The unit tests read every page.

use crate::support::{Lab, assert_has};

#[test]
fn the_top_page_groups_the_commands() {
    let page = Lab::new().bare("--help").text();
    let words = [
        "Calls the ",
        "Examples:",
        "Usage: asm [OPTIONS] <COMMAND>",
        "Tasks:",
        "Resources:",
        "\n  network ",
        "Other commands:",
        "\n  api ",
        "--host",
        "More commands: authenticate",
    ];
    let places = words.map(|it| page.find(it).expect(it));
    assert!(
        places.is_sorted() && places[0] == 0 && !page.contains('\u{1b}'),
        "{page}"
    );
}

#[test]
fn every_way_to_ask_gives_the_same_layout() {
    let lab = Lab::new();
    let page = lab.bare("network list --help").text();
    assert!(
        page.starts_with("Lists ")
            && page.contains("Examples:\n  asm network list\n")
            && !page.contains("--host"),
        "{page}"
    );
    assert_eq!(lab.bare("help network list").text(), page);
    assert_eq!(
        lab.bare("-y network --host a list -o csv --help").text(),
        page
    );
    assert_has(&lab.bare("network").exits(2).stderr, "Examples:");
    assert_has(&lab.bare("api --help").text(), "TRACE");
}

#[test]
fn global_options_work_in_every_position_and_are_completed() {
    let lab = Lab::new();
    for words in ["-o csv ntp get", "ntp -o csv get", "ntp get -o csv"] {
        assert!(lab.asm(words).text().starts_with("preferredNTPServer,"));
    }
    let script = lab.bare("completions fish").text();
    let mut lines = script.lines().filter(|it| it.contains("-l no-headers"));
    assert!(lines.any(|it| it.contains("network;") && it.contains("from list\"")));
}
