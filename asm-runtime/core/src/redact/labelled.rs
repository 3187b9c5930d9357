//! Finds the values that their surroundings label as secret.
//!
//! The text may be JSON, XML, a query or a Java `toString`. It may also be a fragment of one, or one
//! quoted inside another, so this is a tolerant scanner and not a parser. It finds `x` in all of:
//!
//! ```text
//! password=x    "password": {"value": "x"}    <password>x</password>    ftp://ops:x@host
//! {"name": "root_password", "value": "x"}     <p type="PASSWORD" value="x"/>
//! ```

use std::ops::Range;

use crate::sort::sort_by_key;
use crate::wire::{
    is_secret, is_secret_name, is_setting_value, is_worth_hiding, names_a_secret, url_passwords,
};

/// How many brackets and elements may be open at once.
const MAX_SCOPES: usize = 128;
/// How many levels of quoted text within quoted text are searched.
const MAX_QUOTING: usize = 6;
/// Longer text is not the name of a setting.
const LONGEST_LABEL: usize = 200;

type Place = Range<usize>;

#[derive(Default)]
pub(super) struct Labelled {
    /// What to hide. A place may cover a whole object or element.
    pub places: Vec<Place>,
    /// Every single value in the text, secret or not.
    scalars: Vec<Place>,
}

impl Labelled {
    pub fn find(text: &str) -> Self {
        let mut found = Self::default();
        found.places.extend(url_passwords(text));
        found.scalars.clone_from(&found.places);
        Scanner::scan(text, 0, 0, &mut found);
        found
    }

    /// The single values within the places, in order.
    pub fn secrets(mut self) -> impl Iterator<Item = Place> {
        sort_by_key(&mut self.scalars, |it| it.start);
        sort_by_key(&mut self.places, |it| it.start);
        let (mut places, mut hidden_up_to) = (self.places.into_iter().peekable(), 0);
        self.scalars.into_iter().filter(move |scalar| {
            while let Some(place) = places.next_if(|it| it.start <= scalar.start) {
                hidden_up_to = hidden_up_to.max(place.end);
            }
            scalar.end <= hidden_up_to
        })
    }
}

/// An open bracket or element.
#[derive(Default)]
struct Scope<'a> {
    /// The closing bracket, or `<` for an element.
    closer: u8,
    /// The element's name, or the name of the member that the bracket is the value of.
    name: &'a str,
    /// Where the content starts. An element has none until its start tag ends.
    content: Option<usize>,
    has_children: bool,
    /// Whether a member such as `"type": "PASSWORD"` was seen, which makes `values` secret.
    is_secret_setting: bool,
    values: Vec<Place>,
}

struct Scanner<'a> {
    /// Ends where the scan ends. All offsets are those of the whole text.
    text: &'a str,
    start: usize,
    quoting: usize,
    /// The first scope is the text itself, and stays open until the end.
    scopes: Vec<Scope<'a>>,
    /// Where the last unquoted value ended. It keeps `a=b=c=…` from taking quadratic time.
    bare_end: usize,
    found: &'a mut Labelled,
}

impl<'a> Scanner<'a> {
    fn scan(text: &'a str, start: usize, quoting: usize, found: &'a mut Labelled) {
        let mut scanner = Self {
            text,
            start,
            quoting,
            scopes: vec![Scope::default()],
            bare_end: 0,
            found,
        };
        let mut at = start;
        while at < text.len() {
            at = scanner.step(at);
        }
        scanner.close_down_to(0, text.len());
    }

    /// Reads what starts at `at`, and returns where to go on.
    fn step(&mut self, at: usize) -> usize {
        let bytes = self.text.as_bytes();
        let (closer, in_start_tag) = self.scopes.last().map_or((0, false), |scope| {
            (
                scope.closer,
                scope.closer == b'<' && scope.content.is_none(),
            )
        });
        match bytes[at] {
            b'=' | b':' => return self.member(at),
            b'<' => return self.tag(at),
            b'{' | b'[' => self.open_bracket("", at),
            bracket @ (b'}' | b']') => self.close(|scope| scope.closer == bracket, at),
            b'>' if in_start_tag && bytes[at - 1] == b'/' => self.close(|_| true, at),
            b'>' if in_start_tag => {
                if let Some(element) = self.scopes.last_mut() {
                    element.content = Some(at + 1);
                }
            }
            // An item of a list, as opposed to the quote that ends a member's name.
            b'"' if closer == b']' && self.follows_item_separator(at) => {
                if let Some((item, next)) = self.quoted(at) {
                    self.scalar("", item.clone());
                    self.scan_inside(item);
                    return next;
                }
            }
            _ => {}
        }
        at + 1
    }

    fn follows_item_separator(&self, at: usize) -> bool {
        self.text[self.start..at].trim_end().ends_with(['[', ','])
    }

