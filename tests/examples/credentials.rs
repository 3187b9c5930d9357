//! Stores a server credential on a simulated appliance, changes its password and lists all.

use std::error::Error;

use asm_generated::Client;
use asm_generated::models::{AsmCredential, ServerCredential};

pub(crate) async fn run(asm: &Client) -> Result<(), Box<dyn Error>> {
    let server = ServerCredential::new()
        .with_label("Rack 4")
        .with_username("root")
        .with_password("first secret");
    let mut stored = asm
        .credential()
        .create(&AsmCredential::new(server))
        .send()
        .await?;

    // Edit what came back, so that nothing the appliance holds is erased.
    let credential = stored
        .credential
        .as_mut()
        .ok_or("no credential came back")?;
    *credential.password_mut() = Some("second secret".into());
    let id = credential
        .id()
        .ok_or("the credential has no id")?
        .to_owned();
    asm.credential().update(id, &stored).send().await?;

    for entry in asm.credential().list().all().await? {
        if let Some(credential) = entry.credential {
            let (kind, label) = (credential.kind(), credential.label());
            println!("{:20} {}", kind.unwrap_or("-"), label.unwrap_or("-"));
        }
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
