//! One operation: the method that starts it and the struct that describes it.
//!
//! ```text
//! pub fn get(&self, id: impl Into<String>) -> GetCall { GetCall::new(self.client, id) }
//!
//! #[signed(GET, "/Pool/{id}", returns = Pool, repeatable, crate = crate)]
//! pub struct GetCall { #[path(name = "id")] id: String }
//! ```

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::docs::{Docs, sentences, weak};
use super::paths::{Code, Paths};
use super::resource::{FILTER_COLUMN, SORT_COLUMN};
use super::{allow_many_arguments, evidence_line, example, ident};
use crate::emit::prose::{code, effect, line};
use crate::ir::{
    Api, Conventions, Format, Input, Location, Operation, PagesBy, Paging, Resource, StreamFormat,
    Type,
};

/// The required inputs of an operation.
pub(super) struct Arguments {
    pub(super) declared: TokenStream,
    pub(super) passed: TokenStream,
    pub(super) allow: Option<TokenStream>,
}

impl Arguments {
    pub(super) fn new(operation: &Operation, paths: &mut Paths) -> Self {
        let (mut names, mut types) = (Vec::new(), Vec::new());
        for input in operation.arguments() {
            names.push(ident(&input.name));
            types.push(match (input.location, &input.ty) {
                (_, ty @ Type::Upload) => paths.convertible(ty),
                (Location::Body, ty) => paths.borrowed(ty),
                (_, ty @ (Type::String | Type::Secret)) => paths.convertible(ty),
                (_, ty) => paths.ty(ty),
            });
        }
        Self {
            declared: quote!(#(#names: #types),*),
            passed: quote!(#(#names),*),
            allow: allow_many_arguments(names.len() + 1),
        }
    }
}

pub(super) fn method(
    api: &Api,
    resource: &Resource,
    operation: &Operation,
    paths: &mut Paths,
) -> TokenStream {
    let (name, request) = (ident(&operation.name), ident(&operation.request));
    let Arguments {
        declared,
        passed,
        allow,
    } = Arguments::new(operation, paths);
    let docs = method_docs(api, resource, operation);
    let former = operation.formerly.iter().map(|it| ident(&it.name));
    let former_docs = Docs::new(&format!("An earlier name of [`Self::{name}`]."));
    let note = format!("renamed to `{name}`");
    let deprecated = operation.deprecated.then(|| quote!(#[deprecated]));
    quote! {
        #docs
        #deprecated
        #allow
        #[inline]
        pub fn #name(&self, #declared) -> #request {
            #request::new(self.client, #passed)
        }

        #(
            #former_docs
            #allow
            #[deprecated(note = #note)]
            pub fn #former(&self, #declared) -> #request {
                self.#name(#passed)
            }
        )*
    }
}

fn method_docs(api: &Api, resource: &Resource, operation: &Operation) -> Docs {
    let others = Vec::from_iter(
        resource
            .same_route(operation)
            .map(|it| format!("[`Self::{}`]", it.name)),
    );
    let route = format!("{}.", code(&operation.route.to_string()));
    let described = operation.arguments().filter(|it| it.doc.is_some());
    let arguments = described.map(|parameter| {
        let doc = line(parameter.doc.as_deref().unwrap_or_default());
        format!("- `{}`: {doc}", parameter.name)
    });
    let effects = (operation.effects.iter()).map(|case| effect(api, operation, case));
    Docs::summary(&operation.doc, "Makes the call below.")
        .paragraph(&sentences([
            Some(route),
            Some(behaviour(operation)),
            (!others.is_empty())
                .then(|| format!("Other forms of this call: {}.", others.join(", "))),
        ]))
        .block(effects.collect())
        .block(arguments.collect())
        .block(statuses(operation))
        .block(super::replies::error_docs(operation))
        .block(example::call(api, resource, operation))
        .line(evidence_line::call(api, operation))
}

fn behaviour(operation: &Operation) -> String {
    let retries = if operation.repeatable {
        "Idempotent: retried on transient errors."
    } else {
        "Not idempotent: never sent again if it may have been acted on."
    };
    let selects = Vec::from_iter(operation.selects.iter().map(|it| code(it)));
    sentences([
        operation.destructive.then(|| "**Destructive.**".to_owned()),
        operation.read_only.then(|| "Changes nothing.".to_owned()),
        Some(retries.to_owned()),
        (!selects.is_empty())
            .then(|| format!("Refused unless {} has a value.", selects.join(" or "))),
        (!operation.follow_ups.is_empty()).then(|| {
            format!(
                "It starts a job, which [`{}::send_and_wait`] waits for.",
                operation.request
            )
        }),
        operation
            .unsigned
            .then(|| "Sent without a login.".to_owned()),
        (operation.server.as_deref()).map(|server| format!("Served at {}.", code(server))),
    ])
}

fn statuses(operation: &Operation) -> Vec<String> {
    let listed = operation.statuses.iter().map(|status| {
        let meaning = status.meaning.as_deref().map(line);
        sentences([Some(format!("- `{}`", status.code)), meaning])
    });
    let heading = (!operation.statuses.is_empty()).then(|| "Statuses:".to_owned());
    heading.into_iter().chain(listed).collect()
}

pub(super) fn request(api: &Api, operation: &Operation, paths: &mut Paths) -> TokenStream {
    let name = ident(&operation.request);
    let docs = Docs::new(&format!(
        "{}, not yet sent.",
        code(&operation.route.to_string())
    ));
    let signed = signed(api, operation, paths);
    let paginated = (operation.paging.as_ref()).map(|it| paginated(it, &api.conventions, paths));
    let fields = fields(&api.conventions, operation, paths);
    let former = operation.formerly.iter().map(|it| ident(&it.request));
    let former_docs = Docs::new(&format!("An earlier name of [`{name}`]."));
    let note = format!("renamed to `{name}`");
    quote! {
        #docs
        #signed
        #paginated
        pub struct #name { #fields }

        #(#former_docs #[deprecated(note = #note)] pub type #former = #name;)*
    }
}

fn signed(api: &Api, operation: &Operation, paths: &mut Paths) -> TokenStream {
    let (method, path) = (
        ident(operation.route.method.as_str()),
        operation.route.path(),
    );
    let returns = operation.returns.as_ref().map(|ty| paths.ty(ty));
    let returns = returns.map(|ty| {
        if operation.returns_null {
            return paths.optional(ty);
        }
        match operation.stream {
            Some(StreamFormat::Events) => Code(format!(
                "crate::streaming::ReplyStream<crate::streaming::Event<{ty}>>"
            )),
            Some(StreamFormat::Lines) => Code(format!("crate::streaming::ReplyStream<{ty}>")),
            None => ty,
        }
    });
    let by_status = operation.replies.as_ref().map(|it| it.name.as_str().into());
    let returns = returns.or(by_status);
    let (selects, credentials) = (&operation.selects, &operation.credentials);
    let may_be_unmodified = operation.reply_variants().any(|reply| reply.status == 304);
    let options = [
        returns.map(|ty| quote!(returns = #ty)),
        operation.repeatable.then(|| quote!(repeatable)),
        operation.unsigned.then(|| quote!(unsigned)),
        operation.empty_if_missing.then(|| quote!(empty_if_missing)),
        (operation.media_type.as_ref()).map(|it| quote!(media_type = #it)),
        (operation.body_media_type.as_ref()).map(|it| quote!(body_media_type = #it)),
        (!selects.is_empty()).then(|| quote!(selects = [#(#selects),*])),
        operation.format.map(|format| match format {
            Format::Json => quote!(format = json),
            Format::Xml => quote!(format = xml),
        }),
        (!credentials.is_empty()).then(|| quote!(credentials = [#(#credentials),*])),
        may_be_unmodified.then(|| quote!(not_modified)),
        api.maybe_setters.then(|| quote!(maybe_setters)),
    ];
    let texts = route_texts(api, operation).map(|(key, text)| quote!(#key = #text));
    let options = options.into_iter().flatten().chain(texts);
    let attribute = paths.foreign("signed");
    quote!(#[#attribute(#method, #path, #(#options,)* crate = crate)])
}

/// The optional texts that `#[signed]` and the runtime's `Route` know by the same names.
pub(super) fn route_texts<'a>(
    api: &'a Api,
    operation: &'a Operation,
) -> impl Iterator<Item = (Ident, &'a String)> {
    let texts = [
        ("accept", operation.accept.as_ref()),
        ("server", operation.server.as_ref()),
        (
            "usual_server",
            operation.server.as_ref().and(api.server.as_ref()),
        ),
        ("required_items", operation.required_items.as_ref()),
        ("stream_end", operation.stream_end.as_ref()),
    ];
    texts
        .into_iter()
        .filter_map(|(key, text)| Some((ident(key), text?)))
}

fn paginated(paging: &Paging, conventions: &Conventions, paths: &mut Paths) -> TokenStream {
    let (pages, usual) = (&paging.pages, Conventions::default());
    let items = paging.within.as_ref().map(|property| ident(&property.name));
    let mut options = vec![items.map(|field| quote!(items = #field))];
    if let (PagesBy::Offset, Some(offset), Some(limit)) = (pages.by, &pages.parameter, &pages.size)
        && !pages.in_body
        && pages.total.is_none()
    {
        options.push((*offset != usual.offset).then(|| quote!(offset = #offset)));
        options.push((*limit != usual.limit).then(|| quote!(limit = #limit)));
    } else {
        let by = ident(pages.by.as_str());
        options.extend([
            Some(quote!(by = #by)),
            pages.parameter.as_ref().map(|it| quote!(parameter = #it)),
            pages.size.as_ref().map(|it| quote!(size = #it)),
            (pages.first.map(Literal::u32_unsuffixed)).map(|it| quote!(first = #it)),
            pages.first_unknown.then(|| quote!(first = unknown)),
            pages.in_body.then(|| quote!(location = body)),
            pages.next.as_ref().map(|path| quote!(next = #path)),
            pages.more.as_ref().map(|path| quote!(more = #path)),
            pages.total.as_ref().map(|path| quote!(total = #path)),
        ]);
    }
    if pages.by == PagesBy::Offset && conventions.page_size != usual.page_size {
        let size = Literal::u32_unsuffixed(conventions.page_size);
        options.push(Some(quote!(page_size = #size)));
    }
    let (attribute, options) = (paths.foreign("paginated"), options.into_iter().flatten());
    let item = paths.ty(&paging.item);
    quote!(#[#attribute(item = #item #(, #options)*)])
}

fn fields(conventions: &Conventions, operation: &Operation, paths: &mut Paths) -> TokenStream {
    let mut fields = TokenStream::from_iter(operation.inputs.iter().map(|it| field(it, paths)));
    if operation.listing.filter.is_some() {
        let (wire, columns) = (&conventions.filter, ident(FILTER_COLUMN));
        fields.extend(quote!(#[filter(name = #wire)] filter: #columns,));
    }
    if operation.listing.sort.is_some() {
        let (wire, columns) = (&conventions.sort, ident(SORT_COLUMN));
        fields.extend(quote!(#[sort(name = #wire)] sort: #columns,));
    }
    fields
}

fn field(input: &Input, paths: &mut Paths) -> TokenStream {
    let Input { wire, reserved, .. } = input;
    let (location, name, ty) = (
        ident(input.location.as_str()),
        ident(&input.name),
        paths.ty(&input.ty),
    );
    let reserved = (!reserved.is_empty()).then(|| quote!(, reserved = [#(#reserved),*]));
    let style = input.style.iter().map(|it| ident(&it.to_string()));
    let date = input.date_form.iter().map(|form| ident(form.as_str()));
    let options = (input.location != Location::Body)
        .then(|| quote!((name = #wire #reserved #(, style = #style)* #(, date = #date)*)));
    if input.required {
        return quote!(#[#location #options] #name: #ty,);
    }
    let default = input.default.as_deref().map(code);
    let facts = sentences([
        Some(match input.location {
            Location::Body => "Sets the body.".to_owned(),
            _ => format!("Sent as {}.", code(wire)),
        }),
        default.map(|default| format!("Left out, it means {default}.")),
        weak(input.evidence),
    ]);
    let (docs, ty) = (Docs::member(&input.doc, &facts), paths.optional(ty));
    let deprecated = input.deprecated.then(|| quote!(#[deprecated]));
    quote!(#docs #deprecated #[#location #options] #name: #ty,)
}
