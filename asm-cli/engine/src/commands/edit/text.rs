//! An item as the text that the editor shows, and the way back.

use std::collections::HashSet;

use asm_runtime::__private::wire::{Body, Field, Mark, copy, marks};
use asm_runtime::Value;

use crate::terminal::failure::Result;
use crate::terminal::hidden;
use crate::terminal::names::PROGRAM;
use crate::values::member_path::MemberPath;
use crate::values::patch::patch;
use crate::values::placeholders::{self, MARK, Placeholders};
use crate::values::unknown::unknowns;
use crate::values::yaml::{self, Error, ValueNode};

const INSTRUCTIONS: &str = "\
# Change what you need, then save and quit. Deleting a line removes that member.
# To cancel, quit without saving.";

/// `item` as YAML, under a comment and without its secrets.
pub fn write(item: &dyn Field) -> Result<String> {
    let (shown, placeholders) = Placeholders::hide(&copy(item.view()));
    let mut text = format!(
        "{INSTRUCTIONS} `{PROGRAM} explain {}` describes the members.\n",
        item.kind_of()
    );
    if !placeholders.is_empty() {
        text +=
            &format!("# A secret shown as {MARK}-N> stays as it is, unless you replace that.\n");
    }
    Ok(text + &yaml::write(&shown)?)
}

/// Makes in `item` the changes that the user made to its text. An empty file changes nothing.
pub fn read_into(item: &mut dyn Field, bytes: &[u8]) -> Result<(), String> {
    let text = Body::new(bytes).text().map_err(|error| error.to_string())?;
    let node = yaml::parse(&text).map_err(|error| error.to_string())?;
    if node.is_null() {
        return Ok(());
    }
    apply(item, &node).map_err(|error| error.to_string())
}

fn apply(item: &mut dyn Field, node: &yaml::Node) -> Result<(), Error> {
    if node.entries().is_none() {
        return Err(Error::new(node.at.line, "expected `member: value` lines"));
    }
    let (kind, before) = (item.kind_of(), copy(item.view()));
    let (_, placeholders) = Placeholders::hide(&before);
    let typed = node.to_value(kind);
    let misplaced = |path: MemberPath| {
        let advice = "leave it as it was, or replace all of it with the new secret";
        let message = format!("{path}: the placeholder was altered or moved; {advice}");
        Error::new(node.line_of(&path), message)
    };
    let after: Value = placeholders.restore(&typed).map_err(misplaced)?;

    // What the server sent must go back to it, whether the spec has it or not.
    let from_server = unknowns(&before, kind).into_iter();
    let from_server: HashSet<_> = from_server
        .map(|unknown| (unknown.owner, unknown.word))
        .collect();
    let mut unknowns = unknowns(&after, kind).into_iter();
    if let Some(new) =
        unknowns.find(|unknown| !from_server.contains(&(unknown.owner, unknown.word.clone())))
    {
        return Err(Error::new(node.line_of(&new.path), new.to_string()));
    }
    patch(item, &before, &after)
        .map_err(|misfit| Error::new(node.line_of_text(&misfit.path()), misfit.to_string()))?;
    let marks = marks(item.view());
    if let Some(Mark { path, .. }) = marks.iter().find(|mark| mark.is_secret) {
        return Err(Error::new(
            node.line_of_text(path),
            hidden::refusal(path).message,
        ));
    }
    placeholders::first_exposed(&typed, &copy(item.view()))
        .map_or(Ok(()), |path| Err(misplaced(path)))
}
