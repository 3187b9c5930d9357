//! Where and who: flags, the environment, profiles, passwords and TLS.

use asm_sim::Simulator;

use crate::support::{Lab, assert_has, utf16};

const CONFIG: &str = "asm/config.toml";

fn profile(lab: &Lab, more: &str) -> String {
    let host = lab.sim.url();
    format!("format = 1\n\n[profiles.lab]\nhost = '{host}'\nuser = 'admin'\n{more}\n")
}

#[test]
fn a_password_file_is_read_as_people_save_it() {
    let lab = Lab::with(Simulator::builder().user("ops", " pä ss "));
    let asm = |file: &str| lab.asm("ntp get --user ops --password-file").arg(file);
    for content in [
        " pä ss ".into(),
        "\u{feff} pä ss \r\n\r\n".into(),
        utf16(" pä ss \r\n"),
    ] {
        lab.write("password", content);
        asm("password").text();
    }
    asm("-").stdin(" pä ss \n").text();

    lab.sim.take_requests();
    asm("-")
        .stdin("ops\ncanary\n")
        .fails(2, "first line")
        .never_shows("canary");
    asm("-").fails(2, "empty");
    lab.asm("ntp update --body - --password-file -")
        .stdin("{}")
        .fails(2, "read only once");
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn a_password_is_never_an_argument_and_never_traced() {
    let lab = Lab::with(Simulator::builder().user("ops", "canary"));
    lab.asm("ntp get --password=canary")
        .fails(2, "--password-file")
        .never_shows("canary");
    let as_ops = |words| {
        lab.asm(words)
            .env("ASM_USER", "ops")
            .env("ASM_PASSWORD", "canary")
    };
    for words in ["ntp get -vvv", "ntp get -vvv --auth bearer"] {
        let outcome = as_ops(words).exits(0);
        assert_has(&outcome.stderr, "/NTP");
        outcome.never_shows("canary");
    }
    assert_has(lab.last_call().header("authorization").unwrap(), "Bearer ");
}

#[test]
fn a_wrong_password_is_tried_once() {
    let lab = Lab::new();
    for words in ["ntp get", "audit"] {
        lab.asm(words).env("ASM_PASSWORD", "wrong").fails(3, "401");
        assert_eq!(lab.sim.take_requests().len(), 1);
    }
}

#[test]
fn a_profile_is_read_as_people_save_it() {
    let lab = Lab::with(Simulator::builder().domain("VXFMLOCAL"));
    let text = profile(
        &lab,
        "domain = 'VXFMLOCAL'\nwire = 'xml'\npassword-file = 'lab.txt'",
    );
    lab.write("asm/lab.txt", "admin\n");
    let windows = text.replace('\n', "\r\n");
    for content in [
        text.into(),
        format!("\u{feff}{windows}").into(),
        utf16(&windows),
    ] {
        lab.write(CONFIG, content);
        lab.bare("ntp get --profile lab").text();
        assert_eq!(lab.last_call().header("accept"), Some("application/xml"));
    }
    lab.bare("ntp get --wire json")
        .env("ASM_PROFILE", "lab")
        .text();
    assert_eq!(lab.last_call().header("accept"), Some("application/json"));
}

#[test]
fn a_bad_profile_is_explained_without_quoting_it() {
    let lab = Lab::new();
    for (text, cause) in [
        (profile(&lab, "").replace("format = 1", ""), "`format = 1`"),
        (
            profile(&lab, "new = 1").replace("format = 1", "format = 2"),
            "only format 1",
        ),
        (
            profile(&lab, "hots = 'canary'"),
            "line 6: unknown field `hots`",
        ),
        (profile(&lab, "password = 'canary'"), "never holds a secret"),
        (profile(&lab, "password = canary"), "line 6"),
        (profile(&lab, "password-env = 'canary'"), "is not set"),
        (profile(&lab, "password-env = 'ASM_PASSWORD'"), "of its own"),
        (profile(&lab, "timeout = '0s'"), "above zero"),
        (profile(&lab, "").replace(".lab", ".prod"), "it has prod"),
        ("format = 1\n[profiles.lab]".to_owned(), "has no `host`"),
    ] {
        lab.write("other.toml", text);
        let asm = lab.bare("ntp get --profile lab --config other.toml");
        asm.fails(2, cause).never_shows("canary");
    }
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn one_appliances_password_never_goes_to_another() {
    let (lab, other) = (Lab::new(), Lab::new());
    let elsewhere = format!("ntp get --user admin --host {}", other.sim.url());
    lab.asm(&elsewhere).fails(2, "--host differs from ASM_HOST");

    lab.write(CONFIG, profile(&other, ""));
    lab.asm("ntp get --profile lab")
        .fails(2, "not used with a profile");
    lab.asm("ntp get")
        .env("ASM_PROFILE", "lab")
        .fails(2, "both set");

    lab.write(CONFIG, profile(&lab, "password-env = 'LAB_PASSWORD'"));
    let with_profile = |words| {
        lab.bare(words)
            .env("ASM_PROFILE", "lab")
            .env("LAB_PASSWORD", "admin")
    };
    with_profile(&elsewhere).fails(2, "no password");
    with_profile(&elsewhere)
        .arg("--profile=lab")
        .fails(2, "cannot go with");
    with_profile("ntp get --user ops").fails(2, "another --user");
    assert!(lab.sim.requests().is_empty() && other.sim.requests().is_empty());

    with_profile("ntp get").text();
    lab.bare(&elsewhere).env("ASM_PASSWORD", "admin").text();
    assert_eq!((lab.calls().len(), other.calls().len()), (1, 1));
}

#[test]
fn a_self_signed_certificate_needs_one_of_the_tls_flags() {
    let lab = Lab::with(Simulator::builder().tls(true));
    let certificate = lab.sim.certificate().unwrap();
    assert_has(
        &lab.asm("ntp get").fails(6, "--ca-file").stderr,
        "--fingerprint",
    );
    let wrong = "AB".repeat(32);
    lab.asm("ntp get --fingerprint").arg(&wrong).exits(6);
    assert!(lab.sim.requests().is_empty());

    lab.write("ca.pem", certificate.pem());
    lab.asm("ntp get --ca-file ca.pem")
        .env("ASM_FINGERPRINT", wrong)
        .text();
    lab.asm("ntp get")
        .env("ASM_FINGERPRINT", certificate.fingerprint())
        .text();
    lab.asm("ntp get --danger-accept-invalid-certs").text();
}
