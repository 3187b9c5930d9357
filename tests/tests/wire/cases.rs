//! Bodies of the kinds that have broken other clients.

use asm_generated::__private::wire::{Body, decode};
use asm_generated::models::*;
use asm_generated::{ErrorKind, Model};

use crate::sample::Sample;
use crate::support::*;

#[test]
fn one_unlisted_state_does_not_spoil_a_list() {
    let state = |number| if number == 17 { "Rekeying" } else { "READY" };
    let devices: Vec<_> = (0..50)
        .map(|it| format!(r#"{{"state":"{}"}}"#, state(it)))
        .collect();
    let body = format!("[{}]", devices.join(","));
    let read: Vec<ManagedDevice> = decode(Body::new(body.as_bytes())).unwrap();
    assert_eq!(read.len(), 50);
    assert_eq!(read[16].state, Some(DeviceState::Ready));
    assert!(
        matches!(&read[17].state, Some(DeviceState::Unlisted(it)) if it.as_str() == "Rekeying")
    );
    assert_eq!(read[17].to_json().unwrap(), devices[17]);
}

#[test]
fn the_spellings_of_a_status_are_one_variant_and_go_back_as_they_came() {
    use DeploymentStatusType::{Complete, InProgress};
    let groups = [
        (
            InProgress,
            &["In Progress", "IN_PROGRESS", "in_progress", "inprogress"][..],
        ),
        (Complete, &["Deployed", "complete", "COMPLETE"]),
    ];
    for (variant, words) in groups {
        for word in words {
            let json: Deployment = same_json(&format!(r#"{{"status":"{word}"}}"#));
            let xml: Deployment =
                same_xml(&format!("<Deployment><status>{word}</status></Deployment>"));
            assert_eq!(json, Deployment::default().with_status(variant.clone()));
            assert_eq!(json, xml);
        }
    }
}

#[test]
fn a_null_absent_or_empty_list_reads_as_empty() {
    for body in [r#"{"components":null}"#, "{}"] {
        let template = ServiceTemplate::from_json(body).unwrap();
        assert!(template.components().is_empty());
        assert_eq!(template.to_json().unwrap(), "{}");
    }
    assert!(
        same_json::<ServiceTemplate>(r#"{"components":[]}"#)
            .components()
            .is_empty()
    );
}

#[test]
fn quoted_scalars_and_other_spellings_of_a_key_are_read() {
    let user: User = same_json(r#"{"enabled":"true","userSeqId":"7"}"#);
    assert_eq!((user.enabled, user.user_seq_id), (Some(true), Some(7)));
    let range: IpRange = same_json(r#"{"StartingIp":"10.0.0.1"}"#);
    assert_eq!(range.starting_ip.as_deref(), Some("10.0.0.1"));
}

#[test]
fn a_wrong_value_deep_in_a_list_is_named_by_its_path() {
    let json = r#"{"serviceTemplate":{"components":[{},{},{"resources":[{"parameters":[
        {"networks":[{"vlanId":7},{"vlanId":"blue"}]}]}]}]}}"#;
    let xml = "<Deployment><serviceTemplate><components/><components/><components><resources>\
        <parameters><networks><vlanId>7</vlanId></networks><networks><vlanId>blue</vlanId></networks>\
        </parameters></resources></components></serviceTemplate></Deployment>";
    for body in [json, xml] {
        let error = Deployment::from_bytes(body.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Decode);
        assert_eq!(
            error.to_string(),
            "serviceTemplate.components[2].resources[0].parameters[0].networks[1].vlanId: \
             expected an integer of 64 bits, found \"blue\""
        );
    }
}

#[test]
fn xml_text_is_read_exactly() {
    let nil = format!(r#"<name {XSI} xsi:nil="true"/>"#);
    let cases = [
        ("<name> a &amp; b </name>", Some(" a & b ")),
        (
            "<name><![CDATA[ <a> &amp; ]]>x</name>",
            Some(" <a> &amp; x"),
        ),
        (
            "<name>a<!-- note -->&#x1F600;&#13;\r\nb</name>",
            Some("a😀\r\nb"),
        ),
        ("<name>  </name>", Some("  ")),
        ("<name/>", Some("")),
        (&nil, None),
        (r#"<n:name xmlns:n="urn:asm">a</n:name>"#, Some("a")),
        (r#"<name xmlns="urn:asm">a</name>"#, Some("a")),
    ];
    for (element, expected) in cases {
        let network = Network::from_xml(&format!("<Network>{element}</Network>")).unwrap();
        assert_eq!(network.name.as_deref(), expected, "{element}");
    }
}

#[test]
fn repeated_elements_may_have_others_between_them() {
    let template: ServiceTemplate = same_xml(
        "<ServiceTemplate><components><id>a</id></components><id>t</id><rack>4</rack>\
         <components><id>b</id></components></ServiceTemplate>",
    );
    let ids: Vec<_> = template
        .components()
        .iter()
        .map(|it| it.id.as_deref())
        .collect();
    assert_eq!(ids, [Some("a"), Some("b")]);
}

#[test]
fn a_credential_without_a_kind_has_its_label() {
    let body = r#"{"credential":{"id":"c1","label":"rack 4"},"references":{"devices":2}}"#;
    let read: AsmCredential = same_json(body);
    let credential = read.credential.as_ref().unwrap();
    assert_eq!(credential.label(), Some("rack 4"));
    assert_eq!(credential.kind(), None);
    fails_with(read.to_xml(), "credential: this Credential has no kind");
}

#[test]
fn awkward_text_survives_both_formats() {
    let text = " <a> ]]> \"q\" 'q' \\ &amp; \r\n\r\t😀 \u{85}\u{2028} ";
    let network = Network::default()
        .with_name(text)
        .with_link(Link::default().with_title(text));
    assert_eq!(
        Network::from_json(&network.to_json().unwrap()).unwrap(),
        network
    );
    assert_eq!(
        Network::from_xml(&network.to_xml().unwrap()).unwrap(),
        network
    );
    assert_eq!(meaning(&network.to_json().unwrap())["name"], text);
}

#[test]
fn a_character_that_xml_cannot_carry_is_an_error() {
    for (text, code) in [
        ("a\0", "U+0000"),
        ("\u{1B}[0m", "U+001B"),
        ("\u{FFFF}", "U+FFFF"),
    ] {
        let mut sample = Sample::default();
        sample.tags = Some(vec!["ok".into(), text.into()]);
        fails_with(
            sample.to_xml(),
            &format!("tags[1]: XML cannot carry the character {code}"),
        );
        assert_eq!(
            Sample::from_json(&sample.to_json().unwrap()).unwrap(),
            sample
        );
        fails_with(
            Sample::from_xml(&format!("<s><name>{text}</name></s>")),
            code,
        );
    }
    fails_with(
        Sample::from_xml("<s><name>&#27;</name></s>"),
        "no character that XML allows",
    );
}
