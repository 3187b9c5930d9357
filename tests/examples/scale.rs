//! Deploys two servers on a simulated appliance, scales up to three, and tears the deployment down.

use std::error::Error;
use std::time::Duration;

use asm_generated::Client;
use asm_generated::models::Deployment;

/// The simulator moves on with every poll. Against an appliance, keep the default.
const INTERVAL: Duration = Duration::from_millis(50);

pub(crate) async fn deploy(asm: &Client) -> Result<String, Box<dyn Error>> {
    let templates = asm.service_template();
    let mut template = templates.find_by_name("Two-node ESXi cluster").await?;
    template.set_on_every_server("asm::server", "admin_password", "a secret")?;
    template.set_setting("Server 1", "asm::server", "os_host_name", "esx-01")?;
    template.set_setting("Server 2", "asm::server", "os_host_name", "esx-02")?;
    let call = asm
        .deployment()
        .create(&template.into_deployment("Web tier"));
    let deployed = call.send_and_wait().interval(INTERVAL).await?;
    Ok(deployed.id.ok_or("the deployment has no id")?)
}

pub(crate) async fn scale_up(asm: &Client, id: &str) -> Result<(), Box<dyn Error>> {
    let fetched = asm.deployment().get(id).await?;
    let call = asm.deployment().change(&fetched, |deployment| {
        let template = deployment.template_mut()?;
        for (server, number) in template.repeat_server("Server 2", 3)?.iter().zip(3..) {
            let host_name = format!("esx-{number:02}");
            template.set_setting(server, "asm::server", "os_host_name", host_name)?;
            template.set_setting(server, "asm::server", "admin_password", "a secret")?;
        }
        deployment.mark_scale_up()
    })?;
    call.send_and_wait().interval(INTERVAL).await?;
    println!("scaled up");
    Ok(())
}

pub(crate) async fn tear_down(asm: &Client, id: &str) -> Result<(), Box<dyn Error>> {
    let fetched = asm.deployment().get(id).await?;
    let call = asm
        .deployment()
        .change(&fetched, Deployment::mark_teardown)?;
    call.send_and_wait().interval(INTERVAL).await?;
    println!("torn down");
    Ok(())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let simulator = asm_sim::Simulator::start()?;
    let asm = Client::builder(simulator.url())
        .login("admin", "admin")
        .build()?;
    let id = deploy(&asm).await?;
    scale_up(&asm, &id).await?;
    tear_down(&asm, &id).await
}
