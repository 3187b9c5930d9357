//! From a description on disk to formatted Rust in memory, by each generator.

use std::hint::black_box;
use std::time::Instant;

use crate::apis;
use crate::process::{cargo, cost, output};
use crate::report::{Report, Target, medians};
use crate::{root, scratch, tenfold};

const ROUNDS: usize = 11;

pub fn measure(report: &mut Report) -> anyhow::Result<()> {
    let (spec, large_spec) = (root().join("spec"), scratch().join("tenfold"));
    tenfold::write(&spec, &large_spec)?;
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([
            milliseconds(|| apis::ours(&spec))?,
            milliseconds(|| apis::peer(&apis::asm_document()))?,
            one_thread.install(|| milliseconds(|| apis::ours(&spec)))?,
            milliseconds(|| apis::ours(&large_spec))?,
        ]);
    }
    let [ours, peer, alone, large] = medians(&rounds);
    report.ratio("generate", [ours, peer], "ms", Target::AtMost(0.2));
    report.ratio(
        "generate_one_thread",
        [alone, peer],
        "ms",
        Target::AtMost(0.35),
    );
    report.ratio("scale", [large, ours], "ms", Target::AtMost(12.0));
    report.figure("regen_unchanged", regen_unchanged()?, "s");
    Ok(())
}

fn milliseconds<T>(work: impl FnOnce() -> anyhow::Result<T>) -> anyhow::Result<f64> {
    let start = Instant::now();
    black_box(work()?);
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

/// The whole command, cargo included. With `--check` it does the same work and cannot write.
fn regen_unchanged() -> anyhow::Result<f64> {
    let arguments = ["run", "--package", "xtask"];
    let command = || {
        let mut command = cargo(&root(), &scratch().join("ours"), &arguments);
        command.args(["--", "regen", "--check"]);
        command
    };
    output(command())?;
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([cost(command())?.seconds]);
    }
    Ok(medians(&rounds)[0])
}
