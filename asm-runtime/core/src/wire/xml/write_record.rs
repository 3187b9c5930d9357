//! From a model to an XML element, with its children in the order in which they came.

use std::ops::Range;

use super::ITEM;
use super::chars::{is_local_name, local};
use super::kept_markup::{Attribute, Child, name_of};
use super::write::{Writer, markup};
use crate::wire::conceal::is_filled;
use crate::wire::extras::{Absence, Spot};
use crate::wire::member::{implied_tag, member};
use crate::wire::rejected::{Entries, Rejected};
use crate::wire::table::Index;
use crate::wire::{
    Extras, REDACTED, Record, Result, Union, Value, View, WireError, is_secret_property, json,
    property, union_kind,
};

/// Every item of a list.
const ALL: Range<usize> = 0..usize::MAX;

/// A model that is being written.
struct Object<'a> {
    record: &'a dyn Record,
    index: &'static Index,
    extras: &'a Extras,
    children: &'a [Child],
    /// How many elements each property came with. Empty if the order is the table's.
    counts: Vec<usize>,
    /// The position of a union's tag property, if the element's name or `xsi:type` makes it redundant.
    implied: Option<usize>,
    /// The properties that hold values of the wrong type, each with its items.
    rejected: Vec<(&'a Rejected, Entries<'a>)>,
}

impl Object<'_> {
    fn came_as_element(&self, position: usize) -> bool {
        self.counts.get(position).is_some_and(|count| *count > 0)
    }

    fn is_attribute(&self, position: usize) -> bool {
        let is_text = |it: &Rejected| it.value(self.record).scalar_text().is_some();
        self.index.properties[position].is_attribute
            && !self.came_as_element(position)
            && Rejected::of(self.record, position).is_none_or(is_text)
    }
}

impl Writer {
    /// Names the element after the kind. If a reader would not recognize that name, writes a tag element.
    pub fn union(&mut self, union: &dyn Union, usual: &str, noted: Option<&str>) -> Result<()> {
        let table = union.table();
        let (variant, record) = union.variant();
        let kind = union_kind(union);
        let tag = Index::of(record).find(table.tag).map(|it| it.position);
        let has_tag_element = children(record.extras())
            .iter()
            .any(|child| matches!(child, Child::Property(at) if Some(*at) == tag));
        let still_fits = |name: &&str| match local(name) {
            name if !table.has_element(name) => implied_tag(union).is_none(),
            name if variant.is_some() => table.find(name) == variant,
            name => Some(name) == kind || (has_tag_element && table.find(name).is_none()),
        };
        let name = match (noted.filter(still_fits), kind) {
            (Some(name), _) => name,
            (None, Some(kind)) if table.has_element(kind) && is_local_name(kind) => kind,
            (None, Some(_)) => usual,
            (None, None) => {
                return Err(WireError::write(format!(
                    "this {} has no kind, and XML names its element after the kind; set `{}`",
                    table.name, table.tag
                )));
            }
        };
        let type_attribute = record
            .extras()
            .layout()
            .and_then(|it| it.type_attribute.as_ref());
        let type_attribute = type_attribute.filter(|it| {
            let named = it.named_type();
            named.and_then(|it| table.find(it)) == variant && (variant.is_some() || named == kind)
        });
        let named_kind = Some(local(name))
            .filter(|name| table.has_element(name))
            .or(type_attribute.and_then(Attribute::named_type));
        let tag_value = property(record, table.tag);
        let says_the_same = tag_value
            .zip(named_kind)
            .is_some_and(|(it, kind)| it.means(kind));
        self.record(record, name, tag.filter(|_| says_the_same), type_attribute)
    }

