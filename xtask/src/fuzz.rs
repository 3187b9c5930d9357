//! `cargo xtask fuzz`, which builds the targets in `xtask/fuzz` and runs them under libFuzzer.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, ensure};
use clap::ValueEnum;
use serde_json::Value;

use crate::delegate::cargo;
use crate::{hand_over, root};

/// Has the compiler report coverage and comparisons to libFuzzer. These work on stable Rust.
const INSTRUMENT: &str = "-Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

#[derive(clap::Args)]
pub struct Arguments {
    /// What to fuzz [default: all]
    targets: Vec<Target>,
    /// How long to run each target
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// Run one saved input instead, such as a finding
    #[arg(
        long,
        value_name = "FILE",
        requires = "targets",
        conflicts_with = "seconds"
    )]
    replay: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    Json,
    Xml,
    Redaction,
    Dates,
    Spec,
    Import,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let folder = root().join("target/fuzz");
    let programs = build(&folder)?;
    let mut failed = Vec::new();
    let is_chosen = |it: &&Target| arguments.targets.is_empty() || arguments.targets.contains(it);
    for &target in Target::value_variants().iter().filter(is_chosen) {
        let value = target.to_possible_value().unwrap_or_default();
        let name = value.get_name();
        let (corpus, findings) = (folder.join("corpus").join(name), folder.join("findings"));
        fs::create_dir_all(&corpus)?;
        fs::create_dir_all(&findings)?;
        let mut fuzzer = Command::new(programs.join(name));
        fuzzer.args([
            "-timeout=10",
            "-verbosity=0",
            "-print_funcs=0",
            "-print_final_stats=1",
        ]);
        fuzzer.arg(format!("-artifact_prefix={}/{name}-", findings.display()));
        if let Some(input) = &arguments.replay {
            ensure!(input.is_file(), "{} is not a file", input.display());
            fuzzer.arg(input);
        } else {
            let words = folder.join(format!("{name}.dict"));
            fs::write(&words, dictionary(target)?)?;
            fuzzer.arg(format!("-dict={}", words.display()));
            fuzzer.arg(format!("-max_total_time={}", arguments.seconds));
            // libFuzzer adds new inputs to the first folder, and only reads the others.
            fuzzer.arg(corpus).args(seeds(target, name));
        }
        eprintln!("== {name}");
        if hand_over(&mut fuzzer)? != ExitCode::SUCCESS {
            failed.push(name.to_owned());
        }
    }
    ensure!(
        failed.is_empty(),
        "these targets failed: {}; new findings are saved in target/fuzz/findings",
        failed.join(", ")
    );
    Ok(ExitCode::SUCCESS)
}

/// Builds the targets, and returns the folder that holds them.
fn build(folder: &Path) -> anyhow::Result<PathBuf> {
    let host = Command::new("rustc").arg("--print=host-tuple").output();
    let host = String::from_utf8(host.context("cannot run rustc")?.stdout)?;
    let mut cargo = cargo("build", "xtask/fuzz/Cargo.toml");
    // Naming the platform keeps RUSTFLAGS away from build scripts, which do not link libFuzzer.
    cargo.args([
        "--profile=fuzz",
        "--features=libfuzzer",
        "--target",
        host.trim(),
    ]);
    cargo
        .arg("--target-dir")
        .arg(folder)
        .env("RUSTFLAGS", INSTRUMENT);
    ensure!(
        hand_over(&mut cargo)? == ExitCode::SUCCESS,
        "the fuzz targets did not build"
    );
    Ok(folder.join(host.trim()).join("fuzz"))
}

fn seeds(target: Target, name: &str) -> Vec<PathBuf> {
    match target {
        Target::Spec => vec![root().join("asm-codegen/tests/specs")],
        Target::Import => vec![root().join("asm-codegen/tests/import/documents")],
        _ => vec![root().join("xtask/fuzz/seeds").join(name)],
    }
}

/// The words that libFuzzer inserts into inputs: the format's syntax, and names from our own schemas.
fn dictionary(target: Target) -> anyhow::Result<String> {
    let (syntax, schema) = match target {
        Target::Json => (
            r#"null true false \u0000 \ud83d\ude00 1e400 -0 1.10 "": {} []"#,
            Some("docs/openapi.json"),
        ),
        Target::Xml => (
            r#"<![CDATA[ ]]> <!-- --> <?a?> &amp; &#13; xmlns:a="a" xsi:nil="true" <a/> </"#,
            Some("docs/openapi.json"),
        ),
        Target::Redaction => (
            r"$ ^ password= \u0026 \/ &amp; &#47; %20 <![CDATA[ ]]> <html>",
            Some("docs/openapi.json"),
        ),
        Target::Dates => (
            "T Z UTC GMT +02:00 -0000 :60 .999999999 9999-12-31 -009999 [UTC]",
            None,
        ),
        Target::Spec => (
            "&a *a <<: --- !!str list< map< string integer secret GET {id}",
            Some("spec/schema.json"),
        ),
        Target::Import => (
            "swagger: $ref: allOf: oneOf: anyOf: const: mapping: additionalProperties: prefixItems: formData \
             cookie style: explode: deepObject multipart/form-data application/xml xml: Link cursor offset limit",
            None,
        ),
    };
    let mut words: BTreeSet<_> = syntax.split(' ').map(str::to_owned).collect();
    if let Some(schema) = schema {
        let text =
            fs::read(root().join(schema)).with_context(|| format!("cannot read {schema}"))?;
        collect_names(&serde_json::from_slice(&text)?, &mut words);
    }
    let escaped = |word: &String| {
        word.bytes()
            .map(|it| format!("\\x{it:02x}"))
            .collect::<String>()
    };
    let lines = words.iter().filter(|it| !it.is_empty());
    Ok(lines.map(|it| format!("\"{}\"\n", escaped(it))).collect())
}

/// Collects the property names and enum values of a JSON Schema.
fn collect_names(schema: &Value, names: &mut BTreeSet<String>) {
    for (key, value) in schema.as_object().into_iter().flatten() {
        match (key.as_str(), value) {
            ("properties" | "x-values", Value::Object(members)) => {
                names.extend(members.keys().cloned())
            }
            ("const", Value::String(word)) => names.extend([word.clone()]),
            _ => {}
        }
        collect_names(value, names);
    }
    for item in schema.as_array().into_iter().flatten() {
        collect_names(item, names);
    }
}
