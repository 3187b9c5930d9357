//! Deep and wide bodies.

use asm_generated::{Model, Value};

use crate::sample::Sample;
use crate::support::*;

const TOO_DEEP: &str = "values nest more than 128 deep";

fn nested(opening: &str, middle: &str, closing: &str, depth: usize) -> String {
    [
        &opening.repeat(depth - 1),
        middle,
        &closing.repeat(depth - 1),
    ]
    .concat()
}

#[test]
fn nesting_stops_at_128() {
    for name in ["child", "any", "unknown"] {
        let json = |depth| nested(&format!("{{\"{name}\":"), "{}", "}", depth);
        let xml = |depth| {
            nested(
                &format!("<{name}>"),
                &format!("<{name}/>"),
                &format!("</{name}>"),
                depth,
            )
        };
        same_json::<Sample>(&json(128));
        same_xml::<Sample>(&xml(128));
        for depth in [129, 100_000] {
            fails_with(Sample::from_json(&json(depth)), TOO_DEEP);
            fails_with(Sample::from_xml(&xml(depth)), TOO_DEEP);
        }
    }
    fails_with(Value::from_json(&"[".repeat(1_000_000)), TOO_DEEP);
}

#[test]
fn what_could_not_be_read_back_is_not_written() {
    let mut sample = Sample::default();
    for _ in 0..128 {
        let child = std::mem::take(&mut sample);
        sample.child = Some(Box::new(child));
    }
    fails_with(sample.to_json(), TOO_DEEP);
    fails_with(sample.to_xml(), TOO_DEEP);
}

#[test]
fn namespaces_are_bounded() {
    let body = |count| {
        format!(
            "<s{}/>",
            (0..count)
                .map(|it| format!(r#" xmlns:p{it}="u""#))
                .collect::<String>()
        )
    };
    same_xml::<Sample>(&body(128));
    fails_with(Sample::from_xml(&body(129)), "more than 128 namespaces");
}

/// Every part needs a note or a lookup of its own. At this width, quadratic work would take minutes.
#[test]
fn wide_bodies_go_through_both_formats() {
    let many = |part: fn(usize) -> String| (0..20_000).rev().map(part).collect::<Vec<_>>();
    let json = format!(
        r#"{{"counts":[{}],{}}}"#,
        many(|it| format!("\"{it}\"")).join(","),
        many(|it| format!("\"k{it}\":{it}")).join(","),
    );
    let xml = format!(
        "<sample{}>{}<labels>{}</labels></sample>",
        many(|it| format!(r#" a{it}="1""#)).concat(),
        many(|it| format!("<counts>0{it}</counts><k{it}/><any>{it}</any>")).concat(),
        many(|it| format!("<entry><key>{it}</key><value/></entry>")).concat(),
    );
    let (from_json, from_xml): (Sample, Sample) = (same_json(&json), same_xml(&xml));
    assert_eq!(
        Sample::from_xml(&from_json.to_xml().unwrap())
            .unwrap()
            .counts,
        from_json.counts
    );
    assert!(Sample::from_json(&from_xml.to_json().unwrap()).unwrap() == from_xml);
}
