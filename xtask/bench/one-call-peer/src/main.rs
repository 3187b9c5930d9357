//! Reads one device. It is built and weighed, never run.

use peer::prelude::*;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[expect(deprecated, reason = "the same provider as ours")]
    let provider = rustls::crypto::ring::default_provider();
    provider
        .install_default()
        .map_err(|_| "a TLS provider is already installed")?;
    let client = peer::Client::new(&std::env::var("ASM_HOST")?)?;
    let device = client.managed_device_get().ref_id("ff80-01").send().await?;
    println!("{:?}", device.service_tag);
    Ok(())
}
