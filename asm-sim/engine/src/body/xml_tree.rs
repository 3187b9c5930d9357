//! An XML document as a tree, with no knowledge of the spec.

use std::error::Error;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// Prevents a stack overflow. serde_json has the same limit.
const MAX_DEPTH: usize = 128;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
    pub is_nil: bool,
}

impl Element {
    pub fn parse(bytes: &[u8]) -> Result<Self, Box<dyn Error>> {
        let mut reader = Reader::from_str(str::from_utf8(bytes)?);
        reader.config_mut().expand_empty_elements = true;
        let mut ancestors = Vec::new();
        let mut current = Self::default();
        loop {
            match reader.read_event()? {
                Event::Start(_) if ancestors.len() == MAX_DEPTH => Err("it nests too deeply")?,
                Event::Start(tag) => {
                    ancestors.push(std::mem::replace(&mut current, Self::open(&tag)?))
                }
                Event::End(_) => {
                    let parent = ancestors.pop().ok_or("an end tag has no start")?;
                    let child = std::mem::replace(&mut current, parent);
                    current.children.push(child);
                }
                Event::Text(text) => current.text += &text.xml10_content(),
                Event::CData(text) => current.text += &text.xml10_content(),
                Event::GeneralRef(name) => current.text += &unescape(&format!("&{};", &*name))?,
                Event::Eof if ancestors.is_empty() => break,
                Event::Eof => Err(format!("<{}> is never closed", current.name))?,
                _ => {}
            }
        }
        match <[Self; 1]>::try_from(current.children) {
            Ok([root]) if current.text.trim().is_empty() => Ok(root),
            _ => Err("it is not one XML element")?,
        }
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    fn open(tag: &BytesStart<'_>) -> Result<Self, Box<dyn Error>> {
        let mut element = Self {
            name: tag.local_name().as_ref().to_owned(),
            ..Self::default()
        };
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            match (attribute.key.prefix(), attribute.key.local_name().as_ref()) {
                _ if attribute.key.as_namespace_binding().is_some() => {}
                (Some(_), "nil") => element.is_nil = matches!(&*value, "true" | "1"),
                (_, name) => element
                    .attributes
                    .push((name.to_owned(), value.into_owned())),
            }
        }
        Ok(element)
    }
}
