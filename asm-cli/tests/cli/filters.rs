//! `--filter` and `--sort`, on the appliance and in `asm`.

use asm_sim::{Fault, Reply, Simulator};
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

fn column(items: &[Value], name: &str) -> Vec<Value> {
    items.iter().map(|it| it[name].clone()).collect()
}

/// The ids that a list without pages gives for these items and flags.
fn repositories(items: &Value, flags: &[&str]) -> String {
    let lab = Lab::new();
    lab.answer("GET /OSRepository", items);
    let asm = lab.asm("os-repository list --columns id --no-headers");
    let ids = flags.iter().fold(asm, |asm, flag| asm.arg(flag)).text();
    assert_eq!(lab.last_call().raw_query(), "");
    ids.replace('\n', "")
}

#[test]
fn a_listed_column_is_sent_under_the_appliances_name() {
    let lab = Lab::new();
    for (words, parameter, sent) in [
        (
            "managed-device list --filter state=ready",
            "filter",
            "eq,state,READY",
        ),
        (
            "managed-device list --filter compliance=COMPLIANT",
            "filter",
            "eq,compliant,COMPLIANT",
        ),
        (
            "managed-device count --filter name~A",
            "filter",
            "co,serviceTag,A",
        ),
        (
            "deployment list --filter eq,deploymentName,a,b",
            "filter",
            "eq,name,a,b",
        ),
        (
            "network list --filter createdDate=2015-07-30",
            "filter",
            "eq,createdDate,30-07-2015",
        ),
        (
            "credential list --filter credential.label~Dell",
            "filter",
            "co,label,Dell",
        ),
        (
            "service-template list --sort=-templateName",
            "sort",
            "-name",
        ),
        (
            "firmware-repository list --filter eq,name,a",
            "filter",
            "eq,name,a",
        ),
    ] {
        assert_eq!(lab.asm(words).exits(0).stderr, "");
        assert_eq!(lab.last_call().parameter(parameter), Some(sent), "{words}");
    }
}

#[test]
fn every_column_of_every_list_filters_and_sorts() {
    let lab = Lab::new();
    let resources = "chassis credential device-group firmware-repository managed-device network \
                     node-pool os-repository server service-template template timezone user";
    for resource in resources.split(' ') {
        let csv = |flags: &[&str]| {
            let asm = lab.asm(&format!("{resource} list -o csv"));
            let text = flags.iter().fold(asm, |asm, flag| asm.arg(flag)).text();
            let mut reader = csv::Reader::from_reader(text.as_bytes());
            let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
            (reader.headers().unwrap().clone(), rows)
        };
        let (headers, all) = csv(&[]);
        for (at, header) in headers.iter().enumerate() {
            // CSV puts an apostrophe before a leading minus.
            let cell = &all[0][at];
            let value = cell.trim_start_matches('\'');
            let (same, other): (Vec<_>, Vec<_>) =
                all.iter().cloned().partition(|it| &it[at] == cell);
            assert_eq!(
                csv(&["--filter", &format!("{header}={value}")]).1,
                same,
                "{resource} {header}"
            );
            assert_eq!(
                csv(&["--filter", &format!("{header}!={value}")]).1,
                other,
                "{resource} {header}"
            );
            assert_eq!(csv(&["--sort", header]).1.len(), all.len());
        }
    }
}

#[test]
fn offset_and_limit_count_the_items_that_pass() {
    let lab = Lab::with(Simulator::builder().devices(300));
    lab.inject("GET /ManagedDevice", Fault::page_cap(7));
    let mut expected = lab.asm("managed-device list").items();
    expected.retain(|it| it["deviceType"] != "RackServer");
    let pages = lab.calls().len();
    for wire in ["json", "xml"] {
        let words =
            "managed-device list --filter deviceType!=RackServer --offset 3 --limit 9 --wire";
        let items = lab.asm(words).arg(wire).items();
        assert_eq!(column(&items, "refId"), column(&expected[3..12], "refId"));
        assert!(lab.calls().len() < pages, "it fetched more than it needed");
    }
}

#[test]
fn a_local_sort_sees_every_page_and_keeps_the_precedence_of_columns() {
    let lab = Lab::new();
    let mut expected = lab.asm("network list --sort=-name").items();
    expected.sort_by_key(|it| it["static"].as_bool());
    let words = "network list --sort static,-name --page-size 1 --offset 1 --limit 1";
    assert_eq!(lab.asm(words).items(), expected[1..2]);
    assert_eq!(lab.last_call().parameter("sort"), Some("-name"));

    expected.sort_by_key(|it| it["vlanId"].as_i64());
    assert_eq!(
        lab.asm("network list --sort vlanId,static").items(),
        expected
    );
    assert_eq!(lab.last_call().parameter("sort"), None);
}

#[test]
fn a_page_that_fails_is_not_hidden_by_a_filter_or_a_sort() {
    for flags in ["--filter state!=READY --offset 90", "--sort managedState"] {
        let lab = Lab::new();
        lab.inject("GET /ManagedDevice", Fault::status(500).after(1));
        let words = format!("managed-device list --page-size 5 {flags}");
        assert_eq!(lab.asm(&words).exits(7).stdout, "");
    }
}

