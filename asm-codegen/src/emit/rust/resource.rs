//! One resource:
//!
//! ```text
//! impl Client { pub fn pool(&self) -> PoolApi<'_> }
//! impl PoolApi<'_> { a method for each operation and each waiter }
//! pub enum FilterColumn, SortColumn
//! #[signed(…)] pub struct GetCall, and so on
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::call::{self, Arguments};
use super::docs::{Docs, code, sentences, weak};
use super::paths::Paths;
use super::{example, ident};
use crate::ir::{Api, Column, Resource, Waiter};

pub(super) const FILTER_COLUMN: &str = "FilterColumn";
pub(super) const SORT_COLUMN: &str = "SortColumn";

pub(super) fn file(api: &Api, resource: &Resource) -> TokenStream {
    let paths = &mut Paths::for_resource(own_types(resource));
    let (accessor, handle) = (ident(&resource.name), ident(&resource.handle));
    let docs = Docs::summary(&resource.doc, &format!("The calls of `{accessor}`."));
    let module_docs = docs.inner();
    let handle_docs = Docs::new(&format!("The calls that [`Client::{accessor}`] leads to."));
    let client = paths.foreign("Client");
    let operations = resource.operations.iter();
    let methods: TokenStream = (operations.clone())
        .map(|operation| call::method(api, resource, operation, paths))
        .collect();
    let waiters: TokenStream = (resource.waiters.iter())
        .map(|it| waiter(api, resource, it, paths))
        .collect();
    let requests: TokenStream = operations.map(|it| call::request(api, it, paths)).collect();
    let column_enums: TokenStream = [
        (FILTER_COLUMN, "filter", &resource.filter_columns),
        (SORT_COLUMN, "sort", &resource.sort_columns),
    ]
    .into_iter()
    .filter_map(|(name, verb, listed)| Some(columns(resource, name, verb, listed.as_ref()?, paths)))
    .collect();
    let imports = paths.imports(!waiters.is_empty() || !column_enums.is_empty());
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

        #column_enums
        #requests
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

fn waiter(api: &Api, resource: &Resource, waiter: &Waiter, paths: &mut Paths) -> TokenStream {
    let poll = &resource.operations[waiter.poll];
    let (name, poll_name) = (ident(&waiter.name), ident(&poll.name));
    let Arguments {
        declared,
        passed,
        allow,
    } = Arguments::new(poll, paths);
    let (handle, model) = (paths.foreign("Waiter"), paths.model(&waiter.model));
    let (output, start) = if waiter.gone {
        (quote!(()), quote!(wait_for_removal))
    } else {
        (model.clone(), quote!(wait_for_status))
    };
    let docs = waiter_docs(waiter, &poll.name).block(example::waiter(api, resource, waiter));
    let rule = rule(waiter);
    quote! {
        #docs
        #allow
        #[inline]
        pub fn #name(&self, #declared) -> #handle<#output> {
            static RULE: rt::WaitRule = #rule;
            rt::#start::<#model>(self.#poll_name(#passed).into_call(), &RULE)
        }
    }
}

fn waiter_docs(waiter: &Waiter, poll: &str) -> Docs {
    let outcome = |verb: &str, statuses: &[String]| {
        let listed: Vec<String> = statuses.iter().map(|status| code(status)).collect();
        let status = code(&waiter.status);
        (!listed.is_empty()).then(|| format!("{verb} when {status} is {}.", listed.join(" or ")))
    };
    let minutes = waiter.deadline_minutes;
    Docs::summary(&waiter.doc, "Waits for a job to end.")
        .paragraph(&sentences([
            Some(format!(
                "Polls [`Self::{poll}`], by default for {minutes} minutes at most."
            )),
            waiter
                .gone
                .then(|| "Succeeds when the item is gone.".to_owned()),
            outcome("Succeeds", &waiter.success),
            outcome("Fails", &waiter.failure),
            weak(waiter.evidence),
        ]))
        .prose(&waiter.note)
}

pub(crate) fn rule(waiter: &Waiter) -> TokenStream {
    let Waiter {
        status,
        success,
        failure,
        ..
    } = waiter;
    let minutes = Literal::u32_unsuffixed(waiter.deadline_minutes);
    let mut rule = quote!(rt::WaitRule::new(#status, &[#(#success),*], &[#(#failure),*], #minutes));
    if let Some(reason) = &waiter.reason {
        let text = &reason.text;
        rule.extend(quote!(.reason(#text)));
        if let Some(list) = &reason.list {
            let (keys, values) = (reason.only.keys(), reason.only.values());
            rule.extend(quote!(.reason_list(#list, &[#((#keys, #values)),*])));
        }
    }
    rule
}
