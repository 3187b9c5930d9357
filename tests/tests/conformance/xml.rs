//! XML as a tree, so that two documents compare whatever their escaping.

use std::collections::BTreeMap;
use std::fmt;

use quick_xml::escape::{escape, unescape};
use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};

#[derive(Debug, Default, PartialEq)]
pub struct Element {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    pub fn around(name: &str, children: impl IntoIterator<Item = Self>) -> Self {
        Self {
            name: name.to_owned(),
            children: children.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn with_text(name: &str, text: &str) -> Self {
        Self {
            text: text.to_owned(),
            ..Self::around(name, [])
        }
    }

    pub fn parse(document: &str) -> Self {
        let mut reader = Reader::from_str(document);
        reader.config_mut().expand_empty_elements = true;
        let mut top = Self::default();
        top.read_content(&mut reader);
        assert_eq!(top.children.len(), 1, "not one root: {document}");
        top.children.remove(0)
    }

    fn read_content(&mut self, reader: &mut Reader<&[u8]>) {
        loop {
            match reader.read_event().unwrap() {
                Event::Start(tag) => {
                    let mut child = Self::around(tag.name().as_ref(), []);
                    for attribute in tag.attributes().map(Result::unwrap) {
                        let value = attribute.normalized_value(XmlVersion::Implicit1_0).unwrap();
                        child
                            .attributes
                            .insert(attribute.key.as_ref().into(), value.into());
                    }
                    child.read_content(reader);
                    self.children.push(child);
                }
                Event::Text(text) => self.text += &text,
                Event::GeneralRef(name) => {
                    self.text += &unescape(&format!("&{};", &*name)).unwrap()
                }
                Event::End(_) | Event::Eof => break,
                Event::Decl(_) => {}
                other => panic!("unexpected {other:?}"),
            }
        }
        if !self.children.is_empty() {
            self.text = self.text.trim().to_owned();
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "<{}", self.name)?;
        for (name, value) in &self.attributes {
            write!(out, " {name}=\"{}\"", escape(value))?;
        }
        write!(out, ">{}", escape(&self.text))?;
        self.children.iter().try_for_each(|it| it.fmt(out))?;
        write!(out, "</{}>", self.name)
    }
}
