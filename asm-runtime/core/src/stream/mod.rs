//! Replies that arrive piece by piece, and are decoded as they come.

mod events;
mod framing;
mod lines;
mod reader;

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use futures_core::Stream;

use self::events::Events;
use self::framing::{Frame, Framing};
use self::lines::Lines;
use self::reader::{Reader, Source};
use crate::call::{Reply, Returned};
use crate::error::{Error, ErrorKind};
use crate::transport::Expected;
use crate::transport::error_document::is_plain_error;
use crate::wire::{self, Body, Field, Format, Kind, Value, Wire};

/// One server-sent event, with its data decoded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event<T> {
    /// What the server sent as `data`.
    pub data: T,
    /// The event's name. It is `message` if the server gave none.
    pub name: String,
    /// The latest id that the server has sent. To resume after this event in another run, set it as the
    /// call's header `Last-Event-ID`.
    pub id: Option<String>,
}

/// The values of a reply, in the order of their arrival. Memory does not grow with their number.
///
/// Call [`next`](Self::next), or use it as a `futures` `Stream`. The call's `timeout` limits each silence,
/// and not the whole stream. A stream that is cut gives an error, and then ends. A value that cannot be
/// decoded gives an error of the kind `Decode`, with the text as its body, and the stream goes on.
#[must_use = "a stream does nothing until it is read"]
pub struct ReplyStream<T> {
    state: State,
    source: Arc<Source>,
    max_event_size: usize,
    decode: fn(Frame, &Source) -> Result<T, Error>,
}

type Reading = Pin<Box<dyn Future<Output = (Box<Reader>, Result<Option<Frame>, Error>)> + Send>>;

enum State {
    Idle(Box<Reader>),
    /// The future is kept here, so that a caller who stops waiting loses nothing.
    Reading(Reading),
    Ended,
}

/// The default limit on one event or line.
const MAX_EVENT_SIZE: usize = 16 << 20;

impl<T> ReplyStream<T> {
    fn new(
        reply: Reply,
        framing: Box<dyn Framing>,
        decode: fn(Frame, &Source) -> Result<T, Error>,
    ) -> Self {
        let max_event_size = MAX_EVENT_SIZE.min(reply.call.settings().max_reply_size);
        let reader = Box::new(Reader::new(reply, framing));
        Self {
            source: Arc::clone(&reader.source),
            state: State::Idle(reader),
            max_event_size,
            decode,
        }
    }

    /// The most bytes in one event or line: 16 MiB unless set, or the client's `max_reply_size` if that
    /// is less. A larger one ends the stream with `ReplyTooLarge`. Set it before you read the stream.
    pub fn max_event_size(mut self, bytes: usize) -> Self {
        self.max_event_size = bytes;
        self
    }

    /// The next value, or `None` once the server has ended the stream. Cancelling this loses nothing.
    pub async fn next(&mut self) -> Option<Result<T, Error>> {
        poll_fn(|context| self.poll_value(context)).await
    }

    /// Like [`next`](Self::next), without `await`.
    #[cfg(feature = "blocking")]
    pub fn next_blocking(&mut self) -> Option<Result<T, Error>> {
        crate::blocking::block_on(async { self.next().await.transpose() }).transpose()
    }

    fn poll_value(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<T, Error>>> {
        let frame = ready!(self.state.poll_frame(context, self.max_event_size));
        Poll::Ready(frame.map(|frame| (self.decode)(frame?, &self.source)))
    }
}

impl State {
    fn poll_frame(
        &mut self,
        context: &mut Context<'_>,
        limit: usize,
    ) -> Poll<Option<Result<Frame, Error>>> {
        let mut reading: Reading = match std::mem::replace(self, Self::Ended) {
            Self::Ended => return Poll::Ready(None),
            Self::Reading(reading) => reading,
            Self::Idle(mut reader) => Box::pin(async move {
                let frame = reader.next(limit).await;
                (reader, frame)
            }),
        };
        let Poll::Ready((reader, frame)) = reading.as_mut().poll(context) else {
            *self = Self::Reading(reading);
            return Poll::Pending;
        };
        if matches!(frame, Ok(Some(_))) {
            *self = Self::Idle(reader);
        }
        Poll::Ready(frame.transpose())
    }
}

impl<T> Stream for ReplyStream<T> {
    type Item = Result<T, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.get_mut().poll_value(context)
    }
}

impl<T> fmt::Debug for ReplyStream<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter
            .debug_tuple("ReplyStream")
            .field(&self.source.call))
        .finish()
    }
}

impl<T: Wire> Returned for ReplyStream<Event<T>> {
    const EXPECTED: Expected = Expected::Events;

    fn read(reply: Reply) -> Result<Self, Error> {
        let framing = Events::new(
            reply.response.request.route.stream_end,
            matches!(T::KIND, Kind::Text),
        );
        Ok(Self::new(reply, Box::new(framing), |frame, source| {
            let mut data = T::blank();
            decode_event(&frame, source, &mut data)?;
            Ok(Event {
                data,
                name: frame.name,
                id: frame.id,
            })
        }))
    }
}

impl<T: Wire> Returned for ReplyStream<T> {
    const EXPECTED: Expected = Expected::Lines;

    fn read(reply: Reply) -> Result<Self, Error> {
        Ok(Self::new(
            reply,
            Box::<Lines>::default(),
            |frame, source| {
                let mut value = T::blank();
                decode(&frame.data, "a line", source, &mut value).map(|()| value)
            },
        ))
    }
}

/// An event's data is text. It is read as JSON unless a string is due, or anything is and it is not JSON.
fn decode_event(frame: &Frame, source: &Source, value: &mut dyn Field) -> Result<(), Error> {
    let text = String::from_utf8_lossy(&frame.data);
    let is_text = match value.kind_of() {
        Kind::Text => true,
        Kind::Any => wire::parse_json(&text).is_err(),
        _ => false,
    };
    let what = format!("the event `{}`", frame.name);
    if is_text {
        return decode(
            Value::from(&*text).to_json().as_bytes(),
            &what,
            source,
            value,
        );
    }
    decode(&frame.data, &what, source, value)
}

fn decode(json: &[u8], what: &str, source: &Source, value: &mut dyn Field) -> Result<(), Error> {
    let (kind, flaw) =
        if is_plain_error(&String::from_utf8_lossy(json), Some(value.kind_of()), false) {
            (
                ErrorKind::Server,
                format!("reports an error: {}", String::from_utf8_lossy(json)),
            )
        } else {
            let is_strict = source.call.settings().strict_replies;
            match wire::decode_reply(value, Body::new(json).format(Format::Json), is_strict) {
                Ok(()) => return Ok(()),
                Err(cause) => (ErrorKind::Decode, format!("is unusable: {cause}")),
            }
        };
    Err(source
        .error(kind, &format!("{what} of the stream {flaw}"))
        .with_body(json.to_vec().into()))
}
