//! The same situation must end with the same exit code as in the release.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::Findings;
use crate::appliance::Appliance;
use crate::checkout::Checkout;
use crate::process::{isolated, output, stdout};

/// The status with which the mock appliance closes the connection and sends nothing.
const NO_REPLY: u16 = 0;
const GET: &str = "deployment get d1";
const WAIT: &str = "deployment wait-until-deployed d1 --interval 10ms";

/// `$COUNT` differs in each reply, as if someone else kept changing the item.
const CHANGING_NTP: &str = r#"{"preferredNTPServer": "10.0.1.$COUNT"}"#;
const CHANGING_DEPLOYMENT: &str = r#"{
    "id": "d1", "deploymentName": "web", "status": "complete", "deploymentDescription": "$COUNT",
    "serviceTemplate": {"components": [{"id": "s1", "name": "Server", "type": "SERVER"}]}
}"#;
const SITE_FILE: &str = "format: 1\nntp: {preferredNTPServer: 10.0.0.1}\n";

/// The arguments of `asm`, and the status and body with which the appliance answers.
const ASM: [(&str, u16, &str); 25] = [
    (GET, 200, r#"{"id": "d1"}"#),
    (
        "deployment get d1 -o xml --wire json",
        200,
        r#"{"id": "\u0000"}"#,
    ),
    ("deployment get", 200, "{}"),
    ("ntp update --body missing.json", 200, "{}"),
    (GET, 401, ""),
    (GET, 403, ""),
    (GET, 404, ""),
    (GET, 400, ""),
    (GET, 409, ""),
    (GET, NO_REPLY, ""),
    (GET, 500, ""),
    (GET, 503, ""),
    (GET, 200, "{"),
    ("api POST /restart --yes", NO_REPLY, ""),
    (WAIT, 200, r#"{"id": "d1", "status": "complete"}"#),
    (WAIT, 200, r#"{"id": "d1", "status": "error"}"#),
    (
        "deployment wait-until-deployed d1 --deadline 500ms",
        200,
        r#"{"id": "d1", "status": "pending"}"#,
    ),
    ("deployment delete d1", 204, ""),
    (
        "firmware-repository wait-until-available f1",
        200,
        r#"{"id": "f1", "state": "needsApproval"}"#,
    ),
    ("apply site.yaml --dry-run", 200, CHANGING_NTP),
    ("apply site.yaml --dry-run --exit-code", 200, CHANGING_NTP),
    (
        "apply site.yaml --exit-code",
        200,
        r#"{"preferredNTPServer": "10.0.0.1"}"#,
    ),
    ("apply site.yaml --yes", 200, CHANGING_NTP),
    (
        "ntp edit --set secondaryNTPServer=10.0.0.2",
        200,
        CHANGING_NTP,
    ),
    ("scale web --servers 2 --yes", 200, CHANGING_DEPLOYMENT),
];

const SIM: [&str; 3] = [
    "--version",
    "--unknown",
    "--tls --write-certificate missing/a.pem",
];

const XTASK: [&str; 11] = [
    "unknown",
    "check --spec small",
    "check --spec missing",
    "diff small large",
    "diff large small",
    "regen --spec small --out out --check",
    "regen --spec small --out out",
    "regen --spec small --out out --check",
    "import missing.yaml --out imported",
    "import loose.yaml --out imported --strict",
    "import loose.yaml --out imported",
];

/// An OpenAPI document with a reference that leads nowhere.
const LOOSE_DOCUMENT: &str = "\
openapi: 3.0.3
info: {title: Pools, version: '1'}
paths:
  /pools:
    get: {responses: {'200': {$ref: '#/components/responses/Missing'}}}
";

const SMALL_SPEC: &str = "\
format: 1
api: {title: Pools, version: '1', package: {name: pools, version: 0.1.0}}
models:
  Pool: {properties: {name: string}}
";

/// A description of a situation, and the exit code that it gave.
type Outcome = (String, Option<i32>);

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (old, new) = (
        asm_outcomes(released, released)?,
        asm_outcomes(current, released)?,
    );
    let help = stdout(isolated(&released.build()?.asm).arg("--help"))?;
    let seen: BTreeSet<_> = old.iter().filter_map(|(_, code)| *code).collect();
    let documented = documented(&help);
    ensure!(
        seen == documented,
        "the released `asm` documents the exit codes {documented:?}, \
         but the situations in exit_codes.rs give {seen:?}"
    );
    let mut findings = compare(&old, &new);
    findings.extend(compare(&tool_outcomes(released)?, &tool_outcomes(current)?));
    Ok(findings)
}

fn compare(old: &[Outcome], new: &[Outcome]) -> Findings {
    let mut findings = Findings::default();
    let show = |code: &Option<i32>| code.map_or("a signal".to_owned(), |it| it.to_string());
    for ((situation, before), (_, now)) in old.iter().zip(new) {
        let (before, now) = (show(before), show(now));
        findings
            .record((before != now).then(|| format!("{situation} exits with {now}, not {before}")));
    }
    findings
}

fn documented(help: &str) -> BTreeSet<i32> {
    let table = help.lines().skip_while(|it| *it != "Exit codes:");
    let code = |line: &str| line.split_whitespace().next()?.parse().ok();
    table.filter_map(code).collect()
}

fn asm_outcomes(side: &Checkout, released: &Checkout) -> Result<Vec<Outcome>> {
    let (program, folder) = (&side.build()?.asm, tempfile::tempdir()?);
    fs::write(folder.path().join("site.yaml"), SITE_FILE)?;
    let mut outcomes = Vec::new();
    for (arguments, status, body) in ASM {
        let mut asm = command(program, arguments, folder.path());
        asm.env("ASM_HOST", mock_appliance(status, body)?);
        asm.env("ASM_USER", "admin").env("ASM_PASSWORD", "password");
        let situation = match status {
            NO_REPLY => format!("`asm {arguments}`, given no reply,"),
            _ => format!("`asm {arguments}`, given the reply `{status} {body}`,"),
        };
        outcomes.push((situation, code(asm.arg("--max-attempts=1"))?));
    }

    let appliance = Appliance::start(released)?;
    stdout(
        appliance
            .released_asm()
            .args(["network", "create", "--set=type=PXE"]),
    )?;
    let situation = "`asm export`, given a network without a name,".to_owned();
    outcomes.push((situation, code(appliance.asm(program).arg("export"))?));
    Ok(outcomes)
}

fn tool_outcomes(side: &Checkout) -> Result<Vec<Outcome>> {
    let (build, folder) = (side.build()?, tempfile::tempdir()?);
    let large_spec = format!("{SMALL_SPEC}  Disk: {{properties: {{size: integer}}}}\n");
    for (name, spec) in [("small", SMALL_SPEC), ("large", &large_spec)] {
        fs::create_dir(folder.path().join(name))?;
        fs::write(folder.path().join(name).join("api.yaml"), spec)?;
    }
    fs::write(folder.path().join("loose.yaml"), LOOSE_DOCUMENT)?;
    let mut outcomes = Vec::new();
    for (name, program, cases) in [
        ("asm-sim", &build.sim, &SIM[..]),
        ("cargo xtask", &build.xtask, &XTASK[..]),
    ] {
        for arguments in cases {
            let mut command = command(program, arguments, folder.path());
            outcomes.push((format!("`{name} {arguments}`"), code(&mut command)?));
        }
    }
    Ok(outcomes)
}

fn command(program: &Path, arguments: &str, folder: &Path) -> Command {
    let mut command = isolated(program);
    command.args(arguments.split(' ')).current_dir(folder);
    command
}

fn code(command: &mut Command) -> Result<Option<i32>> {
    Ok(output(command)?.status.code())
}

/// Starts a server that accepts any login and gives every other call one reply. Returns its URL.
///
/// The list of deployments holds that reply as its only item.
fn mock_appliance(status: u16, body: &'static str) -> io::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let url = format!("http://{}", listener.local_addr()?);
    std::thread::spawn(move || {
        for (count, stream) in listener.incoming().flatten().enumerate() {
            // A client that hangs up shows in its own exit code.
            let _ = answer(&stream, status, &body.replace("$COUNT", &count.to_string()));
        }
    });
    Ok(url)
}

fn answer(mut stream: &TcpStream, status: u16, body: &str) -> io::Result<()> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head: Vec<_> = lines
        .take_while(|it| !it.is_empty())
        .map(|it| it.to_lowercase())
        .collect();
    let length = head
        .iter()
        .find_map(|it| it.strip_prefix("content-length: ")?.parse().ok());
    io::copy(&mut reader.take(length.unwrap_or(0)), &mut io::sink())?;
    let (status, body) = match head.first() {
        Some(line) if line.contains("/authenticate") => {
            (200, r#"{"apiKey": "key", "apiSecret": "secret"}"#)
        }
        _ if status == NO_REPLY => return Ok(()),
        Some(line) if line.contains("/deployment?") && line.contains("offset=1") => (status, "[]"),
        Some(line) if line.contains("/deployment?") => (status, &*format!("[{body}]")),
        _ => (status, body),
    };
    let headers = "content-type: application/json\r\nconnection: close\r\ncontent-length";
    let reply = format!(
        "HTTP/1.1 {status} Mock\r\n{headers}: {}\r\n\r\n{body}",
        body.len()
    );
    stream.write_all(reply.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_code_is_reported() {
        let outcomes = |code| [("`a`".to_owned(), Some(0)), ("`b`".to_owned(), code)];
        let findings = compare(&outcomes(Some(4)), &outcomes(Some(5)));
        assert_eq!(findings.breaks, ["`b` exits with 5, not 4"]);
    }
}
