//! Runs each example, and looks at what it did to the appliance.

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/catalogue.rs"]
mod catalogue;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/credentials.rs"]
mod credentials;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/deploy.rs"]
mod deploy;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/discover.rs"]
mod discover;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/firmware.rs"]
mod firmware;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/scale.rs"]
mod scale;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/time_settings.rs"]
mod time_settings;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/validate.rs"]
mod validate;

use asm_generated::models::{CompliantState, Deployment, RepositoryState};
use asm_generated::{Client, Model};
use asm_sim::{Fault, Simulator};

use crate::start;

fn bodies(simulator: &Simulator, route: &str) -> Vec<String> {
    (simulator.requests().iter())
        .filter(|request| request.route() == Some(route) && request.acted())
        .map(|request| request.text().into_owned())
        .collect()
}

#[tokio::test]
async fn the_time_settings_are_stored() {
    let (asm, _simulator) = start();
    time_settings::run(&asm).await.unwrap();
    let zone = asm.timezone().get().send().await.unwrap();
    let ntp = asm.ntp().get().send().await.unwrap();
    assert_eq!(zone.time_zone_id.as_deref(), Some("Europe/London"));
    assert_eq!(ntp.secondary_ntp_server.as_deref(), Some("10.0.0.2"));
}

#[tokio::test]
async fn a_credential_is_created_and_changed_in_xml() {
    let (asm, simulator) = start();
    credentials::run(&asm).await.unwrap();
    let [update] = &bodies(&simulator, "PUT /Credential/{id}")[..] else {
        panic!("expected one update");
    };
    for part in [
        "<serverCredential>",
        "<label>Rack 4</label>",
        "<password>second secret</password>",
    ] {
        assert!(update.contains(part), "no {part} in {update}");
    }
}

#[tokio::test]
async fn a_discovered_chassis_joins_the_inventory() {
    let (asm, _simulator) = start();
    discover::run(&asm).await.unwrap();
    let devices = asm.managed_device().list().all().await.unwrap();
    assert!(
        devices
            .iter()
            .any(|it| it.ip_address.as_deref() == Some("10.9.0.1"))
    );
}

#[tokio::test]
async fn a_filled_template_is_deployed_once_and_removed() {
    let (asm, simulator) = start();
    deploy::run(&asm).await.unwrap();
    let [sent] = &bodies(&simulator, "POST /Deployment")[..] else {
        panic!("expected one deployment");
    };
    let deployment = Deployment::from_json(sent).unwrap();
    assert_eq!(deployment.deployment_name.as_deref(), Some("Web tier"));
    assert_eq!(deployment.teardown, Some(false));
    assert_eq!(deployment.service_template.unwrap().missing_settings(), []);
    assert_eq!(asm.deployment().list().all().await.unwrap(), []);
}

#[tokio::test]
async fn outdated_firmware_is_updated_once() {
    async fn outdated(asm: &Client) -> usize {
        let devices = asm.managed_device().list().all().await.unwrap();
        let states = devices.into_iter().filter_map(|device| device.compliance);
        states
            .filter(|it| *it == CompliantState::NonCompliant)
            .count()
    }
    let (asm, simulator) = start();
    assert_ne!(outdated(&asm).await, 0);
    firmware::run(&asm).await.unwrap();
    assert_eq!(outdated(&asm).await, 0);
    firmware::run(&asm).await.unwrap();
    assert_eq!(bodies(&simulator, "PUT /ManagedDevice/firmware").len(), 1);
}

#[tokio::test]
async fn four_servers_are_validated_and_nothing_is_deployed() {
    let (asm, simulator) = start();
    validate::run(&asm).await.unwrap();
    let [sent] = &bodies(&simulator, "POST /Deployment/validate")[..] else {
        panic!("expected one validation");
    };
    let template = Deployment::from_json(sent)
        .unwrap()
        .service_template
        .unwrap();
    assert_eq!(template.counted_servers(), 4);
    assert_eq!(sent.matches("a secret").count(), 4);
    assert_eq!(asm.deployment().list().all().await.unwrap(), []);
}

#[tokio::test]
async fn validation_fails_without_enough_servers() {
    let simulator = Simulator::builder().devices(3).start().unwrap();
    let asm = Client::builder(simulator.url()).login("admin", "admin");
    let error = validate::run(&asm.build().unwrap()).await.unwrap_err();
    assert!(error.to_string().contains("needs 4 servers"), "{error}");
}

#[tokio::test]
async fn scaling_up_takes_one_more_server_and_a_teardown_frees_all() {
    async fn in_use(asm: &Client) -> usize {
        let devices = asm.managed_device().list().all().await.unwrap();
        devices.iter().filter(|it| it.in_use == Some(true)).count()
    }
    let (asm, simulator) = start();
    let id = scale::deploy(&asm).await.unwrap();
    assert_eq!(in_use(&asm).await, 2);
    scale::scale_up(&asm, &id).await.unwrap();
    assert_eq!(in_use(&asm).await, 3);

    let again = scale::scale_up(&asm, &id).await.unwrap_err();
    assert!(again.to_string().contains("no new server"), "{again}");
    assert_eq!(bodies(&simulator, "PUT /Deployment/{id}").len(), 1);

    scale::tear_down(&asm, &id).await.unwrap();
    assert_eq!(in_use(&asm).await, 0);
    assert_eq!(asm.deployment().list().all().await.unwrap(), []);
}

#[tokio::test]
async fn a_catalogue_is_approved_only_if_it_is_unsigned() {
    for is_unsigned in [true, false] {
        let (asm, simulator) = start();
        if is_unsigned {
            let fault = Fault::job_ends_in("needsApproval");
            simulator
                .inject(fault.on("POST /FirmwareRepository"))
                .unwrap();
        }
        catalogue::run(&asm).await.unwrap();
        let approvals = bodies(&simulator, "PUT /FirmwareRepository/{id}/allowunsignedfile");
        assert_eq!(approvals.len(), usize::from(is_unsigned));
        let listed = asm.firmware_repository().list().all().await.unwrap();
        let added = listed.iter().find(|it| it.name() == Some("Lab builds"));
        assert_eq!(added.unwrap().state, Some(RepositoryState::Available));
    }
}
