//! `cargo xtask compat`: finds changes that would break a user of the released commit.
//!
//! It is a package of its own, so that `cargo xtask regen` does not have to build it.

mod api;
mod appliance;
mod bodies;
mod checkout;
mod clients;
mod commands;
mod exit_codes;
mod imported;
mod json;
mod process;
mod profiles;
mod programs;
mod release;
mod site_files;
mod spec;
mod spec_keys;
mod values_files;

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use crate::checkout::Checkout;

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask compat",
    about = "Compare the working tree with the released commit, and fail if a user would break"
)]
struct Arguments {
    /// What to compare [default: all]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The public Rust API and the features
    Api,
    /// The released examples and uses of the macros still compile
    Programs,
    /// The commands and flags of asm, asm-sim and cargo xtask
    Commands,
    /// The exit codes of those three
    ExitCodes,
    /// The spec has no breaking change, and released specs still generate working crates
    Spec,
    /// A program written against a crate from the release's import and regen still works
    Imported,
    /// Profiles that the release accepts still work
    Profiles,
    /// Bodies that the release saved still open, and lose nothing
    Bodies,
    /// Site files have the same effect as in the release
    SiteFiles,
    /// Values files fill a template as in the release
    ValuesFiles,
}

/// What one part found.
#[derive(Default)]
struct Findings {
    /// How many things were compared. Zero means that the check itself is broken.
    compared: usize,
    breaks: Vec<String>,
}

impl Findings {
    /// Counts one comparison, and keeps its break if it found one.
    fn record(&mut self, found: Option<String>) {
        self.compared += 1;
        self.breaks.extend(found);
    }

    fn extend(&mut self, other: Self) {
        self.compared += other.compared;
        self.breaks.extend(other.breaks);
    }
}

fn main() -> ExitCode {
    let result = match api::record_invocation() {
        Some(recorded) => recorded.map(|()| true),
        None => run(&Arguments::parse().parts),
    };
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Runs the chosen parts, and returns whether all of them passed.
fn run(chosen: &[Part]) -> Result<bool> {
    // `cargo run` sets the variable, so a copied checkout is checked and not the original.
    let package = std::env::var("CARGO_MANIFEST_DIR");
    let package = Path::new(package.as_deref().unwrap_or(env!("CARGO_MANIFEST_DIR")));
    let root = package.ancestors().nth(2);
    let current = Checkout::working_tree(root.context("cannot find the root of the workspace")?)?;
    let released = release::latest(&current)?;

    let mut passed = true;
    let is_chosen = |part: &&Part| chosen.is_empty() || chosen.contains(part);
    for part in Part::value_variants().iter().filter(is_chosen) {
        let started = Instant::now();
        let check = match part {
            Part::Api => api::check,
            Part::Programs => programs::check,
            Part::Commands => commands::check,
            Part::ExitCodes => exit_codes::check,
            Part::Spec => spec::check,
            Part::Imported => imported::check,
            Part::Profiles => profiles::check,
            Part::Bodies => bodies::check,
            Part::SiteFiles => site_files::check,
            Part::ValuesFiles => values_files::check,
        };
        let value = part.to_possible_value().unwrap_or_default();
        let name = value.get_name();
        let Findings { compared, breaks } =
            check(&released, &current).with_context(|| format!("cannot check `{name}`"))?;
        anyhow::ensure!(compared > 0, "`{name}` found nothing to compare");
        let (broken, seconds) = (breaks.len(), started.elapsed().as_secs());
        println!("{name}: {compared} compared, {broken} broken ({seconds} s)");
        for text in &breaks {
            println!("  {}", text.trim_end().replace('\n', "\n    "));
        }
        passed &= breaks.is_empty();
    }
    if !passed {
        let commit = release::commit();
        eprintln!("error: the changes above break users of the released commit, {commit}");
    }
    Ok(passed)
}
