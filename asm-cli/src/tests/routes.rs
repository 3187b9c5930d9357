//! Which of ASM's operations a typed path stands for.

use asm_generated::__private::wire::{Body, decode};

use asm_cli_engine::described::RouteMatcher;
use asm_generated::Value;

use crate::program;

fn found(method: &str, path: &str) -> Option<String> {
    RouteMatcher::new(program().described, method, path, "/Api/V1")
        .operation(&Value::null())
        .map(|operation| operation.route.path())
}

#[test]
fn a_word_wins_over_a_placeholder() {
    assert_eq!(
        found("put", "/ManagedDevice/7").as_deref(),
        Some("/ManagedDevice/{refId}")
    );
    for path in [
        "/ManagedDevice/firmware",
        "api/v1/ManagedDevice//%66irmware/",
    ] {
        assert_eq!(
            found("PUT", path).as_deref(),
            Some("/ManagedDevice/firmware")
        );
    }
}

#[test]
fn the_body_chooses_among_the_variants_of_a_route() {
    for (path, body, key) in [
        ("/ManagedDevice", "{}", "create"),
        ("/ManagedDevice", "[{}]", "create_many"),
        (
            "/ServiceTemplate/export",
            r#"{"templateName": "web"}"#,
            "export",
        ),
        (
            "/ServiceTemplate/export",
            r#"{"serviceTemplate": {}}"#,
            "export_file",
        ),
    ] {
        let body: Value = decode(Body::from_text(body)).unwrap();
        let found =
            RouteMatcher::new(program().described, "POST", path, "/Api/V1").operation(&body);
        assert_eq!(found.map(|operation| &*operation.key), Some(key));
    }
}

#[test]
fn a_lookalike_of_a_word_is_not_taken_for_an_id() {
    for path in ["/ManagedDevice/Firmware", "/ManagedDevice/firmware;a=1"] {
        assert_eq!(found("PUT", path), None);
        assert!(
            RouteMatcher::new(program().described, "PUT", path, "/Api/V1")
                .lookalikes()
                .any(|operation| operation.destructive)
        );
    }
}
