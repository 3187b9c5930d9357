//! From an XML element into a model.

use std::borrow::Cow;

use super::chars::{local, split};
use super::kept_markup::{Attribute, Child, is_declaration};
use super::plain;
use super::read::{Owner, Reader, keep_attributes};
use super::read_rejected::Checkpoint;
use super::tokens::{Element, Token};
use super::untyped::append;
use super::{ITEM, TEXT};
use crate::wire::extras::Spot;
use crate::wire::keys::{Key, Prediction, Seen};
use crate::wire::presence::Given;
use crate::wire::rejected::{self, Location, Part, Source};
use crate::wire::scalar::{self, Form};
use crate::wire::table::Index;
use crate::wire::{Extras, Format, Kind, Place, Record, Result, Slot, Value, View, WireError};

/// A model that is being read.
struct Object<'r, 'a> {
    record: &'r mut dyn Record,
    index: &'static Index,
    extras: Extras,
    seen: Seen,
    given: Given,
    /// Predicts the name of the next child.
    next: &'static Prediction,
    /// The position of its element in the source.
    start: usize,
    /// The elements that came under an alias, for properties that take one element.
    aliased: Vec<Alias<'a>>,
}

struct Alias<'a> {
    position: usize,
    name: &'a str,
    /// Its place in [`Reader::children`].
    child: usize,
    element: &'a str,
}

/// What a child element is to its model.
enum Role {
    /// It belongs to the property at this position.
    Property(usize),
    /// It repeats the property at this position, which takes only one element.
    Repeat(usize),
    Unknown,
}

impl Object<'_, '_> {
    /// The property and the text of the element that starts `source`, and the source after it, if
    /// it is a plain element with the own name of a scalar.
    #[inline]
    fn plain_child<'s>(&mut self, source: &'s str) -> Option<(&'static Key, &'s str, &'s str)> {
        let keys = &self.index.xml_keys;
        let (key, is_empty, rest) = if let Some(key) = self.next.among(&keys.all)
            && let Some(rest) = key.text.strip_from(source.strip_prefix('<')?)
        {
            (key, false, rest)
        } else {
            let tag = plain::start_tag(source)?;
            let name = self.index.find(tag.name).filter(|it| it.is_xml)?;
            (keys.learn(self.next, name.position), tag.is_empty, tag.rest)
        };
        self.next = &key.next;
        match is_empty {
            _ if !self.index.kinds[key.position].is_scalar() => None,
            true => Some((key, "", rest)),
            false => plain::content(rest, &key.text).map(|(text, rest)| (key, text, rest)),
        }
    }

    /// Sets a scalar, and returns whether it did. The general path reads any other element again:
    /// a repeated one, one that stands for no value, or one of the wrong type.
    #[inline]
    fn take_plain(&mut self, key: &Key, text: &str) -> bool {
        let position = key.position;
        if self.seen.may_contain(key.bit) && self.given.has_value(self.record, position) {
            return false;
        }
        self.seen.insert(key.bit);
        let slot = self.record.slot_mut(position);
        match slot.fill() {
            Place::Text(target) => *target = scalar::owned(text),
            Place::Boolean(target) if text == "true" => *target = true,
            Place::Boolean(target) if text == "false" => *target = false,
            place => {
                let spot = Spot::property(position);
                if (self.index.kinds[position].has_no_empty_value() && text.trim_ascii().is_empty())
                    || scalar::read(place, text.into(), Form::Xml, &mut self.extras, spot).is_err()
                {
                    slot.clear();
                    return false;
                }
            }
        }
        self.given.insert(position);
        true
    }

    /// Whether a property that takes one element came with several.
    fn has_repeats(&self, position: usize) -> bool {
        let source = self.extras.rejected(position).map(|it| &it.parts[0].source);
        matches!(source, Some(Source::Elements(elements)) if elements.len() > 1)
    }

    /// The position of an empty union that has a kind of this name.
    fn union_for(&self, name: &str) -> Option<usize> {
        self.index.unions.iter().copied().find(|&at| {
            matches!(self.index.kinds[at], Kind::Union(table, _) if table.has_element(name))
                && !self.given.has_value(self.record, at)
        })
    }
}

