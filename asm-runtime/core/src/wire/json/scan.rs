//! A strict pull scanner for RFC 8259.

use std::borrow::Cow;

use super::strings::{plain_length, unescape};
use crate::wire::pattern::Pattern;
use crate::wire::{MAX_DEPTH, Result, Stage, WireError};

const EIGHT_SPACES: u64 = u64::from_le_bytes([b' '; 8]);

/// A cursor in JSON text. Copy it to look ahead or to backtrack.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    /// A fast path may move it past whole members.
    pub position: usize,
    depth: usize,
    /// Whether an object or a list was just opened, so that no comma is due.
    is_at_start: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            position: 0,
            depth: 0,
            is_at_start: false,
        }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    /// The first byte of the next token, or zero at the end.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        match self.text.as_bytes().get(self.position) {
            Some(&byte) if byte > b' ' => byte,
            _ => self.skip_space(),
        }
    }

    fn skip_space(&mut self) -> u8 {
        self.position = after_space(self.text.as_bytes(), self.position);
        self.rest().first().copied().unwrap_or(0)
    }

    /// Continues with `rest`, which is an end of the text.
    #[inline]
    fn advance_to(&mut self, rest: &'a str) {
        self.position = self.text.len() - rest.len();
    }

    /// Whether an object or a list could be opened here.
    #[inline]
    pub fn may_nest(&self) -> bool {
        self.depth < MAX_DEPTH
    }

    /// The position of the next token in the text.
    #[inline]
    pub fn offset(&mut self) -> usize {
        self.peek();
        self.position
    }

    /// Looks ahead for a string under `name`, if the next value is an object.
    pub fn text_member(mut self, name: &str) -> Result<Option<Cow<'a, str>>> {
        if self.peek() != b'{' {
            return Ok(None);
        }
        self.open()?;
        while let Some(key) = self.next_key()? {
            if key == name && self.peek() == b'"' {
                return self.string().map(Some);
            }
            self.skip()?;
        }
        Ok(None)
    }

    /// Takes the next token if it is this one.
    #[inline]
    pub fn take<const N: usize>(&mut self, token: &[u8; N]) -> bool {
        let is_next = self.peek() == token[0] && self.rest().first_chunk() == Some(token);
        if is_next {
            self.position += N;
        }
        is_next
    }

    /// Steps into the object or list that `peek` found.
    #[inline]
    pub fn open(&mut self) -> Result<()> {
        self.position += 1;
        self.depth += 1;
        self.is_at_start = true;
        if self.depth > MAX_DEPTH {
            return Err(WireError::too_deep(Stage::Read));
        }
        Ok(())
    }

    /// Moves to the next member or item. Returns `false` after consuming the closing bracket.
    #[inline(always)]
    fn has_next(&mut self, closing: u8, expected: &str) -> Result<bool> {
        let byte = self.peek();
        let is_first = std::mem::take(&mut self.is_at_start);
        if byte == closing {
            self.position += 1;
            self.depth -= 1;
            return Ok(false);
        }
        if !is_first {
            if byte != b',' {
                return Err(self.unexpected(expected));
            }
            self.position += 1;
        }
        Ok(true)
    }

    #[inline]
    pub fn next_item(&mut self) -> Result<bool> {
        self.has_next(b']', "`,` or `]`")
    }

    #[inline]
    pub fn next_member(&mut self) -> Result<bool> {
        self.has_next(b'}', "`,` or `}`")
    }

    pub fn next_key(&mut self) -> Result<Option<Cow<'a, str>>> {
        self.next_member()?.then(|| self.key()).transpose()
    }

    /// Fast path: consumes `key`, which includes its quotes and colon, if those bytes come next.
    #[inline]
    pub fn take_key(&mut self, key: &Pattern) -> bool {
        self.peek();
        let is_next = key.starts(self.rest());
        if is_next {
            self.position += key.length();
        }
        is_next
    }

    /// The key of the member that `next_member` found.
    pub fn key(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a key in double quotes"));
        }
        let key = self.string()?;
        if !self.take(b":") {
            return Err(self.unexpected("`:`"));
        }
        Ok(key)
    }

    /// The string that `peek` found.
    pub fn string(&mut self) -> Result<Cow<'a, str>> {
        let content = &self.text[self.position + 1..];
        let (plain, end) = content.split_at(plain_length(content.as_bytes()));
        match end.strip_prefix('"') {
            Some(rest) => {
                self.advance_to(rest);
                Ok(plain.into())
            }
            None => self.escaped_string(plain.to_owned(), end).map(Cow::Owned),
        }
    }

    /// Continues `string` from `rest`, which starts with a byte that is not plain.
    #[inline(never)]
    fn escaped_string(&mut self, mut string: String, mut rest: &'a str) -> Result<String> {
        loop {
            self.advance_to(rest);
            // Some characters stand for themselves after the backslash, and so start the next run.
            let (run, taken) = match rest.as_bytes() {
                [b'\\', b'"' | b'\\' | b'/', ..] => (&rest[1..], 1),
                [b'\\', ..] => {
                    let (character, length) = unescape(rest.as_bytes())
                        .ok_or_else(|| self.fault("a string holds a bad escape"))?;
                    string.push(character);
                    (&rest[length..], 0)
                }
                [b'"', ..] => break,
                [] => return Err(self.unexpected("a closing quote")),
                _ => return Err(self.fault("a string holds a line break or a control character")),
            };
            let (plain, end) = run.split_at(taken + plain_length(&run.as_bytes()[taken..]));
            string.push_str(plain);
            rest = end;
        }
        self.position += 1;
        Ok(string)
    }

    /// The number, boolean or null that is next.
    #[inline]
    pub fn bare(&mut self) -> Result<&'a str> {
        let length = match self.rest() {
            [b't', b'r', b'u', b'e', ..] | [b'n', b'u', b'l', b'l', ..] => 4,
            [b'f', b'a', b'l', b's', b'e', ..] => 5,
            rest => number_length(rest).ok_or_else(|| self.unexpected("a value"))?,
        };
        self.position += length;
        Ok(&self.text[self.position - length..self.position])
    }

    /// Checks the next value and returns its text.
    pub fn skip(&mut self) -> Result<&'a str> {
        let byte = self.peek();
        let start = self.position;
        match byte {
            b'"' => drop(self.string()?),
            b'{' => {
                self.open()?;
                while self.next_key()?.is_some() {
                    self.skip()?;
                }
            }
            b'[' => {
                self.open()?;
                while self.next_item()? {
                    self.skip()?;
                }
            }
            _ => drop(self.bare()?),
        }
        Ok(&self.text[start..self.position])
    }

    /// Checks that nothing follows the value.
    pub fn end(&mut self) -> Result<()> {
        self.peek();
        match self.rest() {
            [] => Ok(()),
            _ => Err(self.unexpected("the end of the text")),
        }
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> WireError {
        let found = match self.rest() {
            [] => ", but the text ends",
            [b'/', b'/' | b'*', ..] | [b'#', ..] => ", but found a comment",
            [b'<', ..] => ", but found XML or HTML",
            [b'}' | b']', ..] if self.text[..self.position].trim_end().ends_with(',') => {
                " after the comma"
            }
            _ => "",
        };
        self.fault(&format!("expected {expected}{found}"))
    }

    #[cold]
    fn fault(&self, problem: &str) -> WireError {
        let problem = format!("not valid JSON: {problem}");
        WireError::syntax(&problem, self.text.as_bytes(), self.position)
    }
}

