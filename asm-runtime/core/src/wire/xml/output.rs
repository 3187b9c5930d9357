//! XML text as it is written: tags, escapes, indentation and namespaces.

use super::chars::{find_forbidden, is_allowed};
use super::kept_markup::{Attribute, Binding, is_declaration};
use super::tokens::Tokens;
use crate::wire::{MAX_DEPTH, Result, Stage, WireError};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub(super) struct Output {
    pub out: String,
    /// Whether to indent.
    pub is_pretty: bool,
    depth: usize,
    last: Last,
    /// The namespace declarations in force, each with the depth of its element.
    bindings: Vec<(Attribute, usize)>,
    /// The addresses of the scopes that are fully declared already, each with its element's depth.
    scopes: Vec<(*const Binding, usize)>,
}

/// What was written last.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// A start tag that still takes attributes.
    OpenTag,
    Text,
    Element,
}

impl Output {
    pub fn new(is_pretty: bool) -> Self {
        Self {
            out: DECLARATION.to_owned(),
            is_pretty,
            depth: 0,
            last: Last::Element,
            bindings: Vec::new(),
            scopes: Vec::new(),
        }
    }

    pub fn start(&mut self, name: &str) -> Result<()> {
        self.make_room();
        self.out.push('<');
        self.out.push_str(name);
        self.last = Last::OpenTag;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(WireError::too_deep(Stage::Write));
        }
        Ok(())
    }

    pub fn end(&mut self, name: &str) {
        while self.bindings.pop_if(|(_, at)| *at == self.depth).is_some() {}
        self.scopes.pop_if(|(_, at)| *at == self.depth);
        self.depth -= 1;
        if self.last == Last::OpenTag {
            self.out.push_str("/>");
        } else {
            self.make_room();
            self.out.extend(["</", name, ">"]);
        }
        self.last = Last::Element;
    }

    /// Closes an open start tag, and indents. It never indents after text, as that would change the text.
    fn make_room(&mut self) {
        if self.last == Last::OpenTag {
            self.out.push('>');
        }
        if self.is_pretty && self.last != Last::Text {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", self.depth));
        }
    }

    pub fn attribute(&mut self, name: &str, value: &str) -> Result<()> {
        if is_declaration(name) {
            let (name, value) = (name.into(), value.into());
            self.bindings.push((Attribute { name, value }, self.depth));
        } else if name.starts_with("xsi:") && !self.is_bound("xsi") {
            self.attribute("xmlns:xsi", SCHEMA_INSTANCE)?;
        }
        self.out.extend([" ", name, "=\""]);
        escape(&mut self.out, value, true)?;
        self.out.push('"');
        Ok(())
    }

    /// Writes attributes as they came, and declares the namespaces of `scope` that are missing here.
    pub fn attributes(&mut self, attributes: &[Attribute], scope: Option<&Binding>) -> Result<()> {
        for own in attributes.iter().filter(|it| is_declaration(&it.name)) {
            self.attribute(&own.name, &own.value)?;
        }
        if let Some(scope) = scope {
            self.declare(scope)?;
        }
        let mut others = attributes.iter().filter(|it| !is_declaration(&it.name));
        others.try_for_each(|it| self.attribute(&it.name, &it.value))
    }

    fn declare(&mut self, scope: &Binding) -> Result<()> {
        // Unless the model was moved, its parent has already declared the outer part of its scope.
        let inherited = self.scopes.last().map(|(address, _)| *address);
        let own = scope
            .chain()
            .take_while(|it| Some(std::ptr::from_ref(*it)) != inherited);
        let mut seen = Vec::new();
        for Attribute { name, value } in own.map(|it| &it.declaration) {
            if !seen.contains(&name) && self.namespace(|it| it == &**name) != Some(value) {
                self.attribute(name, value)?;
            }
            seen.push(name);
        }
        self.scopes.push((scope, self.depth));
        Ok(())
    }

    pub fn is_bound(&self, prefix: &str) -> bool {
        let declares = |name: &str| name.strip_prefix("xmlns:") == Some(prefix);
        self.namespace(declares).is_some()
    }

    fn namespace(&self, is_wanted: impl Fn(&str) -> bool) -> Option<&str> {
        let (binding, _) = self.bindings.iter().rfind(|(it, _)| is_wanted(&it.name))?;
        Some(&binding.value)
    }

    pub fn text(&mut self, text: &str) -> Result<()> {
        if !text.is_empty() && std::mem::replace(&mut self.last, Last::Text) == Last::OpenTag {
            self.out.push('>');
        }
        escape(&mut self.out, text, false)
    }

    pub fn leaf(&mut self, name: &str, text: &str) -> Result<()> {
        self.start(name)?;
        self.text(text)?;
        self.end(name);
        Ok(())
    }

    pub fn nil(&mut self, name: &str) -> Result<()> {
        self.start(name)?;
        self.attribute("xsi:nil", "true")?;
        self.end(name);
        Ok(())
    }

    /// Writes an element as it came, but with each line end as the line feed that a parser reads.
    ///
    /// # Errors
    ///
    /// If it holds a character that XML forbids, as an element from a reply may.
    pub fn verbatim(&mut self, element: &str) -> Result<()> {
        if let Some((_, character)) = find_forbidden(element) {
            return Err(forbidden(&format!(
                "the character U+{:04X}",
                u32::from(character)
            )));
        }
        if element.contains("&#") && !has_valid_references(element) {
            return Err(forbidden("a reference to a control character"));
        }
        self.make_room();
        match element.contains('\r') {
            true => self.out += &element.replace("\r\n", "\n").replace('\r', "\n"),
            false => self.out += element,
        }
        self.last = Last::Element;
        Ok(())
    }
}

fn has_valid_references(element: &str) -> bool {
    let mut tokens = Tokens::new(element);
    tokens.checks_characters = true;
    tokens.root().and_then(|root| tokens.skip(&root)).is_ok()
}

/// Dropping or replacing the character would change the text, and a parser refuses it in any form.
fn forbidden(what: &str) -> WireError {
    WireError::write(format!("XML cannot carry {what}; use JSON"))
}

/// A parser turns a bare CR into LF, and in an attribute it turns both, and tabs, into spaces.
fn escape(out: &mut String, text: &str, is_attribute: bool) -> Result<()> {
    let mut start = 0;
    for (position, character) in text.char_indices() {
        let reference = match character {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '\r' => "&#13;",
            '"' if is_attribute => "&quot;",
            '\n' if is_attribute => "&#10;",
            '\t' if is_attribute => "&#9;",
            _ if is_allowed(character) => continue,
            _ => {
                let code = u32::from(character);
                return Err(forbidden(&format!("the character U+{code:04X}")));
            }
        };
        out.extend([&text[start..position], reference]);
        start = position + 1;
    }
    out.push_str(&text[start..]);
    Ok(())
}
