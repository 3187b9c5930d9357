//! Sets the time zone and the NTP servers of a simulated appliance.

use std::error::Error;

use asm_generated::Client;
use asm_generated::models::NtpSettings;

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let zones = asm.timezone().list().all().await?;
    let london = (zones.iter())
        .find(|zone| zone.time_zone_id.as_deref() == Some("Europe/London"))
        .ok_or("the appliance does not offer that zone")?;
    asm.timezone().update(london).send().await?;

    let ntp = NtpSettings::new()
        .with_preferred_ntp_server("10.0.0.1")
        .with_secondary_ntp_server("10.0.0.2");
    asm.ntp().update(&ntp).send().await?;

    println!("{:?}", asm.timezone().get().send().await?);
    println!("{:?}", asm.ntp().get().send().await?);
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
