//! From XML into values, in one pass.

use super::ITEM;
use super::chars::local;
use super::layout::{Attribute, Child};
use super::tokens::{Element, Tokens, html_page};
use super::tree::{read_value, value_of};
use crate::wire::extras::Spot;
use crate::wire::scalar::{self, Form};
use crate::wire::table::Index;
use crate::wire::{Extras, Place, Result, Union, Value, WireError};

pub(in crate::wire) fn read(text: &str, place: Place<'_>, is_lenient: bool) -> Result<()> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        is_lenient,
        children: Vec::new(),
    };
    let root = reader.tokens.root()?;
    let name = root.name;
    if name.eq_ignore_ascii_case("html") {
        return Err(html_page());
    }
    reader.tokens.check_name(&root)?;
    match place {
        Place::Record(record) => {
            reader.record(record, root, false)?;
            if name != record.table().xml_root {
                record.extras_mut().layout_mut().root = Some(name.into());
            }
        }
        Place::List(list) => reader.whole_list(list)?,
        place => reader.element(place, root, name, ITEM, &mut Extras::default(), Spot::ROOT)?,
    }
    reader.tokens.finish()
}

pub(super) struct Reader<'a> {
    pub tokens: Tokens<'a>,
    pub is_lenient: bool,
    /// The children of every open model, outermost first.
    pub children: Vec<Child>,
}

impl<'a> Reader<'a> {
    /// Reads the open element. A writer would name it `usual`, and the items of a list `item`.
    #[inline]
    pub fn element(
        &mut self,
        place: Place<'_>,
        mut element: Element<'a>,
        usual: &str,
        item: &str,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        if element.name != usual {
            self.tokens.check_name(&element)?;
            extras.note_mut(spot).xml.name = Some(element.name.into());
        }
        match place {
            Place::Record(record) => self.record(record, element, false),
            Place::Union(union) => {
                extras.note_mut(spot).xml.name = Some(element.name.into());
                self.union(union, element)
            }
            Place::Any(target) => self
                .any(&element, extras, spot)
                .map(|value| *target = value),
            place => {
                keep_attributes(&mut element, extras, spot);
                match place {
                    Place::List(list) => self.wrapped_list(list, &element, item, extras, spot),
                    Place::Map(map) => self.map(map, extras, spot),
                    place => match self.tokens.text()? {
                        Some(text) => scalar::read(place, text, Form::Xml, extras, spot),
                        None => Err(WireError::mismatch(place.expected(), "object", None)),
                    },
                }
            }
        }
    }

    pub fn any(&mut self, element: &Element<'a>, extras: &mut Extras, spot: Spot) -> Result<Value> {
        let value = read_value(&mut self.tokens, element)?;
        extras.note_mut(spot).xml.verbatim = Some(self.tokens.since(element.start).into());
        Ok(value)
    }

    /// The value of the open element, without reading past it. `None` if it is malformed.
    pub fn peek(&self, element: &Element<'_>) -> Option<Value> {
        value_of(self.tokens.onward(element))
    }

    #[inline]
    pub fn is_nil(&self, element: &Element<'_>) -> bool {
        element.attributes.iter().any(Attribute::is_nil)
            && self.peek(element).is_some_and(|value| value.is_null())
    }

    fn union(&mut self, union: &mut dyn Union, element: Element<'a>) -> Result<()> {
        let table = union.table();
        let name = local(element.name);
        if !table.has_element(name) {
            let value = self.peek(&element).unwrap_or_default();
            let kind = value.get(table.tag).and_then(Value::as_str);
            return self.record(
                union.choose(kind.and_then(|it| table.find(it))),
                element,
                true,
            );
        }
        let kind = table.find(name);
        let record = union.choose(kind);
        // The order shows a writer whether the tag came as an element too.
        self.record(record, element, true)?;
        if let Some(tag) = Index::of(record).find(table.tag)
            && record.slot(tag.position).get().is_none()
        {
            let word = kind.map_or(name, |kind| table.kinds[kind]).into();
            let place = record.slot_mut(tag.position).fill();
            scalar::read(place, word, Form::Xml, &mut Extras::default(), Spot::ROOT)?;
        }
        Ok(())
    }
}

/// Notes the attributes of an element that has no model of its own to keep them.
#[inline]
pub(super) fn keep_attributes(element: &mut Element<'_>, extras: &mut Extras, spot: Spot) {
    if !element.attributes.is_empty() {
        let markup = &mut extras.note_mut(spot).xml;
        markup.name = Some(element.name.into());
        markup.attributes = std::mem::take(&mut element.attributes);
    }
}
