//! `asm audit`: compares an appliance, or saved bodies, with the spec.

mod findings;
mod live;
mod report;
mod samples;
mod withhold;

use std::path::PathBuf;

use asm_generated::__private::wire::{Evidence, decode_leniently};

use self::findings::Findings;
use crate::catalog::Model;
use crate::document::Document;
use crate::failure::Result;
use crate::options::Options;
use crate::output::Printer;

const EXAMPLES: &str = "\
Examples:
  asm audit -o table > report.txt
  asm audit --model Deployment one.json two.xml";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// Audit saved bodies of this model, and call nothing
    #[arg(long, requires = "files")]
    model: Option<String>,
    /// The saved bodies: each one model or a list of them, as JSON or XML
    #[arg(value_name = "FILE", requires = "model")]
    files: Vec<PathBuf>,
    /// How many items of each list to fetch by their id
    #[arg(long, value_name = "N", default_value_t = 3, conflicts_with = "model")]
    sample: usize,
    /// The level of evidence that the findings get
    #[arg(long, value_name = "LEVEL", default_value = "capture")]
    evidence: Level,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Level {
    /// From an ASM appliance
    Capture,
    /// From PowerFlex Manager
    Successor,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let printer = Printer::new(options)?.showing_all();
    let mut findings = Findings::new(match arguments.evidence {
        Level::Capture => Evidence::Capture,
        Level::Successor => Evidence::Successor,
    });
    let mut cut_short = None;
    if let Some(model) = &arguments.model {
        let model = Model::from_argument(model)?;
        for file in &arguments.files {
            findings.survey(&*Document::one_or_many(file, model.new, decode_leniently)?.value);
        }
    } else if options.dry_run {
        return live::print_routes();
    } else {
        cut_short = live::audit(options, arguments.sample, &mut findings)?;
    }
    report::print(&findings.into_list(), &printer)?;
    cut_short.map_or(Ok(()), Err)
}
