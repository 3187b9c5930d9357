//! The scalars for which the spec names a Rust type:
//!
//! ```text
//! pub struct Address(pub std::net::Ipv4Addr);
//! rt::wrapper!(Address(std::net::Ipv4Addr), "Address", …);
//! ```
//!
//! A path that starts with `crate` is the user's, so this file names the runtime through `super`.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::ident;
use super::paths::Code;
use crate::ir::{Api, Scalar, Type};
use crate::names;

pub(super) fn are_needed(api: &Api) -> bool {
    api.scalars.iter().any(|scalar| scalar.rust.is_some())
}

pub(super) fn file(api: &Api) -> TokenStream {
    let docs = Docs::new("Strings and numbers that have a Rust type of their own.").inner();
    let wrappers = api.scalars.iter().filter_map(wrapper);
    quote! {
        #docs
        use super::__private as rt;

        #(#wrappers)*
    }
}

fn wrapper(scalar: &Scalar) -> Option<TokenStream> {
    let (key, inner) = (&scalar.key, Code(scalar.rust.clone()?));
    let name = ident(&names::type_name(key));
    let docs = Docs::summary(
        &scalar.doc,
        &format!("A value that is sent as `{}`.", scalar.ty),
    );
    let blank = Code(
        scalar
            .placeholder
            .clone()
            .unwrap_or_else(|| "std::default::Default::default()".to_owned()),
    );
    let (expected, is_number) = (format!("a valid {key}"), scalar.ty != Type::String);
    Some(quote! {
        #docs
        #[derive(Clone, Debug, PartialEq)]
        pub struct #name(pub #inner);

        rt::wrapper!(#name(#inner), #key, #expected, #is_number, #blank);
    })
}
