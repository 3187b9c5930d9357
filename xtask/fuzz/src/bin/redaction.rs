//! An error never shows a secret that the call sent, however the appliance quotes it back.
//!
//! An input's first line is the middle of the secret. The rest is the reply, in which `$` stands for
//! the secret escaped as the reply's format needs, and `^` for the secret as it is in a URL.

#![no_main]

use std::error::Error as _;

use asm_generated::models::{AsmCredential, Deployment, ServerCredential};
use asm_generated::{Error, Secret, signed};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

/// The two ends of every secret. No escaping changes them, so they reveal it in any spelling.
const HEAD: &str = "Zq7";
const TAIL: &str = "Xv9";

#[signed(POST, "/export", returns = Deployment)]
struct InQuery {
    #[query]
    pin: Secret,
}

#[signed(POST, "/credential", returns = Deployment, format = json)]
struct InBody {
    #[body]
    body: AsmCredential,
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (middle, template) = input.split_once('\n').unwrap_or(("", input));
    if input.contains(HEAD) || input.contains(TAIL) {
        return;
    }
    let secret = format!("{HEAD}{middle}{TAIL}");
    let (content_type, escaped) = match template.trim_start().chars().next() {
        Some('{' | '[' | '"') => {
            let quoted = serde_json::to_string(&secret).unwrap();
            ("application/json", quoted[1..quoted.len() - 1].to_owned())
        }
        Some('<') => {
            let escaped = secret.replace('&', "&amp;").replace('<', "&lt;");
            ("application/xml", escaped.replace('"', "&quot;"))
        }
        _ => ("text/plain", secret.clone()),
    };
    let in_url = utf8_percent_encode(&secret, NON_ALPHANUMERIC).to_string();
    let reply = template.replace('^', &in_url).replace('$', &escaped);

    let mut login = ServerCredential::new();
    login.password = Some(secret.as_str().into());
    let credential = AsmCredential::new(login);
    // With status 200 the error comes from judging or decoding the reply.
    for status in [400, 200] {
        let client = fuzz::client_that_receives(status, content_type, reply.as_bytes());
        check(
            InQuery::new(client, secret.as_str()).send_blocking().err(),
            status,
        );
        check(
            InBody::new(client, &credential).send_blocking().err(),
            status,
        );
    }
});

fn check(error: Option<Error>, status: u16) {
    if status == 400 {
        let seen = error.as_ref().and_then(Error::status);
        assert_eq!(seen, Some(400), "the reply was not read: {error:?}");
    }
    let Some(error) = error else { return };
    let causes = std::iter::successors(error.source(), |&it| it.source());
    let causes: Vec<_> = causes.map(ToString::to_string).collect();
    let shown = format!("{error}\n{error:?}\n{:?}\n{causes:?}", error.messages());
    assert!(
        !(shown.contains(HEAD) && shown.contains(TAIL)),
        "the secret shows:\n{shown}"
    );
}
