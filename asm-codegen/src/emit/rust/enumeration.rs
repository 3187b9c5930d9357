//! One enum, which also accepts values that the spec does not list:
//!
//! ```text
//! pub enum State { Ready, Unlisted(Unlisted) }
//! static TABLE: rt::EnumTable = …;
//! rt::open_enum!(State, TABLE, 0 => Ready);
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{Docs, sentences, weak};
use super::paths::Paths;
use super::{evidence, ident, position, with_words};
use crate::emit::prose::{code, exact};
use crate::ir::{Enum, Value};

pub(super) fn file(enumeration: &Enum) -> TokenStream {
    let Enum {
        item,
        values,
        is_integer,
    } = enumeration;
    let mut paths = Paths::for_model(&item.name);
    let (name, name_text) = (ident(&item.name), &item.name);
    let docs = Docs::item(item, "enum");
    let variants: Vec<_> = values.iter().map(|value| ident(&value.name)).collect();
    let variant_docs = values.iter().map(variant_docs);
    let rows = values.iter().map(row);
    let positions = (0..values.len()).map(position);
    let unlisted = paths.foreign("Unlisted");
    let integers = is_integer.then(|| quote!(.integers()));
    let conversions = is_integer.then(|| quote!(rt::integer_enum!(#name);));
    let imports = paths.imports(true);
    quote! {
        #imports

        #docs
        #[derive(Clone, Debug, Eq, Hash, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_docs #variants,)*
            #[doc = " A value that the spec does not list. A later release may add a variant for it, so compare with `as_str`."]
            Unlisted(#unlisted),
        }

        static TABLE: rt::EnumTable = rt::EnumTable::new(#name_text, &[#(#rows),*]) #integers;
        rt::open_enum!(#name, TABLE #(, #positions => #variants)*);
        #conversions
    }
}

fn variant_docs(value: &Value) -> Docs {
    let also: Vec<String> = value.also.iter().map(|spelling| code(spelling)).collect();
    let facts = sentences([
        Some(format!("Sent as {}.", exact(&value.wire))),
        (!also.is_empty()).then(|| format!("Also read from {}.", also.join(", "))),
        weak(value.evidence),
    ]);
    Docs::member(&value.doc, &facts)
}

fn row(value: &Value) -> TokenStream {
    let (wire, evidence) = (&value.wire, evidence(value.evidence));
    let also = with_words("also", &value.also);
    quote!(rt::EnumValue::new(#wire, #evidence) #also)
}
