//! What the XML reader accepts is written back whole. roxmltree compares the two documents.

#![no_main]

use asm_generated::Model;
use asm_generated::models::{AsmCredential, Deployment};
use roxmltree::{Document, Node};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = str::from_utf8(bytes) else {
        // Other encodings have no oracle, but must not cause a panic.
        let _ = Deployment::from_bytes(bytes);
        return;
    };
    let expected = Document::parse(text)
        .ok()
        .map(|it| content(it.root_element()));
    check_round_trip(Deployment::from_xml(text).ok(), expected.as_deref());
    check_round_trip(AsmCredential::from_xml(text).ok(), expected.as_deref());
    if expected.is_some() {
        let client = fuzz::client_that_receives(200, "application/xml; charset=utf-8", bytes);
        let reply = client.deployment().get("id").send_blocking();
        check_round_trip(reply.ok(), expected.as_deref());
    }
});

fn check_round_trip(model: Option<impl Model>, expected: Option<&str>) {
    let Some(model) = model else { return };
    let written = model.to_xml().expect("what was read cannot be written");
    // An error is fine here, since JSON cannot carry every member.
    let _ = model.to_json();
    if let Some(expected) = expected.filter(|it| !it.is_empty()) {
        let document = Document::parse(&written)
            .unwrap_or_else(|error| panic!("malformed XML was written: {error}\n{written}"));
        assert_eq!(
            content(document.root_element()),
            expected,
            "a model changed"
        );
    }
}

/// An element without what a round trip may change: nulls, layout, comments and attribute order.
fn content(element: Node<'_, '_>) -> String {
    let is_nil = matches!(
        element.attribute((XSI, "nil")).map(str::trim),
        Some("true" | "1")
    );
    if is_nil && !element.has_children() {
        return String::new();
    }
    let attributes = element.attributes();
    let mut attributes: Vec<_> = attributes
        .map(|it| (it.namespace(), it.name(), it.value()))
        .collect();
    attributes.sort();
    let pieces = element.children().filter(Node::is_text);
    let mut text: String = pieces.filter_map(|it| it.text()).collect();
    let children: String = element
        .children()
        .filter(Node::is_element)
        .map(content)
        .collect();
    // White space may be layout, unless it is part of an element's only text.
    if element.first_element_child().is_some() || text.trim_ascii().is_empty() {
        text.retain(|it| !it.is_ascii_whitespace());
    }
    format!(
        "<{:?} {attributes:?} {text:?}>{children}</>",
        element.tag_name()
    )
}
