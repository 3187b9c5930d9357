//! `Debug` for models, with secrets hidden.

use std::fmt::{self, Debug, Formatter};

use super::one_of::debug_kind;
use super::rejected::Rejected;
use super::{
    REDACTED, Record, Value, View, hide_url_passwords, is_secret_name, is_secret_property,
    one_of_kind,
};

/// Prints the fields that have a value, then the unknown members. `fields` lists the fields' names.
pub fn debug_record(
    record: &dyn Record,
    fields: &str,
    formatter: &mut Formatter<'_>,
) -> fmt::Result {
    let mut output = formatter.debug_struct(record.table().name);
    for (position, name) in fields.split_whitespace().enumerate() {
        if let Some(rejected) = Rejected::of(record, position) {
            let (name, value) = (format!("{name} (wrong type)"), rejected.value(record));
            output.field(&name, unless(rejected.is_secret(record), &value));
        } else if let Some(value) = record.slot(position).get() {
            output.field(name, unless(is_secret_property(record, position), &value));
        } else if record.slot(position).is_null() {
            output.field(name, &format_args!("null"));
        }
    }
    for (name, value, is_secret) in Value::object(record.extras().members()).marked_members() {
        output.field(&format!("{name:?}"), unless(is_secret, value));
    }
    output.finish()
}

/// The value, or `[redacted]` if it is secret.
pub(super) fn unless(is_secret: bool, value: &dyn Debug) -> &dyn Debug {
    struct Mark;
    impl Debug for Mark {
        fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
            formatter.write_str(REDACTED)
        }
    }
    if is_secret { &Mark } else { value }
}

impl Debug for View<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(value) => hide_url_passwords(value).fmt(formatter),
            Self::Secret(value) => value.fmt(formatter),
            Self::Integer(value) => value.fmt(formatter),
            Self::Number(value) => value.fmt(formatter),
            Self::Boolean(value) => value.fmt(formatter),
            Self::DateTime(value) => value.fmt(formatter),
            Self::Formatted(value) => value.fmt(formatter),
            Self::Any(value) => value.fmt(formatter),
            Self::Enum(value) => value.fmt(formatter),
            Self::Record(value) => value.fmt(formatter),
            Self::Union(value) => value.fmt(formatter),
            Self::Tagged(union) => {
                let kind = one_of_kind(union).unwrap_or_default();
                debug_kind(union, kind, formatter)
            }
            Self::List(_) => formatter.debug_list().entries(self.items()).finish(),
            Self::Map(map) => {
                let mut output = formatter.debug_map();
                for (key, value) in map.entries() {
                    output.entry(&key, unless(is_secret_name(key), &value));
                }
                output.finish()
            }
        }
    }
}
