//! The part of the command's catalog that describes site files.
//!
//! ```text
//! pub static SECTIONS: &[(&str, &str)] = &[("pools", "pool")];
//! pub static SITE_RULES: &[(&str, SiteRules)] = &[("Pool", SiteRules { assigned: &["id"], ..SiteRules::NONE })];
//! ```

use indexmap::IndexMap;
use proc_macro2::TokenStream;
use quote::quote;

use super::rust::ident;
use crate::ir::{Api, Model, SiteRules};

pub(super) fn catalog(api: &Api) -> TokenStream {
    let sections = api.resources.iter().filter_map(|resource| {
        let (section, key) = (resource.site_section.as_ref()?, &resource.key);
        Some(quote!((#section, #key)))
    });
    let models = api.models.values();
    let models = models
        .filter(|it| it.site != SiteRules::default())
        .map(rules);
    quote! {
        use crate::catalog::SiteRules;

        pub static SECTIONS: &[(&str, &str)] = &[#(#sections),*];
        pub static SITE_RULES: &[(&str, SiteRules)] = &[#(#models),*];
    }
}

fn rules(model: &Model) -> TokenStream {
    let (name, rules) = (&model.item.name, &model.site);
    let list = |wires: &[String]| (!wires.is_empty()).then(|| quote!(&[#(#wires),*]));
    let pairs = |map: &IndexMap<String, String>| {
        let (keys, values) = (map.keys(), map.values());
        (!map.is_empty()).then(|| quote!(&[#((#keys, #values)),*]))
    };
    let fields = [
        ("assigned", list(&rules.assigned)),
        ("references", pairs(&rules.references)),
        ("match_by", list(&rules.match_by)),
        ("sorted", rules.sorted.then(|| quote!(true))),
        ("read_only", pairs(&rules.read_only)),
        ("passwords", pairs(&rules.passwords)),
    ];
    let set = fields
        .into_iter()
        .filter_map(|(key, it)| Some((ident(key), it?)));
    let (keys, values): (Vec<_>, Vec<_>) = set.unzip();
    quote!((#name, SiteRules { #(#keys: #values,)* ..SiteRules::NONE }))
}