#[test]
fn a_list_without_filters_or_pages_has_them_too() {
    let items = json!([
        {"id": "a", "name": "lab, east", "rack": {"units": 10}, "createdDate": "2024-05-09T10:00:00+02:00"},
        {"id": "b", "name": "lab", "rack": {"units": 9}, "createdDate": "2024-05-09T09:00:00Z"},
        {"id": "c", "name": "web", "inUse": true, "ports": [{"ip": "10.0.0.9"}, {"ip": "10.0.0.10"}]},
    ]);
    for (flags, expected) in [
        (&["--filter", "name=lab, east"][..], "a"),
        (&["--filter", "name = lab"], "b"),
        (&["--filter", "eq,name,lab,web"], "bc"),
        (&["--filter", "name~lab", "--filter", "name!~,"], "b"),
        (&["--filter", "inUse="], "ab"),
        (&["--filter", "inUse!="], "c"),
        (&["--filter", "ports.ip=10.0.0.10"], "c"),
        (&["--filter", "createdDate=2024-05-09"], "ab"),
        (&["--filter", "createdDate=2024-05-09T08:00:00Z"], "a"),
        (&["--sort", "rack.units"], "bac"),
        (&["--sort", "-createdDate"], "bac"),
        (&["--sort=-id", "--offset=1", "--limit=1"], "b"),
    ] {
        assert_eq!(repositories(&items, flags), expected, "{flags:?}");
    }
}

#[test]
fn an_unlisted_column_is_taken_over_if_the_appliance_refuses_it() {
    let lab = Lab::new();
    let expected = lab.asm("network list --filter static=true").items();
    assert!(
        !expected.is_empty()
            && lab
                .calls()
                .iter()
                .all(|it| it.parameter("filter").is_none())
    );
    assert_eq!(
        lab.asm("network list --filter eq,static,true").items(),
        expected
    );
    assert_eq!(lab.calls()[0].parameter("filter"), Some("eq,static,true"));

    lab.asm("network list --filter eq,building,7")
        .fails(5, "no item has a value for `building`");
    lab.inject(
        "GET /Network",
        Fault::reply(Reply::error(400, "Busy")).after(1).times(1),
    );
    let outcome = lab
        .asm("network list --filter eq,static,true --page-size 1")
        .exits(5);
    assert_eq!(outcome.stdout, "");
}

#[test]
fn a_value_that_matches_nothing_gets_a_hint() {
    let lab = Lab::new();
    lab.answer("GET /ManagedDevice", "[]");
    for (flags, hint) in [
        (
            "list --filter eq,deviceType,rackserver",
            "did you mean `RackServer`?",
        ),
        (
            "list --filter co,deviceType,racks",
            "did you mean `RackServer`?",
        ),
        (
            "count --filter deviceType=RakServer",
            "did you mean `RackServer`?",
        ),
        ("list --filter state!=REDY", "did you mean `READY`?"),
        (
            "list --filter health=RED,GREEN",
            "write eq,health,RED,GREEN",
        ),
        ("list --filter health=fine", "it knows GREEN, YELLOW"),
    ] {
        assert_has(
            &lab.asm(&format!("managed-device {flags}")).exits(0).stderr,
            hint,
        );
    }
}

#[test]
fn a_misspelt_column_names_the_nearest() {
    let lab = Lab::new();
    for (words, cause) in [
        (
            "managed-device list --filter helth!=GREEN",
            "did you mean `health`?",
        ),
        (
            "os-repository list --sort imagetype",
            "did you mean `imageType`?",
        ),
        (
            "credential list --filter credential.lable=x",
            "did you mean `credential.label`?",
        ),
        ("managed-device count --filter state!=READY", "use a list"),
        ("network list --filter =x", "column is missing"),
        ("network list --filter vlanId>=3", "not of the form"),
    ] {
        lab.asm(words).fails(2, cause);
    }
    assert!(lab.calls().is_empty());

    lab.answer("GET /Deployment/summaries", json!([{"owner": "ops"}]));
    lab.answer("GET /Deployment/summaries", "[]");
    let outcome = lab
        .asm("deployment list-summaries --filter ownr!=x")
        .fails(2, "did you mean `owner`?");
    assert_eq!(outcome.stdout, "");
}

#[test]
fn a_filter_cannot_probe_a_secret() {
    let lab = Lab::new();
    for words in [
        "user list --filter password=canary",
        "user list --filter eq,password,canary --dry-run",
        "user list --filter password:canary",
        "user list --sort vault.apiKey",
        "credential list --filter credential.snmpCommunityString~canary",
    ] {
        lab.asm(words).exits(2).never_shows("canary");
    }
    assert!(lab.calls().is_empty());

    let items = json!([{
        "id": "a",
        "sourcePath": "ftp://ops:canary@files.example/a.iso",
        "setting": {"type": "PASSWORD", "value": "canary"},
    }]);
    assert_eq!(repositories(&items, &["--filter", "sourcePath~files"]), "a");
    for filter in [
        "sourcePath~canary",
        "setting.value=canary",
        "setting~canary",
    ] {
        assert_eq!(repositories(&items, &["--filter", filter]), "");
    }
}

#[test]
fn a_dry_run_says_which_parts_are_done_here() {
    let words =
        "network list --dry-run --filter name~a --filter type!=PXE --sort=-static --limit 2";
    let outcome = Lab::new().asm(words).exits(0);
    assert_has(&outcome.stdout, "limit=50");
    assert!(outcome.stdout.contains("name") && !outcome.stdout.contains("PXE"));
    let parts: Vec<_> = outcome
        .stderr
        .lines()
        .filter_map(|it| it.split(": ").nth(1))
        .collect();
    assert_eq!(parts, ["--filter type!=PXE", "--sort=-static", "--limit 2"]);
}

#[test]
fn an_empty_value_is_compared_by_asm_even_in_a_listed_column() {
    let lab = Lab::new();
    lab.asm("managed-device list --filter model=").text();
    assert!(!lab.last_call().raw_query().contains("filter"));
}

#[test]
fn the_match_operator_of_other_tools_gets_a_hint() {
    let lab = Lab::new();
    lab.asm("managed-device list --filter model=~R7")
        .fails(0, "write model~R7");
}
