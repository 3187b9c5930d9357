//! What a dry run shows of a call.

use std::io::{self, Write};

use asm_runtime::__private::Call;
use asm_runtime::__private::wire::Field;

use crate::terminal::escape;
use crate::terminal::failure::Result;

/// Prints the request that a call would send, with its secrets hidden.
pub fn print_dry_run(call: &Call, body: Option<&dyn Field>) -> Result<()> {
    let text = escape::lines(&call.preview(body)?.to_string());
    Ok(io::stdout().write_all(text.as_bytes())?)
}
