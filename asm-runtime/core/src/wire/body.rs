//! The entry points: decode or encode a whole body, as JSON or XML.

use std::borrow::Cow;
use std::fmt;

use super::extras::Spot;
use super::rejected::Tolerance;
use super::scalar::{self, Form};
use super::{Extras, Field, Kind, Place, Result, Wire, WireError, charset, json, mismatches, xml};

/// The format of a body.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// `application/json`.
    #[default]
    Json,
    /// `application/xml`.
    #[cfg_attr(not(feature = "xml"), doc(hidden))]
    Xml,
}

impl Format {
    /// The value of a `Content-Type` or `Accept` header.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Xml => "application/xml",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Json => "JSON",
            Self::Xml => "XML",
        })
    }
}

/// A body to decode, with whatever is known about its format and charset.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    content: Content<'a>,
    format: Option<Format>,
    charset: Option<&'a str>,
    is_reply: bool,
}

#[derive(Clone, Copy)]
enum Content<'a> {
    Bytes(&'a [u8]),
    Text(&'a str),
}

impl<'a> Body<'a> {
    /// Bytes in UTF-8, or in the encoding that a byte-order mark or an XML declaration names.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            content: Content::Bytes(bytes),
            format: None,
            charset: None,
            is_reply: false,
        }
    }

    /// Text that is already decoded. An encoding in its XML declaration is ignored.
    pub fn from_text(text: &'a str) -> Self {
        Self {
            content: Content::Text(text.trim_start_matches('\u{FEFF}')),
            ..Self::new(&[])
        }
    }

    /// Sets the format, which is otherwise detected from the first character.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Marks it as a reply, and takes the format and the charset from its `Content-Type` header.
    ///
    /// A reply in XML may hold control characters, which Java writes although XML forbids them.
    pub fn content_type(mut self, header: Option<&'a str>) -> Self {
        self.is_reply = true;
        let mut parts = header.unwrap_or_default().split(';').map(str::trim);
        let subtype = parts.next().and_then(|it| it.rsplit(['/', '+']).next());
        match subtype.unwrap_or_default().to_ascii_lowercase().as_str() {
            "json" => self.format = Some(Format::Json),
            "xml" => self.format = Some(Format::Xml),
            _ => {}
        }
        self.charset = parts
            .filter_map(|parameter| parameter.split_once('='))
            .find(|(name, _)| name.eq_ignore_ascii_case("charset"))
            .map(|(_, value)| value.trim_matches('"'));
        self
    }

    /// The text, without a byte-order mark.
    pub fn text(self) -> Result<Cow<'a, str>> {
        match self.content {
            Content::Bytes(bytes) => charset::decode(bytes, self.charset),
            Content::Text(text) => Ok(text.into()),
        }
    }

    /// Whether it holds nothing but white space.
    pub fn is_blank(self) -> bool {
        self.text().is_ok_and(|text| text.trim_ascii().is_empty())
    }

    /// The format in which it is read.
    pub fn detect(self) -> Result<Format> {
        Ok(self.format_of(&self.text()?))
    }

    fn format_of(self, text: &str) -> Format {
        self.format
            .unwrap_or(match text.trim_ascii_start().starts_with('<') {
                true => Format::Xml,
                false => Format::Json,
            })
    }
}

/// Options for writing a body.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Indent the output.
    pub pretty: bool,
    /// Write `[redacted]` in place of each secret.
    pub redact: bool,
    /// Leave out the read-only properties.
    pub is_request: bool,
}

impl Style {
    /// How a request's body is written.
    pub const REQUEST: Self = Self {
        pretty: false,
        redact: false,
        is_request: true,
    };
}

/// Reads a body.
pub fn decode<T: Wire>(body: Body<'_>) -> Result<T> {
    let mut value = T::blank();
    decode_into(&mut value, body)?;
    Ok(value)
}

/// Reads a user's own body into a blank value.
///
/// A value of the wrong type is an error, unless the spec records that type for its property.
pub fn decode_into(target: &mut dyn Field, body: Body<'_>) -> Result<()> {
    read(target, body, Tolerance::Recorded).map(drop)
}

/// Like [`decode_into`], but each model keeps its values of the wrong type for [`mismatches`].
///
/// A mismatch outside any model, such as at the root, is still an error: nothing could keep it.
pub fn decode_leniently(target: &mut dyn Field, body: Body<'_>) -> Result<()> {
    read(target, body, Tolerance::All).map(drop)
}

/// Like [`decode_leniently`], and logs a warning. If `is_strict`, every mismatch is an error.
pub fn decode_reply(target: &mut dyn Field, body: Body<'_>, is_strict: bool) -> Result<()> {
    let tolerance = match is_strict {
        true => Tolerance::None,
        false => Tolerance::All,
    };
    if read(target, body, tolerance)?
        && let all @ [first, ..] = &mismatches(target)[..]
    {
        tracing::warn!(
            count = all.len(),
            %first,
            "the reply has values of the wrong type, which are kept outside their fields"
        );
    }
    Ok(())
}

/// Returns whether any value of the wrong type was kept.
fn read(target: &mut dyn Field, body: Body<'_>, tolerance: Tolerance) -> Result<bool> {
    let text = body.text()?;
    let kind = target.kind_of();
    let format = body.format_of(&text);
    let content = text.trim_ascii();
    if content.is_empty() {
        return match kind {
            Kind::Any | Kind::Text | Kind::List(_) => Ok(false),
            _ => Err(WireError::read(format!(
                "expected {}, but the body is empty",
                target.place().expected()
            ))),
        };
    }
    if is_bare(kind, format, content) {
        let (place, extras) = (target.place(), &mut Extras::default());
        match place {
            Place::Any(value) => *value = json::parse(content).unwrap_or_else(|_| content.into()),
            _ => scalar::read(place, content.into(), Form::Xml, extras, Spot::ROOT)?,
        }
        return Ok(false);
    }
    match format {
        Format::Json => json::read(&text, target.place(), tolerance),
        Format::Xml => xml::read(&text, target.place(), tolerance, body.is_reply),
    }
}

/// Whether the body is a scalar without quotes or tags. Counts come so, under any `Content-Type`.
fn is_bare(kind: Kind, format: Format, content: &str) -> bool {
    let is_marked_up = match (kind, format) {
        (Kind::Text, Format::Xml) => content.starts_with('<'),
        (Kind::Text, Format::Json) => content.starts_with(['"', '<']) || content == "null",
        _ => content.starts_with(['"', '<', '{', '[']) || content == "null",
    };
    (kind.is_scalar() || matches!(kind, Kind::Any)) && !is_marked_up
}

/// Writes a body.
pub fn encode(value: &dyn Field, format: Format, style: Style) -> Result<String> {
    match format {
        Format::Json => json::write(value.view(), style),
        Format::Xml => xml::write(value.view(), style),
    }
}
