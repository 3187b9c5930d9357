//! Runs the probe, which links both clients and so can be built only after the peer is generated.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use anyhow::Context;

use crate::process::{cargo, cost, output};
use crate::report::{Report, Target, medians};
use crate::{bench_root, scratch};

const MEMORY_ROUNDS: usize = 3;

pub fn codecs(report: &mut Report) -> anyhow::Result<()> {
    build()?;
    let (bytes, rounds): (f64, Vec<[f64; 5]>) = serde_json::from_str(&output(probe(&["codecs"]))?)?;
    let [read, peer_read, write, peer_write, read_xml] = medians(&rounds);
    let throughput = |seconds: [f64; 2]| seconds.map(|seconds| bytes / seconds / 1e6);
    report.ratio(
        "read_json",
        throughput([read, peer_read]),
        "MB/s",
        Target::AtLeast(1.2),
    );
    report.ratio(
        "write_json",
        throughput([write, peer_write]),
        "MB/s",
        Target::AtLeast(1.0),
    );
    report.ratio(
        "read_xml",
        [read_xml * 1e3, read * 1e3],
        "ms",
        Target::AtMost(2.5),
    );
    report.figure("deployment_size", bytes / 1e3, "kB");
    Ok(())
}

pub fn paging(report: &mut Report) -> anyhow::Result<()> {
    build()?;
    let rounds: Vec<[f64; 2]> = serde_json::from_str(&output(probe(&["paging"]))?)?;
    report.ratio("paging", medians(&rounds), "s", Target::AtLeast(5.0));
    let peaks = [streaming_peak("100000")?, streaming_peak("10000")?];
    report.ratio("stream_memory", peaks, "MiB", Target::None);
    Ok(())
}

/// The simulator runs in another process, so that its devices are not counted.
fn streaming_peak(devices: &str) -> anyhow::Result<f64> {
    let mut server = (probe(&["serve", devices])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped()))
    .spawn()?;
    let mut url = String::new();
    BufReader::new(
        server
            .stdout
            .take()
            .context("the simulator has no output")?,
    )
    .read_line(&mut url)?;
    let mut rounds = Vec::new();
    for _ in 0..MEMORY_ROUNDS {
        rounds.push([cost(probe(&["stream", url.trim(), devices]))?.peak_mib]);
    }
    // Waiting closes its input, which ends it.
    server.wait()?;
    Ok(medians(&rounds)[0])
}

fn build() -> anyhow::Result<()> {
    let arguments = ["build", "--release", "--package", "probe"];
    cost(cargo(&bench_root(), &scratch(), &arguments)).map(drop)
}

fn probe(arguments: &[&str]) -> Command {
    let mut command = Command::new(scratch().join("release/probe"));
    command.args(arguments);
    command
}
