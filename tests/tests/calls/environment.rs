//! The `ASM_*` and proxy variables, each test in a process of its own.

use asm_generated::Client;
use asm_sim::Simulator;

use crate::raw_server::{RawServer, ok};
use crate::support::*;

/// Makes one call with what the environment says, and prints how it went.
fn call_and_print() {
    let outcome = Client::builder_from_env().and_then(|builder| {
        let builder = builder.danger_allow_plain_http(true).max_attempts(1);
        builder.build()?.ntp().get().send_blocking()
    });
    match outcome {
        Ok(_) => println!("it worked"),
        Err(error) => println!("{error}"),
    }
}

#[test]
fn a_client_comes_from_the_variables() {
    if is_alone() {
        return call_and_print();
    }
    let sim = Simulator::builder()
        .tls(true)
        .domain("VXFMLOCAL")
        .start()
        .unwrap();
    let pin = ("ASM_FINGERPRINT", sim.certificate().unwrap().fingerprint());
    for (more, says) in [
        (&[pin, ("ASM_DOMAIN", "VXFMLOCAL")][..], "it worked"),
        (&[pin], "could not log in"),
        (&[("ASM_PASSWORD", "")], "ASM_PASSWORD is not set"),
        (&[("ASM_CA_FILE", "absent.pem")], "CA file absent.pem"),
    ] {
        let all = [&variables(sim.url()), more].concat();
        let printed = run_alone("environment::a_client_comes_from_the_variables", &all);
        assert!(printed.contains(says), "{printed}");
    }
    assert!(received(&sim, LOGIN)[1].text().contains("ASMLOCAL"));
}

// Linux takes 0.0.0.0 for this machine, and the client does not take it for loopback.
#[cfg(target_os = "linux")]
#[test]
fn proxies_are_used_except_toward_loopback() {
    if is_alone() {
        return call_and_print();
    }
    let answer = |_: &_| ok(r#"{"apiKey":"k1","apiSecret":"s1"}"#);
    for (origin, exceptions, through_proxy) in [
        ("http://0.0.0.0", "", Some("POST http://0.0.0.0")),
        ("https://0.0.0.0", "", Some("CONNECT 0.0.0.0")),
        ("http://0.0.0.0", "0.0.0.0", None),
        ("http://127.0.0.1", "", None),
        ("http://localhost", "", None),
    ] {
        let appliance = RawServer::start(answer);
        let proxy = RawServer::start(|_| "HTTP/1.1 403 No\r\ncontent-length: 0\r\n\r\n".into());
        let url = format!("{origin}:{}", appliance.port);
        let mut all = variables(&url);
        all.extend([("HTTP_PROXY", &*proxy.url), ("HTTPS_PROXY", &proxy.url)]);
        all.push(("NO_PROXY", exceptions));
        run_alone("environment::proxies_are_used_except_toward_loopback", &all);

        assert_eq!(
            appliance.heads().is_empty(),
            through_proxy.is_some(),
            "{url}"
        );
        match through_proxy {
            Some(start) => assert!(proxy.heads()[0].text.starts_with(start)),
            None => assert!(proxy.heads().is_empty()),
        }
    }
}