impl<'a> Reader<'a> {
    /// Reads the open element. With `keeps_order`, the children's order is stored even if it is the default.
    pub fn record(
        &mut self,
        record: &mut dyn Record,
        element: Element<'a>,
        keeps_order: bool,
    ) -> Result<()> {
        let index = Index::of(record);
        let mut object = Object {
            record,
            index,
            extras: Extras::default(),
            seen: Seen::default(),
            given: Given::default(),
            next: &index.xml_keys.first,
            start: element.start,
            aliased: Vec::new(),
        };
        if self.tokens.scope.is_some() {
            object.extras.layout_mut().scope = self.tokens.scope.clone();
        }
        let has_attributes = element
            .attributes
            .iter()
            .any(|it| !is_declaration(&it.name));
        for attribute in element.attributes {
            self.attribute(&mut object, attribute)?;
        }
        let start = self.children.len();
        self.children_of(&mut object)?;
        let children = &self.children[start..];
        if matches!(children, [Child::Text(_)]) && !has_attributes {
            self.children.truncate(start);
            return Err(WireError::mismatch("an object", "string", None));
        }
        (object.given).check(
            object.record,
            index,
            &object.extras,
            self.tolerance,
            Format::Xml,
        )?;
        if index.differs_in_requests {
            for (position, property) in index.properties.iter().enumerate() {
                let (value, spot) = (object.record.slot(position).get(), Spot::property(position));
                scalar::keep_date_form(property, value, Form::Xml, &mut object.extras, spot);
            }
        }
        if keeps_order || !is_usual_order(children, object.index) {
            object.extras.layout_mut().children = self.children.drain(start..).collect();
        }
        self.children.truncate(start);
        if object.extras.kept().is_some() {
            rejected::settle(object.record, &mut object.extras);
            *object.record.extras_mut() = object.extras;
        }
        Ok(())
    }

    fn attribute(&mut self, object: &mut Object<'_, 'a>, attribute: Attribute) -> Result<()> {
        let (prefix, name) = split(&attribute.name);
        let position = object.index.find(name).map(|it| it.position).filter(|&at| {
            let is_unset = !object.given.has_value(object.record, at);
            let is_blank = attribute.value.trim_ascii().is_empty();
            object.index.properties[at].is_attribute
                && !matches!(prefix, Some("xmlns" | "xsi"))
                && !(is_blank && object.index.kinds[at].has_no_empty_value())
                && is_unset
        });
        let Some(position) = position else {
            object.extras.layout_mut().attributes.push(attribute);
            return Ok(());
        };
        object.seen.insert(Seen::of(position));
        object.given.insert(position);
        let spot = Spot::property(position);
        if *attribute.name != *object.index.properties[position].xml_name {
            object.extras.note_mut(spot).xml.name = Some(attribute.name.clone());
        }
        let place = object.record.slot_mut(position).fill();
        let text = (*attribute.value).into();
        let Err(error) = scalar::read(place, text, Form::Xml, &mut object.extras, spot) else {
            return Ok(());
        };
        let property = &object.index.properties[position];
        let may_keep = self.tolerance.may_keep(property, &error);
        let part = Part {
            location: Location::Whole,
            source: Source::Attribute(attribute.value),
            error,
        };
        if !(may_keep && self.tolerance.keeps(property, &part)) {
            return Err(part.error.in_member(name));
        }
        self.has_rejected = true;
        object.extras.reject(position, part);
        Ok(())
    }

