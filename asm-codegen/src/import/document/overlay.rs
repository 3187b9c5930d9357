//! Corrects a document by the OpenAPI Overlay specification, versions 1.0 and 1.1.
//!
//! The JSONPath library searches a copy of the document as JSON. The places that it finds are changed in
//! the tree, whose nodes keep their positions, so that a flaw in an update is reported in the overlay.

use std::path::Path;

use serde_json::Value;
use serde_json_path::{JsonPath, PathElement};

use super::{Document, MAX_BYTES, Node, parse};
use crate::diagnostics::{Diagnostics, Report, Span};
use crate::read::{self, Kind};

const ACTION_KEYS: [&str; 5] = ["target", "description", "update", "copy", "remove"];

/// A step from a map or a list to one of its values.
#[derive(Clone, Eq, Ord, PartialEq, PartialOrd)]
enum Step {
    Key(String),
    Index(usize),
}

/// A mistake in an overlay: where it is, what is wrong, and what to do.
type Mistake = (Span, String, &'static str);

impl Document {
    pub(super) fn apply_overlay(&mut self, path: &Path) -> Result<(), Diagnostics> {
        let text = read::document::text(path, MAX_BYTES)?;
        let overlay = parse(path, &text, self.trees.len(), &self.findings)?;
        self.apply_actions(Node(&overlay))
            .map_err(|(at, message, help)| {
                let mut report = Report::default();
                let file = report.open(path).file;
                report.keep_text(file, text);
                report.error(Span { file, ..at }, message, help);
                report.into_diagnostics()
            })?;
        self.trees.push(overlay);
        self.paths.push(path.to_owned());
        self.inputs.insert(path.to_owned());
        self.overlays.push(path.to_owned());
        Ok(())
    }

    fn apply_actions(&mut self, overlay: Node<'_>) -> Result<(), Mistake> {
        let is_known = |version: &str| version.starts_with("1.");
        let actions = overlay.get("actions").filter(|actions| actions.is_list());
        let Some(actions) = actions.filter(|_| overlay.text_of("overlay").is_some_and(is_known))
        else {
            let help = "it should have `overlay: 1.0.0` and a list of `actions` at its top level";
            return Err((
                overlay.key("overlay"),
                "this is not an overlay".to_owned(),
                help,
            ));
        };
        let mut json = to_json(&self.trees[0]);
        for action in actions.items() {
            let change = self.change_of(action, &json)?;
            let mut places = find(action, "target", &json)?;
            if places.is_empty() {
                let message = "this target matches nothing, so its correction is not made";
                self.findings.error(action.key("target"), message);
            }
            // From the last to the first, so that removing an item of a list moves none that is yet to come.
            places.sort_by(|a, b| b.cmp(a));
            places.dedup();
            for place in places {
                let changed = match &change {
                    Some(update) => {
                        update_at(&mut self.trees[0], &place, update).map(|()| &place[..])
                    }
                    None => remove_at(&mut self.trees[0], &place),
                };
                let changed =
                    changed.map_err(|(message, help)| (action.key("target"), message, help))?;
                refresh(&mut json, &mut self.trees[0], changed);
            }
        }
        Ok(())
    }

    /// The value that an action merges into its targets, or `None` if it removes them.
    fn change_of(&mut self, action: Node<'_>, json: &Value) -> Result<Option<read::Node>, Mistake> {
        let is_unknown = |key: &&str| !ACTION_KEYS.contains(key) && !key.starts_with("x-");
        if let Some(key) = action.entries().map(|(key, _)| key).find(is_unknown) {
            let help = "an action has a `target`, and one of `update`, `copy` and `remove: true`";
            return Err((
                action.key(key),
                format!("`{key}` is not a key of an action"),
                help,
            ));
        }
        match (
            action.is("remove"),
            action.child("update"),
            action.has("copy"),
        ) {
            (true, ..) => Ok(None),
            (false, Some(update), false) => Ok(Some(update.0.clone())),
            (false, None, true) => match &find(action, "copy", json)?[..] {
                [place] => Ok(Some(reach(&mut self.trees[0], place).clone())),
                found => {
                    let message = format!("`copy` matches {} values", found.len());
                    Err((action.key("copy"), message, "it must match exactly one"))
                }
            },
            _ => {
                let help = "give it one of `update`, `copy` and `remove: true`";
                Err((
                    action.into(),
                    "this action does not say what to do".to_owned(),
                    help,
                ))
            }
        }
    }
}

/// The places that the JSONPath under `key` selects.
fn find(action: Node<'_>, key: &str, json: &Value) -> Result<Vec<Vec<Step>>, Mistake> {
    let query = JsonPath::parse(action.text_of(key).unwrap_or_default()).map_err(|error| {
        let help = "write a JSONPath by RFC 9535, such as `$.paths['/pets'].get`";
        (
            action.key(key),
            format!("`{key}` is not a JSONPath: {error}"),
            help,
        )
    })?;
    let step = |element: &PathElement<'_>| match element {
        PathElement::Name(key) => Step::Key((*key).to_owned()),
        PathElement::Index(index) => Step::Index(*index),
    };
    let found = query.query_located(json);
    Ok(found
        .locations()
        .map(|path| path.iter().map(step).collect())
        .collect())
}

