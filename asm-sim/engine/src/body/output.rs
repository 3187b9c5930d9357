//! What an operation returns, and its reply in either format.

use std::sync::Arc;

use asm_description::{Api, Format, Model, Operation, Type};
use serde_json::{Value, json};

use super::{at, text, to_xml};
use crate::http::Reply;

/// Items are shared with the store, so a page needs no copy and is serialized outside the lock.
pub enum Output {
    /// No body.
    Nothing,
    /// An item of the named model.
    One(&'static str, Arc<Value>),
    /// A list of items of the named model.
    Many(&'static str, Vec<Arc<Value>>),
    /// Items of the named model, as a table to download.
    Csv(&'static str, Vec<Arc<Value>>),
    /// A download.
    File(Vec<u8>),
    /// A value of no model.
    Untyped(Value),
    /// A reply with its own status and headers.
    Whole(Reply),
}

impl Output {
    pub(crate) fn returned(
        api: &Api,
        operation: &'static Operation,
        mut value: Arc<Value>,
    ) -> Self {
        let Some(ty) = &operation.returns else {
            return Self::Nothing;
        };
        if value.is_null() {
            value = Arc::new(empty_value(api, ty));
        }
        match (ty, ty.model(), &*value) {
            (Type::List(_), Some(model), Value::Array(items)) => {
                Self::Many(model, items.iter().cloned().map(Arc::new).collect())
            }
            (Type::List(_), Some(model), _) => Self::Many(model, vec![value]),
            (_, Some(model), _) => Self::One(model, value),
            (_, None, _) => Self::Untyped(Arc::unwrap_or_clone(value)),
        }
    }

    /// Makes this the body of a reply.
    pub(crate) fn fill(self, api: &Api, reply: Reply, format: Format) -> Reply {
        match (self, format) {
            (Self::Nothing, _) => reply,
            (Self::Whole(reply), _) => reply,
            (Self::Csv(model, items), _) => {
                reply.body("application/octet-stream", csv(&api.models[model], &items))
            }
            (Self::File(bytes), _) => reply.body("application/octet-stream", bytes),
            (Self::One(_, value), Format::Json) => reply.json(value.to_string()),
            (Self::One(model, value), Format::Xml) => {
                reply.xml(to_xml::document(api, model, &value))
            }
            (Self::Many(_, items), Format::Json) => {
                let items = Vec::from_iter(items.iter().map(Arc::as_ref));
                reply.json(serde_json::to_vec(&items).expect("a JSON value can be written"))
            }
            (Self::Many(model, items), Format::Xml) => reply.xml(to_xml::list(api, model, &items)),
            (Self::Untyped(value), Format::Json) => reply.json(value.to_string()),
            (Self::Untyped(value @ (Value::Array(_) | Value::Object(_))), Format::Xml) => {
                reply.xml(to_xml::untyped(api, "Response", &value))
            }
            (Self::Untyped(value), Format::Xml) => reply.body("text/plain", &*text(&value)),
        }
    }
}

fn empty_value(api: &Api, ty: &Type) -> Value {
    match ty {
        Type::List(_) => json!([]),
        Type::Any | Type::Map(_) | Type::Model(_) | Type::Union(_) => json!({}),
        Type::Integer | Type::Number => json!(0),
        Type::Boolean => json!(false),
        Type::Formatted(formatted) => empty_value(api, &formatted.plain),
        Type::DateTime => json!("1970-01-01T00:00:00Z"),
        Type::Enum(name) => json!(
            api.enums[name]
                .values
                .first()
                .map_or("", |value| &value.wire)
        ),
        Type::String | Type::Secret | Type::Bytes | Type::Upload => json!(""),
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
