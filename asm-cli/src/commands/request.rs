//! From an operation and its arguments to a call.

use std::io::{self, Write};

use asm_generated::__private::Call;
use asm_generated::__private::wire::Field;
use asm_generated::{Client, Format};

use crate::catalog::Operation;
use crate::failure::Result;
use crate::output::escape;

/// A call with its marks and its path. `wire` is its format unless the spec fixes one.
pub fn start_call(client: &Client, wire: Format, operation: &Operation, ids: &[String]) -> Call {
    let route = &operation.route;
    let call = Call::of(client.as_ref(), route).format(route.format.unwrap_or(wire));
    let ids = operation.ids().zip(ids);
    ids.fold(call, |call, (it, id)| call.path(it.wire, id, it.reserved))
}

pub fn print_dry_run(call: &Call, body: Option<&dyn Field>) -> Result<()> {
    let text = escape::lines(&call.preview(body)?.to_string());
    Ok(io::stdout().write_all(text.as_bytes())?)
}
