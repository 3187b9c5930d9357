//! How errors are printed, and what they hide.

use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

fn refusing_twice_over() -> Lab {
    let message = |n| {
        json!({"displayMessage": "Cannot save", "messageCode": format!("E{n}"), "severity": "ERROR",
            "detailedMessage": format!("Server {n} is down"), "responseAction": format!("Start \"{n}\""),
            "correlationId": format!("c{n}")})
    };
    let body = json!({"messages": [message(1), message(2)]});
    let lab = Lab::new();
    lab.inject(
        "GET /NTP",
        Fault::reply(Reply::new(400).json(body.to_string())),
    );
    lab
}

const FIRST_LINE: &str =
    "GET /NTP failed: the server answered 400 Bad Request: Cannot save (E1); Cannot save (E2)";

#[test]
fn every_message_is_shown_with_its_advice() {
    let outcome = refusing_twice_over().asm("ntp get").exits(5);
    let details = |n| {
        format!(
            "  Cannot save (E{n})\n    Detail: Server {n} is down\n    \
             Advice: Start \"{n}\"\n    Correlation id: c{n}\n"
        )
    };
    let expected = format!("error: {FIRST_LINE}\n{}{}", details(1), details(2));
    assert_eq!(outcome.stderr, expected);
}

#[test]
fn a_script_can_have_the_error_as_json() {
    let lab = refusing_twice_over();
    let error = |words: &str, code| {
        let outcome = lab.asm(words).arg("--error-format=json").exits(code);
        assert_eq!((&*outcome.stdout, outcome.stderr.lines().count()), ("", 1));
        serde_json::from_str::<Value>(&outcome.stderr).unwrap()["error"].take()
    };
    let message = |n| {
        json!({"text": "Cannot save", "code": format!("E{n}"), "severity": "ERROR",
            "detail": format!("Server {n} is down"), "action": format!("Start \"{n}\""),
            "correlationId": format!("c{n}")})
    };
    assert_eq!(
        error("ntp get", 5),
        json!({"exitCode": 5, "message": FIRST_LINE, "status": 400, "messages": [message(1), message(2)]})
    );
    let local = error("ntp update --body absent\u{9b}.json", 2);
    assert_eq!(
        (&local["status"], &local["messages"]),
        (&json!(null), &json!([]))
    );
}

#[test]
fn a_secret_setting_is_hidden_in_a_dry_run_and_in_an_error() {
    let lab = Lab::new();
    for body in [
        r#"{"name":"root_password","value":"x"}"#,
        "<entry><key>password</key><value>x</value></entry>",
        r#"<p type="PASSWORD" value="x"/>"#,
        r#"{"password":{"value":"x"}}"#,
        r#"{"source":"ftp://ops:x@files.invalid/cat"}"#,
    ] {
        let hidden = match body.replace('x', "[redacted]") {
            nested if nested.ends_with("}}") => r#"{"password":{[redacted]}}"#.to_owned(),
            hidden => hidden,
        };
        let dry_run = lab.asm("api POST /thing --body - --dry-run").stdin(body);
        assert_has(&dry_run.text(), &hidden);

        for reply in [
            Reply::new(400).body("text/plain", body),
            Reply::error(400, format!("Cannot use {body}")),
        ] {
            lab.inject("GET /NTP", Fault::reply(reply).times(1));
            lab.asm("ntp get").fails(5, &hidden);
        }
    }
}

#[test]
fn a_dry_run_does_not_reveal_that_a_name_is_also_the_password() {
    let lab = Lab::new();
    let dry_run = lab.asm("api POST /User --body - --dry-run");
    let shown = dry_run
        .stdin(r#"{"userName":"root","password":"root"}"#)
        .text();
    assert_has(&shown, r#"{"userName":"root","password":"[redacted]"}"#);
}

#[test]
fn a_password_in_a_url_is_hidden_in_tables_and_dry_runs() {
    let lab = Lab::new();
    let body = r#"{"id":"f1","sourceLocation":"ftp://ops:canary@files.example/cat.xml"}"#;
    let hidden = "ftp://ops:[redacted]@files.example/cat.xml";
    for output in ["table", "csv --columns sourceLocation"] {
        lab.answer("GET /FirmwareRepository/{id}", body);
        assert_has(
            &lab.asm(&format!("firmware-repository get f1 -o {output}"))
                .text(),
            hidden,
        );
    }
    for wire in ["json", "xml"] {
        let create = format!("firmware-repository create --body - --dry-run --wire {wire}");
        assert_has(&lab.asm(&create).stdin(body).text(), hidden);
    }
    let in_query = "api GET /thing --dry-run --query source=ftp://ops:canary@files.example";
    lab.asm(in_query).exits(0).never_shows("canary");
}
