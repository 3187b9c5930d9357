//! Measures this project and its peers side by side. `cargo xtask bench` runs it.

mod apis;
mod best;
mod builds;
mod command;
mod documents;
mod generate;
mod generators;
mod imported;
mod installed;
mod probe;
mod process;
mod report;
mod simulator;
mod tenfold;

use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};

use report::Report;

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask bench",
    about = "Measure this project against other generators and simulators"
)]
struct Arguments {
    /// What to measure [default: all]
    groups: Vec<Group>,
    /// Print one JSON object instead of a table
    #[arg(long)]
    json: bool,
    /// How many times to repeat each build
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Only generate progenitor's client, into target/bench/peer.rs
    #[arg(long)]
    peer_only: bool,
    /// Run this command and print its time and peak memory
    #[arg(long = process::WATCH, hide = true, num_args = 1.., allow_hyphen_values = true)]
    watch: Vec<String>,
    /// Write progenitor's client for this document into the current folder
    #[arg(long = generators::PROGENITOR, hide = true)]
    progenitor: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// generate, generate_one_thread, scale, and regen with nothing changed
    Generator,
    /// build_debug and build_one_resource
    Debug,
    /// build_release
    Release,
    /// read_json, read_json_limit, write_json and read_xml
    Codecs,
    /// paging, and memory while streaming
    Paging,
    /// A one-call program with all its dependencies
    Cold,
    /// The asm command: one call, and long lists
    Command,
    /// export_speedup
    Export,
    /// best_generate. This and the groups below need ASM_OPENAPI
    Import,
    /// best_build_debug
    Oxide,
    /// best_cold_build and best_binary_size
    OxideCold,
    /// best_read_json, call_overhead, and a stream of events
    RunTime,
    /// sim_start and sim_throughput
    Simulator,
    /// A debug build of the client of GitHub's API, without a peer
    Github,
    /// `--help` of the command that is generated for GitHub's API
    GithubHelp,
}

fn main() -> anyhow::Result<()> {
    let Arguments {
        groups,
        json,
        runs,
        peer_only,
        watch,
        progenitor,
    } = Arguments::parse();
    if !watch.is_empty() {
        return process::watch(&watch);
    }
    if let Some(document) = progenitor {
        return generators::run_progenitor(&document);
    }
    apis::write_peer(&apis::asm_document(), "peer.rs")?;
    if peer_only {
        return Ok(());
    }
    let report = &mut Report::default();
    let chosen = |group: &&Group| groups.is_empty() || groups.contains(group);
    for group in Group::value_variants().iter().filter(chosen) {
        match group {
            Group::Generator => generate::measure(report)?,
            Group::Debug => builds::debug(report, runs)?,
            Group::Release => builds::release(report, runs)?,
            Group::Codecs => probe::codecs(report)?,
            Group::Paging => probe::paging(report)?,
            Group::Cold => builds::cold(report)?,
            Group::Command => command::measure(report)?,
            Group::Export => command::export(report)?,
            Group::Import => best::generate(report)?,
            Group::Oxide => best::build_debug(report, runs)?,
            Group::OxideCold => best::cold(report)?,
            Group::RunTime => imported::measure(report)?,
            Group::Simulator => simulator::measure(report)?,
            Group::Github => best::build_github(report)?,
            Group::GithubHelp => command::github_help(report)?,
        }
    }
    println!("{}", if json { report.json() } else { report.table() });
    Ok(())
}

/// The project's workspace.
fn root() -> PathBuf {
    let driver = Path::new(env!("CARGO_MANIFEST_DIR"));
    driver.ancestors().nth(3).unwrap_or(driver).to_owned()
}

/// The benchmark's own workspace.
fn bench_root() -> PathBuf {
    root().join("xtask/bench")
}

/// Where all that the benchmark makes goes.
fn scratch() -> PathBuf {
    root().join("target/bench")
}
