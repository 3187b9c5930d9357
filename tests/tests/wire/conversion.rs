//! From one format to the other, nothing is dropped in silence.

use asm_generated::{Format, Model, Value};

use crate::sample::Sample;
use crate::support::*;

fn to_xml(json: &str) -> String {
    xml(&Sample::from_json(json).unwrap())
}

fn to_json(xml: &str) -> String {
    Sample::from_xml(xml).unwrap().to_json().unwrap()
}

#[test]
fn words_and_digits_cross_but_quotes_and_padding_do_not() {
    assert_eq!(
        to_xml(
            r#"{"title":"a","size":"07","ratio":1.10,"at":1500000000000,"states":["Deployed"]}"#
        ),
        "<sample><name>a</name><size>7</size><ratio>1.10</ratio><at>2017-07-14T02:40:00Z</at>\
         <states>Deployed</states></sample>"
    );
    assert_eq!(
        to_json(
            "<sample><size> 7</size><ratio> 1.10 </ratio><on>1</on><grid><item>.5</item></grid></sample>"
        ),
        r#"{"size":7,"ratio":1.10,"on":true,"grid":[[0.5]]}"#
    );
}

#[test]
fn unknown_json_members_become_elements() {
    assert_eq!(
        to_xml(
            r#"{"a":1.10,"b":[true,[2]],"c":{"d":"<","e":null},"f":null,"g":{"1 x":"y"},"@h":"i"}"#
        ),
        r#"<sample h="i"><a>1.10</a><b>true</b><b><item>2</item></b><c><d>&lt;</d></c><g><entry><key>1 x</key><value>y</value></entry></g></sample>"#
    );
}

#[test]
fn unknown_xml_becomes_members() {
    assert_eq!(
        to_json(
            r#"<sample xmlns:e="urn:e" v="2"><a>1</a><e:b k="v">t</e:b><a>2</a><c><d/></c></sample>"#
        ),
        r##"{"@v":"2","a":["1","2"],"b":{"@k":"v","#text":"t"},"c":{"d":""}}"##
    );
    assert_eq!(
        to_json(r#"<sample><size unit="GB">1</size></sample>"#),
        r#"{"size":1,"size@unit":"GB"}"#
    );
    assert_eq!(
        to_json("<sample><Tags><tag/><n>1</n></Tags></sample>"),
        r#"{"tags":[""],"Tags.n":"1"}"#
    );
}

#[test]
fn unknown_xml_comes_back_from_json() {
    let body = r#"<sample v="2"><a>1</a><a>2</a><b k="v">t</b></sample>"#;
    assert_eq!(to_xml(&to_json(body)), body);
}

#[test]
fn what_has_no_form_in_the_other_format_is_reported() {
    let from_json = |text| Sample::from_json(text).unwrap().to_xml();
    fails_with(
        from_json(r#"{"child":{"2 b":1}}"#),
        "child.2 b: the name of this unknown member is not an XML name",
    );
    fails_with(
        from_json(r#"{"name":"a","title":"b"}"#),
        "title: the name of this unknown member is also the name of a known",
    );
    let twice =
        Sample::from_xml(r#"<s xmlns:e="urn:e"><size>1</size><e:size>2</e:size></s>"#).unwrap();
    fails_with(twice.to_json(), "size: two elements of this name");
}

#[test]
fn attributes_of_an_empty_element_cross_and_outlast_an_edit() {
    let body = format!(r#"<sample {XSI}><size unit="GB" xsi:nil="true"/><on by="ops"/></sample>"#);
    let mut sample: Sample = same_xml(&body);
    let members = meaning(&sample.to_json().unwrap());
    assert_eq!(members, meaning(r#"{"size@unit":"GB","on@by":"ops"}"#));
    (sample.size, sample.on) = (Some(1), Some(true));
    assert_eq!(
        xml(&sample),
        format!(r#"<sample {XSI}><size unit="GB">1</size><on by="ops">true</on></sample>"#)
    );
}

#[test]
fn an_attribute_of_a_known_scalar_is_reported_on_its_way_back() {
    let json = to_json(r#"<sample><size unit="GB">1</size></sample>"#);
    fails_with(Sample::from_json(&json).unwrap().to_xml(), "size@unit: ");
}

#[test]
fn a_null_that_was_set_is_written_or_reported() {
    let mut sample = Sample::from_json(r#"{"2 b":null}"#).unwrap();
    assert_eq!(xml(&sample), "<sample/>");
    sample.set_member("2 b", Value::null()).unwrap();
    fails_with(sample.to_xml(), "2 b: the name of this unknown member");
}

#[test]
fn what_may_not_come_back_the_same_is_listed() {
    let sample = Sample::from_json(r#"{"size":1,"any":[],"child":{"spare":[]}}"#).unwrap();
    assert_eq!(xml(&sample), "<sample><size>1</size><child/></sample>");
    assert_eq!(
        sample.carried_over(Format::Xml),
        ["Sample.any", "Sample.spare"]
    );
    assert!(sample.carried_over(Format::Json).is_empty());

    let sample = Sample::from_xml("<sample><size>1</size><any>7</any></sample>").unwrap();
    assert_eq!(sample.carried_over(Format::Json), ["Sample.any"]);
    assert!(sample.carried_over(Format::Xml).is_empty());
}
