//! The part of the command's catalog that explains each type and its members.
//!
//! ```text
//! pub static TYPE_DOCS: &[TypeDoc] = &[TypeDoc { name: "Pool", entries: &[EntryDoc::new("size", ..)], .. }];
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::catalog::{factory, line};
use super::limits;
use super::rust::evidence;
use crate::ir::{Api, Item, Kind, Property, Type, Value};

pub(super) fn type_docs(api: &Api) -> TokenStream {
    let models = api.models.values().map(|model| {
        let properties = model.properties.iter().map(property);
        type_doc(
            &model.item,
            quote!(Model),
            limits::of_model(model),
            properties,
        )
    });
    let unions = api.unions.values().map(|union| {
        let kinds = union.kinds.iter().map(|it| kind(it, &union.item));
        type_doc(&union.item, quote!(Union), None, kinds)
    });
    let enums = (api.enums.values())
        .map(|it| type_doc(&it.item, quote!(Enum), None, it.values.iter().map(value)));
    let all = models.chain(unions).chain(enums);
    let limits = limits::catalog(api);
    quote! {
        use crate::catalog::*;

        pub static TYPE_DOCS: &[TypeDoc] = &[#(#all),*];
        #limits
    }
}

fn type_doc(
    item: &Item,
    form: TokenStream,
    limits: Option<String>,
    entries: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let (name, level) = (&item.name, evidence(item.evidence));
    let (doc, note) = (line(&item.doc), line(&item.note));
    let limits = line(&limits);
    quote! {
        TypeDoc {
            name: #name, form: TypeForm::#form, doc: #doc, note: #note, limits: #limits, evidence: #level,
            entries: &[#(#entries),*],
        }
    }
}

fn property(property: &Property) -> TokenStream {
    let (name, level) = (&property.wire, evidence(property.evidence));
    let (doc, note) = (line(&property.doc), line(&property.note));
    let note = (!note.is_empty()).then(|| quote!(.note(#note)));
    let limits = line(&limits::of_property(property));
    let limits = (!limits.is_empty()).then(|| quote!(.limits(#limits)));
    let required = property.required.then(|| quote!(.required()));
    let volatile = property.volatile.then(|| quote!(.volatile()));
    let essential = property.essential.then(|| quote!(.essential()));
    quote!(EntryDoc::new(#name, #level, #doc) #note #limits #required #essential #volatile)
}

fn kind(kind: &Kind, union: &Item) -> TokenStream {
    let (name, level, doc) = (&kind.wire, evidence(union.evidence), line(&kind.doc));
    let model = match &kind.ty {
        Type::Model(model) => Some(factory(model)),
        _ => None,
    };
    let model = model.map(|model| quote!(.model(#model)));
    quote!(EntryDoc::new(#name, #level, #doc) #model)
}

fn value(value: &Value) -> TokenStream {
    let (name, level, doc) = (&value.wire, evidence(value.evidence), line(&value.doc));
    quote!(EntryDoc::new(#name, #level, #doc))
}
