//! Logging in, again and out.

use std::time::Duration;

use asm_generated::models::Network;
use asm_generated::{Client, Error, ErrorKind, Format};
use asm_sim::{Fault, Reply, Simulator};
use tokio::task::JoinSet;

use crate::support::*;

const BEARER_LOGIN: &str = "POST /rest/auth/login";
const REFRESH: &str = "POST /rest/auth/update-token";

async fn call(asm: &Client) -> Result<(), Error> {
    asm.ntp().get().send().await.map(drop)
}

async fn hundred_at_once(asm: &Client) -> Vec<Result<(), Error>> {
    let calls: JoinSet<_> = (0..100).map(|_| asm.ntp().get().send()).collect();
    let outcomes = calls.join_all().await;
    outcomes.into_iter().map(|it| it.map(drop)).collect()
}

fn bearer(sim: &Simulator) -> Client {
    builder(sim.url())
        .bearer_login("admin", "admin")
        .build()
        .unwrap()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_hundred_tasks_share_each_login() {
    let (sim, asm) = start();
    for logins in 1..=3 {
        assert!(hundred_at_once(&asm).await.iter().all(Result::is_ok));
        assert_eq!(received(&sim, LOGIN).len(), logins);
        sim.expire_keys();
    }
    assert_eq!(received(&sim, LOGIN)[0].header("x-dell-auth-key"), None);
}

#[tokio::test]
async fn a_401_leads_to_one_login_and_one_resend() {
    let (sim, _) = start();
    let asm = builder(sim.url()).max_attempts(1).build().unwrap();
    sim.inject(Fault::expired_key().times(1)).unwrap();
    let network = Network::new().with_name("spare");
    asm.network().create(&network).send().await.unwrap();
    let acted: Vec<_> = received(&sim, "POST /Network")
        .iter()
        .map(|it| it.acted())
        .collect();
    assert_eq!(acted, [false, true]);

    sim.take_requests();
    sim.inject(Fault::expired_key()).unwrap();
    failure(call(&asm).await, ErrorKind::Authentication, "401");
    assert_eq!(statuses(&sim, GET_NTP), [Some(401); 2]);
    assert_eq!(received(&sim, LOGIN).len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_refused_password_is_not_tried_again_unasked() {
    let (sim, asm) = start();
    let locked = r#"{"messages":[{"displayMessage":"Account ops7 is locked"}]}"#;
    script(&sim, LOGIN, [json(401, locked)]);
    let mut outcomes = hundred_at_once(&asm).await;
    outcomes.push(call(&asm).await);
    for outcome in outcomes {
        let error = failure(outcome, ErrorKind::Authentication, "Account ops7 is locked");
        assert!(
            error
                .to_string()
                .starts_with("GET /NTP failed: could not log in")
        );
    }
    assert_eq!(sim.requests().len(), 1);

    asm.login().await.unwrap();
    call(&asm).await.unwrap();
}

#[tokio::test]
async fn a_refusal_counts_though_its_caller_gave_up() {
    let (sim, asm) = start();
    let asm = asm.as_user("admin", "wrong");
    sim.inject(Fault::latency(MOMENT * 100).on(LOGIN)).unwrap();
    let impatient = tokio::spawn(asm.ntp().get().send());
    while sim.requests().is_empty() {
        tokio::time::sleep(MOMENT).await;
    }
    impatient.abort();
    failure(call(&asm).await, ErrorKind::Authentication, "401");
    assert_eq!(sim.requests().len(), 1);
}

#[tokio::test]
async fn an_outage_of_the_login_is_retried_and_not_remembered() {
    let (sim, asm) = start();
    sim.inject(Fault::status(503).on(LOGIN).times(5)).unwrap();
    let outcome = asm.network().create(&Network::new()).send().await;
    assert!(!failure(outcome, ErrorKind::Unavailable, "could not log in").outcome_unknown());
    assert_eq!(sim.requests().len(), 4);
    call(&asm).await.unwrap();
}

#[tokio::test]
async fn a_login_route_that_is_missing_during_a_restart_is_tried_again() {
    let (sim, asm) = start();
    script(&sim, LOGIN, [Reply::new(404)]);
    failure(call(&asm).await, ErrorKind::Authentication, "404");
    call(&asm).await.unwrap();
}

#[tokio::test]
async fn a_login_that_gives_no_key_is_a_clear_error() {
    for (reply, says) in [
        (json(200, "{}"), "`apiKey`"),
        (
            json(200, r#"{"apiKey":"k1","apiSecret":null}"#),
            "`apiSecret`",
        ),
        (Reply::new(200).body("text/plain", "Welcome"), "`apiKey`"),
        (Reply::new(404), "could not log in"),
    ] {
        let (sim, asm) = start();
        script(&sim, LOGIN, [reply]);
        failure(call(&asm).await, ErrorKind::Authentication, says);
        assert_eq!(sim.requests().len(), 1);
    }
}

#[tokio::test]
async fn after_a_logout_the_next_call_logs_in() {
    let (sim, asm) = start();
    asm.login().await.unwrap();
    asm.login().await.unwrap();
    asm.clone().logout().await.unwrap();
    assert_eq!(received(&sim, LOGIN).len(), 1);
    call(&asm).await.unwrap();
    assert_eq!(received(&sim, LOGIN).len(), 2);
}

#[tokio::test]
async fn another_user_has_a_session_of_their_own_in_the_same_domain() {
    let password = "<\"é&'\\ >";
    for format in [Format::Json, Format::Xml] {
        let sim = Simulator::builder()
            .domain("VXFMLOCAL")
            .user("ops", password);
        let sim = sim.start().unwrap();
        let asm = builder(sim.url())
            .domain("VXFMLOCAL")
            .format(format)
            .build()
            .unwrap();
        for client in [&asm, &asm.as_user("ops", password), &asm] {
            call(client).await.unwrap();
        }
        let requests = received(&sim, GET_NTP);
        let keys: Vec<_> = requests
            .iter()
            .map(|it| it.header("x-dell-auth-key"))
            .collect();
        assert!(keys[0] != keys[1] && keys[0] == keys[2]);
    }
}

#[tokio::test]
async fn a_key_pair_never_logs_in() {
    let (sim, _) = start();
    let key = sim.issue_key();
    let asm = Client::builder(sim.url())
        .api_key(key.key(), key.secret())
        .build()
        .unwrap();
    call(&asm).await.unwrap();
    sim.skew_clock(-7200);
    call(&asm).await.unwrap();
    sim.expire_keys();
    failure(call(&asm).await, ErrorKind::Authentication, "401");
    assert_eq!(statuses(&sim, GET_NTP), [200, 401, 200, 401].map(Some));
    assert!(received(&sim, LOGIN).is_empty());
}

#[tokio::test]
async fn without_credentials_nothing_is_sent() {
    let (sim, _) = start();
    let asm = Client::builder(sim.url()).build().unwrap();
    failure(
        call(&asm).await,
        ErrorKind::Authentication,
        "without a user",
    );
    assert!(sim.requests().is_empty());
}

#[tokio::test]
async fn calls_are_signed_with_the_appliances_time() {
    let (sim, asm) = start();
    for skew in [3600, -86_400, 0] {
        sim.skew_clock(skew);
        call(&asm).await.unwrap();
    }
    assert_eq!(statuses(&sim, GET_NTP), [200, 401, 200, 401, 200].map(Some));
}

#[tokio::test]
async fn a_refusal_names_the_skew_if_there_is_one() {
    let (sim, asm) = start();
    sim.inject(Fault::status(401)).unwrap();
    assert!(!call(&asm).await.unwrap_err().to_string().contains("clock"));
    sim.skew_clock(3650);
    let error = failure(
        call(&asm).await,
        ErrorKind::Authentication,
        "its clock is 36",
    );
    assert!(error.to_string().contains("seconds ahead of"), "{error}");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_bearer_token_is_refreshed_before_the_password_is_used_again() {
    let (sim, _) = start();
    let asm = bearer(&sim);
    let counts = || [BEARER_LOGIN, REFRESH].map(|route| received(&sim, route).len());
    call(&asm).await.unwrap();
    let request = &received(&sim, GET_NTP)[0];
    assert!(
        request
            .header("authorization")
            .unwrap()
            .starts_with("Bearer ")
    );
    assert_eq!(request.header("x-dell-auth-key"), None);

    sim.expire_keys();
    assert!(hundred_at_once(&asm).await.iter().all(Result::is_ok));
    assert_eq!(counts(), [1, 1]);

    sim.expire_keys();
    sim.expire_refresh_tokens();
    call(&asm).await.unwrap();
    assert_eq!(counts(), [2, 2]);

    asm.logout().await.unwrap();
    assert!(received(&sim, "POST /rest/auth/logout")[0].acted());
}

#[tokio::test]
async fn a_logout_ends_a_session_whose_access_token_has_expired() {
    let (sim, _) = start();
    let asm = bearer(&sim);
    asm.login().await.unwrap();
    sim.expire_keys();
    asm.logout().await.unwrap();
    let logouts = received(&sim, "POST /rest/auth/logout");
    assert!(logouts.last().unwrap().acted());

    asm.login().await.unwrap();
    sim.expire_keys();
    sim.expire_refresh_tokens();
    asm.logout().await.unwrap();
    assert_eq!(received(&sim, BEARER_LOGIN).len(), 2);
}

#[tokio::test]
async fn a_token_near_its_end_is_refreshed_without_a_401() {
    for lifetime in ["0.001", "\"0.001\""] {
        let (sim, _) = start();
        let tokens =
            format!(r#"{{"access_token":"a1","refresh_token":"r1","expires_in":{lifetime}}}"#);
        script(&sim, BEARER_LOGIN, [json(200, &tokens)]);
        let asm = bearer(&sim);
        asm.login().await.unwrap();
        tokio::time::sleep(MOMENT).await;
        call(&asm).await.unwrap();
        assert_eq!(
            received(&sim, REFRESH)[0].text(),
            r#"{"refresh_token":"r1"}"#
        );
        assert_eq!(statuses(&sim, GET_NTP), [Some(200)]);
    }
}

#[tokio::test]
async fn a_bearer_login_without_a_token_is_a_clear_error() {
    let (sim, _) = start();
    script(&sim, BEARER_LOGIN, [json(200, "{}")]);
    failure(
        bearer(&sim).login().await,
        ErrorKind::Authentication,
        "`access_token`",
    );
}

/// Moves the client's clock on. The simulator has a clock of its own.
async fn let_pass(seconds: u64) {
    tokio::time::pause();
    tokio::time::advance(Duration::from_secs(seconds)).await;
    tokio::time::resume();
}

#[tokio::test]
async fn a_token_that_is_still_valid_outlasts_an_outage_of_the_login_service() {
    for (fault, tries_password) in [
        (Fault::status(503), false),
        (Fault::drop_before_acting(), false),
        (Fault::status(401), true),
    ] {
        let sim = Simulator::builder().token_lifetime(Duration::from_secs(1000));
        let sim = sim.start().unwrap();
        let asm = bearer(&sim);
        asm.login().await.unwrap();
        sim.take_requests();
        sim.inject(fault.on(REFRESH)).unwrap();
        sim.inject(Fault::status(503).on(BEARER_LOGIN)).unwrap();

        // The refresh is due after 800 seconds, and again when half of the rest has passed.
        for (seconds, refreshes) in [(810, 1), (10, 1), (100, 2)] {
            let_pass(seconds).await;
            call(&asm).await.unwrap();
            assert_eq!(received(&sim, REFRESH).len(), refreshes);
        }
        assert_eq!(statuses(&sim, GET_NTP), [Some(200); 3]);
        assert_eq!(!received(&sim, BEARER_LOGIN).is_empty(), tries_password);

        let_pass(100).await;
        failure(call(&asm).await, ErrorKind::Unavailable, "could not log in");
    }
}

#[tokio::test]
async fn a_session_can_be_ended_after_a_renewal_failed() {
    let (sim, _) = start();
    let asm = bearer(&sim);
    asm.login().await.unwrap();
    sim.expire_keys();
    for route in [REFRESH, BEARER_LOGIN] {
        sim.inject(Fault::status(503).on(route)).unwrap();
    }
    failure(call(&asm).await, ErrorKind::Unavailable, "could not log in");
    sim.clear_faults();
    asm.logout().await.unwrap();
    assert!(
        received(&sim, "POST /rest/auth/logout")
            .last()
            .unwrap()
            .acted()
    );
}
