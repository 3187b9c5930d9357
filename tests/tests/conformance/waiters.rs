//! Each waiter against each status that the spec knows.

use asm_codegen::spec::{Reason, TypeRef, Waiter};
use asm_generated::{ErrorKind, Format};
use asm_sim::Reply;
use serde_json::{Value, json};

use crate::example::Example;
use crate::generated::calls::WAITERS;
use crate::inputs::Inputs;
use crate::rig::{Rig, case};
use crate::source::{SPEC, assert_covered, properties};

const EXPLANATION: &str = "The disk is missing";

fn poll_reply(waiter: &Waiter, status: &str) -> Reply {
    let mut body = waiter.reason.as_ref().map_or_else(|| json!({}), explained);
    match &waiter.status {
        Some(property) => body[property] = json!(status),
        None => body = json!(status),
    }
    Reply::new(200).json(body.to_string())
}

fn explained(reason: &Reason) -> Value {
    let mut entry = json!(reason.only);
    entry[&reason.text] = json!(EXPLANATION);
    match &reason.list {
        Some(list) => json!({ list: [entry] }),
        None => entry,
    }
}

/// Those of the status's type, an unlisted one among them, and those that the waiter names.
fn statuses(waiter: &Waiter, polled: &Option<TypeRef>) -> Vec<String> {
    let polled = polled.as_ref().unwrap();
    let examples = match &waiter.status {
        Some(status) => {
            let mut all = properties(&SPEC.models[&polled.to_string()]).into_iter();
            Example::each(
                &all.find(|(wire, _)| wire == status).unwrap().1.ty,
                "status",
            )
        }
        None => Example::each(polled, "status"),
    };
    let named = waiter.success.iter().chain(&waiter.failure);
    let named = named.chain(waiter.needs_action.keys()).cloned();
    examples.iter().map(Example::to_text).chain(named).collect()
}

#[test]
fn every_waiter_has_a_case() {
    let resources = SPEC.resources.iter();
    let in_spec =
        resources.flat_map(|(name, it)| it.waiters.keys().map(move |key| format!("{name}.{key}")));
    assert_covered("waiters", in_spec, WAITERS.iter().map(|it| it.key));
}

#[test]
fn each_status_ends_the_wait_or_lets_it_go_on() {
    let rig = Rig::new();
    let client = rig.client(Format::Json);
    for (name, resource) in &SPEC.resources {
        for (key, waiter) in &resource.waiters {
            let (case, poll) = (
                case(WAITERS, &format!("{name}.{key}")),
                &resource.operations[&waiter.poll],
            );
            let end = match waiter.success.first() {
                Some(status) if !waiter.gone => poll_reply(waiter, status),
                _ => Reply::error(404, "Gone"),
            };
            for status in statuses(waiter, &poll.returns) {
                let context = format!("{} at {status}", case.key);
                // The job is seen running first, or a removal would take a failure for an earlier one.
                let running = poll_reply(waiter, "Under way");
                rig.script(poll, &[running, poll_reply(waiter, &status), end.clone()]);
                let outcome = rig.call(&client, case, &Inputs::required(poll));
                if waiter.failure.contains(&status) {
                    let error = outcome.expect_err(&context);
                    assert_eq!(error.kind(), ErrorKind::JobFailed, "{context}");
                    let is_explained = error.to_string().contains(EXPLANATION);
                    assert_eq!(is_explained, waiter.reason.is_some(), "{context}: {error}");
                } else if let Some(advice) = waiter.needs_action.get(&status) {
                    let error = outcome.expect_err(&context);
                    assert_eq!(error.kind(), ErrorKind::NeedsAction, "{context}");
                    assert!(error.to_string().contains(advice), "{context}: {error}");
                } else {
                    outcome.expect(&context);
                    let polls = if waiter.success.contains(&status) {
                        2
                    } else {
                        3
                    };
                    assert_eq!(rig.sim.requests().len(), polls, "{context}");
                }
            }
        }
    }
}
