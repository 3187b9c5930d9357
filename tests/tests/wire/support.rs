//! Comparisons that do not rest on the codecs under test.

use std::fmt::Debug;

use asm_generated::__private::wire::{Body, decode_reply};
use asm_generated::{Error, Model};

pub use crate::meaning::meaning;

pub const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
pub const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

/// A model's XML without the declaration.
pub fn xml(model: &impl Model) -> String {
    let text = model.to_xml().unwrap();
    text.strip_prefix(DECLARATION).unwrap().to_owned()
}

/// Reads a body as the client reads a reply.
#[track_caller]
pub fn reply<M: Model>(text: &str) -> M {
    let mut model = M::default();
    decode_reply(&mut model, Body::from_text(text).content_type(None), false).unwrap();
    model
}

/// Reads JSON that is compact and in the writer's order, and checks that it is written back the same.
#[track_caller]
pub fn same_json<M: Model>(text: &str) -> M {
    let model = M::from_json(text).unwrap();
    assert_eq!(model.to_json().unwrap(), text);
    model
}

/// Reads XML that has no layout, and checks that it is written back the same.
#[track_caller]
pub fn same_xml<M: Model>(text: &str) -> M {
    let model = M::from_xml(text).unwrap();
    assert_eq!(xml(&model), text);
    model
}

#[track_caller]
pub fn fails_with<T: Debug>(result: Result<T, impl Into<Error>>, part: &str) {
    let message = result.map_err(Into::into).unwrap_err().to_string();
    assert!(message.contains(part), "{message:?} lacks {part:?}");
}
