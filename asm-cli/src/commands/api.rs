//! `asm api`: any call. The spec's rules on confirmation, retries and secrets still apply.

use std::path::{Path, PathBuf};

use asm_generated::__private::wire::{Body, Kind, decode, is_secret};
use asm_generated::__private::{Call, Expected, Location, Reply, block_on};
use asm_generated::{Format, Value};
use percent_encoding::percent_decode_str;

use super::flags::Saving;
use super::request::print_dry_run;
use super::{confirm, download};
use crate::catalog::{Operation, Returns, RouteMatcher};
use crate::connection::{self, Connection};
use crate::document::{Source, without_declaration};
use crate::failure::{Failure, Result};
use crate::input;
use crate::options::Options;
use crate::output::{Printer, Sink};
use crate::placeholders;

const EXAMPLES: &str = "\
Examples:
  asm api GET '/Network?limit=5'
  asm api GET /ManagedDevice --query 'filter=co,model,R740' -o table
  asm api PUT /NTP --body ntp.json --dry-run";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// GET, POST, PUT, PATCH, DELETE, HEAD, OPTIONS or TRACE. All but GET ask first
    method: String,
    /// The path, with or without the base path and a query, such as '/Network?limit=5'
    path: String,
    /// Add a query parameter, escaped as needed; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    query: Vec<String>,
    /// Add a secret query parameter from a file; - for standard input or a prompt
    #[arg(long, value_name = "NAME=FILE")]
    query_file: Vec<String>,
    /// JSON or XML to send as it is, or YAML to send as JSON; - for standard input
    #[arg(long, value_name = "FILE")]
    body: Option<PathBuf>,
    #[command(flatten)]
    saving: Saving,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let (path, query) = (arguments.path.split_once('?')).unwrap_or((&arguments.path, ""));
    let route = RouteMatcher::new(&arguments.method, path, &connection::base_path(options)?);
    refuse_secrets(&route, query, &arguments.query)?;
    let body = arguments.body.as_deref();
    let body = body.map(|path| read_body(path, &route)).transpose()?;
    let untyped = body
        .as_ref()
        .and_then(|(bytes, _)| decode::<Value>(Body::new(bytes)).ok());
    let (known, file) = (
        route.operation(&untyped.unwrap_or_default()),
        arguments.saving.save.as_deref(),
    );
    // A download accepts any media type, so only known downloads and unknown routes are streamed.
    let is_download = known.map_or(file.is_some(), |it| matches!(it.returns, Returns::Download));
    if is_download || file.is_some() {
        download::refuse_formatting(options)?;
    }
    let printer = Printer::new(options)?;
    let connection = connection::open(options, true)?;
    let call = call(&connection, arguments, known, body, printer.wire())?;
    if options.dry_run {
        return print_dry_run(&call, None);
    }

    let mut sink = Sink::open(file)?;
    let subject = confirm::Subject {
        client: &connection.client,
        wire: connection.wire.unwrap_or_default(),
        operation: known,
        ids: &known.map(|it| route.ids(it)).unwrap_or_default(),
        name: None,
        body: None,
    };
    if route.lookalikes().any(|operation| operation.destructive) {
        subject.confirm(options, &call, "is destructive")?;
    } else if !arguments.method.eq_ignore_ascii_case("GET") {
        subject.confirm(options, &call, "may change the appliance")?;
    }
    if is_download {
        return download::run(options, call, sink);
    }
    let expected = known
        .and_then(|it| it.returns.blank())
        .map_or(Kind::Any, |it| it.kind_of());
    let reply = block_on(call.fetch_as(Expected::Value(expected)))?;
    if options.asks_for_format() {
        return print_decoded(&reply, known, &printer);
    }
    sink.write(reply.body())?;
    sink.finish()
}

