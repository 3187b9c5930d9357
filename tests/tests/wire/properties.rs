//! Seeded property tests over every model.

use asm_cli_engine::described::Described;
use asm_description::Api;
use asm_generated::__private::wire::{self, Body, Factory, Record, Style, WireError};
use asm_generated::Format;
use fastrand::Rng;

use crate::arbitrary::{Arbitrary, same};
use crate::sample::Sample;

/// What a mutation inserts.
const SPLINTERS: &[&[u8]] = &[
    b"{",
    b"}",
    b"[",
    b"]",
    b",",
    b":",
    b"\"",
    b"\\",
    b"null",
    b"-",
    b"1e9",
    b"\"x\":1,",
    b"<",
    b">",
    b"</",
    b"/>",
    b"&",
    b"&#0;",
    b"<x/>",
    b"<![CDATA[",
    b"<!--",
    b"<?",
    b" a='1'",
    b" xmlns:p='u'",
    b" xsi:nil='true'",
    b"p:",
    b" ",
    b"text",
    b"\0",
    b"\xFF",
    b"\xEF\xBB\xBF",
];

/// Runs `check` on `count` values of each model in each format.
fn for_each_value(count: u64, mut check: impl FnMut(Factory, &dyn Record, Format, &mut Rng)) {
    let models = (asm_generated::models::__ALL.iter()).map(|model| model as Factory);
    assert!(models.len() > 50, "the tests need every model");
    // The sample has the rarest shapes, so it gets more turns.
    let samples = [&wire::boxed::<Sample> as Factory; 20];
    for (number, factory) in (0..).zip(models.chain(samples)) {
        for format in [Format::Json, Format::Xml] {
            for seed in 0..count {
                let random = Rng::with_seed(number * 1_000_000 + seed);
                let mut arbitrary = Arbitrary { random, format };
                let mut record = factory();
                arbitrary.record(&mut *record, 0);
                check(factory, &*record, format, &mut arbitrary.random);
            }
        }
    }
}

fn read(factory: Factory, bytes: &[u8]) -> Result<Box<dyn Record>, WireError> {
    let mut record = factory();
    wire::decode_into(&mut record, Body::new(bytes)).map(|()| record)
}

#[test]
fn every_model_round_trips_in_both_formats() {
    for_each_value(12, |factory, record, format, random| {
        let style = Style {
            pretty: random.bool(),
            redact: false,
            is_request: false,
        };
        let text = wire::encode(record, format, style).unwrap();
        let again =
            read(factory, text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(
            same(record.view(), again.view()),
            "{record:?}\n{again:?}\n{text}"
        );
        if !style.pretty {
            assert_eq!(wire::encode(&again, format, style).unwrap(), text);
        }
        // What XML can hold, JSON can.
        let json = wire::encode(&again, Format::Json, style).unwrap();
        serde_json::from_str::<serde_json::Value>(&json).unwrap();
        assert!(
            same(
                record.view(),
                read(factory, json.as_bytes()).unwrap().view()
            ),
            "{json}"
        );
    });
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    // Most changes at a tag's or a member's edge leave a body that still reads.
    let edge = bytes[start..].iter().position(|byte| b"<>,".contains(byte));
    let start = start + edge.filter(|_| random.bool()).unwrap_or(0);
    let end = bytes.len().min(start + random.usize(..40));
    match random.usize(..8) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        _ => drop(bytes.splice(start..start, random.choice(SPLINTERS).unwrap().to_vec())),
    }
}

#[test]
fn a_mutated_body_is_refused_or_goes_back_unchanged() {
    let (mut accepted, mut refused) = (0, 0);
    for_each_value(3, |factory, record, format, random| {
        let text = wire::encode(record, format, Style::default()).unwrap();
        for _ in 0..12 {
            let mut bytes = text.clone().into_bytes();
            (0..random.usize(1..3)).for_each(|_| mutate(&mut bytes, random));
            let is_read_leniently = check_lenient_reading(factory, &bytes);
            let Ok(first) = read(factory, &bytes) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            assert!(is_read_leniently);
            check_writing(factory, &*first, format, &String::from_utf8_lossy(&bytes));
        }
    });
    assert!(
        accepted > 500 && refused > 500,
        "{accepted} read, {refused} refused"
    );
}

#[test]
fn a_described_model_reads_and_writes_just_as_the_compiled_one() {
    let api = Api::from_json(include_str!("../../../asm-cli/src/api.json")).unwrap();
    let described = Described::new(api);
    let outcome = |factory: Factory, bytes: &[u8]| {
        let mut record = factory();
        let read = wire::decode_leniently(&mut record, Body::new(bytes));
        let written = [Format::Json, Format::Xml].map(|format| {
            wire::encode(&record, format, Style::default()).map_err(|error| error.to_string())
        });
        let shown = wire::redacted(record.view());
        (
            read.map_err(|error| error.to_string()),
            written,
            shown,
            wire::mismatches(&record),
        )
    };
    for_each_value(2, |compiled, record, format, random| {
        let name = record.table().name;
        if name == "Sample" {
            return;
        }
        let mut bytes = wire::encode(record, format, Style::default())
            .unwrap()
            .into_bytes();
        for _ in 0..3 {
            assert_eq!(
                outcome(described.factory(name), &bytes),
                outcome(compiled, &bytes)
            );
            mutate(&mut bytes, random);
        }
    });
}

/// Returns whether the body reads as a reply would. If so, a round trip keeps every value in it.
fn check_lenient_reading(factory: Factory, bytes: &[u8]) -> bool {
    let (mut first, mut second) = (factory(), factory());
    if wire::decode_leniently(&mut first, Body::new(bytes)).is_err() {
        return false;
    }
    let source = String::from_utf8_lossy(bytes);
    let format = Body::new(bytes).detect().unwrap();
    let text = wire::encode(&first, format, Style::default())
        .unwrap_or_else(|error| panic!("{error}\n{source}"));
    wire::decode_leniently(&mut second, Body::from_text(&text)).unwrap();
    assert!(same(first.view(), second.view()), "{source}\n{text}");
    assert_eq!(
        wire::mismatches(&first),
        wire::mismatches(&second),
        "{source}\n{text}"
    );
    true
}

/// Its own format takes it back. The other may refuse it, but never gives text that does not read.
fn check_writing(factory: Factory, record: &dyn Record, own: Format, source: &str) {
    for format in [Format::Json, Format::Xml] {
        let written = wire::encode(record, format, Style::default());
        assert!(written.is_ok() || format != own, "{written:?}\n{source}");
        let Ok(text) = written else { continue };
        let again = read(factory, text.as_bytes())
            .unwrap_or_else(|error| panic!("{error}\n{source}\n{text}"));
        assert!(
            format != own || same(record.view(), again.view()),
            "{source}\n{text}"
        );
    }
}
