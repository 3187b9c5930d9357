//! From values to XML elements.

use std::borrow::Cow;
use std::collections::HashMap;

use super::chars::{is_local_name, local, split};
use super::layout::{Attribute, Binding, Markup};
use super::output::Output;
use super::read_collections::part_of_entry;
use super::tree::value_of;
use super::{ENTRY, ITEM, KEY, VALUE};
use crate::wire::extras::Spot;
use crate::wire::{
    Extras, Format, Kind, List, Map, REDACTED, Result, Style, Value, View, is_secret_name, scalar,
};

pub(in crate::wire) fn write(view: View<'_>, style: Style) -> Result<String> {
    let mut writer = Writer {
        output: Output::new(style.pretty),
        redact: style.redact,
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
            View::Record(record) => return self.record(record, noted.unwrap_or(usual), None),
            View::Union(union) => return self.union(union, usual, noted),
            View::Any(value) => return self.any(value, local(usual), markup),
            _ => {}
        }
        let name = self.start(usual, markup)?;
        match view {
            View::List(list) => self.list(list, item, extras, spot)?,
            View::Map(map) => self.map(map, extras, spot)?,
            _ => self.output.text(&self.text(view, extras, spot)?)?,
        }
        self.output.end(name);
        Ok(())
    }

    /// Writes a start tag as it came, and returns its name.
    fn start<'a>(&mut self, usual: &'a str, markup: Option<&'a Markup>) -> Result<&'a str> {
        let name = markup.and_then(|it| it.name.as_deref()).unwrap_or(usual);
        self.start_with(name, markup.map_or(&[], |it| &it.attributes), None)
    }

    /// Writes a start tag, and returns its name, which loses a prefix that nothing declares.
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

    /// A scalar as it came, if that still means its value, and else in the usual spelling.
    pub fn text<'a>(&self, view: View<'a>, extras: &'a Extras, spot: Spot) -> Result<Cow<'a, str>> {
        scalar::check_finite(view)?;
        let spelling = extras.note(spot).and_then(|note| note.spelling.as_ref());
        Ok(match spelling.and_then(|it| it.reuse(view, Format::Xml)) {
            _ if self.redact && matches!(view, View::Secret(_)) => REDACTED.into(),
            Some((text, _)) => text.into(),
            None => view.text().unwrap_or_default(),
        })
    }

    fn any(&mut self, value: &Value, name: &str, markup: Option<&Markup>) -> Result<()> {
        let value = if self.redact {
            &value.redacted()
        } else {
            value
        };
        match markup.and_then(|it| it.verbatim.as_deref()) {
            Some(element) if value_of(element).as_ref() == Some(value) => {
                self.output.verbatim(element);
                Ok(())
            }
            _ => self.output.value(name, value),
        }
    }

    fn list(&mut self, list: &dyn List, usual: &str, extras: &Extras, spot: Spot) -> Result<()> {
        let foreign = markup(extras, spot).map_or(&[][..], |it| &it.foreign);
        let mut foreign = foreign.iter().peekable();
        for (position, item) in View::List(list).items().enumerate() {
            while let Some((_, element)) = foreign.next_if(|(before, _)| *before <= position) {
                self.output.verbatim(element);
            }
            self.element(item, usual, ITEM, extras, spot.item(position))
                .map_err(|error| error.in_item(position))?;
        }
        foreign.for_each(|(_, element)| self.output.verbatim(element));
        Ok(())
    }

    fn map(&mut self, map: &dyn Map, extras: &Extras, spot: Spot) -> Result<()> {
        let mut entries = map.entries();
        let order = markup(extras, spot).map_or(&[][..], |it| &it.keys);
        if !order.is_empty() {
            let ranks: HashMap<_, _> = order.iter().map(String::as_str).zip(0..).collect();
            entries.sort_by_key(|(key, _)| ranks.get(key).copied().unwrap_or(usize::MAX));
        }
        let mark = REDACTED.to_owned();
        for (key, value) in entries {
            let is_hidden = self.redact && is_secret_name(key);
            let value = if is_hidden { View::Text(&mark) } else { value };
            self.entry(key, value, extras, spot)
                .map_err(|error| error.in_member(key))?;
        }
        Ok(())
    }

    fn entry(&mut self, key: &str, value: View<'_>, extras: &Extras, map: Spot) -> Result<()> {
        let spot = map.key(key);
        let is_keyed = markup(extras, map).is_some_and(|it| it.is_keyed);
        if is_keyed && is_local_name(key) && key != ENTRY {
            let noted = markup(extras, spot).and_then(|it| it.name.as_deref());
            if noted.is_none_or(|name| local(name) == key) {
                return self.element(value, key, ITEM, extras, spot);
            }
        }
        let entry = self.start(ENTRY, markup(extras, part_of_entry(map, key, ENTRY)))?;
        let name = self.start(KEY, markup(extras, part_of_entry(map, key, KEY)))?;
        self.output.text(key)?;
        self.output.end(name);
        self.element(value, VALUE, ITEM, extras, spot)?;
        self.output.end(entry);
        Ok(())
    }
}
