//! From tokens to a [`Call`].

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, GenericArgument, Ident, LitInt, LitStr, Meta,
    Path, PathArguments, Result, Token, Type,
};

use crate::ast::{By, Call, Field, Paging, Role, Route, last_segment};

pub fn call(arguments: TokenStream, item: TokenStream) -> Result<Call> {
    let route = route.parse2(arguments)?;
    let not_a_struct = "`#[signed]` goes on a struct";
    let item: DeriveInput =
        syn::parse2(item).map_err(|error| Error::new(error.span(), not_a_struct))?;
    let Data::Struct(data) = item.data else {
        return Err(Error::new(item.ident.span(), not_a_struct));
    };
    if let Fields::Unnamed(fields) = &data.fields {
        return Err(Error::new_spanned(fields, "a call's fields need names"));
    }
    if !item.generics.params.is_empty() {
        let message = "a call cannot be generic";
        return Err(Error::new_spanned(item.generics, message));
    }
    let (paginated, attributes): (Vec<_>, _) = item.attrs.into_iter().partition(|attribute| {
        let name = attribute.path().segments.last();
        name.is_some_and(|name| name.ident == "paginated")
    });
    if let Some(second) = paginated.get(1) {
        return Err(Error::new_spanned(second, "`#[paginated]` is given twice"));
    }
    Ok(Call {
        attributes,
        visibility: item.vis,
        name: item.ident,
        route,
        paging: paginated.first().map(paging).transpose()?,
        fields: data.fields.into_iter().map(field).collect::<Result<_>>()?,
    })
}

fn route(input: ParseStream<'_>) -> Result<Route> {
    let usage = |error: Error| {
        let message = "expected a method and a path, as in `#[signed(GET, \"/Network/{id}\")]`";
        Error::new(error.span(), message)
    };
    let method = input.parse().map_err(usage)?;
    input.parse::<Token![,]>().map_err(usage)?;
    let mut route = Route {
        method,
        template: input.parse().map_err(usage)?,
        repeatable: false,
        unsigned: false,
        empty_if_missing: false,
        media_type: None,
        body_media_type: None,
        selects: Vec::new(),
        credentials: Vec::new(),
        texts: Vec::new(),
        not_modified: false,
        maybe_setters: false,
        returns: None,
        format: None,
        client_crate: None,
    };
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    let known = [
        "returns",
        "repeatable",
        "unsigned",
        "empty_if_missing",
        "media_type",
        "body_media_type",
        "selects",
        "accept",
        "credentials",
        "server",
        "usual_server",
        "required_items",
        "stream_end",
        "not_modified",
        "maybe_setters",
        "format",
        "crate",
    ];
    options(input, &known, |key| {
        match key {
            "repeatable" => route.repeatable = true,
            "unsigned" => route.unsigned = true,
            "empty_if_missing" => route.empty_if_missing = true,
            "media_type" => route.media_type = Some(value(input)?.parse()?),
            "body_media_type" => route.body_media_type = Some(value(input)?.parse()?),
            "selects" => route.selects = words(value(input)?)?,
            "credentials" => route.credentials = words(value(input)?)?,
            "accept" | "server" | "usual_server" | "required_items" | "stream_end" => {
                route.texts.push((key.to_owned(), value(input)?.parse()?));
            }
            "not_modified" => route.not_modified = true,
            "maybe_setters" => route.maybe_setters = true,
            "returns" => route.returns = Some(value(input)?.parse()?),
            "format" => {
                route.format = Some(variant(
                    &value(input)?.parse()?,
                    "format",
                    &["json", "xml"],
                )?)
            }
            _ => route.client_crate = Some(Path::parse_mod_style(value(input)?)?),
        }
        Ok(())
    })?;
    Ok(route)
}

const STYLES: &[&str] = &[
    "repeat", "comma", "space", "pipe", "tab", "deep", "json", "segments",
];

/// Turns one of the `known` words into the name of an enum's variant.
fn variant(word: &Ident, what: &str, known: &[&str]) -> Result<Ident> {
    let mut name = word.to_string();
    if !known.contains(&name.as_str()) {
        return Err(Error::new(
            word.span(),
            format!("the {what} is `{}`", known.join("` or `")),
        ));
    }
    name[..1].make_ascii_uppercase();
    Ok(Ident::new(&name, word.span()))
}

