//! A transport that the user supplies: a `reqwest::Client`, or a tower service.

use std::future::poll_fn;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use tower_service::Service;

use super::{Effect, Failure, Request};
use crate::error::{BoxError, Error, ErrorKind, root_cause};

type Sending = Pin<Box<dyn Future<Output = Result<reqwest::Response, BoxError>> + Send>>;

/// The user's transport, boxed.
#[derive(Clone)]
pub struct OwnTransport(Arc<dyn Fn(reqwest::Request) -> Sending + Send + Sync>);

// Without these a builder, which only stores the function, would lose both traits.
impl UnwindSafe for OwnTransport {}
impl RefUnwindSafe for OwnTransport {}

impl OwnTransport {
    /// Sends through a client.
    pub fn of_client(client: reqwest::Client) -> Self {
        Self(Arc::new(move |request| {
            let write_url = (!request.method().is_safe()).then(|| request.url().clone());
            let sending = client.execute(request);
            Box::pin(async move {
                let reply = sending.await?;
                // The reply to the GET after a 302 says nothing about the write.
                if write_url.is_some_and(|url| url != *reply.url()) {
                    return Err(
                        "it followed a redirect of a write; use `redirect::Policy::none()`".into(),
                    );
                }
                Ok(reply)
            })
        }))
    }

    /// Sends each request through a clone of a service.
    pub fn of_service<S, B>(service: S) -> Self
    where
        S: Service<http::Request<reqwest::Body>, Response = http::Response<B>>,
        S: Clone + Send + Sync + 'static,
        S::Future: Send,
        S::Error: Into<BoxError>,
        B: Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    {
        Self(Arc::new(move |request| {
            let mut service = service.clone();
            Box::pin(async move {
                let request = request.try_into()?;
                poll_fn(|context| service.poll_ready(context).map_err(Into::into)).await?;
                let reply = service.call(request).await.map_err(Into::into)?;
                let shared = |body| reqwest::Body::wrap(SyncBody(Mutex::new(Box::pin(body))));
                Ok(reply.map(shared).into())
            })
        }))
    }

    pub(super) async fn execute(
        &self,
        sent: reqwest::Request,
        request: &Request,
        host: &str,
    ) -> Result<reqwest::Response, Failure> {
        let outcome = (self.0)(sent).await;
        outcome.map_err(|error| match error.downcast::<reqwest::Error>() {
            // After a redirect, even a failure to connect may follow a request that arrived.
            Ok(error) if error.url().is_some_and(|url| *url != request.url) => {
                Failure::network(*error, host).with_effect(Effect::Unknown)
            }
            Ok(error) => Failure::network(*error, host),
            Err(error) => {
                let cause = request.redactor().clean(&root_cause(&*error));
                let reason = format!("the supplied transport failed: {cause}");
                Failure::new(Error::new(ErrorKind::Connection, reason), Effect::Unknown)
            }
        })
    }
}

/// reqwest wants a body that is `Sync`, which axum's, for one, is not.
struct SyncBody<B>(Mutex<Pin<Box<B>>>);

impl<B: Body> Body for SyncBody<B> {
    type Data = B::Data;
    type Error = B::Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<B::Data>, B::Error>>> {
        let body = self.get_mut().0.get_mut();
        (body.unwrap_or_else(PoisonError::into_inner).as_mut()).poll_frame(context)
    }

    fn size_hint(&self) -> SizeHint {
        (self.0.lock().unwrap_or_else(PoisonError::into_inner)).size_hint()
    }
}
