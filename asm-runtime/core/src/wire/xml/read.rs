//! From XML into values, in one pass.

use super::chars::local;
use super::kept_markup::{Attribute, Child};
use super::tokens::{Element, Tokens, html_page};
use super::untyped::{read_value, value_of};
use crate::wire::extras::Spot;
use crate::wire::rejected::Tolerance;
use crate::wire::scalar::{self, Form};
use crate::wire::table::Index;
use crate::wire::{Extras, Place, Result, Union, Value, WireError};

/// Returns whether any value of the wrong type was kept.
pub(in crate::wire) fn read(
    text: &str,
    place: Place<'_>,
    tolerance: Tolerance,
    is_reply: bool,
) -> Result<bool> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        tolerance,
        has_rejected: false,
        children: Vec::new(),
    };
    reader.tokens.checks_characters = !is_reply;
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
        place => reader.element(place, root, name, None, &mut Extras::default(), Spot::ROOT)?,
    }
    reader.tokens.finish().map(|()| reader.has_rejected)
}

pub(super) struct Reader<'a> {
    pub tokens: Tokens<'a>,
    pub tolerance: Tolerance,
    pub has_rejected: bool,
    /// The children of every open model, outermost first.
    pub children: Vec<Child>,
}

/// The property whose whole value is being read.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub position: usize,
    /// The usual name of its items, if it is a wrapped list.
    pub item: &'static str,
}

impl<'a> Reader<'a> {
    /// Reads the open element. `usual` is its default name; any other name is noted for the writer.
    #[inline]
    pub fn element(
        &mut self,
        place: Place<'_>,
        mut element: Element<'a>,
        usual: &str,
        owner: Option<Owner>,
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
            // XML does not tell a number from text, or one item from a list, so no kind is chosen.
            Place::OneOf(union) => {
                let name = element.name;
                self.element(union.choose(None), element, name, None, extras, spot)
            }
            Place::Any(target) => self
                .any(&element, extras, spot)
                .map(|value| *target = value),
            place => {
                keep_attributes(&mut element, extras, spot);
                match place {
                    Place::List(list) => self.wrapped_list(list, &element, owner, extras, spot),
                    Place::Map(map) => self.map(map, owner.map(|it| it.position), extras, spot),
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

    /// The kind is the element's name, else a listed kind in its tag property, else its `xsi:type`.
    fn union(&mut self, union: &mut dyn Union, mut element: Element<'a>) -> Result<()> {
        let table = union.table();
        let mut type_attribute = None;
        if !table.has_element(local(element.name)) {
            let value = self.peek(&element).unwrap_or_default();
            let tag = value.get(table.tag).and_then(Value::as_str);
            let kind = tag.and_then(|it| table.find(it));
            let names_kind = |it: &Attribute| {
                it.named_type().is_some_and(|name| match table.find(name) {
                    Some(named) => kind.is_none_or(|kind| kind == named),
                    None => tag.is_none() && table.has_element(name),
                })
            };
            match element.attributes.iter().position(names_kind) {
                Some(at) => type_attribute = Some(element.attributes.remove(at)),
                None => return self.record(union.choose(kind), element, true),
            }
        }
        let name = type_attribute.as_ref().and_then(Attribute::named_type);
        let name = name.unwrap_or(local(element.name));
        let kind = table.find(name);
        let record = union.choose(kind);
        // The order of the children tells a writer whether the tag came as an element too.
        self.record(record, element, true)?;
        if let Some(tag) = Index::of(record).find(table.tag)
            && record.slot(tag.position).get().is_none()
            && record.extras().rejected(tag.position).is_none()
        {
            let word = kind.map_or(name, |kind| table.kinds[kind]).into();
            let place = record.slot_mut(tag.position).fill();
            scalar::read(place, word, Form::Xml, &mut Extras::default(), Spot::ROOT)?;
        }
        record.extras_mut().layout_mut().type_attribute = type_attribute;
        Ok(())
    }
}

/// Keeps the attributes of a scalar, a list or a map in a note. A model keeps its own.
#[inline]
pub(super) fn keep_attributes(element: &mut Element<'_>, extras: &mut Extras, spot: Spot) {
    if !element.attributes.is_empty() {
        let markup = &mut extras.note_mut(spot).xml;
        markup.name = Some(element.name.into());
        markup.attributes = std::mem::take(&mut element.attributes);
    }
}
