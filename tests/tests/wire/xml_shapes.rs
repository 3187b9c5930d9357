//! Each shape of XML, in text that was not made by our writer.

use std::collections::BTreeMap;

use asm_generated::__private::wire::{Body, Wire, WireError, decode};
use asm_generated::models::*;
use asm_generated::{Format, Model, Value};

use crate::sample::Sample;
use crate::support::*;

/// Reading the text gives the model, and a model that was never read is written as the text.
#[track_caller]
fn pins<M: Model + PartialEq>(text: &str, model: &M) {
    assert_eq!(&M::from_xml(text).unwrap(), model);
    assert_eq!(xml(model), text);
}

fn reply<T: Wire>(content_type: Option<&str>, body: &str) -> Result<T, WireError> {
    decode(Body::new(body.as_bytes()).content_type(content_type))
}

#[test]
fn a_root_has_its_own_name_and_a_child_has_the_property_s() {
    let template = ServiceTemplate::default().with_id("t");
    pins("<ServiceTemplate><id>t</id></ServiceTemplate>", &template);
    pins(
        "<Deployment><serviceTemplate><id>t</id></serviceTemplate></Deployment>",
        &Deployment::default().with_service_template(template),
    );
    pins("<component/>", &ServiceTemplateComponent::default());
    pins(
        "<ntpSettings><preferredNTPServer>a</preferredNTPServer></ntpSettings>",
        &NtpSettings::default().with_preferred_ntp_server("a"),
    );
}

#[test]
fn a_link_is_made_of_attributes() {
    let link = Link::default().with_href("/Network/1?a&b").with_rel("self");
    pins(
        r#"<Network><link href="/Network/1?a&amp;b" rel="self"/></Network>"#,
        &Network::default().with_link(link),
    );
}

#[test]
fn some_names_differ_from_json_s() {
    pins(
        "<IpRange><Id>r</Id><StartingIp>a</StartingIp><EndingIp>b</EndingIp></IpRange>",
        &IpRange::default()
            .with_id("r")
            .with_starting_ip("a")
            .with_ending_ip("b"),
    );
}

#[test]
fn a_list_repeats_its_element() {
    pins(
        "<FirmwareUpdateRequest><idList>a</idList><idList>b</idList></FirmwareUpdateRequest>",
        &FirmwareUpdateRequest::default().with_id_list(["a", "b"]),
    );
}

#[test]
fn a_few_lists_are_wrapped() {
    let firmware = [FirmwareInventory::default().with_version("2.1")];
    let server = Server::default().with_firmware_list(firmware);
    let body = |item| {
        format!(
            "<Server><FirmwareList><{item}><version>2.1</version></{item}></FirmwareList></Server>"
        )
    };
    pins(&body("FirmwareInventory"), &server);
    // The item's name is deduced, so another is read too.
    assert_eq!(same_xml::<Server>(&body("firmware")), server);
    assert_eq!(
        same_xml::<Server>("<Server><FirmwareList/></Server>").firmware_list,
        Some(vec![])
    );
}

#[test]
fn a_map_is_entries_of_key_and_value() {
    let mut component = ServiceTemplateComponent::default();
    let related = BTreeMap::from([("c 1".to_owned(), "Server".to_owned())]);
    component.associated_components = Some(BTreeMap::from([("x".to_owned(), related.clone())]));
    component.related_components = Some(related);
    let entry = "<entry><key>c 1</key><value>Server</value></entry>";
    pins(
        &format!(
            "<component><associatedComponents><entry><key>x</key><value>{entry}</value></entry>\
             </associatedComponents><relatedComponents>{entry}</relatedComponents></component>"
        ),
        &component,
    );
}

#[test]
fn a_list_in_a_list_is_items() {
    let mut sample = Sample::default();
    sample.grid = Some(vec![vec![1.5, 2.5], vec![]]);
    pins(
        "<sample><grid><item>1.5</item><item>2.5</item></grid><grid/></sample>",
        &sample,
    );
}

