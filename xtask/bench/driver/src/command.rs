//! What a release build of `asm`, or of a generated command, costs to run.

use std::process::Command;

use anyhow::ensure;

use crate::apis::Imported;
use crate::generators::{Generator, build_our_programs, our_program};
use crate::probe::{self, Server};
use crate::process::{cargo, cost, output};
use crate::report::{Report, Target, median, medians};
use crate::scratch;

const CALL_ROUNDS: usize = 21;
const LIST_ROUNDS: usize = 3;

pub fn measure(report: &mut Report) -> anyhow::Result<()> {
    build_our_programs("asm-cli")?;
    probe::build()?;

    let server = Server::start("serve", 1)?;
    let [seconds, _] = median_cost(&server, "ntp get", CALL_ROUNDS)?;
    report.figure("asm_one_call", seconds * 1e3, "ms");

    let mut costs = Vec::new();
    for devices in [100_000, 10_000] {
        let server = Server::start("serve", devices)?;
        let rows = output(asm(&server, "managed-device list -o csv"))?
            .lines()
            .count();
        ensure!(rows == devices + 1, "{devices} devices gave {rows} rows");
        costs.push(median_cost(&server, "managed-device list", LIST_ROUNDS)?);
    }
    report.ratio(
        "items_scale",
        [costs[0][0], costs[1][0]],
        "s",
        Target::AtMost(12.0),
    );
    report.ratio(
        "items_memory",
        [costs[0][1], costs[1][1]],
        "MiB",
        Target::None,
    );
    Ok(())
}

pub fn export(report: &mut Report) -> anyhow::Result<()> {
    build_our_programs("asm-cli")?;
    probe::build()?;
    let server = Server::start("serve-networks", 1000)?;
    let exported = output(asm(&server, "export networks"))?;
    ensure!(
        exported.matches("vlanId:").count() == 1000,
        "the export lacks networks"
    );
    let [alone, _] = median_cost(&server, "export networks --parallel 1", 1)?;
    let [together, _] = median_cost(&server, "export networks", LIST_ROUNDS)?;
    report.ratio(
        "export_speedup",
        [alone, together],
        "s",
        Target::AtLeast(6.0),
    );
    Ok(())
}

/// The time of `--help` in the command of GitHub's API.
pub fn github_help(report: &mut Report) -> anyhow::Result<()> {
    let Some(api) = Imported::named("github") else {
        return Ok(());
    };
    build_our_programs("asm-codegen")?;
    let folder = scratch().join("github-command");
    let package = Generator::Ours.write_crate(&api.document, &folder.join("client"))?;
    std::fs::write(
        folder.join("Cargo.toml"),
        "[workspace]\nresolver = \"3\"\nmembers = [\"client\"]\n",
    )?;
    std::fs::copy(crate::root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let build = [
        "build",
        "--release",
        "--no-default-features",
        "--features=cli,rustls",
    ];
    output(cargo(&folder, &scratch().join("ours"), &build))?;
    let round = |_| {
        let mut command = Command::new(our_program(package.trim_end_matches("-client")));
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
    let mut command = Command::new(our_program("asm"));
    command
        .args(words.split(' '))
        .env("ASM_HOST", &server.url)
        .envs([("ASM_USER", "admin"), ("ASM_PASSWORD", "admin")]);
    command
}
