//! One union:
//!
//! ```text
//! pub enum Credential { Server(Box<ServerCredential>), Unlisted(Box<BaseCredential>) }
//! impl Credential { label, label_mut, and so on for each field of the base }
//! impl From<ServerCredential> for Credential
//! rt::union!(Credential, TABLE, BaseCredential, 0 => Server(ServerCredential));
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{Docs, code};
use super::model::field_type;
use super::paths::Paths;
use super::{ident, position};
use crate::ir::{Api, Property, Type, Union};
use crate::names;

pub(super) fn file(api: &Api, union: &Union) -> TokenStream {
    let paths = &mut Paths::for_model(&union.item.name);
    let name = ident(&union.item.name);
    let docs = Docs::item(&union.item, "choice of kinds");
    let (boxed, from) = (paths.foreign("Box"), paths.foreign("From"));
    let base = paths.model(&union.base);
    let variants: Vec<_> = union.kinds.iter().map(|kind| ident(&kind.name)).collect();
    let models: Vec<_> = union
        .kinds
        .iter()
        .map(|it| paths.model(&it.model))
        .collect();
    let variant_docs =
        (union.kinds.iter()).map(|it| Docs::new(&format!("Sent as {}.", code(&it.wire))));
    let accessors: TokenStream = (api.models[&union.base].properties.iter())
        .filter(|property| property.wire != union.tag)
        .map(|property| accessors(union, property, paths))
        .collect();
    let table = table(union);
    let positions = (0..variants.len()).map(position);
    let imports = paths.imports(true);
    quote! {
        #imports

        #docs
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_docs #variants(#boxed<#models>),)*
            #[doc = " A kind that the spec lacks, or a value that names no kind."]
            Unlisted(#boxed<#base>),
        }

        impl #name {
            #accessors
        }

        #(impl #from<#models> for #name {
            fn from(value: #models) -> Self {
                Self::#variants(#boxed::new(value))
            }
        })*

        #table
        rt::union!(#name, TABLE, #base #(, #positions => #variants(#models))*);
    }
}

fn accessors(union: &Union, property: &Property, paths: &mut Paths) -> TokenStream {
    let field = ident(&property.name);
    let mutable = ident(&names::mutable_accessor(&property.name));
    let variants: Vec<_> = (union.kinds.iter().map(|kind| kind.name.as_str()))
        .chain(["Unlisted"])
        .map(ident)
        .collect();
    let (view, borrow) = view(&property.ty, paths);
    let field_type = field_type(property, paths);
    let docs = Docs::new(&format!("The field `{field}`, which every kind has."));
    let mutable_docs = Docs::new(&format!("The field `{field}`, to change."));
    quote! {
        #docs
        pub fn #field(&self) -> #view {
            match self {
                #(Self::#variants(kind) => kind.#field #borrow,)*
            }
        }

        #mutable_docs
        pub fn #mutable(&mut self) -> &mut #field_type {
            match self {
                #(Self::#variants(kind) => &mut kind.#field,)*
            }
        }
    }
}

/// The type that an accessor returns, and the calls that make it from the field.
fn view(ty: &Type, paths: &mut Paths) -> (TokenStream, TokenStream) {
    let (inner, borrow) = match ty {
        Type::List(item) => {
            let item = paths.ty(item);
            return (quote!(&[#item]), quote!(.as_deref().unwrap_or_default()));
        }
        Type::String => (quote!(&str), quote!(.as_deref())),
        Type::Integer | Type::Number | Type::Boolean => (paths.ty(ty), quote!()),
        Type::Model(name) => {
            let model = paths.model(name);
            (quote!(&#model), quote!(.as_deref()))
        }
        _ => {
            let owned = paths.ty(ty);
            (quote!(&#owned), quote!(.as_ref()))
        }
    };
    (paths.optional(inner), borrow)
}

fn table(union: &Union) -> TokenStream {
    let (name, tag) = (&union.item.name, &union.tag);
    let kinds = union.kinds.iter().map(|kind| &kind.wire);
    let suffix = union.xml_suffix.iter();
    quote! {
        static TABLE: rt::UnionTable =
            rt::UnionTable::new(#name, #tag, &[#(#kinds),*]) #(.xml_suffix(#suffix))*;
    }
}