    fn children_of(&mut self, object: &mut Object<'_, 'a>) -> Result<()> {
        let mut text = Cow::Borrowed("");
        self.plain_children(object);
        loop {
            let child = match self.tokens.next()? {
                Token::Text(piece) => {
                    text += piece;
                    continue;
                }
                Token::Start(child) => Some(child),
                Token::End => None,
            };
            if !text.trim_ascii().is_empty() {
                self.children.push(Child::Text((*text).into()));
            }
            text = "".into();
            let Some(child) = child else { return Ok(()) };
            let name = child.name;
            self.child(object, child)
                .map_err(|error| error.in_member(local(name)))?;
            self.plain_children(object);
        }
    }

    /// Fast path: reads children while each is `<name>text</name>` for a scalar that is still unset.
    ///
    /// Most children are like that, and need none of the checks in [`Self::child`].
    fn plain_children(&mut self, object: &mut Object<'_, 'a>) {
        let Some(mut source) = self.tokens.plain_source() else {
            return;
        };
        while let Some((key, text, rest)) = object.plain_child(source.trim_ascii_start())
            && object.take_plain(key, text)
        {
            self.children.push(Child::Property(key.position));
            source = rest;
        }
        self.tokens.advance_to(source);
    }

    #[inline]
    fn child(&mut self, object: &mut Object<'_, 'a>, element: Element<'a>) -> Result<()> {
        let position = match self.role(object, element.name) {
            Role::Property(position) => position,
            Role::Repeat(position) => {
                self.children.push(Child::Property(position));
                return self.reject_repeat(position, &mut object.extras, object.start, &element);
            }
            Role::Unknown => {
                let unknown = self.tokens.skip(&element)?;
                self.children.push(Child::Unknown(unknown.into()));
                return Ok(());
            }
        };
        object.seen.insert(Seen::of(position));
        let (name, checkpoint) = (element.name, self.checkpoint(&element));
        let is_repeated = object.index.repeats_in_xml(position);
        if is_repeated && object.index.drops_nulls(position) && self.is_nil(&element) {
            return self.tokens.leave(checkpoint.depth);
        }
        let child = self.children.len();
        self.children.push(Child::Property(position));
        if let Err(error) = self.property(object, position, element) {
            self.reject_whole(object, position, checkpoint, error)?;
        }
        if !is_repeated && name != object.index.properties[position].xml_name {
            object.aliased.retain(|it| it.position != position);
            let element = self.tokens.since(checkpoint.start);
            object.aliased.push(Alias {
                position,
                name,
                child,
                element,
            });
        }
        Ok(())
    }

    /// Finds the property that an element of this name belongs to.
    ///
    /// If a property comes under its own name and an alias, the alias is kept as an unknown element.
    #[inline]
    fn role(&mut self, object: &mut Object<'_, 'a>, name: &str) -> Role {
        let index = object.index;
        let found = index.find(name).map(|it| (it.position, it.is_xml));
        let without_prefix = || index.find(local(name)).map(|it| (it.position, false));
        let Some((position, is_own_name)) = found.or_else(without_prefix) else {
            return object
                .union_for(local(name))
                .map_or(Role::Unknown, Role::Property);
        };
        if index.repeats_in_xml(position) || !object.given.has_value(object.record, position) {
            return Role::Property(position);
        }
        let earlier = object.aliased.iter().position(|it| it.position == position);
        match earlier {
            None if is_own_name => Role::Repeat(position),
            Some(at) if object.aliased[at].name == name => Role::Repeat(position),
            Some(at)
                if is_own_name
                    && !index.unions.contains(&position)
                    && !object.has_repeats(position) =>
            {
                let alias = object.aliased.swap_remove(at);
                self.children[alias.child] = Child::Unknown(alias.element.into());
                object.record.slot_mut(position).clear();
                object.extras.forget_property(position);
                Role::Property(position)
            }
            _ => Role::Unknown,
        }
    }

