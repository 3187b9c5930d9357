//! How one file refers to types, and what it must import for that.
//!
//! A spec may call a model `Option` or `Client`. Such a model is never imported, and the file that
//! defines it writes the usual `Option` by its full path.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::ident;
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
    pub(super) fn foreign(&mut self, name: &'static str) -> TokenStream {
        let listed = FOREIGN.iter().find(|(known, _)| *known == name);
        let module = listed.map_or("crate", |(_, module)| module);
        let short = ident(name);
        if self.own_model.as_deref() == Some(name) {
            let module = module.split("::").map(ident);
            return quote!(#(#module::)* #short);
        }
        if module == "crate" {
            self.from_crate.insert(name);
        }
        self.uses_map |= name == "BTreeMap";
        short.into_token_stream()
    }

    /// A model, union or enum of the spec.
    pub(super) fn model(&mut self, name: &str) -> TokenStream {
        let short = ident(name);
        if self.own_model.as_deref() == Some(name) {
            return short.into_token_stream();
        }
        let is_taken = FOREIGN.iter().any(|(known, _)| *known == name)
            || self.own_types.iter().any(|own| own == name);
        if is_taken {
            return quote!(crate::models::#short);
        }
        self.models.insert(name.to_owned());
        short.into_token_stream()
    }

    /// The owned Rust type of a value.
    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::String => self.foreign("String"),
            Type::Integer => quote!(i64),
            Type::Number => quote!(f64),
            Type::Boolean => quote!(bool),
            Type::DateTime => self.foreign("DateTime"),
            Type::Secret => self.foreign("Secret"),
            Type::Any => self.foreign("Value"),
            Type::Bytes => self.foreign("Download"),
            Type::Upload => self.foreign("Upload"),
            Type::List(item) => {
                let (list, item) = (self.foreign("Vec"), self.ty(item));
                quote!(#list<#item>)
            }
            Type::Map(value) => {
                let (map, key) = (self.foreign("BTreeMap"), self.foreign("String"));
                let value = self.ty(value);
                quote!(#map<#key, #value>)
            }
            Type::Model(name) | Type::Union(name) | Type::Enum(name) => self.model(name),
        }
    }

    /// The type by which a value is lent: `&str`, a slice or a reference.
    pub(super) fn borrowed(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::String => quote!(&str),
            Type::List(item) => {
                let item = self.ty(item);
                quote!(&[#item])
            }
            _ => {
                let ty = self.ty(ty);
                quote!(&#ty)
            }
        }
    }

    /// `Option<T>`.
    pub(super) fn optional(&mut self, inner: TokenStream) -> TokenStream {
        let option = self.foreign("Option");
        quote!(#option<#inner>)
    }

    /// `impl Into<T>`.
    pub(super) fn convertible(&mut self, ty: &Type) -> TokenStream {
        let (into, ty) = (self.foreign("Into"), self.ty(ty));
        quote!(impl #into<#ty>)
    }

    /// The `use` lines for every type that the file refers to. `rt` is the runtime's `__private`.
    pub(super) fn imports(&self, uses_runtime: bool) -> TokenStream {
        let map = (self.uses_map).then(|| {
            quote!(
                use std::collections::BTreeMap;
            )
        });
        let runtime = uses_runtime.then(|| {
            quote!(
                use crate::__private as rt;
            )
        });
        let models = import(
            quote!(crate::models),
            self.models.iter().map(String::as_str),
        );
        let from_crate = import(quote!(crate), self.from_crate.iter().copied());
        quote!(#map #runtime #models #from_crate)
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
    }
}

/// How the workspace's other crates name a type.
pub(crate) fn rust_type(ty: &Type) -> TokenStream {
    let path = type_path("asm_generated", ty);
    path.parse().expect("`check` allows only valid Rust names")
}

fn import<'a>(module: TokenStream, names: impl Iterator<Item = &'a str>) -> Option<TokenStream> {
    let names: Vec<_> = names.map(ident).collect();
    match names.as_slice() {
        [] => None,
        [name] => Some(quote!(use #module::#name;)),
        _ => Some(quote!(use #module::{#(#names),*};)),
    }
}
