//! Waiting for jobs.

use std::sync::mpsc;

use asm_generated::models::Deployment;
use asm_generated::{Client, ErrorKind, Waiter};
use asm_sim::{Fault, Reply};

use crate::raw_server::RawServer;
use crate::support::*;

const POLL: &str = "GET /Deployment/{id}";

fn status(word: &str) -> Reply {
    json(200, &format!(r#"{{"id":"d1","status":"{word}"}}"#))
}

fn deployed(asm: &Client) -> Waiter<Deployment> {
    asm.deployment().wait_until_deployed("d1").interval(MOMENT)
}

#[tokio::test]
async fn a_wait_goes_on_through_bad_polls_and_reports_each() {
    let (sim, asm) = start();
    let polls = [
        status("In Progress"),
        json(200, r#"{"id":"d1"}"#),
        Reply::new(500),
        Reply::new(200),
        Reply::new(404),
        status("completed_with_surprises"),
        status("Deployed"),
    ];
    script(&sim, POLL, polls);
    let (sender, reports) = mpsc::channel();
    let waiter = deployed(&asm).on_progress(move |progress| {
        let status = progress.status().unwrap().to_owned();
        let report = (progress.polls(), progress.error().is_some(), status);
        sender.send(report).unwrap();
    });
    assert_eq!(waiter.wait().await.unwrap().id.as_deref(), Some("d1"));

    let reports: Vec<_> = reports.iter().collect();
    let failed: Vec<_> = reports.iter().filter(|it| it.1).map(|it| it.0).collect();
    assert_eq!((reports.len(), failed), (7, vec![3, 4, 5]));
    assert_eq!(reports[4].2, "IN_PROGRESS");
    assert_eq!(reports[5].2, "completed_with_surprises");
}

#[tokio::test]
async fn a_failed_job_gives_its_own_account() {
    let (sim, asm) = start();
    let job = r#"{"status":"error","jobDetails":[{"level":"info","message":"Started"},
        {"level":"ERROR","message":"No boot disk"},{"level":"error","message":"Gave up"}]}"#;
    script(&sim, POLL, [status("pending"), json(200, job)]);
    let error = failure(deployed(&asm).wait().await, ErrorKind::JobFailed, "");
    assert_eq!(
        error.to_string(),
        "waiting on GET /Deployment/d1 failed: \
         the job ended with the status `error`: No boot disk; Gave up"
    );
    assert_eq!(error.job_status(), Some("error"));
}

#[tokio::test]
async fn a_job_that_never_ends_fails_at_the_deadline_with_its_last_status() {
    for (word, named) in [("in_progress", "IN_PROGRESS"), ("done", "done")] {
        let (sim, asm) = start();
        sim.inject(Fault::reply(status(word))).unwrap();
        let outcome = deployed(&asm).deadline(MOMENT * 50).wait().await;
        let error = failure(outcome, ErrorKind::DeadlineExceeded, named);
        assert_eq!(error.job_status(), Some(named));
    }
}

#[tokio::test]
async fn a_poll_that_hangs_does_not_outlast_the_deadline() {
    let asm = RawServer::start(|_| String::new())
        .builder()
        .build()
        .unwrap();
    let outcome = deployed(&asm).deadline(MOMENT).wait().await;
    failure(
        outcome,
        ErrorKind::DeadlineExceeded,
        "no poll gave a status",
    );
}

#[tokio::test]
async fn a_job_that_is_not_there_ends_the_wait() {
    let (sim, asm) = start();
    failure(deployed(&asm).wait().await, ErrorKind::NotFound, "404");
    assert_eq!(received(&sim, POLL).len(), 1);

    script(&sim, POLL, [status("pending")]);
    let error = failure(deployed(&asm).wait().await, ErrorKind::NotFound, "404");
    assert_eq!(error.job_status(), Some("pending"));
}

#[tokio::test]
async fn a_removal_ends_only_when_the_item_is_gone() {
    let (sim, asm) = start();
    let removed = |asm: &Client| {
        asm.deployment()
            .wait_until_removed("d1")
            .interval(MOMENT)
            .wait()
    };
    script(&sim, POLL, [status("complete"), Reply::new(500)]);
    removed(&asm).await.unwrap();
    assert_eq!(statuses(&sim, POLL), [200, 500, 404].map(Some));

    script(&sim, LOGIN, [Reply::new(404)]);
    failure(
        removed(&client(&sim)).await,
        ErrorKind::Authentication,
        "log in",
    );
}

#[tokio::test]
async fn a_failure_from_before_a_removal_is_not_taken_for_its_own() {
    let (sim, asm) = start();
    let removed = || asm.deployment().wait_until_removed("d1").interval(MOMENT);
    script(&sim, POLL, [status("error"), status("error")]);
    removed().wait().await.unwrap();

    script(&sim, POLL, [status("in_progress"), status("error")]);
    failure(removed().wait().await, ErrorKind::JobFailed, "error");

    script(&sim, POLL, [(); 13].map(|()| status("error")));
    failure(removed().wait().await, ErrorKind::JobFailed, "error");
}
