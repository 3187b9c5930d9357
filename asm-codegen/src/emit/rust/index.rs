//! The files that tie the others together: `api/mod.rs` and the index of `models`.
//!
//! Types that are enabled by the same features form a group. `models/mod.rs` declares each group
//! behind its features, and the group's own file (`models/for_pool.rs`) declares its types.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::ident;
use crate::ir::{Api, Item};
use crate::names::ALL_MODELS_FEATURE;

pub(super) fn resources(api: &Api) -> TokenStream {
    let errors = api.error_body.as_ref().map(|model| {
        format!(
            "Unless a call says otherwise, the body of an error is the model `{model}` (feature \
             `{ALL_MODELS_FEATURE}`). Read it with [`Error::body_as`](crate::Error::body_as)."
        )
    });
    let docs = Docs::new("The calls: a module and a cargo feature for each resource.")
        .paragraph(&errors.unwrap_or_default())
        .inner();
    let features = api.resources.iter().map(|resource| &resource.feature);
    let modules = api.resources.iter().map(|resource| ident(&resource.name));
    quote! {
        #docs
        #(#[cfg(feature = #features)] pub mod #modules;)*
    }
}

/// The types that the same set of resources uses.
pub(super) struct Group<'a> {
    /// The name of its private module and file.
    pub(super) module: String,
    /// The resources' features. Empty for the types that no call uses.
    features: &'a [String],
    items: Vec<&'a Item>,
}

pub(super) fn groups(api: &Api) -> Vec<Group<'_>> {
    // The group without features always exists, because it also holds `__ALL`.
    let mut by_features: BTreeMap<&[String], Vec<&Item>> = BTreeMap::from([(&[][..], Vec::new())]);
    for item in api.items() {
        by_features.entry(&item.features).or_default().push(item);
    }
    // Groups and types share one folder, so their file names must differ.
    let mut taken: HashSet<String> = api.items().map(|item| item.module.clone()).collect();
    let mut groups = Vec::new();
    for (features, mut items) in by_features {
        items.sort_by_key(|item| &item.module);
        let name = group_name(features);
        let (mut module, mut number) = (name.clone(), 1);
        while !taken.insert(module.clone()) {
            number += 1;
            module = format!("{name}_{number}");
        }
        groups.push(Group {
            module,
            features,
            items,
        });
    }
    groups
}

fn group_name(features: &[String]) -> String {
    let name = match features {
        [] => format!("for_{ALL_MODELS_FEATURE}"),
        [only] => format!("for_{only}"),
        [first, others @ ..] => format!("for_{first}_and_{}_more", others.len()),
    };
    name.replace('-', "_")
}

pub(super) fn models(api: &Api, groups: &[Group<'_>]) -> TokenStream {
    let fields = if api.strict_fields {
        "A required property is a plain field, which `new` takes and a reply must give. An optional \
         one is an `Option`, or a [`Patch`](crate::values::Patch) where an update can clear it. A \
         getter with the field's name borrows the value, and a `with_` method sets it."
    } else {
        "Every field is optional, because a reply may have null for any of them. A getter \
         with the field's name borrows the value (`Option<&str>` for text, a slice for a \
         list), and a `with_` method sets it."
    };
    let docs = Docs::new("The types that calls send and return.")
        .paragraph(fields)
        .paragraph(
            "Members that the spec does not list are kept and sent back. The trait \
             [`Model`](crate::Model) reads and sets them, and also loads and saves files.",
        )
        .inner();
    let declarations = groups.iter().map(|group| {
        let (module, features) = (ident(&group.module), group.features);
        let gate = if features.is_empty() {
            quote!(#[cfg(feature = #ALL_MODELS_FEATURE)])
        } else {
            quote!(#[cfg(any(feature = #ALL_MODELS_FEATURE #(, feature = #features)*))])
        };
        quote! {
            #gate mod #module;
            #gate pub use #module::*;
        }
    });
    quote!(#docs #(#declarations)*)
}

pub(super) fn group(api: &Api, group: &Group<'_>) -> TokenStream {
    let docs = Docs::new(&match group.features {
        [] => "The types that no call uses, and a list of all models.".to_owned(),
        features => format!("The types used by: `{}`.", features.join("`, `")),
    });
    let docs = docs.inner();
    let declarations = group.items.iter().copied().map(declaration);
    let all_models = group.features.is_empty().then(|| {
        let models = api.models.keys().map(|name| ident(name));
        quote! {
            #[doc = " A function for each model that makes an empty value, for tools that work on any model."]
            #[doc(hidden)]
            pub const __ALL: &[crate::__private::Factory] =
                &[#(crate::__private::boxed::<super::#models>),*];
        }
    });
    quote!(#docs #(#declarations)* #all_models)
}

fn declaration(item: &Item) -> TokenStream {
    let (module, name) = (ident(&item.module), ident(&item.name));
    // The type's file is beside the group's, so it stays where it is when the type changes groups.
    let path = format!("{module}.rs");
    let docs = Docs::new(&format!("An earlier name of [`{name}`]."));
    let note = format!("renamed to `{name}`");
    let former = item.formerly.iter().map(|former| ident(former));
    quote! {
        #[path = #path]
        mod #module;
        pub use #module::#name;
        #(#docs #[deprecated(note = #note)] pub type #former = #name;)*
    }
}
