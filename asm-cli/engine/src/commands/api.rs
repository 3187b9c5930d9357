//! `api`: any call. The spec's rules on confirmation, retries and secrets still apply.

use std::path::{Path, PathBuf};

use asm_description::Operation;
use asm_runtime::__private::wire::{
    Body, Field, Kind, REDACTED, Style, concealed, decode, decode_leniently, encode, is_secret,
};
use asm_runtime::__private::{Call, Expected, Location, Reply, block_on, hide_labelled};
use asm_runtime::{Format, Value};
use percent_encoding::percent_decode_str;

use super::flags::Saving;
use super::request::print_dry_run;
use super::{Context, confirm, download};
use crate::connection::Connection;
use crate::described::{self, Described, RouteMatcher};
use crate::output::{Printer, Secrets, Sink, holds_secret};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::SERVER;
use crate::terminal::{hidden, input};
use crate::values::document::{Source, without_declaration};
use crate::values::placeholders;
use crate::values::yaml::ValueNode;

#[derive(clap::Args)]
pub struct Arguments {
    /// GET, POST, PUT, PATCH, DELETE, HEAD, OPTIONS or TRACE. All but GET ask first
    method: String,
    /// The path, with or without the base path and a query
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

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let (path, query) = (arguments.path.split_once('?')).unwrap_or((&arguments.path, ""));
    let described = context.described();
    let route = RouteMatcher::new(described, &arguments.method, path, &base_path(context)?);
    refuse_secrets(&route, query, &arguments.query)?;
    let body = arguments.body.as_deref();
    let body = body
        .map(|path| read_body(described, path, &route))
        .transpose()?;
    let untyped = body
        .as_ref()
        .and_then(|(bytes, _)| decode::<Value>(Body::new(bytes)).ok());
    if let Some((bytes, _)) = &body {
        refuse_hidden(described, bytes, untyped.as_ref(), &route)?;
    }
    let (known, file) = (
        route.operation(&untyped.unwrap_or_default()),
        arguments.saving.save.as_deref(),
    );
    // A download accepts any media type, so only known downloads and unknown routes are streamed.
    let is_download = known.map_or(file.is_some(), Operation::is_download);
    if is_download || file.is_some() {
        download::refuse_formatting(context)?;
    }
    let printer = context.printer()?;
    let connection = context.connect(true)?;
    let call = call(&connection, arguments, known, body, printer.wire())?;
    if context.options.dry_run {
        return print_dry_run(&call, None);
    }

    let sink = Sink::open(file)?;
    let subject = confirm::Subject {
        connection: &connection,
        wire: connection.wire.unwrap_or_default(),
        operation: known,
        ids: &known
            .map(|operation| route.ids(operation))
            .unwrap_or_default(),
        name: None,
        body: None,
    };
    if route.lookalikes().any(|operation| operation.destructive) {
        subject.confirm(context, &call, "is destructive")?;
    } else if !arguments.method.eq_ignore_ascii_case("GET") {
        subject.confirm(context, &call, &format!("may change the {SERVER}"))?;
    }
    let is_get = arguments.method.eq_ignore_ascii_case("GET");
    let after_call = |failure: Failure| {
        if known.map_or(is_get, |operation| operation.read_only) {
            return failure;
        }
        failure.after(format!(
            "{} {path} was carried out",
            arguments.method.to_uppercase()
        ))
    };
    if is_download {
        return download::run(context, call, sink).map_err(after_call);
    }
    let typed = || known.and_then(|operation| described.blank_reply(operation));
    let expected = typed().map_or(Kind::Any, |reply| reply.kind_of());
    let reply = block_on(call.fetch_as(Expected::Value(expected)))?;
    let printed = if context.options.asks_for_format() {
        print_decoded(&reply, typed(), &printer)
    } else {
        print_raw(&reply, typed(), context.secrets()?, sink)
    };
    printed.map_err(after_call)
}

/// The prefix of every route, as the settings have it.
fn base_path(context: &Context) -> Result<String> {
    let (settings, described) = (context.resolve()?.settings, context.described());
    let of_kind = settings
        .api_kind(described.kinds())?
        .and_then(|kind| kind.base_path);
    Ok((settings.base_path)
        .unwrap_or_else(|| of_kind.unwrap_or(&described.api.base_path).to_owned()))
}

