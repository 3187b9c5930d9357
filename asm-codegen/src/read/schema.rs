//! The values that are allowed at each place in a file. This is built from the JSON Schema of the
//! spec's types, so a new key needs no change here.

use std::sync::LazyLock;

use schemars::JsonSchema;
use serde_json::Value;

use crate::spec::{File, Route, TypeRef};

pub(super) enum Schema {
    Text,
    /// A name as it is sent, which may hold any character. Every emitter escapes these.
    WireName,
    /// Text that has its own syntax, such as a route or a type.
    Parsed {
        what: &'static str,
        mistake: fn(&str) -> Option<String>,
    },
    Word(Vec<String>),
    Integer {
        max: u64,
    },
    /// An integer that may be negative.
    Signed,
    Boolean,
    List {
        item: Box<Schema>,
        length: Option<usize>,
    },
    /// A map with any keys.
    Map {
        key: Box<Schema>,
        value: Box<Schema>,
    },
    /// A map with fixed keys.
    Struct(Vec<Field>),
    Null,
    /// Alternatives, told apart by whether the value is a scalar, a list or a map.
    Either(Vec<Schema>),
}

pub(super) struct Field {
    pub key: String,
    pub schema: Schema,
    pub required: bool,
    pub doc: String,
}

impl Schema {
    pub fn of_file() -> &'static Self {
        static FILE: LazyLock<Schema> = LazyLock::new(|| {
            let schema = schemars::schema_for!(File).to_value();
            Schema::of(&schema, &schema["$defs"])
        });
        &FILE
    }

    /// The keys of a struct.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let fields = match self {
            Self::Struct(fields) => &fields[..],
            _ => &[],
        };
        fields.iter().map(|field| field.key.as_str())
    }

    /// Describes the schema, to follow "expected" in a message.
    pub fn describe(&self) -> String {
        match self {
            Self::Text | Self::WireName => "text".to_owned(),
            Self::Parsed { what, .. } => format!("a {what}"),
            Self::Word(_) => "a word".to_owned(),
            Self::Integer { .. } | Self::Signed => "a whole number".to_owned(),
            Self::Boolean => "`true` or `false`".to_owned(),
            Self::List { .. } => "a list".to_owned(),
            Self::Map { .. } | Self::Struct(_) => "a map".to_owned(),
            Self::Null => "nothing".to_owned(),
            Self::Either(schemas) => {
                let schemas = schemas.iter().filter(|it| !matches!(it, Self::Null));
                schemas.map(Self::describe).collect::<Vec<_>>().join(" or ")
            }
        }
    }

    fn of(schema: &Value, definitions: &Value) -> Self {
        let of = |schema| Self::of(schema, definitions);
        if let Some(name) = schema["$ref"].as_str().and_then(|it| it.rsplit('/').next()) {
            return Self::parsed(name).unwrap_or_else(|| of(&definitions[name]));
        }
        if let Some(choices) = schema["anyOf"].as_array() {
            return Self::Either(choices.iter().map(of).collect());
        }
        if let Some(words) = schema["oneOf"].as_array() {
            return Self::words(words.iter().map(|word| &word["const"]));
        }
        // An `Option` has `null` as its second type. Ignore it, as every optional key may be null.
        match schema["type"].as_str().or(schema["type"][0].as_str()) {
            Some("null") => Self::Null,
            Some("boolean") => Self::Boolean,
            Some("integer") if schema["format"] == "int64" => Self::Signed,
            Some("integer") => Self::Integer {
                max: schema["maximum"].as_u64().unwrap_or(u32::MAX.into()),
            },
            Some("array") => Self::List {
                item: Box::new(match has_wire_names(schema) {
                    true => Self::WireName,
                    false => of(&schema["items"]),
                }),
                length: schema["maxItems"].as_u64().map(|length| length as usize),
            },
            Some("object") => Self::object(schema, definitions),
            _ => Self::Text,
        }
    }

    fn object(schema: &Value, definitions: &Value) -> Self {
        let map = |key, value| Self::Map {
            key: Box::new(key),
            value: Box::new(Self::of(value, definitions)),
        };
        if schema["additionalProperties"].is_object() {
            let key = match schema["propertyNames"]["enum"].as_array() {
                Some(names) => Self::words(names.iter()),
                None if has_wire_names(schema) => Self::WireName,
                None => Self::Text,
            };
            return map(key, &schema["additionalProperties"]);
        }
        // The only keys with a pattern are statuses.
        if let Some((_, value)) = members(&schema["patternProperties"]).next() {
            let max = u16::MAX.into();
            return map(Self::Integer { max }, value);
        }
        let required = schema["required"].as_array();
        let field = |(key, schema): (&String, &Value)| Field {
            key: key.clone(),
            schema: Self::of(schema, definitions),
            required: required.is_some_and(|keys| keys.iter().any(|it| it == key)),
            doc: schema["description"].as_str().unwrap_or("").to_owned(),
        };
        Self::Struct(members(&schema["properties"]).map(field).collect())
    }

    fn words<'a>(words: impl Iterator<Item = &'a Value>) -> Self {
        Self::Word(words.filter_map(Value::as_str).map(str::to_owned).collect())
    }

    fn parsed(name: &str) -> Option<Self> {
        fn mistake<T: TryFrom<String, Error = String>>(text: &str) -> Option<String> {
            T::try_from(text.to_owned()).err()
        }
        let (what, mistake): (_, fn(&str) -> _) = if name == Route::schema_name() {
            ("route", mistake::<Route>)
        } else if name == TypeRef::schema_name() {
            ("type", mistake::<TypeRef>)
        } else {
            return None;
        };
        Some(Self::Parsed { what, mistake })
    }
}

/// Whether the items of a list, or the keys of a map, are names on the wire.
fn has_wire_names(schema: &Value) -> bool {
    schema["x-wire-names"] == true
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}
