//! `explain`: what the spec says of a type and its members, offline.

mod page;
mod subject;

use std::io::{self, Write};

use asm_runtime::Format;

use self::page::Page;
use self::subject::Subject;
use crate::commands::Context;
use crate::output::Output;
use crate::terminal::failure::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// A model, an enum or a resource, with a dot before each member [default: list the types]
    #[arg(value_name = "TYPE[.MEMBER]")]
    subject: Option<String>,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let described = context.described();
    let page = match &arguments.subject {
        Some(text) => Page::of(&described.api, &Subject::find(described, text)?),
        None => Page::index(&described.api),
    };
    let printer = context.printer()?.showing_all();
    match context.options.output {
        Some(Output::Json | Output::Xml | Output::Yaml) => {
            printer.value(&page.to_value(), Format::Json)
        }
        _ if context.options.asks_for_format() && !printer.is_plain_table() => {
            printer.value(&page.rows(), Format::Json)
        }
        _ => Ok(io::stdout().write_all(page.to_text().as_bytes())?),
    }
}
