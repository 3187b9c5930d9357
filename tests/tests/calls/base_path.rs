//! Another base path, as PowerFlex Manager 5.0 has.

use asm_generated::{Client, ErrorKind};
use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};

use crate::raw_server::{RawServer, ok};
use crate::support::*;

#[tokio::test]
async fn the_signature_covers_the_base_path_that_is_sent() {
    let server = RawServer::start(|_| ok(r#"{"apiKey":"k1","apiSecret":"s1"}"#));
    for (host, base_path, sent) in [
        ("", "/AsmManager", "/AsmManager"),
        ("/AsmManager/", " AsmManager/ ", "/AsmManager"),
        ("/gate/AsmManager", "/AsmManager", "/gate/AsmManager"),
        ("", "/", ""),
    ] {
        let asm = builder(&format!("{}{host}", server.url))
            .base_path(base_path)
            .build()
            .unwrap();
        asm.ntp().delete().await.unwrap();
        let heads = server.heads();
        let [.., login, call] = &heads[..] else {
            panic!("{heads:?}")
        };
        assert!(
            login
                .text
                .starts_with(&format!("POST {sent}/Authenticate ")),
            "{login:?}"
        );
        assert!(
            call.text.starts_with(&format!("DELETE {sent}/NTP ")),
            "{call:?}"
        );

        let header = |name| {
            call.text
                .lines()
                .find_map(|it| it.strip_prefix(&format!("{name}: ")))
                .unwrap()
        };
        let signed = format!(
            "k1:DELETE:{sent}/NTP:{}:{}",
            header("user-agent"),
            header("x-dell-auth-timestamp")
        );
        let mac = Hmac::<sha2::Sha256>::new_from_slice(b"s1")
            .unwrap()
            .chain_update(signed);
        assert_eq!(
            header("x-dell-auth-signature"),
            BASE64_STANDARD.encode(mac.finalize().into_bytes())
        );
    }
}

#[test]
fn a_base_path_that_would_change_on_the_way_is_refused() {
    for path in [
        "/a/../b",
        "/a b",
        "/a?x=1",
        "/a//b",
        "https://asm.test/AsmManager",
    ] {
        failure(
            builder("asm.test").base_path(path).build(),
            ErrorKind::InvalidInput,
            "base path",
        );
    }
    failure(
        builder("asm.test/AsmManager").build(),
        ErrorKind::InvalidInput,
        "`base_path`",
    );
}

#[test]
fn the_base_path_and_a_key_come_from_the_environment() {
    if is_alone() {
        return Client::from_env()
            .unwrap()
            .ntp()
            .delete()
            .send_blocking()
            .unwrap();
    }
    let server = RawServer::start(|_| ok(""));
    let variables = [
        ("ASM_HOST", &*server.url),
        ("ASM_BASE_PATH", "/AsmManager"),
        ("ASM_API_KEY", "k1"),
        ("ASM_API_SECRET", "s1"),
    ];
    run_alone(
        "base_path::the_base_path_and_a_key_come_from_the_environment",
        &variables,
    );
    let [call] = &server.heads()[..] else {
        panic!("it logged in")
    };
    assert!(
        call.text.starts_with("DELETE /AsmManager/NTP ")
            && call.text.contains("x-dell-auth-key: k1")
    );
}
