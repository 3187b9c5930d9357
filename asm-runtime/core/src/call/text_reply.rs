//! Replies that are text, and not JSON or XML.

use super::Reply;
use crate::wire::{self, Body, Field, Format, Kind, Value, WireError};

impl Reply {
    /// Whether the body is to be taken as it is, for a value of this type.
    pub(super) fn is_text_for(&self, due: Kind) -> bool {
        match due {
            Kind::Text => self.call.0.route.media_type.is_some(),
            Kind::OneOf(union) => self.is_labelled_as_text() && union.takes_text(),
            _ => false,
        }
    }

    /// Whether it has a `Content-Type` that is neither JSON nor XML.
    pub(super) fn is_labelled_as_text(&self) -> bool {
        let label = self.response.content_type().map(str::to_ascii_lowercase);
        label.is_some_and(|it| !it.contains("json") && !it.contains("xml"))
    }

    /// Reads the whole body as one string, with its white space and quotes.
    pub(super) fn decode_text(&self, value: &mut dyn Field) -> Result<(), WireError> {
        let string = Value::from(self.wire_body().text()?.into_owned()).to_json();
        wire::decode_into(value, Body::from_text(&string).format(Format::Json))
    }
}
