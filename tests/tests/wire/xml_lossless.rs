//! XML goes back as it came, also around an edit.

use asm_generated::__private::wire::{Body, decode};
use asm_generated::Model;

use crate::sample::Sample;
use crate::support::*;

#[test]
fn what_the_spec_lacks_goes_back_in_place() {
    for body in [
        r#"<other v="2"><size>1</size><x a="1"> <y>&lt;</y><![CDATA[<]]></x><name>a</name><x/></other>"#,
        r#"<sample><size unit="GB">1</size><counts n="1">1</counts><counts n="2">2</counts></sample>"#,
        "<sample><child>before<name>a</name>after &amp; more</child></sample>",
        r#"<sample><Tags kind="a"><tag>a</tag><note>n</note><tag x="1">b</tag></Tags></sample>"#,
        r#"<sample><any k="v"><a>1</a><b/><a>2</a></any><any>x</any></sample>"#,
        "<sample><rank>1</rank></sample>",
        "<sample><title>a</title><name>b</name></sample>",
        "<sample><name>b</name><title>a</title></sample>",
    ] {
        same_xml::<Sample>(body);
    }
}

#[test]
fn spellings_go_back() {
    let sample: Sample = same_xml(
        "<sample><size> +07 </size><ratio>1.10</ratio><on>1</on><at>\n2015-07-30Z</at>\
         <states>Deployed</states></sample>",
    );
    assert_eq!(
        (sample.size, sample.ratio, sample.on),
        (Some(7), Some(1.1), Some(true))
    );
}

#[test]
fn an_element_that_stands_for_no_value_goes_back_until_there_is_one() {
    let mut sample: Sample = same_xml(&format!(
        r#"<sample {XSI}><name xsi:nil="true"/><size/><on> </on><child xsi:nil="1"></child></sample>"#
    ));
    assert_eq!(sample, Sample::default());
    (sample.name, sample.size, sample.on) = (Some("a".into()), Some(1), Some(true));
    sample.child = Some(Box::default());
    let expected =
        format!("<sample {XSI}><name>a</name><size>1</size><on>true</on><child/></sample>");
    assert_eq!(xml(&sample), expected);
}

#[test]
fn a_map_keeps_its_order_and_shape() {
    let entry = |key| format!("<entry><key>{key}</key><value>v</value></entry>");
    let body =
        |entries: &[String]| format!("<sample><labels>{}</labels></sample>", entries.concat());
    let mut sample: Sample = same_xml(&body(&[entry("z"), entry("b")]));
    sample
        .labels
        .as_mut()
        .unwrap()
        .insert("a".into(), "v".into());
    assert_eq!(xml(&sample), body(&[entry("z"), entry("b"), entry("a")]));

    let keyed: Sample = same_xml("<sample><labels><z>1</z><b>2</b></labels></sample>");
    assert_eq!(keyed.to_json().unwrap(), r#"{"labels":{"b":"2","z":"1"}}"#);
    same_xml::<Sample>(
        r#"<sample><labels><entry n="1"><key t="s">k</key><value t="s">v</value></entry></labels></sample>"#,
    );
}

#[test]
fn an_edit_changes_only_its_own_elements() {
    let mut sample: Sample = same_xml(
        r#"<sample><counts>1</counts><x/><on>true</on><counts>2</counts><size unit="GB">1</size></sample>"#,
    );
    sample.counts.as_mut().unwrap().push(3);
    (sample.name, sample.size, sample.on) = (Some("a".into()), Some(2), None);
    assert_eq!(
        xml(&sample),
        r#"<sample><name>a</name><counts>1</counts><x/><counts>2</counts><counts>3</counts><size unit="GB">2</size></sample>"#
    );
    sample.counts = Some(vec![9]);
    assert_eq!(
        xml(&sample),
        r#"<sample><name>a</name><counts>9</counts><x/><size unit="GB">2</size></sample>"#
    );
}

#[test]
fn namespaces_go_back() {
    let sample: Sample = same_xml(
        r#"<a:sample xmlns:a="urn:a" xmlns="urn:d" xmlns:e="urn:e"><e:size>9</e:size><size>1</size><a:name>n</a:name><child xmlns:a="urn:b"><a:x e:y="1"/></child></a:sample>"#,
    );
    assert_eq!((sample.size, sample.name.as_deref()), (Some(1), Some("n")));
}

#[test]
fn a_model_takes_its_namespaces_along() {
    let list = r#"<list xmlns:e="urn:e"><sample><e:x/><child><e:y/></child></sample></list>"#;
    let items: Vec<Sample> = decode(Body::from_text(list)).unwrap();
    assert_eq!(
        xml(&items[0]),
        r#"<sample xmlns:e="urn:e"><e:x/><child><e:y/></child></sample>"#
    );

    let mut host: Sample = same_xml(r#"<sample xmlns:e="urn:other"/>"#);
    host.child.clone_from(&items[0].child);
    assert_eq!(
        xml(&host),
        r#"<sample xmlns:e="urn:other"><child xmlns:e="urn:e"><e:y/></child></sample>"#
    );
}

#[test]
fn a_prefix_goes_with_the_model_that_declared_it() {
    let mut sample: Sample = same_xml(r#"<sample><a:child xmlns:a="urn:a"/></sample>"#);
    sample.child = Some(Box::default());
    assert_eq!(xml(&sample), "<sample><child/></sample>");
}
