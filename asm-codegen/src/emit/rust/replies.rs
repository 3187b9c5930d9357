//! What a call gets from `replies` and `errors`:
//!
//! ```text
//! pub enum CreateReply { Ok(Box<Pet>), NoContent, Unlisted(u16, Value) }
//! impl rt::Returned for CreateReply
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::Docs;
use super::ident;
use super::one_of::row;
use super::paths::Paths;
use crate::emit::prose::{code, line};
use crate::ir::{Operation, Type};

/// The enum of an operation whose reply's type depends on the status.
pub(super) fn enumeration(operation: &Operation, paths: &mut Paths) -> Option<TokenStream> {
    let replies = operation.replies.as_ref()?;
    let (name, name_text) = (ident(&replies.name), &replies.name);
    let docs = Docs::new(&format!(
        "What [`{}`] returns, by status.",
        operation.request
    ));
    let (mut variants, mut readers, mut statuses, mut rows) = (vec![], vec![], vec![], vec![]);
    for reply in &replies.variants {
        let (variant, status) = (ident(&reply.name), Literal::u16_unsuffixed(reply.status));
        let documented = operation.statuses.iter().find(|it| it.code == reply.status);
        let meaning = documented.and_then(|it| it.meaning.as_deref()).map(line);
        let docs = Docs::new(&format!("Status {status}. {}", meaning.unwrap_or_default()));
        if let Some(ty) = &reply.ty {
            let (payload, decode) = if operation.returns_null {
                let payload = paths.stored(ty);
                (paths.optional(payload), quote!(decode_nullable))
            } else {
                (paths.stored(ty), quote!(decode))
            };
            variants.push(quote!(#docs #variant(#payload)));
            readers.push(quote!(#status => reply.#decode().map(Self::#variant)));
            statuses.push(quote!(Self::#variant(_) => #status));
            rows.push(row(&reply.status.to_string(), ty, paths));
        } else {
            variants.push(quote!(#docs #variant));
            readers.push(quote!(#status => Ok(Self::#variant)));
            statuses.push(quote!(Self::#variant => #status));
        }
    }
    let value = paths.foreign("Value");
    Some(quote! {
        #docs
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variants,)*
            #[doc = " A status of success that the spec does not list, with its body."]
            Unlisted(u16, #value),
        }

        impl #name {
            #[doc = " The HTTP status."]
            #[inline]
            pub fn status(&self) -> u16 {
                match self {
                    #(#statuses,)*
                    Self::Unlisted(status, _) => *status,
                }
            }
        }

        impl rt::Returned for #name {
            const EXPECTED: rt::Expected = {
                const TABLE: rt::OneOfTable = rt::OneOfTable::new(#name_text, &[#(#rows),*]);
                rt::Expected::Value(rt::wire::Kind::OneOf(&TABLE))
            };

            #[inline]
            fn read(reply: rt::Reply) -> core::result::Result<Self, crate::Error> {
                match reply.status() {
                    #(#readers,)*
                    status => reply.decode().map(|body| Self::Unlisted(status, body)),
                }
            }
        }
    })
}

/// The lines of a call's documentation that give the type of each error's body.
pub(super) fn error_docs(operation: &Operation) -> Vec<String> {
    if let Some(errors) = &operation.error_enum {
        return vec![format!(
            "[`{}::of`] tells its documented errors apart.",
            errors.name
        )];
    }
    let entries = operation.errors.iter().map(|(status, ty)| {
        let ty = match ty {
            Type::Model(name) | Type::Union(name) => format!("[`{name}`](crate::models::{name})"),
            other => code(&other.to_string()),
        };
        match status.as_str() {
            "default" if operation.errors.len() == 1 => format!("- Any status: {ty}"),
            "default" => format!("- Any other status: {ty}"),
            _ => format!("- `{status}`: {ty}"),
        }
    });
    let heading = "Error bodies, to read with [`Error::body_as`](crate::Error::body_as):";
    let heading = (!operation.errors.is_empty()).then(|| heading.to_owned());
    heading.into_iter().chain(entries).collect()
}
