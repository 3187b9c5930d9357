//! A model, an enum or a union as the spec writes it.

use std::collections::HashSet;

use super::Printer;
use crate::import::draft::{Content, Enum, Model, Property, Type, Union};
use crate::import::naming;
use crate::names::{self, Role};
use crate::spec::Edition;
use asm_yaml::{Map, Yaml};

/// With more required properties, `new` would be harder to read than setters.
const MAX_NEW_ARGUMENTS: usize = 4;

impl Printer<'_> {
    /// The section that a definition belongs in, and its entry there.
    pub(super) fn definition(&self, id: usize) -> Option<(&'static str, Yaml)> {
        let definition = &self.draft.definitions[id];
        let mut map = Map::default();
        map.prose("doc", definition.doc.as_ref());
        map.flag("deprecated", definition.is_deprecated);
        let section = match &definition.content {
            Content::Model(model) => self.model(id, model, &mut map),
            Content::Union(union) => self.union(id, union, &mut map),
            Content::Enum(enumeration) => values(enumeration, &mut map),
            Content::Untyped => return None,
        };
        Some((section, Yaml::Block(map)))
    }

    fn model(&self, id: usize, model: &Model, map: &mut Map) -> &'static str {
        let fields = field_names(model);
        let mut bases = Vec::new();
        let mut inherited = HashSet::new();
        for &base in &model.bases {
            // A model cannot change a property that it inherits. If it does, it lists them all itself.
            let is_kept = |(property, field): (&Property, String)| {
                let mut own = model.properties.iter().zip(&fields);
                own.any(|(it, name)| {
                    it.wire == property.wire
                        && it.ty == property.ty
                        && *name == field
                        && it.constant == property.constant
                        && (!self.has_strict_fields() || rules(it) == rules(property))
                })
            };
            if let Content::Model(it) = &self.draft.definitions[base].content
                && base != id
                && !bases.contains(&self.types.key(base))
                && it.properties.iter().zip(field_names(it)).all(is_kept)
            {
                bases.push(self.types.key(base));
                inherited.extend(it.properties.iter().map(|it| &it.wire));
            }
        }
        match bases[..] {
            [] => {}
            [base] => map.put("extends", Yaml::text(base)),
            _ => map.put(
                "extends",
                Yaml::List(bases.iter().map(Yaml::text).collect()),
            ),
        }
        map.text(
            "xml_root",
            model.xml_root.as_ref().filter(|_| self.uses_xml),
        );
        let required = model
            .properties
            .iter()
            .filter(|it| it.is_required && !it.is_read_only && naming::is_name(&it.wire));
        let required: Vec<Yaml> = required.map(|it| Yaml::text(&it.wire)).collect();
        if !self.has_strict_fields()
            && self.is_sent[id]
            && (1..=MAX_NEW_ARGUMENTS).contains(&required.len())
        {
            map.put("new", Yaml::List(required));
        }
        // An item has an id. Its name is the first of these that it has as text.
        let has = |name: &str| {
            model
                .properties
                .iter()
                .find(|property| property.wire == name)
        };
        let is_text = |name: &&&str| has(name).is_some_and(|property| property.ty == Type::String);
        let name = ["name", "title", "login", "username"].iter().find(is_text);
        map.text(
            "name_property",
            name.filter(|_| self.has_strict_fields() && has("id").is_some()),
        );
        let own = model
            .properties
            .iter()
            .zip(&fields)
            .filter(|it| !inherited.contains(&it.0.wire));
        let properties = own.map(|(it, field)| (&it.wire, self.property(it, field)));
        map.nest("properties", Yaml::Block, properties.collect());
        "models"
    }

    /// Whether the generator makes fields and constructors from what is required.
    fn has_strict_fields(&self) -> bool {
        self.draft.api.edition >= Edition::Two
    }

    fn property(&self, property: &Property, field: &str) -> Yaml {
        let mut map = Map::default();
        map.put("type", Yaml::text(self.types.of(&property.ty)));
        map.text(
            "name",
            Some(field).filter(|it| *it != names::field(&property.wire)),
        );
        map.flag("required", property.is_required);
        map.flag("nullable", property.is_nullable);
        // In edition 1 it only keeps an unset field from being sent as null.
        let matters = self.has_strict_fields() || (property.is_required && property.is_nullable);
        map.flag("read_only", property.is_read_only && matters);
        map.flag("day", property.is_day);
        map.flag("write_only", property.is_write_only);
        map.flag("deprecated", property.is_deprecated);
        if let Some(value) = property.constant {
            map.put("constant", Yaml::Literal(value.to_string()));
        }
        if self.uses_xml {
            let mut xml = Map::default();
            xml.text("name", property.xml.name.as_ref());
            xml.text("item", property.xml.item.as_ref());
            xml.flag("attribute", property.xml.is_attribute);
            map.nest("xml", Yaml::Short, xml);
        }
        map.prose("doc", property.doc.as_ref());
        map.or_only_value()
    }

    fn union(&self, id: usize, union: &Union, map: &mut Map) -> &'static str {
        if let Some(words) = &union.words {
            map.flag("keyed", true);
            if !words.is_empty() {
                map.put("words", Yaml::List(words.iter().map(Yaml::text).collect()));
            }
            let kinds = (union.kinds.iter()).map(|(key, ty)| (key, Yaml::text(self.types.of(ty))));
            map.put("kinds", Yaml::Block(kinds.collect()));
            return "unions";
        }
        map.text("tag", union.tag.as_ref());
        let labels = union.kinds.iter().map(|(label, ty)| match label.as_str() {
            "" if union.tag.is_none() => self.kind_name(ty),
            label => label.to_owned(),
        });
        let labels: Vec<String> = labels.collect();
        let variants = naming::members(
            Role::Variant,
            &Vec::from_iter(labels.iter().map(String::as_str)),
        );
        // The generator shortens the name of a tagged kind, which may make two alike.
        let union_name = names::type_name(self.types.key(id));
        let mut derived = HashSet::from([String::new()]);
        let needs_names = !labels
            .iter()
            .all(|it| derived.insert(names::kind(it, &union_name)));
        let mut kinds = Map::default();
        for ((label, variant), (_, ty)) in labels.iter().zip(variants).zip(&union.kinds) {
            let mut kind = Map::default();
            kind.put("type", Yaml::text(self.types.of(ty)));
            // Without a tag, the key is only a name, and is never sent.
            let key = if union.tag.is_some() || variant == names::variant(label) {
                label.clone()
            } else {
                naming::snake(&variant)
            };
            let is_named = needs_names && union.tag.is_some() || variant != names::variant(&key);
            kind.text("name", is_named.then_some(&variant));
            kinds.put(&key, kind.or_only_value());
        }
        map.put("kinds", Yaml::Block(kinds));
        "unions"
    }

    fn kind_name(&self, ty: &Type) -> String {
        let is_named = |id: &usize| self.draft.definitions[*id].name.is_some();
        match ty {
            Type::List(item) if matches!(&**item, Type::Defined(id) if !is_named(id)) => {
                "list".to_owned()
            }
            Type::List(item) => format!("{}_list", self.kind_name(item)),
            Type::Map(_) => "map".to_owned(),
            Type::Defined(id) if !is_named(id) => match self.draft.definitions[*id].content {
                Content::Enum(_) => "listed".to_owned(),
                _ => "object".to_owned(),
            },
            _ => naming::snake(&self.types.of(ty)),
        }
    }
}