fn reach<'a>(root: &'a mut read::Node, place: &[Step]) -> &'a mut read::Node {
    place
        .iter()
        .fold(root, |node, step| match (&mut node.kind, step) {
            (Kind::Map(entries), Step::Key(key)) => &mut entries[key].value,
            (Kind::List(items), Step::Index(index)) => &mut items[*index],
            _ => unreachable!("the place was found in a copy of this tree"),
        })
}

fn update_at(
    root: &mut read::Node,
    place: &[Step],
    update: &read::Node,
) -> Result<(), (String, &'static str)> {
    let target = reach(root, place);
    match (&mut target.kind, &update.kind) {
        (Kind::List(items), Kind::Map(_) | Kind::Scalar { .. }) => items.push(update.clone()),
        (Kind::Map(_), Kind::List(_) | Kind::Scalar { .. }) => {
            let message = "the target is a map, and its update is not".to_owned();
            return Err((message, "update it with the keys to add or change"));
        }
        _ => merge(target, update),
    }
    Ok(())
}

/// Merges maps key by key, appends to lists, and replaces anything else.
fn merge(target: &mut read::Node, update: &read::Node) {
    match (&mut target.kind, &update.kind) {
        (Kind::Map(entries), Kind::Map(updates)) => {
            for (key, update) in updates {
                match entries.get_mut(key) {
                    Some(entry) => merge(&mut entry.value, &update.value),
                    None => drop(entries.insert(key.clone(), update.clone())),
                }
            }
        }
        (Kind::List(items), Kind::List(more)) => items.extend(more.iter().cloned()),
        _ => *target = update.clone(),
    }
}

/// Returns the place of the map or the list that the value was in.
fn remove_at<'a>(
    root: &mut read::Node,
    place: &'a [Step],
) -> Result<&'a [Step], (String, &'static str)> {
    let whole = || {
        (
            "this removes the whole document".to_owned(),
            "name a part of it",
        )
    };
    let (last, parent) = place.split_last().ok_or_else(whole)?;
    match (&mut reach(root, parent).kind, last) {
        (Kind::Map(entries), Step::Key(key)) => drop(entries.shift_remove(key)),
        (Kind::List(items), Step::Index(index)) => drop(items.remove(*index)),
        _ => {}
    }
    Ok(parent)
}

/// Copies the value at a place of the tree into the JSON.
fn refresh(json: &mut Value, root: &mut read::Node, place: &[Step]) {
    let value = place.iter().fold(json, |value, step| match step {
        Step::Key(key) => &mut value[key],
        Step::Index(index) => &mut value[index],
    });
    *value = to_json(reach(root, place));
}

fn to_json(node: &read::Node) -> Value {
    match &node.kind {
        _ if node.is_null() => Value::Null,
        Kind::Scalar { text, quoted } => match text.parse() {
            Ok(value @ (Value::Bool(_) | Value::Number(_))) if !quoted => value,
            _ => Value::from(text.as_str()),
        },
        Kind::List(items) => items.iter().map(to_json).collect(),
        Kind::Map(entries) => (entries
            .iter()
            .map(|(key, entry)| (key.clone(), to_json(&entry.value))))
        .collect(),
    }
}