fn call(
    connection: &Connection,
    arguments: &Arguments,
    known: Option<&Operation>,
    body: Option<(Vec<u8>, Format)>,
    usual: Format,
) -> Result<Call> {
    let wire = (body.as_ref().map(|(_, format)| *format))
        .or(known.and_then(|operation| operation.route.format))
        .or(connection.wire)
        .unwrap_or(usual);
    let call = Call::typed(
        connection.client.as_ref(),
        &arguments.method,
        &arguments.path,
    )?;
    let mut call = add_query(call, arguments)?;
    if let Some(operation) = known {
        call = call.marked_as(&operation.route);
        if let Some(Kind::Model(new)) = operation.body().map(|it| it.kind) {
            call = call.body_model(new);
        }
    }
    call = call.format(wire);
    if let Some((bytes, _)) = body {
        call = call.raw_body(bytes);
    }
    Ok(call)
}

/// Other users can see a process's arguments, and the shell's history keeps them.
fn refuse_secrets(route: &RouteMatcher, in_path: &str, in_flags: &[String]) -> Result<()> {
    let declared = route.lookalikes().flat_map(Operation::flags);
    let secrets: Vec<_> = declared.filter(|it| it.is_secret()).collect();
    for pair in in_path
        .split('&')
        .chain(in_flags.iter().map(String::as_str))
    {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let name = percent_decode_str(name).decode_utf8_lossy();
        if secrets.iter().any(|it| it.wire == name) || is_secret(&name, value) {
            return Err(Failure::usage(format!(
                "`{name}` is a secret, so it cannot be an argument; use --query-file {name}=FILE"
            )));
        }
    }
    Ok(())
}

fn add_query(mut call: Call, arguments: &Arguments) -> Result<Call> {
    let malformed = |form| Failure::usage(format!("expected {form}"));
    for pair in &arguments.query {
        let (name, value) =
            (pair.split_once('=')).ok_or_else(|| malformed("--query NAME=VALUE"))?;
        call = call.append(Location::Query, name, &value);
    }
    for pair in &arguments.query_file {
        let (name, file) =
            (pair.split_once('=')).ok_or_else(|| malformed("--query-file NAME=FILE"))?;
        call = call.set_secret(Location::Query, name, &input::secret(file.as_ref(), name)?);
    }
    Ok(call)
}

/// Reads the body and converts it to UTF-8, which is the encoding that the request declares.
fn read_body(path: &Path, route: &RouteMatcher) -> Result<(Vec<u8>, Format)> {
    let bytes = input::bytes(path)?;
    let body = Body::new(&bytes);
    match Source::new(body) {
        Ok(Source::Yaml(node)) => {
            let known = route.operation(&node.to_value(Kind::Any));
            let value = node.to_value(
                known
                    .and_then(Operation::body)
                    .map_or(Kind::Any, |it| it.kind),
            );
            placeholders::refuse_any(&value)?;
            return Ok((value.to_json().into(), Format::Json));
        }
        Err(why)
            if path
                .extension()
                .is_some_and(|it| it == "yaml" || it == "yml") =>
        {
            return Err(input::unusable(path, why));
        }
        // Any other text is the appliance's to judge.
        _ => {}
    }
    let format = body
        .detect()
        .map_err(|error| input::unusable(path, error))?;
    let text = body.text().map_err(|error| input::unusable(path, error))?;
    // Drop the XML declaration, which may name the file's original encoding.
    Ok((without_declaration(&text).into(), format))
}

/// Decodes the reply as the spec's type if there is one, so that its columns and secrets are known.
fn print_decoded(reply: &Reply, known: Option<&Operation>, printer: &Printer) -> Result<()> {
    if reply.wire_body().is_blank() {
        return Ok(());
    }
    let typed = known.and_then(|operation| operation.returns.blank());
    let mut value = typed.unwrap_or_else(|| Box::new(Value::null()));
    reply.decode_into(&mut *value)?;
    printer.value(&*value, reply.wire_body().detect()?)
}
