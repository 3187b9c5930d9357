//! Finds the schemas that a `$ref` names by their `$id` or `$anchor`, as opposed to by their place.

use std::collections::HashMap;

use super::Node;

/// A file's number, and the steps of a pointer into it.
type Place = (usize, Vec<String>);

#[derive(Default)]
pub(super) struct Identifiers {
    /// By the whole `$id`, and by its last segment, which is how a neighbour refers to it.
    ids: HashMap<String, Place>,
    /// The places that have each anchor.
    anchors: HashMap<String, Vec<Place>>,
}

impl Identifiers {
    /// Records every identifier in a file. `place` is that of `node`.
    pub fn collect(&mut self, node: Node<'_>, place: &mut Place) {
        let id = text_under(node, "$id");
        if let Some(id) = id.filter(|id| !id.starts_with('#')) {
            let id = id.trim_end_matches('#');
            self.ids.insert(id.to_owned(), place.clone());
            let name = id.rsplit('/').next().unwrap_or(id);
            self.ids
                .entry(name.to_owned())
                .or_insert_with(|| place.clone());
        }
        // Before 2019, JSON Schema wrote an anchor as `$id: "#name"`.
        let anchor = text_under(node, "$anchor");
        if let Some(anchor) = anchor.or_else(|| id?.strip_prefix('#')) {
            self.anchors
                .entry(anchor.to_owned())
                .or_default()
                .push(place.clone());
        }
        let members = node
            .peek_entries()
            .map(|(key, value)| (key.to_owned(), value));
        let items = node
            .items()
            .enumerate()
            .map(|(at, item)| (at.to_string(), item));
        for (step, child) in members.chain(items) {
            place.1.push(step);
            self.collect(child, place);
            place.1.pop();
        }
    }

    /// The schema whose `$id` is `address`.
    pub fn with_id(&self, address: &str) -> Option<&Place> {
        self.ids.get(address.trim_start_matches("./"))
    }

    /// The only schema inside `within` that has this anchor.
    pub fn with_anchor(&self, anchor: &str, within: &Place) -> Option<&Place> {
        let mut places = (self.anchors.get(anchor)?.iter())
            .filter(|(file, steps)| *file == within.0 && steps.starts_with(&within.1));
        places.next().filter(|_| places.next().is_none())
    }
}

/// A lookup by `peek` would make every map count as one whose other keys the importer should have read.
fn text_under<'a>(node: Node<'a>, key: &str) -> Option<&'a str> {
    node.0
        .entries()?
        .get(key)
        .map(|entry| Node(&entry.value))?
        .text()
}