#[test]
fn a_list_takes_any_root_and_only_its_direct_children() {
    let device = |id| format!("<ManagedDevice><refId>{id}</refId></ManagedDevice>");
    let nested = format!(
        "<ManagedDevice><refId>a</refId><group>{}</group></ManagedDevice>",
        device("x")
    );
    let cases = [
        ("<ManagedDevices/>".to_owned(), ""),
        (format!("<collection>\n{}\n</collection>", device("a")), "a"),
        (
            format!("<ManagedDevices>{nested}{}</ManagedDevices>", device("b")),
            "ab",
        ),
        (
            format!(
                "<ManagedDeviceList><totalCount>1</totalCount>{}<paging/></ManagedDeviceList>",
                device("a")
            ),
            "a",
        ),
        (
            "<ManagedDeviceList><totalCount>0</totalCount></ManagedDeviceList>".to_owned(),
            "",
        ),
        (
            "<devices><device><refId>a</refId></device><device/></devices>".to_owned(),
            "a?",
        ),
    ];
    for (body, expected) in cases {
        let devices: Vec<ManagedDevice> = reply(None, &body).unwrap();
        let ids: String = devices
            .iter()
            .map(|it| it.ref_id.as_deref().unwrap_or("?"))
            .collect();
        assert_eq!(ids, expected, "{body}");
    }
    fails_with(
        reply::<Vec<ManagedDevice>>(None, &device("a")),
        "expected a list of ManagedDevice, found the element <refId>",
    );
}

#[test]
fn a_count_is_bare_or_in_any_element() {
    for content_type in [None, Some("application/xml"), Some("text/plain")] {
        for body in ["42\n", "<count> 42 </count>"] {
            assert_eq!(reply::<i64>(content_type, body).unwrap(), 42);
        }
    }
    for body in ["42", "\"42\""] {
        assert_eq!(reply::<i64>(Some("application/json"), body).unwrap(), 42);
        assert_eq!(
            reply::<String>(Some("application/json"), body).unwrap(),
            "42"
        );
    }
    fails_with(
        reply::<i64>(None, "many"),
        "expected an integer of 64 bits, found \"many\"",
    );
}

#[test]
fn the_content_type_outranks_the_first_character() {
    let detect = |header, body: &str| {
        Body::new(body.as_bytes())
            .content_type(header)
            .detect()
            .unwrap()
    };
    assert_eq!(
        detect(Some("Application/JSON; charset=utf-8"), "<a/>"),
        Format::Json
    );
    assert_eq!(detect(Some("application/problem+xml"), "{}"), Format::Xml);
    assert_eq!(detect(Some("text/plain"), "\n <a/>"), Format::Xml);
    assert_eq!(detect(None, "[]"), Format::Json);
}

#[test]
fn an_error_body_has_wrapped_messages() {
    let body = "<AsmDetailedMessageList><Messages><AsmDetailedMessage><displayMessage>No such template\
                </displayMessage></AsmDetailedMessage></Messages></AsmDetailedMessageList>";
    let message = AsmDetailedMessage::default().with_display_message("No such template");
    pins(
        body,
        &AsmDetailedMessageList::default().with_messages([message]),
    );
    assert_eq!(
        reply::<Value>(None, body).unwrap().to_json(),
        r#"{"Messages":{"AsmDetailedMessage":{"displayMessage":"No such template"}}}"#
    );
}

#[test]
fn a_credential_s_element_is_its_kind() {
    let body = "<asmCredential><serverCredential><label>rack</label><password>pw</password>\
                </serverCredential></asmCredential>";
    let made = AsmCredential::new(
        ServerCredential::default()
            .with_label("rack")
            .with_password("pw"),
    );
    let read: AsmCredential = same_xml(body);
    assert!(matches!(read.credential, Some(Credential::Server(_))));
    assert_eq!(xml(&made), body);
    let json = r#"{"credential":{"type":"serverCredential","label":"rack","password":"pw"}}"#;
    for model in [&made, &read] {
        assert_eq!(meaning(&model.to_json().unwrap()), meaning(json));
    }
    assert_eq!(xml(&AsmCredential::from_json(json).unwrap()), body);
}

