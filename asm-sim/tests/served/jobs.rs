use asm_sim::Fault;
use serde_json::{Value, json};

use crate::http::{Session, deployment};

fn polls(asm: &Session, path: &str, member: &str) -> [Value; 3] {
    [(); 3].map(|()| asm.get(path)[member].take())
}

#[test]
fn a_deployment_needs_its_settings_and_holds_servers_until_removed() {
    let asm = Session::new();
    let template = asm.get("/ServiceTemplate/template-esxi");
    let empty = json!({"deploymentName": "web", "serviceTemplate": template});
    let filled = empty.to_string().replace(r#""value":"""#, r#""value":"x""#);
    assert!(
        asm.send("POST /Deployment", empty)
            .text
            .contains("os_host_name")
    );

    let path = asm.create("/Deployment", filled.parse().unwrap());
    let deployed = || asm.column("/ManagedDevice?filter=eq,state,DEPLOYED", "refId");
    assert_eq!(
        polls(&asm, &path, "status"),
        ["IN_PROGRESS", "IN_PROGRESS", "complete"]
    );
    assert_eq!(deployed().len(), 2);
    let users = format!("/Deployment/device/{}", deployed()[0].as_str().unwrap());
    assert_eq!(asm.column(&users, "deploymentName"), ["web"]);

    asm.call(&format!("DELETE {path}"));
    let statuses = [(); 3].map(|()| asm.call(&format!("GET {path}")).status);
    assert_eq!(statuses, [200, 200, 404]);
    assert!(deployed().is_empty());
}

#[test]
fn an_update_with_teardown_removes_a_deployment() {
    let asm = Session::new();
    let path = asm.create("/Deployment", deployment("web"));
    asm.send(&format!("PUT {path}"), json!({"teardown": true}));
    assert_eq!(
        [(); 3].map(|()| asm.column("/Deployment", "id").len()),
        [1, 1, 0]
    );
}

#[test]
fn a_job_fails_or_hangs_when_told_to() {
    let asm = Session::new();
    asm.sim
        .inject(Fault::job_fails("No disk").times(1))
        .unwrap();
    asm.sim.inject(Fault::job_hangs().times(1)).unwrap();
    let failing = asm.create("/Deployment", deployment("a"));
    let hanging = asm.create("/Deployment", deployment("b"));
    assert_eq!(polls(&asm, &failing, "status")[2], "error");
    assert_eq!(
        asm.get(&failing)["jobDetails"],
        json!([{"level": "error", "message": "No disk"}])
    );
    assert_eq!(polls(&asm, &hanging, "status"), ["IN_PROGRESS"; 3]);
}

#[test]
fn a_job_fault_waits_for_a_request_that_starts_a_job() {
    let asm = Session::new();
    asm.sim
        .inject(Fault::job_fails("No share").times(1))
        .unwrap();
    asm.get("/OSRepository");
    let path = asm.create("/OSRepository", json!({"name": "new"}));
    assert_eq!(polls(&asm, &path, "state")[2], "errors");
}

#[test]
fn repositories_become_available() {
    let asm = Session::new();
    for collection in ["/FirmwareRepository", "/OSRepository"] {
        let path = asm.create(collection, json!({"name": "new"}));
        assert_eq!(
            polls(&asm, &path, "state"),
            ["copying", "copying", "available"]
        );
    }
}

#[test]
fn a_discovery_adds_a_chassis_and_its_blades_once() {
    let asm = Session::new();
    let request = |credential: &str| {
        let range = json!({"deviceStartIp": "192.0.2.7", "deviceChassisCredRef": credential});
        json!({"discoveryRequestList": {"discoverIpRangeDeviceRequests": [range]}})
    };
    assert_eq!(
        asm.send("POST /DiscoveryRequest", request("lost")).status,
        400
    );
    for _ in 0..2 {
        let path = asm.create("/DiscoveryRequest", request("default-chassis"));
        assert_eq!(polls(&asm, &path, "status")[2], "SUCCESS");
        assert_eq!(asm.get("/ManagedDevice/count"), 27);
    }
    assert_eq!(
        asm.column("/ManagedDevice?filter=eq,ipAddress,192.0.2.7", "deviceType"),
        ["ChassisM1000e"]
    );
    assert_eq!(
        asm.column("/Chassis?filter=eq,managementIP,192.0.2.7", "refId")
            .len(),
        1
    );
}

#[test]
fn a_firmware_update_makes_devices_compliant() {
    let asm = Session::new();
    let outdated = || asm.column("/ManagedDevice?filter=eq,compliant,NONCOMPLIANT", "refId");
    let ids = outdated();
    let report = format!(
        "/ManagedDevice/{}/firmware/compliancereport",
        ids[0].as_str().unwrap()
    );
    assert_eq!(asm.get(&report)["compliant"], false);
    asm.send("PUT /ManagedDevice/firmware", json!({"idList": ids}));
    assert_eq!(asm.get(&report)["compliant"], true);
    assert!(outdated().is_empty());
}
