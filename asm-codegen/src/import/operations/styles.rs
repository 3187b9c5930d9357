//! How a parameter that is a list or an object is written.

use super::Context;
use crate::import::document::{Node, Version};
use crate::import::draft::{Content, Location, Parameter, Type};

impl<'a> Context<'a, '_> {
    /// Whether a value of this type is one word on the wire.
    pub(super) fn is_single(&self, ty: &Type) -> bool {
        match (ty, self.types.content(ty)) {
            (_, Some(Content::Union(union))) => union.kinds.iter().all(|(_, kind)| {
                !matches!(self.types.content(kind), Some(Content::Union(_))) && self.is_single(kind)
            }),
            (_, Some(content)) => matches!(content, Content::Enum(_)),
            (Type::List(_) | Type::Map(_), _) => false,
            _ => !ty.is_untyped(),
        }
    }

    /// How a list or an object is written, if that is not the default of its location.
    pub(super) fn style(&self, parameter: &Parameter, node: Node<'a>) -> Option<&'static str> {
        let name = node.text_of("collectionFormat").or(node.text_of("style"));
        let explode = node.flag("explode");
        if self.is_single(&parameter.ty) || *parameter.ty.innermost() == Type::Bytes {
            return None;
        }
        let can_repeat = matches!(parameter.location, Location::Query | Location::Form);
        let is_list = matches!(parameter.ty, Type::List(_));
        let is_swagger = self.document.version == Version::Swagger2;
        let is_cookie = parameter.location == Location::Cookie;
        let style = match (name, explode) {
            (None, None) if is_swagger && is_list => "comma",
            (Some("multi"), _) | (None | Some("form"), None | Some(true)) if can_repeat => "repeat",
            (Some("spaceDelimited" | "pipeDelimited"), Some(true)) if can_repeat => "repeat",
            (Some("ssv" | "spaceDelimited"), _) => "space",
            (Some("pipes" | "pipeDelimited"), _) => "pipe",
            (Some("tsv"), _) => "tab",
            (Some("deepObject"), _) if can_repeat => "deep",
            (None | Some("csv" | "form" | "simple" | "label" | "matrix"), None | Some(false))
                if !is_cookie || explode.is_some() =>
            {
                "comma"
            }
            (None | Some("simple"), _) if is_list && !is_cookie => "comma",
            _ => {
                let message = format!(
                    "a spec cannot write `{}` in its style; it is joined with commas",
                    parameter.wire
                );
                self.document.findings.loosen(node, message);
                "comma"
            }
        };
        Some(style).filter(|it| *it != if can_repeat { "repeat" } else { "comma" })
    }
}
