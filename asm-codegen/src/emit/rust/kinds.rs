//! The table of the API's kinds, which the client and the command both hold.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ir::{Api, ApiKind, LoginScheme};

/// A static called `KINDS`.
pub(super) fn kinds(api: &Api) -> TokenStream {
    let kinds = api.kinds.iter().map(kind);
    quote!(pub static KINDS: &[rt::ApiKind] = &[#(#kinds),*];)
}

fn kind(kind: &ApiKind) -> TokenStream {
    let optional = |text: Option<&String>| text.map_or(quote!(None), |text| quote!(Some(#text)));
    let (name, title, login) = (&kind.key, &kind.title, kind.login.as_ref());
    let base_path = optional(kind.base_path.as_ref());
    let domain = optional(login.and_then(|login| login.domain.as_ref()));
    let login = match login.map(|login| login.scheme) {
        Some(LoginScheme::Bearer) => quote!(Bearer),
        Some(LoginScheme::Signed) | None => quote!(Signed),
    };
    let spellings = (kind.spellings.iter()).map(|(usual, own)| quote!((#usual, #own)));
    let lacks = kind.lacks.iter().map(ToString::to_string);
    quote! {
        rt::ApiKind {
            name: #name,
            title: #title,
            base_path: #base_path,
            login: rt::Login::#login,
            domain: #domain,
            spellings: &[#(#spellings),*],
            lacks: &[#(#lacks),*],
        }
    }
}
