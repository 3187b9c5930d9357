//! The codecs' fast paths give what their general paths give, at every edge where they hand over.

use std::collections::BTreeMap;

use asm_generated::__private::{self as rt, Evidence::Guide, Property};
use asm_generated::Model;

use crate::sample::Sample;
use crate::support::*;

/// Keeps what is tested away from the end of the text, where the fast paths decline.
const FILLER: &str = "................................................";

/// Reads twice, since the first reading teaches the reader the order of the keys.
fn twice<M: Model>(text: &str) -> Result<M, asm_generated::Error> {
    let read = || match text.starts_with('<') {
        true => M::from_xml(text),
        false => M::from_json(text),
    };
    let (first, second) = (read(), read());
    let outcome = |it: &Result<M, asm_generated::Error>| match it {
        Ok(model) => Ok(model.to_json().unwrap()),
        Err(error) => Err(error.to_string()),
    };
    assert_eq!(outcome(&first), outcome(&second), "{text}");
    second
}

fn json(members: &str) -> String {
    format!(r#"{{{members},"x":"{FILLER}"}}"#)
}

fn element(children: &str) -> String {
    format!("<sample>{children}<x>{FILLER}</x></sample>")
}

/// Texts with `special` at each position, around the ends of the chunks in which text is scanned.
fn texts_with(special: &str) -> impl Iterator<Item = String> {
    let places = (0..35).flat_map(|before| [0, 1, 7, 15, 16, 17].map(|after| (before, after)));
    places.map(move |(before, after)| "a".repeat(before) + special + &"z".repeat(after))
}

#[test]
fn json_strings_agree_with_serde_json_wherever_an_escape_or_a_wide_character_falls() {
    let specials = [
        "", "\"", "\\", "\\\"\\", "/", "\n", "\u{1F}", "\u{7F}", "é", "\"€", "😀\\",
    ];
    for text in specials.into_iter().flat_map(texts_with) {
        let quoted = serde_json::to_string(&text).unwrap();
        let body = json(&format!(r#""name":{quoted},"tags":[{quoted}]"#));
        for body in [&body, &body.replace('/', "\\/")] {
            let sample: Sample = twice(body).unwrap();
            assert_eq!(sample.name.as_ref(), Some(&text));
            assert_eq!(sample.tags, Some(vec![text.clone()]));
        }
        same_json::<Sample>(&body);
    }
}

#[test]
fn a_control_character_is_refused_anywhere_in_a_json_string() {
    for text in ["\0", "\u{1F}", "\\\"\n"].into_iter().flat_map(texts_with) {
        let body = json(&format!(r#""name":"{text}""#));
        fails_with(twice::<Sample>(&body), "a control character");
    }
}

#[test]
fn xml_text_is_decoded_wherever_a_reference_or_a_wide_character_falls() {
    let specials = [
        ("", ""),
        ("&lt;", "<"),
        ("\r\n", "\n"),
        ("<![CDATA[&]]>", "&"),
        ("<!-- -->", ""),
        (">😀é", ">😀é"),
    ];
    for (source, meaning) in specials {
        for text in texts_with(source) {
            let body = element(&format!(
                "<name>{text}</name><Tags><tag>{text}</tag></Tags>"
            ));
            let sample: Sample = twice(&body).unwrap();
            let expected = text.replace(source, meaning);
            assert_eq!(sample.name.as_ref(), Some(&expected));
            assert_eq!(sample.tags, Some(vec![expected]));
        }
    }
}

#[test]
fn an_integer_keeps_its_spelling_and_its_limits() {
    let greatest = i64::MAX.to_string();
    for digits in ["0", "-0", "7", "-7", "10", "7.0", &greatest] {
        let body = json(&format!(r#""on":true,"rank":{digits}"#));
        assert_eq!(twice::<Sample>(&body).unwrap().to_json().unwrap(), body);
    }
    for digits in ["0", "-0", "07", "+7", "-07", "7.0", " 7", "-7"] {
        same_xml::<Sample>(&element(&format!("<size>{digits}</size>")));
    }
    let read = |digits: &str| twice::<Sample>(&json(&format!(r#""size":{digits}"#)));
    assert_eq!(read(&greatest).unwrap().size, Some(i64::MAX));
    for digits in ["9223372036854775808", "7.5", "7e-1"] {
        fails_with(read(digits), "size: expected an integer");
    }
    for digits in ["07", "7.", "7x", "+7"] {
        fails_with(read(digits), "not valid JSON");
    }
}

#[test]
fn a_predicted_json_key_needs_its_comma_and_may_have_space_around_it() {
    let read = |members: &str| twice::<Sample>(&json(members));
    let expected = read(r#""size":1,"on":true"#).unwrap();
    for members in [
        r#""size": 1, "on": true"#,
        r#""size":1,"on": true"#,
        "\n\t\"size\" : 1\r\n,\n\t\"on\" : true ",
    ] {
        assert_eq!(read(members).unwrap(), expected);
    }
    for members in [
        r#""size":1"on":true"#,
        r#""size":1 "on":true"#,
        r#""size":1,,"on":true"#,
        r#","size":1"#,
        r#""size":1,"on":truer"#,
        r#""size":nulll"#,
    ] {
        fails_with(read(members), "not valid JSON");
    }
}

#[test]
fn a_predicted_repeat_is_refused() {
    for members in [
        r#""on":true,"on":true"#,
        r#""on":true,"on":null"#,
        r#""tags":[],"tags":[]"#,
    ] {
        fails_with(twice::<Sample>(&json(members)), "given twice");
    }
    let body = element("<on>true</on><on>true</on>");
    fails_with(twice::<Sample>(&body), "given twice");
    let body = format!(r#"<sample rank="1"><rank>2</rank><x>{FILLER}</x></sample>"#);
    fails_with(twice::<Sample>(&body), "given twice");
}

#[test]
fn a_plain_xml_tag_must_match_and_be_a_name() {
    for children in [
        "<on>true</one>",
        "<on>true</o>",
        "<child></name>",
        "<a<b></a<b>",
        "<child/ >",
    ] {
        fails_with(twice::<Sample>(&element(children)), "not valid XML");
    }
}

#[test]
fn an_empty_collection_counts_towards_the_depth() {
    for member in [r#""counts":[]"#, r#""labels":{}"#] {
        let nested = |depth| r#"{"child":"#.repeat(depth) + &json(member) + &"}".repeat(depth);
        let deepest: Sample = same_json(&nested(126));
        fails_with(twice::<Sample>(&nested(127)), "more than 128 deep");
        let mut outer = Sample::default();
        outer.child = Some(Box::new(deepest));
        fails_with(outer.to_json(), "more than 128 deep");
    }
}

/// A model whose names are too long for the fast paths.
#[derive(Clone, Default, PartialEq)]
struct Wordy {
    text: Option<String>,
    flag: Option<bool>,
    count: Option<i64>,
    map: Option<BTreeMap<String, String>>,
    extras: rt::Extras,
}

static WORDY: rt::Table = rt::Table::new(
    "Wordy",
    "wordy",
    &[
        Property::new("aNameThatIsLongerThanAnyThatHasAFastPathOfItsOwn1", Guide),
        Property::new("aNameThatIsLongerThanAnyThatHasAFastPathOfItsOwn2", Guide),
        Property::new("aNameThatIsLongerThanAnyThatHasAFastPathOfItsOwn3", Guide),
        Property::new("aNameThatIsLongerThanAnyThatHasAFastPathOfItsOwn4", Guide),
    ],
);

rt::model!(Wordy, WORDY, 0 => text, 1 => flag, 2 => count, 3 => map);

#[test]
fn long_names_are_told_apart_by_their_ends() {
    let [text, flag, count, map] = [0, 1, 2, 3].map(|at| WORDY.properties[at].name);
    let body = format!(r#"{{"{text}":"a","{flag}":true,"{count}":3,"{map}":{{}}}}"#);
    let wordy: Wordy = twice(&body).unwrap();
    assert_eq!((wordy.flag, wordy.count), (Some(true), Some(3)));
    assert_eq!(wordy.to_json().unwrap(), body);
    assert_eq!(twice::<Wordy>(&xml(&wordy)).unwrap(), wordy);
}

#[test]
fn the_output_may_have_to_grow_at_any_member() {
    for length in 150..270 {
        let name = "é".repeat(length / 2) + &"a".repeat(length % 2);
        same_json::<Sample>(&format!(
            r#"{{"name":"{name}","size":1,"on":false,"child":{{"name":""}},"counts":[],"labels":{{}}}}"#
        ));
    }
}
