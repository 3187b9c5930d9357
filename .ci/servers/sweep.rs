//! Makes every `GET` of a client for which the created items supply the arguments, and reads each reply.
//!
//! The example `write_caller` of asm-codegen prints the function `read_all`, which is appended to this.

use client::__private::wire::{self, Body, Wire};
use client::{Client, Error, ErrorKind, Format, Value};

/// Each argument, by the end of the path up to its placeholder, as in `labels/{id}`, or as `?name` for
/// the query. The first that fits is taken.
type Arguments<'a> = &'a [(&'a str, String)];

#[derive(Default)]
struct Sweep<'a> {
    arguments: Arguments<'a>,
    read: usize,
    /// The calls that the server itself refused, as it does where a feature is off or an item is missing.
    refused: Vec<String>,
    without_arguments: usize,
    failed: Vec<String>,
}

struct Given<'a> {
    path: &'a str,
    arguments: Arguments<'a>,
}

impl Given<'_> {
    fn take<T: Wire>(&self, name: &str) -> Option<T> {
        let placeholder = format!("{{{name}}}");
        let place = match self.path.split_once(&placeholder) {
            Some((before, _)) => format!("{before}{placeholder}"),
            None => format!("?{name}"),
        };
        let (_, text) = self
            .arguments
            .iter()
            .find(|(end, _)| place.ends_with(end))?;
        let json = Value::from(text.as_str()).to_json();
        Some(wire::decode(Body::from_text(&json).format(Format::Json)).unwrap())
    }
}

impl Sweep<'_> {
    fn read(&mut self, path: &str, call: impl FnOnce(&Given) -> Option<Result<(), Error>>) {
        let arguments = self.arguments;
        match call(&Given { path, arguments }) {
            None => self.without_arguments += 1,
            Some(Ok(())) => self.read += 1,
            Some(Err(error))
                if error.status() >= Some(400) && error.kind() != ErrorKind::Authentication =>
            {
                self.refused.push(error.to_string());
            }
            Some(Err(error)) => self.failed.push(error.to_string()),
        }
    }
}

/// Fails if a reply cannot be read, or if fewer than `at_least` are.
pub fn every_get(client: &Client, arguments: Arguments, at_least: usize) {
    let mut sweep = Sweep {
        arguments,
        ..Sweep::default()
    };
    read_all(client, &mut sweep);
    let Sweep {
        read,
        refused,
        without_arguments,
        failed,
        ..
    } = sweep;
    println!(
        "GET: {read} read, {} refused by the server, {without_arguments} without an item to ask for",
        refused.len()
    );
    assert!(failed.is_empty(), "these failed:\n{}", failed.join("\n"));
    assert!(
        read >= at_least,
        "too many were refused:\n{}",
        refused.join("\n")
    );
}
