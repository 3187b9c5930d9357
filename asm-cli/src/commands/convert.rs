//! `asm convert`: a saved body in the other format.

use std::path::PathBuf;

use asm_generated::__private::wire::decode_into;

use crate::catalog::Model;
use crate::document::Document;
use crate::failure::Result;
use crate::options::Wire;
use crate::output::Printer;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model that the file holds, such as ServiceTemplate
    model: String,
    /// One such model or a list of them, as JSON or XML; - for standard input
    file: PathBuf,
    /// The format to print
    #[arg(long, value_name = "FORMAT")]
    to: Wire,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let model = Model::from_argument(&arguments.model)?;
    let document = Document::one_or_many(&arguments.file, model.new, decode_into)?;
    Printer::document(arguments.to.into()).value(&*document.value, document.format)
}