/// The first position from this one on that holds no white space.
#[inline]
pub(super) fn after_space(bytes: &[u8], mut position: usize) -> usize {
    while let Some(b' ' | b'\n' | b'\r' | b'\t') = bytes.get(position) {
        position += 1;
        // Skip spaces eight at a time: an indented body consists mostly of them.
        while let Some(chunk) = bytes[position..].first_chunk() {
            let others = u64::from_le_bytes(*chunk) ^ EIGHT_SPACES;
            position += others.trailing_zeros() as usize / 8;
            if others != 0 {
                break;
            }
        }
    }
    position
}

/// Whether the text is a JSON number.
pub(in crate::wire) fn is_number(text: &str) -> bool {
    number_length(text.as_bytes()) == Some(text.len())
}

fn number_length(bytes: &[u8]) -> Option<usize> {
    let after_digits = |start: usize| {
        let count = bytes[start..]
            .iter()
            .take_while(|it| it.is_ascii_digit())
            .count();
        (count > 0).then_some(start + count)
    };
    let start = usize::from(bytes.first() == Some(&b'-'));
    let mut end = after_digits(start)?;
    if bytes[start] == b'0' && end > start + 1 {
        return None;
    }
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1)?;
    }
    if let Some(b'e' | b'E') = bytes.get(end) {
        let has_sign = matches!(bytes.get(end + 1), Some(b'+' | b'-'));
        end = after_digits(end + 1 + usize::from(has_sign))?;
    }
    Some(end)
}