    pub fn record(
        &mut self,
        record: &dyn Record,
        name: &str,
        implied: Option<usize>,
        type_attribute: Option<&Attribute>,
    ) -> Result<()> {
        let stand_in = self
            .redact
            .then(|| self.without_secrets(record.extras()))
            .flatten();
        let extras = stand_in.as_ref().unwrap_or(record.extras());
        let mut object = Object {
            record,
            index: Index::of(record),
            extras,
            children: children(extras),
            counts: Vec::new(),
            implied,
            rejected: (record.extras().all_rejected().iter())
                .filter_map(|it| Rejected::of(record, it.position))
                .map(|it| (it, it.entries(record)))
                .collect(),
        };
        let mut json_only = object.index.json_only.iter();
        if let Some((name, reason)) = json_only.find(|(name, _)| member(record, name).is_some()) {
            return Err(WireError::write(*reason).in_member(name));
        }
        for child in object.children {
            if let Child::Property(position) = child {
                object.counts.resize(object.index.properties.len(), 0);
                object.counts[*position] += 1;
            }
        }
        let name = self.start_tag(&object, name)?;
        if let Some(Attribute { name, value }) = type_attribute {
            self.output.attribute(name, value)?;
        }
        let carried = self.carried(&object)?;
        self.output.attribute_members(&carried)?;
        let was_pretty = self.output.is_pretty;
        self.output.is_pretty &= !object
            .children
            .iter()
            .any(|it| matches!(it, Child::Text(_)));
        self.children(&object)?;
        self.output.child_members(&carried)?;
        for (name, value) in carried.members() {
            if value.is_null()
                && is_local_name(name)
                && is_set_to_null(extras, Spot::ROOT.key(name))
            {
                self.output.nil(name)?;
            }
        }
        self.output.end(name);
        self.output.is_pretty = was_pretty;
        Ok(())
    }

    /// A redacted substitute for `extras`, if they hold a secret. Kept markup cannot be edited in place.
    fn without_secrets(&self, extras: &Extras) -> Option<Extras> {
        let members = Value::object(extras.members());
        let redacted = self.concealer.value(&members);
        (redacted != members).then(|| {
            let mut stand_in = Extras::default();
            let shown = redacted
                .members()
                .filter(|it| self.output.can_carry(it.0, it.1));
            shown.for_each(|(name, it)| json::push_member(&mut stand_in.keep().json, name, it));
            stand_in
        })
    }

    fn start_tag<'a>(&mut self, object: &Object<'_>, name: &'a str) -> Result<&'a str> {
        let mut known = Vec::new();
        for (position, property) in object.index.properties.iter().enumerate() {
            if !object.is_attribute(position) || (self.is_request && property.is_read_only) {
                continue;
            }
            self.date_form = property.date_form.filter(|_| self.is_request);
            let (record, spot) = (object.record, Spot::property(position));
            let text = match (Rejected::of(record, position), record.slot(position).get()) {
                (Some(rejected), _) if self.redact && rejected.is_secret(record) => REDACTED.into(),
                (Some(rejected), _) => {
                    let mut value = rejected.value(record);
                    if self.redact {
                        value = self.concealer.value(&value);
                    }
                    value.scalar_text().unwrap_or_default().to_owned().into()
                }
                (None, Some(view))
                    if self.redact && is_secret_property(record, position) && is_filled(view) =>
                {
                    REDACTED.into()
                }
                (None, Some(view)) => self.text(view, object.extras, spot)?,
                (None, None) => continue,
            };
            let noted = markup(object.extras, spot).and_then(|it| it.name.as_deref());
            known.push((noted.unwrap_or(property.xml_name), text));
        }
        let layout = object.extras.layout();
        let mut unknown = layout.map_or_else(Vec::new, |it| it.attributes.clone());
        unknown.retain(|it| known.iter().all(|(name, _)| **name != *it.name));
        let name = self.start_with(name, &unknown, layout.and_then(|it| it.scope.as_deref()))?;
        for (name, text) in known {
            self.output
                .attribute(name, &text)
                .map_err(|error| error.in_member(name))?;
        }
        Ok(name)
    }

    /// The unknown members that came in JSON or were set. Fails if XML cannot represent one.
    fn carried(&self, object: &Object<'_>) -> Result<Value> {
        let members = Value::object(object.extras.json_members());
        for (name, value) in members.members() {
            // Skip a null that was only read. One that the caller set is written, unless it is an attribute.
            let is_meant = || is_set_to_null(object.extras, Spot::ROOT.key(name));
            if value.is_null() && (name.starts_with(['@', '#']) || !is_meant()) {
                continue;
            }
            let is_taken = match name.strip_prefix('@') {
                Some(name) => object
                    .index
                    .find(name)
                    .is_some_and(|it| object.is_attribute(it.position)),
                None => object.index.find(name).is_some(),
            };
            let has_form = match value.is_null() {
                true => is_local_name(name),
                false => self.output.can_carry(name, value),
            };
            if is_taken || !has_form {
                let problem = if is_taken {
                    "is also the name of a known property"
                } else {
                    "is not an XML name"
                };
                let message =
                    format!("the name of this unknown member {problem}; remove it, or use JSON");
                return Err(WireError::write(message).in_member(name));
            }
        }
        Ok(members)
    }

