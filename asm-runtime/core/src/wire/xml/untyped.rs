//! Converts between XML and an untyped [`Value`].

use std::collections::{HashMap, HashSet};

use super::chars::{is_local_name, local, split};
use super::kept_markup::{Attribute, is_declaration};
use super::output::Output;
use super::tokens::{Element, Token, Tokens};
use super::{ENTRY, ITEM, KEY, TEXT, VALUE};
use crate::wire::value::Node;
use crate::wire::{Result, Value, WireError};

/// The value of the element that `source` starts with. `None` if it is malformed.
pub(in crate::wire) fn value_of(source: &str) -> Option<Value> {
    let mut tokens = Tokens::new(source);
    let element = tokens.next_child().ok()??;
    read_value(&mut tokens, &element).ok()
}

/// The text of an element that has attributes and no children.
pub(in crate::wire) fn text_of(element: &Value) -> Option<&str> {
    let mut names = element.members().map(|(name, _)| name);
    let has_no_children = names.all(|name| name.starts_with(['@', '#']));
    element.get(TEXT).filter(|_| has_no_children)?.as_str()
}

pub(super) fn read_value(tokens: &mut Tokens<'_>, element: &Element<'_>) -> Result<Value> {
    tokens.check_name(element)?;
    let mut members: Vec<_> = element
        .attributes
        .iter()
        .filter_map(Attribute::member)
        .collect();
    let attribute_count = members.len();
    let mut text = String::new();
    loop {
        match tokens.next()? {
            Token::Text(piece) => text.push_str(&piece),
            Token::Start(child) => {
                members.push((local(child.name).to_owned(), read_value(tokens, &child)?));
            }
            Token::End => break,
        }
    }
    let has_children = members.len() > attribute_count;
    let is_blank = text.trim_ascii().is_empty();
    if is_blank && !has_children && element.attributes.iter().any(Attribute::is_nil) {
        return Ok(Value::null());
    }
    if members.is_empty() {
        return Ok(text.into());
    }
    if !is_blank || (!has_children && !text.is_empty()) {
        members.push((TEXT.to_owned(), text.into()));
    }
    Ok(Value::object(group(members)))
}

/// Groups the values of each repeated name into a list. No value may be a list already.
pub(super) fn group(members: Vec<(String, Value)>) -> Vec<(String, Value)> {
    if members.len() < 2 {
        return members;
    }
    let mut positions = HashMap::<String, usize>::new();
    let mut grouped: Vec<(String, Value)> = Vec::new();
    for (name, value) in members {
        if let Some(&position) = positions.get(&name) {
            append(&mut grouped[position].1, value);
        } else {
            positions.insert(name.clone(), grouped.len());
            grouped.push((name, value));
        }
    }
    grouped
}

/// Appends the value of a repeated element, and turns the earlier value into a list if needed.
pub(super) fn append(earlier: &mut Value, value: Value) {
    match &mut earlier.0 {
        Node::List(items) => items.push(value),
        _ => *earlier = vec![std::mem::take(earlier), value].into(),
    }
}

impl Output {
    /// Writes a value as one element.
    pub fn value(&mut self, name: &str, value: &Value) -> Result<()> {
        if value.is_null() {
            return self.nil(name);
        }
        self.start(name)?;
        if let Some(text) = value.scalar_text() {
            self.text(text)?;
        } else if let Some(items) = value.as_list() {
            self.repeated(ITEM, items)?;
        } else if value
            .members()
            .all(|(name, member)| self.can_carry(name, member))
        {
            self.attribute_members(value)?;
            self.child_members(value)?;
        } else {
            self.entries(value)?;
        }
        self.end(name);
        Ok(())
    }

    fn repeated(&mut self, name: &str, items: &[Value]) -> Result<()> {
        items.iter().enumerate().try_for_each(|(position, item)| {
            self.value(name, item)
                .map_err(|error| error.in_item(position))
        })
    }

    /// Whether a member can be an attribute, text or elements.
    pub fn can_carry(&self, name: &str, value: &Value) -> bool {
        match name.strip_prefix('@').map(|name| (name, split(name))) {
            _ if value.is_null() => true,
            Some((name, (prefix, local))) => {
                let is_bound = |prefix| matches!(prefix, "xml" | "xsi") || self.is_bound(prefix);
                value.scalar_text().is_some()
                    && is_local_name(local)
                    && prefix.is_none_or(is_bound)
                    && !is_declaration(name)
            }
            None if name == TEXT => value.scalar_text().is_some(),
            None => is_local_name(name),
        }
    }

    /// Writes the members named `@…` into the open tag.
    pub fn attribute_members(&mut self, object: &Value) -> Result<()> {
        let mut written = HashSet::new();
        for (member, value) in object.members() {
            if let (Some(name), Some(text)) = (member.strip_prefix('@'), value.scalar_text()) {
                if !written.insert(name) {
                    return Err(
                        WireError::write("XML cannot repeat an attribute").in_member(member)
                    );
                }
                self.attribute(name, text)
                    .map_err(|error| error.in_member(member))?;
            }
        }
        Ok(())
    }

    /// Writes the other members that are not null.
    pub fn child_members(&mut self, object: &Value) -> Result<()> {
        for (name, value) in object.members() {
            match value.as_list() {
                _ if value.is_null() || name.starts_with('@') => Ok(()),
                _ if name == TEXT => self.text(value.scalar_text().unwrap_or_default()),
                Some(items) => self.repeated(name, items),
                None => self.value(name, value),
            }
            .map_err(|error| error.in_member(name))?;
        }
        Ok(())
    }

    /// Writes an object whose keys are not names as a map.
    fn entries(&mut self, object: &Value) -> Result<()> {
        for (key, value) in object.members() {
            self.start(ENTRY)?;
            self.leaf(KEY, key)
                .and_then(|()| self.value(VALUE, value))
                .map_err(|error| error.in_member(key))?;
            self.end(ENTRY);
        }
        Ok(())
    }
}
