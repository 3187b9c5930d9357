//! An imported client at run time: reading a page, making calls, and following a stream.

use std::io::{BufRead, BufReader, BufWriter, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::thread;

use serde_json::{Value, json};

use crate::apis::Imported;
use crate::best::{RING, against_best};
use crate::generators::{Generator, write_program};
use crate::process::{cargo, cost, output};
use crate::report::{Report, Target, medians};
use crate::{documents, scratch};

const ISSUES: &str = "/repos/{owner}/{repo}/issues";
const LABEL: &str = "/repos/{owner}/{repo}/labels/{name}";
const CALL_ROUNDS: usize = 11;
const EVENT_ROUNDS: usize = 5;

pub fn measure(report: &mut Report) -> anyhow::Result<()> {
    let (Some(github), Some(all)) = (Imported::named("github"), Generator::all()?) else {
        return Ok(());
    };
    // An excerpt has the same types as the whole document, and builds sooner. Progenitor's do not compile.
    let all = [all[0], all[2], all[3]];
    let excerpt = documents::excerpt(&documents::read(&github.document)?, &[ISSUES, LABEL]);
    build(all, &excerpt)?;
    let schema = |route: &str| {
        &excerpt["paths"][route]["get"]["responses"]["200"]["content"]["application/json"]["schema"]
    };
    let issues =
        (0..100).map(|number| documents::sample(&excerpt, &schema(ISSUES)["items"], number));
    let page = scratch().join("issues.json");
    std::fs::write(&page, Value::from_iter(issues).to_string())?;

    let rounds: Vec<[f64; 3]> =
        serde_json::from_str(&output(program(&["read", &page.to_string_lossy()]))?)?;
    let times = Vec::from_iter(
        all.into_iter()
            .zip(medians(&rounds).map(|seconds| seconds * 1e3)),
    );
    let [ours, best] = against_best(report, "read_issues", "ms", &times);
    report.ratio("best_read_json", [best, ours], "ms", Target::AtLeast(1.8));

    let url = serve(documents::sample(&excerpt, schema(LABEL), 1).to_string())?;
    let cpu = |client| cost(program(&[client, &url])).map(|cost| cost.cpu_seconds);
    let rounds = (0..CALL_ROUNDS).map(|_| Ok([cpu("calls")?, cpu("plain-calls")?]));
    let rounds = rounds.collect::<anyhow::Result<Vec<_>>>()?;
    report.ratio("call_overhead", medians(&rounds), "s", Target::AtMost(1.1));

    let follow = |events| cost(program(&["events", &url, events]));
    let mut rounds = Vec::new();
    for _ in 0..EVENT_ROUNDS {
        let (many, few) = (follow("1000000")?, follow("100000")?);
        rounds.push([many.seconds, few.seconds, many.peak_mib, few.peak_mib]);
    }
    let [many, few, many_peak, few_peak] = medians(&rounds);
    report.ratio("events_scale", [many, few], "s", Target::AtMost(12.0));
    report.ratio("events_memory", [many_peak, few_peak], "MiB", Target::None);
    Ok(())
}

/// Builds one program that links all three clients. Ours also gets a stream of labels.
fn build(generators: [Generator; 3], excerpt: &Value) -> anyhow::Result<()> {
    let mut with_stream = excerpt.clone();
    with_stream["paths"]["/events/{count}"]["get"] = json!({
        "operationId": "issues/watch", "tags": ["issues"],
        "parameters": [{"name": "count", "in": "path", "required": true, "schema": {"type": "integer"}}],
        "responses": {"200": {"description": "Labels", "content": {"text/event-stream": {"schema": {"$ref": "#/components/schemas/label"}}}}},
    });
    let workspace = scratch().join("excerpt");
    let mut dependencies = format!(
        "{RING}reqwest = {{ version = \"0.13\", default-features = false, features = [\"json\"] }}\n\
         serde = {{ version = \"1\", features = [\"derive\"] }}\nserde_json = \"1\"\n"
    );
    for generator in generators {
        let (name, own) = (
            generator.name(),
            if generator == Generator::Ours {
                &with_stream
            } else {
                excerpt
            },
        );
        let package = generator.write_crate(
            &documents::write("excerpt.json", own)?,
            &workspace.join(name),
        )?;
        dependencies += &format!("{name} = {{ path = {name:?}, package = {package:?} }}\n");
    }
    write_program(&workspace, "run-time", &dependencies)?;
    cost(cargo(
        &workspace,
        &scratch().join("imported"),
        &["build", "--release"],
    ))
    .map(drop)
}

fn program(arguments: &[&str]) -> Command {
    let mut command = Command::new(scratch().join("imported/release/program"));
    command.args(arguments);
    command
}

/// Answers every request with this body, or `/events/N` with N events of it. Returns its URL.
fn serve(body: String) -> anyhow::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let url = format!("http://{}", listener.local_addr()?);
    thread::spawn(move || {
        for connection in listener.incoming().flatten() {
            let body = body.clone();
            thread::spawn(move || answer(&connection, &body));
        }
    });
    Ok(url)
}

fn answer(connection: &TcpStream, body: &str) -> anyhow::Result<()> {
    let (mut lines, mut out) = (
        BufReader::new(connection).lines(),
        BufWriter::new(connection),
    );
    while let Some(first) = lines.next().transpose()? {
        lines.by_ref().map_while(Result::ok).find(String::is_empty);
        if let Some((count, _)) = first
            .strip_prefix("GET /events/")
            .and_then(|rest| rest.split_once(' '))
        {
            write!(
                out,
                "HTTP/1.1 200 OK\r\ncontent-type: text/event-stream\r\nconnection: close\r\n\r\n"
            )?;
            (0..count.parse()?).try_for_each(|_: u32| write!(out, "data: {body}\n\n"))?;
            break;
        }
        let length = body.len();
        write!(
            out,
            "HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: {length}\r\n\r\n{body}"
        )?;
        out.flush()?;
    }
    Ok(out.flush()?)
}
