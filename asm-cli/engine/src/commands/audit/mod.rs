//! `audit`: compares a server, or saved bodies, with the spec.

mod findings;
mod live;
mod print;
mod samples;
mod withhold;

use std::path::PathBuf;

use asm_runtime::__private::wire::{Evidence, decode_leniently};

use self::findings::Findings;
use crate::commands::Context;
use crate::terminal::failure::Result;
use crate::values::document::Document;
use crate::values::schema;

#[derive(clap::Args)]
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
    /// From the product that the spec describes
    Capture,
    /// From the product that took over its API
    Successor,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let printer = context.printer()?.showing_all();
    let mut findings = Findings::new(
        &context.described().api,
        match arguments.evidence {
            Level::Capture => Evidence::Capture,
            Level::Successor => Evidence::Successor,
        },
    );
    let mut cut_short = None;
    if let Some(model) = &arguments.model {
        let model = schema::model_named(context.described(), model)?;
        for file in &arguments.files {
            findings.survey(&*Document::one_or_many(file, model, decode_leniently)?.value);
        }
    } else if context.options.dry_run {
        return live::print_routes(&context.described().api);
    } else {
        cut_short = live::audit(context, arguments.sample, &mut findings)?;
    }
    print::findings(&findings.into_list(), &printer)?;
    cut_short.map_or(Ok(()), Err)
}