/// What decides a property's field, besides its type.
fn rules(property: &Property) -> [bool; 4] {
    [
        property.is_required,
        property.is_nullable,
        property.is_read_only,
        property.is_write_only,
    ]
}

fn field_names(model: &Model) -> Vec<String> {
    naming::members(
        Role::Field,
        &Vec::from_iter(model.properties.iter().map(|it| it.wire.as_str())),
    )
}

fn values(enumeration: &Enum, map: &mut Map) -> &'static str {
    let values = &enumeration.values;
    map.text("type", enumeration.is_integer.then_some("integer"));
    let labels: Vec<&str> = values
        .iter()
        .map(|it| it.label.as_deref().unwrap_or(&it.wire))
        .collect();
    let mut details = Vec::new();
    for (value, variant) in values.iter().zip(naming::members(Role::Variant, &labels)) {
        let mut map = Map::default();
        let derive = if enumeration.is_integer {
            names::integer_variant
        } else {
            names::variant
        };
        map.text(
            "name",
            Some(variant).filter(|it| *it != derive(&value.wire)),
        );
        map.prose("doc", value.doc.as_ref());
        details.push(map);
    }
    let values = if details.iter().all(|it| it.0.is_empty()) {
        let word = if enumeration.is_integer {
            Yaml::Literal
        } else {
            Yaml::Text
        };
        Yaml::List(values.iter().map(|it| word(it.wire.clone())).collect())
    } else {
        let entry = |map: Map| {
            if map.0.is_empty() {
                Yaml::literal("")
            } else {
                Yaml::Short(map)
            }
        };
        Yaml::Block(
            values
                .iter()
                .map(|it| &it.wire)
                .zip(details.into_iter().map(entry))
                .collect(),
        )
    };
    map.put("values", values);
    if !enumeration.literals.is_empty() {
        map.put(
            "literals",
            Yaml::List(enumeration.literals.iter().map(Yaml::text).collect()),
        );
    }
    "enums"
}
