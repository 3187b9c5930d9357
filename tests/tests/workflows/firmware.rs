//! How the result of a firmware update is judged, on scripted replies.

use std::time::Duration;

use asm_generated::ErrorKind::{self, DeadlineExceeded, JobFailed, JobNotSeen};
use asm_generated::ext::FirmwareOutcome::{self, Failed, Pending, Unknown, Updated, Updating};
use asm_generated::models::ManagedDevice;
use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::start;

const LIST: &str = "GET /ManagedDevice/withcompliance";
const NEVER: Duration = Duration::from_secs(3600);
const OLD: &str = "READY NONCOMPLIANT";
const BUSY: &str = "UPDATING NONCOMPLIANT";
const NEW: &str = "READY COMPLIANT";
const BROKEN: &str = "UPDATE_FAILED NONCOMPLIANT";

/// A reply that lists each device with its state and compliance. An empty text leaves a device out.
fn reply(devices: &[&str]) -> Fault {
    let devices = devices.iter().enumerate().filter_map(|(id, text)| {
        let (state, compliance) = text.split_once(' ')?;
        Some(json!({"refId": id.to_string(), "state": state, "compliance": compliance}))
    });
    Fault::reply(Reply::new(200).json(Value::from_iter(devices).to_string())).on(LIST)
}

/// The first read comes before the call, and the last repeats.
async fn update<const N: usize>(
    reads: &[[&str; N]],
    settling_time: Duration,
    deadline: Duration,
) -> (Option<ErrorKind>, Vec<FirmwareOutcome>) {
    let (asm, simulator) = start();
    let accepted = Fault::reply(Reply::new(201)).on("PUT /ManagedDevice/firmware");
    let script = reads.iter().map(|it| reply(it).times(1));
    for fault in script.chain([reply(reads.last().unwrap()), accepted]) {
        simulator.inject(fault).unwrap();
    }
    let devices = (0..N).map(|id| ManagedDevice::default().with_ref_id(id.to_string()));
    let update = asm
        .managed_device()
        .firmware_update(&Vec::from_iter(devices))
        .unwrap();
    let waiter = update.send_and_wait().interval(Duration::from_millis(1));
    let outcome = waiter.settling_time(settling_time).deadline(deadline).await;
    let outcomes = update.results().iter().map(|it| it.outcome()).collect();
    (outcome.err().map(|it| it.kind()), outcomes)
}

#[tokio::test]
async fn success_and_failure_are_accepted_once_there_is_a_sign_of_this_update() {
    for (reads, error, outcome) in [
        (&[[OLD], [NEW]][..], None, Updated),
        (&[[OLD], [OLD], [BUSY], [OLD], [OLD], [NEW]], None, Updated),
        (&[[BROKEN], [BROKEN], [BUSY], [NEW]], None, Updated),
        (&[[OLD], [""], [NEW]], None, Updated),
        (&[[OLD], [BROKEN]], Some(JobFailed), Failed),
        (&[[BROKEN], [BUSY], [BROKEN]], Some(JobFailed), Failed),
        (
            &[
                [NEW],
                [NEW],
                ["UPDATING COMPLIANT"],
                ["UPDATE_FAILED COMPLIANT"],
            ],
            Some(JobFailed),
            Failed,
        ),
        (
            &[[OLD], ["Flashing COMPLIANT"], [BROKEN]],
            Some(JobFailed),
            Failed,
        ),
    ] {
        assert_eq!(
            update(reads, NEVER, NEVER).await,
            (error, vec![outcome]),
            "{reads:?}"
        );
    }
}

#[tokio::test]
async fn what_was_there_before_the_call_is_never_its_result() {
    for (reads, error, outcome) in [
        (&[[NEW]][..], JobNotSeen, Unknown),
        (&[[OLD]], JobNotSeen, Unknown),
        (&[[BROKEN]], JobNotSeen, Unknown),
        (&[["READY UNKNOWN"], [NEW]], JobNotSeen, Unknown),
        (&[[OLD], [""]], JobNotSeen, Unknown),
        (&[[OLD], [BUSY], ["READY UNKNOWN"]], JobNotSeen, Unknown),
        (&[[OLD], [BUSY], [OLD]], JobFailed, Failed),
    ] {
        let ending = update(reads, Duration::ZERO, NEVER).await;
        assert_eq!(ending, (Some(error), vec![outcome]), "{reads:?}");
    }
}

#[tokio::test]
async fn a_device_may_wait_its_turn_for_longer_than_the_settling_time() {
    let reads = [
        [OLD, OLD],
        [BUSY, OLD],
        [BUSY, OLD],
        [NEW, OLD],
        [NEW, BUSY],
        [NEW, NEW],
    ];
    assert_eq!(
        update(&reads, Duration::ZERO, NEVER).await,
        (None, vec![Updated; 2])
    );
    let ending = update(&reads[..2], Duration::ZERO, Duration::ZERO).await;
    assert_eq!(ending, (Some(DeadlineExceeded), vec![Updating, Pending]));
}

#[tokio::test]
async fn an_outage_during_the_wait_is_survived_and_the_call_is_sent_once() {
    let (asm, simulator) = start();
    let mut devices = asm.managed_device().list().all().await.unwrap();
    devices.retain(ManagedDevice::is_non_compliant);
    simulator
        .inject(Fault::status(500).on(LIST).after(1).times(6))
        .unwrap();
    let update = asm.managed_device().firmware_update(&devices).unwrap();
    let waiter = update.send_and_wait().interval(Duration::from_millis(1));
    waiter.await.unwrap();
    let requests = simulator.requests();
    assert_eq!(requests.iter().filter(|it| it.method() == "PUT").count(), 1);
}
