//! The files that hold the others together: `client.rs`, `api/mod.rs` and `models/mod.rs`.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::ident;
use crate::emit::prose::escape;
use crate::ir::{Api, Item, Method, Operation};
use crate::names::ALL_MODELS_FEATURE;

pub(super) fn client(api: &Api) -> TokenStream {
    let docs = Docs::new(&format!("A client for {}.", escape(&api.title))).paragraph(
        "It logs in on first use and signs every request. Clones share one login and one pool \
         of connections, so hand one to each task.",
    );
    let (base_path, probes) = (&api.base_path, probes(api));
    quote! {
        use crate::__private as rt;

        #docs
        #[derive(Clone, Debug)]
        pub struct Client(rt::Handle);

        rt::client!(Client, rt::Api { base_path: #base_path, probes: &[#(#probes),*] });
    }
}

/// The cheap reads at the top of each resource, by which the client sees whether the API is up.
fn probes(api: &Api) -> Vec<String> {
    let operations = api.resources.iter().flat_map(|it| &it.operations);
    let mut reads = Vec::from_iter(operations.filter(|it| {
        let is_plain_get = it.read_only && it.route.method == Method::Get;
        is_plain_get && it.route.segments.len() == 1 && it.arguments().next().is_none()
    }));
    // Lists come first: they are the routes that every version of an API is likely to have.
    reads.sort_by_key(|it| it.paging.is_none());
    let probe = |read: &Operation| match read.paging {
        Some(_) => format!("{}?{}=1", read.route.path(), api.conventions.limit),
        None => read.route.path(),
    };
    reads.into_iter().map(probe).collect()
}

pub(super) fn resources(api: &Api) -> TokenStream {
    let docs = Docs::new("The calls: a module and a cargo feature for each resource.").inner();
    let features = api.resources.iter().map(|resource| &resource.feature);
    let modules = api.resources.iter().map(|resource| ident(&resource.name));
    quote! {
        #docs
        #(#[cfg(feature = #features)] pub mod #modules;)*
    }
}

pub(super) fn models(api: &Api) -> TokenStream {
    let docs = Docs::new("What the calls send and return.")
        .paragraph(
            "Every field is optional, because a reply may hold null for any of them. What the \
             spec lacks is kept and sent back; the trait [`Model`](crate::Model) reads and sets \
             it, and loads and saves files.",
        )
        .inner();
    let mut items: Vec<&Item> = api.items().collect();
    items.sort_by_key(|item| &item.module);
    let declarations = items.into_iter().map(declaration);
    let models = api.models.keys().map(|name| ident(name));
    quote! {
        #docs
        #(#declarations)*

        #[doc = " Makes an empty value of each model, for tools that work on any of them."]
        #[cfg(feature = #ALL_MODELS_FEATURE)]
        #[doc(hidden)]
        pub const __ALL: &[crate::__private::Factory] = &[#(crate::__private::boxed::<#models>),*];
    }
}

fn declaration(item: &Item) -> TokenStream {
    let (module, name) = (ident(&item.module), ident(&item.name));
    let features = &item.features;
    let gate = if features.is_empty() {
        quote!(#[cfg(feature = #ALL_MODELS_FEATURE)])
    } else {
        quote!(#[cfg(any(feature = #ALL_MODELS_FEATURE #(, feature = #features)*))])
    };
    let docs = Docs::new(&format!("An earlier name of [`{name}`]."));
    let note = format!("renamed to `{name}`");
    let former = item.formerly.iter().map(|former| ident(former));
    quote! {
        #gate mod #module;
        #gate pub use #module::#name;
        #(#docs #gate #[deprecated(note = #note)] pub type #former = #name;)*
    }
}
