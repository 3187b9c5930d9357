//! Each secret here holds the word `canary`, which must not be printed.

use std::collections::BTreeSet;

use asm_generated::__private::wire::{Style, encode, secrets};
use asm_generated::models::{
    AsmCredential, FirmwareRepository, ServiceTemplateCategory, ServiceTemplateSetting,
};
use asm_generated::{Format, Model};

use crate::sample::Sample;

/// Checks all that is printed of a body whose secrets are `canary1` to `canary{count}`.
#[track_caller]
fn hides<M: Model>(body: &str, count: usize) {
    let model = M::from_bytes(body.as_bytes()).unwrap();
    let style = Style {
        pretty: false,
        redact: true,
        is_request: false,
    };
    let redacted = |format| encode(&model, format, style).unwrap();
    for text in [
        format!("{model:?}"),
        format!("{model:#?}"),
        redacted(Format::Json),
        redacted(Format::Xml),
    ] {
        assert!(!text.contains("canary"), "{text}");
        assert!(
            text.contains("visible") && text.contains("[redacted]"),
            "{text}"
        );
    }
    let found: BTreeSet<_> = secrets(&model)
        .iter()
        .map(|it| it.expose().to_owned())
        .collect();
    assert_eq!(found, (1..=count).map(|it| format!("canary{it}")).collect());
    assert_eq!(model.to_json().unwrap().matches("canary").count(), count);
}

#[test]
fn secrets_are_known_by_type_and_by_name() {
    hides::<Sample>(
        r#"{"name":"visible","pin":"canary1","labels":{"bmcPassword":"canary2"},"apiToken":["canary3"],
            "any":[{"x":{"snmpCommunity":"canary4"}}],"child":{"y":{"type":"PASSWORD","value":"canary5"}},
            "groups":{"a":[{"pin":"canary6"}]}}"#,
        6,
    );
    hides::<AsmCredential>(
        r#"{"credential":{"type":"serverCredential","label":"visible","snmpCommunityString":"canary1"}}"#,
        1,
    );
}

#[test]
fn secrets_are_found_in_what_was_kept_of_xml() {
    hides::<Sample>(
        r#"<sample token="canary1"><name>visible</name><x><password>canary2</password></x>
           <child><size secret="canary3">1</size></child><any><p name="rootPassword">canary4</p></any>
           <y><entry><key>password</key><value>canary5</value></entry></y><pin>canary6</pin>
           <labels><entry><key>pwd</key><value>canary7</value></entry></labels></sample>"#,
        7,
    );
}

#[test]
fn a_setting_s_value_is_secret_when_it_is_a_password() {
    hides::<ServiceTemplateCategory>(
        r#"{"parameters":[{"value":"canary1","type":"PASSWORD"},{"type":"password","value":"canary2"},
            {"id":"admin_password","value":"canary3"},{"type":"STRING","value":"visible"}]}"#,
        3,
    );
}

#[test]
fn a_member_stays_hidden_when_it_is_taken_out() {
    let setting = r#"{"type":"PASSWORD","value":"canary","authToken":"canary"}"#;
    let setting = ServiceTemplateSetting::from_json(setting).unwrap();
    let unknown = setting.unknown_members().remove(0).1;
    for value in [
        setting.member("value").unwrap(),
        setting.member("authToken").unwrap(),
        unknown,
    ] {
        assert_eq!(value.as_str(), Some("canary"));
        assert_eq!(format!("{value:?}"), "[redacted]");
    }
}

#[test]
fn an_error_quotes_no_secret() {
    for body in [
        r#"{"pin":"canary"#,
        r#"{"pin":canary}"#,
        r#"{"pin":"canary\q"}"#,
        r#"{"child":"canary"}"#,
        r#"{"groups":{"password":[{"size":"canary"}]}}"#,
        "<s><pin>a&canary;</pin></s>",
        "<s><pin>a</canary></pin></s>",
        "<s><password>a<canary>b</password></s>",
        "<s password=canary/>",
    ] {
        let error = Sample::from_bytes(body.as_bytes()).unwrap_err();
        assert!(
            !format!("{error} {error:?}").contains("canary"),
            "{error:?}"
        );
    }
}

#[test]
fn debug_shows_the_fields_that_are_set_and_the_unknown_members() {
    let sample =
        Sample::from_json(r#"{"size":1,"pin":"x","states":["complete"],"usePassword":true}"#);
    assert_eq!(
        format!("{:?}", sample.unwrap()),
        r#"Sample { size: 1, pin: [redacted], states: [Complete], "usePassword": true }"#
    );
}

#[test]
fn debug_hides_the_password_in_a_url() {
    let url = "ftp://ops:canary@files.example/cat.xml";
    let body = format!(r#"{{"sourceLocation":"{url}","mirrors":["{url}"]}}"#);
    let repository = FirmwareRepository::from_json(&body).unwrap();
    let shown = format!("{repository:?}");
    let hidden = url.replace("canary", "[redacted]");
    assert_eq!(shown.matches(&hidden).count(), 2, "{shown}");
    assert_eq!(secrets(&repository), ["canary".into(), "canary".into()]);
    assert_eq!(repository.to_json().unwrap().matches(url).count(), 2);
}
