//! Splits a stream into server-sent events, and keeps track of where it could be resumed.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use sse_core::{MessageEvent, SseDecoder, SseEvent};

use super::framing::{Frame, Framing, Step};

/// Many APIs end a stream with this data, though their documents give every event a JSON type.
const USUAL_END: &str = "[DONE]";

pub(super) struct Events {
    /// It is made at the first read, when the limit is known.
    decoder: Option<SseDecoder>,
    /// The data of the event that must end the stream.
    end: Option<&'static str>,
    /// Whether the caller takes any text as data.
    takes_text: bool,
    first_id: Option<Arc<str>>,
    /// The id that was in force at the latest event.
    last_id: Option<Arc<str>>,
    /// Whether the latest event had no id of its own, so that resuming at `last_id` would repeat it.
    is_past_last_id: bool,
    has_just_resumed: bool,
    pause: Duration,
}

impl Events {
    pub fn new(end: Option<&'static str>, takes_text: bool) -> Self {
        Self {
            decoder: None,
            end,
            takes_text,
            first_id: None,
            last_id: None,
            is_past_last_id: false,
            has_just_resumed: false,
            pause: Duration::ZERO,
        }
    }

    /// `None` if the event is not for the caller.
    fn step(&mut self, event: MessageEvent) -> Option<Step> {
        let MessageEvent {
            event: name,
            data,
            last_event_id: id,
        } = event;
        if Some(&*data) == self.end.or((!self.takes_text).then_some(USUAL_END)) {
            return Some(Step::End);
        }
        // The decoder hands out the same allocation until the server sends another `id` line.
        let has_own_id = id.as_ref().is_some_and(|id| {
            !self
                .last_id
                .as_ref()
                .is_some_and(|last| Arc::ptr_eq(id, last))
        });
        let is_last_again = has_own_id && id == self.last_id;
        self.last_id.clone_from(&id);
        if std::mem::take(&mut self.has_just_resumed) && has_own_id {
            // Some servers resume at the given event, and not after it.
            if is_last_again {
                return None;
            } else if id == self.first_id {
                return Some(Step::Restarted);
            }
        }
        self.first_id = self.first_id.take().or(id.clone());
        // An event without data keeps the connection alive, or only gives an id.
        if data.is_empty() && !self.takes_text {
            self.is_past_last_id &= !has_own_id;
            return None;
        }
        self.is_past_last_id = !has_own_id || is_last_again;
        Some(Step::Frame(Frame {
            data: data.into_bytes(),
            name: name.into_owned(),
            id: id.as_deref().map(str::to_owned),
        }))
    }
}

impl Framing for Events {
    fn take(&mut self, input: &mut Bytes, limit: usize) -> Step {
        let new = || SseDecoder::with_limit(NonZeroUsize::new(limit).unwrap_or(NonZeroUsize::MIN));
        loop {
            match self.decoder.get_or_insert_with(new).next(input) {
                None => return Step::NeedsMore,
                Some(Err(_)) => return Step::TooLarge,
                Some(Ok(SseEvent::Retry(pause))) => {
                    self.pause = Duration::from_millis(pause.into())
                }
                Some(Ok(SseEvent::Message(event))) => {
                    if let Some(step) = self.step(event) {
                        return step;
                    }
                }
            }
        }
    }

    fn finish(&mut self) -> Result<Option<Frame>, String> {
        // The decoder does not say whether it holds part of an event. If it does, this one comes out changed.
        let mut decoder = self.decoder.clone().unwrap_or_default();
        let probed = decoder.next(&mut &b"data:.\n\n"[..]);
        let is_between_events = matches!(probed, Some(Ok(SseEvent::Message(probe))) if probe.data == "." && probe.event == "message");
        match self.end {
            _ if !is_between_events => Err("it ends in the middle of an event".to_owned()),
            Some(end) => Err(format!("it ends without its last event, `{end}`")),
            None => Ok(None),
        }
    }

    fn resume(&mut self) -> Option<(String, Duration)> {
        let decoder = self.decoder.as_mut().filter(|_| !self.is_past_last_id)?;
        decoder.reconnect();
        self.has_just_resumed = true;
        let id = decoder.last_event_id().filter(|id| !id.is_empty())?;
        self.last_id = Some(Arc::clone(id));
        Some((id.to_string(), self.pause))
    }
}
