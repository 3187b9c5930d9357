//! The static description from which the command-line client builds its commands.
//!
//! ```text
//! mod.rs                   the base path, the conventions and the list of resources
//! site.rs                  the sections of a site file, and the rules of their models
//! types.rs                 each model's factory and summary columns
//! type_docs.rs             the prose and the evidence of each type and its members
//! resources/<resource>.rs  pub static RESOURCE: Resource = Resource { name: "pool", operations: &[..], .. };
//! ```
//!
//! The files are children of the module `crate::catalog`, which defines the types that they fill.

use heck::{ToKebabCase, ToUpperCamelCase};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::rust::{evidence, follow_ups, ident, kinds, print, route, rust_type, wait_rules};
use super::{Error, File, catalog_docs};
use crate::ir::{Api, Column, Effect, Input, Items, Model, Operation, Resource, Type, Waiter};

/// The files of the catalog, relative to its folder.
pub fn files(api: &Api) -> Result<Vec<File>, Error> {
    let mut files = vec![
        File::new("mod.rs", print(index(api))?),
        File::new("site.rs", print(super::site::catalog(api))?),
        File::new("types.rs", print(types(api))?),
        File::new("type_docs.rs", print(catalog_docs::type_docs(api))?),
        File::new("resources/mod.rs", print(resources(api))?),
    ];
    for it in &api.resources {
        let path = format!("resources/{}.rs", it.name);
        files.push(File::new(path, print(resource(api, it))?));
    }
    Ok(files)
}

fn index(api: &Api) -> TokenStream {
    let (title, base_path, conventions) = (&api.title, &api.base_path, &api.conventions);
    let (product, notice) = (&api.product, api.successor_notice());
    let (offset, limit) = (&conventions.offset, &conventions.limit);
    let (filter, sort) = (&conventions.filter, &conventions.sort);
    let page_size = Literal::u32_unsuffixed(conventions.page_size);
    let kinds = kinds(api);
    quote! {
        mod resources;
        mod type_docs;
        pub mod site;
        mod types;

        use super::rt;

        pub use self::resources::RESOURCES;
        pub use self::type_docs::{LIMITS, TYPE_DOCS};
        pub use self::types::{MODELS, SPEC_KEYS};

        pub const TITLE: &str = #title;
        pub const PRODUCT: &str = #product;
        pub const SUCCESSOR_NOTICE: &str = #notice;
        pub const BASE_PATH: &str = #base_path;
        pub const CONVENTIONS: super::Conventions = super::Conventions {
            offset: #offset, limit: #limit, filter: #filter, sort: #sort, page_size: #page_size,
        };
        #kinds
    }
}