    #[inline]
    fn property(
        &mut self,
        object: &mut Object<'_, 'a>,
        position: usize,
        element: Element<'a>,
    ) -> Result<()> {
        let property = &object.index.properties[position];
        let kind = object.index.kinds[position];
        let has_value = object.given.has_value(object.record, position);
        object.given.insert(position);
        let (slot, extras) = (object.record.slot_mut(position), &mut object.extras);
        let spot = Spot::property(position);
        if matches!(kind, Kind::Any) {
            return self.any_property(slot, has_value, &element, extras, spot);
        }
        if !object.index.repeats_in_xml(position) && self.is_absent(&element, kind) {
            if !property.is_nullable {
                object.given.remove(position);
            } else if slot.set_null() {
                return self.tokens.skip(&element).map(drop);
            }
            return self.absent(element, extras, spot);
        }
        let name = property.xml_name;
        match (slot.fill(), property.xml_item) {
            (Place::List(list), None) => {
                self.append_item(list, element, name, Some(position), extras, spot)
            }
            (place, item) => {
                let item = item.unwrap_or(ITEM);
                self.element(
                    place,
                    element,
                    name,
                    Some(Owner { position, item }),
                    extras,
                    spot,
                )
            }
        }
    }

    /// Keeps a nil or empty element. Its attributes are reused if the caller sets the field.
    #[cold]
    fn absent(&mut self, mut element: Element<'a>, extras: &mut Extras, spot: Spot) -> Result<()> {
        extras.note_mut(spot).xml.verbatim = Some(self.tokens.skip(&element)?.into());
        element.attributes.retain(|it| !it.is_nil_flag());
        if element
            .attributes
            .iter()
            .any(|it| !is_declaration(&it.name))
        {
            keep_attributes(&mut element, extras, spot);
        }
        Ok(())
    }

    /// Reads an element of an untyped property. A second element turns the value into a list.
    fn any_property(
        &mut self,
        slot: &mut dyn Slot,
        has_value: bool,
        element: &Element<'a>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        let count = match slot.get() {
            Some(View::Any(earlier)) if has_value => earlier.as_list().map_or(1, <[Value]>::len),
            _ => 0,
        };
        let value = self.any(element, extras, spot.item(count))?;
        match slot.fill() {
            Place::Any(earlier) if count > 0 => append(earlier, value),
            Place::Any(target) => *target = value,
            _ => {}
        }
        Ok(())
    }

    /// Whether the open element means `None`: it is nil, or an empty number, boolean or date.
    #[inline]
    fn is_absent(&self, element: &Element<'_>, kind: Kind) -> bool {
        let is_blank = |value: Value| {
            let text = value.get(TEXT).unwrap_or(&value).as_str();
            text.is_none_or(|it| it.trim_ascii().is_empty())
                && value
                    .members()
                    .all(|(name, _)| name.starts_with(['@', '#']))
        };
        self.is_nil(element)
            || (kind.has_no_empty_value()
                && !self.tokens.has_text_next()
                && self.peek(element).is_some_and(is_blank))
    }

    /// Keeps the element at `checkpoint`, which failed with `error`, if this reader tolerates it.
    #[cold]
    fn reject_whole(
        &mut self,
        object: &mut Object<'_, 'a>,
        position: usize,
        checkpoint: Checkpoint,
        error: WireError,
    ) -> Result<()> {
        let property = &object.index.properties[position];
        if !self.tolerance.may_keep(property, &error) || object.index.repeats_in_xml(position) {
            return Err(error);
        }
        let part = self.take_rejected(checkpoint, Location::Whole, error)?;
        if !self.tolerance.keeps(property, &part) {
            return Err(part.error);
        }
        // Its name and attributes, such as `xsi:type`, do not suit a value that is set later.
        object.extras.forget(Spot::property(position));
        object.extras.reject(position, part);
        Ok(())
    }
}

/// Whether all children are known and in the table's order, so that their order need not be stored.
fn is_usual_order(children: &[Child], index: &Index) -> bool {
    let mut previous = 0;
    children.iter().all(|child| match *child {
        Child::Property(position) => {
            std::mem::replace(&mut previous, position) <= position
                && !index.properties[position].is_attribute
        }
        Child::Unknown(_) | Child::Text(_) => false,
    })
}
