//! What is sent again, and what never is.

use std::error::Error as _;
use std::time::Duration;

use asm_generated::ErrorKind;
use asm_generated::models::{Deployment, Network, NtpSettings};
use asm_sim::{Fault, Reply};
use tokio::net::TcpSocket;

use crate::raw_server::{RawServer, ok};
use crate::support::*;

const DEPLOY: &str = "POST /Deployment";
const DELETE_NETWORK: &str = "DELETE /Network/{networkId}";

#[tokio::test]
async fn a_repeatable_call_outlasts_passing_faults() {
    let (sim, asm) = start();
    let mut faults = Vec::from([429, 502, 503, 504].map(Fault::status));
    faults.push(Fault::drop_before_acting());
    faults.push(Fault::reply(json(200, "{      }").cut_after(3)));
    for fault in faults {
        sim.inject(fault.times(3)).unwrap();
        asm.ntp().get().send().await.unwrap();
        assert_eq!(received(&sim, GET_NTP).len(), 4);
        sim.take_requests();
    }
}

#[tokio::test]
async fn retries_are_bounded_and_spare_lasting_failures() {
    for (status, attempts, says) in [
        (503, 4, "after 4 attempts"),
        (500, 1, "failed:"),
        (400, 1, "failed:"),
    ] {
        let (sim, asm) = start();
        sim.inject(Fault::status(status)).unwrap();
        let error = asm.ntp().get().send().await.unwrap_err();
        assert!(error.to_string().contains(says), "{error}");
        assert!(!error.outcome_unknown());
        assert_eq!(statuses(&sim, GET_NTP), vec![Some(status); attempts]);
    }
}

#[tokio::test]
async fn retry_after_is_waited_out_and_the_retry_is_signed_afresh() {
    let (sim, asm) = start();
    script(&sim, GET_NTP, [Reply::new(429).header("retry-after", "1")]);
    asm.ntp().get().send().await.unwrap();
    let requests = received(&sim, GET_NTP);
    for header in ["x-dell-auth-timestamp", "x-dell-auth-signature"] {
        assert_ne!(requests[0].header(header), requests[1].header(header));
    }

    script(
        &sim,
        GET_NTP,
        [Reply::new(503).header("retry-after", "3600")],
    );
    failure(
        asm.ntp().get().send().await,
        ErrorKind::Unavailable,
        "3600s",
    );
    assert_eq!(received(&sim, GET_NTP).len(), 3);
}

#[tokio::test]
async fn any_other_call_is_sent_once() {
    for (fault, is_unknown) in [
        (Fault::drop_after_acting(), true),
        (Fault::drop_before_acting(), true),
        (Fault::status(500), true),
        (Fault::status(502), true),
        (Fault::status(503), true),
        (Fault::status(504), true),
        (Fault::status(501), false),
        (Fault::status(429), false),
        (Fault::status(400), false),
    ] {
        let (sim, asm) = start();
        sim.inject(fault.on(DEPLOY)).unwrap();
        let outcome = asm.deployment().create(&Deployment::new()).send().await;
        let error = outcome.unwrap_err();
        assert_eq!(received(&sim, DEPLOY).len(), 1, "{error}");
        assert_eq!(error.outcome_unknown(), is_unknown, "{error}");
        assert_eq!(error.to_string().contains("outcome is unknown"), is_unknown);
    }
}

#[tokio::test]
async fn the_spec_and_not_the_method_says_what_repeats() {
    let (sim, asm) = start();
    sim.inject(Fault::drop_before_acting()).unwrap();
    let risky = asm
        .deployment()
        .update("d1", &Deployment::new())
        .send()
        .await;
    let harmless = asm.ntp().update(&NtpSettings::new()).send().await;
    assert!(risky.unwrap_err().outcome_unknown() && harmless.unwrap_err().outcome_unknown());
    assert_eq!(received(&sim, "PUT /Deployment/{id}").len(), 1);
    assert_eq!(received(&sim, "PUT /NTP").len(), 4);
}

