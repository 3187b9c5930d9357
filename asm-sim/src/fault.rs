use std::time::Duration;

use crate::Reply;

/// Something that goes wrong, to [inject](crate::Simulator::inject).
///
/// Unless narrowed, a fault hits every request but the logins. It acts after the signature check, so
/// a request refused with 401 uses none up. Of the faults that answer or drop a request, the first
/// injected wins: several with [`times`](Self::times) play out in order, as a script.
#[derive(Clone, Debug)]
#[must_use = "a fault does nothing until it is injected"]
pub struct Fault {
    pub(crate) effect: Effect,
    pub(crate) route: Option<String>,
    pub(crate) needs_known_route: bool,
    pub(crate) after: u64,
    pub(crate) times: Option<u64>,
    pub(crate) share: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Effect {
    Latency(Duration),
    PageCap(usize),
    IgnoreOffset,
    IgnoreLimit,
    Job(Fate),
    Interrupt(Interruption),
}

/// What takes the place of the usual reply.
#[derive(Clone, Debug)]
pub(crate) enum Interruption {
    Reply(Reply),
    DropBeforeActing,
    DropAfterActing,
    ExpiredKey,
}

/// How a job ends.
#[derive(Clone, Debug, Default)]
pub(crate) enum Fate {
    #[default]
    Succeeds,
    Fails(String),
    Hangs,
}

impl Fault {
    /// Waits before acting. The request is carried out even if the client has left by then.
    pub fn latency(delay: Duration) -> Self {
        Self::new(Effect::Latency(delay))
    }

    /// Returns at most this many items a page, whatever the limit.
    pub fn page_cap(items: usize) -> Self {
        Self::new(Effect::PageCap(items))
    }

    /// Starts every page at the first item.
    pub fn ignore_offset() -> Self {
        Self::new(Effect::IgnoreOffset)
    }

    /// Runs every page to the last item.
    pub fn ignore_limit() -> Self {
        Self::new(Effect::IgnoreLimit)
    }

    /// Answers with this status and an ASM error body, without acting.
    pub fn status(status: u16) -> Self {
        let reply = Reply::error(status, "The simulator injected this fault");
        Self {
            needs_known_route: true,
            ..Self::reply(reply)
        }
    }

    /// Answers with this reply, without acting. Its route may be one that the spec lacks.
    pub fn reply(reply: Reply) -> Self {
        Self {
            needs_known_route: false,
            ..Self::new(Effect::Interrupt(Interruption::Reply(reply)))
        }
    }

    /// Reads the request, then closes the connection without acting or answering.
    pub fn drop_before_acting() -> Self {
        Self::new(Effect::Interrupt(Interruption::DropBeforeActing))
    }

    /// Carries the request out, then closes the connection without answering.
    pub fn drop_after_acting() -> Self {
        Self::new(Effect::Interrupt(Interruption::DropAfterActing))
    }

    /// Revokes the request's API key or access token, and answers 401.
    pub fn expired_key() -> Self {
        Self::new(Effect::Interrupt(Interruption::ExpiredKey))
    }

    /// Makes a job end in failure, with this explanation. It hits only requests that start a job.
    pub fn job_fails(reason: impl Into<String>) -> Self {
        Self::new(Effect::Job(Fate::Fails(reason.into())))
    }

    /// Makes a job run forever. It hits only requests that start a job.
    pub fn job_hangs() -> Self {
        Self::new(Effect::Job(Fate::Hangs))
    }

    /// Hits only one route, such as `GET /Network/{networkId}`, or one path, such as `GET /Network/n1`.
    pub fn on(mut self, route: impl Into<String>) -> Self {
        self.route = Some(route.into());
        self
    }

    /// Lets this many matching requests pass first.
    pub fn after(self, requests: u64) -> Self {
        let after = requests;
        Self { after, ..self }
    }

    /// Ends after hitting this many requests.
    pub fn times(self, requests: u64) -> Self {
        let times = Some(requests);
        Self { times, ..self }
    }

    /// Hits a random share, from 0 to 1, of the matching requests. The [seed](crate::Builder::seed) decides which.
    pub fn share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    fn new(effect: Effect) -> Self {
        Self {
            effect,
            route: None,
            needs_known_route: true,
            after: 0,
            times: None,
            share: 1.0,
        }
    }
}
