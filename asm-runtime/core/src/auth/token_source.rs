//! Bearer tokens from a function of the user's.

use std::panic::AssertUnwindSafe;
use std::time::Duration;

use tokio::time::{Instant, timeout};

use super::grant::{Grant, Lifetime, fits_header};
use super::{Pending, Scheme};
use crate::error::{BoxError, Error, ErrorKind, causes};
use crate::redact::hide_labelled;
use crate::transport::Transport;
use crate::wire::Secret;

/// A bearer token, as the function of `ClientBuilder::token_source` returns it.
#[derive(Clone, Debug)]
pub struct Token {
    text: Secret,
    lifetime: Option<Duration>,
}

impl Token {
    /// A token that is used until the server answers 401 to it.
    pub fn new(text: impl Into<Secret>) -> Self {
        Self {
            text: text.into(),
            lifetime: None,
        }
    }

    /// Says how long it stays valid, so that the client asks for another before then.
    #[must_use]
    pub fn expires_in(mut self, lifetime: Duration) -> Self {
        self.lifetime = Some(lifetime);
        self
    }

    fn into_grant(self, asked_at: Instant) -> Result<Grant, String> {
        // A token that was read from a file often has a line end.
        let token = self.text.expose().trim();
        if !fits_header(token) {
            return Err(
                "its token is empty, or holds a space or a character outside ASCII".to_owned(),
            );
        }
        Ok(Grant {
            token: token.into(),
            signing_secret: None,
            refresh_token: None,
            lifetime: (self.lifetime).and_then(|length| Lifetime::new(asked_at, length)),
        })
    }
}

pub(crate) struct TokenSource<S>(pub AssertUnwindSafe<S>);

impl<S, F> Scheme for TokenSource<S>
where
    S: Fn() -> F + Send + Sync + 'static,
    F: Future<Output = Result<Token, BoxError>> + Send + 'static,
{
    fn log_in<'a>(&'a self, transport: &'a Transport) -> Pending<'a, Grant> {
        let (asked_at, patience) = (Instant::now(), transport.settings.timeout);
        Box::pin(async move {
            let grant = match timeout(patience, self.0.0()).await {
                Ok(Ok(token)) => token.into_grant(asked_at),
                Ok(Err(cause)) => {
                    let texts = Vec::from_iter(causes(&*cause).map(ToString::to_string));
                    Err(hide_labelled(&texts.join(": ")))
                }
                Err(_) => Err(format!("it gave no token within {patience:?}")),
            };
            grant.map_err(|why| {
                Error::new(
                    ErrorKind::Authentication,
                    format!("the token source failed: {why}"),
                )
            })
        })
    }
}
