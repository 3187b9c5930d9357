//! Replies that are server-sent events or JSON lines. Edition 1 gives them as downloads.

use super::Context;
use super::media::Media;
use crate::import::document::Node;
use crate::import::draft::{Replies, Type};
use crate::import::types::{Hint, Shape};
use crate::spec::StreamFormat;

const LINES: [&str; 7] = [
    "application/jsonl",
    "application/jsonlines",
    "application/json-seq",
    "application/ndjson",
    "application/stream+json",
    "application/x-jsonlines",
    "application/x-ndjson",
];

/// The fields of an event. A schema that has only these describes the event, and not its data.
const EVENT_FIELDS: [&str; 4] = ["data", "event", "id", "retry"];

const USUAL_END: &str = "[DONE]";

#[derive(Clone, PartialEq)]
pub(super) struct Stream {
    format: StreamFormat,
    /// The type of each value.
    ty: Type,
    end: Option<String>,
    media_type: String,
}

impl Stream {
    pub fn media_type(&self) -> &str {
        &self.media_type
    }

    /// Makes this the only success of a call.
    pub fn put_into(self, replies: &mut Replies) {
        replies.successes = vec![("200".to_owned(), Some(self.ty))];
        replies.accept = Some(self.media_type).filter(|name| name != self.format.media_type());
        (replies.stream, replies.stream_end) = (Some(self.format), self.end);
        (replies.media_type, replies.format, replies.may_be_null) = (None, None, false);
    }
}

impl<'a> Context<'a, '_> {
    /// Takes the streams out of a reply's offers, and gives the first of them.
    pub(super) fn take_stream(
        &mut self,
        offers: &mut Vec<Media<'a>>,
        hint: &Hint,
    ) -> Option<Stream> {
        let format = |offer: &Media<'_>| match offer.name.as_str() {
            "text/event-stream" => Some(StreamFormat::Events),
            name => LINES.contains(&name).then_some(StreamFormat::Lines),
        };
        let is_typed = self.types.is_edition_two();
        let mut streams =
            Vec::from_iter(offers.extract_if(.., |offer| is_typed && format(offer).is_some()));
        streams.sort_by_key(|offer| offer.name == "application/json-seq");
        for offer in streams.iter().skip(1) {
            offer
                .node
                .get("itemSchema")
                .inspect(|schema| schema.set_aside(true));
        }
        let media = streams.first()?;
        let format = format(media)?;
        let item = media
            .node
            .get("itemSchema")
            .or_else(|| self.item_of(media.schema?));
        let ty = match (format, item) {
            (StreamFormat::Events, None) => Type::String,
            (StreamFormat::Events, Some(item)) => self.event_data(item, &hint.child("Event")),
            (StreamFormat::Lines, item) => {
                match item.map(|item| self.types.convert(item, &hint.child("Line"))) {
                    // A string here stands for the whole text.
                    None | Some(Type::String | Type::Bytes) => Type::Any,
                    Some(ty) => ty,
                }
            }
        };
        // The end is claimed only by this operation's own words, since a stream without it is an error.
        let prose = [self.source.node, media.node].into_iter().chain(item);
        let mut prose = prose.filter_map(|node| node.peek("description")?.text());
        let has_end = format == StreamFormat::Events && prose.any(|text| text.contains(USUAL_END));
        Some(Stream {
            format,
            ty: ty.into_plain_text(),
            end: has_end.then(|| USUAL_END.to_owned()),
            media_type: media.full_name(),
        })
    }

    /// Before OpenAPI 3.2, a stream's schema is either that of one value, or a list of them.
    fn item_of(&mut self, schema: Node<'a>) -> Option<Node<'a>> {
        match self.types.expand(schema) {
            (list, Shape::List) => list.get("items"),
            _ => Some(schema),
        }
    }

    /// The type of an event's data.
    fn event_data(&mut self, item: Node<'a>, hint: &Hint) -> Type {
        let (schema, shape) = self.types.expand(item);
        if let Shape::Choice(kinds) = &shape
            && kinds.iter().all(|kind| self.data_of(*kind).is_some())
        {
            item.set_aside(true);
            let message = "each kind of event has data of its own type; `any` is used, and the event's name tells them apart";
            self.document.findings.loosen(schema.node, message);
            return Type::Loosened;
        }
        let Some(data) = self.data_of(item) else {
            return self.types.convert(item, hint);
        };
        item.set_aside(true);
        let (data_schema, _) = self.types.expand(data);
        let is_json =
            (data_schema.text("contentMediaType")).is_some_and(|name| name.contains("json"));
        match data_schema
            .get("contentSchema")
            .map(|content| self.types.convert(content, hint))
        {
            // As a string, the data would keep the quotes that JSON gives it.
            None | Some(Type::String) if is_json => Type::Any,
            Some(ty) => ty,
            None => self.types.convert(data, hint),
        }
    }

    /// The schema of `data`, if this schema describes a whole event.
    fn data_of(&mut self, item: Node<'a>) -> Option<Node<'a>> {
        let properties = self.types.expand(item).0.properties();
        let is_event = properties.keys().all(|name| EVENT_FIELDS.contains(name));
        let data = properties.get("data").filter(|_| is_event)?.node;
        // A payload may well be `{id, data}`.
        (properties.contains_key("event") || data.has("contentSchema")).then_some(data)
    }
}
