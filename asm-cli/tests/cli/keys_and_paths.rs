//! An existing API key, and another base path.

use crate::support::{Lab, assert_has};

#[test]
fn a_key_comes_from_files_variables_or_a_profile_and_never_logs_in() {
    let lab = Lab::new();
    let (pair, url) = (lab.sim.issue_key(), lab.sim.url());
    lab.write("key", format!("{}\r\n", pair.key()));
    lab.write("secret", pair.secret());
    let profile = format!(
        "format = 1\n[profiles.lab]\nhost = '{url}'\napi-key-file = '../key'\napi-secret-env = 'LAB_SECRET'"
    );
    lab.write("asm/config.toml", profile);
    for asm in [
        lab.bare("ntp get --api-key-file key --api-secret-file secret --host")
            .arg(url),
        lab.asm("ntp get")
            .env("ASM_API_KEY", pair.key())
            .env("ASM_API_SECRET", pair.secret()),
        lab.bare("ntp get --profile lab")
            .env("LAB_SECRET", pair.secret()),
    ] {
        asm.arg("-v").exits(0).never_shows(pair.secret());
        let [request] = &lab.sim.take_requests()[..] else {
            panic!("it logged in")
        };
        assert_eq!(request.header("x-dell-auth-key"), Some(pair.key()));
    }
}

#[test]
fn half_a_key_or_a_key_beside_a_login_is_refused() {
    let lab = Lab::new();
    lab.asm("ntp get")
        .env("ASM_API_KEY", "k")
        .fails(2, "the API secret is missing");
    lab.asm("ntp get --api-key-file key --user ops")
        .fails(2, "one or the other");
    for (keys, says) in [
        ("api-key-env = 'ASM_API_KEY'", "a variable of its own"),
        (
            "api-key-file = 'key'\nuser = 'ops'",
            "both an API key and a login",
        ),
        ("api-secret = 'tulip'", "never holds a secret"),
    ] {
        lab.write(
            "asm/config.toml",
            format!("format = 1\n[profiles.lab]\nhost = 'asm.test'\n{keys}"),
        );
        lab.bare("ntp get --profile lab --dry-run")
            .fails(2, says)
            .never_shows("tulip");
    }
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn a_stored_key_goes_to_no_other_host_and_yields_to_a_named_user() {
    let lab = Lab::new();
    let with_key = |words| {
        lab.asm(words)
            .env("ASM_API_KEY", "k")
            .env("ASM_API_SECRET", "s")
    };
    with_key("ntp get --host http://127.0.0.1:9").fails(2, "no user is named");
    with_key("ntp get --user admin").exits(0);
}

#[test]
fn the_base_path_comes_from_a_flag_a_variable_or_a_profile() {
    let lab = Lab::new();
    lab.write(
        "asm/config.toml",
        "format = 1\n[profiles.five]\nhost = 'asm.test'\nbase-path = '/AsmManager'",
    );
    for asm in [
        lab.bare("ntp get --host asm.test --base-path /AsmManager"),
        lab.bare("ntp get")
            .env("ASM_HOST", "asm.test")
            .env("ASM_BASE_PATH", "AsmManager"),
        lab.bare("ntp get --profile five"),
        lab.bare("api GET /AsmManager/NTP --profile five"),
    ] {
        assert_has(
            &asm.arg("--dry-run").text(),
            "GET https://asm.test/AsmManager/NTP\n",
        );
    }
    lab.bare("api DELETE /AsmManager/Deployment/users --dry-run --profile five")
        .fails(2, "`userId`");
    lab.bare("ntp get --dry-run --host asm.test/AsmManager")
        .fails(2, "--base-path");
}
