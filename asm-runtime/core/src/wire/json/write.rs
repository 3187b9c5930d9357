//! From models to JSON.

use super::strings::push_string;
use super::untyped::{push_comma, push_key, push_member, push_parts, push_value};
use super::whitespace::indent;
use super::write_fields::Opening;
use crate::wire::conceal::{Concealer, is_filled, mark_for};
use crate::wire::extras::{Absence, Spot};
use crate::wire::member::implied_tag;
use crate::wire::one_of::{OneOf, missing_tag, one_of_kind, payload};
use crate::wire::rejected::{Entry, Part, Rejected, Source};
use crate::wire::scalar::{self, Form};
use crate::wire::table::Index;
use crate::wire::{
    DateForm, Extras, Format, List, MAX_DEPTH, Map, REDACTED, Record, Result, Stage, Style, Value,
    View, WireError, is_secret_name, is_secret_property,
};

pub(in crate::wire) fn write(view: View<'_>, style: Style) -> Result<String> {
    let mut writer = Writer {
        out: String::with_capacity(256),
        redact: style.redact,
        is_request: style.is_request,
        concealer: if style.redact {
            Concealer::of(view)
        } else {
            Concealer::default()
        },
        date_form: None,
        depth: 0,
        openings: &[],
        failure: None,
    };
    writer.value(view, Extras::NONE, Spot::ROOT)?;
    Ok(if style.pretty {
        indent(&writer.out)
    } else {
        writer.out
    })
}

/// The JSON writer, to which a model passes its fields.
pub struct Writer<'a> {
    pub(super) out: String,
    redact: bool,
    is_request: bool,
    /// That of the property that is being written, in a request.
    date_form: Option<DateForm>,
    concealer: Concealer,
    pub(super) depth: usize,
    /// Those of the model that is passing its fields.
    pub(super) openings: &'a [Opening],
    /// The first error in those fields.
    pub(super) failure: Option<WireError>,
}

