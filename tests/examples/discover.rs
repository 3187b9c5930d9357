//! Has a simulated appliance discover a chassis and its blades.

use std::error::Error;
use std::time::Duration;

use asm_generated::api::credential::FilterColumn;
use asm_generated::models::{DeviceDiscoveryRequest, DeviceDiscoveryRequests, DiscoveryRequest};
use asm_generated::{Client, Filter};

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let range = DeviceDiscoveryRequest::new()
        .with_device_start_ip("10.9.0.1")
        .with_device_chassis_cred_ref(credential_id(asm, "Dell chassis default").await?)
        .with_device_server_cred_ref(credential_id(asm, "Dell PowerEdge Default").await?);
    let ranges = DeviceDiscoveryRequests::new().with_discover_ip_range_device_requests([range]);
    let request = DiscoveryRequest::new().with_discovery_request_list(ranges);

    let discovery = asm.discovery_request().create(&request).send_and_wait();
    let finished = discovery.interval(Duration::from_millis(50)).await?;

    for device in finished.devices() {
        println!("found {:?} at {:?}", device.model, device.ip_address);
    }
    Ok(())
}

async fn credential_id(asm: &Client, label: &str) -> Result<String, Box<dyn Error>> {
    let by_label = Filter::eq(FilterColumn::Label, label);
    let found = asm.credential().list().filter(by_label).all().await?;
    let id = found
        .first()
        .and_then(|entry| entry.credential.as_ref()?.id());
    Ok(id
        .ok_or(format!("no credential is labelled {label:?}"))?
        .to_owned())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let simulator = asm_sim::Simulator::start()?;
    run(&Client::builder(simulator.url())
        .login("admin", "admin")
        .build()?)
    .await
}
