//! What an operation returns, and its reply in either format.

use std::sync::Arc;

use serde_json::{Value, json};

use super::{at, text, to_xml};
use crate::Reply;
use crate::api::{API, Format, Model, Operation, Type};

/// Items are shared with the store, so a page needs no copy and is serialized outside the lock.
pub(crate) enum Output {
    Nothing,
    One(&'static Model, Arc<Value>),
    Many(&'static Model, Vec<Arc<Value>>),
    Csv(&'static Model, Vec<Arc<Value>>),
    File(Vec<u8>),
    Untyped(Value),
}

impl Output {
    /// A value as the operation's reply. Null becomes an empty value of the return type.
    pub fn returned(operation: &'static Operation, value: impl Into<Arc<Value>>) -> Self {
        let Some(ty) = &operation.returns else {
            return Self::Nothing;
        };
        let mut value = value.into();
        if value.is_null() {
            value = Arc::new(empty_value(ty));
        }
        match (ty, ty.model().map(|key| &API.models[key]), &*value) {
            (Type::List(_), Some(model), Value::Array(items)) => {
                Self::Many(model, items.iter().cloned().map(Arc::new).collect())
            }
            (Type::List(_), Some(model), _) => Self::Many(model, vec![value]),
            (_, Some(model), _) => Self::One(model, value),
            (_, None, _) => Self::Untyped(Arc::unwrap_or_clone(value)),
        }
    }

    pub fn reply(self, status: u16, format: Format) -> Reply {
        let reply = Reply::new(status);
        match (self, format) {
            (Self::Nothing, _) => reply,
            (Self::Csv(model, items), _) => {
                reply.body("application/octet-stream", csv(model, &items))
            }
            (Self::File(bytes), _) => reply.body("application/octet-stream", bytes),
            (Self::One(_, value), Format::Json) => reply.json(value.to_string()),
            (Self::One(model, value), Format::Xml) => reply.xml(to_xml::document(model, &value)),
            (Self::Many(_, items), Format::Json) => {
                let items = Vec::from_iter(items.iter().map(Arc::as_ref));
                reply.json(serde_json::to_vec(&items).expect("a JSON value can be written"))
            }
            (Self::Many(model, items), Format::Xml) => {
                reply.xml(to_xml::list(model, items.iter().map(Arc::as_ref)))
            }
            (Self::Untyped(value), Format::Json) => reply.json(value.to_string()),
            (Self::Untyped(value @ (Value::Array(_) | Value::Object(_))), Format::Xml) => {
                reply.xml(to_xml::untyped("Response", &value))
            }
            (Self::Untyped(value), Format::Xml) => reply.body("text/plain", &*text(&value)),
        }
    }
}

fn empty_value(ty: &Type) -> Value {
    match ty {
        Type::List(_) => json!([]),
        Type::Any | Type::Map(_) | Type::Model(_) | Type::Union(_) => json!({}),
        Type::Integer | Type::Number => json!(0),
        Type::Boolean => json!(false),
        Type::DateTime => json!("1970-01-01T00:00:00Z"),
        Type::Enum(key) => json!(API.enums[key].first().map_or("", |value| &value[0])),
        Type::String | Type::Secret | Type::Bytes => json!(""),
    }
}

/// Uses the model's summary as the columns, because those of a real export are unknown.
fn csv(model: &Model, items: &[Arc<Value>]) -> Vec<u8> {
    let write = || {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&model.summary)?;
        for item in items {
            let cells = model.summary.iter().map(|path| text(at(item, path)));
            writer.write_record(cells.map(|cell| cell.into_owned()))?;
        }
        csv::Result::Ok(writer.into_inner().map_err(|error| error.into_error())?)
    };
    write().expect("rows of one length can be written to memory")
}
