//! Has a simulated appliance discover a chassis and its blades.

use std::error::Error;
use std::time::Duration;

use asm_generated::Client;
use asm_generated::models::DiscoveryRequest;

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let credentials = [
        asm.credential()
            .find_by_name("Dell chassis default")
            .await?,
        asm.credential()
            .find_by_name("Dell PowerEdge Default")
            .await?,
    ];
    let request = DiscoveryRequest::for_ranges(&["10.9.0.1".parse()?], &credentials)?;

    let discovery = asm.discovery_request().create(&request).send_and_wait();
    let finished = discovery.interval(Duration::from_millis(50)).await?;

    for device in finished.devices() {
        println!("found {:?} at {:?}", device.model, device.ip_address);
    }
    Ok(())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let simulator = asm_sim::Simulator::start()?;
    run(&Client::builder(simulator.url())
        .login("admin", "admin")
        .build()?)
    .await
}