#[test]
fn a_credential_list_holds_kinds_that_the_spec_lacks() {
    let list: CredentialList = same_xml(
        r#"<credentialList><totalRecords>2</totalRecords><credential><link href="/c/1"/><iomCredential><id>1</id><protocol>SSH</protocol></iomCredential><references><devices>2</devices></references></credential><credential><pduCredential><label>pdu</label><outlet>3</outlet></pduCredential></credential></credentialList>"#,
    );
    let credentials = list.credential_list().iter().flat_map(|it| &it.credential);
    let kinds: Vec<_> = credentials.map(Credential::kind).collect();
    assert_eq!(kinds, [Some("iomCredential"), Some("pduCredential")]);
    let json = list.credential_list()[1].to_json().unwrap();
    assert_eq!(
        json,
        r#"{"credential":{"label":"pdu","type":"pduCredential","outlet":"3"}}"#
    );
    assert_eq!(
        xml(&AsmCredential::from_json(&json).unwrap()),
        "<asmCredential><pduCredential><label>pdu</label><outlet>3</outlet></pduCredential></asmCredential>"
    );
}

#[test]
fn a_kind_that_is_no_element_s_name_stays_a_member() {
    let read = AsmCredential::from_json(r#"{"credential":{"type":"rack PDU"}}"#).unwrap();
    pins(
        "<asmCredential><credential><type>rack PDU</type></credential></asmCredential>",
        &read,
    );
    same_xml::<AsmCredential>(
        "<asmCredential><serverCredential><type>serverCredential</type></serverCredential></asmCredential>",
    );
}

#[test]
fn a_credential_that_changes_kind_changes_element() {
    let mut read: AsmCredential = same_xml("<asmCredential><serverCredential/></asmCredential>");
    read.credential = Some(ChassisCredential::default().into());
    assert_eq!(
        xml(&read),
        "<asmCredential><chassisCredential/></asmCredential>"
    );
}

#[test]
fn malformed_xml_is_refused_with_the_cause() {
    let cases = [
        (
            r#"<!DOCTYPE s [<!ENTITY e "x">]><s><name>&e;</name></s>"#,
            "has a DTD",
        ),
        (
            "<s><name>&e;</name></s>",
            "no entity but XML's own is expanded",
        ),
        ("<s><x a='&e;'/></s>", "no entity but XML's own is expanded"),
        (
            "<s>\n<name>R&D</name></s>",
            "name: not valid XML: `&` must be written `&amp;`",
        ),
        (
            "<s>\n <name></nom></s>",
            "does not match its start tag at line 2, column 8",
        ),
        ("<s><name>a", "the text ends inside an element"),
        ("<s><1x/></s>", "a tag has a bad name"),
        ("<s a='1' a='2'/>", "an attribute is malformed or repeated"),
        ("<s/><s/>", "a second root element"),
        ("{}", "text outside the root element"),
        ("<!-- only -->", "there is no element"),
        ("<html><body>Sign in</body></html>", "an HTML page"),
        ("<!DOCTYPE html><html/>", "an HTML page"),
        ("<s><size>1</size><size>2</size></s>", "size: given twice"),
        (
            "<s><name><b/></name></s>",
            "name: expected a string, found an object",
        ),
        (
            "<s><child>7</child></s>",
            "child: expected an object, found a string",
        ),
        ("<s rank='x'/>", "rank: expected an integer"),
        (
            "<s><labels><entry><value/></entry></labels></s>",
            "labels: expected <entry> to hold <key>",
        ),
    ];
    for (body, message) in cases {
        fails_with(Sample::from_xml(body), message);
    }
}