fn types(api: &Api) -> TokenStream {
    let models = api.models.values().map(model);
    let items = api.items();
    let (names, keys): (Vec<_>, Vec<_>) = (items.filter(|item| item.name != item.key))
        .map(|item| (&item.name, &item.key))
        .unzip();
    quote! {
        use crate::catalog::*;

        pub static MODELS: &[Model] = &[#(#models),*];
        pub static SPEC_KEYS: &[(&str, &str)] = &[#((#names, #keys)),*];
    }
}

fn model(model: &Model) -> TokenStream {
    let (name, summary) = (&model.item.name, &model.summary);
    let new = factory(name);
    let extends = (model.extends.first()).map_or(quote!(None), |base| quote!(Some(#base)));
    quote!(Model { name: #name, new: #new, extends: #extends, summary: &[#(#summary),*] })
}

fn resources(api: &Api) -> TokenStream {
    let modules: Vec<_> = api.resources.iter().map(|it| ident(&it.name)).collect();
    quote! {
        #(mod #modules;)*

        pub static RESOURCES: &[&crate::catalog::Resource] = &[#(&#modules::RESOURCE),*];
    }
}

fn resource(api: &Api, resource: &Resource) -> TokenStream {
    let (key, name, doc) = (&resource.key, &resource.feature, line(&resource.doc));
    let filter_columns = columns(&resource.filter_columns);
    let sort_columns = columns(&resource.sort_columns);
    let operations = resource.operations.iter().map(operation);
    let waiters = resource.waiters.iter().enumerate().map(waiter);
    let items = (resource.items.as_ref()).map_or(quote!(None), |it| item_access(api, resource, it));
    let rules = wait_rules(api, resource, &mut rust_type);
    quote! {
        use crate::catalog::*;

        pub static RESOURCE: Resource = Resource {
            key: #key,
            name: #name,
            doc: #doc,
            filter_columns: #filter_columns,
            sort_columns: #sort_columns,
            operations: &[#(#operations),*],
            waiters: &[#(#waiters),*],
            items: #items,
        };

        #rules
    }
}

fn item_access(api: &Api, resource: &Resource, items: &Items) -> TokenStream {
    let (model, noun, has_names) = (factory(&items.model), &items.noun, items.has_names);
    let parameter = &api.conventions.filter;
    let filter = (items.name_column.as_ref())
        .map_or(quote!(None), |column| quote!(Some([#parameter, #column])));
    let list = items.list.map_or(quote!(None), |at| {
        let (position, fetch) = (
            Literal::usize_unsuffixed(at),
            fetch_all(&resource.operations[at], items),
        );
        quote!(Some((#position, #fetch)))
    });
    let [get, create, update] = [items.get, items.create, items.update].map(|it| {
        it.map(Literal::usize_unsuffixed)
            .map_or(quote!(None), |at| quote!(Some(#at)))
    });
    quote! {
        Some(ItemAccess {
            model: #model, list: #list, get: #get, create: #create, update: #update,
            has_names: #has_names, naming: rt::NameRule { noun: #noun, filter: #filter },
        })
    }
}

fn fetch_all(list: &Operation, items: &Items) -> TokenStream {
    let model = ident(&items.model);
    let whole = list.returns.as_ref().map(rust_type);
    let items = match list.paging.as_ref().map(|it| &it.within) {
        None => quote!(call.send::<#whole>()),
        Some(None) => quote!(rt::collect(call.stream::<models::#model>(rt::Reply::decode))),
        Some(Some(property)) => {
            let field = ident(&property.name);
            let read = quote!(|reply| reply.decode_wrapped::<#whole, _>(|list| list.#field.take()));
            quote!(rt::collect(call.stream(#read)))
        }
    };
    quote!(&|call| rt::erased(#items))
}

fn columns(columns: &Option<Vec<Column>>) -> TokenStream {
    let columns = columns.iter().flatten().map(|column| {
        let (name, property) = (&column.wire, &column.property);
        quote!(Column::new(#name, #property))
    });
    quote!(&[#(#columns),*])
}

fn operation(operation: &Operation) -> TokenStream {
    let (key, name, doc) = (&operation.key, word(&operation.name), line(&operation.doc));
    let route = route(operation);
    let levels = operation.evidence;
    let [of_path, of_method, of_returns] =
        [levels.path, levels.method, levels.returns].map(evidence);
    let (marks, details) = (marks(operation), details(operation));
    quote! {
        Operation {
            key: #key,
            name: #name,
            doc: #doc,
            route: #route,
            evidence: OperationEvidence { path: #of_path, method: #of_method, returns: #of_returns },
            #(#marks: true,)*
            #(#details,)*
            ..Operation::DEFAULT
        }
    }
}

fn marks(operation: &Operation) -> Vec<proc_macro2::Ident> {
    let marks = [
        ("read_only", operation.read_only),
        ("destructive", operation.destructive),
        ("is_variant", operation.variant_of.is_some()),
        ("is_successor_only", operation.is_successor_only()),
        ("filters", operation.listing.filter.is_some()),
        ("sorts", operation.listing.sort.is_some()),
    ];
    let set = marks.into_iter().filter(|(_, is_set)| *is_set);
    set.map(|(name, _)| ident(name)).collect()
}

/// The fields that differ from `Operation::DEFAULT`.
fn details(operation: &Operation) -> Vec<TokenStream> {
    let former: Vec<_> = operation.formerly.iter().map(|it| word(&it.name)).collect();
    let note = line(&operation.note);
    let inputs = operation.inputs.iter().map(input);
    let effects = operation.effects.iter().map(effect);
    let details = [
        (!operation.effects.is_empty()).then(|| quote!(effects: &[#(#effects),*])),
        (!former.is_empty()).then(|| quote!(formerly: &[#(#former),*])),
        (!note.is_empty()).then(|| quote!(note: #note)),
        (!operation.inputs.is_empty()).then(|| quote!(inputs: &[#(#inputs),*])),
        (!operation.follow_ups.is_empty()).then(|| {
            let follow_ups = follow_ups(operation, &mut rust_type);
            quote!(follow_ups: #follow_ups)
        }),
        returns(operation).map(|returns| quote!(returns: #returns)),
    ];
    details.into_iter().flatten().collect()
}

fn effect(effect: &Effect) -> TokenStream {
    let (doc, level) = (line(&Some(effect.doc.clone())), evidence(effect.evidence));
    let when = (effect.when.iter()).map(|(property, value)| quote!((#property, #value)));
    let kinds = &effect.kinds;
    quote!(Effect { doc: #doc, kinds: &[#(#kinds),*], when: &[#(#when),*], evidence: #level })
}

fn returns(operation: &Operation) -> Option<TokenStream> {
    let whole = rust_type(operation.returns.as_ref()?);
    let Some(paging) = &operation.paging else {
        return Some(match operation.returns {
            Some(Type::Bytes) => quote!(Returns::Download),
            _ => quote!(Returns::Value(&blank::<#whole>)),
        });
    };
    let item = rust_type(&paging.item);
    let items = match &paging.within {
        Some(property) => {
            let field = ident(&property.name);
            quote!(reply.decode_wrapped::<#whole, _>(|list| list.#field.take())?)
        }
        None => quote!(reply.decode::<#whole>()?),
    };
    Some(quote! {
        Returns::Pages { page: &blank::<#whole>, item: &blank::<#item>, read: |reply| Ok(erase(#items)) }
    })
}

fn input(input: &Input) -> TokenStream {
    let (wire, name, ty) = (&input.wire, word(&input.name), rust_type(&input.ty));
    let location = ident(&input.location.as_str().to_upper_camel_case());
    let (doc, reserved) = (line(&input.doc), &input.reserved);
    let details = [
        (!doc.is_empty()).then(|| quote!(doc: #doc)),
        input.required.then(|| quote!(required: true)),
        (input.default.as_ref()).map(|default| quote!(default: Some(#default))),
        (!reserved.is_empty()).then(|| quote!(reserved: &[#(#reserved),*])),
        (input.id_of.as_ref()).map(|key| quote!(id_of: Some(#key))),
    ];
    let details: Vec<_> = details.into_iter().flatten().collect();
    let plain = quote!(Input::new::<#ty>(rt::Location::#location, #wire, #name));
    if details.is_empty() {
        plain
    } else {
        quote!(Input { #(#details,)* ..#plain })
    }
}

fn waiter((position, waiter): (usize, &Waiter)) -> TokenStream {
    let (name, doc) = (word(&waiter.name), line(&waiter.doc));
    let [poll, rule] = [waiter.poll, position].map(Literal::usize_unsuffixed);
    quote!(Waiter { name: #name, doc: #doc, poll: #poll, rule: &WAIT_RULES[#rule] })
}

pub(super) fn factory(model: &str) -> TokenStream {
    let model = ident(model);
    quote!(&rt::boxed::<models::#model>)
}

/// A subcommand or a flag follows the Rust name, so that the library and the command agree.
fn word(rust_name: &str) -> String {
    rust_name.to_kebab_case()
}

pub(super) fn line(prose: &Option<String>) -> String {
    let words: Vec<_> = prose.iter().flat_map(|it| it.split_whitespace()).collect();
    words.join(" ")
}
