//! From XML into lists and maps.

use std::borrow::Cow;

use super::chars::local;
use super::read::{Owner, Reader, keep_attributes};
use super::tokens::Element;
use super::{ENTRY, ITEM, KEY, VALUE};
use crate::wire::extras::Spot;
use crate::wire::member::PAGING_ELEMENTS;
use crate::wire::rejected::Location;
use crate::wire::table::Index;
use crate::wire::{Extras, Kind, List, Map, Record, Result, Value, WireError};

/// Decides which children of a list are items. The spec often has to infer their name, so an
/// element with another name is an item too if it holds a property of the item's model.
struct Items<'a> {
    kind: Kind,
    /// An empty item, if they are models.
    sample: Option<Box<dyn Record>>,
    /// The name of the last item.
    name: Option<&'a str>,
}

impl<'a> Items<'a> {
    fn of(list: &dyn List) -> Self {
        let kind = list.item_kind();
        let sample = match kind {
            Kind::Model(factory) => Some(factory()),
            _ => None,
        };
        Self {
            kind,
            sample,
            name: None,
        }
    }

    fn admits(&mut self, element: &Element<'a>, usual: &str, reader: &Reader<'a>) -> bool {
        let name = local(element.name);
        let fits = |sample: &dyn Record| {
            let is_known = |(name, _): (&str, &Value)| {
                let index = Index::of(sample);
                index.find(name.trim_start_matches('@')).is_some()
            };
            // Accept a malformed element, so that reading it reports the error.
            reader
                .peek(element)
                .is_none_or(|value| value.members().any(is_known))
        };
        let is_item = match self.sample.as_deref() {
            _ if self.name == Some(name) || name.eq_ignore_ascii_case(usual) => true,
            Some(sample) if sample.table().has_root(name) => true,
            _ if PAGING_ELEMENTS.contains(&name) => false,
            Some(sample) => fits(sample),
            None => self.name.is_none() || !self.kind.is_scalar(),
        };
        if is_item {
            self.name = Some(name);
        }
        is_item
    }
}

impl<'a> Reader<'a> {
    /// Reads a list that is the whole body, from the direct children of the root.
    pub fn whole_list(&mut self, list: &mut dyn List) -> Result<()> {
        let mut items = Items::of(list);
        let mut stranger = None;
        while let Some(child) = self.tokens.next_child()? {
            let name = child.name;
            if items.admits(&child, ITEM, self) {
                self.item(list, child, name, None, &mut Extras::default(), Spot::ROOT)?;
            } else {
                self.tokens.skip(&child)?;
                stranger =
                    stranger.or(Some(name).filter(|it| !PAGING_ELEMENTS.contains(&local(it))));
            }
        }
        // An unrelated document must not be read as an empty list.
        match stranger {
            Some(name) if list.length() == 0 => Err(WireError::read(format!(
                "expected a list of {}, found the element <{name}> in it",
                items.kind
            ))),
            _ => Ok(()),
        }
    }

    pub fn wrapped_list(
        &mut self,
        list: &mut dyn List,
        wrapper: &Element<'a>,
        owner: Option<Owner>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        let (usual, owner) = (
            owner.map_or(ITEM, |it| it.item),
            owner.map(|it| it.position),
        );
        let mut items = Items::of(list);
        while let Some(child) = self.tokens.next_child()? {
            if items.admits(&child, usual, self) {
                self.item(list, child, usual, owner, extras, spot)?;
            } else {
                let markup = &mut extras.note_mut(spot).xml;
                markup.name = Some(wrapper.name.into());
                markup
                    .foreign
                    .push((list.length(), self.tokens.skip(&child)?.into()));
            }
        }
        Ok(())
    }

    fn item(
        &mut self,
        list: &mut dyn List,
        element: Element<'a>,
        usual: &str,
        owner: Option<usize>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        if self.skips_null(&element, list.item_kind())? {
            return Ok(());
        }
        self.tokens.check_name(&element)?;
        self.append_item(list, element, usual, owner, extras, spot)
    }

