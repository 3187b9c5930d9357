//! What the `asm` command learns of a body.

use asm_generated::__private::wire::{self, Body, Records, Sighting};
use asm_generated::models::Network;
use asm_generated::{Format, Model};

use crate::sample::Sample;

#[test]
fn a_survey_finds_every_difference_from_the_spec() {
    let json =
        r#"{"size":"x","on":{"a":"b"},"child":{"ratio":"y","x":"1"},"states":["Odd","Deployed"]}"#;
    let xml = "<s><size>x</size><on><a>b</a></on><child><ratio>y</ratio><x>1</x></child>\
               <states>Odd</states><states>Deployed</states></s>";
    for body in [json, xml] {
        let mut sample = Sample::default();
        wire::decode_leniently(&mut sample, Body::from_text(body)).unwrap();
        let mut seen = Vec::new();
        wire::survey(&sample, &mut |_, sighting| {
            seen.push(match sighting {
                Sighting::Present(property) => format!("has {}", property.name),
                Sighting::Unknown { name, value } => format!("{name}: {}", wire::type_of(value)),
                Sighting::Listed(_, value) => format!("is {}", value.name),
                Sighting::Unlisted(_, word) | Sighting::UnlistedKind(_, word) => {
                    format!("new {word}")
                }
                Sighting::Mismatch {
                    property,
                    expected,
                    found,
                } => format!("{} {found}, not {expected}", property.name),
            });
        });
        let expected = "has child; has states; new Odd; is complete; size string, not integer; \
                        on object, not boolean; ratio string, not number; x: string";
        assert_eq!(seen.join("; "), expected);
    }
}

#[test]
fn a_lenient_reader_still_refuses_malformed_text() {
    for body in [r#"{"size":[1,}"#, "<s><size><a></size></s>"] {
        assert!(wire::decode_leniently(&mut Sample::default(), Body::from_text(body)).is_err());
    }
}

#[test]
fn another_model_is_told_by_its_root_or_its_members() {
    let reason = |body: &str| wire::other_model(&Network::from_bytes(body.as_bytes()).unwrap());
    assert_eq!(
        reason("<User><id>1</id></User>").unwrap(),
        "its root element is <User>, not <Network>"
    );
    assert!(
        reason(r#"{"userName":"a"}"#)
            .unwrap()
            .contains("\"userName\"")
    );
    for body in ["{}", "<network/>", r#"{"id":"1","x":2}"#] {
        assert_eq!(reason(body), None);
    }
}

#[test]
fn members_that_change_format_are_listed() {
    let sample = Sample::from_json(r#"{"x":[],"y":null,"child":{"x":1,"z":2}}"#).unwrap();
    assert_eq!(
        wire::carried_over(&sample, Format::Xml),
        ["Sample.x", "Sample.z"]
    );
    assert!(wire::carried_over(&sample, Format::Json).is_empty());
}

#[test]
fn lists_are_read_without_naming_their_type() {
    let mut networks = Records::new(&wire::boxed::<Network>);
    wire::decode_into(&mut networks, Body::from_text(r#"[{"id":"a"},{}]"#)).unwrap();
    let xml = wire::encode(&networks, Format::Xml, wire::Style::default()).unwrap();
    assert!(
        xml.ends_with("<Networks><Network><id>a</id></Network><Network/></Networks>"),
        "{xml}"
    );
}
