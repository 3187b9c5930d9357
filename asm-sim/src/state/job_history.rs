//! The record of each job, which outlives the job and its item.

use std::sync::Arc;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::listing::{self, Selection};
use super::{State, jobs};
use crate::api_error::ApiError;
use crate::body::Output;
use crate::call::{Call, Context};

const EXECUTION: &str = "JobExecution";

/// The query parameters of the list, each with the member that must equal it.
const FILTERS: [(&str, &str); 5] = [
    ("jobName", "jobName"),
    ("qrtzGroup", "qrtzGroup"),
    ("status", "status"),
    ("createdBy", "startedBy"),
    ("startedBy", "startedBy"),
];

pub(super) struct Execution {
    /// The model and the id of the item that the job works on. A job that is only scheduled has none.
    item: Option<(&'static str, String)>,
    created: Timestamp,
    /// As the API returns it.
    record: Arc<Value>,
}

/// Records a job that the call starts on an item, and returns the job's name.
pub(super) fn open(
    state: &mut State,
    call: &Call,
    item: (&'static str, &str),
    context: &Context,
) -> String {
    let (model, id) = item;
    let name = add(state, call, Some((model, id.to_owned())), context);
    let record = record_mut(state, &name);
    record["startTime"] = context.date().into();
    let detail = json!({"jobExecutionHistoryId": record["jobExecutionHistoryId"], "key": model, "value": id});
    record["executionDetails"] = json!({"jobExecutionHistoryDetails": [detail]});
    name
}

/// Records a job that the call schedules for later. It never starts.
pub(super) fn schedule(state: &mut State, call: &Call, context: &Context) {
    add(state, call, None, context);
}

fn add(
    state: &mut State,
    call: &Call,
    item: Option<(&'static str, String)>,
    context: &Context,
) -> String {
    let number = state.executions.len() + 1;
    let name = format!("Job-{number:08}");
    let record = Arc::new(json!({
        "jobExecutionHistoryId": number,
        "jobId": number,
        "jobName": name,
        "description": call.operation.route,
        "qrtzGroup": "DEFAULT",
        "status": "STARTING",
        "startedBy": context.user,
        "createTime": context.date(),
    }));
    let created = context.now;
    state.executions.insert(
        name.clone(),
        Execution {
            item,
            created,
            record,
        },
    );
    name
}

pub(super) fn mark_running(state: &mut State, name: &str) {
    record_mut(state, name)["status"] = "IN_PROGRESS".into();
}

/// Records how a job ended.
pub(super) fn close(state: &mut State, name: &str, status: &str, context: &Context) {
    let elapsed = context.now.as_millisecond() - state.executions[name].created.as_millisecond();
    let record = record_mut(state, name);
    record["status"] = status.into();
    record["endTime"] = context.date().into();
    if !record["startTime"].is_null() {
        // The appliance's clock may have been set back meanwhile.
        record["elaspedTimeMillis"] = elapsed.max(0).into();
    }
}

fn record_mut<'a>(state: &'a mut State, name: &str) -> &'a mut Value {
    Arc::make_mut(&mut state.executions[name].record)
}

fn find<'a>(state: &'a State, name: &str) -> Result<&'a Execution, ApiError> {
    let execution = state.executions.get(name);
    execution.ok_or_else(|| ApiError::not_found("job", name))
}

/// A read of a running job's record advances the job, as a read of its item does.
fn read(state: &mut State, name: &str, context: &Context) -> Result<Arc<Value>, ApiError> {
    let item = find(state, name)?.item.clone();
    if let Some(item) = item.filter(|it| state.jobs.get(it).is_some_and(|job| job.name == name)) {
        jobs::advance(state, item, context);
    }
    Ok(find(state, name)?.record.clone())
}

pub(super) fn status(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let status = read(state, call.id(), context)?["status"].clone();
    Ok(Output::returned(call.operation, status))
}

pub(super) fn get(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let position = call
        .id()
        .parse::<usize>()
        .ok()
        .and_then(|id| id.checked_sub(1));
    let entry = position.and_then(|position| state.executions.get_index(position));
    let name = entry
        .ok_or_else(|| ApiError::not_found(EXECUTION, call.id()))?
        .0
        .clone();
    Ok(Output::returned(
        call.operation,
        read(state, &name, context)?,
    ))
}

/// Every job is at the top level. `jobSelector` is ignored, because its values are unknown.
pub(super) fn list(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let selection = Selection::of(call, EXECUTION)?;
    for item in Vec::from_iter(state.jobs.keys().cloned()) {
        jobs::advance(state, item, context);
    }
    let since = call.request.parameter("sinceEpochTime");
    let since = since
        .and_then(|it| it.trim().parse().ok())
        .unwrap_or(i64::MIN);
    let is_wanted = |execution: &&Execution| {
        let passes = |(parameter, member): &(&str, &str)| {
            let wanted = call.request.parameter(parameter);
            wanted.is_none_or(|wanted| execution.record[member] == wanted)
        };
        execution.created.as_millisecond() >= since && FILTERS.iter().all(passes)
    };
    let wanted = state.executions.values().filter(is_wanted);
    let all = selection.apply(wanted.map(|it| &it.record));
    let page = listing::page(call, context.effects, &all)?;
    let page = Vec::from_iter(page.iter().map(Arc::as_ref));
    let reply = json!({"jobExecutionHistories": page, "unpagedSize": all.len()});
    Ok(Output::returned(call.operation, reply))
}

pub(super) fn cancel_scheduled(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let name = call.request.parameter("jobName").unwrap_or_default();
    let execution = find(state, name)?;
    if execution.item.is_some() || execution.record["status"] != "STARTING" {
        let message = format!("The job {name} is not waiting for its scheduled time");
        return Err(ApiError::violates_state(400, message));
    }
    close(state, name, "CANCELLED", context);
    Ok(Output::Nothing)
}
