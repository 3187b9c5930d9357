use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use asm_sim::Simulator;

use crate::http::bearer_login;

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
