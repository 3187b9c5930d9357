//! Parses and formats scalars, for both JSON and XML.

use std::borrow::Cow;

use super::extras::Spot;
use super::variant_tables::alike;
use super::{DateTime, Extras, Format, Place, Property, Result, Secret, View, WireError, json};

/// How a body holds a scalar.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// A JSON string.
    Quoted,
    /// A JSON number or boolean.
    Bare,
    /// XML text.
    Xml,
}

/// A scalar as it came.
#[derive(Clone)]
pub(super) struct Spelling {
    text: Box<str>,
    form: Form,
    /// Whether it was read as a string. A union can change from the number `1` to the string `"1"`.
    is_of_string: bool,
}

/// Parses `text` into `place`. Keeps the original spelling if it is not the default one.
#[inline]
pub(super) fn read(
    mut place: Place<'_>,
    text: Cow<'_, str>,
    form: Form,
    extras: &mut Extras,
    spot: Spot,
) -> Result<()> {
    if let Place::Text(target) = &mut place
        && form != Form::Bare
    {
        **target = text.into_owned();
        return Ok(());
    }
    match assign(&mut place, &text, form) {
        Some(true) => {}
        Some(false) => {
            let is_of_string = match place {
                Place::Enum(choice) => !choice.table().is_integer,
                Place::Formatted(value) => !value.table().is_number,
                _ => matches!(place, Place::Text(_) | Place::Secret(_)),
            };
            let text = text.into();
            extras.note_mut(spot).spelling = Some(Spelling {
                text,
                form,
                is_of_string,
            });
        }
        None => return Err(mismatch(&place, &text, form)),
    }
    Ok(())
}

/// Notes a date that came in another form than its property's, so that it goes back as it came.
pub(super) fn keep_date_form(
    property: &Property,
    value: Option<View<'_>>,
    form: Form,
    extras: &mut Extras,
    spot: Spot,
) {
    if let Some(View::DateTime(date)) = value
        && (property.date_form).is_some_and(|wanted| wanted.convert(date).is_some())
    {
        extras.note_mut(spot).spelling.get_or_insert(Spelling {
            text: date.as_str().into(),
            form,
            is_of_string: false,
        });
    }
}

/// Like `to_owned`, which takes a longer way to the allocator.
#[inline(always)]
pub(super) fn owned(text: &str) -> String {
    Box::<str>::from(text).into_string()
}

/// Returns whether the text is the value's default spelling, or `None` if it does not parse.
#[inline]
fn assign(place: &mut Place<'_>, text: &str, form: Form) -> Option<bool> {
    let (is_same, unusual_form) = match place {
        Place::Text(target) => {
            text.clone_into(target);
            (true, Form::Bare)
        }
        Place::Secret(target) => {
            **target = Secret::new(text);
            (true, Form::Bare)
        }
        Place::Integer(target) => {
            **target = integer(text)?;
            (is_default_spelling(text), Form::Quoted)
        }
        Place::Number(target) => {
            **target = number(text)?;
            (number_text(**target) == text, Form::Quoted)
        }
        Place::Boolean(target) => {
            **target = boolean(text, form)?;
            (boolean_text(**target) == text, Form::Quoted)
        }
        Place::DateTime(target) => {
            **target = date(text, form)?;
            (target.as_str() == text, Form::Bare)
        }
        Place::Formatted(target) => {
            target.assign(text).then_some(())?;
            let is_number = target.table().is_number;
            let unusual_form = if is_number { Form::Quoted } else { Form::Bare };
            (target.wire_text() == text, unusual_form)
        }
        Place::Enum(target) if target.table().is_integer => {
            target.choose(itoa::Buffer::new().format(integer(text)?));
            (target.word() == text, Form::Quoted)
        }
        Place::Enum(target) => {
            target.choose(text);
            let unusual_form = if target.is_literal() {
                Form::Quoted
            } else {
                Form::Bare
            };
            (target.word() == text, unusual_form)
        }
        _ => return None,
    };
    Some(is_same && form != unusual_form)
}

#[cold]
fn mismatch(place: &Place<'_>, text: &str, form: Form) -> WireError {
    let found = match form {
        Form::Bare => bare_type(text),
        Form::Quoted | Form::Xml => "string",
    };
    // Text in place of an object or a list could be a secret, so it is not quoted.
    let has_parts = matches!(
        place,
        Place::Record(_) | Place::Union(_) | Place::List(_) | Place::Map(_)
    );
    WireError::mismatch(place.expected(), found, (!has_parts).then_some(text))
}

/// The type of an unquoted JSON token.
pub(super) fn bare_type(token: &str) -> &'static str {
    match token {
        "null" => "null",
        "true" | "false" => "boolean",
        _ if token.contains(['.', 'e', 'E']) => "number",
        _ => "integer",
    }
}

