//! The client against the simulator's kinds of appliance, and the simulator against a recorded body.

use asm_generated::models::{Deployment, DeviceType, DiscoveryRequest};
use asm_generated::{ErrorKind, Format, Model};
use asm_sim::{ApplianceKind, Fault, Simulator};

use crate::support::*;

#[tokio::test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
async fn a_recorded_deployment_is_accepted_given_enough_free_servers() {
    let folder = std::env::var("ASM_CAPTURES").unwrap();
    let json = std::fs::read_to_string(format!("{folder}/powerflex-deployment.json")).unwrap();
    let recorded = Deployment::from_json(&json).unwrap();
    for format in [Format::Json, Format::Xml] {
        let sim = Simulator::builder().devices(3).start().unwrap();
        let asm = builder(sim.url()).format(format).build().unwrap();
        let job = asm.deployment().create(&recorded).send_and_wait();
        let deployed = job.interval(MOMENT).await.unwrap();
        assert_eq!(deployed.deployment_device().len(), 3);

        let second = recorded.clone().with_deployment_name("second");
        let outcome = asm.deployment().create(&second).await;
        failure(
            outcome,
            ErrorKind::Rejected,
            "needs 3 servers, and 0 are free",
        );
    }
}

#[tokio::test]
async fn a_discovery_on_powerflex_is_followed_through_its_job() {
    let request = r#"{"discoveryRequestList": {"DiscoverIPRangeDeviceRequest": [
        {"deviceStartIp": "192.0.2.7", "deviceChassisCredRef": "default-chassis"}]}}"#;
    let request = DiscoveryRequest::from_json(request).unwrap();
    for (format, base_path) in [(Format::Json, "/AsmManager"), (Format::Xml, "/Api/V1")] {
        let sim = Simulator::builder().appliance(ApplianceKind::PowerFlex);
        let sim = sim.base_path(base_path).start().unwrap();
        let asm = builder(sim.url()).bearer_login("admin", "admin");
        let asm = asm.base_path(base_path).format(format).build().unwrap();
        let discover = || {
            asm.discovery_request()
                .create(&request)
                .send_and_wait()
                .interval(MOMENT)
        };

        let found = discover().await.unwrap();
        assert_eq!(
            found.devices()[0].device_type,
            Some(DeviceType::ChassisM1000e)
        );
        assert_eq!(statuses(&sim, "POST /DiscoveryRequest"), [Some(202)]);
        assert_eq!(received(&sim, "GET /JobHistory/{jobName}/status").len(), 3);

        sim.inject(Fault::job_fails("No route").times(1)).unwrap();
        failure(discover().await, ErrorKind::JobFailed, "No route");
        // The job itself succeeds here, and only the discovery shows the failure.
        sim.inject(Fault::devices_fail(1, "Bad password")).unwrap();
        failure(discover().await, ErrorKind::JobFailed, "Bad password");
    }
}

#[tokio::test]
async fn a_signed_call_is_accepted_under_another_base_path() {
    let sim = Simulator::builder()
        .base_path("/AsmManager")
        .start()
        .unwrap();
    let asm = builder(sim.url()).base_path("/AsmManager").build().unwrap();
    let network = asm.network().get("network-pxe").await.unwrap();
    assert_eq!(network.vlan_id, Some(30));
    assert!(client(&sim).ntp().get().await.is_err());
}
