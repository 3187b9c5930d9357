//! The enum of a call's documented errors. The call itself fails with the crate's `Error`, so `?` needs no conversion.
//!
//! ```text
//! pub enum GetError { NotFound(Box<Problem>), Gone, ServerError(u16, Box<Problem>) }
//! impl GetError { pub fn of(error: &Error) -> Option<Self> }
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::Docs;
use super::ident;
use super::paths::Paths;
use crate::emit::prose::line;
use crate::ir::{ErrorVariant, Operation};

pub(super) fn enumeration(operation: &Operation, paths: &mut Paths) -> Option<TokenStream> {
    let errors = operation.error_enum.as_ref()?;
    let name = ident(&errors.name);
    let docs = Docs::new(&format!(
        "The documented errors of [`{}`], by status.",
        operation.request
    ));
    let (variants, arms): (Vec<_>, Vec<_>) = (errors.variants.iter())
        .map(|error| variant(operation, error, paths))
        .unzip();
    Some(quote! {
        #docs
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variants,)*
        }

        impl #name {
            #[doc = " Reads an error of this call. `None` if its status or its body is not as documented."]
            #[inline]
            pub fn of(error: &crate::Error) -> Option<Self> {
                match error.status()? {
                    #(#arms,)*
                    _ => None,
                }
            }
        }
    })
}

/// A variant, and the arm that makes it.
fn variant(
    operation: &Operation,
    error: &ErrorVariant,
    paths: &mut Paths,
) -> (TokenStream, TokenStream) {
    let name = ident(&error.name);
    let body = error.ty.as_ref().map(|ty| paths.stored(ty));
    let read = quote!(rt::documented_body(error));
    let Ok(code) = error.status.parse::<u16>() else {
        let (about, range) = match error.status.as_str() {
            "3XX" => ("Another status from 300 to 399", quote!(300..=399)),
            "4XX" => ("Another status from 400 to 499", quote!(400..=499)),
            "5XX" => ("Another status from 500 to 599", quote!(500..=599)),
            _ => ("Any other status of an error", quote!(300..=599)),
        };
        let docs = Docs::new(&format!("{about}, with its body."));
        // A guard, since `default` may overlap the ranges before it.
        let arm = quote!(status if (#range).contains(&status) => #read.map(|body| Self::#name(status, body)));
        return (quote!(#docs #name(u16, #body)), arm);
    };
    let documented = operation.statuses.iter().find(|status| status.code == code);
    let meaning = documented
        .and_then(|status| status.meaning.as_deref())
        .map(line);
    let docs = Docs::new(&format!("Status {code}. {}", meaning.unwrap_or_default()));
    let code = Literal::u16_unsuffixed(code);
    match body {
        Some(body) => (
            quote!(#docs #name(#body)),
            quote!(#code => #read.map(Self::#name)),
        ),
        None => (quote!(#docs #name), quote!(#code => Some(Self::#name))),
    }
}
