//! Models, unions, enums and columns. Each macro takes the type and the names of its members.

use std::fmt::Display;

use asm_generated::{Error, Format, Model};

use super::{Fields, Sample, Typed, mismatch};
use crate::source::plain;

pub trait Members {
    /// The fields of a struct, or the listed variants of an enum.
    const NAMES: &[&str];
}

pub struct ModelCase {
    pub key: &'static str,
    pub fields: &'static [&'static str],
    pub write: fn(&Sample, Format) -> Result<String, Error>,
    pub read: fn(&str, Format) -> Result<Sample, Error>,
}

impl ModelCase {
    pub const fn of<M: Model + Members + Typed>(key: &'static str) -> Self {
        Self {
            key,
            fields: M::NAMES,
            write: |sample, format| {
                let model = M::build(sample).unwrap_or_else(|| mismatch("the model", sample));
                if format == Format::Json {
                    model.to_json()
                } else {
                    model.to_xml()
                }
            },
            read: |text, format| {
                let model = if format == Format::Json {
                    M::from_json(text)?
                } else {
                    M::from_xml(text)?
                };
                Ok(model.show())
            },
        }
    }
}

pub struct EnumCase {
    pub key: &'static str,
    pub variants: &'static [&'static str],
    pub write: fn(&Sample) -> Option<String>,
    pub read: fn(&str) -> Sample,
}

impl EnumCase {
    pub const fn of<E: Display + for<'a> From<&'a str> + Members + Typed>(
        key: &'static str,
    ) -> Self {
        Self {
            key,
            variants: E::NAMES,
            write: |sample| Some(E::build(sample)?.to_string()),
            read: |text| E::from(text).show(),
        }
    }
}

pub fn fill<T: Typed>(field: &mut Option<T>, name: &str, fields: &Fields) {
    let sample = fields.get(&plain(name));
    *field = sample.map(|it| T::build(it).unwrap_or_else(|| mismatch(name, it)));
}

pub fn show_into<T: Typed>(field: &Option<T>, name: &str, fields: &mut Fields) {
    if let Some(value) = field {
        fields.insert(plain(name), value.show());
    }
}

macro_rules! model {
    ($name:ident $(, $field:ident)*) => {
        const _: () = {
            use $crate::glue::*;
            use $crate::source::plain;

            impl Members for asm_generated::models::$name {
                const NAMES: &[&str] = &[$(stringify!($field)),*];
            }

            #[allow(unused_mut, unused_variables, reason = "a model may have no fields")]
            impl Typed for asm_generated::models::$name {
                fn build(sample: &Sample) -> Option<Self> {
                    let Sample::Model(name, fields) = sample else { return None };
                    if *name != plain(stringify!($name)) {
                        return None;
                    }
                    let mut model = Self::default();
                    $(fill(&mut model.$field, stringify!($field), fields);)*
                    Some(model)
                }

                fn show(&self) -> Sample {
                    let mut fields = Fields::new();
                    $(show_into(&self.$field, stringify!($field), &mut fields);)*
                    Sample::Model(plain(stringify!($name)), fields)
                }
            }
        };
    };
}

/// A union's sample is that of its kind's model.
macro_rules! kinds {
    ($name:ident $(, $kind:ident)*) => {
        const _: () = {
            use $crate::glue::{Sample, Typed};

            impl Typed for asm_generated::models::$name {
                fn build(sample: &Sample) -> Option<Self> {
                    None $(.or_else(|| Typed::build(sample).map(Self::$kind)))*
                }

                fn show(&self) -> Sample {
                    match self {
                        $(Self::$kind(model) => model.show(),)*
                        other => Sample::Unlisted(format!("{other:?}")),
                    }
                }
            }
        };
    };
}

macro_rules! variants {
    ($name:ident $(, $variant:ident)*) => {
        variants!(@for asm_generated::models::$name, $name, from $(, $variant)*);
    };
    (@for $ty:ty, $name:ident, $unlisted:ident $(, $variant:ident)*) => {
        const _: () = {
            use $crate::glue::{Members, Sample, Typed};
            use $crate::source::plain;

            impl Members for $ty {
                const NAMES: &[&str] = &[$(stringify!($variant)),*];
            }

            impl Typed for $ty {
                fn build(sample: &Sample) -> Option<Self> {
                    let all: [Self; Self::NAMES.len()] = [$(Self::$variant),*];
                    match sample {
                        Sample::Unlisted(text) => Some(Self::$unlisted(text.as_str())),
                        _ => all.into_iter().find(|it| it.show() == *sample),
                    }
                }

                fn show(&self) -> Sample {
                    let position = [$(Self::$variant),*].iter().position(|it: &Self| it == self);
                    match position.map(|at| plain(Self::NAMES[at])) {
                        Some(variant) => Sample::Variant(plain(stringify!($name)), variant),
                        None => Sample::Unlisted(self.as_str().to_owned()),
                    }
                }
            }
        };
    };
}

macro_rules! columns {
    ($module:ident, $name:ident $(, $variant:ident)*) => {
        variants!(@for asm_generated::api::$module::$name, $name, named $(, $variant)*);
    };
}

pub(crate) use {columns, kinds, model, variants};
