//! Sends the call that starts a job, and works out which item to poll.

use super::WaitRule;
use super::attribution::Attribution;
use super::rule::text;
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::transport::Expected;
use crate::wire::{Factory, Kind, Record, View, item_id, property};

/// A waiter that may follow a call.
#[derive(Clone, Copy, Debug)]
pub struct FollowUp {
    /// How to wait.
    pub rule: &'static WaitRule,
    /// It applies only if these boolean properties of the call's body have these values.
    pub when: &'static [(&'static str, bool)],
    /// For each placeholder of the poll, the call's own placeholder that fills it. With none, the
    /// call makes a new item, and its reply has the id.
    pub ids: &'static [Option<&'static str>],
    /// The model that the call returns, if any.
    pub reply: Option<Factory>,
}

impl FollowUp {
    /// The first of `candidates` that applies to the call. The last one has no condition.
    pub fn choose(candidates: &'static [Self], call: &Call) -> &'static Self {
        let has_conditions = candidates.len() > 1;
        let body = has_conditions.then(|| call.sent_model()).flatten();
        let is_set = |name| {
            let value = body.as_deref().and_then(|body| property(body, name));
            matches!(value, Some(View::Boolean(true)))
        };
        let applies = |it: &&Self| it.when.iter().all(|&(name, value)| is_set(name) == value);
        let chosen = candidates.iter().find(applies);
        chosen.expect("the last follow-up has no condition")
    }
}

/// A job that a call has started.
pub(super) struct Started {
    pub poll: Call,
    pub attribution: Attribution,
}

pub(super) async fn send(call: Call, follow_up: &FollowUp) -> Result<Started, Error> {
    // A mistake in the call must not cost the read before it.
    call.check()?;
    let rule = follow_up.rule;
    let expected = match follow_up.reply {
        Some(model) => Expected::Value(Kind::Model(model)),
        None => Expected::Nothing,
    };
    if let Some(poll) = poll_call(&call, follow_up, &|_| None) {
        // If this read fails, the call is still sent, and the first poll stands in for the read.
        let before = read(poll.clone(), rule).await.ok();
        let attribution = Attribution::after(before.map(|(job, _)| rule.snapshot(&*job)));
        call.fetch_as(expected).await?;
        return Ok(Started { poll, attribution });
    }

    let reply = call.clone().fetch_as(expected).await?;
    let mut item = follow_up.reply.unwrap_or(rule.model)();
    // With no body, `decode_into` gives back what was sent, which may hold another item's id.
    let has_item = !reply.wire_body().is_blank() && reply.decode_into(&mut *item).is_ok();
    let id_in_reply = |placeholder: &str| match has_item {
        true => text(&*item, placeholder).or_else(|| item_id(&*item)),
        false => reply.location_id(),
    };
    let Some(poll) = poll_call(&call, follow_up, &id_in_reply) else {
        let reason = "the reply names no job to wait for".to_owned();
        return Err(reply.error(ErrorKind::JobNotSeen, reason).after_acting());
    };
    let attribution = match call.path_values().next() {
        None => Attribution::Established,
        // The call names an existing item, and nothing says that it makes a new one.
        Some(_) => Attribution::after(None),
    };
    Ok(Started { poll, attribution })
}

/// `None` if a placeholder has no value.
fn poll_call(
    call: &Call,
    follow_up: &FollowUp,
    id_in_reply: &dyn Fn(&str) -> Option<String>,
) -> Option<Call> {
    let route = &follow_up.rule.poll;
    let placeholders = route
        .path
        .split('{')
        .filter_map(|it| Some(it.split_once('}')?.0));
    let mut poll = call.sibling(route);
    for (placeholder, source) in placeholders.zip(follow_up.ids) {
        let id = match source {
            Some(source) => call.path_values().find(|it| it.0 == *source)?.1.to_owned(),
            None => id_in_reply(placeholder)?,
        };
        poll = poll.path(placeholder, &id, &[]);
    }
    Some(poll)
}

/// Polls once.
pub(super) async fn read(poll: Call, rule: &WaitRule) -> Result<(Box<dyn Record>, Reply), Error> {
    let reply = poll
        .fetch_as(Expected::Value(Kind::Model(rule.model)))
        .await?;
    let mut item = (rule.model)();
    reply.decode_into(&mut *item)?;
    Ok((item, reply))
}
