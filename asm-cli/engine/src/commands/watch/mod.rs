//! `--watch`: repeats a read, and shows its result whenever that changes.

mod pause;
mod screen;

use std::io::{self, Write};
use std::time::Duration;

use asm_description::{Operation, Type};
use asm_runtime::{Error, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, value_parser};

use self::pause::pause;
use self::screen::Screen;
use crate::connection::settings::Time;
use crate::output::Printer;
use crate::terminal;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::SERVER;
use crate::terminal::recording::{Recording, record};

pub const WATCH: &str = "watch";
const INTERVAL: &str = "interval";
const USUAL_INTERVAL: Duration = Duration::from_secs(5);
/// After this many failed reads in a row, an error no longer counts as transient.
const MAX_FAILURES: u32 = 60;

/// The flags, if the operation is safe to repeat and has no parameter of that name.
pub fn arguments(operation: &Operation) -> Vec<Arg> {
    let is_watchable = operation.read_only
        && !matches!(operation.returns, None | Some(Type::Bytes))
        && operation.follow_ups.is_empty()
        && operation.flags().all(|parameter| parameter.flag() != WATCH);
    if !is_watchable {
        return Vec::new();
    }
    let watch = Arg::new(WATCH)
        .long(WATCH)
        .action(ArgAction::SetTrue)
        .help("Read again and again, and show the result whenever it changes");
    let interval = Arg::new(INTERVAL)
        .long(INTERVAL)
        .value_name("TIME")
        .value_parser(value_parser!(Time))
        .requires(WATCH)
        .help(format!(
            "The pause between reads [default: {USUAL_INTERVAL:?}]"
        ));
    vec![watch, interval]
}

/// Calls `print` once, or with `--watch` until it fails for good.
pub fn once_or_watch(
    matches: &ArgMatches,
    printer: &Printer,
    mut print: impl FnMut() -> Result<()>,
) -> Result<()> {
    if !matches
        .try_get_one(WATCH)
        .is_ok_and(|watches| watches == Some(&true))
    {
        return print();
    }
    let interval = matches
        .get_one::<Time>(INTERVAL)
        .map_or(USUAL_INTERVAL, |time| time.0);
    let mut screen = Screen::open(interval);
    // The first read has to work, so that a wrong host is an error at once.
    let mut result = record(&mut print)?;
    let (mut trouble, mut failures) = (None, 0);
    if screen.is_none() {
        append(&result, "")?;
    }
    loop {
        if let Some(screen) = &mut screen {
            screen.draw(&result, trouble.as_deref())?;
        }
        pause(interval)?;
        match record(&mut print) {
            Ok(latest) => {
                if screen.is_none() && trouble.is_some() {
                    terminal::say(&format!("The {SERVER} answers again."));
                }
                if screen.is_none() && latest.output != result.output {
                    append(&latest, printer.separator())?;
                }
                (result, trouble, failures) = (latest, None, 0);
            }
            Err(failure) if !is_transient(&failure) => return Err(failure),
            Err(failure) if failures + 1 == MAX_FAILURES => {
                return Err(failure.advise(format!("{MAX_FAILURES} reads in a row have failed")));
            }
            Err(failure) => {
                let warning = format!("still watching, but {}", failure.message);
                if screen.is_none() && trouble.is_none() {
                    terminal::warn(&warning);
                }
                (trouble, failures) = (Some(warning), failures + 1);
            }
        }
    }
}

fn append(result: &Recording, separator: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(&[separator.as_bytes(), &result.output].concat())?;
    out.flush()?;
    result.notes.iter().for_each(|line| terminal::say(line));
    Ok(())
}

/// What a server does while it is busy or restarting. A list that changes between two of its
/// pages can give a protocol error.
fn is_transient(failure: &Failure) -> bool {
    use ErrorKind::{Connection, Decode, Protocol, Server, Timeout, Unavailable};
    let kind = failure.cause.as_ref().map(Error::kind);
    matches!(
        kind,
        Some(Connection | Timeout | Unavailable | Server | Decode | Protocol)
    )
}
