//! The glue of the conformance suite: code that names each method, field and variant of the client.
//!
//! It holds Rust names and the spec's keys, and no fact about the wire. The suite takes what it
//! expects from the spec itself, so a mistake in lowering or emitting cannot cancel out.
//!
//! ```text
//! model!(Pool, name, size);
//! CallCase { key: "pool.get", start: |given| reply(given.client.pool().get(given.get::<String>("id")).send()) }
//! ```

use asm_codegen::emit::rust::{external_type, ident, print};
use asm_codegen::emit::{Error, File};
use asm_codegen::ir::{Api, Column, Location, Operation, Resource, Type};
use proc_macro2::TokenStream;
use quote::quote;

/// The files of the suite's folder `generated`.
pub fn files(api: &Api) -> Result<Vec<File>, Error> {
    Ok(vec![
        File::new("calls.rs", print(calls(api))?),
        File::new("types.rs", print(types(api))?),
    ])
}

fn types(api: &Api) -> TokenStream {
    let models = api.models.values().map(|model| {
        let name = ident(&model.item.name);
        let fields = model
            .properties
            .iter()
            .map(|property| ident(&property.name));
        quote!(model!(#name #(, #fields)*);)
    });
    let unions = api.unions.values().map(|union| {
        let name = ident(&union.item.name);
        let kinds = union.kinds.iter().map(|kind| ident(&kind.name));
        quote!(kinds!(#name #(, #kinds)*);)
    });
    let enums = api.enums.values().map(|listed| {
        let name = ident(&listed.item.name);
        let variants = listed.values.iter().map(|value| ident(&value.name));
        quote!(variants!(#name #(, #variants)*);)
    });
    let columns = api.resources.iter().flat_map(|resource| {
        [
            columns(resource, "FilterColumn", &resource.filter_columns),
            columns(resource, "SortColumn", &resource.sort_columns),
        ]
    });
    let model_cases = api.models.values().map(|model| &model.item).map(|item| {
        let (key, name) = (&item.key, ident(&item.name));
        quote!(ModelCase::of::<models::#name>(#key))
    });
    let enum_cases = api.enums.values().map(|listed| &listed.item).map(|item| {
        let (key, name) = (&item.key, ident(&item.name));
        quote!(EnumCase::of::<models::#name>(#key))
    });
    quote! {
        use asm_generated::models;
        use crate::glue::{EnumCase, ModelCase, columns, kinds, model, variants};

        pub const MODELS: &[ModelCase] = &[#(#model_cases),*];
        pub const ENUMS: &[EnumCase] = &[#(#enum_cases),*];

        #(#models)* #(#unions)* #(#enums)* #(#columns)*
    }
}

fn columns(resource: &Resource, name: &str, listed: &Option<Vec<Column>>) -> Option<TokenStream> {
    let (module, name) = (ident(&resource.name), ident(name));
    let variants = listed.as_ref()?.iter().map(|column| ident(&column.name));
    Some(quote!(columns!(#module, #name #(, #variants)*);))
}

fn calls(api: &Api) -> TokenStream {
    let (mut calls, mut waiters) = (Vec::new(), Vec::new());
    for resource in &api.resources {
        for operation in &resource.operations {
            calls.push(case(resource, &operation.key, call(resource, operation)));
        }
        for waiter in &resource.waiters {
            let start = start(resource, &waiter.name, &resource.operations[waiter.poll]);
            waiters.push(case(resource, &waiter.key, quote!(glue::wait(#start))));
        }
    }
    quote! {
        use crate::glue::{self, CallCase};

        pub const CALLS: &[CallCase] = &[#(#calls),*];
        pub const WAITERS: &[CallCase] = &[#(#waiters),*];
    }
}

fn case(resource: &Resource, key: &str, code: TokenStream) -> TokenStream {
    let key = format!("{}.{key}", resource.key);
    quote!(CallCase { key: #key, start: |given| { #code } })
}

fn call(resource: &Resource, operation: &Operation) -> TokenStream {
    let mut setters = Vec::from_iter(operation.setters().map(|parameter| {
        let ty = rust_type(&parameter.ty);
        setter(&parameter.name, quote!(it: #ty), quote!(it))
    }));
    if operation.listing.filter.is_some() {
        setters.push(setter("filter", quote!(it), quote!(glue::filter(it))));
    }
    if operation.listing.sort.is_some() {
        setters.push(setter("sort", quote!(it), quote!(glue::sort(it))));
    }
    let end = if operation.paging.is_some() {
        setters.extend(["offset", "page_size"].map(|name| setter(name, quote!(it), quote!(it))));
        quote!(glue::page(call.page()))
    } else if operation.returns == Some(Type::Bytes) {
        quote!(glue::download(call.send()))
    } else {
        quote!(glue::reply(call.send()))
    };
    let start = start(resource, &operation.name, operation);
    quote!(let call = #start; #(#setters)* #end)
}

/// Calls the resource's method with the operation's required inputs.
fn start(resource: &Resource, method: &str, operation: &Operation) -> TokenStream {
    let (accessor, method) = (ident(&resource.name), ident(method));
    let arguments = operation.arguments().map(|input| {
        let (name, ty) = (&input.name, rust_type(&input.ty));
        let borrow = (input.location == Location::Body).then(|| quote!(&));
        quote!(#borrow given.get::<#ty>(#name))
    });
    quote!(given.client.#accessor().#method(#(#arguments),*))
}

fn setter(name: &str, input: TokenStream, value: TokenStream) -> TokenStream {
    let method = ident(name);
    quote!(let call = given.set(call, #name, |call, #input| call.#method(#value));)
}

fn rust_type(ty: &Type) -> TokenStream {
    external_type("asm_generated", ty)
}
