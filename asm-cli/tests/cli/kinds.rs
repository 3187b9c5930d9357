//! The kind of appliance: its setting, how `asm login` finds it, and what follows from it.

use std::fs;

use asm_sim::ApplianceKind::{self, Asm83, PowerFlex3, PowerFlex4, PowerFlex5};
use asm_sim::{Request, Simulator};

use crate::support::{Asm, Lab, assert_has};

const PASSWORD: &str = "canary";

fn lab(kind: ApplianceKind) -> Lab {
    let lab = Lab::with(Simulator::builder().appliance(kind).user("ops", PASSWORD));
    lab.write("password", PASSWORD);
    lab
}

fn login(lab: &Lab, flags: &str) -> Asm {
    let url = lab.sim.url();
    lab.bare(&format!(
        "login {url} --user ops --password-file password --default {flags}"
    ))
}

fn config(lab: &Lab) -> String {
    fs::read_to_string(lab.path("asm/config.toml")).unwrap()
}

fn passwords_sent(lab: &Lab) -> usize {
    let has_password =
        |request: &&Request| String::from_utf8_lossy(request.body()).contains(PASSWORD);
    lab.sim.take_requests().iter().filter(has_password).count()
}

#[test]
fn a_login_finds_the_kind_and_sends_the_password_once() {
    for (kind, flags, name) in [
        (Asm83, "", "asm-8.3"),
        (PowerFlex3, "--domain VXFMLOCAL", "powerflex-3"),
        (PowerFlex3, "--kind powerflex-3", "powerflex-3"),
        (PowerFlex4, "", "powerflex-4"),
        (PowerFlex4, "--auth bearer", "powerflex-4"),
        (PowerFlex5, "", "powerflex-5"),
        (PowerFlex5, "--auth bearer", "powerflex-5"),
    ] {
        let lab = lab(kind);
        assert_eq!(
            login(&lab, &format!("-o json {flags}")).json()["kind"],
            name
        );
        assert_eq!(passwords_sent(&lab), 1, "{name}");
        let saved = config(&lab);
        assert_has(&saved, &format!("kind = \"{name}\""));
        assert_eq!(
            lab.bare("credential list")
                .exits(0)
                .stderr
                .matches("known")
                .count(),
            0
        );
        login(&lab, flags).exits(0);
        assert_eq!(config(&lab), saved);
    }
}

#[test]
fn a_refused_login_is_not_tried_in_another_way() {
    for (kind, password) in [
        (PowerFlex3, "canary"),
        (Asm83, "canary?"),
        (PowerFlex5, "canary?"),
    ] {
        let lab = lab(kind);
        lab.write("password", password);
        login(&lab, "").fails(3, "pass --kind with one of asm-8.3, powerflex-3");
        assert_eq!(passwords_sent(&lab), 1);
        assert!(!lab.path("asm/config.toml").exists());
    }
}

#[test]
fn no_kind_is_saved_for_an_appliance_that_fits_none() {
    let in_directory = Simulator::builder().appliance(Asm83).domain("CORP");
    for (sim, flags) in [
        (Simulator::builder(), ""),
        (Simulator::builder(), "--auth bearer"),
        (in_directory, "--domain CORP"),
    ] {
        let lab = Lab::with(sim.user("ops", PASSWORD));
        lab.write("password", PASSWORD);
        assert_has(
            &login(&lab, flags).exits(0).stderr,
            "could not be found out",
        );
        assert!(!config(&lab).contains("kind"));
        lab.bare("ntp get").exits(0);
    }
}

#[test]
fn a_flag_outweighs_the_stored_kind() {
    let lab = lab(PowerFlex5);
    let url = lab.sim.url();
    let profile = format!("[profiles.lab]\nhost = '{url}'\nkind = 'asm-8.3'\nuser = 'ops'");
    let config_text = format!("format = 1\ndefault = 'lab'\n{profile}\n");
    lab.write("asm/config.toml", config_text);
    for flags in ["--kind powerflex-5", "--base-path /AsmManager"] {
        lab.bare(&format!("user list --password-file password {flags}"))
            .exits(0);
        assert_eq!(lab.last_call().path(), "/AsmManager/user");
    }
    login(&lab, "--auth bearer --yes").exits(0);
    assert_has(&config(&lab), "powerflex-5");
}

