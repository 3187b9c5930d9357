//! The two parsers, as one kind of event.
//!
//! saphyr follows YAML 1.2 and explains mistakes well. Most other tools are built on libyaml, which
//! also takes a closing `}` or the rest of a quoted text at any indentation, so their files need it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Read;
use std::iter;

use libyaml_safer::{EventData, Mark};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, ScanError, Tag};

use crate::Position;
use crate::syntax_errors::{self, Error};

pub(crate) type Events<'a> = Box<dyn Iterator<Item = Result<(Event<'a>, Position), Error>> + 'a>;

const CORE_SCHEMA: &str = "tag:yaml.org,2002:";

pub(crate) fn saphyr(text: &str, max_depth: usize) -> Events<'_> {
    let mut parser = Parser::new_from_str(text);
    Box::new(iter::from_fn(move || {
        Some(match parser.next_event()? {
            Ok((event, span)) => {
                let [start, end] = [span.start, span.end].map(|mark| (mark.line(), mark.col()));
                Ok((event, position(start, end)))
            }
            Err(error) => Err(syntax_errors::explain(&error, text, max_depth)),
        })
    }))
}

/// Whether [`libyaml`] is safe to try. libyaml-safer panics on a tag that a comma ends, as in `[!a, b]`.
pub(crate) fn suits_libyaml(text: &str) -> bool {
    let may_start_tag = |at: usize| !text[..at].ends_with(char::is_alphanumeric);
    let mut starts = text.match_indices('!').map(|(at, _)| at);
    let mut end = 0;
    !starts.any(|at| {
        if at < end || !may_start_tag(at) {
            return false;
        }
        let word = text[at..]
            .split([' ', '\t', '\n'])
            .next()
            .unwrap_or_default();
        end = at + word.len();
        word.contains(',')
    })
}

pub(crate) fn libyaml(text: &str, max_depth: usize) -> Events<'_> {
    let mut parser = libyaml_safer::Parser::new();
    // libyaml-safer panics if a block of text ends the file without a line break.
    let end: &[u8] = if text.ends_with('\n') { b"" } else { b"\n" };
    parser.set_input(text.as_bytes().chain(end));
    let place = |mark: Mark| (mark.line as usize + 1, mark.column as usize);
    let mut anchors = Anchors::default();
    Box::new(parser.map(move |parsed| {
        let help = "define `&name` above its `*name`";
        let event = parsed.map_err(|error| {
            let (line, column) = error.problem_mark().map(place).unwrap_or_default();
            let error = ScanError::new_str(Marker::new(0, line, column), error.problem());
            syntax_errors::explain(&error, text, max_depth)
        })?;
        let at = position(place(event.start_mark), place(event.end_mark));
        let event = anchors.translate(event.data);
        Ok((
            event.ok_or_else(|| Error::new(at, "this alias has no anchor", help))?,
            at,
        ))
    }))
}

fn position((line, column): (usize, usize), end: (usize, usize)) -> Position {
    let width = if end.0 == line {
        end.1.saturating_sub(column).max(1)
    } else {
        usize::MAX
    };
    Position {
        line,
        column,
        width,
    }
}

/// Numbers anchors from 1, as saphyr does. A name that is used again gets a new number.
#[derive(Default)]
struct Anchors {
    numbers: HashMap<String, usize>,
    count: usize,
}

impl Anchors {
    fn translate(&mut self, event: EventData) -> Option<Event<'static>> {
        Some(match event {
            EventData::StreamStart { .. } => Event::StreamStart,
            EventData::StreamEnd => Event::StreamEnd,
            EventData::DocumentStart { implicit, .. } => Event::DocumentStart(!implicit),
            EventData::DocumentEnd { .. } => Event::DocumentEnd,
            EventData::Alias { anchor } => Event::Alias(*self.numbers.get(&anchor)?),
            EventData::Scalar {
                anchor,
                tag,
                value,
                style,
                ..
            } => {
                let style = match style {
                    libyaml_safer::ScalarStyle::Plain => ScalarStyle::Plain,
                    libyaml_safer::ScalarStyle::DoubleQuoted => ScalarStyle::DoubleQuoted,
                    _ => ScalarStyle::SingleQuoted,
                };
                Event::Scalar(value.into(), style, self.define(anchor), tag.map(split_tag))
            }
            EventData::SequenceStart { anchor, tag, .. } => {
                Event::SequenceStart(self.define(anchor), tag.map(split_tag))
            }
            EventData::SequenceEnd => Event::SequenceEnd,
            EventData::MappingStart { anchor, tag, .. } => {
                Event::MappingStart(self.define(anchor), tag.map(split_tag))
            }
            EventData::MappingEnd => Event::MappingEnd,
        })
    }

    fn define(&mut self, name: Option<String>) -> usize {
        name.map_or(0, |name| {
            self.count += 1;
            self.numbers.insert(name, self.count);
            self.count
        })
    }
}

fn split_tag(tag: String) -> Cow<'static, Tag> {
    let (handle, suffix) = match tag.strip_prefix(CORE_SCHEMA) {
        Some(suffix) => (CORE_SCHEMA.to_owned(), suffix.to_owned()),
        None => (String::new(), tag),
    };
    Cow::Owned(Tag { handle, suffix })
}
