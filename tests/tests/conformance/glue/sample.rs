use std::any::type_name;
use std::collections::BTreeMap;

use asm_generated::{DateTime, Secret, Value};

/// By plain name.
pub type Fields = BTreeMap<String, Sample>;

/// A Rust value of the client, with its type but without any fact about the wire. Names are plain.
#[derive(Clone, Debug, PartialEq)]
pub enum Sample {
    Nothing,
    Text(String),
    Integer(i64),
    Number(f64),
    Boolean(bool),
    DateTime(String),
    Secret(String),
    Any(serde_json::Value),
    Bytes(Vec<u8>),
    List(Vec<Sample>),
    Map(BTreeMap<String, Sample>),
    /// A struct, and the fields that are set.
    Model(String, Fields),
    /// An enum, and its variant.
    Variant(String, String),
    Unlisted(String),
}

pub trait Typed: Sized {
    /// None if the sample is of another type.
    fn build(sample: &Sample) -> Option<Self>;
    fn show(&self) -> Sample;
}

pub fn mismatch<T>(name: &str, sample: &Sample) -> T {
    panic!(
        "`{name}` is a {}, but the spec makes it {sample:?}",
        type_name::<T>()
    )
}

macro_rules! scalar {
    ($ty:ty, $variant:ident, $build:expr, $show:expr) => {
        impl Typed for $ty {
            fn build(sample: &Sample) -> Option<Self> {
                let Sample::$variant(content) = sample else {
                    return None;
                };
                Some($build(content))
            }

            fn show(&self) -> Sample {
                Sample::$variant($show(self))
            }
        }
    };
}

scalar!(String, Text, Clone::clone, Clone::clone);
scalar!(i64, Integer, Clone::clone, Clone::clone);
scalar!(f64, Number, Clone::clone, Clone::clone);
scalar!(bool, Boolean, Clone::clone, Clone::clone);
scalar!(usize, Integer, |it: &i64| *it as usize, |it: &usize| *it
    as i64);
scalar!(Secret, Secret, Secret::new, |it: &Secret| it
    .expose()
    .to_owned());
scalar!(
    DateTime,
    DateTime,
    |it: &str| it.parse().unwrap(),
    ToString::to_string
);
scalar!(
    Value,
    Any,
    |it: &serde_json::Value| Value::from_json(&it.to_string()).unwrap(),
    |it: &Value| it.to_json().parse().unwrap()
);

impl Typed for () {
    fn build(sample: &Sample) -> Option<Self> {
        (*sample == Sample::Nothing).then_some(())
    }

    fn show(&self) -> Sample {
        Sample::Nothing
    }
}

impl<T: Typed> Typed for Box<T> {
    fn build(sample: &Sample) -> Option<Self> {
        T::build(sample).map(Self::new)
    }

    fn show(&self) -> Sample {
        T::show(self)
    }
}

impl<T: Typed> Typed for Vec<T> {
    fn build(sample: &Sample) -> Option<Self> {
        let Sample::List(items) = sample else {
            return None;
        };
        items.iter().map(T::build).collect()
    }

    fn show(&self) -> Sample {
        Sample::List(self.iter().map(T::show).collect())
    }
}

impl<T: Typed> Typed for BTreeMap<String, T> {
    fn build(sample: &Sample) -> Option<Self> {
        let Sample::Map(entries) = sample else {
            return None;
        };
        let entry = |(key, value): (&String, _)| Some((key.clone(), T::build(value)?));
        entries.iter().map(entry).collect()
    }

    fn show(&self) -> Sample {
        Sample::Map(
            self.iter()
                .map(|(key, it)| (key.clone(), it.show()))
                .collect(),
        )
    }
}
