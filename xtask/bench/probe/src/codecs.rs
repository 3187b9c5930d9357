//! One large Deployment, read and written by each client.

use std::hint::black_box;
use std::time::Instant;

use asm_generated::Model;
use asm_generated::models::Deployment;
use peer::types::Deployment as PeerDeployment;
use serde::de::IgnoredAny;

use crate::sample;

const ROUNDS: usize = 31;
const REPEATS: u32 = 40;

pub fn measure() -> anyhow::Result<()> {
    let json = sample::deployment()?;
    let ours = Deployment::from_json(&json)?;
    let peer: PeerDeployment = serde_json::from_str(&json)?;
    let xml = ours.to_xml()?;
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([
            seconds(|| Deployment::from_json(black_box(&json)))?,
            seconds(|| serde_json::from_str::<PeerDeployment>(black_box(&json)))?,
            seconds(|| black_box(&ours).to_json())?,
            seconds(|| serde_json::to_string(black_box(&peer)))?,
            seconds(|| Deployment::from_xml(black_box(&xml)))?,
            seconds(|| serde_json::from_str::<IgnoredAny>(black_box(&json)))?,
        ]);
    }
    println!("{}", serde_json::to_string(&(json.len(), rounds))?);
    Ok(())
}

/// The mean time of one call, dropping its result included.
fn seconds<T, E>(work: impl Fn() -> Result<T, E>) -> Result<f64, E> {
    let start = Instant::now();
    for _ in 0..REPEATS {
        black_box(work()?);
    }
    Ok((start.elapsed() / REPEATS).as_secs_f64())
}
