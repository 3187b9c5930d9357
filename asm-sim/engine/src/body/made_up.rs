//! Makes up values that fit a type.

use std::iter::repeat_with;

use asm_description::fold;
use asm_description::{Api, DateForm, Input, Kind, Property, Type, Union};
use serde_json::{Map, Value, json};

use super::exact::{Narrowing, Way};

pub(crate) struct Maker<'a> {
    api: &'a Api,
    random: &'a mut fastrand::Rng,
    /// How many levels of objects get their optional members too.
    full_levels: usize,
    /// The models and unions around the value that is being made.
    ancestors: Vec<&'a str>,
    level: usize,
    way: Way,
}

impl<'a> Maker<'a> {
    /// Fills as many optional members as the importer checks for rules that a spec lacks.
    pub fn full(api: &'a Api, random: &'a mut fastrand::Rng) -> Self {
        Self {
            full_levels: 2,
            ..Self::least(api, random)
        }
    }

    /// Fills only what is required, and leaves lists empty.
    pub fn least(api: &'a Api, random: &'a mut fastrand::Rng) -> Self {
        Self {
            api,
            random,
            full_levels: 0,
            ancestors: Vec::new(),
            level: 0,
            way: Way::Reply,
        }
    }

    pub fn value(&mut self, ty: &'a Type) -> Value {
        self.named(ty, "value", Narrowing::default())
            .unwrap_or_default()
    }

    /// A value for a request to send.
    pub fn input(mut self, input: &'a Input) -> Value {
        self.way = Way::Request;
        let narrowing = Narrowing(input.format.as_deref(), input.date_form);
        self.named(&input.ty, "value", narrowing)
            .unwrap_or_default()
    }

    /// `None` if its type holds itself.
    pub fn member(&mut self, property: &'a Property) -> Option<Value> {
        let limits = property
            .limits
            .as_ref()
            .filter(|_| property.ty == Type::Integer);
        (property.constant.map(Value::from))
            .or(limits
                .and_then(|limits| limits.min.or(limits.max))
                .map(Value::from))
            .or_else(|| self.named(&property.ty, &property.wire, Narrowing::of(property)))
            .or(property.nullable.then_some(Value::Null))
    }

    fn named(&mut self, ty: &'a Type, name: &str, narrowing: Narrowing) -> Option<Value> {
        let api = self.api;
        Some(match ty {
            Type::List(_) if self.full_levels == 0 => json!([]),
            Type::List(item) => self.named(item, name, narrowing).into_iter().collect(),
            Type::Model(own) | Type::Union(own) if self.ancestors.contains(&own.as_str()) => {
                return None;
            }
            Type::Model(own) | Type::Union(own) => {
                self.ancestors.push(own);
                let value = match ty {
                    Type::Model(_) => Some(self.object(&api.models[own].properties).into()),
                    _ => (api.unions[own].kinds.iter())
                        .find_map(|kind| self.kind(&api.unions[own], kind, name)),
                };
                self.ancestors.pop();
                value?
            }
            Type::Enum(own) => enum_value(api, own, &api.enums[own].values.first()?.wire),
            Type::Formatted(formatted) => self.named(&formatted.plain, name, narrowing)?,
            Type::Map(_) | Type::Any => json!({}),
            Type::Boolean => false.into(),
            Type::Integer | Type::Number => self.random.u8(1..=100).into(),
            Type::DateTime if narrowing.1 == Some(DateForm::Day) => "2024-01-01".into(),
            Type::DateTime => "2024-01-01T00:00:00Z".into(),
            Type::String | Type::Secret | Type::Bytes | Type::Upload => {
                self.text(name, narrowing.0).into()
            }
        })
    }

    fn object(&mut self, properties: &'a [Property]) -> Map<String, Value> {
        let (is_full, way) = (self.level < self.full_levels, self.way);
        self.level += 1;
        let wanted = properties.iter().filter(|property| {
            (is_full || property.required)
                && !if way == Way::Reply {
                    property.write_only
                } else {
                    property.read_only
                }
        });
        let members = wanted
            .filter_map(|property| Some((property.wire.clone(), self.member(property)?)))
            .collect();
        self.level -= 1;
        members
    }

    fn kind(&mut self, union: &Union, kind: &'a Kind, name: &str) -> Option<Value> {
        if kind.is_word {
            return Some(kind.wire.as_str().into());
        }
        let mut value = self.named(&kind.ty, name, Narrowing::default())?;
        if let Some((tag, members)) = union.tag.as_ref().zip(value.as_object_mut()) {
            members.insert(tag.clone(), kind.wire.as_str().into());
        }
        Some(if union.keyed {
            json!({ &kind.wire: value })
        } else {
            value
        })
    }

    fn text(&mut self, name: &str, format: Option<&str>) -> String {
        let (name, number) = (fold(name), self.random.u32(100_000..1_000_000));
        let mut digits =
            |count| String::from_iter(repeat_with(|| self.random.digit(16)).take(count));
        match format {
            Some("uuid") => format!(
                "{}-{}-4{}-8{}-{}",
                digits(8),
                digits(4),
                digits(3),
                digits(3),
                digits(12)
            ),
            Some("date") => "2024-01-01".to_owned(),
            Some("base64") => "c2FtcGxl".to_owned(),
            Some("decimal_string") => number.to_string(),
            _ if name.contains("email") => format!("user{number}@example.com"),
            _ if name.ends_with("url") => format!("https://example.com/{number}"),
            _ => format!("{name:.24}-{number}"),
        }
    }
}

/// A value of an enum as JSON has it, which may be without quotes.
pub(crate) fn enum_value(api: &Api, name: &str, wire: &str) -> Value {
    let known = &api.enums[name];
    let is_literal = known.is_integer || known.literals.iter().any(|literal| literal == wire);
    (serde_json::from_str(wire).ok().filter(|_| is_literal)).unwrap_or_else(|| wire.into())
}