fn call(
    connection: &Connection,
    arguments: &Arguments,
    known: Option<&'static Operation>,
    body: Option<(Vec<u8>, Format)>,
    usual: Format,
) -> Result<Call> {
    let wire = (body.as_ref().map(|(_, format)| *format))
        .or(known.and_then(|operation| operation.format.map(described::format)))
        .or(connection.wire)
        .unwrap_or(usual);
    let call = Call::typed(&connection.handle, &arguments.method, &arguments.path)?;
    let mut call = add_query(call, arguments)?;
    if let Some(operation) = known {
        call = call.marked_as(&connection.described.route(operation));
        if let Some(Kind::Model(new)) = connection.described.body_kind(operation) {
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
    let secrets: Vec<_> = declared.filter(|flag| flag.is_secret()).collect();
    for pair in in_path
        .split('&')
        .chain(in_flags.iter().map(String::as_str))
    {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let name = percent_decode_str(name).decode_utf8_lossy();
        if secrets.iter().any(|secret| secret.wire == name) || is_secret(&name, value) {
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
        let file = input::locate(file.as_ref(), "".as_ref());
        call = call.set_secret(Location::Query, name, &input::secret(&file, name)?);
    }
    Ok(call)
}

/// Reads the body and converts it to UTF-8, which is the encoding that the request declares.
fn read_body(
    described: &'static Described,
    path: &Path,
    route: &RouteMatcher,
) -> Result<(Vec<u8>, Format)> {
    let bytes = input::bytes(path)?;
    let body = Body::new(&bytes);
    match Source::new(body) {
        Ok(Source::Yaml(node)) => {
            let known = route.operation(&node.to_value(Kind::Any));
            let kind = known.and_then(|operation| described.body_kind(operation));
            let value = node.to_value(kind.unwrap_or(Kind::Any));
            placeholders::refuse_any(&value)?;
            return Ok((value.to_json().into(), Format::Json));
        }
        Err(why)
            if path
                .extension()
                .is_some_and(|extension| extension == "yaml" || extension == "yml") =>
        {
            return Err(input::unusable(path, why));
        }
        // Any other text is the server's to judge.
        _ => {}
    }
    let format = body
        .detect()
        .map_err(|error| input::unusable(path, error))?;
    let text = body.text().map_err(|error| input::unusable(path, error))?;
    // Drop the XML declaration, which may name the file's original encoding.
    Ok((without_declaration(&text).into(), format))
}

/// Fails if the body has `[redacted]` where a secret was. Any member may be one that the spec lacks.
fn refuse_hidden(
    described: &'static Described,
    bytes: &[u8],
    untyped: Option<&Value>,
    route: &RouteMatcher,
) -> Result<()> {
    if let Some(untyped) = untyped {
        let input = route.operation(untyped).and_then(Operation::body);
        let typed = input.and_then(|input| read_as(described.blank(&input.ty), Body::new(bytes)));
        typed.map_or(Ok(()), |typed| hidden::refuse_in_secrets(&*typed))?;
        hidden::refuse_anywhere(untyped)?;
    }
    // This finds `password=[redacted]` in text that is neither JSON nor XML.
    let text = String::from_utf8_lossy(bytes);
    let probe = "was-redacted";
    if !text.contains(REDACTED) || untyped.is_some_and(|value| value.as_str().is_none()) {
        return Ok(());
    }
    let shown = hide_labelled(&text.replace(REDACTED, probe));
    if shown.matches(probe).count() < text.matches(REDACTED).count() {
        let before = shown.split(REDACTED).next().unwrap_or_default();
        let mut words = before.rsplit(|mark: char| !mark.is_alphanumeric() && mark != '_');
        return Err(hidden::refusal(
            words.find(|word| !word.is_empty()).unwrap_or("the body"),
        ));
    }
    Ok(())
}

fn read_as(mut blank: Box<dyn Field>, body: Body<'_>) -> Option<Box<dyn Field>> {
    decode_leniently(&mut *blank, body).ok().map(|()| blank)
}

/// Prints the reply as it came, unless it has a secret to hide. A file gets it unchanged.
fn print_raw(
    reply: &Reply,
    typed: Option<Box<dyn Field>>,
    secrets: Secrets,
    mut sink: Sink,
) -> Result<()> {
    let secrets = if sink.is_file() {
        Secrets::Shown
    } else {
        secrets
    };
    if secrets == Secrets::Hidden {
        let hidden = without_secrets(reply, typed);
        sink.write(hidden.as_ref().map_or(reply.body(), String::as_bytes))?;
    } else {
        sink.write(reply.body())?;
        secrets.note(|| without_secrets(reply, typed).is_some());
    }
    sink.finish()
}

/// The reply with its secrets hidden, or `None` if it has none. `typed` is an empty value of the spec's type.
fn without_secrets(reply: &Reply, typed: Option<Box<dyn Field>>) -> Option<String> {
    let body = reply.wire_body();
    let text = body
        .text()
        .unwrap_or_else(|_| String::from_utf8_lossy(reply.body()));
    let format = body.detect().unwrap_or_default();
    let typed = typed.and_then(|blank| read_as(blank, Body::from_text(&text)));
    // Untyped XML would lose the name of its root, so that is searched as text.
    let is_json = format == Format::Json && text.trim_start().starts_with(['{', '[']);
    let untyped = || read_as(Box::new(Value::null()), Body::from_text(&text)).filter(|_| is_json);
    let value = typed
        .filter(|value| !matches!(value.kind_of(), Kind::Any | Kind::Text))
        .or_else(untyped);
    let style = Style {
        pretty: false,
        redact: true,
        ..Style::default()
    };
    match value {
        Some(value) if holds_secret(&*value) => Some(
            encode(&*value, format, style).unwrap_or_else(|_| concealed(value.view()).to_json()),
        ),
        _ => Some(hide_labelled(&text)).filter(|shown| *shown != text),
    }
}

/// Decodes the reply as the spec's type if there is one, so that its columns and secrets are known.
fn print_decoded(reply: &Reply, typed: Option<Box<dyn Field>>, printer: &Printer) -> Result<()> {
    if reply.wire_body().is_blank() {
        return Ok(());
    }

    let mut value = typed.unwrap_or_else(|| Box::new(Value::null()));
    reply.decode_into(&mut *value)?;
    printer.value(&*value, reply.wire_body().detect()?)
}
