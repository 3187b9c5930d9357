//! Sending a call and waiting for the job that it starts, and no other.

use std::sync::mpsc;

use asm_generated::models::{
    Deployment, DiscoveryRequest, FirmwareRepository, JobStatus, OsRepository,
};
use asm_generated::{Client, Error, ErrorKind};
use asm_sim::{Fault, Reply, Simulator};

use crate::support::*;

const POLL: &str = "GET /Deployment/{id}";
const UPDATE: &str = "PUT /Deployment/{id}";

fn status(word: &str) -> Reply {
    json(200, &format!(r#"{{"id":"d1","status":"{word}"}}"#))
}

/// An appliance that accepts any write with 204, and whose polls give these replies, the last for good.
fn polled(route: &str, writes: &str, mut replies: Vec<Reply>) -> (Simulator, Client) {
    let (sim, asm) = start();
    let last = replies.pop().unwrap();
    script(&sim, route, replies);
    sim.inject(Fault::reply(last).on(route)).unwrap();
    sim.inject(Fault::reply(Reply::new(204)).on(writes))
        .unwrap();
    (sim, asm)
}

/// Updates a deployment. The first reply is to the read before the call.
async fn update(body: Deployment, polls: Vec<Reply>) -> Result<Option<Deployment>, Error> {
    let (sim, asm) = polled(POLL, UPDATE, polls);
    let waiter = asm.deployment().update("d1", &body).send_and_wait();
    // Long enough for any scripted polls, unless they all look alike.
    let outcome = waiter.interval(MOMENT).settling_time(MOMENT * 1500).await;
    assert_eq!(received(&sim, UPDATE).len(), 1);
    outcome
}

async fn update_through(statuses: &str) -> Result<Option<Deployment>, Error> {
    update(Deployment::new(), statuses.split(' ').map(status).collect()).await
}

#[tokio::test]
async fn the_previous_jobs_ending_is_not_this_ones() {
    let outcome = update_through("complete complete complete complete in_progress error").await;
    assert!(!failure(outcome, ErrorKind::JobFailed, "`error`").outcome_unknown());
    let outcome = update_through("error error error error in_progress complete").await;
    assert_eq!(outcome.unwrap().unwrap().id.unwrap(), "d1");
}

#[tokio::test]
async fn another_ending_is_a_sign_that_the_job_ran() {
    update_through("error complete").await.unwrap();
    update_through("lifecycle_mode lifecycle_mode complete")
        .await
        .unwrap();
    failure(
        update_through("complete error").await,
        ErrorKind::JobFailed,
        "",
    );
}

#[tokio::test]
async fn new_log_entries_are_a_sign_and_only_they_explain_a_failure() {
    let logged = |status: &str, messages: &[&str]| {
        let entries = Vec::from_iter(
            messages
                .iter()
                .map(|it| serde_json::json!({"level": "error", "message": it})),
        );
        json(
            200,
            &serde_json::json!({"status": status, "jobDetails": entries}).to_string(),
        )
    };
    let polls = vec![logged("complete", &["a"]), logged("complete", &["a", "b"])];
    failure(
        update(Deployment::new(), polls).await,
        ErrorKind::JobNotSeen,
        "no sign",
    );

    let polls = vec![logged("error", &["Old"]), logged("error", &["Old", "New"])];
    failure(
        update(Deployment::new(), polls).await,
        ErrorKind::JobFailed,
        "`error`: New",
    );

    // The log runs ahead of the status by one poll.
    let polls = vec![
        logged("complete", &[]),
        logged("complete", &["Queued"]),
        logged("error", &["Queued"]),
    ];
    failure(
        update(Deployment::new(), polls).await,
        ErrorKind::JobFailed,
        "",
    );
}

#[tokio::test]
async fn with_no_sign_of_the_job_the_outcome_is_unknown() {
    let dated = |date| {
        json(
            200,
            &format!(r#"{{"status":"Deployed","updatedDate":"{date}"}}"#),
        )
    };
    let (dates, unread, earlier) = tokio::join!(
        update(
            Deployment::new(),
            vec![dated("2024-05-09"), dated("2024-05-10")]
        ),
        update(Deployment::new(), vec![Reply::new(500), status("complete")]),
        // What ends here was running before the call.
        update_through("in_progress in_progress complete"),
    );
    for outcome in [dates, unread, earlier] {
        let error = failure(outcome, ErrorKind::JobNotSeen, "may be an earlier job's");
        assert!(error.outcome_unknown());
        assert_eq!(error.job_id(), Some("d1"));
    }
}

#[tokio::test]
async fn a_job_that_runs_after_an_earlier_one_is_followed() {
    let outcome = update_through("in_progress complete complete in_progress error").await;
    failure(outcome, ErrorKind::JobFailed, "");
}

#[tokio::test]
async fn a_teardown_waits_for_the_removal_unless_it_is_partial() {
    let polls = || {
        vec![
            status("complete"),
            status("in_progress"),
            status("complete"),
            Reply::new(404),
        ]
    };
    let teardown = Deployment::new().with_teardown(true);
    assert_eq!(update(teardown.clone(), polls()).await.unwrap(), None);
    assert!(
        update(teardown.with_individual_teardown(true), polls())
            .await
            .unwrap()
            .is_some()
    );
}

#[tokio::test]
async fn a_deletion_ignores_the_failure_that_it_was_made_for() {
    let mut polls = vec![status("error"); 20];
    polls.push(Reply::new(404));
    let (_sim, asm) = polled(POLL, "DELETE /Deployment/{id}", polls);
    asm.deployment()
        .delete("d1")
        .send_and_wait()
        .interval(MOMENT)
        .await
        .unwrap();
}

#[tokio::test]
async fn a_call_answered_204_is_waited_for_by_the_id_that_it_was_given() {
    let migrate = "PUT /Deployment/migrate/{serviceId}/{serverId}";
    let polls = ["complete", "complete", "pending", "error"].map(status);
    let (sim, asm) = polled(POLL, migrate, polls.into());
    let waiter = asm.deployment().migrate("d1", "s1").send_and_wait();
    failure(
        waiter.interval(MOMENT).await,
        ErrorKind::JobFailed,
        "GET /Deployment/d1",
    );
    assert_eq!(received(&sim, POLL).len(), 4);

    let polls = ["available", "available", "copying", "errors"];
    let polls = polls.map(|it| json(200, &format!(r#"{{"state":"{it}"}}"#)));
    let (_sim, asm) = polled(
        "GET /OSRepository/{id}",
        "PUT /OSRepository/sync/{id}",
        polls.into(),
    );
    let waiter = asm
        .os_repository()
        .sync("r1", &OsRepository::new())
        .send_and_wait();
    failure(
        waiter.interval(MOMENT).await,
        ErrorKind::JobFailed,
        "`errors`",
    );
}

#[tokio::test]
async fn a_new_item_is_found_by_the_reply_and_never_by_the_body() {
    let copy = Deployment::new().with_id("original");
    let (sim, asm) = polled(POLL, "POST /Deployment", vec![status("complete")]);
    let outcome = asm.deployment().create(&copy).send_and_wait().await;
    assert!(failure(outcome, ErrorKind::JobNotSeen, "names no job").outcome_unknown());
    assert!(received(&sim, POLL).is_empty());

    let (sim, asm) = start();
    script(
        &sim,
        "POST /Deployment",
        [Reply::new(201).header("location", "/Api/V1/Deployment/d1")],
    );
    script(&sim, POLL, [Reply::new(404), status("complete")]);
    let (sender, reports) = mpsc::channel();
    let waiter = asm
        .deployment()
        .create(&copy)
        .send_and_wait()
        .interval(MOMENT);
    let waiter = waiter.on_progress(move |it| {
        sender
            .send((it.polls(), it.id().unwrap().to_owned()))
            .unwrap()
    });
    waiter.await.unwrap();
    assert_eq!(
        Vec::from_iter(reports),
        [0, 1, 2].map(|polls| (polls, "d1".to_owned()))
    );
}

#[tokio::test]
async fn a_catalogue_that_needs_approval_ends_the_wait_at_once() {
    let (sim, asm) = start();
    let poll = "GET /FirmwareRepository/{id}";
    sim.inject(Fault::reply(json(200, r#"{"state":"needsApproval"}"#)).on(poll))
        .unwrap();
    let repositories = asm.firmware_repository();
    let created = repositories
        .create(&FirmwareRepository::new())
        .send_and_wait();
    for waiter in [created, repositories.wait_until_available("r1")] {
        failure(waiter.await, ErrorKind::NeedsAction, "approve it");
    }
    assert_eq!(received(&sim, poll).len(), 2);
}

#[tokio::test]
async fn each_failed_device_of_a_discovery_is_named() {
    let devices = r#"[{"ipAddress":"10.0.0.1","status":"SUCCESS"},
        {"ipAddress":"10.0.0.2","serviceTag":"T2","status":"FAILED","statusMessage":"Bad login"},
        {"status":"ERROR"}]"#;
    for ending in ["SUCCESS", "FAILED"] {
        let (sim, asm) = start();
        script(
            &sim,
            "POST /DiscoveryRequest",
            [json(201, r#"{"id":"r1"}"#)],
        );
        let poll = json(
            200,
            &format!(r#"{{"status":"{ending}","devices":{devices}}}"#),
        );
        script(&sim, "GET /DiscoveryRequest/{id}", [poll]);
        let waiter = asm
            .discovery_request()
            .create(&DiscoveryRequest::new())
            .send_and_wait();
        let error = failure(
            waiter.await,
            ErrorKind::JobFailed,
            "10.0.0.2 (T2) failed: Bad login",
        );
        let parts = Vec::from_iter(
            error
                .failed_parts()
                .iter()
                .map(|it| (it.name(), it.reason())),
        );
        assert_eq!(
            parts,
            [("10.0.0.2 (T2)", "Bad login"), ("devices[2]", "ERROR")]
        );
    }
}

#[tokio::test]
async fn a_refused_call_starts_no_wait() {
    let (sim, asm) = start();
    let outcome = asm
        .deployment()
        .update("d1", &Deployment::new())
        .send_and_wait()
        .await;
    assert!(!failure(outcome, ErrorKind::NotFound, "PUT /Deployment/d1").outcome_unknown());
    assert_eq!(received(&sim, POLL).len(), 1);
}

const JOB_STATUS: &str = "GET /JobHistory/{jobName}/status";

#[tokio::test]
async fn a_jobs_bare_status_is_waited_for() {
    let (sim, asm) = start();
    let wait = || {
        asm.job_history()
            .wait_until_finished("Job-1")
            .interval(MOMENT)
    };
    script(
        &sim,
        JOB_STATUS,
        ["STARTING", "UNKNOWN", "\"SUCCESSFUL\""].map(|it| json(200, it)),
    );
    assert_eq!(wait().await.unwrap(), JobStatus::Successful);
    script(&sim, JOB_STATUS, [json(200, "ABNORMAL_TERMINATION")]);
    failure(wait().await, ErrorKind::JobFailed, "`ABNORMAL_TERMINATION`");
}

/// A discovery that is answered 202, whose job ends in `ending`.
async fn accepted(
    link: &str,
    body: &str,
    ending: &str,
    discovery: Reply,
) -> Result<DiscoveryRequest, Error> {
    let (sim, asm) = start();
    script(
        &sim,
        "POST /DiscoveryRequest",
        [json(202, body).header("link", link)],
    );
    script(
        &sim,
        JOB_STATUS,
        ["IN_PROGRESS", ending].map(|it| json(200, it)),
    );
    script(&sim, "GET /DiscoveryRequest/{id}", [discovery]);
    let waiter = asm
        .discovery_request()
        .create(&DiscoveryRequest::new())
        .send_and_wait();
    let outcome = waiter.interval(MOMENT).await;
    let polls = received(&sim, JOB_STATUS);
    assert_eq!(
        Vec::from_iter(polls.iter().map(|it| it.path())),
        ["/Api/V1/JobHistory/Job-7a/status"; 2]
    );
    outcome
}

#[tokio::test]
async fn a_discovery_answered_202_is_followed_through_its_job() {
    for link in [
        "Job-7a",
        "<https://asm.test/Api/V1/JobHistory/Job-7a/status>; rel=\"monitor\"",
    ] {
        accepted(link, "", "SUCCESSFUL", Reply::new(500))
            .await
            .unwrap();
        let outcome = accepted(link, "", "FAILED", Reply::new(500)).await;
        assert_eq!(
            failure(outcome, ErrorKind::JobFailed, "`FAILED`").job_id(),
            Some("Job-7a")
        );
    }
}

#[tokio::test]
async fn after_its_job_a_discovery_is_read_for_its_devices() {
    let with_id = |ending, discovery| accepted("Job-7a", r#"{"id":"r1"}"#, ending, discovery);
    let device = |status| {
        json(
            200,
            &format!(
                r#"{{"status":"SUCCESS","devices":[{{"ipAddress":"10.0.0.2","status":"{status}"}}]}}"#
            ),
        )
    };
    assert_eq!(
        with_id("SUCCESSFUL", device("SUCCESS"))
            .await
            .unwrap()
            .devices()
            .len(),
        1
    );
    assert_eq!(
        with_id("SUCCESSFUL", Reply::new(404))
            .await
            .unwrap()
            .id
            .unwrap(),
        "r1"
    );
    for ending in ["SUCCESSFUL", "FAILED"] {
        failure(
            with_id(ending, device("FAILED")).await,
            ErrorKind::JobFailed,
            "10.0.0.2 failed",
        );
    }
    failure(
        with_id("CANCELLED", device("SUCCESS")).await,
        ErrorKind::JobFailed,
        "`CANCELLED`",
    );
}

#[tokio::test]
async fn the_log_alone_is_believed_only_after_the_settling_time() {
    let queued = |word: &str| {
        json(
            200,
            &format!(
                r#"{{"status":"{word}","jobDetails":[{{"level":"info","message":"Queued"}}]}}"#
            ),
        )
    };
    let polls = ["complete", "complete", "complete", "in_progress", "error"].map(queued);
    let polls = [status("complete")].into_iter().chain(polls).collect();
    failure(
        update(Deployment::new(), polls).await,
        ErrorKind::JobFailed,
        "`error`",
    );
    update(
        Deployment::new(),
        vec![status("complete"), queued("complete")],
    )
    .await
    .unwrap();
}

#[tokio::test]
async fn an_unlisted_status_may_be_an_earlier_job() {
    let outcome = update_through("Rekeying complete complete in_progress error").await;
    failure(outcome, ErrorKind::JobFailed, "`error`");
    update_through("Rekeying in_progress complete")
        .await
        .unwrap();
}

#[tokio::test]
async fn devices_that_cannot_be_read_are_no_success() {
    let route = "GET /DiscoveryRequest/{id}";
    for devices in [
        r#"{"status":"FAILED"}"#,
        r#"["FAILED"]"#,
        r#"[{"status":{}}]"#,
    ] {
        let poll = json(
            200,
            &format!(r#"{{"id":"r1","status":"SUCCESS","devices":{devices}}}"#),
        );
        let (_sim, asm) = polled(route, UPDATE, vec![poll]);
        let outcome = asm.discovery_request().wait_until_finished("r1").await;
        failure(outcome, ErrorKind::Decode, "may hide a failure");
    }
}

#[tokio::test]
async fn a_proxys_404_is_a_removal_only_while_the_api_answers() {
    for missing in [
        Reply::new(404),
        json(404, r#"{"message":"no Route matched"}"#),
    ] {
        let (sim, asm) = start();
        asm.login().await.unwrap();
        sim.inject(Fault::reply(missing.clone())).unwrap();
        let waiter = asm.deployment().wait_until_removed("d1").interval(MOMENT);
        let outcome = waiter.deadline(MOMENT * 50).await;
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::DeadlineExceeded);

        let (_sim, asm) = polled(POLL, UPDATE, vec![missing]);
        asm.deployment().wait_until_removed("d1").await.unwrap();
    }
}

#[tokio::test]
async fn a_discovery_is_sent_as_dells_clients_send_it_and_may_be_accepted_without_a_body() {
    use asm_generated::Model;
    use asm_generated::models::{DeviceDiscoveryRequest, DeviceDiscoveryRequests};

    let route = "POST /DiscoveryRequest";
    let (sim, asm) = start();
    script(&sim, route, vec![Reply::new(202)]);
    let range = DeviceDiscoveryRequest::new().with_device_start_ip("10.0.0.1");
    let ranges = DeviceDiscoveryRequests::new().with_discover_ip_range_device_requests([range]);
    let printed = r#"{"discoverIpRangeDeviceRequests":[{"deviceStartIp":"10.0.0.1"}]}"#;
    let read = DeviceDiscoveryRequests::from_json(printed).unwrap();
    assert_eq!(
        read.discover_ip_range_device_requests,
        ranges.discover_ip_range_device_requests
    );

    let body = DiscoveryRequest::new().with_discovery_request_list(ranges);
    asm.discovery_request().create(&body).await.unwrap();
    let sent = r#"{"discoveryRequestList":{"DiscoverIPRangeDeviceRequest":[{"deviceStartIp":"10.0.0.1"}]}}"#;
    assert_eq!(received(&sim, route)[0].text(), sent);
}
