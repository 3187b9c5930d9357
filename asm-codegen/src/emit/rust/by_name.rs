//! A resource's `find_by_name`, which a macro of the runtime writes.
//!
//! ```text
//! rt::find_by_name!(PoolApi, Pool, "pool", "`label`", filter("filter" = "name"), get(String));
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::ident;
use super::paths::Paths;
use crate::emit::prose::code;
use crate::ir::{Api, Resource};

pub(super) fn methods(api: &Api, resource: &Resource, paths: &mut Paths) -> Option<TokenStream> {
    let items = resource.findable_items()?;
    let property = code(api.models[&items.model].name_property.as_ref()?);
    let (handle, model, noun) = (
        ident(&resource.handle),
        paths.model(&items.model),
        &items.noun,
    );
    let parameter = &api.conventions.filter;
    let filter = (items.name_column.as_ref()).map(|column| quote!(, filter(#parameter = #column)));
    let id = items
        .get
        .and_then(|get| resource.operations[get].arguments().next());
    let get = id.map(|it| paths.ty(&it.ty)).map(|ty| quote!(, get(#ty)));
    Some(quote!(rt::find_by_name!(#handle, #model, #noun, #property #filter #get);))
}
