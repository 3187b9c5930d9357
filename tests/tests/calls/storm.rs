//! Many tasks, one client, and an appliance that fails a fifth of its requests.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use asm_generated::models::{AsmCredential, Deployment, Network, NtpSettings, ServiceTemplate};
use asm_generated::{Client, Error, ErrorKind, Model};
use asm_sim::{Fault, JobState, Reply, Simulator};
use tokio::task::JoinSet;

use crate::support::*;

const TASKS: usize = 64;
const CALLS: usize = 10_000;

/// What one task saw.
#[derive(Default)]
struct Diary {
    /// The name of each network that it tried to create, and how that went.
    writes: Vec<(String, Result<(), Error>)>,
    /// How each wait ended, and how its job really stood then.
    jobs: Vec<(Result<(), Error>, Option<JobState>)>,
    lists: Vec<Result<(), Error>>,
    others: Vec<Result<(), Error>>,
}

/// Makes calls, and checks each reported success against the simulator's own state.
async fn work(sim: Arc<Simulator>, asm: Client, task: usize) -> Diary {
    let mut random = fastrand::Rng::with_seed(task as u64);
    let (mut diary, mut mine) = (Diary::default(), Vec::<String>::new());
    let ntp = NtpSettings::new().with_preferred_ntp_server("10.0.0.1");
    let deployment = sim.ids("/Deployment").unwrap().swap_remove(task);
    let stored = |path: String| sim.item(&path).unwrap();
    for call in (task..CALLS).step_by(TASKS) {
        let outcome = match random.u8(..40) {
            0..8 => {
                let name = format!("storm-{call}");
                let network = Network::new().with_name(&name);
                let created = asm.network().create(&network).send().await.map(|it| {
                    let id = it.id.unwrap();
                    assert!(stored(format!("/Network/{id}")).unwrap().contains(&name));
                    mine.push(id);
                });
                diary.writes.push((name, created));
                continue;
            }
            8..16 if !mine.is_empty() => {
                let id = mine.remove(0);
                let deleted = asm.network().delete(&id).send().await;
                deleted.map(|()| assert_eq!(stored(format!("/Network/{id}")), None))
            }
            16..20 => {
                let updated = asm.ntp().update(&ntp).send().await;
                updated.map(|()| assert!(stored("/NTP".into()).unwrap().contains("10.0.0.1")))
            }
            20..22 => {
                let list = asm.managed_device().list().page_size(2).prefetch(2);
                list.all().await.map(|all| assert_eq!(all.len(), 3))
            }
            22 => {
                let before = sim.ids("/Credential").unwrap();
                let all = asm.credential().list().page_size(3).all().await;
                diary.lists.push(all.map(|all| assert_whole(&all, &before)));
                continue;
            }
            23 => {
                let body = empty_deployment(&deployment);
                let job = asm.deployment().update(&deployment, &body).send_and_wait();
                let job = job.interval(MOMENT).settling_time(MOMENT * 200).await;
                let truth = sim.last_job(&format!("/Deployment/{deployment}")).unwrap();
                diary.jobs.push((job.map(drop), truth));
                continue;
            }
            _ => asm.ntp().get().send().await.map(drop),
        };
        diary.others.push(outcome);
    }
    diary
}

/// Every credential that was there before the listing is in it, and none is there twice.
fn assert_whole(listed: &[AsmCredential], before: &[String]) {
    let id = |it: &AsmCredential| Some(it.credential.as_ref()?.id()?.to_owned());
    let ids = HashSet::<String>::from_iter(listed.iter().filter_map(id));
    assert_eq!(ids.len(), listed.len());
    assert!(
        before.iter().all(|it| ids.contains(it)),
        "{before:?} {ids:?}"
    );
}

fn empty_deployment(name: &str) -> Deployment {
    ServiceTemplate::new()
        .with_template_name("Empty")
        .into_deployment(name)
}

async fn stormy_appliance() -> Simulator {
    let sim = Simulator::builder().seed(11).devices(3).start().unwrap();
    let asm = client(&sim);
    for task in 0..TASKS {
        let created = asm
            .deployment()
            .create(&empty_deployment(&task.to_string()));
        created.send_and_wait().interval(MOMENT).await.unwrap();
    }
    let update = |fault: Fault, share| fault.on("PUT /Deployment/{id}").share(share);
    for deceit in [
        Fault::sign_in_page().share(0.01),
        Fault::error_with_ok_status("Database is starting").share(0.005),
        Fault::restart(10).share(0.0005).times(4),
        Fault::short_list(2).on("GET /Credential").share(0.1),
        Fault::drift().on("GET /Credential").share(0.05).times(10),
        update(Fault::stale_status(3), 0.5),
        update(Fault::job_fails("No disk"), 0.3),
        update(Fault::job_never_starts(), 0.2),
    ] {
        sim.inject(deceit).unwrap();
    }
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
async fn ten_thousand_calls_end_with_no_write_made_twice_and_no_false_success() {
    let sim = Arc::new(stormy_appliance().await);
    let asm = client(&sim);
    let tasks: JoinSet<_> = (0..TASKS)
        .map(|task| work(Arc::clone(&sim), asm.clone(), task))
        .collect();
    let diaries = tokio::time::timeout(Duration::from_secs(240), tasks.join_all()).await;
    let Diary {
        mut writes,
        mut jobs,
        mut lists,
        mut others,
    } = Diary::default();
    for diary in diaries.expect("a call hangs") {
        writes.extend(diary.writes);
        jobs.extend(diary.jobs);
        lists.extend(diary.lists);
        others.extend(diary.others);
    }
    assert_eq!(
        writes.len() + jobs.len() + lists.len() + others.len(),
        CALLS
    );

    let mut endings = HashSet::new();
    for (outcome, truth) in &jobs {
        let kind = outcome.as_ref().err().map(Error::kind);
        match kind {
            None => assert_eq!(*truth, Some(JobState::Succeeded)),
            Some(ErrorKind::JobFailed) => assert_eq!(*truth, Some(JobState::Failed)),
            Some(_) => {}
        }
        endings.insert(kind);
    }
    let expected = [
        None,
        Some(ErrorKind::JobFailed),
        Some(ErrorKind::JobNotSeen),
    ];
    assert!(
        expected.iter().all(|it| endings.contains(it)),
        "{endings:?}"
    );
    assert!(lists.iter().filter(|it| it.is_ok()).count() * 2 > lists.len());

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
