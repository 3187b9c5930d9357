//! Fast paths for the most common markup: tags without attributes, and text with nothing to decode.
//!
//! Each function takes the source from some token on, and gives `None` for what quick-xml must read.

use crate::wire::pattern::Pattern;
use crate::wire::search::find;

/// `<name>` or `<name/>`.
pub(super) struct Tag<'a> {
    /// Not validated.
    pub name: &'a str,
    pub is_empty: bool,
    /// The source after the tag.
    pub rest: &'a str,
}

#[inline]
pub(super) fn start_tag(source: &str) -> Option<Tag<'_>> {
    let tag = source.strip_prefix('<')?;
    tag.bytes().next().filter(u8::is_ascii_alphabetic)?;
    // White space and quotes are below the hyphen.
    let length = find(tag.as_bytes(), |it| {
        (it < b'-') | (it == b'/') | (it == b'>')
    });
    let (name, end) = tag.split_at(length);
    let is_empty = end.starts_with('/');
    let rest = end[usize::from(is_empty)..].strip_prefix('>')?;
    Some(Tag {
        name,
        is_empty,
        rest,
    })
}

/// The source after `</name>`.
#[inline]
pub(super) fn end_tag<'a>(source: &'a str, name: &str) -> Option<&'a str> {
    source
        .strip_prefix("</")?
        .strip_prefix(name)?
        .strip_prefix('>')
}

/// The text before the next tag, and the source from that tag on.
#[inline(always)]
pub(super) fn text(source: &str) -> Option<(&str, &str)> {
    let length = find(source.as_bytes(), |it| {
        (it == b'<') | (it == b'&') | (it == b'\r')
    });
    Some(source.split_at(length)).filter(|(_, rest)| rest.starts_with('<'))
}

/// An element's text, and the source after its end tag. `name` includes the `>`.
#[inline]
pub(super) fn content<'a>(source: &'a str, name: &Pattern) -> Option<(&'a str, &'a str)> {
    let (text, end_tag) = text(source)?;
    Some((text, name.strip_from(end_tag.strip_prefix("</")?)?))
}
