//! Checks a parsed call, and reports each mistake on the token that causes it.

use syn::{Error, LitStr, Result};

use crate::ast::{By, Call, Field, Paging, Role, last_segment};

const METHODS: [&str; 8] = [
    "GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "TRACE",
];
const CALL_METHODS: [&str; 5] = ["new", "into_call", "timeout", "send", "send_blocking"];
const PAGING_METHODS: [&str; 10] = [
    "offset",
    "limit",
    "page_size",
    "prefetch",
    "page",
    "stream",
    "all",
    "page_blocking",
    "iter_blocking",
    "all_blocking",
];

pub fn call(call: &Call) -> Result<()> {
    let method = &call.route.method;
    if !METHODS.contains(&method.to_string().as_str()) {
        let message = format!("the method must be one of {}", METHODS.join(", "));
        return Err(Error::new(method.span(), message));
    }
    let placeholders = placeholders(&call.route.template)?;
    for (index, field) in call.fields.iter().enumerate() {
        let mistake = wrong_shape(field)
            .or_else(|| clash(call, field, &call.fields[..index]))
            .or_else(|| misplaced(call, field, &placeholders));
        if let Some(message) = mistake {
            return Err(Error::new(field.name.span(), message));
        }
    }
    let fills = |field: &Field, name: &str| field.role == Role::Path && field.wire == name;
    let is_unfilled = |name: &&String| !call.fields.iter().any(|field| fills(field, name));
    if let Some(name) = placeholders.iter().find(is_unfilled) {
        let message = format!("no `#[path]` field fills `{{{name}}}`");
        return Err(Error::new(call.route.template.span(), message));
    }
    // A name that no parameter has may be a property of the body.
    let can_select = |name: &LitStr| {
        let is_named = |it: &Field| it.role == Role::Query && it.wire == name.value();
        call.fields
            .iter()
            .any(|it| is_named(it) || it.role == Role::Body)
    };
    if let Some(name) = call.route.selects.iter().find(|name| !can_select(name)) {
        let message = "no `#[query]` field is sent under this name, and the call has no body";
        return Err(Error::new(name.span(), message));
    }
    call.paging.iter().try_for_each(|it| paging(call, it))
}

fn placeholders(template: &LitStr) -> Result<Vec<String>> {
    let fail = |message: &str| Err(Error::new(template.span(), message));
    let text = template.value();
    let Some(path) = text.strip_prefix('/') else {
        return fail("the path must start with `/`");
    };
    let (path, query) = path.split_once('?').unwrap_or((path, ""));
    if query.contains(['{', '}']) {
        return fail("a query in the path is fixed; a parameter is a `#[query]` field");
    }
    let mut names: Vec<String> = Vec::new();
    for segment in path.split('/') {
        let braces = segment.matches(['{', '}']).collect::<String>();
        if braces != "{}".repeat(braces.len() / 2) || segment.contains("{}") {
            return fail(&format!(
                "`{segment}` is not a valid segment: a placeholder is a name in braces"
            ));
        }
        if matches!(segment, "." | "..") {
            return fail(&format!("`{segment}` would address another route"));
        }
        for name in segment.split(['{', '}']).skip(1).step_by(2) {
            if names.iter().any(|earlier| earlier == name) {
                return fail(&format!("`{{{name}}}` is in the path twice"));
            }
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

fn wrong_shape(field: &Field) -> Option<String> {
    let is_wrapped = field.optional || field.repeated;
    let message = match field.role {
        Role::Path if field.optional => "a path parameter cannot be an `Option`",
        Role::Path if field.repeated && field.style.is_none() => {
            "say how this list is written: `style = comma`"
        }

        Role::Filter | Role::Sort if is_wrapped => {
            "remove the `Option` or `Vec`: the setter is already optional and repeatable"
        }
        Role::Path if field.has_type("Secret") => "a secret cannot be in the path, which is logged",
        _ if field.repeated && field.has_type("Secret") => "a secret parameter cannot repeat",
        _ => return None,
    };
    Some(message.to_owned())
}

fn clash(call: &Call, field: &Field, earlier: &[Field]) -> Option<String> {
    let location = field.role.location();
    let shares_place =
        |other: &Field| other.wire == field.wire && other.role.location() == location;
    let is_body = |field: &Field| field.role == Role::Body;
    let name = field.name.to_string();
    let is_method = CALL_METHODS.contains(&name.as_str())
        || call.paging.is_some() && PAGING_METHODS.contains(&name.as_str())
        || name == "at_page"
            && (call.paging.as_ref()).is_some_and(|it| !matches!(it.by, By::Offset));
    let is_paging = |paging: &Paging| {
        !paging.in_body && (field.wire == paging.offset || field.wire == paging.limit)
    };

    if is_body(field) && earlier.iter().any(is_body) {
        Some("a call can have only one body".to_owned())
    } else if earlier.iter().any(shares_place) {
        Some(format!("another field is already sent as `{}`", field.wire))
    } else if location == Role::Query && call.paging.as_ref().is_some_and(is_paging) {
        Some(format!("`#[paginated]` sends `{}` itself", field.wire))
    } else if is_method && !field.is_argument() {
        Some(format!(
            "a call already has a method `{name}`; rename the field and add `name = \"{name}\"`"
        ))
    } else {
        None
    }
}

fn misplaced(call: &Call, field: &Field, placeholders: &[String]) -> Option<String> {
    match field.role {
        Role::Path if !placeholders.contains(&field.wire) => {
            Some(format!("the path has no `{{{}}}`", field.wire))
        }
        Role::Body | Role::Form
            if call.route.method == "GET" && call.route.body_media_type.is_none() =>
        {
            Some("a GET has no body".to_owned())
        }
        Role::Form if call.fields.iter().any(|it| it.role == Role::Body) => {
            Some("a call cannot send both a body and a form".to_owned())
        }
        _ => None,
    }
}

fn paging(call: &Call, paging: &Paging) -> Result<()> {
    if let Some(size) = &paging.page_size
        && size.base10_parse::<usize>()? == 0
    {
        return Err(Error::new(size.span(), "the page size must be at least 1"));
    }
    let is_list =
        |ty| last_segment(ty).is_some_and(|it| it.ident == "Vec" && !it.arguments.is_none());
    match (&call.route.returns, &paging.items) {
        (Some(model), None) if !is_list(model) => Err(Error::new_spanned(
            model,
            "say which field of this model holds the items: `#[paginated(items = field)]`",
        )),
        (returns, Some(field)) if returns.as_ref().is_none_or(is_list) => Err(Error::new(
            field.span(),
            "`items` needs the model that has this field: `#[signed(returns = Model)]`",
        )),
        _ => Ok(()),
    }
}
