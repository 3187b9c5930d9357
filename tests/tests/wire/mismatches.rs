//! A value of the wrong type in a reply is kept, reported and written back.

use asm_generated::__private::wire::{self, Body, Style};
use asm_generated::models::{AsmCredential, DeviceGroup, DeviceGroupList, GroupUser};
use asm_generated::{Client, ErrorKind, Format, Model, Value};
use asm_sim::{Fault, Reply, Simulator};
use serde_json::json;

use crate::sample::Sample;
use crate::support::{fails_with, reply, same_json, same_xml, xml};

const UUID: &str = "9b1f0c52-7d1e-4c0a-8a55-0e6f3d2b7c11";

/// Bodies in the writer's order, each with what is reported for it.
const JSON: &[(&str, &str)] = &[
    (r#"{"size":"x"}"#, "size: expected integer, found a string"),
    (r#"{"size":1.50}"#, "size: expected integer, found a number"),
    (
        r#"{"size":99999999999999999999}"#,
        "size: expected integer, found an integer",
    ),
    (
        r#"{"title":{"a":[1]}}"#,
        "name: expected string, found an object",
    ),
    (
        r#"{"ratio":"NaN"}"#,
        "ratio: expected number, found a string",
    ),
    (r#"{"on":1}"#, "on: expected boolean, found an integer"),
    (r#"{"at":"never"}"#, "at: expected datetime, found a string"),
    (
        r#"{"child":[{"size":1}]}"#,
        "child: expected Sample, found a list",
    ),
    (
        r#"{"child":{"child":{"on":[]}}}"#,
        "child.child.on: expected boolean, found a list",
    ),
    (
        r#"{"counts":7}"#,
        "counts: expected list<integer>, found an integer",
    ),
    (
        r#"{"counts":[1,"x","2"]}"#,
        "counts[1]: expected integer, found a string",
    ),
    (
        r#"{"counts":["x"]}"#,
        "counts[0]: expected integer, found a string",
    ),
    (
        r#"{"states":[{},"Deployed"]}"#,
        "states[0]: expected DeploymentStatusType, found an object",
    ),
    (
        r#"{"grid":[[1.0],[2.0,"x"]]}"#,
        "grid[1]: expected list<number>, found a list",
    ),
    (
        r#"{"tags":["a",{"b":1}]}"#,
        "tags[1]: expected string, found an object",
    ),
    (
        r#"{"labels":{"a":"1","b":[2],"c":"3"}}"#,
        "labels.b: expected string, found a list",
    ),
    (
        r#"{"labels":{"b":{}}}"#,
        "labels.b: expected string, found an object",
    ),
    (
        r#"{"labels":"x"}"#,
        "labels: expected map<string>, found a string",
    ),
    (
        r#"{"groups":{"g":[{},{"size":"x"}]}}"#,
        "groups.g[1].size: expected integer, found a string",
    ),
    (
        r#"{"rank":{"a":1}}"#,
        "rank: expected integer, found an object",
    ),
];

/// The same for XML, as the content of `<sample>`.
const XML: &[(&str, &str)] = &[
    (
        "<size>x</size><on>true</on>",
        "size: expected integer, found a string",
    ),
    (
        "<on>1</on><size unit='GB'>a &amp; b</size>",
        "size: expected integer, found an object",
    ),
    (
        "<title><a/></title>",
        "name: expected string, found an object",
    ),
    (
        "<size>1</size><on>true</on><size>2</size><size>3</size>",
        "size: expected integer, found a list",
    ),
    (
        "<size>x</size><size>2</size>",
        "size: expected integer, found a list",
    ),
    (
        "<child><on>1</on></child><child/>",
        "child: expected Sample, found a list",
    ),
    ("<at>never</at>", "at: expected datetime, found a string"),
    ("<child>x</child>", "child: expected Sample, found a string"),
    (
        "<child rank=\"x\"/>",
        "child.rank: expected integer, found a string",
    ),
    (
        "<counts>1</counts><x/><counts>x</counts><counts>2</counts>",
        "counts[1]: expected integer, found a string",
    ),
    (
        "<counts>x</counts>",
        "counts[0]: expected integer, found a string",
    ),
    (
        "<states><a/></states>",
        "states[0]: expected DeploymentStatusType, found an object",
    ),
    (
        "<Tags><tag><b/></tag><tag>a</tag></Tags>",
        "tags[0]: expected string, found an object",
    ),
    (
        "<Tags><tag>a</tag>x</Tags>",
        "tags: expected list<string>, found an object",
    ),
    (
        "<labels><b><c/></b><a>1</a></labels>",
        "labels.b: expected string, found an object",
    ),
    (
        "<labels><entry><key>b</key><value><c/></value></entry></labels>",
        "labels.b: expected string, found an object",
    ),
    (
        "<labels><entry><b/></entry></labels>",
        "labels: expected map<string>, found an object",
    ),
];

fn reported(model: &impl Model) -> String {
    let lines: Vec<_> = model.mismatches().iter().map(ToString::to_string).collect();
    lines.join("; ")
}

#[test]
fn every_kind_of_mismatch_is_reported_and_written_back() {
    for (body, report) in JSON {
        let sample: Sample = reply(body);
        assert_eq!(reported(&sample), *report);
        assert_eq!(sample.to_json().unwrap(), *body);
        assert!(sample.to_xml().is_ok(), "{body}");
        assert!(
            sample != Sample::default() && sample == reply(body),
            "{body}"
        );
        assert!(Sample::from_json(body).is_err(), "{body}");
        assert!(serde_json::from_str::<Sample>(body).is_err(), "{body}");
    }
    for (content, report) in XML {
        let body = format!("<sample>{content}</sample>");
        let sample: Sample = reply(&body);
        assert_eq!(reported(&sample), *report);
        assert_eq!(xml(&sample), body);
        assert!(sample.to_json().is_ok(), "{body}");
        assert!(Sample::from_xml(&body).is_err(), "{body}");
    }
}

#[test]
fn the_field_is_empty_and_the_rest_is_read() {
    for body in [
        r#"{"size":"x","counts":[1,"y",2],"labels":{"a":"1","b":{"c":""}},"on":true}"#,
        "<s><size>x</size><counts>1</counts><counts>y</counts><counts>2</counts>\
         <labels><a>1</a><b><c/></b></labels><on>true</on></s>",
    ] {
        let sample: Sample = reply(body);
        assert_eq!((sample.size, sample.on), (None, Some(true)));
        assert_eq!(sample.counts, Some(vec![1, 2]));
        assert_eq!(sample.labels, Some([("a".into(), "1".into())].into()));
        assert_eq!(sample.member("size"), Some("x".into()));
        assert_eq!(sample.member("counts").unwrap().to_json(), r#"[1,"y",2]"#);
        assert_eq!(sample.mismatches()[1].value(), &Value::from("y"));
        assert!(sample.unknown_members().is_empty());
        assert!(format!("{sample:?}").contains(r#"size (wrong type): "x""#));
    }
}

#[test]
fn a_kept_value_crosses_to_the_other_format() {
    let sample: Sample = reply(r#"{"size":"x","on":[1,2],"counts":["y",1],"rank":"z"}"#);
    let expected = "<sample rank=\"z\"><size>x</size><on>1</on><on>2</on>\
                    <counts>y</counts><counts>1</counts></sample>";
    assert_eq!(xml(&sample), expected);
    assert_eq!(
        sample.carried_over(Format::Xml),
        ["Sample.counts", "Sample.on"]
    );
    assert_eq!(
        reply::<Sample>(expected).to_json().unwrap(),
        r#"{"size":"x","on":["1","2"],"counts":["y",1],"rank":"z"}"#
    );
}

#[test]
fn setting_the_field_replaces_what_was_kept() {
    for body in [
        r#"{"size":"x","on":"y","at":"z","counts":[1,"x"],"labels":{"a":"1","b":{}}}"#,
        "<sample><size>x</size><on>y</on><at>z</at><counts>1</counts><counts>x</counts>\
         <labels><a>1</a><b><c/></b></labels></sample>",
    ] {
        let mut sample: Sample = reply(body);
        sample.size = Some(7);
        sample.set_member("on", true).unwrap();
        assert_eq!(sample.remove_member("at"), Some("z".into()));
        sample.counts = Some(vec![9]);
        sample
            .labels
            .as_mut()
            .unwrap()
            .insert("b".into(), "2".into());
        let expected = r#"{"size":7,"on":true,"counts":[9],"labels":{"a":"1","b":"2"}}"#;
        assert_eq!(sample.to_json().unwrap(), expected);
        let through_xml = Sample::from_xml(&xml(&sample)).unwrap();
        assert_eq!(through_xml.to_json().unwrap(), expected);
        assert_eq!(reported(&sample), "");
    }
}

#[test]
fn a_kept_item_survives_edits_to_its_list_but_not_its_replacement() {
    let mut list: DeviceGroupList = reply(r#"{"deviceGroup":[{"groupName":"a"},7]}"#);
    let groups = list.device_group.as_mut().unwrap();
    groups[0].group_name = Some("b".into());
    groups.push(DeviceGroup::new());
    let json = |list: &DeviceGroupList| list.to_json().unwrap();
    assert_eq!(json(&list), r#"{"deviceGroup":[{"groupName":"b"},7,{}]}"#);

    let replaced = list.clone().with_device_group([DeviceGroup::new()]);
    assert_eq!(json(&replaced), r#"{"deviceGroup":[{}]}"#);
    list.device_group = None;
    assert_eq!(json(&list), "{}");
}

#[test]
fn a_union_of_the_wrong_type_is_kept() {
    for body in [r#"{"credential":"c1"}"#, r#"{"credential":{"type":["a"]}}"#] {
        let credential: AsmCredential = reply(body);
        assert_eq!(credential.mismatches().len(), 1);
        assert_eq!(credential.to_json().unwrap(), body);
    }
    for content in ["c1", "<type><a/></type>"] {
        let body = format!(
            "<asmCredential><serverCredential>{content}</serverCredential></asmCredential>"
        );
        let credential: AsmCredential = reply(&body);
        assert_eq!(credential.mismatches().len(), 1);
        assert_eq!(xml(&credential), body);
    }
}

#[test]
fn what_no_model_can_keep_is_an_error() {
    let read = |body| wire::decode_leniently(&mut Vec::<Sample>::new(), Body::from_text(body));
    fails_with(read("{}"), "expected a list, found an object");
    fails_with(read("[{},7]"), "[1]: expected an object");
    fails_with(read("<a><sample>7</sample></a>"), "[0]: expected an object");
    fails_with(read(r#"[{"size":"x","size":1}]"#), "given twice");
    fails_with(read(r#"[{"labels":{"a":[],"a":"1"}}]"#), "given twice");

    let wrapper: DeviceGroupList = reply(r#"{"deviceGroup":[{},"busy"]}"#);
    fails_with(
        wire::check_no_rejected_items(&wrapper),
        "deviceGroup[1]: expected an object",
    );
}

#[test]
fn a_kept_secret_stays_hidden() {
    let style = Style {
        pretty: false,
        redact: true,
        is_request: false,
    };
    for body in [
        r#"{"pin":["s3cret",4711],"size":{"password":"s3cret"},"labels":{"token":["s3cret"]}}"#,
        "<s><pin><a>s3cret</a></pin><size><password>s3cret</password></size>\
         <labels><token><a>s3cret</a></token></labels></s>",
    ] {
        let sample: Sample = reply(body);
        assert_eq!(sample.mismatches().len(), 3);
        let to_hide = wire::secrets(&sample);
        assert_eq!(
            to_hide.iter().filter(|it| it.expose() == "s3cret").count(),
            3
        );
        for text in [
            format!("{sample:?} {:?} {}", sample.mismatches(), reported(&sample)),
            wire::redacted(wire::Field::view(&sample)).to_json(),
            wire::encode(&sample, Format::Json, style).unwrap(),
            wire::encode(&sample, Format::Xml, style).unwrap(),
        ] {
            assert!(!text.contains("s3cret") && !text.contains("4711"), "{text}");
        }
    }
}

#[test]
fn a_file_may_hold_the_second_type_that_the_spec_records() {
    let from_json: GroupUser = same_json(&format!(r#"{{"userSeqId":"{UUID}"}}"#));
    let from_xml: GroupUser = same_xml(&format!("<user><userSeqId>{UUID}</userSeqId></user>"));
    let by_serde: GroupUser = serde_json::from_value(json!({"userSeqId": UUID})).unwrap();
    let mut by_hand = GroupUser::new().with_user_seq_id(7);
    by_hand.set_member("userSeqId", UUID).unwrap();
    for user in [from_json, from_xml, by_serde, by_hand] {
        assert_eq!(user.user_seq_id, None);
        assert_eq!(user.member("userSeqId"), Some(UUID.into()));
    }
    for other in [
        r#"{"userSeqId":1.5}"#,
        r#"{"userSeqId":["a"]}"#,
        "<user><userSeqId><a>b</a></userSeqId></user>",
    ] {
        fails_with(
            GroupUser::from_bytes(other.as_bytes()),
            "userSeqId: expected an integer",
        );
    }
}

#[test]
fn one_uuid_among_thirty_device_groups_costs_nothing() {
    let group = |number| {
        let id = if number == 17 {
            json!(UUID)
        } else {
            json!(number)
        };
        json!({"groupSeqId": number, "groupUserList": {"groupUsers": [{"userSeqId": id}]}})
    };
    let sim = Simulator::builder().start().unwrap();
    let answer = |route, reply| sim.inject(Fault::reply(reply).on(route).times(1)).unwrap();
    let page = |groups: Vec<_>| Reply::new(200).json(json!(groups).to_string());
    let builder = || Client::builder(sim.url()).login("admin", "admin");
    let asm = builder().build().unwrap();

    answer("GET /DeviceGroup", page((0..30).map(group).collect()));
    answer("GET /DeviceGroup", page(Vec::new()));
    let groups = asm.device_group().list().all_blocking().unwrap();
    assert_eq!(groups.len(), 30);
    let found: Vec<_> = groups.iter().flat_map(Model::mismatches).collect();
    let [mismatch] = &found[..] else {
        panic!("{found:?}");
    };
    assert_eq!(mismatch.path(), "groupUserList.groupUsers[0].userSeqId");
    assert_eq!(mismatch.expected(), "integer");
    assert_eq!(mismatch.value().as_str(), Some(UUID));

    answer("PUT /DeviceGroup/{refId}", Reply::new(204));
    let update = asm.device_group().update("17", &groups[17]);
    assert_eq!(update.send_blocking().unwrap(), groups[17]);
    let sent = sim.requests().pop().unwrap();
    assert_eq!(
        serde_json::from_slice::<serde_json::Value>(sent.body()).unwrap(),
        group(17)
    );

    answer("GET /DeviceGroup", page(vec![group(17)]));
    let strict = builder().strict_replies(true).build().unwrap();
    let error = strict.device_group().list().all_blocking().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Decode);
    assert!(error.to_string().contains("userSeqId: expected an integer"));
}

#[test]
fn a_value_of_the_wrong_type_must_still_be_valid_xml() {
    let body = "<sample><labels><entry><k<x/></entry></labels></sample>";
    let error = wire::decode_leniently(&mut Sample::default(), Body::from_text(body)).unwrap_err();
    assert!(
        error.to_string().contains("a tag has a bad name"),
        "{error}"
    );
}
