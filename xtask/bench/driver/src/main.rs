//! Measures this project and progenitor side by side. `cargo xtask bench` runs it.

mod apis;
mod builds;
mod command;
mod generate;
mod probe;
mod process;
mod report;
mod tenfold;

use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};

use apis::Imported;
use report::Report;

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask bench",
    about = "Measure this project against progenitor"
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
    /// Generating and building a client for Oxide's API. Needs ASM_OPENAPI
    Oxide,
    /// The same for GitHub's API, without a peer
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
    } = Arguments::parse();
    if !watch.is_empty() {
        return process::watch(&watch);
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
            Group::Oxide => oxide(report, runs)?,
            Group::Github => github(report)?,
            Group::GithubHelp => command::github_help(report)?,
        }
    }
    println!("{}", if json { report.json() } else { report.table() });
    Ok(())
}

fn oxide(report: &mut Report, runs: u8) -> anyhow::Result<()> {
    let Some(api) = Imported::named("oxide") else {
        return Ok(());
    };
    generate::oxide(report, &api)?;
    builds::oxide(report, &api, runs)
}

/// Only our side: progenitor panics on this document.
fn github(report: &mut Report) -> anyhow::Result<()> {
    let Some(api) = Imported::named("github") else {
        return Ok(());
    };
    generate::github(report, &api)?;
    builds::github(report, &api)
}

/// The project's workspace.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..")
}

/// The benchmark's own workspace.
fn bench_root() -> PathBuf {
    root().join("xtask/bench")
}

/// Where all that the benchmark makes goes.
fn scratch() -> PathBuf {
    root().join("target/bench")
}
