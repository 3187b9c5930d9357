//! What a reader needs from a format of streams.

use std::time::Duration;

use bytes::Bytes;

/// One event or line, not yet decoded.
#[derive(Default)]
pub(super) struct Frame {
    pub data: Vec<u8>,
    pub name: String,
    pub id: Option<String>,
}

pub(super) enum Step {
    Frame(Frame),
    NeedsMore,
    /// The stream says that it has ended.
    End,
    TooLarge,
    /// The server has started again from the first event, and not from where it was asked to.
    Restarted,
}

pub(super) trait Framing: Send {
    /// Takes bytes from the front of `input` until they complete a frame of at most `limit` bytes.
    fn take(&mut self, input: &mut Bytes, limit: usize) -> Step;

    /// Called when the reply has ended. Gives a last frame, or says why the stream is incomplete.
    fn finish(&mut self) -> Result<Option<Frame>, String>;

    /// Prepares for a new connection. Gives the id to resume after, and the pause that the server asked
    /// for. `None` if resuming could lose or repeat a frame.
    fn resume(&mut self) -> Option<(String, Duration)> {
        None
    }
}
