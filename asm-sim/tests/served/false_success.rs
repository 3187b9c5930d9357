//! Faults that tempt a client to report a success, and the view that tells the truth.

use asm_sim::{Fault, JobState, Simulator};
use serde_json::{Value, json};

use crate::faults::with;
use crate::http::{JSON, Session, XML, bearer_login, deployment, exchange};

/// Creates a deployment, runs its job to the end, and returns its path.
fn deploy(asm: &Session) -> String {
    let path = asm.create("/Deployment", deployment("web"));
    while last_job(asm, &path) == JobState::Running {
        asm.get(&path);
    }
    path
}

fn last_job(asm: &Session, path: &str) -> JobState {
    asm.sim.last_job(path).unwrap().unwrap()
}

fn stored(asm: &Session, path: &str) -> Value {
    asm.sim.item(path).unwrap().unwrap().parse().unwrap()
}

fn update(asm: &Session, path: &str) -> Value {
    let mut body = deployment("web");
    body["retry"] = true.into();
    asm.send(&format!("PUT {path}"), body).json()
}

/// A deployment's status and the number of entries in its log.
fn progress(deployment: Value) -> String {
    let entries = deployment["jobDetails"].as_array().map_or(0, Vec::len);
    format!("{} {entries}", deployment["status"].as_str().unwrap())
}

#[test]
fn each_job_on_an_existing_item_shows_a_running_status_and_adds_to_the_log() {
    let asm = Session::new();
    let path = deploy(&asm);
    assert_eq!(progress(update(&asm, &path)), "pending 1");
    assert_eq!(progress(update(&asm, &path)), "pending 2");
    assert_eq!(stored(&asm, &path)["jobDetails"][1]["level"], "info");
}

#[test]
fn a_stale_success_hides_a_job_that_fails() {
    let asm = with([
        Fault::stale_status(2).times(1),
        Fault::job_fails("No disk").after(1),
    ]);
    let path = deploy(&asm);
    assert!(stored(&asm, &path)["updatedDate"].is_null());
    assert_eq!(progress(update(&asm, &path)), "complete 0");
    assert!(stored(&asm, &path)["updatedDate"].is_string());
    assert_eq!(last_job(&asm, &path), JobState::Running);
    assert_eq!(
        [(); 5].map(|()| progress(asm.get(&path))),
        [
            "complete 0",
            "complete 0",
            "IN_PROGRESS 1",
            "IN_PROGRESS 1",
            "error 2"
        ]
    );
    assert_eq!(last_job(&asm, &path), JobState::Failed);
}

#[test]
fn a_stale_failure_hides_a_job_that_succeeds_between_two_reads() {
    let asm = Session::with(Simulator::builder().job_polls(0));
    asm.sim
        .inject(Fault::job_fails("No disk").times(1))
        .unwrap();
    asm.sim.inject(Fault::stale_status(1)).unwrap();
    let path = deploy(&asm);
    update(&asm, &path);
    assert_eq!(
        [(); 2].map(|()| progress(asm.get(&path))),
        ["error 1", "complete 2"]
    );
    assert_eq!(last_job(&asm, &path), JobState::Succeeded);
}

#[test]
fn a_stale_teardown_still_removes_the_deployment() {
    let asm = with([Fault::stale_status(1)]);
    let path = deploy(&asm);
    asm.send(&format!("PUT {path}"), json!({"teardown": true}));
    assert_eq!(
        [(); 3].map(|()| progress(asm.get(&path))),
        ["complete 0", "IN_PROGRESS 1", "IN_PROGRESS 1"]
    );
    assert_eq!(asm.call(&format!("GET {path}")).status, 404);
    assert_eq!(asm.sim.item(&path).unwrap(), None);
    assert_eq!(last_job(&asm, &path), JobState::Succeeded);
}

#[test]
fn a_job_that_never_starts_leaves_the_status_and_the_item() {
    let asm = with([Fault::job_never_starts().after(1)]);
    let path = deploy(&asm);
    assert_eq!(progress(update(&asm, &path)), "complete 0");
    assert!(asm.call(&format!("DELETE {path}")).status < 300);
    assert_eq!(
        [(); 4].map(|()| progress(asm.get(&path))),
        ["complete 0"; 4]
    );
    assert_eq!(last_job(&asm, &path), JobState::NeverStarted);
}

#[test]
fn a_job_ends_in_the_status_that_is_named() {
    for (status, state) in [
        ("needsApproval", JobState::Failed),
        ("available", JobState::Succeeded),
    ] {
        let asm = with([Fault::job_ends_in(status)]);
        let path = asm.create("/FirmwareRepository", json!({"name": "new"}));
        let states = [(); 4].map(|()| asm.get(&path)["state"].take());
        assert_eq!(states, ["copying", "copying", status, status]);
        assert_eq!(last_job(&asm, &path), state);
    }
}

