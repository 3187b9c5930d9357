//! Waiters.

use crate::support::in_sections;

fn in_waiter(waiter: &str) -> String {
    in_sections(&format!(
        "
        enums: {{State: {{values: [RUNNING, DONE, FAILED]}}}}
        models:
          Job: {{properties: {{state: State, step: integer, text: string, log: list<Job>}}}}
        resources:
          job:
            operations:
              get: {{route: GET /job, marks: [read-only], returns: Job}}
              start: {{route: POST /job, returns: Job}}
            waiters:
              {waiter}"
    ))
}

mistakes! { in_waiter;
    waiter_named_as_an_operation: "start: {poll: get, status: state, success: [DONE]}",
    unknown_poll: "wait: {poll: gte, status: state, success: [DONE]}",
    unknown_starter: "wait: {poll: get, after: [create], status: state, success: [DONE]}",
    poll_with_side_effects: "wait: {poll: start, status: state, success: [DONE]}",
    unknown_status_property: "wait: {poll: get, status: status, success: [DONE]}",
    status_that_is_no_word: "wait: {poll: get, status: step, success: [9]}",
    unknown_status: "wait: {poll: get, status: state, success: [done], failure: [FAILD]}",
    no_way_to_succeed: "wait: {poll: get, status: state, failure: [FAILED]}",
    success_of_a_removal: "wait: {poll: get, status: state, success: [DONE], gone: true}",
    success_that_is_failure: "wait: {poll: get, status: state, success: [DONE], failure: [done]}",
    no_time_to_wait: "wait: {poll: get, status: state, gone: true, deadline_minutes: 0}",
    unknown_reason: "wait: {poll: get, status: state, gone: true, reason: {text: txt}}",
    reasons_that_are_no_list:
        "wait: {poll: get, status: state, gone: true, reason: {text: text, list: step}}",
    running_that_is_failure: "wait: {poll: get, status: state, gone: true, failure: [FAILED], running: [FAILED]}",
    unknown_status_that_needs_action: "wait: {poll: get, status: state, gone: true, needs_action: {HELD: Ask}}",
    condition_without_a_usual_waiter: "wait: {poll: get, status: state, gone: true, after_if: {start: {all: true}}}",
    condition_without_a_body: "wait: {poll: get, status: state, gone: true, after: [start], after_if: {start: {all: true}}}",
    id_from_no_placeholder: "wait: {poll: get, status: state, gone: true, id_from: {start: id}}",
    unknown_starter_of_another_resource: "wait: {poll: get, after: [job.strat], status: state, success: [DONE]}",
    location_of_a_removal: "wait: {poll: get, status: state, gone: true, location: Location}",
    unknown_property_of_a_part:
        "wait: {poll: get, status: state, gone: true, parts: {list: log, status: state, failure: [FAILED], names: [txt]}}",
    where_without_a_list:
        "wait: {poll: get, status: state, gone: true, reason: {text: text, where: {a: b}}}",
}

fn with_a_bare_status(waiter: &str) -> String {
    let peek = "peek: {route: GET /state, marks: [read-only], returns: State}";
    in_waiter(waiter).replace("start: {route: POST /job, returns: Job}", peek)
}

mistakes! { with_a_bare_status;
    model_without_a_status: "wait: {poll: get, success: [DONE]}",
    property_of_a_bare_status: "wait: {poll: peek, status: state, success: [DONE]}",
    unknown_bare_status: "wait: {poll: peek, success: [DOME]}",
    unknown_waiter_after_202:
        "wait: {poll: get, status: state, success: [DONE], accepted: {header: Link, prefix: J, resource: job, waiter: wiat}}",
    unfit_waiter_after_202:
        "wait: {poll: get, status: state, success: [DONE], accepted: {header: Link, prefix: J, resource: job, waiter: wait}}",
}
