//! Fills a template, deploys it on a simulated appliance, waits, and tears the deployment down.

use std::error::Error;
use std::time::Duration;

use asm_generated::Client;
use asm_generated::ext::SettingValue;

/// The simulator moves on with every poll. Against an appliance, keep the default.
const INTERVAL: Duration = Duration::from_millis(50);

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let mut template = asm
        .service_template()
        .find_by_name("Two-node ESXi cluster")
        .await?;
    for setting in template.missing_settings() {
        println!("needed: {setting}");
    }
    template.fill(&[
        SettingValue::secret("admin_password", "a secret"),
        SettingValue::new("os_host_name", "esx-01").on("Server 1"),
        SettingValue::new("os_host_name", "esx-02").on("Server 2"),
    ])?;

    let deployments = asm.deployment();
    let deployed = deployments
        .create(&template.into_deployment("Web tier"))
        .send_and_wait()
        .interval(INTERVAL)
        .on_progress(|progress| println!("status: {}", progress.status().unwrap_or("none")))
        .await?;

    // `delete` would remove only the appliance's record, and may leave the servers running.
    let teardown = deployments.tear_down(&deployed)?.send_and_wait();
    teardown.interval(INTERVAL).await?;
    println!("torn down");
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