    /// Writes the children in their original order. Newly set properties are inserted in table order.
    fn children(&mut self, object: &Object<'_>) -> Result<()> {
        let mut new = (0..object.index.properties.len())
            .filter(|&at| !object.came_as_element(at) && !object.is_attribute(at))
            .filter(|&at| Some(at) != object.implied)
            .peekable();
        let mut written = vec![0; object.counts.len()];
        for child in object.children {
            match *child {
                Child::Unknown(ref element) => (self.output.verbatim(element))
                    .map_err(|error| error.in_member(name_of(element)))?,
                Child::Text(ref text) if self.redact => {
                    self.output.text(&self.concealer.text(text))?
                }
                Child::Text(ref text) => self.output.text(text)?,
                Child::Property(position) => {
                    while let Some(earlier) = new.next_if(|at| *at < position) {
                        self.property(object, earlier, ALL)?;
                    }
                    let start = written[position];
                    written[position] += 1;
                    // The last element of a list takes any items that were added.
                    let is_last = written[position] == object.counts[position];
                    self.property(
                        object,
                        position,
                        start..if is_last { ALL.end } else { start + 1 },
                    )?;
                }
            }
        }
        new.try_for_each(|position| self.property(object, position, ALL))
    }

    /// Writes those of a property's elements that are in the range.
    fn property(
        &mut self,
        object: &Object<'_>,
        position: usize,
        range: Range<usize>,
    ) -> Result<()> {
        let property = &object.index.properties[position];
        if self.is_request && property.is_read_only {
            return Ok(());
        }
        let (name, extras, spot) = (property.xml_name, object.extras, Spot::property(position));
        if let Some((rejected, entries)) =
            object.rejected.iter().find(|it| it.0.position == position)
        {
            let written = self.rejected_property(object.record, rejected, entries, range);
            return written.map_err(|error| error.in_member(property.name));
        }
        let is_first = range.start == 0;
        self.date_form = property.date_form.filter(|_| self.is_request);
        let slot = object.record.slot(position);
        match slot.get() {
            None if is_first && (slot.is_null() || property.sends_null) => self.output.nil(name),
            None if is_first => self.absence(name, extras, spot),
            None => Ok(()),
            Some(view)
                if self.redact
                    && is_secret_property(object.record, position)
                    && is_filled(view) =>
            {
                if is_first {
                    self.output.leaf(name, REDACTED)
                } else {
                    Ok(())
                }
            }
            Some(view) if object.index.repeats_in_xml(position) => range
                .map_while(|at| Some((at, nth_element(view, at)?)))
                .try_for_each(|(at, item)| {
                    self.element(item, name, ITEM, extras, spot.item(at))
                        .map_err(|error| error.in_item(at))
                }),
            Some(view) if is_first => {
                self.element(view, name, property.xml_item.unwrap_or(ITEM), extras, spot)
            }
            Some(_) => Ok(()),
        }
        .map_err(|error| error.in_member(property.name))
    }

    fn absence(&mut self, name: &str, extras: &Extras, spot: Spot) -> Result<()> {
        if let Some(element) = markup(extras, spot).and_then(|it| it.verbatim.as_deref()) {
            self.output.verbatim(element)?;
        } else if is_set_to_null(extras, spot) {
            self.output.nil(name)?;
        }
        Ok(())
    }
}

fn children(extras: &Extras) -> &[Child] {
    extras.layout().map_or(&[], |layout| &layout.children)
}

fn is_set_to_null(extras: &Extras, spot: Spot) -> bool {
    extras.note(spot).and_then(|note| note.absence) == Some(Absence::Null)
}

/// The item that the nth element of a repeated property holds.
fn nth_element(view: View<'_>, position: usize) -> Option<View<'_>> {
    match view {
        View::List(list) => list.item(position),
        View::Any(value) => {
            let items = value.as_list().unwrap_or(std::slice::from_ref(value));
            items.get(position).map(View::Any)
        }
        _ => None,
    }
}
