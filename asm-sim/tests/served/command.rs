use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use asm_sim::Simulator;

use crate::http::{bearer_login, exchange};
use crate::other_api::DESCRIPTION;

const COMMAND: &str = env!("CARGO_BIN_EXE_asm-sim");

#[test]
fn prints_its_url_first_and_serves_there() {
    let mut command = Command::new(COMMAND);
    command
        .args(["--port", "0", "--devices", "500"])
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let output = BufReader::new(child.stdout.take().unwrap());
    let tokens = std::panic::catch_unwind(|| {
        let url = output.lines().next().unwrap().unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").unwrap();
        bearer_login(([127, 0, 0, 1], port.parse().unwrap()).into())
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(tokens.unwrap()["token_type"], "Bearer");
}

#[test]
fn names_a_port_that_is_taken() {
    let other = Simulator::start().unwrap();
    let port = other.addr().port().to_string();
    let output = Command::new(COMMAND)
        .args(["--port", &port])
        .output()
        .unwrap();
    assert!(!output.status.success());
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        message.contains(&format!("cannot listen on {}", other.addr())),
        "{message}"
    );
}

#[test]
fn serves_another_api_with_items_and_faults() {
    let folder = tempfile::tempdir().unwrap();
    let items = "\u{feff}{\"format\": 1, \"items\": {\"/books\": [{\"title\": \"Emma\"}]}}\r\n";
    std::fs::write(
        folder.path().join("items.json"),
        Vec::from_iter(items.encode_utf16().flat_map(u16::to_le_bytes)),
    )
    .unwrap();
    std::fs::write(folder.path().join("api.json"), *DESCRIPTION).unwrap();
    let command = |flags: &[&str]| {
        let mut command = Command::new(COMMAND);
        command
            .current_dir(&folder)
            .args(["--api", "api.json", "--items", "items.json"])
            .args(flags);
        command
    };
    let listed = command(&["--list-operations"]).output().unwrap();
    assert!(String::from_utf8_lossy(&listed.stdout).contains("POST /books\tcreate Book\n"));
    for (fault, says) in [
        ("status=503;on=GET /pets", "has no route"),
        ("status=503;tims=1", "is not one of"),
        ("status", "no fault has this form"),
    ] {
        let refused = command(&["--fault", fault]).output().unwrap();
        assert!(
            String::from_utf8_lossy(&refused.stderr).contains(says),
            "{refused:?}"
        );
    }

    let mut child = command(&["--fault", "status=503; on=GET /books/1; times=1"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let output = BufReader::new(child.stdout.take().unwrap());
    let statuses = std::panic::catch_unwind(|| {
        let address = output.lines().next().unwrap().unwrap()["http://".len()..]
            .parse()
            .unwrap();
        [(); 2].map(|()| exchange(address, "GET /v2/books/1", &[], "").status)
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(statuses.unwrap(), [503, 200]);
}
