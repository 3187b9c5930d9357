//! Validates quick-xml's events and reduces them to three tokens: start, text and end.

use std::borrow::Cow;
use std::sync::Arc;

use quick_xml::XmlVersion;
use quick_xml::errors::IllFormedError;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::chars::{find_forbidden, is_allowed, is_name};
use super::kept_markup::{Attribute, Binding, is_declaration};
use super::plain;
use crate::wire::{MAX_DEPTH, Result, Stage, WireError};

/// A writer searches the namespaces in force for each prefix, so their number needs a bound.
const MAX_NAMESPACES: usize = 128;

const BAD_AMPERSAND: &str = "`&` must be written `&amp;`, and no entity but XML's own is expanded";

const BAD_NAME: &str = "a tag has a bad name, or `<` is not written `&lt;`";

pub(super) enum Token<'a> {
    Start(Element<'a>),
    /// A piece of text, which may be followed by more.
    Text(Cow<'a, str>),
    End,
}

/// A start tag.
pub(super) struct Element<'a> {
    pub name: &'a str,
    pub attributes: Vec<Attribute>,
    /// The position of its `<`.
    pub start: usize,
}

pub(super) struct Tokens<'a> {
    source: &'a str,
    reader: quick_xml::Reader<&'a [u8]>,
    /// The names of the open elements.
    open: Vec<&'a str>,
    /// Whether the last tag was self-closing (`<a/>`), so that the next token must be its `End`.
    owes_end: bool,
    /// Whether quick-xml is between two tokens, so that its input may be advanced without it. After
    /// text it is not: it remembers which kind of token ended the text.
    may_bypass: bool,
    pub scope: Option<Arc<Binding>>,
    /// Whether to refuse the characters that XML 1.0 forbids, such as most control characters.
    pub checks_characters: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut reader = quick_xml::Reader::from_str(source);
        // End tags are matched here, since most of them are taken before quick-xml sees them.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        Self {
            source,
            reader,
            open: Vec::new(),
            owes_end: false,
            may_bypass: false,
            scope: None,
            checks_characters: false,
        }
    }

    /// The start of a document's root element.
    pub fn root(&mut self) -> Result<Element<'a>> {
        if self.checks_characters
            && let Some((position, character)) = find_forbidden(self.source)
        {
            let problem = format!("U+{:04X} is not allowed", u32::from(character));
            return Err(self.fault(&problem, position));
        }
        let root = self.next_child()?;
        root.ok_or_else(|| self.fault("there is no element", self.position()))
    }

    /// Checks that only comments and white space follow the root element.
    pub fn finish(&mut self) -> Result<()> {
        match self.next_child()? {
            Some(second) => Err(self.fault("there is a second root element", second.start)),
            None => Ok(()),
        }
    }

    /// How many elements are open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The source from a position up to the last token.
    pub fn since(&self, start: usize) -> &'a str {
        &self.source[start..self.position()]
    }

    /// The source from the start of an element on.
    pub fn onward(&self, element: &Element<'_>) -> &'a str {
        &self.source[element.start..]
    }

    /// Whether the next byte is literal text other than white space. A fast test for "not empty".
    #[inline]
    pub fn has_text_next(&self) -> bool {
        let is_text = |byte: &u8| !matches!(byte, 0..=b' ' | b'<' | b'&');
        !self.owes_end && self.reader.get_ref().first().is_some_and(is_text)
    }

    #[inline]
    fn position(&self) -> usize {
        self.source.len() - self.reader.get_ref().len()
    }

    /// The end of the document counts as an `End`.
    pub fn next(&mut self) -> Result<Token<'a>> {
        if std::mem::take(&mut self.owes_end) {
            return Ok(self.end());
        }
        match self.plain_token() {
            Some(token) => Ok(token),
            None => self.any_token(),
        }
    }

    /// Fast path: takes a tag without attributes, or text with nothing to decode.
    #[inline]
    fn plain_token(&mut self) -> Option<Token<'a>> {
        let source = self.plain_source()?;
        if let Some(tag) = plain::start_tag(source) {
            let element = Element {
                name: tag.name,
                attributes: Vec::new(),
                start: self.position(),
            };
            self.open.push(tag.name);
            self.owes_end = tag.is_empty;
            self.advance_to(tag.rest);
            return Some(Token::Start(element));
        }
        if source.starts_with('<') {
            self.advance_to(plain::end_tag(source, self.open.last()?)?);
            return Some(self.end());
        }
        let (text, rest) = plain::text(source)?;
        self.advance_to(rest);
        Some(Token::Text(text.into()))
    }

    #[inline(never)]
    fn any_token(&mut self) -> Result<Token<'a>> {
        loop {
            let start = self.position();
            let event = self.reader.read_event();
            self.may_bypass =
                matches!(event, Ok(Event::Start(_) | Event::Empty(_) | Event::End(_)));
            return match event.map_err(|error| self.malformed(&error, start))? {
                Event::Start(tag) => self.start(&tag, false),
                Event::Empty(tag) => self.start(&tag, true),
                Event::End(tag) if self.open.last() == Some(&&*tag) => Ok(self.end()),
                Event::End(_) => Err(self.fault("an end tag does not match its start tag", start)),
                Event::Text(text) => Ok(Token::Text(text.xml10_content())),
                Event::CData(text) => Ok(Token::Text(text.xml10_content())),
                Event::GeneralRef(name) => resolve(&name, self.checks_characters)
                    .map(Token::Text)
                    .map_err(|problem| self.fault(problem, start)),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => continue,
                Event::DocType(text) => Err(refuse_doctype(&text)),
                Event::Eof if self.depth() == 0 => Ok(Token::End),
                Event::Eof => Err(self.fault("the text ends inside an element", start)),
            };
        }
    }

    #[inline]
    fn start(&mut self, tag: &BytesStart<'_>, is_empty: bool) -> Result<Token<'a>> {
        self.owes_end = is_empty;
        if self.depth() == MAX_DEPTH {
            return Err(WireError::too_deep(Stage::Read));
        }
        let end = self.position() - ">".len() - usize::from(is_empty);
        let content = &self.source[end - tag.len()..end];
        let (name, attributes) = content.split_at(tag.len() - tag.attributes_raw().len());
        let start = end - tag.len() - "<".len();
        self.open.push(name);
        Ok(Token::Start(Element {
            name,
            attributes: match attributes {
                "" => Vec::new(),
                _ => self.attributes(attributes, start)?,
            },
            start,
        }))
    }

    #[inline]
    fn end(&mut self) -> Token<'a> {
        while let Some(binding) = self.scope.take_if(|it| it.depth == self.open.len()) {
            self.scope.clone_from(&binding.outer);
        }
        self.open.pop();
        Token::End
    }

    fn attributes(&mut self, text: &str, start: usize) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        for attribute in Attributes::new(text, 0) {
            let attribute = attribute
                .ok()
                .filter(|it| is_name(it.key.as_ref()))
                .ok_or_else(|| self.fault("an attribute is malformed or repeated", start))?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .ok()
                .filter(|value| !self.checks_characters || value.chars().all(is_allowed))
                .ok_or_else(|| self.fault(BAD_AMPERSAND, start))?;
            let attribute = Attribute {
                name: attribute.key.into_inner().into(),
                value: value.into(),
            };
            if is_declaration(&attribute.name) {
                self.declare(attribute.clone())?;
            }
            attributes.push(attribute);
        }
        Ok(attributes)
    }

    fn declare(&mut self, declaration: Attribute) -> Result<()> {
        let outer = self.scope.take();
        let count = outer.as_ref().map_or(1, |outer| outer.count + 1);
        if count > MAX_NAMESPACES {
            let message = format!("more than {MAX_NAMESPACES} namespaces are in force at once");
            return Err(WireError::read(message));
        }
        self.scope = Some(Arc::new(Binding {
            declaration,
            depth: self.depth(),
            count,
            outer,
        }));
        Ok(())
    }

    /// The next child element. Text other than white space is an error.
    pub fn next_child(&mut self) -> Result<Option<Element<'a>>> {
        loop {
            let start = self.position();
            match self.next()? {
                Token::Start(element) => return Ok(Some(element)),
                Token::End => return Ok(None),
                Token::Text(text) if text.trim_ascii().is_empty() => {}
                Token::Text(_) if self.depth() == 0 => {
                    return Err(self.fault("there is text outside the root element", start));
                }
                Token::Text(_) => return Err(WireError::mismatch("elements", "string", None)),
            }
        }
    }

    /// The text of the open element, or `None` as soon as it has a child.
    #[inline]
    pub fn text(&mut self) -> Result<Option<Cow<'a, str>>> {
        if let Some(text) = self.plain_text() {
            return Ok(Some(text.into()));
        }
        let mut text = Cow::Borrowed("");
        loop {
            match self.next()? {
                Token::Text(piece) => text += piece,
                Token::Start(_) => return Ok(None),
                Token::End => return Ok(Some(text)),
            }
        }
    }

    /// Takes the rest of the open element if it is `text</name>` with nothing to decode.
    ///
    /// Most elements are like that.
    #[inline]
    fn plain_text(&mut self) -> Option<&'a str> {
        let (text, end_tag) = plain::text(self.plain_source()?)?;
        self.advance_to(plain::end_tag(end_tag, self.open.last()?)?);
        self.end();
        Some(text)
    }

    /// The source from the next token on, if a fast path may take that token.
    #[inline]
    pub fn plain_source(&self) -> Option<&'a str> {
        let is_allowed = self.may_bypass && !self.owes_end && self.depth() < MAX_DEPTH;
        is_allowed.then(|| &self.source[self.position()..])
    }

    /// Continues with `rest`, which is what a fast path left of [`Self::plain_source`].
    #[inline]
    pub fn advance_to(&mut self, rest: &'a str) {
        *self.reader.get_mut() = rest.as_bytes();
    }

    /// Checks the rest of the open element, and returns the whole of it.
    pub fn skip(&mut self, element: &Element<'_>) -> Result<&'a str> {
        self.check_name(element)?;
        self.leave(self.depth())?;
        Ok(self.since(element.start))
    }

    /// Reads past the end of the element at this depth.
    pub fn leave(&mut self, depth: usize) -> Result<()> {
        while self.depth() >= depth {
            if let Token::Start(element) = self.next()? {
                self.check_name(&element)?;
            }
        }
        Ok(())
    }

    /// Validates every name in the element that starts at `start` and has just ended.
    #[cold]
    pub fn check_names_since(&self, start: usize) -> Result<()> {
        let mut again = Tokens::new(self.since(start));
        let checked = again.root().and_then(|root| again.skip(&root));
        checked.map(drop).map_err(|_| self.fault(BAD_NAME, start))
    }

    /// Validates a name, which quick-xml does not. Names that equal one in the spec need no check.
    pub fn check_name(&self, element: &Element<'_>) -> Result<()> {
        match is_name(element.name) {
            true => Ok(()),
            false => Err(self.fault(BAD_NAME, element.start)),
        }
    }

    /// Rewords quick-xml's error, because its own message quotes the source, which may be a secret.
    #[cold]
    fn malformed(&self, error: &quick_xml::Error, start: usize) -> WireError {
        let problem = match error {
            quick_xml::Error::Syntax(error) => &error.to_string(),
            quick_xml::Error::IllFormed(IllFormedError::UnclosedReference) => BAD_AMPERSAND,

            _ => "the markup is malformed",
        };
        self.fault(problem, start)
    }

    #[cold]
    fn fault(&self, problem: &str, position: usize) -> WireError {
        WireError::syntax(
            &format!("not valid XML: {problem}"),
            self.source.as_bytes(),
            position,
        )
    }
}

fn resolve(name: &BytesRef<'_>, is_checked: bool) -> Result<Cow<'static, str>, &'static str> {
    match name.resolve_char_ref() {
        Ok(Some(character)) if !is_checked || is_allowed(character) => {
            Ok(character.to_string().into())
        }
        Ok(None) => resolve_xml_entity(name).map(Cow::from).ok_or(BAD_AMPERSAND),
        _ => Err("a reference stands for no character that XML allows"),
    }
}

fn refuse_doctype(declaration: &str) -> WireError {
    match declaration
        .get(..4)
        .is_some_and(|it| it.eq_ignore_ascii_case("html"))
    {
        true => html_page(),
        false => WireError::read("the XML has a DTD (`<!DOCTYPE`), which is refused"),
    }
}

pub(super) fn html_page() -> WireError {
    WireError::read("the body is an HTML page")
}
