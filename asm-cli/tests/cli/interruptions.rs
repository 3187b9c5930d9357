//! Kills a command at each of its requests in turn, and runs it again.

use std::process::{Child, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use asm_sim::Fault;

use crate::day_two::started_with;
use crate::deploy::{VALUES, deployed};
use crate::relay::Relay;
use crate::support::{Asm, Lab};

const WAIT: &str = "-y --wait --interval 1ms";

/// The process to kill, and the position of the request at which to do it.
type Victim = Arc<Mutex<Option<(Child, usize)>>>;

/// Checks that a command which is killed and run again makes exactly these writes, wherever it was killed.
///
/// It dies just before a request arrives. To the appliance, that is the same as losing the previous reply.
fn survives(
    lab: impl Fn() -> Lab,
    prepare: Option<&str>,
    command: impl Fn(&Lab) -> Asm,
    writes: &[&str],
) {
    for position in 0.. {
        let (lab, victim) = (lab(), Victim::default());
        let target = Arc::clone(&victim);
        let relay = Relay::guarding(lab.sim.addr(), move |now| {
            match &mut *target.lock().unwrap() {
                Some((child, at)) if *at == now => child.kill().is_err(),
                _ => true,
            }
        });
        if let Some(words) = prepare {
            lab.asm(words).env("ASM_HOST", &relay.url).exits(0);
        }
        lab.calls();
        let (earlier, mut first) = (
            relay.seen().len(),
            command(&lab).env("ASM_HOST", &relay.url).command,
        );
        first
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        victim
            .lock()
            .unwrap()
            .get_or_insert_with(|| (first.spawn().unwrap(), earlier + position));
        let started = Instant::now();
        let has_ended = || {
            victim
                .lock()
                .unwrap()
                .as_mut()
                .unwrap()
                .0
                .try_wait()
                .unwrap()
                .is_some()
        };
        while !has_ended() {
            assert!(
                started.elapsed() < Duration::from_secs(60),
                "it hangs at {position}"
            );
            thread::sleep(Duration::from_millis(2));
        }
        let was_killed = relay.seen().len() > earlier + position;
        victim.lock().unwrap().take();

        command(&lab).env("ASM_HOST", &relay.url).exits(0);
        let sent = lab.changes();
        let sent = Vec::from_iter(sent.iter().map(|request| request.route().unwrap()));
        assert_eq!(sent, writes, "killed at request {position}");
        if !was_killed {
            return assert!(position > writes.len());
        }
    }
}

/// A site in which one user is new, one setting changes, and a group and its user are to go.
fn drifted() -> Lab {
    let lab = Lab::new();
    lab.write(
        "stray.yaml",
        "format: 1
users: [{userName: eve, role: Operator, password: null}]
deviceGroups: [{groupName: Lab, groupUserList: {groupUsers: [eve]}}]",
    );
    lab.asm("apply stray.yaml -y").exits(0);
    lab.write("ann.txt", "secret");
    lab.write(
        "site.yaml",
        "format: 1
users: [{userName: ann, role: Operator, password: {file: ann.txt}}]
ntp: {preferredNTPServer: 10.0.0.1}
deviceGroups: []",
    );
    lab
}

const PRUNING: [&str; 4] = [
    "POST /User",
    "PUT /NTP",
    "DELETE /DeviceGroup/{refId}",
    "DELETE /User/{userId}",
];

#[test]
fn pruning() {
    survives(
        drifted,
        None,
        |lab| lab.asm("apply site.yaml --prune -y"),
        &PRUNING,
    );
}

#[test]
fn a_saved_plan() {
    let save = Some("apply site.yaml --prune --save-plan plan.json");
    survives(
        drifted,
        save,
        |lab| lab.asm("apply --plan plan.json -y"),
        &PRUNING,
    );
}

#[test]
fn deploying_if_missing() {
    let lab = || {
        let lab = Lab::new();
        lab.write("values.yaml", VALUES);
        lab
    };
    let words = format!("--name web --values values.yaml --if-missing {WAIT}");
    survives(
        lab,
        None,
        |lab| crate::deploy::deploy(lab, &words),
        &["POST /Deployment"],
    );
}

#[test]
fn retrying() {
    let lab = || started_with(Fault::job_fails("No boot device"), WAIT, 9);
    survives(
        lab,
        None,
        |lab| lab.asm(&format!("retry web {WAIT}")),
        &["PUT /Deployment/{id}"],
    );
}

#[test]
fn scaling_down() {
    let command = |lab: &Lab| lab.asm(&format!("scale web --remove server-2 --if-exists {WAIT}"));
    survives(|| deployed(""), None, command, &["PUT /Deployment/{id}"]);
}

#[test]
fn tearing_down_if_it_exists() {
    let command = |lab: &Lab| lab.asm(&format!("teardown web --if-exists {WAIT}"));
    survives(|| deployed(""), None, command, &["PUT /Deployment/{id}"]);
}

#[test]
fn updating_firmware_in_batches() {
    let lab = || Lab::with(asm_sim::Simulator::builder().devices(7));
    let command = |lab: &Lab| {
        lab.asm(&format!(
            "firmware update --non-compliant --batch-size 1 {WAIT}"
        ))
    };
    survives(lab, None, command, &["PUT /ManagedDevice/firmware"; 2]);
}
