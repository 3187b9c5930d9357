//! `convert`: a saved body in another format.

use std::path::PathBuf;

use asm_runtime::__private::wire::decode_into;

use super::Context;
use crate::connection::sources;
use crate::output::{Output, Printer, Secrets};
use crate::terminal::failure::Result;
use crate::values::document::Document;
use crate::values::schema;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model that the file holds
    model: String,
    /// One such model or a list of them, as JSON, YAML or XML; - for standard input
    file: PathBuf,
    /// The format to print
    #[arg(long, value_name = "FORMAT")]
    to: Target,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Json,
    Xml,
    Yaml,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let model = schema::model_named(context.described(), &arguments.model)?;
    let document = Document::one_or_many(&arguments.file, model, decode_into)?;
    let output = match arguments.to {
        Target::Json => Output::Json,
        Target::Xml => Output::Xml,
        Target::Yaml => Output::Yaml,
    };
    let secrets = if sources::hides_secrets(&context.options.target)? {
        Secrets::Hidden
    } else {
        Secrets::Shown
    };
    Printer::new(context.described(), Some(output), &[], false, secrets)?
        .value(&*document.value, document.format)
}
