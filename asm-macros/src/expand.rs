//! From a valid [`Call`] to its struct and methods.
//!
//! This runs for every call on every build of the client, so it writes only what differs between
//! calls. The methods that they share come from `macro_rules` in the runtime, where `cfg` also
//! sees the right features.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use crate::ast::{By, Call, Field, Paging, Role, Route};

pub fn call(call: &Call) -> TokenStream {
    let Call {
        attributes,
        visibility,
        name,
        ..
    } = call;
    let root = match &call.route.client_crate {
        Some(path) => quote!(#path),
        None => quote!(::asm_generated),
    };
    let new = constructor(call, &root);
    let optional = call.fields.iter().filter(|field| !field.is_argument());
    let setters = optional.map(|field| setter(field, &root));
    let maybe_setters = (call.route.maybe_setters).then(|| maybe_setters(call, &root));
    let (senders, output, send) = match (&call.paging, &call.route.returns) {
        (Some(paging @ Paging { item, .. }), _) => (
            paging_methods(call, paging, &root),
            quote!(::std::vec::Vec<#item>),
            quote!(all),
        ),
        (None, reply) => {
            let reply = reply.as_ref().map_or(quote!(()), |reply| quote!(#reply));
            (
                quote!(#root::__private::send_methods!(#reply);),
                reply,
                quote!(send),
            )
        }
    };
    let has_setter = |name: &Ident| {
        call.fields
            .iter()
            .any(|it| it.name == *name && !it.is_argument())
    };
    let mut header = format_ident!("header");
    while has_setter(&header) {
        header = format_ident!("{header}_");
    }
    // Put `#[paginated]` on an empty constant, so that its import is not reported as unused.
    let paginated = call.paging.iter().map(|paging| &paging.attribute);
    quote! {
        #(#attributes)*
        #[derive(Clone, Debug)]
        #[must_use = "a call does nothing until it is sent"]
        #visibility struct #name(#root::__private::Call);

        impl #name {
            #new
            #(#setters)*
            #maybe_setters
            #root::__private::setter!(header as #header);
            #senders
        }

        impl ::core::future::IntoFuture for #name {
            type Output = ::core::result::Result<#output, #root::Error>;
            type IntoFuture = #root::CallFuture<#output>;

            #[inline]
            fn into_future(self) -> Self::IntoFuture {
                self.#send()
            }
        }

        #(#[#paginated] const _: () = ();)*
    }
}

fn constructor(call: &Call, root: &TokenStream) -> TokenStream {
    let route = &call.route;
    // Hygiene keeps this apart from a field of the same name.
    let client = Ident::new("client", Span::mixed_site());
    let description = description(route, root);
    let paged = call.paging.as_ref().map(|paging| {
        let (offset, limit) = (&paging.offset, &paging.limit);
        let size = paging.page_size.iter();
        let (more, total) = (paging.more.iter(), paging.total.iter());
        let in_body = paging.in_body.then(|| quote!(.paged_in_body()));
        quote! {
            .paged_by(#offset, #limit) #in_body
            #(.usual_page_size(#size))* #(.continued_by(#more))* #(.counted_by(#total))*
        }
    });
    let form = form(call);
    let required = call.fields.iter().filter(|field| field.is_argument());
    let (arguments, steps): (Vec<_>, Vec<_>) = required
        .map(|field| {
            let (name, (ty, step)) = (&field.name, input(field, root));
            (quote!(#name: #ty), step)
        })
        .unzip();
    // The API decides how many there are. Clippy allows seven, and the client is one.
    let allow = (arguments.len() > 6).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    quote! {
        #allow
        #[inline]
        pub(crate) fn new(
            #client: &impl ::core::convert::AsRef<#root::__private::Handle>,
            #(#arguments),*
        ) -> Self {
            Self(
                #root::__private::Call::of(#client.as_ref(), &const { #description })
                    #paged #form #(#steps)*
            )
        }
    }
}

/// The step that says how the `#[form]` fields are encoded, if there are any.
fn form(call: &Call) -> Option<TokenStream> {
    let mut fields = call
        .fields
        .iter()
        .filter(|it| it.role == Role::Form)
        .peekable();
    fields.peek()?;
    let is_multipart = match &call.route.body_media_type {
        Some(media_type) => media_type.value().starts_with("multipart/"),
        None => fields.any(|it| it.has_type("Upload")),
    };
    Some(if is_multipart {
        quote!(.multipart())
    } else {
        quote!(.urlencoded())
    })
}

/// The runtime's `Route`, with only the fields that differ from its defaults.
fn description(route: &Route, root: &TokenStream) -> TokenStream {
    let (method, template, selects) = (route.method.to_string(), &route.template, &route.selects);
    let credentials = &route.credentials;
    let some = quote!(::core::option::Option::Some);
    let fields = [
        route.repeatable.then(|| quote!(repeatable: true)),
        route.unsigned.then(|| quote!(unsigned: true)),
        route
            .empty_if_missing
            .then(|| quote!(empty_if_missing: true)),
        (route.format.as_ref()).map(|it| quote!(format: #some(#root::Format::#it))),
        (route.media_type.as_ref()).map(|it| quote!(media_type: #some(#it))),
        (route.body_media_type.as_ref()).map(|it| quote!(body_media_type: #some(#it))),
        (!selects.is_empty()).then(|| quote!(selects: &[#(#selects),*])),
        (!credentials.is_empty()).then(|| quote!(credentials: &[#(#credentials),*])),
        route.not_modified.then(|| quote!(not_modified: true)),
    ];
    let texts = route.texts.iter().map(|(key, text)| {
        let key = format_ident!("{key}");
        quote!(#key: #some(#text))
    });
    let fields = fields.into_iter().flatten().chain(texts);
    quote!(#root::__private::Route { #(#fields,)* ..#root::__private::Route::new(#method, #template) })
}

fn setter(field: &Field, root: &TokenStream) -> TokenStream {
    let (attributes, name, wire) = (&field.attributes, &field.name, &field.wire);
    let is_documented = attributes.iter().any(|it| it.path().is_ident("doc"));
    let doc = (!is_documented).then(|| match field.role {
        Role::Filter => "Keeps only the items that match. Several filters must all match.".into(),
        Role::Sort => "Sorts by a column, after those already given.".into(),
        Role::Body => "Sets the body.".into(),
        _ => format!("Sets the {} parameter `{wire}`.", field.role.attribute()),
    });
    let doc = doc.iter();
    let (argument, step) = input(field, root);
    quote! {
        #(#[doc = #doc])*
        #(#attributes)*
        #[inline]
        pub fn #name(self, #name: #argument) -> Self {
            Self(self.0 #step)
        }
    }
}

/// A `maybe_x(Option<T>)` for each setter `x(T)`.
fn maybe_setters(call: &Call, root: &TokenStream) -> TokenStream {
    let optional = call.fields.iter().filter(|field| !field.is_argument());
    let mut setters = Vec::from_iter(optional.map(|field| {
        let attributes = field.attributes.iter();
        let kept = attributes.filter(|attribute| !attribute.path().is_ident("doc"));
        (field.name.clone(), input(field, root).0, quote!(#(#kept)*))
    }));
    if let Some(paging) = &call.paging {
        let start = match paging.by {
            By::Offset => ("offset", quote!(usize)),
            _ => ("at_page", quote!(impl ::std::string::ToString)),
        };
        let size = (!paging.limit.is_empty()).then(|| ("page_size", quote!(usize)));
        let shared = [start, ("limit", quote!(usize))].into_iter().chain(size);
        setters.extend(shared.map(|(name, ty)| (format_ident!("{name}"), ty, quote!())));
    }
    let mut taken = Vec::from_iter(setters.iter().map(|(name, ..)| name.unraw().to_string()));
    let option = quote!(::core::option::Option);
    let methods = setters.iter().map(|(setter, ty, attributes)| {
        let plain = setter.unraw().to_string();
        let mut name = format!("maybe_{}", plain.trim_matches('_'));
        while taken.contains(&name) {
            name.push('_');
        }
        taken.push(name.clone());
        let name = format_ident!("{name}");
        let doc = format!("Like [`{plain}`](Self::{plain}), but `None` changes nothing.");
        quote! {
            #[doc = #doc]
            #attributes
            #[inline]
            pub fn #name(self, value: #option<#ty>) -> Self {
                match value {
                    #option::Some(value) => self.#setter(value),
                    #option::None => self,
                }
            }
        }
    });
    methods.collect()
}

/// A field's type as an argument, and the method call that hands it to the runtime.
fn input(field: &Field, root: &TokenStream) -> (TokenStream, TokenStream) {
    let Field { name, wire, ty, .. } = field;
    let (is_secret, is_upload) = (field.has_type("Secret"), field.has_type("Upload"));
    let into = quote!(::core::convert::Into);
    let (argument, value) = if field.repeated {
        let items = quote!(::core::iter::IntoIterator::into_iter(#name));
        (
            quote!(impl ::core::iter::IntoIterator<Item = impl #into<#ty>>),
            quote!(#items.map(#into::<#ty>::into).collect::<::std::vec::Vec<_>>()),
        )
    } else if is_secret || is_upload || field.has_type("String") {
        (quote!(impl #into<#ty>), quote!(#into::<#ty>::into(#name)))
    } else {
        (quote!(#ty), quote!(#name))
    };
    let date_form =
        (field.date.as_ref()).map(|form| quote!(#root::__private::wire::DateForm::#form));
    let value = match &date_form {
        Some(form) if field.repeated => quote!(#form.of_each(#value)),
        Some(form) => quote!(#form.of(#value)),
        None => value,
    };
    let items = if date_form.is_some() {
        value.clone()
    } else {
        quote!(#name)
    };
    let location = format_ident!("{}", format!("{:?}", field.role));
    let place = quote!(#root::__private::Location::#location, #wire);
    let (style, reserved) = (
        field
            .style
            .as_ref()
            .map(|it| quote!(#root::__private::ParameterStyle::#it)),
        &field.reserved,
    );
    let (argument, step) = match (field.role, style) {
        (Role::Body, _) if is_upload => (argument, quote!(.upload(#value))),
        (Role::Body, _) if field.repeated => (quote!(&[#ty]), quote!(.body(&#name.to_vec()))),
        (Role::Body, _) if field.has_type("String") => (quote!(&str), quote!(.body(&#value))),
        (Role::Body, _) => (quote!(&#ty), quote!(.body(#name))),
        (Role::Filter, _) => (quote!(#root::Filter<#ty>), quote!(.filter(#wire, &#name))),
        (Role::Sort, _) => (quote!(#root::Sort<#ty>), quote!(.sort(#wire, &#name))),
        (Role::Form, _) if is_upload && field.repeated => (argument, quote!(.files(#wire, #value))),
        (Role::Form, _) if is_upload => (argument, quote!(.files(#wire, ::std::vec![#value]))),
        (Role::Path, None) => (argument, quote!(.path(#wire, &#value, &[#(#reserved),*]))),
        (Role::Path, Some(style)) => (
            argument,
            quote!(.styled_path(#wire, #style, &#value, &[#(#reserved),*])),
        ),
        (_, Some(style)) => (argument, quote!(.set_styled(#place, #style, &#value))),
        _ if field.repeated => (argument, quote!(.set_list::<#ty>(#place, #items))),
        _ if is_secret => (argument, quote!(.set_secret(#place, &#value))),
        _ => (argument, quote!(.set(#place, &#value))),
    };
    (argument, step)
}

fn paging_methods(call: &Call, paging: &Paging, root: &TokenStream) -> TokenStream {
    let item = &paging.item;
    let read = match (&call.route.returns, &paging.items) {
        (Some(model), Some(field)) => quote! {
            |reply| reply.decode_wrapped::<#model, _>(|list| #root::__private::wire::Items::take_items(&mut list.#field))
        },
        _ => quote!(#root::__private::Reply::decode),
    };
    let chain = match &paging.by {
        By::Offset => None,
        By::Number { first } => {
            let first = first.map_or(quote!(None), |first| quote!(Some(#first)));
            Some(quote!(, #root::__private::Chain::Number(::core::option::Option::#first)))
        }
        By::Cursor { next } => Some(quote!(, #root::__private::Chain::Cursor(#next))),
        By::Link { next: None } => Some(quote!(, #root::__private::Chain::Link)),
        By::Link { next: Some(next) } => Some(quote!(, #root::__private::Chain::LinkInBody(#next))),
    };
    let size = (!paging.limit.is_empty()).then(|| quote!(#root::__private::setter!(page_size);));
    quote!(#size #root::__private::paging_methods!(#item, #read #chain);)
}