fn paging(attribute: &Attribute) -> Result<Paging> {
    let (mut item, mut items, mut page_size) = (None, None, None);
    let (mut offset, mut limit, mut by, mut first, mut next) = (None, None, None, None, None);
    let known = [
        "item",
        "items",
        "offset",
        "limit",
        "page_size",
        "by",
        "parameter",
        "size",
        "first",
        "next",
        "more",
        "total",
        "location",
    ];
    let (mut more, mut total, mut in_body) = (None, None, false);
    let mut given = Vec::new();
    attribute_options(attribute, &known, |key, input| {
        given.push((key.to_owned(), input.span()));
        match key {
            "item" => item = Some(input.parse()?),
            "items" => items = Some(input.parse()?),
            "offset" | "parameter" => offset = Some(input.parse::<LitStr>()?.value()),
            "limit" | "size" => limit = Some(input.parse::<LitStr>()?.value()),
            "by" => by = Some(input.parse::<Ident>()?),
            "first" if input.peek(Ident) => {
                variant(
                    &input.parse()?,
                    "first page's number, if not a number,",
                    &["unknown"],
                )?;
                first = Some(None);
            }
            "first" => first = Some(Some(input.parse::<LitInt>()?.base10_parse()?)),
            "more" => more = Some(input.parse()?),
            "total" => total = Some(input.parse()?),
            "location" => {
                in_body = variant(&input.parse()?, "location", &["query", "body"])? == "Body"
            }
            "next" => next = Some(input.parse::<LitStr>()?.value()),
            _ => page_size = Some(input.parse()?),
        }
        Ok(())
    })?;
    let missing = |what: &str| Error::new_spanned(attribute, format!("say {what}"));
    let way = by.as_ref().map(Ident::to_string);
    let (by, allowed): (_, &[&str]) = match way.as_deref() {
        None => {
            offset.get_or_insert("offset".to_owned());
            limit.get_or_insert("limit".to_owned());
            (By::Offset, &["offset", "limit", "page_size"])
        }
        Some("offset") => (
            By::Offset,
            &["parameter", "size", "page_size", "location", "total"],
        ),
        Some("number") => (
            By::Number {
                first: first.unwrap_or(Some(1)),
            },
            &["parameter", "size", "first", "location", "total"],
        ),
        Some("cursor") => {
            let next =
                next.ok_or_else(|| missing("which property holds the cursor: `next = \"name\"`"))?;
            (
                By::Cursor { next },
                &["parameter", "size", "next", "location", "more"],
            )
        }
        Some("link") if next.is_none() => (By::Link { next }, &["size"]),
        Some("link") => (By::Link { next }, &["size", "next", "more"]),
        Some(_) => {
            return Err(Error::new_spanned(
                by,
                "pages go by `offset`, `number`, `cursor` or `link`",
            ));
        }
    };
    let is_allowed = |key: &str| ["item", "items", "by"].contains(&key) || allowed.contains(&key);
    if let Some((key, span)) = given.iter().find(|(key, _)| !is_allowed(key)) {
        let way = way.map_or("without `by`".to_owned(), |it| format!("with `by = {it}`"));
        return Err(Error::new(*span, format!("`{key}` has no meaning {way}")));
    }
    if offset.is_none() && !matches!(by, By::Link { .. }) {
        return Err(missing(
            "which query parameter chooses the page: `parameter = \"name\"`",
        ));
    }
    Ok(Paging {
        attribute: attribute.path().clone(),
        item: item.ok_or_else(|| missing("what one item is: `item = Type`"))?,
        items,
        by,
        offset: offset.unwrap_or_default(),
        limit: limit.unwrap_or_default(),
        page_size,
        in_body,
        more,
        total,
    })
}

