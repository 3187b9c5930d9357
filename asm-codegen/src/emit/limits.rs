//! Limits on values: in words for people, and as data for the command's catalog.
//!
//! ```text
//! pub static LIMITS: &[(&str, Limits)] = &[("Pool", Limits { values: &[("size", Allowed::Between(1, 9))], .. })];
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::ir::{Api, Evidence, Model, Property, TextFormat, ValueLimits};

/// Such as "From 1 to 9 (evidence: guide).".
pub(super) fn of_property(property: &Property) -> Option<String> {
    let limits = property.limits.as_ref()?;
    let rule = match (limits.format, limits.min, limits.max) {
        (Some(TextFormat::IpAddress), ..) => "An IP address".to_owned(),
        (Some(TextFormat::Netmask), ..) => "A netmask".to_owned(),
        (Some(TextFormat::Host), ..) => "A host name or an IP address".to_owned(),
        (None, Some(min), Some(max)) => format!("From {min} to {max}"),
        (None, Some(min), None) => format!("At least {min}"),
        (None, None, max) => format!("At most {}", max?),
    };
    Some(with_source(&rule, limits.evidence, limits.note.as_deref()))
}

pub(super) fn of_model(model: &Model) -> Option<String> {
    let limits = model.limits.as_ref()?;
    let mut rules = Vec::new();
    if let Some([first, last]) = &limits.range {
        rules.push(format!("`{first}` is not after `{last}`"));
    }
    for list in &limits.disjoint {
        rules.push(format!("`{list}` has no two ranges that overlap"));
    }
    if let Some(subnet) = &limits.subnet {
        let (mask, holds) = (&subnet.mask, subnet.holds.join("`, `"));
        rules.push(format!(
            "`{holds}` lie in one subnet, whose mask is `{mask}`"
        ));
    }
    let rules = rules.join("; ");
    Some(with_source(&rules, limits.evidence, limits.note.as_deref()))
}

fn with_source(rule: &str, evidence: Evidence, note: Option<&str>) -> String {
    let text = format!("{rule} (evidence: {evidence}). {}", note.unwrap_or(""));
    text.trim_end().to_owned()
}

pub(super) fn catalog(api: &Api) -> TokenStream {
    let models = api.models.values().filter_map(limits);
    quote!(pub static LIMITS: &[(&str, Limits)] = &[#(#models),*];)
}

fn limits(model: &Model) -> Option<TokenStream> {
    let values = model.properties.iter().filter_map(|property| {
        let (wire, allowed) = (&property.wire, allowed(property.limits.as_ref()?));
        Some(quote!((#wire, Allowed::#allowed)))
    });
    let (values, own) = (Vec::from_iter(values), model.limits.as_ref());
    if values.is_empty() && own.is_none() {
        return None;
    }
    let range = match own.and_then(|own| own.range.as_ref()) {
        Some([first, last]) => quote!(Some([#first, #last])),
        None => quote!(None),
    };
    let disjoint = own.iter().flat_map(|own| &own.disjoint);
    let subnet = match own.and_then(|own| own.subnet.as_ref()) {
        Some(crate::ir::Subnet { mask, holds }) => {
            quote!(Some(Subnet { mask: #mask, holds: &[#(#holds),*] }))
        }
        None => quote!(None),
    };
    let name = &model.item.name;
    Some(quote! {
        (#name, Limits { values: &[#(#values),*], range: #range, disjoint: &[#(#disjoint),*], subnet: #subnet })
    })
}

fn allowed(limits: &ValueLimits) -> TokenStream {
    match limits.format {
        Some(TextFormat::IpAddress) => quote!(IpAddress),
        Some(TextFormat::Netmask) => quote!(Netmask),
        Some(TextFormat::Host) => quote!(Host),
        None => {
            let min = Literal::i64_unsuffixed(limits.min.unwrap_or(i64::MIN));
            let max = Literal::i64_unsuffixed(limits.max.unwrap_or(i64::MAX));
            quote!(Between(#min, #max))
        }
    }
}
