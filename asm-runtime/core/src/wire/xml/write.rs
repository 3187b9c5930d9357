//! From values to XML elements.

use std::borrow::Cow;
use std::collections::HashMap;

use super::chars::{is_local_name, local, split};
use super::kept_markup::{Attribute, Binding, Markup};
use super::output::Output;
use super::read_collections::part_of_entry;
use super::untyped::value_of;
use super::{ENTRY, ITEM, KEY, VALUE};
use crate::sort::sort_by_key;
use crate::wire::conceal::{Concealer, mark_for};
use crate::wire::extras::Spot;
use crate::wire::rejected::Entry;
use crate::wire::table::AMBIGUOUS_UNION;
use crate::wire::{
    DateForm, Extras, Format, Kind, REDACTED, Result, Style, Value, View, WireError,
    is_secret_name, scalar,
};

pub(in crate::wire) fn write(view: View<'_>, style: Style) -> Result<String> {
    let mut writer = Writer {
        output: Output::new(style.pretty),
        redact: style.redact,
        is_request: style.is_request,
        date_form: None,
        concealer: if style.redact {
            Concealer::of(view)
        } else {
            Concealer::default()
        },
    };
    let item = match view {
        View::List(list) => match list.item_kind() {
            Kind::Model(factory) => factory().table().xml_root,
            _ => ITEM,
        },
        _ => ITEM,
    };
    let root = match view {
        View::Record(record) => {
            let as_read = record.extras().layout().and_then(|it| it.root.as_deref());
            as_read.unwrap_or(record.table().xml_root)
        }
        View::List(_) => &format!("{item}s"),
        _ => VALUE,
    };
    writer.element(view, root, item, Extras::NONE, Spot::ROOT)?;
    Ok(writer.output.out)
}

pub(super) struct Writer {
    pub output: Output,
    pub redact: bool,
    pub is_request: bool,
    /// That of the property that is being written, in a request.
    pub date_form: Option<DateForm>,
    pub concealer: Concealer,
}

pub(super) fn markup(extras: &Extras, spot: Spot) -> Option<&Markup> {
    extras.note(spot).map(|note| &note.xml)
}

impl Writer {
    /// Writes a value as one element, named `usual` unless it came with another name.
    pub fn element(
        &mut self,
        view: View<'_>,
        usual: &str,
        item: &str,
        extras: &Extras,
        spot: Spot,
    ) -> Result<()> {
        let markup = markup(extras, spot);
        let noted = markup.and_then(|it| it.name.as_deref());
        match view {
            View::Record(record) => return self.record(record, noted.unwrap_or(usual), None, None),
            View::Union(union) => return self.union(union, usual, noted),
            View::Tagged(union) => {
                let name = union.table().name;
                return Err(WireError::write(format!(
                    "{name} has no form in XML; use JSON"
                )));
            }
            View::Any(value) => return self.any(value, local(usual), markup),
            _ => {}
        }
        let name = self.start(usual, markup)?;
        match view {
            View::List(_) => {
                let items = view.items().zip(0..).map(|(it, at)| Entry::Read(it, at));
                self.list(items, item, extras, spot)?;
            }
            View::Map(map) => {
                let entries = map.entries().into_iter().zip(0..);
                let entries = entries.map(|((key, it), at)| (key, Entry::Read(it, at)));
                self.map(entries.collect(), extras, spot)?;
            }
            _ => self.output.text(&self.text(view, extras, spot)?)?,
        }
        self.output.end(name);
        Ok(())
    }

    /// Writes a start tag as it came, and returns its name.
    pub fn start<'a>(&mut self, usual: &'a str, markup: Option<&'a Markup>) -> Result<&'a str> {
        let name = markup.and_then(|it| it.name.as_deref()).unwrap_or(usual);
        self.start_with(name, markup.map_or(&[], |it| &it.attributes), None)
    }