    /// Reads `name=value` or `"name": value`, given the position of the separator.
    fn member(&mut self, separator: usize) -> usize {
        let is_colon = self.text.as_bytes()[separator] == b':';
        let before = self.text[self.start..separator].trim_end();
        let unquoted = before.trim_end_matches(['"', '\'', '\\']);
        // A colon after an unquoted word is prose: "Invalid password: too short".
        if is_colon && unquoted.len() == before.len() {
            return separator + 1;
        }
        let name = match is_colon {
            true => unquoted.rsplit(['"', '\'', ':']).next(),
            false => unquoted.rsplit(|it| !is_in_name(it)).next(),
        };
        let name = name.unwrap_or_default();
        let rest = &self.text[separator + 1..];
        let start = self.text.len() - rest.trim_start().len();

        if let Some((value, next)) = self.quoted(start) {
            self.scalar(name, value.clone());
            self.scan_inside(value);
            return next;
        }
        let is_bracket = self.text[start..].starts_with(['{', '[']);
        if !(is_bracket && is_colon) {
            if self.bare_end <= start {
                let ends = |it: char| it.is_whitespace() || "&,\"<]}".contains(it);
                let length = self.text[start..].find(ends);
                self.bare_end = length.map_or(self.text.len(), |length| start + length);
            }
            self.scalar(name, start..self.bare_end);
        }
        if is_bracket {
            self.open_bracket(name, start);
        }
        start + usize::from(is_bracket)
    }

    /// The content of the quoted text that starts at `at`, and the position after it.
    ///
    /// In JSON within JSON, the quotes are `\"` and a quote between them is `\\\"`.
    fn quoted(&self, at: usize) -> Option<(Place, usize)> {
        let rest = self.text[at..].trim_start_matches('\\');
        let quote = rest.chars().next().filter(|it| matches!(it, '"' | '\''))?;
        let start = self.text.len() - rest.len() + 1;
        let escapes = start - 1 - at;
        let content = &self.text[start..];
        let end = content.match_indices(quote).find(|&(end, _)| {
            let backslashes = end - content[..end].trim_end_matches('\\').len();
            backslashes % (2 * escapes + 2) == escapes
        });
        Some(match end {
            Some((end, _)) => (start..start + end - escapes, start + end + 1),
            None => (start..self.text.len(), self.text.len()),
        })
    }

    /// Reads a CDATA section, an end tag, or the name in a start tag.
    fn tag(&mut self, at: usize) -> usize {
        let rest = &self.text[at + 1..];
        if let Some(data) = rest.strip_prefix("![CDATA[") {
            let start = self.text.len() - data.len();
            let end = start + data.find("]]>").unwrap_or(data.len());
            self.found.scalars.push(start..end);
            self.scan_inside(start..end);
            return end + "]]>".len();
        }
        let (is_end, rest) = rest
            .strip_prefix('/')
            .map_or((false, rest), |it| (true, it));
        let after = rest.trim_start_matches(|it| is_in_name(it) || it == ':');
        let qualified = &rest[..rest.len() - after.len()];
        let name = qualified.rsplit(':').next().unwrap_or_default();
        if is_end {
            self.close(|scope| scope.closer == b'<' && scope.name == name, at);
        } else if !name.is_empty() {
            self.open(b'<', name, None);
        }
        self.text.len() - after.len()
    }

    fn scan_inside(&mut self, place: Place) {
        if self.quoting < MAX_QUOTING {
            let text = &self.text[..place.end];
            Scanner::scan(text, place.start, self.quoting + 1, self.found);
        }
    }

    fn open_bracket(&mut self, name: &'a str, at: usize) {
        let is_object = self.text.as_bytes()[at] == b'{';
        self.open(if is_object { b'}' } else { b']' }, name, Some(at + 1));
    }

    fn open(&mut self, closer: u8, name: &'a str, content: Option<usize>) {
        if self.scopes.len() == MAX_SCOPES {
            // Unclosed HTML tags pile up. Making room keeps later secrets from being missed.
            self.close_down_to(MAX_SCOPES - 1, self.text.len());
        }
        if let Some(parent) = self.scopes.last_mut() {
            parent.has_children |= closer == b'<';
        }
        self.scopes.push(Scope {
            closer,
            name,
            content,
            ..Scope::default()
        });
    }

    /// Closes the innermost scope that fits, and any that were left open inside it.
    fn close(&mut self, fits: impl Fn(&Scope<'a>) -> bool, end: usize) {
        if let Some(depth) = self.scopes.iter().rposition(fits) {
            self.close_down_to(depth, end);
        }
    }

    fn close_down_to(&mut self, depth: usize, end: usize) {
        while self.scopes.len() > depth
            && let Some(mut scope) = self.scopes.pop()
        {
            let is_element = scope.closer == b'<';
            if let Some(start) = scope.content {
                if is_element && !scope.has_children {
                    // The text of `<p name="password">x</p>` is that setting's value.
                    scope.values.push(start..end);
                    self.scalar(scope.name, start..end);
                } else {
                    self.value(scope.name, start..end);
                }
            }
            // `<password value="x"/>` is a secret setting as well.
            if scope.is_secret_setting || is_secret_name(scope.name) {
                scope
                    .values
                    .retain(|value| is_worth_hiding(&self.text[value.clone()]));
                self.found.places.extend(scope.values);
            }
        }
    }

    fn scalar(&mut self, name: &str, place: Place) {
        self.found.scalars.push(place.clone());
        self.value(name, place);
    }

    /// Notes a member of the innermost scope.
    fn value(&mut self, name: &str, place: Place) {
        let text = &self.text[place.clone()];
        if is_secret(name, text) {
            self.found.places.push(place);
        } else if let Some(scope) = self.scopes.last_mut() {
            scope.is_secret_setting |= text.len() <= LONGEST_LABEL && names_a_secret(name, text);
            if is_setting_value(name) {
                scope.values.push(place);
            }
        }
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '.')
}
