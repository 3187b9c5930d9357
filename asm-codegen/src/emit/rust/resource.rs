//! One resource:
//!
//! ```text
//! impl Client { pub fn pool(&self) -> PoolApi<'_> }
//! impl PoolApi<'_> { a method for each operation and each waiter }
//! pub enum FilterColumn, SortColumn
//! #[signed(…)] pub struct GetCall, and so on
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{Docs, sentences, weak};
use super::paths::Paths;
use super::{call, errors, evidence_line, ident, items, replies, waiter};
use crate::emit::prose::code;
use crate::ir::{Api, Column, Resource};

pub(super) const FILTER_COLUMN: &str = "FilterColumn";
pub(super) const SORT_COLUMN: &str = "SortColumn";

pub(super) fn file(api: &Api, resource: &Resource) -> TokenStream {
    let paths = &mut Paths::for_resource(own_types(resource));
    let (accessor, handle) = (ident(&resource.name), ident(&resource.handle));
    let docs = Docs::summary(&resource.doc, &format!("The calls of `{accessor}`."))
        .line(evidence_line::resource(api, resource));
    let module_docs = docs.inner();
    let handle_docs = Docs::new(&format!("The calls that [`Client::{accessor}`] leads to."));
    let client = paths.foreign("Client");
    let operations = resource.operations.iter();
    let methods: TokenStream = (operations.clone())
        .map(|operation| call::method(api, resource, operation, paths))
        .collect();
    let waiters: TokenStream = (resource.waiters.iter())
        .map(|it| waiter::method(api, resource, it, paths))
        .collect();
    let item_methods = items::methods(api, resource, paths);
    let jobs = waiter::jobs(api, resource, paths);
    let replies: TokenStream = (operations.clone())
        .filter_map(|it| replies::enumeration(it, paths))
        .collect();
    let errors: TokenStream = (operations.clone())
        .filter_map(|operation| errors::enumeration(operation, paths))
        .collect();
    let reads_errors = (operations
        .clone()
        .flat_map(|operation| &operation.error_enum))
    .any(|errors| errors.variants.iter().any(|error| error.ty.is_some()));
    let requests: TokenStream = operations.map(|it| call::request(api, it, paths)).collect();
    let column_enums: TokenStream = [
        (FILTER_COLUMN, "filter", &resource.filter_columns),
        (SORT_COLUMN, "sort", &resource.sort_columns),
    ]
    .into_iter()
    .filter_map(|(name, verb, listed)| Some(columns(resource, name, verb, listed.as_ref()?, paths)))
    .collect();
    let imports = paths.imports(
        !item_methods.is_empty()
            || !jobs.is_empty()
            || !column_enums.is_empty()
            || !replies.is_empty()
            || reads_errors,
    );
    quote! {
        #module_docs
        #imports

        impl #client {
            #docs
            #[inline]
            pub fn #accessor(&self) -> #handle<'_> {
                #handle { client: self }
            }
        }

        #handle_docs
        #[derive(Clone, Copy, Debug)]
        #[must_use]
        pub struct #handle<'a> {
            pub(crate) client: &'a #client,
        }

        impl #handle<'_> {
            #methods
            #waiters
        }

        #item_methods
        #column_enums
        #requests
        #replies
        #errors
        #jobs
    }
}

fn own_types(resource: &Resource) -> Vec<String> {
    let mut names = vec![
        resource.handle.clone(),
        FILTER_COLUMN.into(),
        SORT_COLUMN.into(),
    ];
    for operation in &resource.operations {
        names.push(operation.request.clone());
        names.extend(operation.replies.iter().map(|it| it.name.clone()));
        names.extend(
            operation
                .error_enum
                .iter()
                .map(|errors| errors.name.clone()),
        );
        names.extend(operation.formerly.iter().map(|it| it.request.clone()));
    }
    names
}

fn columns(
    resource: &Resource,
    name: &str,
    verb: &str,
    columns: &[Column],
    paths: &mut Paths,
) -> TokenStream {
    let docs = Docs::new(&sentences([
        Some(format!("A column to {verb} by.")),
        weak(resource.column_evidence).filter(|_| !columns.is_empty()),
    ]));
    let name = ident(name);
    let variants: Vec<_> = columns.iter().map(|column| ident(&column.name)).collect();
    let variant_docs =
        (columns.iter()).map(|it| Docs::new(&format!("Sent as {}.", code(&it.wire))));
    let wires = columns.iter().map(|column| &column.wire);
    let unlisted = paths.foreign("Unlisted");
    quote! {
        #docs
        #[derive(Clone, Debug, Eq, Hash, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_docs #variants,)*
            #[doc = " A column that the spec lacks, from [`Self::named`]."]
            Unlisted(#unlisted),
        }

        rt::columns!(#name #(, #variants => #wires)*);
    }
}
