//! Implements serde's traits through the JSON codec, so that unknown members and spellings survive.
//!
//! Unknown members need a self-describing format, and a binary format may not be one. So a binary
//! format stores a model, a list or a map as one string of JSON.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::ser;
pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::rejected::Tolerance;
use super::value::Node;
use super::{DateTime, Field, Kind, MAX_DEPTH, Secret, Stage, Style, Value, Wire, WireError, json};

/// The map key that serde_json wraps a number in when its `arbitrary_precision` feature is on.
const PRECISE_NUMBER: &str = "$serde_json::private::Number";

crate::__wire_serde!(DateTime);
crate::__wire_serde!(Secret);
crate::__wire_serde!(Value);

/// The body of every `Serialize` impl.
pub fn serialize<S: Serializer>(field: &dyn Field, serializer: S) -> Result<S::Ok, S::Error> {
    let text = json::write(field.view(), Style::default()).map_err(ser::Error::custom)?;
    if serializer.is_human_readable() || is_string(field.kind_of()) {
        Tree(&json::parse(&text).map_err(ser::Error::custom)?).serialize(serializer)
    } else {
        serializer.serialize_str(&text)
    }
}

/// The body of every `Deserialize` impl.
pub fn deserialize<'de, T: Wire, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let text = if deserializer.is_human_readable() {
        Builder { depth: 0 }.deserialize(deserializer)?.to_json()
    } else if is_string(T::KIND) {
        Value::from(String::deserialize(deserializer)?).to_json()
    } else {
        String::deserialize(deserializer)?
    };
    let mut value = T::blank();
    json::read(&text, value.place(), Tolerance::Recorded).map_err(de::Error::custom)?;
    Ok(value)
}

/// Whether a type that implements serde's traits is a string in JSON.
fn is_string(kind: Kind) -> bool {
    kind.is_scalar() && !matches!(kind, Kind::Enum(table) if table.is_integer)
}

struct Tree<'a>(&'a Value);

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0.0 {
            Node::Null => serializer.serialize_none(),
            Node::Boolean(value) => serializer.serialize_bool(*value),
            Node::Number(digits) => serialize_number(digits, serializer),
            Node::Text(text) => serializer.serialize_str(text),
            Node::Secret(secret) => serializer.serialize_str(secret.expose()),
            Node::List(items) => serializer.collect_seq(items.iter().map(Tree)),
            Node::Object(members) => {
                serializer.collect_map(members.iter().map(|(name, value)| (name, Tree(value))))
            }
        }
    }
}

fn serialize_number<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if let Ok(integer) = digits.parse() {
        serializer.serialize_i64(integer)
    } else if let Ok(integer) = digits.parse() {
        serializer.serialize_u64(integer)
    } else if let Ok(integer) = digits.parse() {
        serializer.serialize_i128(integer)
    } else if let Some(number) = super::scalar::number(digits)
        && super::scalar::bare_type(digits) == "number"
    {
        serializer.serialize_f64(number)
    } else {
        Err(ser::Error::custom(
            "a number is too large for serde; `to_json` can write it",
        ))
    }
}

#[derive(Clone, Copy)]
struct Builder {
    depth: usize,
}

impl Builder {
    fn nested<E: de::Error>(self) -> Result<Self, E> {
        let depth = self.depth + 1;
        if depth > MAX_DEPTH {
            return Err(E::custom(WireError::too_deep(Stage::Read)));
        }
        Ok(Self { depth })
    }
}

impl<'de> DeserializeSeed<'de> for Builder {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

fn number(digits: impl ToString) -> Value {
    Value(Node::Number(digits.to_string().into()))
}

impl<'de> Visitor<'de> for Builder {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value that JSON can hold")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::null())
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::null())
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.nested()?.deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        self.visit_some(inner)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(number(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(number(value))
    }

    fn visit_i128<E>(self, value: i128) -> Result<Value, E> {
        Ok(number(value))
    }

    fn visit_u128<E>(self, value: u128) -> Result<Value, E> {
        Ok(number(value))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let nested = self.nested()?;
        std::iter::from_fn(|| items.next_element_seed(nested).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let nested = self.nested()?;
        let mut members = Vec::new();
        while let Some(name) = entries.next_key::<String>()? {
            members.push((name, entries.next_value_seed(nested)?));
        }
        match &members[..] {
            [(name, Value(Node::Text(digits)))]
                if name == PRECISE_NUMBER && json::is_number(digits) =>
            {
                Ok(number(digits))
            }
            _ => Ok(Value::object(members)),
        }
    }
}
