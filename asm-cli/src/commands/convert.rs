//! `asm convert`: a saved body in another format.

use std::path::PathBuf;

use asm_generated::__private::wire::decode_into;

use crate::catalog::Model;
use crate::connection::sources;
use crate::document::Document;
use crate::failure::Result;
use crate::options::{Options, Output};
use crate::output::{Printer, Secrets};

const EXAMPLES: &str = "\
Examples:
  asm convert ServiceTemplate template.xml --to json
  asm network list | asm convert Network - --to xml";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// The model that the file holds, such as ServiceTemplate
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

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let model = Model::from_argument(&arguments.model)?;
    let document = Document::one_or_many(&arguments.file, model.new, decode_into)?;
    let output = match arguments.to {
        Target::Json => Output::Json,
        Target::Xml => Output::Xml,
        Target::Yaml => Output::Yaml,
    };
    let secrets = if sources::hides_secrets(options)? {
        Secrets::Hidden
    } else {
        Secrets::Shown
    };
    Printer::document(output, secrets).value(&*document.value, document.format)
}