impl Writer<'_> {
    #[inline]
    pub(super) fn value(&mut self, view: View<'_>, extras: &Extras, spot: Spot) -> Result<()> {
        if extras.kept().is_some_and(|it| !it.notes.is_empty()) && self.respell(view, extras, spot)
        {
            return Ok(());
        }
        let out = &mut self.out;
        match view {
            View::Text(text) if self.redact => push_string(out, &self.concealer.text(text)),
            View::Text(text) => push_string(out, text),
            View::Secret(secret) if self.redact => push_string(out, mark_for(secret.expose())),
            View::Secret(secret) => push_string(out, secret.expose()),
            View::Integer(integer) => out.push_str(itoa::Buffer::new().format(*integer)),
            View::Number(number) => {
                scalar::check_finite(view)?;
                out.push_str(&scalar::number_text(*number));
            }
            View::Boolean(true) => out.push_str("true"),
            View::Boolean(false) => out.push_str("false"),
            View::DateTime(date) => {
                let converted = self.date_form.and_then(|form| form.convert(date));
                push_string(out, converted.as_ref().unwrap_or(date).as_str());
            }
            View::Formatted(value) => push_value(out, &value.to_value()?),
            View::Enum(choice) if choice.is_literal() => out.push_str(choice.word()),
            View::Enum(choice) => match choice.integer() {
                Some(integer) => out.push_str(itoa::Buffer::new().format(integer)),
                None => push_string(out, choice.word()),
            },
            View::Any(value) if self.redact => push_value(out, &self.concealer.value(value)),
            View::Any(value) => push_value(out, value),
            View::Record(record) => self.record(record, None)?,
            View::Union(union) => {
                let tag = implied_tag(union).map(|kind| (union.table().tag, kind));
                self.record(union.variant().1, tag)?;
            }
            View::Tagged(union) if union.table().is_keyed => self.keyed(union, extras, spot)?,
            View::Tagged(union) => match union.held().1 {
                View::Record(model) => self.record(model, missing_tag(union, model)?)?,
                other => self.value(other, extras, spot)?,
            },
            View::List(list) => self.list(list, extras, spot)?,
            View::Map(map) => self.map(map, extras, spot)?,
        }
        Ok(())
    }

    /// Writes a kind as its name, or as an object whose only key is that name.
    fn keyed(&mut self, union: &dyn OneOf, extras: &Extras, spot: Spot) -> Result<()> {
        let name = one_of_kind(union).unwrap_or_default();
        let Some(value) = payload(union) else {
            push_string(&mut self.out, name);
            return Ok(());
        };
        self.open('{')?;
        push_key(&mut self.out, name);
        self.value(value, extras, spot)
            .map_err(|error| error.in_member(name))?;
        self.close('}');
        Ok(())
    }

    /// Writes a scalar in its original spelling if its value is unchanged, and returns whether it did.
    fn respell(&mut self, view: View<'_>, extras: &Extras, spot: Spot) -> bool {
        let spelling = extras.note(spot).and_then(|note| note.spelling.as_ref());
        match spelling.and_then(|it| it.reuse(view, Format::Json)) {
            Some((text, Form::Quoted)) => push_string(&mut self.out, text),
            Some((text, _)) => self.out.push_str(text),
            None => return false,
        }
        true
    }

    #[inline]
    fn open(&mut self, bracket: char) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(WireError::too_deep(Stage::Write));
        }
        self.out.push(bracket);
        Ok(())
    }

    #[inline]
    fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.out.push(bracket);
    }

    fn record(&mut self, record: &dyn Record, tag: Option<(&str, &str)>) -> Result<()> {
        self.open('{')?;
        let index = Index::of(record);
        let kept = record.extras().kept();
        if let Some((name, kind)) = tag {
            push_member(&mut self.out, name, &kind.into());
        }
        let has_rules = index.sends_nulls || (self.is_request && index.differs_in_requests);
        if self.redact
            || has_rules
            || kept.is_some_and(|it| !it.notes.is_empty() || !it.rejected.is_empty())
        {
            for (position, opening) in index.json_openings.iter().enumerate() {
                self.noted_property(record, position, opening)
                    .map_err(|error| error.in_member(opening.name))?;
            }
        } else {
            if tag.is_some() {
                self.out.push(',');
            }
            self.fields(record, &index.json_openings)?;
        }
        if kept.is_some() {
            self.unknown_members(record.extras(), index)?;
        }
        self.close('}');
        Ok(())
    }

    #[inline(never)]
    fn noted_property(
        &mut self,
        record: &dyn Record,
        position: usize,
        opening: &Opening,
    ) -> Result<()> {
        let (slot, property) = (record.slot(position), &record.table().properties[position]);
        if self.is_request && property.is_read_only {
            return Ok(());
        }
        let view = slot.get();
        let spot = Spot::property(position);
        let note = record.extras().note(spot);
        let null = (property.sends_null || slot.is_null()).then_some(Absence::Null);
        let absence = note.and_then(|note| note.absence).or(null);
        let rejected = Rejected::of(record, position);
        if view.is_none() && absence.is_none() && rejected.is_none() {
            return Ok(());
        }
        match note.and_then(|note| note.json_key.as_deref()) {
            Some(alias) => push_key(&mut self.out, alias),
            None => {
                push_comma(&mut self.out);
                self.out.push_str(&opening.key);
            }
        }
        if let Some(rejected) = rejected {
            return self.rejected_property(record, rejected);
        }
        match view {
            Some(view)
                if self.redact && is_secret_property(record, position) && is_filled(view) =>
            {
                push_string(&mut self.out, REDACTED);
            }
            Some(view) => {
                self.date_form = property.date_form.filter(|_| self.is_request);
                self.value(view, record.extras(), spot)?;
                self.date_form = None;
            }
            None if absence == Some(Absence::Null) => self.out.push_str("null"),
            None => self.out.push_str("\"\""),
        }
        Ok(())
    }

    /// Writes a property that holds values of the wrong type, with each of them in its place.
    #[cold]
    fn rejected_property(&mut self, record: &dyn Record, rejected: &Rejected) -> Result<()> {
        if self.redact && rejected.is_secret(record) {
            push_string(&mut self.out, REDACTED);
            return Ok(());
        }
        if rejected.is_whole() {
            self.rejected_part(&rejected.parts[0]);
            return Ok(());
        }
        let (extras, spot) = (record.extras(), Spot::property(rejected.position));
        self.open(if rejected.is_in_map() { '{' } else { '[' })?;
        for (key, entry) in rejected.entries(record) {
            match key {
                Some(key) => push_key(&mut self.out, key),
                None => push_comma(&mut self.out),
            }
            match (key, entry) {
                (Some(key), _) if self.redact && is_secret_name(key) => {
                    push_string(&mut self.out, REDACTED);
                }
                (_, Entry::Kept(part)) => self.rejected_part(part),
                (Some(key), Entry::Read(view, _)) => self
                    .value(view, extras, spot.key(key))
                    .map_err(|error| error.in_member(key))?,
                (None, Entry::Read(view, at)) => self
                    .value(view, extras, spot.item(at))
                    .map_err(|error| error.in_item(at))?,
            }
        }
        self.close(if rejected.is_in_map() { '}' } else { ']' });
        Ok(())
    }

    fn rejected_part(&mut self, part: &Part) {
        match &part.source {
            _ if self.redact => push_value(&mut self.out, &self.concealer.value(&part.value())),
            Source::Json(text) => self.out.push_str(text),
            _ => push_value(&mut self.out, &part.value()),
        }
    }

    #[inline(never)]
    fn unknown_members(&mut self, extras: &Extras, index: &Index) -> Result<()> {
        let Some(kept) = extras.kept() else {
            return Ok(());
        };
        let mut members = extras.xml_members();
        if let Some((name, _)) = members.iter().find(|(name, _)| index.find(name).is_some()) {
            let message = "two elements of this name came in XML, and JSON has room for one";
            return Err(WireError::write(message).in_member(name));
        }
        if self.redact {
            members.extend(extras.json_members());
            for (name, value) in self.concealer.value(&Value::object(members)).members() {
                push_member(&mut self.out, name, value);
            }
        } else {
            for (name, value) in &members {
                push_member(&mut self.out, name, value);
            }
            push_parts(&mut self.out, &kept.json);
        }
        Ok(())
    }

    pub(super) fn list(&mut self, list: &dyn List, extras: &Extras, spot: Spot) -> Result<()> {
        self.open('[')?;
        for (position, item) in View::List(list).items().enumerate() {
            push_comma(&mut self.out);
            match item {
                View::Record(record) => self.record(record, None),
                _ => self.value(item, extras, spot.item(position)),
            }
            .map_err(|error| error.in_item(position))?;
        }
        self.close(']');
        Ok(())
    }

    fn map(&mut self, map: &dyn Map, extras: &Extras, spot: Spot) -> Result<()> {
        self.open('{')?;
        for (key, value) in map.entries() {
            push_key(&mut self.out, key);
            if self.redact && is_secret_name(key) {
                push_string(&mut self.out, REDACTED);
            } else {
                self.value(value, extras, spot.key(key))
                    .map_err(|error| error.in_member(key))?;
            }
        }
        self.close('}');
        Ok(())
    }
}
