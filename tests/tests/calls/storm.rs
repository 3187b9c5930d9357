//! Many tasks, one client, and an appliance that fails a fifth of its requests.

use std::collections::HashMap;
use std::time::Duration;

use asm_generated::models::{Network, NtpSettings};
use asm_generated::{Client, Error, ErrorKind, Model};
use asm_sim::{Fault, Reply, Simulator};
use tokio::task::JoinSet;

use crate::support::*;

const TASKS: usize = 64;
const CALLS: usize = 10_000;

/// What one task saw.
#[derive(Default)]
struct Diary {
    /// The name of each network that it tried to create, and how that went.
    writes: Vec<(String, Result<(), Error>)>,
    others: Vec<Result<(), Error>>,
}

async fn work(asm: Client, task: usize) -> Diary {
    let mut random = fastrand::Rng::with_seed(task as u64);
    let (mut diary, mut mine) = (Diary::default(), Vec::new());
    let ntp = NtpSettings::new().with_preferred_ntp_server("10.0.0.1");
    for call in (task..CALLS).step_by(TASKS) {
        let outcome = match random.u8(..10) {
            0..=1 => {
                let name = format!("storm-{call}");
                let network = Network::new().with_name(&name);
                let created = asm.network().create(&network).send().await;
                diary
                    .writes
                    .push((name, created.map(|it| mine.extend(it.id))));
                continue;
            }
            2..=3 if !mine.is_empty() => asm.network().delete(mine.remove(0)).send().await,
            4 => asm.ntp().update(&ntp).send().await,
            5 => {
                let list = asm.managed_device().list().page_size(2).prefetch(2);
                list.all().await.map(|all| assert_eq!(all.len(), 3))
            }
            _ => asm.ntp().get().send().await.map(drop),
        };
        diary.others.push(outcome);
    }
    diary
}

fn stormy_appliance() -> Simulator {
    let sim = Simulator::builder().seed(11).devices(3).start().unwrap();
    let cut = Reply::error(503, "cut off half way").cut_after(5);
    let statuses = [429, 502, 503, 504].map(Fault::status);
    let drops = [
        Fault::drop_before_acting(),
        Fault::drop_after_acting(),
        Fault::reply(cut),
    ];
    for fault in statuses.into_iter().chain(drops) {
        sim.inject(fault.share(0.032)).unwrap();
    }
    sim.inject(Fault::expired_key().share(0.002)).unwrap();
    sim.inject(Fault::status(503).on(LOGIN).share(0.2)).unwrap();
    sim
}

#[tokio::test(flavor = "multi_thread")]
async fn ten_thousand_calls_end_with_no_write_made_twice() {
    let sim = stormy_appliance();
    let asm = client(&sim);
    let tasks: JoinSet<_> = (0..TASKS).map(|task| work(asm.clone(), task)).collect();
    let diaries = tokio::time::timeout(Duration::from_secs(240), tasks.join_all()).await;
    let (mut writes, mut others) = (Vec::new(), Vec::new());
    for diary in diaries.expect("a call hangs") {
        writes.extend(diary.writes);
        others.extend(diary.others);
    }
    assert_eq!(writes.len() + others.len(), CALLS);

    let requests = sim.requests();
    let is_faulted = |status| matches!(status, None | Some(401 | 429 | 502..=504));
    let faulted = requests.iter().filter(|it| is_faulted(it.status())).count();
    assert!(
        faulted * 5 >= requests.len(),
        "{faulted} of {}",
        requests.len()
    );

    // Only a 401 proves that a request was not acted on, so no other may be followed by a copy.
    let mut arrivals = HashMap::new();
    for request in received(&sim, "POST /Network") {
        if request.status() != Some(401) {
            let name = Network::from_json(&request.text()).unwrap().name.unwrap();
            assert_eq!(
                arrivals.insert(name, request.acted()),
                None,
                "a write came twice"
            );
        }
    }
    for (name, outcome) in &writes {
        let was_made = arrivals.get(name) == Some(&true);
        match outcome {
            Ok(()) => assert!(was_made),
            Err(error) => assert!(error.outcome_unknown() || !was_made, "{error}"),
        }
    }

    let failures: Vec<_> = others.iter().filter_map(|it| it.as_ref().err()).collect();
    assert!(
        failures.len() * 25 < others.len(),
        "{} failed",
        failures.len()
    );
    assert!(failures.iter().all(|it| it.kind() != ErrorKind::NotFound));
}
