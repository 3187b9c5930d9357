//! Text that must arrive unchanged, from servers that bend the rules.

use asm_generated::__private::wire::{Body, decode};
use asm_generated::models::{AsmCredential, Credential};
use asm_generated::{DateTime, Model};

use crate::sample::Sample;
use crate::support::{XSI, fails_with, reply, same_json, same_xml, xml};

#[test]
fn utf8_with_a_single_byte_label_is_utf8() {
    for label in ["ISO-8859-1", "windows-1252", "us-ascii", "ISO-8859-15"] {
        let header = format!("text/plain; charset={label}");
        let declared =
            format!("<?xml version='1.0' encoding='{label}'?><a><name>Zürich</name></a>");
        for body in [
            Body::new(r#"{"name":"Zürich"}"#.as_bytes()).content_type(Some(&header)),
            Body::new(b"{\"name\":\"Z\xFCrich\"}").content_type(Some(&header)),
            Body::new(declared.as_bytes()),
        ] {
            assert_eq!(decode::<Sample>(body).unwrap().name.unwrap(), "Zürich");
        }
    }
}

#[test]
fn control_characters_are_read_from_a_reply_and_never_written_as_xml() {
    for (text, meant) in [
        ("\u{1B}[0m", "\u{1B}[0m"),
        ("a\u{8}", "a\u{8}"),
        ("&#27;", "\u{1B}"),
    ] {
        for (content, member) in [
            (format!("<name>{text}</name>"), "name"),
            (format!("<log>{text}</log>"), "log"),
            (format!("<any>{text}</any>"), "any"),
            (format!("<size>{text}</size>"), "size"),
        ] {
            let body = format!("<sample>{content}</sample>");
            let sample: Sample = reply(&body);
            assert_eq!(sample.member(member), Some(meant.into()));
            let json: serde_json::Value = serde_json::from_str(&sample.to_json().unwrap()).unwrap();
            assert_eq!(json[member], meant);
            fails_with(sample.to_xml(), member);
            fails_with(sample.to_xml(), "; use JSON");
            fails_with(Sample::from_xml(&body), "not valid XML");
        }
        let sample: Sample = reply(&format!("<sample note='{text}'/>"));
        assert_eq!(sample.member("@note"), Some(meant.into()));
    }
}

#[test]
fn line_ends_in_kept_markup_are_written_as_a_parser_reads_them() {
    let body = "<sample><x\r\n a='1\r\n2'><![CDATA[a\r\nb\rc]]>d\r\n&#13;</x\r></sample>";
    let sample = Sample::from_xml(body).unwrap();
    let written = xml(&sample);
    assert_eq!(
        written,
        "<sample><x\n a='1\n2'><![CDATA[a\nb\nc]]>d\n&#13;</x\n></sample>"
    );
    assert_eq!(Sample::from_xml(&written).unwrap(), sample);
}

#[test]
fn xsi_type_names_the_kind_of_a_union() {
    let body = |kind: &str| {
        format!(
            "<asmCredential {XSI} xmlns:a=\"urn:a\"><credential xsi:type=\"{kind}\">\
             <label>rack 4</label></credential></asmCredential>"
        )
    };
    for kind in ["serverCredential", "a:serverCredential", "ServerCredential"] {
        let mut read: AsmCredential = same_xml(&body(kind));
        let json: serde_json::Value = serde_json::from_str(&read.to_json().unwrap()).unwrap();
        let expected = serde_json::json!({"type": "serverCredential", "label": "rack 4"});
        assert_eq!(json["credential"], expected);
        let Some(Credential::Server(server)) = &mut read.credential else {
            panic!("{read:?}");
        };
        server.label = Some("rack 5".into());
        assert_eq!(xml(&read), body(kind).replace("rack 4", "rack 5"));
    }
    let unlisted: AsmCredential = same_xml(&body("vaultCredential"));
    assert_eq!(unlisted.credential.unwrap().kind(), Some("vaultCredential"));
}

#[test]
fn the_last_day_of_9999_and_the_hour_24_are_dates() {
    for body in [r#"{"at":253402300799000}"#, r#"{"at":"253402300799000"}"#] {
        let never = same_json::<Sample>(body).at.unwrap();
        assert_eq!(never.civil().to_string(), "9999-12-31T23:59:59");
        assert_eq!(never, "9999-12-31T23:59:59Z".parse().unwrap());
    }
    for (text, same) in [
        ("2024-05-09T24:00:00Z", "2024-05-10T00:00:00Z"),
        ("2024-12-31 24:00:00.000 +0200", "2024-12-31T22:00:00Z"),
        ("2024-02-28T24:00:00", "2024-02-29"),
    ] {
        let date: DateTime = text.parse().unwrap();
        assert_eq!(date, same.parse().unwrap());
        assert_eq!(date.as_str(), text);
    }
    for text in [
        "2024-05-09T24:00:01Z",
        "2024-05-09T24:30:00Z",
        "253402300800000",
    ] {
        fails_with(text.parse::<DateTime>(), "expected a date");
    }
}