fn field(field: syn::Field) -> Result<Field> {
    let unnamed = || Error::new_spanned(&field.ty, "a call's fields need names");
    let name = field.ident.ok_or_else(unnamed)?;
    let (mut marks, mut attributes) = (Vec::new(), Vec::new());
    for attribute in field.attrs {
        match role(&attribute) {
            Some(role) => marks.push((role, attribute)),
            None => attributes.push(attribute),
        }
    }
    let (role, mark) = match &marks[..] {
        [only] => only,
        [_, (_, second), ..] => {
            return Err(Error::new_spanned(
                second,
                "a field can have only one location attribute",
            ));
        }
        [] => {
            let marks = Vec::from_iter(
                Role::ALL
                    .iter()
                    .map(|it| format!("`#[{}]`", it.attribute())),
            );
            let message = format!(
                "say where this field goes, with one of {}",
                marks.join(", ")
            );
            return Err(Error::new(name.span(), message));
        }
    };
    let (optional, ty) = peel("Option", field.ty);
    let (repeated, ty) = peel("Vec", ty);
    let mut field = Field {
        attributes,
        wire: name.unraw().to_string(),
        name,
        role: *role,
        reserved: Vec::new(),
        style: None,
        date: None,
        optional,
        repeated,
        ty,
    };
    field_options(mark, &mut field)?;
    Ok(field)
}

fn role(attribute: &Attribute) -> Option<Role> {
    let name = attribute.path().get_ident()?;
    Role::ALL.iter().copied().find(|it| *name == it.attribute())
}

fn field_options(mark: &Attribute, field: &mut Field) -> Result<()> {
    let known: &[&str] = match field.role {
        Role::Path => &["name", "reserved", "style", "date"],
        Role::Body => &[],
        Role::Filter | Role::Sort => &["name"],
        _ => &["name", "style", "date"],
    };
    attribute_options(mark, known, |key, input| {
        match key {
            "name" => field.wire = input.parse::<LitStr>()?.value(),
            "style" => field.style = Some(variant(&input.parse()?, "style", STYLES)?),
            "date" => {
                field.date = Some(variant(
                    &input.parse()?,
                    "form of a date",
                    &["day", "instant"],
                )?)
            }
            _ => field.reserved = words(input)?,
        }
        Ok(())
    })
}

/// Reads `["a", "b"]`.
fn words(input: ParseStream<'_>) -> Result<Vec<LitStr>> {
    let words;
    syn::bracketed!(words in input);
    let words = Punctuated::<LitStr, Token![,]>::parse_terminated(&words)?;
    Ok(words.into_iter().collect())
}

/// Unwraps `Wrapper<T>` to `T`, and says whether the type was wrapped.
fn peel(wrapper: &str, ty: Type) -> (bool, Type) {
    if let Some(segment) = last_segment(&ty)
        && segment.ident == wrapper
        && let PathArguments::AngleBracketed(generics) = &segment.arguments
        && let Some(GenericArgument::Type(inner)) = generics.args.first()
    {
        return (true, inner.clone());
    }
    (false, ty)
}

/// Reads `#[name]` or `#[name(key = value, …)]`. `read` gets each key, and the input at its value.
fn attribute_options(
    attribute: &Attribute,
    known: &[&str],
    mut read: impl FnMut(&str, ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    if let Meta::Path(_) = attribute.meta {
        return Ok(());
    }
    attribute.parse_args_with(|input: ParseStream<'_>| {
        options(input, known, |key| read(key, value(input)?))
    })
}

/// Reads a list of options, and refuses unknown and repeated keys. `read` parses each value.
fn options(
    input: ParseStream<'_>,
    known: &[&str],
    mut read: impl FnMut(&str) -> Result<()>,
) -> Result<()> {
    let mut seen = Vec::new();
    while !input.is_empty() {
        let token = Ident::parse_any(input)?;
        let key = token.to_string();
        if !known.contains(&key.as_str()) {
            let message = match known {
                [] => "this attribute takes no options".to_owned(),
                _ => format!("unknown option; expected `{}`", known.join("`, `")),
            };
            return Err(Error::new(token.span(), message));
        }
        if seen.contains(&key) {
            return Err(Error::new(token.span(), format!("`{key}` is given twice")));
        }
        read(&key)?;
        seen.push(key);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

fn value<'a>(input: ParseStream<'a>) -> Result<ParseStream<'a>> {
    input.parse::<Token![=]>().map(|_| input)
}
