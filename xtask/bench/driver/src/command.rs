//! What a release build of `asm`, or of a generated command, costs to run.

use std::process::Command;

use anyhow::ensure;
use asm_codegen::spec::Edition;

use crate::apis::Imported;
use crate::probe::{self, Server};
use crate::process::{cargo, cost, output};
use crate::report::{Report, median, medians};
use crate::{root, scratch};

const CALL_ROUNDS: usize = 21;
const LIST_ROUNDS: usize = 3;

pub fn measure(report: &mut Report) -> anyhow::Result<()> {
    let build = ["build", "--release", "--package", "asm-cli"];
    output(cargo(&root(), &scratch().join("ours"), &build))?;
    probe::build()?;

    let server = Server::start(1)?;
    let [seconds, _] = median_cost(&server, "ntp get", CALL_ROUNDS)?;
    report.figure("asm_one_call", seconds * 1e3, "ms");

    for devices in [10_000, 100_000] {
        let server = Server::start(devices)?;
        let rows = output(asm(&server, "managed-device list -o csv"))?
            .lines()
            .count();
        ensure!(rows == devices + 1, "{devices} devices gave {rows} rows");
        let [seconds, peak] = median_cost(&server, "managed-device list", LIST_ROUNDS)?;
        report.figure(&format!("asm_list_{devices}"), seconds, "s");
        report.figure(&format!("asm_list_{devices}_memory"), peak, "MiB");
    }
    Ok(())
}

/// The time of `--help` in the command of GitHub's API.
pub fn github_help(report: &mut Report) -> anyhow::Result<()> {
    let Some(api) = Imported::named("github") else {
        return Ok(());
    };
    let (folder, package) = api.write_in(Edition::Two)?;
    let build = [
        "build",
        "--release",
        "--no-default-features",
        "--features=cli,rustls",
    ];
    output(cargo(&folder, &scratch().join("ours"), &build))?;
    let round = |_| {
        let mut command = Command::new(
            scratch()
                .join("ours/release")
                .join(package.trim_end_matches("-client")),
        );
        command.arg("--help");
        cost(command).map(|cost| cost.seconds * 1e3)
    };
    let rounds = (0..CALL_ROUNDS).map(round).collect::<Result<Vec<_>, _>>()?;
    report.figure("github_help", median(rounds), "ms");
    Ok(())
}

/// Seconds, and peak memory.
fn median_cost(server: &Server, words: &str, rounds: usize) -> anyhow::Result<[f64; 2]> {
    let round = |_| cost(asm(server, words)).map(|it| [it.seconds, it.peak_mib]);
    Ok(medians(
        &(0..rounds).map(round).collect::<Result<Vec<_>, _>>()?,
    ))
}

fn asm(server: &Server, words: &str) -> Command {
    let mut command = Command::new(scratch().join("ours/release/asm"));
    command
        .args(words.split(' '))
        .env("ASM_HOST", &server.url)
        .envs([("ASM_USER", "admin"), ("ASM_PASSWORD", "admin")]);
    command
}
