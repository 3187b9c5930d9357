//! One union without a base:
//!
//! ```text
//! pub enum Owner { Name(String), User(Box<User>), Unlisted(Value) }
//! impl From<String> for Owner, and so on for each type that only one kind has
//! const TABLE: rt::OneOfTable = …;
//! rt::one_of!(Owner, TABLE, 0 => Name, 1 => User);
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::paths::{Code, Paths};
use super::{ident, position};
use crate::emit::prose::exact;
use crate::ir::{Kind, Type, Union};

pub(super) fn file(union: &Union, has_xml: bool) -> TokenStream {
    let paths = &mut Paths::for_model(&union.item.name);
    let (name, name_text) = (ident(&union.item.name), &union.item.name);
    let docs = Docs::item(&union.item, "choice of kinds").paragraph(&match &union.tag {
        Some(tag) => format!(
            "The member {} names the kind, and is always sent.",
            exact(tag)
        ),
        None if union.keyed => {
            "A kind is sent as its name, or as an object with that name as its only key.".to_owned()
        }
        None => "A value is read as the kind that fits it best.".to_owned(),
    });
    let (words, kinds): (Vec<&Kind>, Vec<&Kind>) =
        union.kinds.iter().partition(|kind| kind.is_word);
    let word_docs = words
        .iter()
        .map(|word| Docs::new(&format!("Sent as {}.", exact(&word.wire))));
    let word_names = Vec::from_iter(words.iter().map(|word| ident(&word.name)));
    let word_wires = words.iter().map(|word| &word.wire);
    let word_positions = (kinds.len()..union.kinds.len()).map(position);
    let keyed = union.keyed.then(|| quote!(.keyed()));
    let variants = Vec::from_iter(kinds.iter().map(|kind| ident(&kind.name)));
    let payloads = Vec::from_iter(kinds.iter().map(|it| paths.stored(&it.ty)));
    let variant_docs = kinds.iter().map(|kind| match union.tag {
        Some(_) => Docs::member(&kind.doc, &format!("Sent as {}.", exact(&kind.wire))),
        None => Docs::summary(&kind.doc, &format!("Holds `{}`.", kind.ty)),
    });
    let is_unique = |kind: &&Kind| kinds.iter().filter(|it| it.ty == kind.ty).count() == 1;
    let conversions: TokenStream = (kinds.iter().copied().filter(is_unique))
        .map(|kind| conversions(union, kind, paths))
        .collect();
    let kind_method = union.tag.as_ref().map(|_| kind_method(union, paths));
    let rows = Vec::from_iter(kinds.iter().map(|it| row(&it.wire, &it.ty, paths)));
    let (tag, value) = (union.tag.iter(), paths.foreign("Value"));
    let positions = (0..variants.len()).map(position);
    let deprecated = union.item.deprecated.then(|| quote!(#[deprecated]));
    let in_xml = if has_xml {
        ", or any value that came in XML"
    } else {
        ""
    };
    let unlisted = format!(" A value of none of these kinds{in_xml}. It is sent back as it came.");
    let imports = paths.imports(true);
    quote! {
        #imports

        #docs
        #deprecated
        #[derive(Clone, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#word_docs #word_names,)*
            #(#variant_docs #variants(#payloads),)*
            #[doc = #unlisted]
            Unlisted(#value),
        }

        #kind_method
        #conversions

        const TABLE: rt::OneOfTable = rt::OneOfTable::new(#name_text, &[#(#rows),* #(, rt::OneOfKind::word(#word_wires))*]) #(.tag(#tag))* #keyed;
        rt::one_of!(#name, TABLE #(, #positions => #variants)* #(; #word_positions => #word_names)*);
    }
}

pub(super) fn row(name: &str, ty: &Type, paths: &mut Paths) -> TokenStream {
    let ty = paths.ty(ty);
    quote!(rt::OneOfKind::new::<#ty>(#name))
}

fn kind_method(union: &Union, paths: &mut Paths) -> TokenStream {
    let (name, text) = (ident(&union.item.name), paths.optional("&str".into()));
    quote! {
        impl #name {
            #[doc = " The value of the tag, even if the spec does not list it."]
            #[inline]
            pub fn kind(&self) -> #text {
                rt::wire::one_of_kind(self)
            }
        }
    }
}

fn conversions(union: &Union, kind: &Kind, paths: &mut Paths) -> TokenStream {
    let (name, variant) = (ident(&union.item.name), ident(&kind.name));
    let (from, ty) = (paths.foreign("From"), paths.ty(&kind.ty));
    let conversion = |source: Code, content: TokenStream| {
        quote! {
            impl #from<#source> for #name {
                #[inline]
                fn from(value: #source) -> Self {
                    Self::#variant(#content)
                }
            }
        }
    };
    match kind.ty {
        Type::Model(_) => conversion(ty, quote!(value.into())),
        Type::String => TokenStream::from_iter([
            conversion(ty, quote!(value)),
            conversion("&str".into(), quote!(value.to_owned())),
        ]),
        _ => conversion(ty, quote!(value)),
    }
}
