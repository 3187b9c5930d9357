//! Waiters that follow a call of another resource, or a 202's `Location`.

use std::time::Duration;

use jobs_spec::{Client, ErrorKind};

use crate::client;
use crate::server::Server;

const JSON: &str = "content-type: application/json";
const MOMENT: Duration = Duration::from_millis(1);

fn lines<const N: usize>(server: &Server) -> [String; N] {
    [(); N].map(|()| {
        server
            .request()
            .head
            .split(" HTTP")
            .next()
            .unwrap()
            .to_owned()
    })
}

#[test]
fn the_id_of_another_resources_job_comes_from_the_reply() {
    let server = Server::json(&[
        r#"{"id":"r1","task":{"id":"t1"}}"#,
        r#"{"state":"running"}"#,
        r#"{"id":"t1","state":"done"}"#,
    ]);
    let job = client!(Client, server).disks().wipe("d1").send_and_wait();
    assert_eq!(
        job.interval(MOMENT).wait_blocking().unwrap().id.unwrap(),
        "t1"
    );
    assert_eq!(
        lines(&server),
        ["POST /disks/d1/wipe", "GET /tasks/t1", "GET /tasks/t1"]
    );
}

#[test]
fn a_location_is_polled_on_the_same_host_only() {
    let server = Server::new([
        (202, "location: /queue/7?key=a", ""),
        (200, JSON, r#"{"state":"failed"}"#),
        (202, "location: http://127.0.0.1:1/queue/7", ""),
        (202, JSON, ""),
    ]);
    let copy = || {
        client!(Client, server)
            .disks()
            .copy("d1")
            .send_and_wait()
            .wait_blocking()
            .unwrap_err()
    };
    assert_eq!(copy().kind(), ErrorKind::JobFailed);
    assert_eq!(
        lines(&server),
        ["POST /disks/d1/copy", "GET /queue/7?key=a"]
    );
    for error in [copy(), copy()] {
        assert_eq!(
            (error.kind(), error.was_accepted()),
            (ErrorKind::JobNotSeen, true),
            "{error}"
        );
    }
}

#[test]
fn an_error_tells_a_lost_call_from_a_running_job() {
    let server = Server::new([
        (504, JSON, ""),
        (200, JSON, r#"{"task":{"id":"t1"}}"#),
        (200, JSON, r#"{"state":"running"}"#),
    ]);
    let wipe = || client!(Client, server).disks().wipe("d1").send_and_wait();
    let lost = wipe().wait_blocking().unwrap_err();
    let running = wipe().deadline(MOMENT).wait_blocking().unwrap_err();
    assert!(lost.outcome_unknown() && !lost.was_accepted());
    assert!(running.outcome_unknown() && running.was_accepted());
    assert_eq!(running.job_id(), Some("t1"));
}
