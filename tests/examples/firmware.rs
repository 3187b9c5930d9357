//! Finds the devices of a simulated appliance whose firmware is out of date, and updates them.

use std::error::Error;

use asm_generated::Client;
use asm_generated::models::{CompliantState, FirmwareUpdateRequest, ScheduleType, UpdateType};

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let devices = asm.managed_device();
    let outdated: Vec<String> = (devices.list_with_compliance().all().await?.into_iter())
        .filter(|device| device.compliance == Some(CompliantState::NonCompliant))
        .filter_map(|device| device.ref_id)
        .collect();
    if outdated.is_empty() {
        println!("no device is out of date");
        return Ok(());
    }

    for id in &outdated {
        let report = devices.get_compliance_report(id).send().await?;
        let parts = report.firmware_compliance_report_components().iter();
        for part in parts.filter(|part| part.compliant == Some(false)) {
            println!(
                "{id}: {} is out of date",
                part.name.as_deref().unwrap_or("a part")
            );
        }
    }

    let update = FirmwareUpdateRequest::new()
        .with_update_type(UpdateType::Device)
        .with_id_list(&outdated)
        .with_schedule_type(ScheduleType::UpdateNow);
    devices.update_firmware(&update).send().await?;
    println!("started the update of {} devices", outdated.len());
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