/// Whether the text of an integer is the one that would be written for it.
fn is_default_spelling(integer: &str) -> bool {
    match integer.strip_prefix('-').unwrap_or(integer).as_bytes() {
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => integer == "0",
    }
}

/// Accepts `7.0` too, but never rounds.
pub(super) fn integer(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| {
        let text = text.trim_ascii();
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let is_whole = fraction.bytes().all(|digit| digit == b'0');
        whole.parse().ok().filter(|_| is_whole)
    })
}

pub(super) fn number(text: &str) -> Option<f64> {
    let number: f64 = text.trim_ascii().parse().ok()?;
    number.is_finite().then_some(number)
}

pub(super) fn boolean(text: &str, form: Form) -> Option<bool> {
    match text {
        "true" => return Some(true),
        "false" => return Some(false),
        _ => {}
    }
    match text.trim_ascii() {
        "1" if form == Form::Xml => Some(true),
        "0" if form == Form::Xml => Some(false),
        word if word.eq_ignore_ascii_case("true") => Some(true),
        word if word.eq_ignore_ascii_case("false") => Some(false),
        _ => None,
    }
}

fn date(text: &str, form: Form) -> Option<DateTime> {
    match form {
        Form::Bare => DateTime::from_epoch_milliseconds(text.parse().ok()?),
        Form::Quoted | Form::Xml => DateTime::read(text.trim_ascii()),
    }
}

/// The shortest text that reads back as the same number.
pub(super) fn number_text(number: f64) -> String {
    format!("{number:?}")
}

pub(super) fn boolean_text(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// Neither format has a portable spelling for infinity or NaN.
pub(super) fn check_finite(view: View<'_>) -> Result<()> {
    match view {
        View::Number(number) if !number.is_finite() => {
            Err(WireError::write(format!("{number} is not a finite number")))
        }
        _ => Ok(()),
    }
}

impl Spelling {
    /// The text and form to write in `format`, unless the value has changed since it was read.
    pub fn reuse(&self, view: View<'_>, format: Format) -> Option<(&str, Form)> {
        if !self.means(view) {
            return None;
        }
        if (self.form == Form::Xml) == (format == Format::Xml) {
            return Some((&self.text, self.form));
        }
        // In the other format, keep only an enum's spelling and a number's digits.
        let text = self.text.trim_ascii();
        match view {
            View::Enum(_) if self.is_of_string => Some((text, Form::Quoted)),
            View::Number(_) if json::is_number(text) => Some((text, Form::Bare)),
            _ => None,
        }
    }

    pub fn means(&self, view: View<'_>) -> bool {
        let text = &*self.text;
        match view {
            View::Integer(value) => integer(text) == Some(*value),
            View::Number(value) => number(text).map(f64::to_bits) == Some(value.to_bits()),
            View::Boolean(value) => boolean(text, self.form) == Some(*value),
            View::DateTime(value) => {
                date(text, self.form).is_some_and(|read| read.as_str() == value.as_str())
            }
            View::Formatted(value) => {
                let table = value.table();
                table.is_number != self.is_of_string
                    && (table.respell)(text) == Some(value.wire_text())
            }
            View::Enum(choice) if choice.table().is_integer != self.is_of_string => {
                let number = integer(text).filter(|_| !self.is_of_string);
                let number = number.map(|it| it.to_string());
                let (table, text) = (choice.table(), number.as_deref().unwrap_or(text));
                table.find(text).map_or(text, |at| table.word(at)) == choice.word()
            }
            View::Text(_) | View::Secret(_) => {
                self.is_of_string && view.text().as_deref() == Some(text)
            }
            _ => false,
        }
    }
}

impl<'a> View<'a> {
    /// The text of a scalar, with a secret exposed. `None` for a model, a list or a map.
    pub fn text(self) -> Option<Cow<'a, str>> {
        Some(match self {
            Self::Text(text) => text.into(),
            Self::Secret(secret) => secret.expose().into(),
            Self::Integer(integer) => integer.to_string().into(),
            Self::Number(number) => number_text(*number).into(),
            Self::Boolean(boolean) => boolean_text(*boolean).into(),
            Self::DateTime(date) => date.as_str().into(),
            Self::Formatted(value) => value.wire_text().into(),
            Self::Enum(choice) => choice.word().into(),
            Self::Any(value) => value.scalar_text()?.into(),
            Self::Record(_) | Self::Union(_) | Self::Tagged(_) | Self::List(_) | Self::Map(_) => {
                return None;
            }
        })
    }

    /// Whether `word` is a spelling of this value.
    pub fn means(self, word: &str) -> bool {
        if let Self::Enum(choice) = self
            && let Some(position) = choice.table().find(word)
        {
            return choice.table().word(position) == choice.word();
        }
        self.text().is_some_and(|text| alike(&text, word))
    }
}
