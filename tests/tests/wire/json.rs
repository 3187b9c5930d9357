//! JSON goes back as it came, and what cannot be kept is an error.

use asm_generated::models::DeploymentStatusType;
use asm_generated::{Model, Value};

use crate::sample::Sample;
use crate::support::*;

#[test]
fn unknown_members_are_kept_at_any_depth_to_the_last_digit() {
    same_json::<Sample>(
        r#"{"child":{"x":{"y":[1.10,1E+400,-0,null,{}]}},"big":123456789012345678901234567890,"no":null}"#,
    );
}

#[test]
fn only_the_layout_of_an_unknown_member_changes() {
    let sample = Sample::from_json("{ \"x\" : [ 1 ,\r\n\t{ \"a b\" : \" \\\" \" } ] }").unwrap();
    assert_eq!(sample.to_json().unwrap(), r#"{"x":[1,{"a b":" \" "}]}"#);
}

#[test]
fn a_spelling_lasts_until_its_value_changes() {
    let mut sample: Sample = same_json(
        r#"{"title":7,"size":"07","ratio":1.10,"on":"TRUE","at":1500000000000,"counts":[1,"2",3.0],"states":["Deployed","In Progress"],"grid":[[1],[2e0,0.12345678901234567890123]]}"#,
    );
    assert_eq!(sample.name.as_deref(), Some("7"));
    assert_eq!(sample.counts, Some(vec![1, 2, 3]));
    sample.name = Some("8".into());
    sample.size = Some(8);
    sample.ratio = Some(1.5);
    sample.on = Some(false);
    sample.at = Some("2015-07-30".parse().unwrap());
    sample.counts = Some(vec![1, 2, 4]);
    sample.states.as_mut().unwrap()[0] = DeploymentStatusType::InProgress;
    sample.grid = None;
    assert_eq!(
        sample.to_json().unwrap(),
        r#"{"title":"8","size":8,"ratio":1.5,"on":false,"at":"2015-07-30","counts":[1,"2",4],"states":["IN_PROGRESS","In Progress"]}"#
    );
}

#[test]
fn equality_sees_unknown_members_and_not_spellings() {
    let read = |text| Sample::from_json(text).unwrap();
    assert_eq!(
        read(r#"{"size":"7","a":1,"b":2}"#),
        read(r#"{"b":2,"size":7,"a":1}"#)
    );
    assert_ne!(read(r#"{"a":1}"#), read(r#"{"a":2}"#));
    assert_ne!(read(r#"{"a":1}"#), read("{}"));
}

#[test]
fn an_empty_string_is_no_number_and_goes_back() {
    let sample: Sample = same_json(r#"{"size":"","on":"","at":""}"#);
    assert_eq!(sample, Sample::default());
}

#[test]
fn a_repeated_key_is_kept_or_refused() {
    same_json::<Sample>(r#"{"x":1,"x":2}"#);
    fails_with(
        Sample::from_json(r#"{"size":1,"size":2}"#),
        "size: given twice",
    );
    fails_with(
        Sample::from_json(r#"{"title":"a","title":"b"}"#),
        "title: given twice",
    );
    fails_with(
        Sample::from_json(r#"{"labels":{"a":"1","a":"2"}}"#),
        "labels.a: given twice",
    );
}

#[test]
fn of_two_names_for_a_property_its_own_gets_the_field() {
    for body in [r#"{"name":"a","title":7}"#, r#"{"title":7,"name":"a"}"#] {
        let sample = Sample::from_json(body).unwrap();
        assert_eq!(sample.name.as_deref(), Some("a"));
        assert_eq!(sample.to_json().unwrap(), r#"{"name":"a","title":7}"#);
    }
    let sample = Sample::from_json(r#"{"title":"a","name":null}"#).unwrap();
    assert_eq!(sample.to_json().unwrap(), r#"{"title":"a"}"#);
}

#[test]
fn a_value_that_does_not_fit_is_never_rounded() {
    let cases = [
        (
            r#"{"size":9223372036854775808}"#,
            "size: expected an integer of 64 bits, found 9223372036854775808",
        ),
        (
            r#"{"size":1.5}"#,
            "size: expected an integer of 64 bits, found 1.5",
        ),
        (
            r#"{"ratio":1e999}"#,
            "ratio: expected a finite number, found 1e999",
        ),
        (r#"{"ratio":"NaN"}"#, "ratio: expected a finite number"),
        (r#"{"on":1}"#, "on: expected true or false, found 1"),
        (r#"{"name":{}}"#, "name: expected a string, found an object"),
        (
            r#"{"counts":7}"#,
            "counts: expected a list, found an integer",
        ),
        (
            r#"{"counts":[null,[]]}"#,
            "counts[1]: expected an integer of 64 bits, found a list",
        ),
        ("[]", "expected an object, found a list"),
        ("null", "expected an object, found null"),
        (" ", "expected an object, but the body is empty"),
    ];
    for (body, message) in cases {
        fails_with(Sample::from_json(body), message);
    }
}

#[test]
fn a_number_that_is_not_finite_is_not_written() {
    let mut sample = Sample::default();
    sample.ratio = Some(f64::NAN);
    fails_with(sample.to_json(), "ratio: NaN is not a finite number");
    fails_with(sample.to_xml(), "ratio: NaN is not a finite number");
}

#[test]
fn malformed_text_is_located() {
    let cases = [
        (
            "{\n  \"size\": 1,\n}",
            "after the comma at line 3, column 1",
        ),
        ("{\n  // note\n}", "found a comment at line 2, column 3"),
        (
            r#"{"name":"é"#,
            "name: not valid JSON: expected a closing quote, but the text ends",
        ),
        (
            r#"{"x":"C:\dir"}"#,
            "x: not valid JSON: a string holds a bad escape at line 1, column 9",
        ),
        ("{} {}", "expected the end of the text"),
        ("<html>", "found XML or HTML"),
    ];
    for (body, message) in cases {
        fails_with(Sample::from_json(body), message);
    }
}

/// Strings together pieces of JSON at random, so that most results are wrong in one small way.
#[test]
fn the_scanner_agrees_with_serde_json() {
    const PIECES: &[&str] = &[
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        "\"",
        "\"a\"",
        "\"a\":",
        "\\",
        "\\n",
        "\\u00e9",
        "\\ud83d",
        "\\ude00",
        "\\u+123",
        "0",
        "1",
        "-",
        ".",
        "e",
        "E+",
        "true",
        "false",
        "null",
        "nul",
        " ",
        "\n",
        "\u{C}",
        "\0",
        "é",
        "         ",
        "abcdefgh",
        "\u{7F}",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut valid = 0;
    for _ in 0..60_000 {
        let (opening, closing) = random
            .choice([("", ""), ("[", "]"), ("{\"k\":", "}"), ("\"", "\"")])
            .unwrap();
        let middle: String = (0..random.usize(..6))
            .map(|_| PIECES[random.usize(..PIECES.len())])
            .collect();
        let text = [opening, &middle, closing].concat();
        let theirs = serde_json::from_str::<serde_json::Value>(&text);
        if theirs
            .as_ref()
            .is_err_and(|it| it.to_string().contains("out of range"))
        {
            continue;
        }
        let parsed = Value::from_json(&text)
            .ok()
            .map(|it| serde_json::from_str(&it.to_json()).unwrap());
        assert_eq!(parsed, theirs.ok(), "{text:?}");
        // An unknown member is skipped by other code than builds a value.
        let wrapped = format!("{{\"x\":{text}}}");
        let kept = Sample::from_json(&wrapped)
            .ok()
            .map(|it| meaning(&it.to_json().unwrap()));
        let is_json = serde_json::from_str::<serde_json::Value>(&wrapped).is_ok();
        assert_eq!(kept, is_json.then(|| meaning(&wrapped)), "{wrapped:?}");
        valid += usize::from(parsed.is_some());
    }
    assert!(valid > 5_000, "only {valid} texts were JSON");
}
