//! One user's session, and the rule that only one task logs in at a time.

mod clock;
mod credentials;
mod grant;
mod login;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::OwnedMutexGuard;

pub(crate) use self::clock::{Clock, date_header};
use self::credentials::Account;
pub(crate) use self::credentials::Credentials;
pub(crate) use self::grant::{Grant, Signed};
use crate::client::{PerRuntime, Transport};
use crate::error::{Error, ErrorKind};
use crate::task;

/// How long calls fail at once after a refused login, so that they do not lock the account.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_secs(5 * 60);

pub(crate) struct Session {
    pub credentials: Credentials,
    state: Mutex<State>,
    /// Held for the whole of a login.
    gate: PerRuntime<Arc<tokio::sync::Mutex<()>>>,
}

#[derive(Default)]
struct State {
    grant: Option<Arc<Grant>>,
    /// Whether the appliance has answered 401 to `grant`.
    refused: bool,
    /// Counts the logins that have ended, so that a task can tell if one did while it waited.
    logins: u64,
    /// How and when the last login failed, if it did.
    failure: Option<(Error, Instant)>,
}

impl Session {
    pub fn new(credentials: Credentials) -> Self {
        Self {
            credentials,
            state: Mutex::default(),
            gate: PerRuntime::default(),
        }
    }

    /// Notes a 401, so that the next call logs in, unless another task has done so already.
    pub fn note_refusal(&self, grant: &Arc<Grant>) {
        let mut state = self.state();
        state.refused |= state
            .grant
            .as_ref()
            .is_some_and(|it| Arc::ptr_eq(it, grant));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn enter(&self) -> OwnedMutexGuard<()> {
        Arc::clone(self.gate.current()).lock_owned().await
    }
}

impl State {
    /// What a task gets without a login of its own, if it started waiting after `logins` logins.
    fn shared_outcome(&self, logins: u64) -> Option<Result<Arc<Grant>, Error>> {
        let waited_for_it = self.logins != logins;
        if let Some((error, when)) = &self.failure {
            // A server that is starting answers 404, and has then seen no password.
            let is_refusal =
                error.kind() == ErrorKind::Authentication && error.status() != Some(404);
            if waited_for_it || is_refusal && when.elapsed() < PAUSE_AFTER_REFUSAL {
                return Some(Err(error.clone()));
            }
        }
        let grant = self.grant.as_ref()?;
        (waited_for_it || !self.refused && !grant.is_due()).then(|| Ok(Arc::clone(grant)))
    }
}

/// The grant to sign with, after a login if one is needed.
pub(crate) async fn grant(transport: &Transport) -> Result<Arc<Grant>, Error> {
    let session = &transport.session;
    let account = match &session.credentials {
        Credentials::Password(account) => account,
        Credentials::Key(grant) => return Ok(Arc::clone(grant)),
        Credentials::None => {
            let reason = "the client was built without a user and password, or an API key";
            return Err(Error::new(ErrorKind::Authentication, reason));
        }
    };
    let logins = session.state().logins;
    if let Some(outcome) = session.state().shared_outcome(logins) {
        return outcome;
    }
    let gate = session.enter().await;
    if let Some(outcome) = session.state().shared_outcome(logins) {
        return outcome;
    }
    renew(transport.clone(), account.clone(), gate).await
}

/// Logs in unless there is a good grant, even during the pause after a refusal.
pub(crate) async fn log_in(transport: &Transport) -> Result<(), Error> {
    transport.session.state().failure = None;
    grant(transport).await.map(drop)
}

pub(crate) async fn log_out(transport: &Transport) -> Result<(), Error> {
    let _gate = transport.session.enter().await;
    let grant = transport.session.state().grant.take();
    match grant {
        Some(grant) => login::revoke(transport, &grant).await,
        None => Ok(()),
    }
}

/// The login is a task of its own, so that its outcome is kept if the caller is cancelled.
async fn renew(
    transport: Transport,
    account: Account,
    gate: OwnedMutexGuard<()>,
) -> Result<Arc<Grant>, Error> {
    let login = async move {
        let last = transport.session.state().grant.clone();
        let outcome = login::obtain(&transport, &account, last.as_deref()).await;
        let outcome = outcome.map(Arc::new);
        let mut state = transport.session.state();
        *state = State {
            grant: outcome.as_ref().ok().cloned(),
            refused: false,
            logins: state.logins + 1,
            failure: outcome.clone().err().map(|error| (error, Instant::now())),
        };
        drop(gate);
        outcome
    };
    task::outcome(task::spawn(login)?.await)
}
