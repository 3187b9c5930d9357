//! Long lists from the simulator, over loopback.

use std::io::Read;
use std::time::{Duration, Instant};

use anyhow::ensure;
use asm_generated::models::Network;
use asm_generated::{Client, Model};
use asm_sim::{Fault, Simulator};

const DEVICES: usize = 5_000;
const LATENCY: Duration = Duration::from_millis(20);
const PAGES_AHEAD: usize = 8;
const ROUNDS: usize = 5;

#[tokio::main]
pub async fn measure() -> anyhow::Result<()> {
    let simulator = simulator(DEVICES)?;
    simulator.inject(Fault::latency(LATENCY))?;
    let client = client(simulator.url())?;
    client.login().await?;
    let list = || client.managed_device().list();
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([
            seconds(list()).await?,
            seconds(list().prefetch(PAGES_AHEAD)).await?,
        ]);
    }
    println!("{}", serde_json::to_string(&rounds)?);
    Ok(())
}

async fn seconds(list: asm_generated::api::managed_device::ListCall) -> anyhow::Result<f64> {
    let start = Instant::now();
    let count = list.all().await?.len();
    ensure!(count == DEVICES, "got {count} of {DEVICES} devices");
    Ok(start.elapsed().as_secs_f64())
}

pub fn serve(devices: usize) -> anyhow::Result<()> {
    announce(&simulator(devices)?)
}

/// Serves so many networks in all, with a delay before each reply.
pub fn serve_networks(networks: usize) -> anyhow::Result<()> {
    let simulator = simulator(0)?;
    let client = client(simulator.url())?;
    let runtime = tokio::runtime::Runtime::new()?;
    for number in simulator.ids("/Network")?.len()..networks {
        let network = Network::from_json(&format!(
            r#"{{"name": "n{number}", "type": "PRIVATE_LAN", "vlanId": 7}}"#
        ))?;
        runtime.block_on(client.network().create(&network).send())?;
    }
    simulator.inject(Fault::latency(LATENCY))?;
    announce(&simulator)
}

/// Prints the simulator's URL, and serves until standard input closes.
fn announce(simulator: &Simulator) -> anyhow::Result<()> {
    println!("{}", simulator.url());
    std::io::stdin().read_to_end(&mut Vec::new())?;
    Ok(())
}

#[tokio::main]
pub async fn stream(url: &str, expected: usize) -> anyhow::Result<()> {
    let mut devices = client(url)?.managed_device().list().stream();
    let mut count = 0;
    while let Some(device) = devices.next().await {
        device?;
        count += 1;
    }
    ensure!(count == expected, "got {count} of {expected} devices");
    Ok(())
}

fn simulator(devices: usize) -> anyhow::Result<Simulator> {
    Ok(Simulator::builder()
        .devices(devices)
        .record(false)
        .start()?)
}

fn client(url: &str) -> anyhow::Result<Client> {
    Ok(Client::builder(url).login("admin", "admin").build()?)
}
