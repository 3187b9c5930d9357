//! `asm profile`, `asm whoami` and `-o name`.

use std::fs;

use crate::support::{Lab, assert_has};

#[test]
fn profiles_are_listed_and_one_becomes_the_default() {
    let lab = Lab::new();
    assert!(lab.bare("profile list").items().is_empty());
    let profile = |name| {
        format!(
            "\n[profiles.{name}] # mine\nhost = '{}'\nuser = 'admin'\npassword-file = '{name}.txt'\n",
            lab.sim.url()
        )
    };
    lab.write(
        "asm/config.toml",
        format!("format = 1\n{}{}", profile("lab"), profile("old")),
    );
    lab.write("asm/lab.txt", "admin");
    lab.write("asm/old.txt", "wrong");
    assert_eq!(lab.bare("profile list -o name").text(), "lab\nold\n");
    lab.bare("profile use lob").fails(2, "it has lab, old");
    lab.bare("profile use lab").exits(0);
    let file = fs::read_to_string(lab.path("asm/config.toml")).unwrap();
    assert_eq!(
        file,
        format!(
            "format = 1\ndefault = \"lab\"\n{}{}",
            profile("lab"),
            profile("old")
        )
    );
    assert_eq!(lab.bare("profile list").items()[0]["default"], true);
    assert!(lab.sim.requests().is_empty());

    assert_eq!(lab.bare("whoami").json()["profile"], "lab");
    assert_eq!(lab.bare("whoami -o name").text(), "admin\n");
    assert_eq!(lab.bare("whoami --profile old").exits(3).stdout, "");
}

#[test]
fn whoami_tests_a_key_too() {
    let lab = Lab::new();
    let key = lab.sim.issue_key();
    let whoami = |secret| {
        lab.bare("whoami")
            .env("ASM_HOST", lab.sim.url())
            .env("ASM_API_KEY", key.key())
            .env("ASM_API_SECRET", secret)
    };
    assert_eq!(whoami(key.secret()).json()["user"], "");
    whoami("wrong").exits(3);
}

#[test]
fn the_output_name_prints_what_the_flag_name_takes() {
    let lab = Lab::new();
    assert_eq!(
        lab.asm("network list -o name").text(),
        "Management\nMigration\nOS installation\n"
    );
    assert_eq!(
        lab.asm("credential get default-server -o name").text(),
        "Dell PowerEdge Default\n"
    );
    let tags = lab.asm("firmware status -o name").text();
    assert_eq!(tags, lab.asm("managed-device list -o name").text());
    assert_has(
        &lab.asm("network list -o name --columns id").exits(2).stderr,
        "only names",
    );
}
