//! What each client costs to compile.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{Cost, cargo, cost, output};
use crate::report::{Report, Target, median};
use crate::{bench_root, root, scratch};

const BYTES_PER_MIB: f64 = 1024.0 * 1024.0;
const ONE_RESOURCE: &[&str] = &["--no-default-features", "--features", "network,rustls"];

/// One crate, built on top of its finished dependencies.
pub struct Build {
    pub workspace: PathBuf,
    target: PathBuf,
    package: String,
    profile: &'static str,
    flags: Vec<&'static str>,
}

impl Build {
    fn ours(profile: &'static str, flags: &[&'static str]) -> Self {
        let (workspace, target) = (root(), scratch().join("ours"));
        Self {
            workspace,
            target,
            package: "asm-generated".to_owned(),
            profile,
            flags: flags.to_vec(),
        }
    }

    pub fn of_client(workspace: PathBuf, package: String) -> Self {
        let target = scratch().join("imported");
        Self {
            workspace,
            target,
            package,
            ..Self::ours("dev", &[])
        }
    }

    fn peer(profile: &'static str, flags: &[&'static str]) -> Self {
        let (workspace, target) = (bench_root(), scratch());
        Self {
            workspace,
            target,
            package: "peer".to_owned(),
            profile,
            flags: flags.to_vec(),
        }
    }

    fn command(&self, verb: &str, flags: &[&str]) -> Command {
        let arguments = [
            &[verb, "--package", &self.package, "--profile", self.profile],
            flags,
        ];
        cargo(&self.workspace, &self.target, &arguments.concat())
    }

    fn prepare(&self) -> anyhow::Result<()> {
        cost(self.command("build", &self.flags)).map(drop)
    }

    fn again(&self) -> anyhow::Result<Cost> {
        output(self.command("clean", &[]))?;
        cost(self.command("build", &self.flags))
    }
}

/// The builds take turns, so that a busy spell on the machine hits them all alike.
pub fn rounds(builds: &[Build], runs: u8) -> anyhow::Result<Vec<Vec<Cost>>> {
    builds.iter().try_for_each(Build::prepare)?;
    (0..runs)
        .map(|_| builds.iter().map(Build::again).collect())
        .collect()
}

fn compare(rounds: &[Vec<Cost>], pair: [usize; 2], part: fn(Cost) -> f64) -> [f64; 2] {
    pair.map(|build| median(rounds.iter().map(|round| part(round[build]))))
}

pub fn debug(report: &mut Report, runs: u8) -> anyhow::Result<()> {
    let builds = [
        Build::ours("dev", &[]),
        Build::peer("dev", &[]),
        Build::ours("dev", ONE_RESOURCE),
    ];
    let rounds = rounds(&builds, runs)?;
    let seconds = |pair: [usize; 2]| compare(&rounds, pair, |cost| cost.seconds);
    report.ratio("build_debug", seconds([0, 1]), "s", Target::AtMost(0.3));
    report.ratio(
        "build_one_resource",
        seconds([2, 0]),
        "s",
        Target::AtMost(0.4),
    );
    let memory = compare(&rounds, [0, 1], |cost| cost.peak_mib);
    report.ratio("build_debug_memory", memory, "MiB", Target::None);
    Ok(())
}

pub fn release(report: &mut Report, runs: u8) -> anyhow::Result<()> {
    let rounds = rounds(
        &[Build::ours("release", &[]), Build::peer("release", &[])],
        runs,
    )?;
    let seconds = compare(&rounds, [0, 1], |cost| cost.seconds);
    report.ratio("build_release", seconds, "s", Target::AtMost(0.24));
    Ok(())
}

/// One release build of each, since it takes minutes.
pub fn cold(report: &mut Report) -> anyhow::Result<()> {
    let (ours, peer) = (
        from_nothing(&bench_root(), "one-call-ours")?,
        from_nothing(&bench_root(), "one-call-peer")?,
    );
    let keys = [
        ("cold_build", "s", Target::AtMost(1.1)),
        ("cold_build_memory", "MiB", Target::None),
        ("binary_size", "MiB", Target::AtMost(1.33)),
    ];
    for (column, (key, unit, target)) in keys.into_iter().enumerate() {
        report.ratio(key, [ours[column], peer[column]], unit, target);
    }
    Ok(())
}

/// The seconds and the peak memory of a first release build, and the size of its stripped program.
pub fn from_nothing(workspace: &Path, package: &str) -> anyhow::Result<[f64; 3]> {
    let target = scratch().join("cold");
    if target.exists() {
        fs::remove_dir_all(&target)?;
    }
    output(cargo(workspace, &target, &["fetch"]))?;
    let build = cargo(
        workspace,
        &target,
        &["build", "--release", "--package", package],
    );
    let Cost {
        seconds, peak_mib, ..
    } = cost(build)?;
    let program = target.join("release").join(package);
    let mut strip = Command::new("strip");
    strip.arg(&program);
    output(strip)?;
    let size = fs::metadata(program)?.len();
    Ok([seconds, peak_mib, size as f64 / BYTES_PER_MIB])
}
