use std::time::Duration;

use crate::http::Reply;

const SIGN_IN_PAGE: &str = r#"<!DOCTYPE html>
<html><head><title>Sign in</title></head><body><form method="post" action="/login">
<input name="username"><input name="password" type="password"><button>Sign in</button>
</form></body></html>
"#;

/// Something that goes wrong, for `Simulator::inject`.
///
/// By default a fault hits every request except logins. Faults apply after authentication, so a
/// request that fails it does not count. If several faults would answer or drop a request, only the
/// one injected first does. So several faults with [`times`](Self::times) run in order, like a script.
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
    ShortList(usize),
    Drift,
    Job(JobEnd),
    StaleStatus(u32),
    FailedDevices(usize, String),
    Interrupt(Interruption),
}

/// What happens instead of the normal reply.
#[derive(Clone, Debug)]
pub(crate) enum Interruption {
    Reply(Reply),
    DropBeforeActing,
    DropAfterActing,
    ExpiredKey,
    /// Lasts for this many requests.
    Restart(u64),
}

/// How a job ends.
#[derive(Clone, Debug, Default)]
pub(crate) enum JobEnd {
    #[default]
    Succeeds,
    Fails(String),
    EndsIn(String),
    Hangs,
    NeverStarts,
}

impl Fault {
    /// Delays the request. It is still carried out if the client disconnects meanwhile.
    pub fn latency(delay: Duration) -> Self {
        Self::new(Effect::Latency(delay))
    }

    /// Returns at most this many items per page, even if `limit` asks for more.
    pub fn page_cap(items: usize) -> Self {
        Self::new(Effect::PageCap(items))
    }

    /// Ignores `offset`, so every page starts at the first item.
    pub fn ignore_offset() -> Self {
        Self::new(Effect::IgnoreOffset)
    }

    /// Ignores `limit`, so every page ends at the last item.
    pub fn ignore_limit() -> Self {
        Self::new(Effect::IgnoreLimit)
    }

    /// Ends a list after this many items, counted over all its pages. A total in the reply
    /// still gives the full number. It hits only requests for a list.
    pub fn short_list(items: usize) -> Self {
        Self::new(Effect::ShortList(items))
    }

    /// Stores a new item at the front of a list just before answering, which shifts the later pages.
    ///
    /// The new item is a copy of the first, with its own id and name. The fault hits only requests
    /// for a whole collection, such as `GET /users`.
    pub fn drift() -> Self {
        Self::new(Effect::Drift)
    }

    /// Answers with this status and the API's error body, without acting.
    pub fn status(status: u16) -> Self {
        Self::answer(Reply::error(status, "The simulator injected this fault"))
    }

    /// Answers with status 200 and the API's error body that holds this message, without acting.
    pub fn error_with_ok_status(message: impl Into<String>) -> Self {
        Self::answer(Reply::error(200, message))
    }

    /// Answers with status 200 and an HTML sign-in form, without acting, as a proxy might.
    pub fn sign_in_page() -> Self {
        Self::answer(Reply::new(200).body("text/html", SIGN_IN_PAGE))
    }

    /// Restarts the server. Keys and tokens are lost, and stored items are kept.
    ///
    /// Starting with the request that the fault hits, this many requests get a web server's HTML 404
    /// and are not carried out. That applies to every route, logins included. Add
    /// [`times(1)`](Self::times) for a single restart.
    pub fn restart(requests: u64) -> Self {
        Self::new(Effect::Interrupt(Interruption::Restart(requests)))
    }

    /// Answers with this reply, without acting. Its route may be one that the spec lacks.
    pub fn reply(reply: Reply) -> Self {
        Self {
            needs_known_route: false,
            ..Self::answer(reply)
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
        Self::new(Effect::Job(JobEnd::Fails(reason.into())))
    }

    /// Makes a job run forever. It hits only requests that start a job.
    pub fn job_hangs() -> Self {
        Self::new(Effect::Job(JobEnd::Hangs))
    }

    /// Makes a job end in this status, such as `needsApproval`, and gives no reason.
    /// It hits only requests that start a job.
    pub fn job_ends_in(status: impl Into<String>) -> Self {
        Self::new(Effect::Job(JobEnd::EndsIn(status.into())))
    }

    /// Accepts a request that starts a job, but runs no job. An existing item keeps its status, and
    /// a new item stays in its first status.
    pub fn job_never_starts() -> Self {
        Self::new(Effect::Job(JobEnd::NeverStarts))
    }

    /// Delays a job on an existing item. The reply and this many reads still show the previous job's
    /// status and log, although its date of update changes. Then the new job runs.
    ///
    /// It combines with the faults that decide how a job ends, such as [`job_fails`](Self::job_fails).
    pub fn stale_status(reads: u32) -> Self {
        Self::new(Effect::StaleStatus(reads))
    }

    /// Makes a job that discovers devices fail at its first `devices` addresses. Each is listed as a
    /// failed device with this reason. It hits only requests that start such a job.
    ///
    /// The job itself still ends in success, unless you add [`job_ends_in`](Self::job_ends_in).
    pub fn devices_fail(devices: usize, reason: impl Into<String>) -> Self {
        Self::new(Effect::FailedDevices(devices, reason.into()))
    }

    /// Hits only one route, such as `GET /users/{id}`, or one path, such as `GET /users/7`.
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

    /// Hits a random share, from 0 to 1, of the matching requests.
    /// The simulator's seed decides which.
    pub fn share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    fn answer(reply: Reply) -> Self {
        Self::new(Effect::Interrupt(Interruption::Reply(reply)))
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
