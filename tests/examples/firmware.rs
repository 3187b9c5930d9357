//! Finds the devices of a simulated appliance whose firmware is out of date, and updates them.

use std::error::Error;

use asm_generated::Client;

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let devices = asm.managed_device();
    let mut outdated = devices.list_with_compliance().all().await?;
    outdated.retain(|device| device.is_non_compliant() && device.firmware_holds().is_empty());
    if outdated.is_empty() {
        println!("no idle device is out of date");
        return Ok(());
    }

    for id in outdated.iter().filter_map(|device| device.ref_id()) {
        let report = devices.get_compliance_report(id).await?;
        let parts = report.firmware_compliance_report_components().iter();
        for part in parts.filter(|part| part.compliant == Some(false)) {
            println!("{id}: {} is out of date", part.name().unwrap_or("a part"));
        }
    }

    let update = devices.firmware_update(&outdated)?;
    let outcome = update.send_and_wait().await;
    for result in update.results() {
        println!("{:?}: {}", result.device().service_tag(), result.outcome());
    }
    Ok(outcome?)
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let simulator = asm_sim::Simulator::start()?;
    run(&Client::builder(simulator.url())
        .login("admin", "admin")
        .build()?)
    .await
}
