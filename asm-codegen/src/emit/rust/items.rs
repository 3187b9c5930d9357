//! A resource's `find_by_name`, `create_unique` and `change`, which macros of the runtime write.
//!
//! ```text
//! rt::find_by_name!(PoolApi, Pool, "pool", "`label`", get(String), create(create -> CreateCall));
//! rt::change!(PoolApi, Pool, "pool", get(String), update(String) -> UpdateCall);
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::ident;
use super::paths::{Code, Paths};
use crate::emit::prose::code;
use crate::ir::{Api, Location, Operation, Resource};

pub(super) fn methods(api: &Api, resource: &Resource, paths: &mut Paths) -> TokenStream {
    let (find, change) = (find(api, resource, paths), change(resource, paths));
    quote!(#find #change)
}

fn find(api: &Api, resource: &Resource, paths: &mut Paths) -> Option<TokenStream> {
    let items = resource.findable_items()?;
    let property = code(api.models[&items.model].name_property.as_ref()?);
    let (handle, model) = (ident(&resource.handle), paths.model(&items.model));
    let (noun, parameter) = (&items.noun, &api.conventions.filter);
    let filter = (items.name_column.as_ref()).map(|column| quote!(, filter(#parameter = #column)));
    let id = (items.get).and_then(|get| id_type(&resource.operations[get], paths));
    let get = id.map(|id| quote!(, get(#id)));
    let create = resource.unique_create().map(|create| {
        let (method, call) = (ident(&create.name), ident(&create.request));
        quote!(, create(#method -> #call))
    });
    Some(quote!(rt::find_by_name!(#handle, #model, #noun, #property #filter #get #create);))
}

fn change(resource: &Resource, paths: &mut Paths) -> Option<TokenStream> {
    let (items, (get, update)) = (resource.items.as_ref()?, resource.change_calls()?);
    let (handle, model) = (ident(&resource.handle), paths.model(&items.model));
    let (noun, call) = (&items.noun, ident(&update.request));
    let jobs = (update.follow_ups.iter().any(|next| next.resource.is_none()))
        .then(|| quote!(, WAIT_RULES));
    let [get, update] = [get, update].map(|operation| {
        let (method, id) = (ident(&operation.name), id_type(operation, paths));
        quote!(#method(#id))
    });
    Some(quote!(rt::change!(#handle, #model, #noun, #get, #update -> #call #jobs);))
}

fn id_type(operation: &Operation, paths: &mut Paths) -> Option<Code> {
    let mut arguments = operation.arguments();
    let id = arguments.find(|argument| argument.location == Location::Path)?;
    Some(paths.ty(&id.ty))
}
