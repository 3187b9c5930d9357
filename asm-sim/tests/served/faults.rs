use asm_sim::{Fault, Reply, Request, Simulator};
use serde_json::json;

use crate::http::Session;

pub fn with(faults: impl IntoIterator<Item = Fault>) -> Session {
    let asm = Session::new();
    faults
        .into_iter()
        .for_each(|it| asm.sim.inject(it).unwrap());
    asm
}

#[test]
fn faults_play_out_in_order_on_their_route() {
    let busy = Reply::error(429, "Slow down").header("retry-after", "1");
    let route = "GET /ManagedDevice/{id}";
    let asm = with([
        Fault::status(503).on(route).after(1).times(1),
        Fault::reply(busy).on(route).after(1).times(1),
    ]);
    assert_eq!(asm.call("GET /ManagedDevice/count").status, 200);
    let answers = [(); 4].map(|()| asm.call("GET /ManagedDevice/x"));
    assert_eq!(answers.each_ref().map(|it| it.status), [404, 503, 429, 404]);
    assert!(answers[2].head.contains("retry-after: 1"));
    assert_eq!(
        answers[2].json()["messages"][0]["displayMessage"],
        "Slow down"
    );
}

#[test]
fn the_record_tells_whether_a_dropped_request_was_acted_on() {
    let asm = with([
        Fault::drop_before_acting().times(1),
        Fault::drop_after_acting().times(1),
    ]);
    for name in ["lost", "kept"] {
        assert_eq!(asm.send("POST /Network", json!({ "name": name })).status, 0);
    }
    let requests = asm.sim.take_requests();
    assert_eq!(
        Vec::from_iter(requests.iter().map(Request::acted)),
        [false, true]
    );
    assert_eq!(requests[1].route(), Some("POST /Network"));
    assert_eq!(requests[1].status(), None);
    assert_eq!(
        asm.column("/Network?filter=eq,name,lost,kept", "name"),
        ["kept"]
    );
}

#[test]
fn paging_goes_wrong() {
    let page = |fault| with([fault]).column("/Network?offset=1&limit=1", "vlanId");
    assert_eq!(page(Fault::ignore_offset()), [10]);
    assert_eq!(page(Fault::ignore_limit()), [20, 30]);
    assert_eq!(
        with([Fault::page_cap(2)]).column("/Network?limit=9", "vlanId"),
        [10, 20]
    );
}

#[test]
fn an_expired_key_stays_expired() {
    let asm = with([Fault::expired_key().times(1)]);
    assert_eq!([(); 2].map(|()| asm.call("GET /NTP").status), [401, 401]);
}

#[test]
fn a_scripted_body_is_repeated_or_cut() {
    let reply = Reply::new(200).body("text/plain", "abc").repeat(3);
    let asm = with([
        Fault::reply(reply.clone()).on("GET /New/{id}"),
        Fault::reply(reply.cut_after(4)),
    ]);
    assert_eq!(asm.call("GET /New/1").text, "abcabcabc");
    let cut = asm.call("GET /NTP");
    assert!(cut.head.contains("content-length: 9"));
    assert_eq!(cut.text, "abca");
}

#[test]
fn a_share_is_the_same_on_every_run() {
    let hits = || {
        let asm = with([Fault::status(503).share(0.2)]);
        Vec::from_iter((0..100).filter(|_| asm.call("GET /NTP").status == 503))
    };
    let first = hits();
    assert!((10..=30).contains(&first.len()), "{first:?}");
    assert_eq!(first, hits());
}

#[test]
fn a_fault_that_could_never_work_is_an_error() {
    let sim = Simulator::start().unwrap();
    for (fault, cause) in [
        (
            Fault::page_cap(1).on("GET /Netwrok"),
            "no route `GET /Netwrok`",
        ),
        (
            Fault::status(503).on("GET /Netwrok"),
            "no route `GET /Netwrok`",
        ),
        (Fault::status(503).on("/Network"), "not a method and a path"),
        (Fault::status(503).share(20.0), "from 0 to 1"),
        (Fault::restart(0), "at least one request"),
        (Fault::status(42), "42 is not a final status"),
        (
            Fault::reply(Reply::new(200).header("a b", "c")),
            "not a valid header",
        ),
    ] {
        let message = sim.inject(fault).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn recording_can_be_switched_off() {
    let asm = Session::with(Simulator::builder().record(false));
    asm.get("/NTP");
    assert!(asm.sim.requests().is_empty());
}
