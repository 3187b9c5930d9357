//! From a description on disk to formatted Rust in memory, by each generator.

use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use asm_codegen::emit::rust::Surroundings;
use progenitor::{GenerationSettings, Generator, InterfaceStyle, TagStyle};

use crate::process::{cargo, cost, output};
use crate::report::{Report, Target, medians};
use crate::{root, scratch, tenfold};

const ROUNDS: usize = 11;

pub fn measure(report: &mut Report) -> anyhow::Result<()> {
    let (spec, large_spec) = (root().join("spec"), scratch().join("tenfold"));
    tenfold::write(&spec, &large_spec)?;
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([
            milliseconds(|| ours(&spec))?,
            milliseconds(peer)?,
            milliseconds(|| ours(&large_spec))?,
        ]);
    }
    let [ours, peer, large] = medians(&rounds);
    report.ratio("generate", [ours, peer], "ms", Target::AtMost(0.4));
    report.ratio("scale", [large, ours], "ms", Target::AtMost(12.0));
    report.figure("regen_unchanged", regen_unchanged()?, "s");
    Ok(())
}

/// Leaves an unchanged file alone, so that cargo does not build it again.
pub fn write_peer() -> anyhow::Result<()> {
    let (path, text) = (scratch().join("peer.rs"), peer()?);
    if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
        fs::create_dir_all(scratch())?;
        fs::write(path, text)?;
    }
    Ok(())
}

fn ours(spec: &Path) -> anyhow::Result<Vec<asm_codegen::emit::File>> {
    let api = asm_codegen::lower(&asm_codegen::load(spec)?);
    let surroundings = Surroundings {
        runtime_path: "../asm-runtime".to_owned(),
        has_ext: true,
        is_workspace_root: false,
    };
    Ok(asm_codegen::emit::rust::files(&api, &surroundings)?)
}

fn peer() -> anyhow::Result<String> {
    let document = serde_json::from_slice(&fs::read(root().join("docs/openapi.json"))?)?;
    let mut settings = GenerationSettings::new();
    settings
        .with_interface(InterfaceStyle::Builder)
        .with_tag(TagStyle::Separate);
    let tokens = Generator::new(&settings).generate_tokens(&document)?;
    Ok(prettyplease::unparse(&syn::parse2(tokens)?))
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
