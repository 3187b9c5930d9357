//! Enums and unions whose variants come from the description.

use std::borrow::Cow;

use asm_description::{self as description, Type};
use asm_runtime::__private::wire::{
    Choice, EnumTable, EnumValue, Factory, Field, Kind, OneOf, OneOfKind, OneOfTable, Place,
    Record, Union, UnionTable, View, view_one_of,
};
use asm_runtime::Value;

use super::{Described, ValueType, evidence, leak, leak_all, words};

pub(super) fn enumeration(enumeration: &'static description::Enum) -> ValueType {
    let values = (enumeration.values.iter()).map(|value| {
        EnumValue::new(&value.wire, evidence(value.evidence)).also(words(&value.also))
    });
    let mut table = EnumTable::new(&enumeration.item.name, leak_all(values))
        .literals(words(&enumeration.literals));
    table.is_integer = enumeration.is_integer;
    let table = leak(table);
    let blank = move || DescribedChoice {
        table,
        word: "".into(),
    };
    ValueType::new(Kind::Enum(table), blank)
}

pub(super) fn union(
    described: &'static Described,
    union: &'static description::Union,
) -> ValueType {
    let Some((base, tag)) = union.base.as_ref().zip(union.tag.as_ref()) else {
        return one_of(described, union);
    };
    let kinds = leak_all(union.kinds.iter().map(|kind| &*kind.wire));
    let mut table = UnionTable::new(&union.item.name, tag, kinds);
    if let Some(suffix) = &union.xml_suffix {
        table = table.xml_suffix(suffix);
    }
    let (table, base) = (leak(table), described.factory(base));
    let models = union.kinds.iter().map(|kind| match &kind.ty {
        Type::Model(model) => described.factory(model),
        _ => base,
    });
    let models = leak_all(models);
    let blank = move || DescribedUnion {
        table,
        base,
        models,
        kind: None,
        record: base(),
    };
    ValueType::new(Kind::Union(table, base), blank)
}

fn one_of(described: &'static Described, union: &'static description::Union) -> ValueType {
    // Each kind is resolved late, because a union may hold a list of itself.
    let kinds = (union.kinds.iter()).map(|kind| {
        if kind.is_word {
            return OneOfKind::word(&kind.wire);
        }
        OneOfKind::holding(
            &kind.wire,
            leak(move || described.value_type(&kind.ty).kind),
        )
    });
    let mut table = OneOfTable::new(&union.item.name, leak_all(kinds));
    if let Some(tag) = &union.tag {
        table = table.tag(tag);
    }
    if union.keyed {
        table = table.keyed();
    }
    let table = leak(table);
    let blank = move || DescribedOneOf {
        described,
        union,
        table,
        kind: None,
        value: Box::new(Value::null()),
    };
    ValueType::new(Kind::OneOf(table), blank)
}

#[derive(Debug)]
struct DescribedChoice {
    table: &'static EnumTable,
    word: Cow<'static, str>,
}

impl Field for DescribedChoice {
    fn kind_of(&self) -> Kind {
        Kind::Enum(self.table)
    }

    fn view(&self) -> View<'_> {
        View::Enum(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::Enum(self)
    }
}

impl Choice for DescribedChoice {
    fn table(&self) -> &'static EnumTable {
        self.table
    }

    fn word(&self) -> &str {
        &self.word
    }

    fn choose(&mut self, word: &str) {
        let listed = self
            .table
            .find(word)
            .map(|position| self.table.word(position));
        self.word = listed.map_or_else(|| word.to_owned().into(), Cow::Borrowed);
    }
}

#[derive(Debug)]
struct DescribedUnion {
    table: &'static UnionTable,
    base: Factory,
    /// The model of each kind.
    models: &'static [Factory],
    kind: Option<usize>,
    record: Box<dyn Record>,
}

impl Field for DescribedUnion {
    fn kind_of(&self) -> Kind {
        Kind::Union(self.table, self.base)
    }

    fn view(&self) -> View<'_> {
        View::Union(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::Union(self)
    }
}

impl Union for DescribedUnion {
    fn table(&self) -> &'static UnionTable {
        self.table
    }

    fn variant(&self) -> (Option<usize>, &dyn Record) {
        (self.kind, &*self.record)
    }

    fn variant_mut(&mut self) -> &mut dyn Record {
        &mut *self.record
    }

    fn choose(&mut self, kind: Option<usize>) -> &mut dyn Record {
        self.kind = kind;
        self.record = kind.map_or(self.base, |position| self.models[position])();
        &mut *self.record
    }
}

struct DescribedOneOf {
    described: &'static Described,
    union: &'static description::Union,
    table: &'static OneOfTable,
    kind: Option<usize>,
    value: Box<dyn Field>,
}

impl Field for DescribedOneOf {
    fn kind_of(&self) -> Kind {
        Kind::OneOf(self.table)
    }

    fn view(&self) -> View<'_> {
        view_one_of(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::OneOf(self)
    }
}

impl OneOf for DescribedOneOf {
    fn table(&self) -> &'static OneOfTable {
        self.table
    }

    fn held(&self) -> (Option<usize>, View<'_>) {
        (self.kind, self.value.view())
    }

    fn choose(&mut self, kind: Option<usize>) -> Place<'_> {
        let ty = kind.map_or(&Type::Any, |position| &self.union.kinds[position].ty);
        (self.kind, self.value) = (kind, (self.described.value_type(ty).blank)());
        self.value.place()
    }
}
