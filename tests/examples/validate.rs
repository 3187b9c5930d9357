//! Grows a template to four servers, and has a simulated appliance validate it. Nothing is deployed.

use std::error::Error;

use asm_generated::Client;

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let templates = asm.service_template();
    let mut template = templates.find_by_name("Two-node ESXi cluster").await?;
    template.repeat_server("Server 2", 4)?;
    template.set_on_every_server("asm::server", "admin_password", "a secret")?;
    if let Err(error) = template.check_settings() {
        println!("{error}");
    }

    let servers = Vec::from_iter(template.servers().filter_map(|it| it.id.clone()));
    for (server, number) in servers.iter().zip(1..) {
        let host_name = format!("esx-{number:02}");
        template.set_setting(server, "asm::server", "os_host_name", host_name)?;
    }
    template.check_settings()?;

    // Only the appliance knows whether the name is free, and whether it has enough servers.
    let deployment = template.into_deployment("Web tier");
    let summary = asm.deployment().validate(&deployment).await?;
    println!("accepted: {summary:?}");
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
