//! One user's session, and the rule that only one task logs in at a time.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::OwnedMutexGuard;

use super::grant::Grant;
use super::{Policy, Scheme};
use crate::error::{Error, ErrorKind};
use crate::task;
use crate::transport::{PerRuntime, Request, Transport};

/// After a refused login, calls fail for this long without trying again, so that the account is not locked.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_secs(5 * 60);

pub(crate) struct Session {
    pub policy: Policy,
    state: Mutex<State>,
    /// Held for the whole of a login.
    gate: PerRuntime<Arc<tokio::sync::Mutex<()>>>,
    /// Set when the program is ending. No further call is authorized, and no login starts.
    is_closed: AtomicBool,
}

/// What authorizes one attempt.
pub(crate) struct Pass {
    pub grant: Arc<Grant>,
    /// The server's time as far as it is known, in Unix seconds.
    pub timestamp: i64,
}

#[derive(Default)]
struct State {
    grant: Option<Arc<Grant>>,
    /// Whether the server has answered 401 to `grant`.
    refused: bool,
    /// How many logins have ended. A task compares it to learn whether one ended while it waited.
    logins: u64,
    /// How and when the last login failed, if it did.
    failure: Option<(Error, Instant)>,
}

impl Session {
    pub fn new(policy: Policy) -> Self {
        Self {
            policy,
            state: Mutex::default(),
            gate: PerRuntime::default(),
            is_closed: AtomicBool::new(false),
        }
    }

    /// Notes a 401, so that the next call logs in, unless another task has done so already.
    ///
    /// Returns whether a new login, or a signature with the server's own time, might be accepted.
    pub fn note_refusal(&self, pass: &Pass, transport: &Transport) -> bool {
        let mut state = self.state();
        state.refused |= (state.grant.as_ref()).is_some_and(|own| Arc::ptr_eq(own, &pass.grant));
        (self.policy.scheme.as_ref()).is_some_and(|scheme| scheme.can_renew())
            || transport.clock.disagrees_with(pass.timestamp)
    }

    pub fn close(&self) {
        self.is_closed.store(true, Ordering::SeqCst);
    }

    fn check_open(&self) -> Result<(), Error> {
        if self.is_closed.load(Ordering::SeqCst) {
            let reason = "the session is closed";
            return Err(Error::new(ErrorKind::Authentication, reason));
        }
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn enter(&self) -> OwnedMutexGuard<()> {
        Arc::clone(self.gate.current()).lock_owned().await
    }
}

impl State {
    /// The grant, unless the server has answered 401 to it.
    fn accepted_grant(&self) -> Option<&Grant> {
        self.grant.as_deref().filter(|_| !self.refused)
    }

    /// The outcome of another task's login, or `None` if this task must log in itself.
    ///
    /// `logins` is how many logins had ended when this task began to wait.
    fn shared_outcome(&self, logins: u64) -> Option<Result<Arc<Grant>, Error>> {
        let waited_for_it = self.logins != logins;
        if let Some((error, when)) = &self.failure {
            // A 404 comes from a server that is still starting, so it cannot lock the account.
            let is_refusal = error.kind() == ErrorKind::Authentication
                && !matches!(error.status(), None | Some(404));
            if waited_for_it || is_refusal && when.elapsed() < PAUSE_AFTER_REFUSAL {
                return Some(Err(error.clone()));
            }
        }
        let grant = self.grant.as_ref()?;
        (waited_for_it || !self.refused && !grant.is_due()).then(|| Ok(Arc::clone(grant)))
    }
}

impl Session {
    /// The pass for one attempt, after a login if one is due. `None` if the request needs no grant.
    pub async fn pass_for(
        self: &Arc<Self>,
        request: &Request,
        transport: &Arc<Transport>,
    ) -> Result<Option<Pass>, Error> {
        let Some(scheme) = self.policy.scheme_for(request, transport) else {
            return Ok(None);
        };
        let grant = self.grant(scheme, transport).await?;
        // The session may have been closed during the login.
        self.check_open()?;
        let timestamp = transport.clock.now();
        Ok(Some(Pass { grant, timestamp }))
    }

    /// The current grant, or else a new one.
    async fn grant(
        self: &Arc<Self>,
        scheme: &Arc<dyn Scheme>,
        transport: &Arc<Transport>,
    ) -> Result<Arc<Grant>, Error> {
        let logins = self.state().logins;
        if let Some(outcome) = self.state().shared_outcome(logins) {
            return outcome;
        }
        let gate = self.enter().await;
        self.check_open()?;
        if let Some(outcome) = self.state().shared_outcome(logins) {
            return outcome;
        }
        Arc::clone(self)
            .renew(Arc::clone(scheme), Arc::clone(transport), gate)
            .await
    }

    /// Logs in unless there is a valid grant. It ignores the pause after a refused login.
    pub async fn log_in(self: &Arc<Self>, transport: &Arc<Transport>) -> Result<(), Error> {
        self.state().failure = None;
        if let Some(scheme) = &self.policy.scheme {
            self.grant(scheme, transport).await?;
        }
        self.check_open()
    }

    pub async fn log_out(&self, transport: &Transport) -> Result<(), Error> {
        let _gate = self.enter().await;
        let grant = self.state().grant.take();
        match self.policy.scheme.as_ref().zip(grant) {
            Some((scheme, grant)) => scheme.revoke(transport, &grant).await,
            None => Ok(()),
        }
    }

    /// Runs the login in a separate task, so that its outcome is kept if the caller is cancelled.
    async fn renew(
        self: Arc<Self>,
        scheme: Arc<dyn Scheme>,
        transport: Arc<Transport>,
        gate: OwnedMutexGuard<()>,
    ) -> Result<Arc<Grant>, Error> {
        let login = async move {
            let outcome = self.next_grant(&*scheme, &transport).await.map(Arc::new);
            let mut state = self.state();
            state.logins += 1;
            state.failure = outcome.clone().err().map(|error| (error, Instant::now()));
            // After a failure the old grant is kept, since its refresh token may still need revoking.
            if let Ok(grant) = &outcome {
                (state.grant, state.refused) = (Some(Arc::clone(grant)), false);
            }
            drop(gate);
            outcome
        };
        task::outcome(task::spawn(login)?.await)
    }

    /// Gets a new grant with the refresh token if possible, and otherwise by a new login.
    ///
    /// If the login service is down while the current token is still valid, that token stays in use.
    async fn next_grant(&self, scheme: &dyn Scheme, transport: &Transport) -> Result<Grant, Error> {
        let still_valid = || self.state().accepted_grant()?.postponed();
        let last = self.state().grant.clone();
        if let Some(token) = last.as_ref().and_then(|last| last.refresh_token.as_ref()) {
            let time_left = self.state().accepted_grant().and_then(Grant::time_left);
            let error = match scheme.refresh(transport, token, time_left).await {
                Ok(grant) => return Ok(grant),
                Err(error) => error,
            };
            tracing::debug!(%error, "could not refresh the token");
            if let Some(grant) = still_valid().filter(|_| !has_session_ended(&error)) {
                return Ok(grant);
            }
        }
        match scheme.log_in(transport).await {
            Err(error) if error.kind() != ErrorKind::Authentication || error.status().is_none() => {
                still_valid().ok_or(error)
            }
            outcome => outcome,
        }
    }
}

/// Whether a failed refresh means that the server has ended the session.
pub(crate) fn has_session_ended(error: &Error) -> bool {
    matches!(error.status(), Some(400 | 401 | 403))
}