#[test]
fn a_discovery_gives_the_reason_on_the_device_that_failed() {
    for status in ["SUCCESS", "FAILED"] {
        let asm = with([Fault::devices_fail(1, "Wrong password").times(1)]);
        deploy(&asm);
        if status == "FAILED" {
            asm.sim.inject(Fault::job_ends_in(status)).unwrap();
        }
        let range = json!({"deviceStartIp": "192.0.2.1", "deviceEndIp": "192.0.2.3"});
        let request = json!({"discoveryRequestList": {"discoverIpRangeDeviceRequests": [range]}});
        let path = asm.create("/DiscoveryRequest", request);
        let [.., ended] = [(); 3].map(|()| asm.get(&path));
        assert_eq!(ended["status"], status);
        assert!(ended["statusMessage"].is_null());
        let devices = &ended["devices"];
        assert_eq!(
            [0, 1, 2].map(|at| &devices[at]["status"]),
            ["FAILED", "SUCCESS", "SUCCESS"]
        );
        assert_eq!(devices[0]["ipAddress"], "192.0.2.1");
        assert_eq!(devices[0]["statusMessage"], "Wrong password");
        assert_eq!(asm.get("/ManagedDevice/count"), 26);
        assert_eq!(last_job(&asm, &path), JobState::Failed);
    }
}

#[test]
fn a_sign_in_page_or_an_error_comes_with_status_200_and_nothing_is_done() {
    let asm = with([
        Fault::sign_in_page().times(1),
        Fault::error_with_ok_status("Starting"),
    ]);
    let delete = "DELETE /Network/network-pxe";
    let (page, json, xml) = (
        asm.call(delete),
        asm.call(delete),
        asm.raw(delete, &XML, ""),
    );
    assert_eq!([page.status, json.status, xml.status], [200; 3]);
    assert!(page.head.contains("content-type: text/html") && page.text.contains("<form"));
    assert_eq!(json.json()["messages"][0]["displayMessage"], "Starting");
    assert!(xml.text.contains("<displayMessage>Starting<"), "{xml:?}");
    assert_eq!(stored(&asm, "/Network/network-pxe")["vlanId"], 30);
}

#[test]
fn a_restart_answers_every_route_with_a_web_page_and_loses_only_the_logins() {
    let asm = with([Fault::restart(3).on("GET /NTP").times(1)]);
    let path = asm.create("/Network", json!({"name": "lab"}));
    let tokens = bearer_login(asm.sim.addr()).to_string();
    let refresh = || {
        exchange(
            asm.sim.addr(),
            "POST /rest/auth/update-token",
            &[JSON],
            &tokens,
        )
    };
    for answer in [
        asm.call("GET /NTP"),
        asm.call(&format!("DELETE {path}")),
        refresh(),
    ] {
        assert_eq!(answer.status, 404);
        assert!(answer.head.contains("content-type: text/html"));
    }
    assert_eq!([asm.call("GET /NTP").status, refresh().status], [401, 401]);
    assert_eq!(Session::log_in(asm.sim).get(&path)["name"], "lab");
}

#[test]
fn clearing_the_faults_ends_a_restart() {
    let asm = with([Fault::restart(100)]);
    assert_eq!(asm.call("GET /NTP").status, 404);
    asm.sim.clear_faults();
    assert_eq!(asm.call("GET /NTP").status, 401);
}

#[test]
fn a_short_list_keeps_its_full_count() {
    let asm = with([Fault::short_list(3).times(3)]);
    asm.get("/NTP");
    let page = asm.get("/Credential?offset=2");
    assert_eq!(page["credentialList"].as_array().unwrap().len(), 1);
    assert_eq!(page["totalRecords"], 4);
    assert_eq!(asm.get("/ManagedDevice?offset=3"), json!([]));
    assert_eq!(
        [(); 2].map(|()| asm.column("/ManagedDevice", "refId").len()),
        [3, 24]
    );
}

#[test]
fn drift_stores_an_item_that_shifts_the_next_page() {
    let asm = with([Fault::drift().after(1).times(1)]);
    let page = |offset| {
        let query = format!("filter=eq,health,GREEN&limit=2&offset={offset}");
        asm.column(&format!("/ManagedDevice?{query}"), "refId")
    };
    let (first, second) = (page(0), page(2));
    assert_eq!(first[1], second[0]);
    let ids = asm.sim.ids("/ManagedDevice").unwrap();
    assert_eq!(ids.len(), 25);
    assert_eq!(page(0), [json!(ids[0]), first[0].clone()]);
    let tag = |resource| asm.get(&format!("/{resource}/{}", ids[0]))["serviceTag"].take();
    assert_eq!(tag("ManagedDevice"), tag("Server"));
}

#[test]
fn drift_works_on_empty_and_wrapped_lists() {
    let asm = with([Fault::drift()]);
    assert_eq!(
        asm.column("/Deployment", "id"),
        asm.sim.ids("/Deployment").unwrap()
    );
    assert_eq!(asm.column("/Deployment", "id").len(), 2);
    assert_eq!(asm.get("/Credential")["totalRecords"], 5);
}

#[test]
fn the_view_makes_no_request_and_rejects_a_wrong_path() {
    let asm = Session::with(Simulator::builder().job_polls(0));
    let path = asm.create("/Deployment", deployment("web"));
    asm.sim.inject(Fault::status(503)).unwrap();
    assert_eq!(stored(&asm, &path)["status"], "pending");
    assert_eq!(stored(&asm, "/NTP")["preferredNTPServer"], "10.8.0.123");
    assert_eq!(asm.sim.last_job("/Network/network-pxe").unwrap(), None);
    assert_eq!(asm.sim.requests().len(), 1);
    for wrong in ["/Netwrok/n1", "/Network", ""] {
        let message = asm.sim.item(wrong).unwrap_err().to_string();
        assert!(message.contains("not the path of an item"), "{message}");
    }
    assert!(asm.sim.ids("/NTP").is_err());
}
