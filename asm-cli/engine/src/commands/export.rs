//! `export`: writes the server's settings as a site file.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use asm_runtime::__private::wire::copy;
use asm_runtime::{Format, Value};
use clap::Args;

use super::Context;
use crate::items::name_of;
use crate::items::site::directory::{Directory, Found, is_absence};
use crate::items::site::portable::{Portable, Purpose};
use crate::items::site::{FORMAT, Section, file};
use crate::output::Output;
use crate::terminal;
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::SERVER;
use crate::values::yaml;

const EXAMPLES: &str = "\
Examples:
  {PROGRAM} export > site.yaml
  {PROGRAM} export users deviceGroups > access.yaml
  {PROGRAM} --profile old export | {PROGRAM} --profile new apply - --dry-run";

#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// The sections to print [default: all]
    #[arg(value_name = "SECTION", value_delimiter = ',')]
    sections: Vec<String>,
    /// How many items to fetch at a time
    #[arg(long, value_name = "N", default_value = "8")]
    parallel: NonZeroUsize,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    if !matches!(
        context.options.output,
        None | Some(Output::Yaml | Output::Json)
    ) || !context.options.columns.is_empty()
    {
        return Err(Failure::usage(
            "a site file is YAML, or JSON with `-o json`",
        ));
    }
    let mut sections = Section::all(context.described());
    let is_known = |key: &&String| sections.iter().any(|section| section.key == *key);
    if let Some(unknown) = arguments.sections.iter().find(|key| !is_known(key)) {
        return Err(Failure::usage(file::unknown_section(unknown, &sections)));
    }
    if !arguments.sections.is_empty() {
        sections.retain(|section| arguments.sections.iter().any(|key| key == section.key));
    }
    let connection = context.connect_to_read()?;
    let mut directory = Directory::new(&connection, context.program.rules);
    let mut portable = Portable::new(&mut directory, Purpose::Export);
    let mut site = vec![("format", Value::from(FORMAT))];
    let (mut left_out, mut absences) = (Vec::new(), Vec::new());
    for &section in &sections {
        match content(&mut portable, section, arguments.parallel, &mut left_out)? {
            Ok(content) => site.push((section.key, content)),
            Err(absence) => absences.push((section.key, absence)),
        }
    }
    // If nothing at all is there, the address or the base path is wrong.
    if absences.len() == sections.len() && !absences.is_empty() {
        return Err(absences.remove(0).1);
    }
    portable
        .warnings
        .iter()
        .for_each(|warning| terminal::warn(warning));
    // Nothing is printed until everything was read, so a failure never leaves half a site.
    let site = Value::from_iter(site);
    match context.options.output {
        Some(Output::Json) => context
            .printer()?
            .showing_all()
            .value(&site, Format::Json)?,
        _ => io::stdout().write_all(yaml::write(&site)?.as_bytes())?,
    }
    check_whole(left_out, &absences)
}

/// A script that keeps the file as a backup must learn that it is not whole.
fn check_whole(mut left_out: Vec<String>, absences: &[(&str, Failure)]) -> Result<()> {
    let mut lacks = Vec::new();
    if !absences.is_empty() {
        let sections = terminal::count(absences.len(), "section");
        lacks.push(format!("{sections} that the {SERVER} does not have"));
    }
    if !left_out.is_empty() {
        let items = terminal::count(left_out.len(), "item");
        lacks.push(format!("{items}; each needs a name of its own"));
    }
    if lacks.is_empty() {
        return Ok(());
    }
    for (section, absence) in absences {
        left_out.push(format!(
            "{section}: the section is left out: {}",
            absence.message
        ));
    }
    let message = format!("the export lacks {}", lacks.join(", and "));
    Err(Failure {
        problems: left_out,
        ..Failure::new(Exit::Incomplete, message)
    })
}

/// The inner error is the server's answer if it lacks the section's resource.
fn content(
    portable: &mut Portable<'_, '_>,
    section: Section,
    parallel: NonZeroUsize,
    left_out: &mut Vec<String>,
) -> Result<Result<Value>> {
    let items = portable.directory.items(section.resource)?;
    let absent = |failure| {
        if is_absence(&failure) {
            Ok(Err(failure))
        } else {
            Err(failure)
        }
    };
    if section.is_single() {
        return match items.get(None) {
            Ok(item) => portable.item(section, None, &copy(item.view())).map(Ok),
            Err(failure) => absent(failure),
        };
    }
    if let Err(failure) = portable.directory.entries(section.resource) {
        return absent(failure);
    }
    let mut exported = Vec::new();
    let (names, ids): (Vec<_>, Vec<_>) = names_and_ids(portable.directory, section, left_out)?
        .into_iter()
        .unzip();
    // A list may show only a part of each item.
    let whole = items.get_all(&Vec::from_iter(ids.iter().map(String::as_str)), parallel)?;
    for (name, item) in names.into_iter().zip(whole) {
        let label = section.label(Some(&name));
        if name_of(&*item).as_ref() != Some(&name) {
            let message = format!("{label} came back under another name; export again");
            return Err(Failure::new(Exit::Server, message));
        }
        match copy(item.view()) {
            item if section.is_read_only(&item) => {
                terminal::say(&format!("note: {label} is built in, and is left out"));
            }
            item => exported.push(portable.item(section, Some(&name), &item)?),
        }
    }
    Ok(Ok(exported.into()))
}

/// The items that a name identifies, sorted by it. Each other item gets a line in `left_out`.
fn names_and_ids(
    directory: &mut Directory<'_>,
    section: Section,
    left_out: &mut Vec<String>,
) -> Result<Vec<(String, String)>> {
    let mut entries = directory.entries(section.resource)?.to_vec();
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
