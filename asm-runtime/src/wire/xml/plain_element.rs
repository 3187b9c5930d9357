//! A fast path for the most common element: `<name>text</name>`, without attributes or escapes.

/// A plain element that has not been taken yet.
pub(super) struct Leaf<'a> {
    /// Not validated, and may include attributes. Use it only if it equals a name from the spec.
    pub name: &'a str,
    pub text: &'a str,
    /// The source after its end tag.
    pub rest: &'a str,
}

impl<'a> Leaf<'a> {
    /// The plain element at the start of `source`, after any white space.
    #[inline]
    pub fn at(source: &'a str) -> Option<Self> {
        let tag = source.trim_ascii_start().strip_prefix('<')?;
        let (name, content) = tag.split_at(memchr::memchr(b'>', tag.as_bytes())?);
        let content = &content[">".len()..];
        if let Some(name) = name.strip_suffix('/') {
            let (text, rest) = ("", content);
            return Some(Self { name, text, rest });
        }
        Self::rest_of(name, content)
    }

    /// The element `name`, if `content`, which follows its start tag, is plain text and its end tag.
    #[inline]
    pub fn rest_of(name: &'a str, content: &'a str) -> Option<Self> {
        let length = memchr::memchr3(b'<', b'&', b'\r', content.as_bytes())?;
        let (text, end_tag) = content.split_at(length);
        let rest = end_tag
            .strip_prefix("</")?
            .strip_prefix(name)?
            .strip_prefix('>')?;
        Some(Self { name, text, rest })
    }
}