    /// Writes a start tag, and returns the name that it used. An undeclared prefix is dropped.
    pub fn start_with<'a>(
        &mut self,
        name: &'a str,
        attributes: &[Attribute],
        scope: Option<&Binding>,
    ) -> Result<&'a str> {
        let is_declared = |prefix: &str| {
            let inherited = scope.into_iter().flat_map(Binding::chain);
            let mut declared = attributes.iter().chain(inherited.map(|it| &it.declaration));
            self.output.is_bound(prefix)
                || declared.any(|it| it.name.strip_prefix("xmlns:") == Some(prefix))
        };
        let name = match split(name) {
            (Some(prefix), local) if !is_declared(prefix) => local,
            _ => name,
        };
        self.output.start(name)?;
        self.output.attributes(attributes, scope)?;
        Ok(name)
    }

    /// The text of a scalar: its original spelling if its value is unchanged, or else the default one.
    pub fn text<'a>(&self, view: View<'a>, extras: &'a Extras, spot: Spot) -> Result<Cow<'a, str>> {
        scalar::check_finite(view)?;
        match view {
            View::Secret(secret) if self.redact => return Ok(mark_for(secret.expose()).into()),
            View::Text(text) if self.redact => return Ok(self.concealer.text(text)),
            _ => {}
        }
        let spelling = extras.note(spot).and_then(|note| note.spelling.as_ref());
        let reused = spelling.and_then(|spelling| spelling.reuse(view, Format::Xml));
        Ok(match (reused, view, self.date_form) {
            (Some((text, _)), ..) => text.into(),
            (None, View::DateTime(date), Some(form)) => form.of(date.clone()).to_string().into(),
            (None, ..) => view.text().unwrap_or_default(),
        })
    }

    fn any(&mut self, value: &Value, name: &str, markup: Option<&Markup>) -> Result<()> {
        let value = if self.redact {
            &self.concealer.value(value)
        } else {
            value
        };
        match markup.and_then(|it| it.verbatim.as_deref()) {
            Some(element) if value_of(element).as_ref() == Some(value) => {
                self.output.verbatim(element)
            }
            _ => self.output.value(name, value),
        }
    }

    pub fn list<'a>(
        &mut self,
        items: impl Iterator<Item = Entry<'a>>,
        usual: &str,
        extras: &Extras,
        spot: Spot,
    ) -> Result<()> {
        let foreign = markup(extras, spot).map_or(&[][..], |it| &it.foreign);
        let mut foreign = foreign.iter().peekable();
        for item in items {
            while let Entry::Read(_, position) = item
                && let Some((_, element)) = foreign.next_if(|(before, _)| *before <= position)
            {
                self.output.verbatim(element)?;
            }
            self.item(item, usual, extras, spot)?;
        }
        foreign.try_for_each(|(_, element)| self.output.verbatim(element))
    }

    pub fn map(
        &mut self,
        mut entries: Vec<(&str, Entry<'_>)>,
        extras: &Extras,
        spot: Spot,
    ) -> Result<()> {
        let order = markup(extras, spot).map_or(&[][..], |it| &it.keys);
        if !order.is_empty() {
            let ranks: HashMap<_, _> = order.iter().map(String::as_str).zip(0..).collect();
            sort_by_key(&mut entries, |(key, _)| {
                ranks.get(key).copied().unwrap_or(usize::MAX)
            });
        }
        let mark = REDACTED.to_owned();
        for (key, value) in entries {
            let is_hidden = self.redact && is_secret_name(key);
            let value = match is_hidden {
                true => Entry::Read(View::Text(&mark), 0),
                false => value,
            };
            self.entry(key, value, extras, spot)
                .map_err(|error| error.in_member(key))?;
        }
        Ok(())
    }

    fn entry(&mut self, key: &str, value: Entry<'_>, extras: &Extras, map: Spot) -> Result<()> {
        let spot = map.key(key);
        let write_value = |writer: &mut Self, name| match value {
            Entry::Read(View::Union(_), _) => Err(WireError::write(AMBIGUOUS_UNION)),
            Entry::Read(view, _) => writer.element(view, name, ITEM, extras, spot),
            Entry::Kept(part) => writer.rejected_item(part, name),
        };
        let is_keyed = markup(extras, map).is_some_and(|it| it.is_keyed);
        if is_keyed && is_local_name(key) && key != ENTRY {
            let noted = markup(extras, spot).and_then(|it| it.name.as_deref());
            if noted.is_none_or(|name| local(name) == key) {
                return write_value(self, key);
            }
        }
        let entry = self.start(ENTRY, markup(extras, part_of_entry(map, key, ENTRY)))?;
        let name = self.start(KEY, markup(extras, part_of_entry(map, key, KEY)))?;
        self.output.text(key)?;
        self.output.end(name);
        write_value(self, VALUE)?;
        self.output.end(entry);
        Ok(())
    }
}
