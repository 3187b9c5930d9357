//! `asm explain`: what the spec says of a type and its members, offline.

mod page;
mod subject;

use std::io::{self, Write};

use asm_generated::Format;

use self::page::Page;
use self::subject::Subject;
use crate::failure::Result;
use crate::options::{Options, Output};
use crate::output::Printer;

pub const EXAMPLES: &str = "\
Examples:
  asm explain Network
  asm explain Network.type
  asm explain network.staticNetworkConfiguration.ipRange
  asm explain Credential.serverCredential -o json";

#[derive(clap::Args)]
pub struct Arguments {
    /// A model, an enum or a resource, with a dot before each member [default: list the types]
    #[arg(value_name = "TYPE[.MEMBER]")]
    subject: Option<String>,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let page = match &arguments.subject {
        Some(text) => Page::of(&Subject::find(text)?),
        None => Page::index(),
    };
    let printer = Printer::new(options)?.showing_all();
    match options.output {
        Some(Output::Json | Output::Xml | Output::Yaml) => {
            printer.value(&page.to_value(), Format::Json)
        }
        _ if options.asks_for_format() && !printer.is_plain_table() => {
            printer.value(&page.rows(), Format::Json)
        }
        _ => Ok(io::stdout().write_all(page.to_text().as_bytes())?),
    }
}
