//! Loads a model from a file, and saves it to one.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::output_file::OutputFile;
use crate::wire::{Body, Field, Format, Style, WireError, decode_into, encode, without_end_mark};

pub(crate) fn load(target: &mut dyn Field, path: &Path) -> Result<(), WireError> {
    fs::read(path)
        .map_err(WireError::io)
        .and_then(|bytes| decode_into(target, Body::new(without_end_mark(&bytes))))
        .map_err(|error| error.in_file(path))
}

pub(crate) fn save(model: &dyn Field, path: &Path, format: Format) -> Result<(), WireError> {
    let style = Style {
        pretty: true,
        redact: false,
        ..Style::default()
    };
    encode(model, format, style)
        .and_then(|text| replace(path, (text + "\n").as_bytes()).map_err(WireError::io))
        .map_err(|error| error.in_file(path))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = OutputFile::create(path)?;
    file.write_all(content)?;
    file.finish()
}
