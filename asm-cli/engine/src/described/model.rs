//! A model whose properties come from the description.

use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

use asm_description::{self as description, Type, XmlShape};
use asm_runtime::__private::wire::{
    Extras, Factory, Field, Fields, Kind, Place, Property, Record, Slot, Table, View, debug_record,
};

use super::{Described, ValueType, evidence, leak, leak_all, words};

/// What all values of one model share.
pub struct DescribedModel {
    /// The API that it belongs to.
    pub described: &'static Described,
    /// What the description says of it.
    pub model: &'static description::Model,
    /// Built on first use, because models may refer to each other in a cycle.
    layout: OnceLock<Layout>,
}

struct Layout {
    factory: Factory,
    table: Table,
    types: Vec<ValueType>,
}

/// The description behind a model's value. `None` for a compiled model.
pub fn model_of(record: &dyn Record) -> Option<&'static DescribedModel> {
    let record: &dyn Any = record;
    Some(record.downcast_ref::<DescribedRecord>()?.model)
}

pub(super) fn value_type(
    described: &'static Described,
    model: &'static description::Model,
) -> ValueType {
    let layout = OnceLock::new();
    let model = leak(DescribedModel {
        described,
        model,
        layout,
    });
    let factory = leak(move || Box::new(model.blank()) as Box<dyn Record>);
    ValueType::new(Kind::Model(factory), move || model.blank())
}

impl DescribedModel {
    fn blank(&'static self) -> DescribedRecord {
        let layout = self.layout.get_or_init(|| self.lay_out());
        let slots = layout
            .types
            .iter()
            .map(|ty| DescribedSlot { ty, value: None });
        DescribedRecord {
            model: self,
            layout,
            slots: slots.collect(),
            extras: Extras::default(),
        }
    }

    fn lay_out(&self) -> Layout {
        let (described, model) = (self.described, self.model);
        let properties = leak_all(model.properties.iter().map(|property| self.row(property)));
        let mut table = Table::new(&model.item.name, &model.xml_root, properties)
            .also_roots(words(&model.also_xml_roots));
        if let Some(path) = &model.id_property {
            table = table.with_id_property(path);
        }
        if let Some(path) = &model.name_property {
            table = table.with_name_property(path);
        }
        let types = model.properties.iter();
        Layout {
            factory: described.factory(&model.item.name),
            table,
            types: Vec::from_iter(types.map(|property| described.value_type(&property.ty))),
        }
    }

    fn row(&self, property: &'static description::Property) -> Property {
        let mut row = Property::new(&property.wire, evidence(property.evidence))
            .xml_name(&property.xml_name)
            .also(words(&property.also));
        row = match &property.xml_shape {
            XmlShape::Element => row,
            XmlShape::Attribute => row.xml_attribute(),
            XmlShape::Wrapped(item) => row.xml_item(item),
        };
        if let Some((ty, _)) = &property.also_type {
            let is_text = !matches!(ty, Type::Integer | Type::Number | Type::Boolean);
            let ty = if is_text { &Type::String } else { ty };
            row = row.also_type(leak(self.described.value_type(ty).kind));
        }
        if let Some(condition) = &property.secret_when {
            row = row.secret_when(&condition.property, &condition.is);
        }
        if property.nullable {
            row = row.nullable();
        }
        if property.required {
            row = row.required();
        }
        if property.read_only {
            row = row.read_only();
        }
        if property.sends_null {
            row = row.sends_null();
        }
        if let Some(value) = property.constant {
            row = row.constant(value);
        }
        row.is_volatile = property.volatile;
        row.is_assigned = self.model.site.assigned.contains(&property.wire);
        row.is_trigger = property.trigger;
        row
    }
}

pub(super) struct DescribedRecord {
    model: &'static DescribedModel,
    layout: &'static Layout,
    slots: Vec<DescribedSlot>,
    extras: Extras,
}

impl DescribedRecord {
    /// Takes the value out of the property with this name on the wire.
    pub fn take(&mut self, wire: &str) -> Option<Box<dyn Field>> {
        let mut properties = self.layout.table.properties.iter();
        let position = properties.position(|property| property.name == wire)?;
        self.slots[position].value.take()
    }
}

impl Field for DescribedRecord {
    fn kind_of(&self) -> Kind {
        Kind::Model(self.layout.factory)
    }

    fn view(&self) -> View<'_> {
        View::Record(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::Record(self)
    }
}

impl Record for DescribedRecord {
    fn table(&self) -> &'static Table {
        &self.layout.table
    }

    fn slot(&self, position: usize) -> &dyn Slot {
        &self.slots[position]
    }

    fn slot_mut(&mut self, position: usize) -> &mut dyn Slot {
        &mut self.slots[position]
    }

    fn write_fields(&self, fields: &mut Fields<'_>) {
        for (position, slot) in self.slots.iter().enumerate() {
            fields.put(position, slot);
        }
    }

    fn extras(&self) -> &Extras {
        &self.extras
    }

    fn extras_mut(&mut self) -> &mut Extras {
        &mut self.extras
    }
}

impl fmt::Debug for DescribedRecord {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let properties = self.model.model.properties.iter();
        let names = Vec::from_iter(properties.map(|property| &*property.name));
        debug_record(self, &names.join(" "), formatter)
    }
}

struct DescribedSlot {
    ty: &'static ValueType,
    value: Option<Box<dyn Field>>,
}

impl Slot for DescribedSlot {
    fn kind(&self) -> Kind {
        self.ty.kind
    }

    fn get(&self) -> Option<View<'_>> {
        Some(self.value.as_ref()?.view())
    }

    fn fill(&mut self) -> Place<'_> {
        self.value.get_or_insert_with(self.ty.blank).place()
    }

    fn clear(&mut self) {
        self.value = None;
    }
}
