//! `asm export`.

use std::io::{self, Write};

use asm_generated::__private::wire::copy;
use asm_generated::{Format, Value};
use clap::Args;

use super::directory::{Directory, Found};
use super::portable::{Portable, Purpose};
use super::{FORMAT, Section};
use crate::failure::{Exit, Failure, Result};
use crate::items::name_of;
use crate::options::{Options, Output};
use crate::output::Printer;
use crate::{connection, terminal, yaml};

const EXAMPLES: &str = "\
Examples:
  asm export > site.yaml
  asm --profile old export | asm --profile new apply - --dry-run";

#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {}

pub fn run(options: &Options) -> Result<()> {
    if !matches!(options.output, None | Some(Output::Yaml | Output::Json))
        || !options.columns.is_empty()
    {
        return Err(Failure::usage(
            "a site file is YAML, or JSON with `-o json`",
        ));
    }
    let connection = connection::open_to_read(options)?;
    let mut directory = Directory::new(&connection.client, connection.wire.unwrap_or_default());
    let mut portable = Portable::new(&mut directory, Purpose::Export);
    let mut site = vec![("format", Value::from(FORMAT))];
    let mut left_out = Vec::new();
    for section in Section::all() {
        site.push((section.key, content(&mut portable, section, &mut left_out)?));
    }
    portable.warnings.iter().for_each(|it| terminal::warn(it));
    // Nothing is printed until everything was read, so a failure never leaves half a site.
    let site = Value::from_iter(site);
    match options.output {
        Some(Output::Json) => Printer::document(Output::Json).value(&site, Format::Json)?,
        _ => io::stdout().write_all(yaml::write(&site)?.as_bytes())?,
    }
    if left_out.is_empty() {
        return Ok(());
    }
    // A script that keeps the file as a backup must learn that it is not whole.
    let items = terminal::count(left_out.len(), "item");
    let message = format!("the export lacks {items}; each needs a name of its own");
    Err(Failure {
        problems: left_out,
        ..Failure::new(Exit::Incomplete, message)
    })
}

fn content(
    portable: &mut Portable<'_, '_>,
    section: Section,
    left_out: &mut Vec<String>,
) -> Result<Value> {
    let items = portable.directory.items(section.resource)?;
    if section.is_single() {
        return portable.item(section, None, &copy(items.get(None)?.view()));
    }
    let mut exported = Vec::new();
    for (name, id) in names_and_ids(portable.directory, section, left_out)? {
        // A list may show only a part of each item, as it does for templates.
        let item = items.get(Some(&id))?;
        let label = section.label(Some(&name));
        if name_of(&*item).as_ref() != Some(&name) {
            let message = format!("{label} came back under another name; export again");
            return Err(Failure::new(Exit::Appliance, message));
        }
        match copy(item.view()) {
            item if section.is_read_only(&item) => {
                terminal::say(&format!("note: {label} is built in, and is left out"));
            }
            item => exported.push(portable.item(section, Some(&name), &item)?),
        }
    }
    Ok(exported.into())
}

/// The items that a name identifies, sorted by it. Each other item gets a line in `left_out`.
fn names_and_ids(
    directory: &mut Directory<'_>,
    section: Section,
    left_out: &mut Vec<String>,
) -> Result<Vec<(String, String)>> {
    let mut entries = directory.entries(section.resource)?.clone();
    entries.sort_by(|one, other| (&one.name, &one.id).cmp(&(&other.name, &other.id)));
    let mut found = Vec::new();
    for entry in entries {
        let why = match entry.name {
            None => "it has no name".to_owned(),
            Some(name) => match directory.find(section.resource, &name)? {
                Found::One { id, .. } => {
                    found.push((name, id));
                    continue;
                }
                Found::Nothing(why) | Found::Unusable(why) => why,
            },
        };
        let item = entry
            .id
            .map_or("an item".to_owned(), |id| format!("the item {id:?}"));
        left_out.push(format!("{}: {item} is left out, as {why}", section.key));
    }
    Ok(found)
}
