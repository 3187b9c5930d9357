//! An ordinary day's work on Prefect, through the client that was generated from its document.

mod sweep;

use std::time::Duration;

use client::models::*;
use client::values::Uuid;
use client::{Client, Error, ErrorKind, Model};

fn main() -> Result<(), Error> {
    let url = std::env::args().nth(1).unwrap();
    let builder = Client::builder(url).base_path("/api").strict_replies(true);
    let prefect = builder.compression(true).reuse_connections(true).build()?;
    let flow = flows(&prefect)?;
    let deployment = from_json(&format!(r#"{{"name": "nightly", "flow_id": "{flow}"}}"#));
    let deployment = prefect
        .deployments()
        .create(&deployment)
        .send_blocking()?
        .id;
    let run = jobs(&prefect, deployment)?;
    sweep::every_get(&prefect, &one_of_each(&prefect, flow, deployment, run)?, 40);

    prefect.flows().delete(flow).send_blocking()?;
    assert!(
        prefect
            .flows()
            .read_flow(flow)
            .send_blocking()
            .unwrap_err()
            .is_not_found()
    );
    Ok(())
}

fn from_json<T: Model>(json: &str) -> T {
    T::from_json(json).unwrap()
}

/// Creates more flows than the 200 that Prefect sends at most, and gives the id of the first.
fn flows(prefect: &Client) -> Result<Uuid, Error> {
    let flows = prefect.flows();
    let names = Vec::from_iter((0..230).map(|number| format!("flow-{number:03}")));
    for (name, tag) in names.iter().zip(["even", "odd"].into_iter().cycle()) {
        flows
            .create(&FlowCreate::new(name).with_tags([tag.to_owned()]))
            .send_blocking()?;
    }
    let names_of = |flows: &[Flow]| Vec::from_iter(flows.iter().map(|flow| flow.name.clone()));
    let all = flows.read_flows().all_blocking()?;
    assert_eq!(names_of(&all), names);
    assert_eq!(
        names_of(&flows.paginate().page_size(60).all_blocking()?),
        names
    );
    let odd = from_json(r#"{"flows": {"tags": {"all_": ["odd"]}}, "sort": "NAME_DESC"}"#);
    let odd = flows.read_flows().body(&odd).prefetch(3).all_blocking()?;
    assert!(names_of(&odd).iter().eq(names.iter().rev().step_by(2)));

    // The body of this 422 is not the one that the document gives.
    let refused = flows
        .create(&FlowCreate::new("a/b"))
        .send_blocking()
        .unwrap_err();
    assert_eq!(
        (refused.kind(), refused.outcome_unknown()),
        (ErrorKind::Rejected, false)
    );
    assert!(refused.to_string().contains("body.name"), "{refused}");
    Ok(all[0].id)
}

/// Starts a run that nothing works on, and then ends it by hand. Gives its id.
fn jobs(prefect: &Client, deployment: Uuid) -> Result<Uuid, Error> {
    let job = prefect
        .deployments()
        .create_flow_run_from_deployment(deployment, &from_json("{}"))
        .send_and_wait();
    let overdue = job
        .deadline(Duration::from_millis(50))
        .wait_blocking()
        .unwrap_err();
    assert_eq!(
        (overdue.kind(), overdue.job_status()),
        (ErrorKind::DeadlineExceeded, Some("SCHEDULED"))
    );
    assert!(overdue.was_accepted() && overdue.outcome_unknown());

    let run = overdue.job_id().unwrap().parse().unwrap();
    let done = from_json(r#"{"state": {"type": "COMPLETED"}, "force": true}"#);
    prefect.flow_runs().set_state(run, &done).send_blocking()?;
    assert_eq!(
        prefect
            .flow_runs()
            .wait_until_ended(run)
            .wait_blocking()?
            .deployment_id,
        Some(deployment)
    );
    Ok(run)
}

/// Creates more kinds of items, and gives the arguments by which they are read.
fn one_of_each(
    prefect: &Client,
    flow: Uuid,
    deployment: Uuid,
    run: Uuid,
) -> Result<Vec<(&'static str, String)>, Error> {
    let task = format!(r#"{{"flow_run_id": "{run}", "task_key": "t", "dynamic_key": "0"}}"#);
    let task = prefect
        .task_runs()
        .create(&from_json(&task))
        .send_blocking()?;
    let state = prefect
        .flow_runs()
        .read_flow_run(run)
        .send_blocking()?
        .state_id
        .unwrap();
    let variable = from_json(r#"{"name": "size", "value": {"disks": [1, 2.5]}}"#);
    let variable = prefect.variables().create(&variable).send_blocking()?;
    let artifact = from_json(r#"{"key": "report", "type": "markdown", "data": "Done"}"#);
    let artifact = prefect.artifacts().create(&artifact).send_blocking()?;
    prefect
        .work_pools()
        .create(&from_json(r#"{"name": "pool"}"#))
        .send_blocking()?;
    let queue = prefect
        .work_queues()
        .create(&from_json(r#"{"name": "queue"}"#))
        .send_blocking()?;
    let limit = from_json(r#"{"name": "slots", "limit": 2}"#);
    prefect
        .concurrency_limits_v2()
        .create_concurrency_limit_v2(&limit)
        .send_blocking()?;
    let limit = from_json(r#"{"tag": "odd", "concurrency_limit": 2}"#);
    let limit = prefect
        .concurrency_limits()
        .create(&limit)
        .send_blocking()?;
    let automation = from_json(
        r#"{"name": "idle", "actions": [{"type": "do-nothing"}], "trigger": {"type": "event", "posture": "Reactive"}}"#,
    );
    let automation = prefect.automations().create(&automation).send_blocking()?;
    let ids = [
        ("/flows/{id}", flow),
        ("deployments/{id}", deployment),
        ("flow_runs/{id}", run),
        ("?flow_run_id", run),
        ("flow_run_states/{id}", state),
        ("task_runs/{id}", task.id),
        ("?task_run_id", task.id),
        ("task_run_states/{id}", task.state_id.unwrap()),
        ("variables/{id}", variable.id),
        ("artifacts/{id}", artifact.id.unwrap()),
        ("work_queues/{id}", queue.id),
        ("concurrency_limits/{id}", limit.id),
        ("automations/{id}", automation.id),
    ];
    let names = [
        ("flows/name/{name}", "flow-000"),
        ("{flow_name}", "flow-000"),
        ("{deployment_name}", "nightly"),
        ("variables/name/{name}", "size"),
        ("artifacts/{key}", "report"),
        ("work_pools/{name}", "pool"),
        ("{work_pool_name}", "pool"),
        ("queues/{name}", "default"),
        ("work_queues/name/{name}", "queue"),
        ("{id_or_name}", "slots"),
        ("{tag}", "odd"),
        ("{slug}", "secret"),
        ("{resource_id}", "prefect.flow.1"),
    ];
    let ids = ids.map(|(place, id)| (place, id.to_string()));
    Ok(ids
        .into_iter()
        .chain(names.map(|(place, name)| (place, name.to_owned())))
        .collect())
}
