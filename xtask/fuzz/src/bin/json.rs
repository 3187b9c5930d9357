//! The JSON reader accepts what serde_json accepts, and what it reads is written back whole.

#![no_main]

use asm_generated::models::{AsmCredential, Deployment};
use asm_generated::{Model, Value};
use serde_json::Value as Oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = str::from_utf8(bytes) else {
        // Other encodings have no oracle, but must not cause a panic.
        let _ = Deployment::from_bytes(bytes);
        return;
    };
    // Models skip a byte-order mark, and serde_json does not.
    let text = text.trim_start_matches('\u{FEFF}');
    let untyped = Value::from_json(text);
    let deployment = Deployment::from_json(text);
    let credential = AsmCredential::from_json(text);

    // serde_json gives this key a meaning of its own, and allows one level of nesting less.
    let expected = match serde_json::from_str::<Oracle>(text) {
        _ if text.contains("serde_json::private") => return,
        Err(error) if error.to_string().contains("recursion limit") => return,
        Err(error) => {
            let is_accepted = untyped.is_ok() || deployment.is_ok() || credential.is_ok();
            assert!(!is_accepted, "malformed JSON was accepted: {error}");
            return;
        }
        Ok(expected) => expected,
    };
    let untyped = untyped.expect("valid JSON was refused");
    assert_eq!(oracle(&untyped.to_json()), expected, "a value changed");

    // Of two equal keys serde_json keeps the last, so it cannot say what a model should keep.
    let has_repeated_key =
        size(&untyped) != size(&Value::from_json(&expected.to_string()).unwrap());
    let expected = (!has_repeated_key).then(|| without_nulls(expected));
    let client = fuzz::client_that_receives(200, "application/json", text.as_bytes());
    let reply = client.deployment().get("id").send_blocking();
    if let (Ok(strict), Ok(reply)) = (&deployment, &reply) {
        assert_eq!(strict, reply, "a file and a reply are read differently");
    }
    check_round_trip(deployment.ok(), expected.as_ref());
    check_round_trip(credential.ok(), expected.as_ref());
    check_round_trip(reply.ok(), expected.as_ref());
});

fn check_round_trip(model: Option<impl Model>, expected: Option<&Oracle>) {
    let Some(model) = model else { return };
    let written = oracle(&model.to_json().expect("what was read cannot be written"));
    // An error is fine here, since XML cannot carry every member.
    let _ = model.to_xml();
    if let Some(expected) = expected.filter(|it| !it.is_null()) {
        assert_eq!(&without_nulls(written), expected, "a model changed");
    }
}

fn oracle(written: &str) -> Oracle {
    serde_json::from_str(written).expect("malformed JSON was written")
}

/// A model may leave out the nulls that it read.
fn without_nulls(value: Oracle) -> Oracle {
    match value {
        Oracle::Array(items) => {
            let kept = items.into_iter().filter(|it| !it.is_null());
            kept.map(without_nulls).collect()
        }
        Oracle::Object(members) => {
            let kept = members.into_iter().filter(|it| !it.1.is_null());
            kept.map(|(name, it)| (name, without_nulls(it))).collect()
        }
        scalar => scalar,
    }
}

/// How many values there are, at any depth.
fn size(value: &Value) -> usize {
    let items = value.as_list().unwrap_or_default().iter();
    let children = items.chain(value.members().map(|it| it.1));
    1 + children.map(size).sum::<usize>()
}
