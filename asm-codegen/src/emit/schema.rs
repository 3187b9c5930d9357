//! The JSON Schema of a spec file, for editors. It is derived from the types that the reader fills.

use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::{Transform, transform_subschemas};
use serde_json::{Value, json};

use super::{File, MARK};
use crate::spec;

/// `schema.json`, which belongs in the folder of the spec.
pub fn files() -> Vec<File> {
    // Draft 7 is the newest that every YAML editor knows.
    let generator = SchemaSettings::draft07().into_generator();
    let mut schema = generator.into_root_schema_for::<spec::File>();
    AsTyped.transform(&mut schema);
    schema.insert("$comment".to_owned(), MARK.into());
    schema.insert("title".to_owned(), "API spec".into());
    let mut schema = schema.to_value();
    schema["properties"]["format"]["const"] = spec::FORMAT.into();
    schema.sort_all_objects();
    vec![File::new("schema.json", format!("{schema:#}\n"))]
}

/// Relaxes the schema to accept what the reader accepts, such as a number where text is expected.
struct AsTyped;

impl Transform for AsTyped {
    fn transform(&mut self, schema: &mut Schema) {
        transform_subschemas(self, schema);
        // A Rust width such as `uint32` is a format that editors do not know.
        schema.remove("format");
        let required = schema.get("required").cloned().unwrap_or(json!([]));
        let is_required = |key: &str| {
            required
                .as_array()
                .is_some_and(|it| it.contains(&key.into()))
        };
        if let Some(Value::Object(properties)) = schema.get_mut("properties") {
            for (_, property) in properties.iter_mut().filter(|(key, _)| !is_required(key)) {
                allow_null(property);
            }
        }
        let is_word = schema.get("const").is_some() || schema.get("enum").is_some();
        let Some(ty) = schema.get_mut("type") else {
            return;
        };
        match ty.as_str().or(ty[0].as_str()) {
            // `8.3`, `false` and `Null` are read as text where text is expected, but editors see other types.
            Some("string") if !is_word => *ty = json!(["string", "number", "boolean", "null"]),
            Some("object") if required == json!([]) => *ty = json!(["object", "null"]),
            _ => {}
        }
    }
}

/// A key that may be left out may also be left empty.
fn allow_null(property: &mut Value) {
    if let Some(ty) = property.get_mut("type")
        && let Some(only) = ty.as_str()
    {
        *ty = json!([only, "null"]);
    }
}
