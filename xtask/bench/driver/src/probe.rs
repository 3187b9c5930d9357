//! Runs the probe, which links both clients and so can be built only after the peer is generated.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::Context;

use crate::process::{cargo, cost, output};
use crate::report::{Report, Target, medians};
use crate::{bench_root, scratch};

const MEMORY_ROUNDS: usize = 3;

pub fn codecs(report: &mut Report) -> anyhow::Result<()> {
    build()?;
    let (bytes, rounds): (f64, Vec<[f64; 6]>) = serde_json::from_str(&output(probe(&["codecs"]))?)?;
    let [read, peer_read, write, peer_write, read_xml, discard] = medians(&rounds);
    let throughput = |seconds: [f64; 2]| seconds.map(|seconds| bytes / seconds / 1e6);
    report.ratio(
        "read_json",
        throughput([read, peer_read]),
        "MB/s",
        Target::AtLeast(1.9),
    );
    report.ratio(
        "read_json_limit",
        throughput([read, discard]),
        "MB/s",
        Target::None,
    );
    report.ratio(
        "write_json",
        throughput([write, peer_write]),
        "MB/s",
        Target::AtLeast(1.9),
    );
    report.ratio(
        "read_xml",
        [read_xml * 1e3, read * 1e3],
        "ms",
        Target::AtMost(2.0),
    );
    report.figure("deployment_size", bytes / 1e3, "kB");
    Ok(())
}

pub fn paging(report: &mut Report) -> anyhow::Result<()> {
    build()?;
    let rounds: Vec<[f64; 2]> = serde_json::from_str(&output(probe(&["paging"]))?)?;
    report.ratio("paging", medians(&rounds), "s", Target::AtLeast(7.2));
    let peaks = [streaming_peak(100_000)?, streaming_peak(10_000)?];
    report.ratio("stream_memory", peaks, "MiB", Target::None);
    Ok(())
}

fn streaming_peak(devices: usize) -> anyhow::Result<f64> {
    let server = Server::start("serve", devices)?;
    let mut rounds = Vec::new();
    for _ in 0..MEMORY_ROUNDS {
        rounds.push([cost(probe(&["stream", &server.url, &devices.to_string()]))?.peak_mib]);
    }
    Ok(medians(&rounds)[0])
}

/// A simulator in another process, so that its devices do not count as the client's memory.
pub struct Server {
    process: Child,
    pub url: String,
}

impl Server {
    /// `kind` is the probe's word for what it serves, and `items` says how many.
    pub fn start(kind: &str, items: usize) -> anyhow::Result<Self> {
        let mut command = probe(&[kind, &items.to_string()]);
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let lines = process.stdout.take().map(|it| BufReader::new(it).lines());
        let url = lines
            .and_then(|mut it| it.next())
            .context("the simulator printed no URL")??;
        Ok(Self { process, url })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}

pub fn build() -> anyhow::Result<()> {
    let arguments = ["build", "--release", "--package", "probe"];
    cost(cargo(&bench_root(), &scratch(), &arguments)).map(drop)
}

fn probe(arguments: &[&str]) -> Command {
    let mut command = Command::new(scratch().join("release/probe"));
    command.args(arguments);
    command
}
