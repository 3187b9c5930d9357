//! Tries the connection before there are credentials to send.

use std::sync::Arc;

use crate::auth::Credentials;
use crate::call::{Call, CallFuture, Handle};
use crate::transport::{Route, Settings, Transport};

/// It is not marked idempotent, so it is retried only while no connection can be made.
const PROBE: Route = Route {
    unsigned: true,
    ..Route::new("HEAD", "/")
};

pub(super) fn check_connection(mut settings: Settings) -> CallFuture<()> {
    // The user's own headers, and those that a hook adds, may be credentials.
    (settings.headers, settings.hook) = (Vec::new(), None);
    CallFuture::new(async move {
        let handle = Handle::new(Arc::new(Transport::new(settings)?), Credentials::None);
        match Call::of(&handle, &PROBE).send::<()>().await {
            // With a status or an unknown outcome, the request got through the handshake.
            Err(error) if error.status().is_none() && !error.outcome_unknown() => {
                Err(error.in_call("the connection check".to_owned()))
            }
            _ => Ok(()),
        }
    })
}
