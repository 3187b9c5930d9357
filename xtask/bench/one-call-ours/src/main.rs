//! Reads one device. It is built and weighed, never run.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let client = asm_generated::Client::from_env()?;
    let device = client.managed_device().get("ff80-01").send().await?;
    println!("{:?}", device.service_tag);
    Ok(())
}
