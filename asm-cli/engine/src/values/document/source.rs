//! Tells JSON, XML and YAML apart, and names what a file is if it is none of them.

use asm_runtime::__private::wire::{Body, Factory, Field, Kind, decode};
use asm_runtime::{Format, Value};

use super::{Decode, list_root, without_declaration};
use crate::values::member_path::MemberPath;
use crate::values::yaml::{self, Node, ValueNode};

pub enum Source<'a> {
    Wire(Body<'a>, Format),
    Yaml(Node),
}

impl<'a> Source<'a> {
    pub fn new(body: Body<'a>) -> Result<Self, String> {
        let text = body.text().map_err(|error| error.to_string())?;
        let start = text.trim();
        if start.starts_with('<') {
            return Ok(Self::Wire(body, Format::Xml));
        }
        // YAML would accept much broken JSON, and read it as something that was not meant.
        if start.starts_with(['{', '[']) || start.starts_with("//") || start == "null" {
            return Ok(Self::Wire(body, Format::Json));
        }
        let why = match yaml::parse(&text) {
            Ok(node) if node.is_null() => return Err("it is empty".to_owned()),
            Ok(node) if node.text().is_none() => return Ok(Self::Yaml(node)),
            Ok(_) => "it is neither JSON, XML nor YAML with `member: value` lines".to_owned(),
            Err(error) => error.to_string(),
        };
        Err(match yaml::pasted_text(&text) {
            Some(error) => error.to_string(),
            None if is_table(start) => {
                "it looks like CSV, but a body is JSON, YAML or XML".to_owned()
            }
            None => why,
        })
    }

    /// The format in which it is sent unchanged.
    pub fn format(&self) -> Format {
        match self {
            Self::Wire(_, format) => *format,
            Self::Yaml(_) => Format::Json,
        }
    }

    pub fn read_into(&self, target: &mut dyn Field, decode: Decode) -> Result<(), String> {
        match self {
            Self::Wire(body, _) => decode(target, *body).map_err(|error| error.to_string()),
            Self::Yaml(node) => {
                let json = node.to_value_like(target).to_json();
                decode(target, Body::from_text(&json))
                    .map_err(|error| node.locate(&error).to_string())
            }
        }
    }

    /// The members of JSON or YAML.
    pub fn untyped(&self) -> Option<Value> {
        match self {
            Self::Wire(body, Format::Json) => decode(*body).ok(),
            Self::Wire(..) => None,
            Self::Yaml(node) => Some(node.to_value(Kind::Any)),
        }
    }

    pub fn is_list(&self, model: Factory) -> bool {
        match self {
            Self::Wire(body, _) => body.text().is_ok_and(|text| starts_list(&text, model)),
            Self::Yaml(node) => node.items().is_some(),
        }
    }

    /// Where a member is, as a message says it.
    pub fn position_of(&self, path: &MemberPath) -> String {
        match self {
            Self::Wire(..) => path.to_string(),
            Self::Yaml(node) => format!("line {}", node.line_of(path)),
        }
    }
}

fn starts_list(text: &str, model: Factory) -> bool {
    let text = without_declaration(text.trim_start());
    let mut tags = text.split(|letter: char| matches!(letter, '>' | '/') || letter.is_whitespace());
    text.starts_with('[') || tags.next() == Some(&format!("<{}", list_root(model)))
}

/// Whether the text starts with a row of column names, perhaps under a title.
fn is_table(text: &str) -> bool {
    let mut head = text.lines().take(3).take_while(|line| !line.contains(':'));
    head.any(|line| !line.starts_with('#') && line.trim().contains([',', ';', '\t']))
}
