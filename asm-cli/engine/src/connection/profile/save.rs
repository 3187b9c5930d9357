//! Changes one profile in the file, and keeps the rest of it as the user wrote it.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use asm_runtime::__private::OutputFile;
use toml_edit::{DocumentMut, Item, RawString, Table, TableLike, Value};

use super::layout::Layout;
use super::lock::Lock;
use super::{Change, Config, FORMAT, changes};
use crate::connection::settings::Settings;
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::input;

/// Changes the profile from `old` to `new`, unless someone else has changed it since `old` was read.
pub fn save(
    path: &Path,
    name: &str,
    old: &Settings,
    new: &Settings,
    as_default: bool,
) -> Result<()> {
    let content = || new_content(path, name, old, new, as_default);
    // A login that changes nothing works with a read-only file too.
    if content()?.is_none() {
        return Ok(());
    }
    let unwritable = |error: io::Error| {
        let message = format!("cannot write {}: {error}", path.display());
        Failure::new(Exit::Other, message)
    };
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let mut file = folder
        .and_then(|()| OutputFile::create(path))
        .map_err(unwritable)?;
    let _lock = Lock::acquire(file.target().unwrap_or(path)).map_err(unwritable)?;
    let Some(bytes) = content()? else {
        return Ok(());
    };
    file.write_all(&bytes)
        .and_then(|()| file.finish())
        .map_err(unwritable)
}

/// Reads the file afresh, and returns what it should hold. `None` if it holds that already.
fn new_content(
    path: &Path,
    name: &str,
    old: &Settings,
    new: &Settings,
    as_default: bool,
) -> Result<Option<Vec<u8>>> {
    let stored = Config::read_if_present(path)?
        .profiles
        .remove(name)
        .unwrap_or_default();
    let due = changes(&stored, new)?;
    if !due.is_empty() && !changes(old, &stored)?.is_empty() {
        let message =
            format!("the profile `{name}` was changed during the login, so it was not overwritten");
        return Err(Failure::new(Exit::Changed, message));
    }
    let before = match path.try_exists() {
        Ok(false) => Vec::new(),
        _ => input::bytes(path)?,
    };
    let edit = || -> Result<_, String> {
        let (text, layout) = Layout::read(&before)?;
        Ok(layout.write(&edited(text, name, &due, as_default)?))
    };
    let after = edit().map_err(|why| input::unusable(path, why))?;
    Ok((after != before).then_some(after))
}

fn edited(
    mut text: String,
    name: &str,
    changes: &[Change],
    as_default: bool,
) -> Result<String, String> {
    let is_default = Config::parse(&text)?.default.as_deref() == Some(name);
    if changes.is_empty() && (is_default || !as_default) {
        return Ok(text);
    }
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    if parse(&text)?.is_empty() {
        text += &format!("format = {FORMAT}\n");
    }
    let mut document = parse(&text)?;
    if as_default && !is_default {
        set(document.as_table_mut(), "default", name.into());
    }
    let profile = profile(&mut document, name).ok_or("its `profiles` is not a table of tables")?;
    for change in changes {
        if let Some(value) = &change.new {
            set(profile, change.key, value.clone());
        }
    }
    for change in changes.iter().filter(|change| change.new.is_none()) {
        remove(profile, change.key);
    }
    let text = document.to_string();
    // Never write a file that the next command could not use.
    let outcome = Config::parse(&text).and_then(|config| config.take(name));
    outcome
        .map(|_| text)
        .map_err(|why| format!("it is unchanged, because after the change {why}"))
}

fn parse(text: &str) -> Result<DocumentMut, String> {
    text.parse()
        .map_err(|error: toml_edit::TomlError| error.message().to_owned())
}

/// The profile's table, which is added at the end if it is missing.
fn profile<'a>(document: &'a mut DocumentMut, name: &str) -> Option<&'a mut dyn TableLike> {
    let mut table = Table::new();
    let profiles = document.get("profiles");
    if profiles.is_none_or(|item| item.is_table() && item.get(name).is_none()) {
        // Comments at the end of the file are about what is above them, so the new table follows them.
        let comments = raw(Some(document.trailing())).trim_end().to_owned();
        let gap = if comments.is_empty() { "\n" } else { "\n\n" };
        table.decor_mut().set_prefix(comments + gap);
        document.set_trailing("");
    }
    let profiles = document.entry("profiles").or_insert_with(|| {
        let mut profiles = Table::new();
        profiles.set_implicit(true);
        Item::Table(profiles)
    });
    let profiles = profiles.as_table_like_mut()?;
    if !profiles.contains_key(name) {
        profiles.insert(name, Item::Table(table));
    }
    profiles.get_mut(name)?.as_table_like_mut()
}

/// Keeps the spaces and the comment around an earlier value.
fn set(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => drop(table.insert(key, Item::Value(value))),
    }
}

/// The comments above a key and after its value belong to it, so they are handed to a neighbour.
fn remove(table: &mut dyn TableLike, key: &str) {
    let keys: Vec<_> = table.iter().map(|(key, _)| key.to_owned()).collect();
    let Some(position) = keys.iter().position(|other| other == key) else {
        return;
    };
    let above = raw(table.key(key).and_then(|found| found.leaf_decor().prefix())).to_owned();
    let removed = table.remove(key);
    let after = raw(removed
        .as_ref()
        .and_then(|item| item.as_value()?.decor().suffix()));
    let lines = above.lines().chain([after.trim_start()]);
    let comments = Vec::from_iter(lines.filter(|line| line.contains('#'))).join("\n");
    if comments.is_empty() {
        return;
    }
    if let Some(mut next) = keys.get(position + 1).and_then(|next| table.key_mut(next)) {
        let decor = next.leaf_decor_mut();
        decor.set_prefix(format!("{comments}\n{}", raw(decor.prefix())));
    } else if let Some(last) = keys[..position]
        .last()
        .and_then(|previous| table.get_mut(previous)?.as_value_mut())
    {
        let decor = last.decor_mut();
        decor.set_suffix(format!("{}\n{comments}", raw(decor.suffix())));
    }
}

fn raw(text: Option<&RawString>) -> &str {
    text.and_then(RawString::as_str).unwrap_or_default()
}
