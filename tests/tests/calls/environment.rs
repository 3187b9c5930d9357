//! The `ASM_*` and proxy variables, each test in a process of its own.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::thread;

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
        (
            &[
                pin,
                ("ASM_DOMAIN", "VXFMLOCAL"),
                ("ASM_PASSWORD", "admin\r"),
            ],
            "it worked",
        ),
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
        ("http://0.0.0.0", "*", None),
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

/// A SOCKS5 proxy that connects every client to `appliance`, and reports the names asked for.
fn socks_proxy(appliance: SocketAddr) -> (SocketAddr, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (names, asked_for) = mpsc::channel();
    thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let read = |mut client: &TcpStream, length: u8| {
                let mut bytes = vec![0; length.into()];
                client.read_exact(&mut bytes).map(|()| bytes).unwrap()
            };
            read(&client, read(&client, 2)[1]);
            client.write_all(&[5, 0]).unwrap();
            let request = read(&client, 5);
            assert_eq!(request[..4], [5, 1, 0, 3], "not a CONNECT to a name");
            let name = String::from_utf8(read(&client, request[4])).unwrap();
            read(&client, 2);
            names.send(name).unwrap();
            client.write_all(&[5, 0, 0, 1, 127, 0, 0, 1, 0, 0]).unwrap();
            let server = TcpStream::connect(appliance).unwrap();
            for (from, to) in [(&client, &server), (&server, &client)] {
                let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                thread::spawn(move || io::copy(&mut from, &mut to));
            }
        }
    });
    (address, asked_for)
}

#[test]
fn a_socks_proxy_resolves_the_name_and_carries_the_call() {
    if is_alone() {
        return call_and_print();
    }
    let sim = Simulator::builder().tls(true).start().unwrap();
    let (address, asked_for) = socks_proxy(sim.addr());
    let proxy = format!("socks5h://{address}");
    let mut all = variables("asm.invalid");
    all.push(("ASM_FINGERPRINT", sim.certificate().unwrap().fingerprint()));
    all.push(("ALL_PROXY", &proxy));
    let printed = run_alone(
        "environment::a_socks_proxy_resolves_the_name_and_carries_the_call",
        &all,
    );
    assert!(printed.contains("it worked"), "{printed}");
    assert_eq!(asked_for.try_recv().unwrap(), "asm.invalid");
    assert_eq!(statuses(&sim, GET_NTP), [Some(200)]);
}

#[test]
fn a_proxy_that_is_down_is_named_without_its_password() {
    if is_alone() {
        return call_and_print();
    }
    // A socket that is bound but not listening refuses connections, and keeps its port taken.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let address = socket.local_addr().unwrap();
    for (host, variable, scheme) in [
        ("https://asm.invalid", "HTTPS_PROXY", "http"),
        ("http://asm.invalid", "http_proxy", "http"),
        ("https://asm.invalid", "ALL_PROXY", "socks5h"),
    ] {
        let proxy = format!("{scheme}://ops:canary@{address}");
        let all = [variables(host), vec![(variable, &proxy)]].concat();
        let printed = run_alone(
            "environment::a_proxy_that_is_down_is_named_without_its_password",
            &all,
        );
        let named = format!("asm.invalid through the proxy {scheme}://{address} (");
        assert!(
            printed.contains(&named) && !printed.contains("canary"),
            "{printed}"
        );
    }
}

#[test]
fn a_malformed_proxy_variable_is_an_error_where_it_applies() {
    // The client is only built, so nothing is resolved or sent whatever the outcome.
    if is_alone() {
        return println!("{:?}", Client::from_env().map(|_| "it was built"));
    }
    let build = |host, more: &[(&str, &str)]| {
        let all = [&variables(host), more].concat();
        run_alone(
            "environment::a_malformed_proxy_variable_is_an_error_where_it_applies",
            &all,
        )
    };
    for value in [
        "htp://ops:canary@127.0.0.1:1",
        "http://ops:canary@127.0.0.1:port",
        "http://ops:1/canary@127.0.0.1:1",
        "http//127.0.0.1:1",
        "socks5h://",
        "\"http://127.0.0.1:1\"",
    ] {
        let printed = build("asm.invalid", &[("HTTPS_PROXY", value)]);
        let is_refused = printed.contains("HTTPS_PROXY is not a usable proxy URL");
        assert!(
            is_refused && !printed.contains("canary"),
            "{value}: {printed}"
        );
    }
    let malformed = ("HTTPS_PROXY", "htp://127.0.0.1:1");
    for (host, more) in [
        ("127.0.0.1", &[malformed][..]),
        ("asm.invalid", &[malformed, ("NO_PROXY", "other, .invalid")]),
        ("asm.invalid", &[("HTTP_PROXY", malformed.1)]),
        ("asm.invalid", &[("HTTPS_PROXY", "localhost:1")]),
        ("asm.invalid", &[("HTTPS_PROXY", "")]),
    ] {
        assert!(build(host, more).contains("it was built"), "{more:?}");
    }
}