    /// Reads the open element as the next item of a list. `owner` is the list's property, if any.
    #[inline]
    pub fn append_item(
        &mut self,
        list: &mut dyn List,
        element: Element<'a>,
        usual: &str,
        owner: Option<usize>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        let (count, checkpoint) = (list.length(), self.checkpoint(&element));
        let spot = spot.item(count);
        if let Err(error) = self.element(list.push_blank(), element, usual, None, extras, spot) {
            let (location, error) = (Location::Item(count), error.in_item(count));
            self.reject_item(owner, extras, checkpoint, location, error)?;
            list.remove_last();
            extras.forget(spot);
        }
        Ok(())
    }

    /// Steps over the open element if it is a null that a list or a map cannot hold.
    fn skips_null(&mut self, element: &Element<'a>, kind: Kind) -> Result<bool> {
        let is_dropped = !kind.holds_null() && self.is_nil(element);
        if is_dropped {
            self.tokens.skip(element)?;
        }
        Ok(is_dropped)
    }

    pub fn map(
        &mut self,
        map: &mut dyn Map,
        owner: Option<usize>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        let mut keys = Vec::new();
        while let Some(child) = self.tokens.next_child()? {
            if local(child.name) == ENTRY {
                keys.push(self.entry(map, child, owner, extras, spot)?);
            } else {
                let key = local(child.name);
                extras.note_mut(spot).xml.is_keyed = true;
                self.entry_value(map, key, child, owner, extras, spot)?;
                keys.push(key.into());
            }
        }
        if !keys.is_sorted() {
            extras.note_mut(spot).xml.keys = keys.into_iter().map(Into::into).collect();
        }
        Ok(())
    }

    /// Reads `<entry><key>…</key><value>…</value></entry>`, and returns the key.
    fn entry(
        &mut self,
        map: &mut dyn Map,
        entry: Element<'a>,
        owner: Option<usize>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<Cow<'a, str>> {
        let malformed =
            || WireError::mismatch("<entry> to hold <key> and then <value>", "object", None);
        let key_element = self.tokens.next_child()?.filter(|it| local(it.name) == KEY);
        let key_element = key_element.ok_or_else(malformed)?;
        let key = self.tokens.text()?.ok_or_else(malformed)?;
        for (mut element, usual) in [(entry, ENTRY), (key_element, KEY)] {
            if element.name != usual || !element.attributes.is_empty() {
                let spot = part_of_entry(spot, &key, usual);
                self.tokens.check_name(&element)?;
                extras.note_mut(spot).xml.name = Some(element.name.into());
                keep_attributes(&mut element, extras, spot);
            }
        }
        // Java omits `<value>` when the value is null.
        if let Some(value) = self.tokens.next_child()? {
            if local(value.name) != VALUE {
                return Err(malformed());
            }
            self.entry_value(map, &key, value, owner, extras, spot)?;
            if self.tokens.next_child()?.is_some() {
                return Err(malformed());
            }
        }
        Ok(key)
    }

    fn entry_value(
        &mut self,
        map: &mut dyn Map,
        key: &str,
        element: Element<'a>,
        owner: Option<usize>,
        extras: &mut Extras,
        spot: Spot,
    ) -> Result<()> {
        if self.skips_null(&element, map.value_kind())? {
            return Ok(());
        }
        let checkpoint = self.checkpoint(&element);
        map.insert_blank(key)
            .ok_or_else(WireError::repeated)
            .and_then(|place| self.element(place, element, VALUE, None, extras, spot.key(key)))
            .or_else(|error| {
                let (location, error) = (Location::Key(key.into()), error.in_member(key));
                self.reject_item(owner, extras, checkpoint, location, error)
            })
    }
}

/// The spot of the note on the `<entry>` or `<key>` element that belongs to one key of a map.
pub(super) fn part_of_entry(map: Spot, key: &str, part: &str) -> Spot {
    map.item(usize::MAX).key(part).key(key)
}
