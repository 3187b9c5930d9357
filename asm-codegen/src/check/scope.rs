//! What the rules look up: types by key, and properties by name.

use std::collections::HashMap;

use super::enums::require_value;
use super::inheritance::{self, Member, Members};
use crate::diagnostics::{Report, Spot};
use crate::read::Place;
pub(super) use crate::spec::Resolved as Type;
use crate::spec::{Definitions, File, TypeRef, Union};

pub(super) struct Scope<'a> {
    pub spec: &'a File,
    models: HashMap<&'a str, Members<'a>>,
}

impl<'a> Scope<'a> {
    pub fn new(spec: &'a File, root: Place<'a>, report: &mut Report) -> Self {
        let models = inheritance::of_all(spec, root.get("models"), report);
        Self { spec, models }
    }

    pub fn members(&self, model: &str) -> &Members<'a> {
        &self.models[model]
    }

    pub fn resolve(&self, ty: &'a TypeRef) -> Type<'a> {
        Definitions::of_file(self.spec).resolve(ty)
    }

    pub fn is_unknown(&self, ty: &'a TypeRef) -> bool {
        matches!(self.resolve(ty.innermost()), Type::Unknown)
    }

    /// Resolves a type where it is written, and reports an unknown name in it.
    pub fn reference(&self, ty: &'a TypeRef, at: Place<'_>, report: &mut Report) -> Type<'a> {
        let spec = self.spec;
        let key = match ty.innermost() {
            TypeRef::Named(key) if self.is_unknown(ty) => key,
            _ => return self.resolve(ty),
        };
        if !spec.scalars.contains_key(key) && !report.is_lost(key) {
            let defined = (spec.models.keys().chain(spec.unions.keys()))
                .chain(spec.enums.keys().chain(spec.scalars.keys()))
                .map(String::as_str);
            let known = (TypeRef::BUILT_IN.into_iter().map(|(word, _)| word)).chain(defined);
            let help = report.suggest(usual_word(key), known);
            report.error(at.certain(), format!("unknown type `{key}`"), help);
        }
        Type::Unknown
    }

    /// Requires the key of a model.
    pub fn model(&self, key: &'a str, at: Place<'_>, report: &mut Report) -> Option<&'a str> {
        match Definitions::of_file(self.spec).named(key) {
            Type::Model(key) => return Some(key),
            Type::Unknown => {
                let known = self.spec.models.keys().map(String::as_str);
                report.unknown(at.certain(), format!("unknown model `{key}`"), key, known);
            }
            _ => {
                let help = "name an entry of `models`";
                report.error(at.certain(), format!("`{key}` is not a model"), help);
            }
        }
        None
    }

    /// Requires a property of `model`.
    pub fn property(
        &self,
        model: &str,
        wire: &str,
        at: impl Into<Spot>,
        report: &mut Report,
    ) -> Option<&Member<'a>> {
        let members = self.members(model);
        let found = members.get(wire);
        if found.is_none() && !members.lineage.is_empty() {
            let message = format!("`{model}` has no property `{wire}`");
            report.unknown(at, message, wire, members.all.iter().map(|it| it.wire));
        }
        found
    }

    /// Requires a property at a path with dots. A key may hold dots itself.
    pub fn follow(
        &self,
        mut model: &'a str,
        mut path: &str,
        at: Place<'_>,
        report: &mut Report,
    ) -> Option<&Member<'a>> {
        while self.members(model).get(path).is_none()
            && let Some((step, rest)) = path.split_once('.')
        {
            let member = self.property(model, step, at, report)?;
            model = match self.resolve(member.ty) {
                Type::Model(inner) => inner,
                Type::Union(Union {
                    base: Some(base), ..
                }) => self
                    .models
                    .contains_key(base.as_str())
                    .then_some(base.as_str())?,
                Type::Unknown => return None,
                _ => {
                    let message = format!("`{step}` is not a model, so it has no `{rest}`");
                    member.misused(at, message, "end the path there", report);
                    return None;
                }
            };
            path = rest;
        }
        self.property(model, path, at, report)
    }

    /// Requires a string property, or an enum property that lists each of the given values.
    pub fn compared<'p>(
        &self,
        member: &Member<'a>,
        at: impl Into<Spot>,
        words: impl IntoIterator<Item = (&'p str, Place<'p>)>,
        report: &mut Report,
    ) {
        match self.resolve(member.ty) {
            Type::Enum(enumeration) => {
                for (word, at) in words {
                    require_value(member.ty, enumeration, word, at, report);
                }
            }
            Type::Plain(TypeRef::String) | Type::Unknown => {}
            _ => {
                let message = format!("`{}` is neither a string nor an enum", member.wire);
                member.misused(at, message, "name a string or enum property", report);
            }
        }
    }
}

/// Suggests our type for another language's, such as `integer` for `long`.
fn usual_word(name: &str) -> &str {
    match name.to_ascii_lowercase().as_str() {
        "bool" => "boolean",
        "int" | "long" | "i32" | "i64" | "u32" | "u64" => "integer",
        "float" | "double" | "f32" | "f64" => "number",
        "str" | "text" => "string",
        "date" | "timestamp" => "datetime",
        _ => name,
    }
}
