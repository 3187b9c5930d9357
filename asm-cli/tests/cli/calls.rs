//! Arguments, paging, confirmation and exit codes.

use asm_sim::{Fault, Reply, Simulator};

use crate::support::{Lab, assert_has};

#[test]
fn a_list_is_filtered_and_sorted() {
    let lab = Lab::new();
    let words = "managed-device list --filter eq,deviceType,RackServer --sort=-serviceTag";
    let racks = lab.asm(words).items();
    assert!(racks.len() > 1 && racks.iter().all(|it| it["deviceType"] == "RackServer"));
    assert!(racks.is_sorted_by(|a, b| a["serviceTag"].as_str() > b["serviceTag"].as_str()));

    let id = racks[0]["refId"].as_str().unwrap();
    assert_eq!(lab.asm("managed-device get").arg(id).json(), racks[0]);
    let count = lab.asm("managed-device count --filter eq,deviceType,RackServer");
    assert_eq!(count.json(), racks.len());
}

#[test]
fn a_list_fetches_every_page_unless_limited() {
    let lab = Lab::with(Simulator::builder().devices(130));
    lab.inject("GET /ManagedDevice", Fault::page_cap(40));
    let all = lab.asm("managed-device list").items();
    assert_eq!(all.len(), 130);
    assert_eq!(lab.asm("managed-device list --prefetch 4").items(), all);

    lab.calls();
    assert_eq!(
        lab.asm("managed-device list --offset 5 --limit 3").items(),
        all[5..8]
    );
    assert_eq!(lab.calls().len(), 1);
}

#[test]
fn parameters_reach_the_appliance() {
    let lab = Lab::new();
    lab.asm("deployment list --full --include-devices=false")
        .text();
    assert_has(
        lab.last_call().raw_query(),
        "full=true&includeDevices=false",
    );
    lab.asm("deployment remove-users --user-id 1 --user-id 2 --dry-run")
        .text();
    assert!(lab.calls().is_empty());
    let filter = lab
        .asm("network list --filter")
        .arg("co,name,R&D #2 + 5% é,x");
    filter.text();
    assert_eq!(
        lab.last_call().parameter("filter"),
        Some("co,name,R&D #2 + 5% é,x")
    );
}

#[test]
fn bad_arguments_send_nothing() {
    let lab = Lab::new();
    for (words, cause) in [
        ("network list --filter name:x", "eq,COLUMN,VALUE"),
        ("deployment delete users --yes", "another route"),
        ("deployment get ..", "another route"),
        ("network assign-ip-addresses", "--usage-guid"),
        ("network export-csv -o csv", "saved unchanged"),
        ("network list --timeout 30", "with its unit"),
        ("network list --columns id -o json", "table or CSV"),
        ("deployment delete d1 --yes --deadline 1m", "--wait"),
    ] {
        lab.asm(words).fails(2, cause);
    }
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn a_misspelt_column_is_pointed_out() {
    let words = "managed-device list --dry-run --sort servicetag";
    assert_has(
        &Lab::new().asm(words).exits(0).stderr,
        "did you mean `serviceTag`",
    );
}

#[test]
fn a_destructive_call_needs_yes_without_a_terminal() {
    let lab = Lab::new();
    let devices = lab.asm("managed-device list").items();
    let id = devices[0]["refId"].as_str().unwrap();
    lab.calls();
    lab.asm("managed-device delete")
        .arg(id)
        .stdin("y\n")
        .fails(11, "needs --yes");
    assert!(lab.calls().is_empty());

    assert_eq!(lab.asm("managed-device delete --yes").arg(id).text(), "");
    lab.asm("managed-device get").arg(id).fails(4, "404");
}

#[cfg(unix)]
#[test]
fn a_destructive_call_asks_on_a_terminal() {
    let lab = Lab::new();
    let devices = lab.asm("managed-device list").items();
    let id = devices[0]["refId"].as_str().unwrap();
    for (answer, code, code_of_get) in [("", 11, 0), ("y", 0, 4)] {
        let terminal = lab.asm("managed-device delete").arg(id).on_terminal();
        terminal.shows("[y/N]").types(answer).exits(code);
        lab.asm("managed-device get").arg(id).exits(code_of_get);
    }
}

#[test]
fn each_kind_of_failure_has_its_exit_code() {
    let lab = Lab::new();
    let html = Reply::new(200).body("text/html", "<html><p>Welcome");
    for (fault, code) in [
        (Fault::status(403), 3),
        (Fault::status(404), 4),
        (Fault::status(400), 5),
        (Fault::status(409), 5),
        (Fault::drop_before_acting(), 6),
        (Fault::status(500), 7),
        (Fault::status(503), 7),
        (Fault::reply(html), 7),
    ] {
        lab.inject("GET /NTP", fault.times(1));
        let outcome = lab.asm("ntp get --max-attempts 1").fails(code, "GET /NTP");
        assert_eq!(outcome.stdout, "");
    }
}

#[test]
fn a_lost_reply_to_a_write_is_an_unknown_outcome() {
    let lab = Lab::new();
    lab.inject("POST /DeviceGroup", Fault::drop_after_acting());
    let create = lab.asm("device-group create --body -");
    create
        .stdin(r#"{"groupName": "rack 4"}"#)
        .fails(8, "outcome is unknown");
    assert_eq!(lab.calls().len(), 1);
}

#[test]
fn a_secret_parameter_comes_from_a_file_and_is_never_shown() {
    let lab = Lab::new();
    lab.write(
        "t.json",
        lab.asm("service-template list --full").items()[0].to_string(),
    );
    lab.write("key", "canary & co\n");
    let export = "service-template export --body t.json";
    lab.asm(export)
        .arg("--enc-password=canary")
        .exits(2)
        .never_shows("canary");

    let export = format!("{export} --enc-password-file key -vv");
    lab.asm(&export)
        .arg("--dry-run")
        .exits(0)
        .never_shows("canary");
    let refusal = Reply::error(400, "The password canary & co is too weak");
    lab.inject("POST /ServiceTemplate/export", Fault::reply(refusal));
    lab.asm(&export).fails(5, "too weak").never_shows("canary");
    assert_eq!(
        lab.last_call().parameter("encPassword"),
        Some("canary & co")
    );
}

#[test]
fn completions_know_the_spec() {
    let lab = Lab::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = lab.bare("completions").arg(shell).text();
        assert_has(&script, "wait-until-deployed");
        assert_has(&script, "force-delete");
    }
}

#[test]
fn a_negative_id_is_not_taken_for_a_flag() {
    let group = Lab::new().asm("device-group get -1 -o json").json();
    assert_eq!(group["groupName"], "Global");
}

#[test]
fn help_says_which_calls_asm_is_not_known_to_have() {
    let lab = Lab::new();
    let help = |words| Vec::from_iter(lab.bare(words).text().split_whitespace()).join(" ");
    assert_has(&help("--help"), "are supported. [not known in ASM 8.3]");
    assert_has(
        &help("network --help"),
        "has a name. [not known in ASM 8.3]",
    );
    assert_has(
        &help("network get-by-name --help"),
        "ASM 8.3 is not known to have this call.",
    );
    assert!(!help("network get --help").contains("not known"));
}

#[test]
fn the_template_list_is_sent_no_filter_in_the_usual_grammar() {
    let lab = Lab::new();
    lab.asm("template list --filter eq,name,web").text();
    assert_eq!(lab.last_call().parameter("filter"), None);
}
