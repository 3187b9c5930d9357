//! Generating and building an imported client, against the best of the three Rust peers.

use std::path::Path;

use crate::apis::Imported;
use crate::builds::{Build, from_nothing, rounds};
use crate::generators::{Generator, write_program};
use crate::process::cost;
use crate::report::{Report, Target, median, medians};
use crate::{documents, scratch};

const GENERATE_ROUNDS: usize = 11;
pub const RING: &str = "rustls = { version = \"0.23\", default-features = false, features = [\"ring\", \"std\", \"tls12\"] }\n";

/// Records each generator's figure, and returns ours with the lowest of the others.
pub fn against_best(
    report: &mut Report,
    key: &str,
    unit: &'static str,
    figures: &[(Generator, f64)],
) -> [f64; 2] {
    for (generator, figure) in figures {
        report.figure(&format!("{key}.{}", generator.name()), *figure, unit);
    }
    let best = figures[1..]
        .iter()
        .map(|(_, figure)| *figure)
        .fold(f64::NAN, f64::min);
    [figures[0].1, best]
}

pub fn generate(report: &mut Report) -> anyhow::Result<()> {
    let (Some(oxide), Some(github), Some(all)) = (
        Imported::named("oxide"),
        Imported::named("github"),
        Generator::all()?,
    ) else {
        return Ok(());
    };
    // Progenitor panics on GitHub's document.
    let able = [all[0], all[2], all[3]];
    let times = [
        times(&oxide.document, all)?.to_vec(),
        times(&github.document, able)?.to_vec(),
    ];
    let [one, other] = [
        ("generate_oxide", &times[0]),
        ("generate_github", &times[1]),
    ]
    .map(|(key, times)| against_best(report, key, "ms", times));
    let worse = if one[0] / one[1] > other[0] / other[1] {
        one
    } else {
        other
    };
    report.ratio("best_generate", worse, "ms", Target::AtMost(0.4));

    let large = documents::tenfold(&oxide.document)?;
    let round = |_| {
        Ok([
            milliseconds(all[0], &large)?,
            milliseconds(all[0], &oxide.document)?,
        ])
    };
    let pairs = (0..GENERATE_ROUNDS)
        .map(round)
        .collect::<anyhow::Result<Vec<_>>>()?;
    report.ratio(
        "document_scale",
        medians(&pairs),
        "ms",
        Target::AtMost(12.0),
    );
    Ok(())
}

/// The generators take turns, so that a busy spell on the machine hits them all alike.
fn times<const N: usize>(
    document: &Path,
    generators: [Generator; N],
) -> anyhow::Result<[(Generator, f64); N]> {
    let mut rounds = vec![[0.0; N]; GENERATE_ROUNDS];
    for round in &mut rounds {
        for (time, generator) in round.iter_mut().zip(generators) {
            *time = milliseconds(generator, document)?;
        }
    }
    let medians = medians(&rounds);
    Ok(std::array::from_fn(|at| (generators[at], medians[at])))
}

fn milliseconds(generator: Generator, document: &Path) -> anyhow::Result<f64> {
    let commands = generator.commands(document, &scratch().join("generated"))?;
    commands
        .into_iter()
        .map(|command| Ok(cost(command)?.seconds * 1e3))
        .sum()
}

/// A workspace with this generator's client of an API, and a program that makes one call of Oxide's with it.
fn project(generator: Generator, api: &Imported) -> anyhow::Result<Build> {
    let workspace = scratch().join(format!("{}-{}", api.name, generator.name()));
    let package = generator.write_crate(&api.document, &workspace.join("client"))?;
    let tls = if generator == Generator::Ours {
        ""
    } else {
        RING
    };
    let dependencies = format!("client = {{ path = \"client\", package = {package:?} }}\n{tls}");
    write_program(
        &workspace,
        &format!("one-call-{}", generator.name()),
        &dependencies,
    )?;
    Ok(Build::of_client(workspace, package))
}

pub fn build_debug(report: &mut Report, runs: u8) -> anyhow::Result<()> {
    let (Some(oxide), Some(all)) = (Imported::named("oxide"), Generator::all()?) else {
        return Ok(());
    };
    let builds = all.iter().map(|generator| project(*generator, &oxide));
    let rounds = rounds(&builds.collect::<anyhow::Result<Vec<_>>>()?, runs)?;
    let seconds = |at: usize| {
        (
            all[at],
            median(rounds.iter().map(|round| round[at].seconds)),
        )
    };
    let pair = against_best(report, "build_oxide", "s", &[0, 1, 2, 3].map(seconds));
    report.ratio("best_build_debug", pair, "s", Target::AtMost(0.25));
    Ok(())
}

/// Only our side, since it shows how the largest of the APIs fares.
pub fn build_github(report: &mut Report) -> anyhow::Result<()> {
    let Some(github) = Imported::named("github") else {
        return Ok(());
    };
    crate::generators::build_our_programs("asm-codegen")?;
    let built = rounds(&[project(Generator::Ours, &github)?], 1)?[0][0];
    report.figure("github_build_debug", built.seconds, "s");
    report.figure("github_build_debug_memory", built.peak_mib, "MiB");
    Ok(())
}

pub fn cold(report: &mut Report) -> anyhow::Result<()> {
    let (Some(oxide), Some(all)) = (Imported::named("oxide"), Generator::all()?) else {
        return Ok(());
    };
    let (mut times, mut sizes) = (Vec::new(), Vec::new());
    for generator in all {
        let [seconds, _, size] = from_nothing(&project(generator, &oxide)?.workspace, "program")?;
        times.push((generator, seconds));
        sizes.push((generator, size));
    }
    let pair = against_best(report, "cold_oxide", "s", &times);
    report.ratio("best_cold_build", pair, "s", Target::AtMost(0.9));
    let pair = against_best(report, "size_oxide", "MiB", &sizes);
    report.ratio("best_binary_size", pair, "MiB", Target::AtMost(1.0));
    Ok(())
}
