//! Models inside users' own serde types.

use asm_generated::models::{Credential, DeviceState};
use asm_generated::{DateTime, Model, Secret, Value};

use crate::sample::Sample;

#[test]
fn serde_json_keeps_members_and_spellings() {
    let text = r#"{"title":"a","size":"7","ratio":0.1,"pin":"pw","states":["Deployed"],"z":[18446744073709551615,null],"a":{}}"#;
    let sample: Sample = serde_json::from_str(text).unwrap();
    assert_eq!(sample, Sample::from_json(text).unwrap());
    assert_eq!(serde_json::to_string(&sample).unwrap(), text);
    let tree = serde_json::to_value(&sample).unwrap();
    assert_eq!(serde_json::from_value::<Sample>(tree).unwrap(), sample);
}

#[test]
fn a_serde_error_has_the_path() {
    let error = serde_json::from_str::<Sample>(r#"{"child":{"size":"x"}}"#).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("child.size: expected an integer"),
        "{error}"
    );
    let huge = Sample::from_json(r#"{"x":1e999}"#).unwrap();
    assert!(
        serde_json::to_string(&huge)
            .unwrap_err()
            .to_string()
            .contains("too large")
    );
}

#[test]
fn every_type_works_in_a_format_that_does_not_describe_itself() {
    type All = (Sample, Credential, DeviceState, DateTime, Secret, Value);
    let text = r#"[{"size":"7","x":[1]},{"type":"iomCredential"},"Rekeying","30-07-2015","pw",{"a":null}]"#;
    let all: All = serde_json::from_str(text).unwrap();
    assert!(matches!(all.1, Credential::Iom(_)));
    let bytes = postcard::to_allocvec(&all).unwrap();
    let again: All = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(serde_json::to_string(&again).unwrap(), text);
}
