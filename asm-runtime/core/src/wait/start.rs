//! Sends the call that starts a job, and works out which item to poll.

use percent_encoding::percent_decode_str;

use super::AnyWaitRule;
use super::attribution::Attribution;
use super::rule::{AcceptedRule, text};
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::transport::{Expected, Route};
use crate::wire::{self, Factory, Field, Kind, Make, Record, Value, View, item_id, property};

/// A waiter that may follow a call. `Model` is a function or a closure, as in [`AnyWaitRule`].
#[derive(Clone, Copy, Debug)]
pub struct FollowUp<Model = fn() -> Box<dyn Record>> {
    /// How to wait.
    pub rule: &'static AnyWaitRule,
    /// It applies only if these boolean properties of the call's body have these values.
    pub when: &'static [(&'static str, bool)],
    /// For each placeholder in the poll's path, the placeholder of the call that supplies its value.
    /// `None` means that the call creates an item, whose id is taken from the reply. Released crates
    /// fill in this struct, so further sources are spelt as text: see `IdSource`.
    pub ids: &'static [Option<&'static str>],
    /// The model that the call returns, if any.
    pub reply: Option<Model>,
}

/// Where the value of one of the poll's placeholders comes from.
#[derive(Clone, Copy)]
enum IdSource {
    Placeholder(&'static str),
    /// The item in the reply, by the placeholder's name or by its id.
    Item,
    /// `{reply}PATH`: this property of the reply.
    Reply(&'static str),
    /// `{header}NAME`: no placeholder, but the header of a 202 that has the URL to poll. It comes last.
    Header(&'static str),
}

impl IdSource {
    /// A placeholder's name cannot hold braces.
    fn new(entry: &Option<&'static str>) -> Self {
        let Some(text) = *entry else {
            return Self::Item;
        };
        (text.strip_prefix("{reply}").map(Self::Reply))
            .or(text.strip_prefix("{header}").map(Self::Header))
            .unwrap_or(Self::Placeholder(text))
    }
}

impl AcceptedRule {
    /// The call that polls the job, if the reply names one.
    fn poll(&self, call: &Call, reply: &Reply) -> Option<Call> {
        let head = Some(reply.head()).filter(|head| head.status() == 202)?;
        let values = head
            .headers()
            .filter(|(name, _)| name.eq_ignore_ascii_case(self.header));
        let mut words = values.flat_map(|(_, value)| {
            value.split(|c: char| c.is_whitespace() || "/<>;,=?&#\"".contains(c))
        });
        let name =
            words.find(|word| word.starts_with(self.prefix) && word.len() > self.prefix.len())?;
        let name = percent_decode_str(name).decode_utf8_lossy();
        Some(
            call.sibling(&self.rule.poll)
                .path(placeholders(&self.rule.poll).next()?, &name, &[]),
        )
    }
}

impl<Model: Make<Box<dyn Record>>> FollowUp<Model> {
    /// The first of `candidates` that applies to the call. The last one has no condition.
    pub fn choose(candidates: &'static [Self], call: &Call) -> FollowUp<Factory> {
        let has_conditions = candidates.len() > 1;
        let body = has_conditions.then(|| call.sent_model()).flatten();
        let is_set = |name| {
            let value = body.as_deref().and_then(|body| property(body, name));
            matches!(value, Some(View::Boolean(true)))
        };
        let applies = |it: &&Self| it.when.iter().all(|&(name, value)| is_set(name) == value);
        let chosen = candidates.iter().find(applies);
        let chosen = chosen.expect("the last follow-up has no condition");
        FollowUp {
            rule: chosen.rule,
            when: chosen.when,
            ids: chosen.ids,
            reply: chosen.reply.as_ref().map(|model| model as Factory),
        }
    }
}

/// What to poll after a call has been accepted.
pub(super) enum Started {
    Item(Call, Attribution),
    /// The reply named a job. Poll that job, and then the item if the reply gave its id.
    NamedJob {
        rule: &'static AnyWaitRule,
        poll: Call,
        item_poll: Option<Call>,
        /// The item from the reply, which is returned if it cannot be fetched later.
        item: Box<dyn Field>,
    },
}

pub(super) async fn send(call: Call, follow_up: &FollowUp<Factory>) -> Result<Started, Error> {
    // Check first, so that an invalid call sends nothing, not even the read below.
    call.check()?;
    let rule = follow_up.rule;
    let expected = match follow_up.reply {
        Some(model) => Expected::Value(Kind::Model(model)),
        None => Expected::Nothing,
    };
    let sources = || follow_up.ids.iter().map(IdSource::new);
    let header = sources().find_map(|source| match source {
        IdSource::Header(name) => Some(name),
        _ => None,
    });
    if let Some(poll) = poll_call(&call, follow_up, &|_, _| None).filter(|_| header.is_none()) {
        // If this read fails, the call is still sent, and the first poll becomes the baseline.
        let before = read(poll.clone(), rule).await.ok();
        let attribution = Attribution::after(before.map(|(job, _)| rule.snapshot(job.view())));
        call.fetch_as(expected).await?;
        return Ok(Started::Item(poll, attribution));
    }

    let reply = call.clone().fetch_as(expected).await?;
    let mut item = follow_up.reply.map_or_else(&rule.item, |new| new());
    // With no body, `decode_into` gives back what was sent, which may hold another item's id.
    let has_item = !reply.wire_body().is_blank() && reply.decode_into(&mut *item).is_ok();
    if let Some(poll) = header.and_then(|name| poll_at_header(&call, rule, &reply, name)) {
        return Ok(Started::Item(poll?, Attribution::Established));
    }
    let id_in_reply = |source, placeholder: &str| match source {
        IdSource::Reply(path) => {
            let body: Value = wire::decode(reply.wire_body()).ok()?;
            let id = body.at_path(path)?;
            (id.as_str().map(str::to_owned)).or_else(|| id.as_i64().map(|id| id.to_string()))
        }
        _ if has_item => text(item.view(), placeholder).or_else(|| item_id(item.view())),
        _ => reply.location_id(),
    };
    let is_new_job = sources().any(|source| matches!(source, IdSource::Reply(_)));
    let item_poll =
        poll_call(&call, follow_up, &id_in_reply).filter(|_| header.is_none() || is_new_job);
    if let Some(accepted) = &rule.accepted
        && let Some(poll) = accepted.poll(&call, &reply)
    {
        let (rule, item) = (accepted.rule, if has_item { item } else { (rule.item)() });
        return Ok(Started::NamedJob {
            rule,
            poll,
            item_poll,
            item,
        });
    }
    let Some(poll) = item_poll else {
        let reason = "the reply names no job to wait for".to_owned();
        return Err(reply.error(ErrorKind::JobNotSeen, reason).after_acting());
    };
    let attribution = match call.path_values().next() {
        None => Attribution::Established,
        Some(_) if is_new_job => Attribution::Established,
        // The call's path names an existing item, so the first status may be an earlier job's.
        Some(_) => Attribution::after(None),
    };
    Ok(Started::Item(poll, attribution))
}

/// The call that polls the URL in a header of a 202. `None` if the reply is another, or lacks the header.
fn poll_at_header(
    call: &Call,
    rule: &AnyWaitRule,
    reply: &Reply,
    name: &str,
) -> Option<Result<Call, Error>> {
    let head = Some(reply.head()).filter(|head| head.status() == 202)?;
    let url =
        (reply.url().join(head.header(name)?)).map_err(|error| format!("is not a URL: {error}"));
    let poll = url.and_then(|url| {
        let route = Route {
            stops_at_303: true,
            ..rule.poll
        };
        call.sibling(&route).for_job_at(&url)
    });
    Some(poll.map_err(|why| {
        let reason = format!("the job cannot be followed, because the reply's `{name}` {why}");
        reply.error(ErrorKind::JobNotSeen, reason).after_acting()
    }))
}

/// `None` if a placeholder has no value.
fn poll_call(
    call: &Call,
    follow_up: &FollowUp<Factory>,
    id_in_reply: &dyn Fn(IdSource, &str) -> Option<String>,
) -> Option<Call> {
    let route = &follow_up.rule.poll;
    let mut poll = call.sibling(route);
    for (placeholder, source) in placeholders(route).zip(follow_up.ids) {
        let id = match IdSource::new(source) {
            IdSource::Placeholder(own) => call
                .path_values()
                .find(|(name, _)| *name == own)?
                .1
                .to_owned(),
            source => id_in_reply(source, placeholder)?,
        };
        poll = poll.path(placeholder, &id, &[]);
    }
    Some(poll)
}

fn placeholders(route: &Route) -> impl Iterator<Item = &'static str> + use<> {
    route
        .path
        .split('{')
        .filter_map(|it| Some(it.split_once('}')?.0))
}

/// Polls once.
pub(super) async fn read(poll: Call, rule: &AnyWaitRule) -> Result<(Box<dyn Field>, Reply), Error> {
    let mut item = (rule.item)();
    let reply = poll.fetch_as(Expected::Value(item.kind_of())).await?;
    reply.decode_into(&mut *item)?;
    Ok((item, reply))
}
