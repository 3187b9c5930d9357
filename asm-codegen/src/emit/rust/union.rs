//! One union with a base:
//!
//! ```text
//! pub enum Credential { Server(Box<ServerCredential>), Unlisted(Box<BaseCredential>) }
//! impl Credential { label, label_mut, and so on for each field of the base }
//! impl From<ServerCredential> for Credential
//! rt::union!(Credential, TABLE, BaseCredential, 0 => Server(ServerCredential));
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::model::{Getter, field_type};
use super::paths::Paths;
use super::{ident, position};
use crate::emit::prose::exact;
use crate::ir::{Model, Property, Union};
use crate::names;

pub(super) fn file(union: &Union, base: &Model) -> TokenStream {
    let paths = &mut Paths::for_model(&union.item.name);
    let name = ident(&union.item.name);
    let docs = Docs::item(&union.item, "choice of kinds");
    let (boxed, from) = (paths.foreign("Box"), paths.foreign("From"));
    let (properties, base) = (&base.properties, paths.model(&base.item.name));
    let variants: Vec<_> = union.kinds.iter().map(|kind| ident(&kind.name)).collect();
    let models: Vec<_> = union.kinds.iter().map(|it| paths.ty(&it.ty)).collect();
    let variant_docs = (union.kinds.iter())
        .map(|it| Docs::member(&it.doc, &format!("Sent as {}.", exact(&it.wire))));
    let accessors: TokenStream = (properties.iter())
        .filter(|property| Some(&property.wire) != union.tag.as_ref())
        .map(|property| accessors(union, property, paths))
        .collect();
    let table = table(union);
    let deprecated = union.item.deprecated.then(|| quote!(#[deprecated]));
    let positions = (0..variants.len()).map(position);
    let imports = paths.imports(true);
    quote! {
        #imports

        #docs
        #deprecated
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_docs #variants(#boxed<#models>),)*
            #[doc = " A kind that the spec does not list, or a value that does not say which kind it is."]
            Unlisted(#boxed<#base>),
        }

        impl #name {
            #accessors
        }

        #(impl #from<#models> for #name {
            #[inline]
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
    let Getter {
        output, conversion, ..
    } = Getter::new(property, paths);
    let field_type = field_type(property, paths);
    let docs = Docs::new(&format!("The field `{field}`, which every kind has."));
    let mutable_docs = Docs::new(&format!("A mutable reference to the field `{field}`."));
    quote! {
        #docs
        #[inline]
        pub fn #field(&self) -> #output {
            match self {
                #(Self::#variants(kind) => kind.#field #conversion,)*
            }
        }

        #mutable_docs
        #[inline]
        pub fn #mutable(&mut self) -> &mut #field_type {
            match self {
                #(Self::#variants(kind) => &mut kind.#field,)*
            }
        }
    }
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