#[test]
fn the_kind_comes_from_a_flag_a_variable_or_the_base_path() {
    let lab = lab(PowerFlex5);
    for asm in [
        lab.asm("os-repository list --kind powerflex-5"),
        lab.asm("os-repository list").env("ASM_KIND", "powerflex-5"),
        lab.asm("os-repository list --base-path /AsmManager"),
        lab.asm("os-repository list --auth bearer")
            .env("ASM_BASE_PATH", "/AsmManager"),
        lab.asm("api GET /OSRepository --kind powerflex-5"),
        lab.asm("api GET /AsmManager/osRepository --kind powerflex-5"),
    ] {
        asm.exits(0);
        assert_eq!(lab.last_call().path(), "/AsmManager/osRepository");
    }
    lab.asm("ntp get --kind powerflex-6")
        .fails(2, "powerflex-5");
    let unknown = lab.asm("ntp get").env("ASM_KIND", "5");
    unknown.fails(2, "ASM_KIND: \"5\" is not a kind");
    lab.write(
        "asm/config.toml",
        "format = 1\n[profiles.a]\nhost = 'asm.test'\nkind = 'five'",
    );
    lab.bare("ntp get --profile a --dry-run")
        .fails(2, "\"five\" is not a kind");
}

#[test]
fn a_call_that_the_kind_lacks_is_warned_of_and_its_404_is_not_exit_4() {
    let lab = lab(PowerFlex5);
    let asm = |words: &str| lab.asm(words).env("ASM_KIND", "powerflex-5");
    for words in ["user delete 1 --yes", "api DELETE /user/1 --yes"] {
        let said = asm(words).fails(5, "PowerFlex Manager 5 is not known to have this call");
        let warning = "warning: PowerFlex Manager 5 is not known to have DELETE /User/{userId}";
        assert_eq!(said.stderr.matches(warning).count(), 1, "{}", said.stderr);
    }
    assert_has(
        &asm("ntp get --dry-run").exits(0).stderr,
        "not known to have GET /NTP",
    );
    asm("user get 404").exits(4);
    assert_has(&asm("ntp get --help").text(), "may lack it: powerflex-5");
}

#[cfg(unix)]
#[test]
fn the_question_says_what_a_delete_or_a_teardown_does_on_the_kind() {
    let deployment = r#"{"deploymentName": "web", "serviceTemplate":
        {"components": [{"id": "server-1", "type": "SERVER"}]}}"#;
    for (kind, name, of_delete, of_teardown) in [
        (
            ApplianceKind::Asm,
            "",
            "may stay running",
            "only deduced, from the models",
        ),
        (
            Asm83,
            "asm-8.3",
            "may stay running",
            "deduced from the guide's models",
        ),
        (
            PowerFlex3,
            "powerflex-3",
            "may stay running",
            "only deduced, from the models",
        ),
        (
            PowerFlex4,
            "powerflex-4",
            "The cluster stays running",
            "only deduced: Dell's",
        ),
        (
            PowerFlex5,
            "powerflex-5",
            "taken to stay running",
            "only deduced: Dell's",
        ),
    ] {
        let lab = lab(kind);
        let asm = |words: &str| lab.asm(words).env("ASM_KIND", name);
        let created = asm("deployment create --body - --yes --wait --interval 1ms");
        let created = created.stdin(deployment).json();
        let id = created["id"].as_str().unwrap();
        lab.write("teardown.json", r#"{"teardown": true}"#);
        lab.calls();
        for (words, effect) in [
            ("deployment delete --name web", of_delete),
            (&format!("api DELETE /Deployment/{id}"), of_delete),
            (
                &format!("api PUT /Deployment/{id} --body teardown.json"),
                of_teardown,
            ),
            (
                "deployment update --name web --set teardown=true",
                of_teardown,
            ),
            (
                "deployment edit --name web --set teardown=true",
                of_teardown,
            ),
            ("teardown web", of_teardown),
        ] {
            let asked = asm(words).on_terminal().shows("[y/N]");
            assert_has(&asked.types("n").exits(11), effect);
        }
        let renaming = asm("deployment update --name web --set deploymentName=b").on_terminal();
        assert!(
            !renaming
                .shows("[y/N]")
                .types("n")
                .exits(11)
                .contains("deduced")
        );
        assert!(lab.changes().is_empty());
        let unasked = asm("teardown web --yes --wait --interval 1ms").exits(0);
        assert_has(&unasked.stderr, of_teardown);
    }
}
