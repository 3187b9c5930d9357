//! Adds a firmware catalogue to a simulated appliance, and approves it if it turns out to be unsigned.

use std::error::Error;
use std::time::Duration;

use asm_generated::models::FirmwareRepository;
use asm_generated::{Client, ErrorKind};

/// The simulator moves on with every poll. Against an appliance, keep the default.
const INTERVAL: Duration = Duration::from_millis(50);

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let repositories = asm.firmware_repository();
    let catalogue = FirmwareRepository::new()
        .with_name("Lab builds")
        .with_source_location("nfs.example.com:/firmware/catalog.xml");
    let copying = repositories.create(&catalogue).send_and_wait();
    let repository = match copying.interval(INTERVAL).await {
        // Servers are reflashed from it, so approve only a catalogue whose source you trust.
        Err(error) if error.kind() == ErrorKind::NeedsAction => {
            println!("{error}");
            let id = error.job_id().ok_or("the repository has no id")?;
            let approval = repositories.allow_unsigned_file(id).send_and_wait();
            approval.interval(INTERVAL).await?
        }
        outcome => outcome?,
    };
    println!("available: {}", repository.name().unwrap_or_default());
    Ok(())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let simulator = asm_sim::Simulator::start()?;
    let unsigned = asm_sim::Fault::job_ends_in("needsApproval");
    simulator.inject(unsigned.on("POST /FirmwareRepository"))?;
    run(&Client::builder(simulator.url())
        .login("admin", "admin")
        .build()?)
    .await
}
