use std::time::Duration;

use asm_sim::{ApiKey, Simulator};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use jiff::Timestamp;
use serde_json::json;

use crate::http::{Answer, JSON, Session, bearer_login, exchange};

/// Gets `/NTP`, with a signature over `path` made `ahead` seconds from now.
fn signed(sim: &Simulator, pair: &ApiKey, path: &str, ahead: i64) -> Answer {
    let time = (Timestamp::now().as_second() + ahead).to_string();
    let mut mac = Hmac::<sha2::Sha256>::new_from_slice(pair.secret().as_bytes()).unwrap();
    mac.update(format!("{}:GET:{path}:test/1:{time}", pair.key()).as_bytes());
    let headers = [
        ("user-agent", "test/1"),
        ("x-dell-auth-key", pair.key()),
        ("x-dell-auth-timestamp", &time),
        (
            "x-dell-auth-signature",
            &STANDARD.encode(mac.finalize().into_bytes()),
        ),
    ];
    exchange(sim.addr(), "GET /Api/V1/NTP", &headers, "")
}

#[test]
fn checks_the_signature_the_timestamp_and_the_key() {
    let sim = Simulator::start().unwrap();
    let pair = sim.issue_key();
    assert_eq!(signed(&sim, &pair, "/Api/V1/NTP", 0).status, 200);
    assert_eq!(signed(&sim, &pair, "/NTP", 0).status, 401);
    assert_eq!(signed(&sim, &pair, "/Api/V1/NTP", -3600).status, 401);
    assert_eq!(exchange(sim.addr(), "GET /Api/V1/NTP", &[], "").status, 401);
    sim.expire_keys();
    assert_eq!(signed(&sim, &pair, "/Api/V1/NTP", 0).status, 401);
}

#[test]
fn a_skewed_clock_shows_in_the_date_header() {
    let sim = Simulator::start().unwrap();
    let pair = sim.issue_key();
    sim.skew_clock(7200);
    let refused = signed(&sim, &pair, "/Api/V1/NTP", 0);
    assert_eq!(refused.status, 401);
    let date = refused
        .head
        .lines()
        .find_map(|it| it.strip_prefix("date: "));
    let theirs = jiff::fmt::rfc2822::parse(date.unwrap())
        .unwrap()
        .timestamp();
    let ahead = theirs.as_second() - Timestamp::now().as_second();
    assert_eq!(signed(&sim, &pair, "/Api/V1/NTP", ahead).status, 200);
}

#[test]
fn a_login_needs_the_user_the_password_and_the_domain() {
    let builder = Simulator::builder().user("ops", "pw").domain("VXFMLOCAL");
    let sim = builder.start().unwrap();
    let login = |password: &str, domain: &str| {
        let body = json!({"userName": "ops", "password": password, "domain": domain});
        exchange(
            sim.addr(),
            "POST /Api/V1/Authenticate",
            &[JSON],
            &body.to_string(),
        )
    };
    assert_eq!(login("pw", "VXFMLOCAL").json()["userId"], 1);
    assert_eq!(login("admin", "VXFMLOCAL").status, 401);
    assert_eq!(login("pw", "ASMLOCAL").status, 401);
}

#[test]
fn bearer_tokens_are_refreshed_until_the_logout() {
    let sim = Simulator::start().unwrap();
    let body = json!({"refresh_token": bearer_login(sim.addr())["refresh_token"]}).to_string();
    let refresh = || exchange(sim.addr(), "POST /rest/auth/update-token", &[JSON], &body);
    let bearer = format!(
        "Bearer {}",
        refresh().json()["access_token"].as_str().unwrap()
    );
    let headers = [JSON, ("authorization", &bearer)];
    let read = || exchange(sim.addr(), "GET /Api/V1/NTP", &headers, "").status;
    assert_eq!(read(), 200);
    assert_eq!(
        exchange(sim.addr(), "POST /rest/auth/logout", &headers, &body).status,
        204
    );
    assert_eq!(read(), 401);
    assert_eq!(refresh().json()["http_status_code"], 401);
}

#[test]
fn an_access_token_ends_with_its_lifetime() {
    let asm = Session::with(Simulator::builder().token_lifetime(Duration::ZERO));
    assert_eq!(asm.call("GET /NTP").status, 401);
}
