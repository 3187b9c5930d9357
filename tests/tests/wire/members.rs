//! Members by name, known or not.

use asm_generated::{Model, Value};

use crate::sample::Sample;
use crate::support::*;

#[test]
fn members_are_read_by_name_from_either_format() {
    let json = r#"{"size":7,"rack":{"row":"B","units":[1,2]}}"#;
    let xml =
        "<sample><size>7</size><rack><row>B</row><units>1</units><units>2</units></rack></sample>";
    for body in [json, xml] {
        let sample = Sample::from_bytes(body.as_bytes()).unwrap();
        let rack = sample.member("rack").unwrap();
        assert_eq!(rack.get("row").and_then(Value::as_str), Some("B"));
        assert_eq!(
            rack.get("units").unwrap().as_list().unwrap()[1].as_i64(),
            Some(2)
        );
        assert_eq!(sample.member("size"), Some(7.into()));
        assert_eq!(
            (sample.member("name"), sample.member("nothing")),
            (None, None)
        );
        assert_eq!(sample.unknown_members(), [("rack".to_owned(), rack)]);
    }
}

#[test]
fn setting_a_member_replaces_it() {
    for body in [
        r#"{"size":1,"x":1,"y":"2","x":3}"#,
        "<sample><size>1</size><x/><y>2</y><x/></sample>",
    ] {
        let mut sample = Sample::from_bytes(body.as_bytes()).unwrap();
        sample.set_member("x", "new").unwrap();
        sample.set_member("size", 2).unwrap();
        sample.set_member("counts", vec![1]).unwrap();
        assert_eq!(sample.size, Some(2));
        assert_eq!(
            sample.to_json().unwrap(),
            r#"{"size":2,"counts":[1],"y":"2","x":"new"}"#
        );
        assert_eq!(sample.remove_member("y"), Some("2".into()));
        assert_eq!(sample.remove_member("counts"), Some(vec![1].into()));
        assert_eq!(xml(&sample), "<sample><size>2</size><x>new</x></sample>");
    }
}

#[test]
fn a_member_that_is_set_to_null_is_sent_as_null() {
    let mut sample = Sample::from_json(r#"{"name":"a"}"#).unwrap();
    for name in ["name", "x"] {
        sample.set_member(name, Value::null()).unwrap();
        assert_eq!(sample.member(name), Some(Value::null()));
    }
    assert_eq!(sample.to_json().unwrap(), r#"{"name":null,"x":null}"#);
    let nil = format!(r#"{XSI} xsi:nil="true""#);
    assert_eq!(
        xml(&sample),
        format!("<sample><name {nil}/><x {nil}/></sample>")
    );
    sample.remove_member("name");
    sample.remove_member("x");
    assert_eq!(sample.to_json().unwrap(), "{}");
}

#[test]
fn a_value_of_the_wrong_type_changes_nothing() {
    let mut sample = Sample::from_json(r#"{"counts":[1]}"#).unwrap();
    fails_with(
        sample.set_member("counts", vec!["2", "x"]),
        "counts[1]: expected an integer",
    );
    assert_eq!(sample.counts, Some(vec![1]));
}

#[test]
fn indexing_a_value_gives_null_for_what_is_missing() {
    let value = Value::from_json(r#"{"racks":[{"row":"B"}],"0":1}"#).unwrap();
    assert_eq!(value["racks"][0][&"row".to_owned()].as_str(), Some("B"));
    for missing in [
        &value["rack"],
        &value[0],
        &value["racks"][1],
        &value["racks"]["row"],
    ] {
        assert!(missing.is_null() && missing["a"][0].is_null());
    }
}