#[tokio::test]
async fn any_call_is_tried_again_while_it_cannot_connect() {
    // Bound, so that the port is ours, but not listening.
    let closed = TcpSocket::new_v4().unwrap();
    closed.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let url = format!("http://{}", closed.local_addr().unwrap());
    let asm = builder(&url)
        .api_key("some-key", "some-secret")
        .build()
        .unwrap();
    let outcome = asm.deployment().create(&Deployment::new()).send().await;
    let error = failure(
        outcome,
        ErrorKind::Connection,
        "after 4 attempts: could not connect",
    );
    assert!(!error.outcome_unknown() && error.source().is_some());
}

#[tokio::test]
async fn a_call_that_cannot_be_repeated_never_takes_an_idle_connection() {
    let server = RawServer::start(|_| ok("{}"));
    let asm = server.builder().build().unwrap();
    for _ in 0..10 {
        asm.ntp().get().send().await.unwrap();
        asm.deployment()
            .create(&Deployment::new())
            .send()
            .await
            .unwrap();
    }
    let heads = server.heads();
    let uses = |connection| {
        heads
            .iter()
            .filter(|it| it.connection == connection)
            .count()
    };
    let (posts, gets): (Vec<_>, Vec<_>) = heads.iter().partition(|it| it.text.starts_with("POST"));
    assert!(posts.iter().all(|post| uses(post.connection) == 1));
    assert!(gets.iter().any(|get| uses(get.connection) > 1));
}

#[tokio::test]
async fn silence_ends_at_the_clients_timeout_or_the_calls() {
    let patience = Duration::from_millis(100);
    for answer in ["", "HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n{"] {
        let server = RawServer::start(|_| answer.to_owned());
        let asm = server
            .builder()
            .timeout(patience)
            .max_attempts(2)
            .build()
            .unwrap();
        failure(
            asm.ntp().get().send().await,
            ErrorKind::Timeout,
            "after 2 attempts",
        );

        let asm = server.builder().build().unwrap();
        let call = asm
            .deployment()
            .create(&Deployment::new())
            .timeout(patience);
        let error = failure(
            call.send().await,
            ErrorKind::Timeout,
            "failed: timed out after 100ms",
        );
        assert!(error.outcome_unknown());
    }
}

#[tokio::test]
async fn a_calls_own_timeout_also_bounds_its_wait_for_the_login() {
    let server = RawServer::start(|_| String::new());
    let asm = builder(&server.url).build().unwrap();
    let call = asm.deployment().create(&Deployment::new());
    let outcome = call.timeout(MOMENT * 20).send();
    let outcome = tokio::time::timeout(Duration::from_secs(20), outcome).await;
    let error = failure(outcome.unwrap(), ErrorKind::Timeout, "for the login");
    assert!(!error.outcome_unknown());
    assert!(server.heads().len() <= 1, "the password was sent again");
}

#[tokio::test]
async fn a_call_may_wait_longer_than_its_client() {
    let (sim, _) = start();
    let key = sim.issue_key();
    let asm = builder(sim.url())
        .api_key(key.key(), key.secret())
        .timeout(MOMENT);
    sim.inject(Fault::latency(MOMENT * 50)).unwrap();
    let call = asm.build().unwrap().ntp().get().timeout(Duration::MAX);
    call.send().await.unwrap();
}

#[tokio::test]
async fn a_handshake_that_stalls_ends_at_the_connect_timeout() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let asm = builder(&silent.local_addr().unwrap().to_string()).connect_timeout(MOMENT * 20);
    let outcome = asm.build().unwrap().login().await;
    failure(outcome, ErrorKind::Timeout, "could not connect");
}

#[tokio::test]
async fn a_404_is_success_only_after_an_attempt_that_may_have_deleted() {
    let (sim, asm) = start();
    let network = Network::new().with_name("spare");
    let id = asm
        .network()
        .create(&network)
        .send()
        .await
        .unwrap()
        .id
        .unwrap();
    let delete = || asm.network().delete(&id).send();

    sim.inject(Fault::drop_after_acting().times(1)).unwrap();
    delete().await.unwrap();
    assert_eq!(statuses(&sim, DELETE_NETWORK), [None, Some(404)]);

    failure(delete().await, ErrorKind::NotFound, "404");
    sim.inject(Fault::status(429).times(1)).unwrap();
    failure(delete().await, ErrorKind::NotFound, "after 2 attempts");
}
