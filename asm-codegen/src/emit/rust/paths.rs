//! How one file refers to types, and what it must import for that.
//!
//! A spec may call a model `Option` or `Client`. Such a model is never imported, and the file that
//! defines it writes the usual `Option` by its full path.

use std::collections::BTreeSet;
use std::fmt;

use proc_macro2::TokenStream;
use quote::ToTokens;

use crate::ir::Type;

/// The types from outside the spec that generated code names, with their modules.
const FOREIGN: &[(&str, &str)] = &[
    ("BTreeMap", "std::collections"),
    ("Box", "std::boxed"),
    ("Client", "crate"),
    ("DateTime", "crate"),
    ("Download", "crate"),
    ("From", "std::convert"),
    ("Into", "std::convert"),
    ("IntoIterator", "std::iter"),
    ("Option", "std::option"),
    ("Secret", "crate"),
    ("String", "std::string"),
    ("Unlisted", "crate"),
    ("Upload", "crate"),
    ("Value", "crate"),
    ("Vec", "std::vec"),
    ("Waiter", "crate"),
];

/// A short piece of Rust, such as a type, which both a template and `quote!` can take.
#[derive(Clone)]
pub(super) struct Code(pub(super) String);

impl From<&str> for Code {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let parsed: TokenStream = self
            .0
            .parse()
            .expect("`check` allows only valid Rust names");
        tokens.extend(parsed);
    }
}

pub(super) struct Paths {
    /// The type of the spec that this file defines.
    own_model: Option<String>,
    /// Other types that this file defines.
    own_types: Vec<String>,
    models: BTreeSet<String>,
    from_crate: BTreeSet<&'static str>,
    uses_map: bool,
}

impl Paths {
    pub(super) fn for_model(name: &str) -> Self {
        Self {
            own_model: Some(name.to_owned()),
            ..Self::for_resource(Vec::new())
        }
    }

    pub(super) fn for_resource(own_types: Vec<String>) -> Self {
        Self {
            own_model: None,
            own_types,
            models: BTreeSet::new(),
            from_crate: BTreeSet::new(),
            uses_map: false,
        }
    }

    /// A type or trait of the standard library or the runtime, or a macro of the runtime.
    pub(super) fn foreign(&mut self, name: &'static str) -> Code {
        let listed = FOREIGN.iter().find(|(known, _)| *known == name);
        let module = listed.map_or("crate", |(_, module)| module);
        if self.own_model.as_deref() == Some(name) {
            return Code(format!("{module}::{name}"));
        }
        if module == "crate" {
            self.from_crate.insert(name);
        }
        self.uses_map |= name == "BTreeMap";
        name.into()
    }

    /// A model, union or enum of the spec.
    pub(super) fn model(&mut self, name: &str) -> Code {
        if self.own_model.as_deref() == Some(name) {
            return name.into();
        }
        let is_taken = FOREIGN.iter().any(|(known, _)| *known == name)
            || self.own_types.iter().any(|own| own == name);
        if is_taken {
            return Code(format!("crate::models::{name}"));
        }
        self.models.insert(name.to_owned());
        name.into()
    }

    /// The owned Rust type of a value.
    pub(super) fn ty(&mut self, ty: &Type) -> Code {
        match ty {
            Type::String => self.foreign("String"),
            Type::Integer => "i64".into(),
            Type::Number => "f64".into(),
            Type::Boolean => "bool".into(),
            Type::DateTime => self.foreign("DateTime"),
            Type::Secret => self.foreign("Secret"),
            Type::Any => self.foreign("Value"),
            Type::Bytes => self.foreign("Download"),
            Type::Upload => self.foreign("Upload"),
            Type::List(item) => Code(format!("{}<{}>", self.foreign("Vec"), self.ty(item))),
            Type::Map(value) => {
                let (map, key) = (self.foreign("BTreeMap"), self.foreign("String"));
                Code(format!("{map}<{key}, {}>", self.ty(value)))
            }
            Type::Model(name) | Type::Union(name) | Type::Enum(name) => self.model(name),
            Type::Formatted(_) => Code(type_path("crate", ty)),
        }
    }

    /// The type that a field or a variant holds. A model is boxed, so that types may form a cycle.
    pub(super) fn stored(&mut self, ty: &Type) -> Code {
        match ty {
            Type::Model(_) => Code(format!("{}<{}>", self.foreign("Box"), self.ty(ty))),
            _ => self.ty(ty),
        }
    }

    /// The type by which a value is lent: `&str`, a slice or a reference.
    pub(super) fn borrowed(&mut self, ty: &Type) -> Code {
        match ty {
            Type::String => "&str".into(),
            Type::List(item) => Code(format!("&[{}]", self.ty(item))),
            _ => Code(format!("&{}", self.ty(ty))),
        }
    }

    /// `Option<T>`.
    pub(super) fn optional(&mut self, inner: Code) -> Code {
        Code(format!("{}<{inner}>", self.foreign("Option")))
    }

    /// `impl Into<T>`.
    pub(super) fn convertible(&mut self, ty: &Type) -> Code {
        Code(format!("impl {}<{}>", self.foreign("Into"), self.ty(ty)))
    }

    /// The `use` lines for every type that the file refers to. `rt` is the runtime's `__private`.
    pub(super) fn imports(&self, uses_runtime: bool) -> Code {
        let lines = [
            (self.uses_map).then(|| "use std::collections::BTreeMap;\n".to_owned()),
            uses_runtime.then(|| "use crate::__private as rt;\n".to_owned()),
            import("crate::models", self.models.iter().map(String::as_str)),
            import("crate", self.from_crate.iter().copied()),
        ];
        Code(lines.into_iter().flatten().collect())
    }
}

/// How a program names a type, given the name of the generated crate.
pub(super) fn type_path(root: &str, ty: &Type) -> String {
    match ty {
        Type::String => "String".to_owned(),
        Type::Integer => "i64".to_owned(),
        Type::Number => "f64".to_owned(),
        Type::Boolean => "bool".to_owned(),
        Type::DateTime => format!("{root}::DateTime"),
        Type::Secret => format!("{root}::Secret"),
        Type::Any => format!("{root}::Value"),
        Type::Bytes => format!("{root}::Download"),
        Type::Upload => format!("{root}::Upload"),
        Type::List(item) => format!("Vec<{}>", type_path(root, item)),
        Type::Map(value) => {
            let value = type_path(root, value);
            format!("std::collections::BTreeMap<String, {value}>")
        }
        Type::Model(name) | Type::Union(name) | Type::Enum(name) => {
            format!("{root}::models::{name}")
        }
        Type::Formatted(formatted) => match formatted.module {
            Some(module) => format!("{root}::{module}::{}", formatted.name),
            None => formatted.name.clone(),
        },
    }
}

/// How a crate names a type of the client, which it knows as `client`.
pub fn external_type(client: &str, ty: &Type) -> TokenStream {
    Code(type_path(client, ty)).into_token_stream()
}

fn import<'a>(module: &str, names: impl Iterator<Item = &'a str>) -> Option<String> {
    const MAX_ON_ONE_LINE: usize = 4;
    match &Vec::from_iter(names)[..] {
        [] => None,
        [name] => Some(format!("use {module}::{name};\n")),
        few if few.len() <= MAX_ON_ONE_LINE => {
            Some(format!("use {module}::{{{}}};\n", few.join(", ")))
        }
        many => Some(format!(
            "use {module}::{{\n    {},\n}};\n",
            many.join(",\n    ")
        )),
    }
}
