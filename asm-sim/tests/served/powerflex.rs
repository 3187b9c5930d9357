//! Where the PowerFlex kind differs from the default, and other base paths.

use asm_sim::{ApplianceKind, Fault, Simulator};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use crate::http::{Answer, JSON, Session, deployment, exchange};

fn powerflex() -> Session {
    Session::with(Simulator::builder().appliance(ApplianceKind::PowerFlex))
}

fn basic(sim: &Simulator, line: &str, credentials: impl AsRef<[u8]>) -> Answer {
    let value = format!("Basic {}", BASE64_STANDARD.encode(credentials));
    exchange(sim.addr(), line, &[("authorization", &value)], "")
}

#[test]
fn only_powerflex_takes_the_spellings_of_dells_clients() {
    let (strict, loose) = (Session::new(), powerflex());
    for (line, refusal) in [
        ("GET /api/V1/NTP", 404),
        ("GET /api/v1/NTP", 404),
        ("GET /API/V1/NTP", 404),
        ("GET /Api/V1/ManagedDevice/", 404),
        ("GET /Api/V1/Network/network-pxe/", 404),
        ("GET /Api/V1/Deployment?full=True&includeDevices=False", 400),
        ("GET /api/version", 404),
    ] {
        let statuses = [&strict, &loose].map(|asm| asm.at(line, &[], "").status);
        assert_eq!(statuses, [refusal, 200], "{line}");
    }
    for (line, refusal) in [
        ("GET /Api/V1/ntp", 404),
        ("GET /Api/V1/Network//", 404),
        ("GET /Api/V1/Deployment?full=yes", 400),
    ] {
        assert_eq!(loose.at(line, &[], "").status, refusal, "{line}");
    }
    let published = "/ServiceTemplate?filter=eq,draft,False";
    assert_eq!(
        [&strict, &loose].map(|it| it.column(published, "id").len()),
        [0, 1]
    );
}

#[test]
fn the_gateways_token_gives_the_version_and_nothing_else() {
    let sim = Simulator::builder().appliance(ApplianceKind::PowerFlex);
    let sim = sim.user("ren\u{e9}", "a:b").start().unwrap();
    assert_eq!(basic(&sim, "GET /api/login", "admin:wrong").status, 401);
    assert_eq!(basic(&sim, "GET /api/login", b"ren\xe9:a:b").status, 200);
    assert_eq!(basic(&sim, "GET /api/version", "admin:admin").status, 401);
    for line in ["GET /api/login", "GET /api/version"] {
        assert_eq!(exchange(sim.addr(), line, &[], "").status, 401);
    }

    let token = basic(&sim, "GET /api/login", "admin:admin").json();
    let credentials = format!("admin:{}", token.as_str().unwrap());
    assert_eq!(basic(&sim, "GET /api/version", &credentials).json(), "4.5");
    assert_eq!(basic(&sim, "GET /Api/V1/NTP", &credentials).status, 401);
    sim.expire_keys();
    assert_eq!(basic(&sim, "GET /api/version", &credentials).status, 401);

    let strict = Simulator::start().unwrap();
    assert_eq!(basic(&strict, "GET /api/login", "admin:admin").status, 401);
}

#[test]
fn python_strings_are_stored_as_the_values_that_they_spell() {
    let mut body = deployment("True");
    body["retry"] = "True".into();
    body["numberOfDeployments"] = "1".into();
    body["serviceTemplate"]["draft"] = "False".into();
    assert_eq!(
        Session::new().send("POST /Deployment", body.clone()).status,
        400
    );

    let asm = powerflex();
    let created = asm.send("POST /Deployment", body);
    assert_eq!(created.status, 200);
    let created = created.json();
    let values = [
        "/deploymentName",
        "/retry",
        "/numberOfDeployments",
        "/serviceTemplate/draft",
    ];
    assert_eq!(
        json!(values.map(|it| created.pointer(it))),
        json!(["True", true, 1, false])
    );

    let path = format!("/Deployment/{}", created["id"].as_str().unwrap());
    assert_eq!(
        asm.send(&format!("PUT {path}"), json!({"teardown": "True"}))
            .status,
        200
    );
    assert_eq!(
        [(); 3].map(|()| asm.call(&format!("GET {path}")).status),
        [200, 200, 404]
    );
    assert_eq!(asm.send("POST /Deployment", json!({})).status, 400);
}

#[test]
fn a_bad_sort_or_filter_has_powerflexs_code() {
    let code = |asm: Session, query| {
        asm.call(&format!("GET /Deployment?{query}")).json()["messages"][0]["messageCode"].take()
    };
    assert_eq!(code(powerflex(), "sort=colour"), "PARSE002");
    assert_eq!(code(powerflex(), "filter=eq,colour,red"), "FILTER002");
    assert_eq!(code(Session::new(), "sort=colour"), "SIM_SPEC");
}

#[test]
fn a_discovery_is_answered_202_with_a_link_to_its_job() {
    let range = json!({"deviceStartIp": "192.0.2.7"});
    let body = json!({"discoveryRequestList": {"DiscoverIPRangeDeviceRequest": [range]}});
    let strict = Session::new().send("POST /DiscoveryRequest", body.clone());
    assert!(
        strict.status == 201 && !strict.head.contains("link:"),
        "{strict:?}"
    );

    let builder = Simulator::builder().appliance(ApplianceKind::PowerFlex);
    let asm = Session::with(builder.base_path("/AsmManager"));
    // An earlier job, which the link must not name.
    asm.at("POST /AsmManager/OSRepository", &[JSON], "{}");
    let accepted = asm.at(
        "POST /AsmManager/DiscoveryRequest",
        &[JSON],
        &body.to_string(),
    );
    assert_eq!(accepted.status, 202);
    let (_, link) = accepted.head.split_once("link: <").unwrap();
    let (path, _) = link.split_once('>').unwrap();
    let statuses = [(); 3].map(|()| asm.at(&format!("GET {path}"), &[], "").json());
    assert_eq!(statuses, ["IN_PROGRESS", "IN_PROGRESS", "SUCCESSFUL"]);
    assert_eq!(asm.sim.ids("/ManagedDevice").unwrap().len(), 25);
}

#[test]
fn another_base_path_replaces_the_default() {
    for (given, served) in [("/AsmManager", "/AsmManager"), ("a/b/", "/a/b"), ("/", "")] {
        let asm = Session::with(Simulator::builder().base_path(given));
        let path = format!("{served}/Network/network-pxe");
        let get = || asm.at(&format!("GET {path}"), &[], "");
        assert_eq!(get().json()["id"], "network-pxe");
        assert_eq!(asm.call("GET /NTP").status, 404);
        for named in [&path, "/Network/network-pxe"] {
            assert!(asm.sim.item(named).unwrap().is_some());
            let fault = Fault::status(503).on(format!("GET {named}")).times(1);
            asm.sim.inject(fault).unwrap();
            assert_eq!(get().status, 503);
        }
    }
    for wrong in [
        "/a b",
        "/a//b",
        "/a/../b",
        "/a?b",
        "https://asm.test/AsmManager",
    ] {
        let error = Simulator::builder().base_path(wrong).start().unwrap_err();
        assert!(error.to_string().contains("not a base path"), "{error}");
    }
}
