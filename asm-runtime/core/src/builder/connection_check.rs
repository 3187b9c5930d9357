//! Tries the connection before there are credentials to send.

use std::sync::Arc;

use super::Setup;
use crate::auth::Policy;
use crate::call::{Call, CallFuture, Handle};
use crate::transport::{Route, Transport};

/// It is not marked idempotent, so it is retried only while no connection can be made.
const PROBE: Route = Route {
    unsigned: true,
    ..Route::new("HEAD", "/")
};

impl Setup {
    /// Checks that the server can be reached, and that its certificate is trusted.
    pub fn check_connection(&self) -> CallFuture<()> {
        let mut settings = self.settings.clone();
        settings.drop_own_headers();
        CallFuture::new(async move {
            let handle = Handle::new(Arc::new(Transport::new(settings)?), Policy::default());
            match Call::of(&handle, &PROBE).send::<()>().await {
                // With a status or an unknown outcome, the request got through the handshake.
                Err(error) if error.status().is_none() && !error.outcome_unknown() => {
                    Err(error.in_call("the connection check".to_owned()))
                }
                _ => Ok(()),
            }
        })
    }
}
