//! A check that runs just before each attempt at a write, so that a retry never relies on an old read.

use std::sync::Arc;

use bytes::Bytes;

use super::{Call, CallFuture, Reply};

/// Its argument says whether the server may have carried out an earlier attempt.
pub(super) type Precondition = Arc<dyn Fn(bool) -> CallFuture<Clearance> + Send + Sync>;

/// What to do after a check has passed.
pub(crate) enum Clearance {
    Send,
    /// Send this body in place of the call's own.
    SendBody(Bytes),
    /// An earlier attempt worked, as this read of the item shows.
    AlreadyDone(Box<Reply>),
}

impl Call {
    /// Makes each attempt depend on `check`.
    pub(crate) fn only_if(
        mut self,
        check: impl Fn(bool) -> CallFuture<Clearance> + Send + Sync + 'static,
    ) -> Self {
        self.0.precondition = Some(Arc::new(check));
        self
    }
}
