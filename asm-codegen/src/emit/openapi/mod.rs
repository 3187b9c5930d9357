//! `openapi.json`: the API in OpenAPI 3.0.3, shaped so that other generators make working clients.
//!
//! Facts that OpenAPI cannot express go into `x-` extensions, which `READING_GUIDE` explains.

mod paths;
mod schemas;

use super::json::{Object, object};
use super::prose::escape;
use super::{Error, File, MARK};
use crate::diagnostics::printable_json;
use crate::ir::{Api, Auth, Erratum, Scheme};

const READING_GUIDE: &str = "\
`x-evidence` gives the source of a fact, from the strongest to the weakest: `guide`, `openapi`, \
`capture`, `earlier-guide`, `successor`, `inferred`. `x-tables` gives its tables in the guide.

Enums are open, so their known values are under `x-extensible-enum`. Any property may be null or \
absent, even one that is documented as required (`x-required`). `x-also` lists other spellings, \
and `x-also-type` gives a second type that a property has at times.

A request body is declared as JSON alone, because some generators allow only one media type. \
`x-media-types` lists those that the call really takes.

`x-read-only` calls have no side effects, `x-repeatable` calls are safe to retry, and \
`x-destructive` calls delete something or change hardware.";

/// The one file, for the folder of the documents.
pub fn files(api: &Api) -> Result<Vec<File>, Error> {
    let tags = (api.resources.iter()).map(|resource| {
        object("name", resource.name.as_str())
            .with_any("description", description(&[&resource.doc], &[]))
    });
    let document = object("x-generated", MARK)
        .with("openapi", "3.0.3")
        .with("info", info(api))
        .with("servers", vec![server(api)])
        .with_any("security", security(api))
        .with("tags", tags.collect::<Vec<_>>())
        .with("paths", paths::all(api))
        .with(
            "components",
            object("schemas", schemas::all(api)).with_any("securitySchemes", security_schemes(api)),
        );
    let text = printable_json(&serde_json::to_string_pretty(&document)?) + "\n";
    Ok(vec![File::new("openapi.json", text)])
}

fn info(api: &Api) -> Object {
    let introduction = description(&[&api.doc], &[]);
    object("title", api.title.as_str())
        .with("version", api.version.as_str())
        .with(
            "description",
            format!("{introduction}\n\n{READING_GUIDE}").trim_start(),
        )
}

fn server(api: &Api) -> Object {
    if let Some(url) = &api.server {
        return object("url", format!("{url}{}", api.base_path));
    }
    let host = object("default", api.example_host());
    object("url", format!("https://{{host}}{}", api.base_path))
        .with("variables", object("host", host))
}

/// A call needs all of the headers together, which OpenAPI writes as one requirement.
fn security(api: &Api) -> Vec<Object> {
    let headers = api.auth_headers.keys();
    let together: Object = headers.map(|it| (it, Vec::<String>::new())).collect();
    let mut choices = Vec::from_iter((!api.auth_headers.is_empty()).then_some(together));
    let names = api.auth.iter().flat_map(|all| all.keys());
    choices.extend(names.map(|name| object(name, Vec::<String>::new())));
    choices
}

fn security_schemes(api: &Api) -> Object {
    (api.auth_headers.iter())
        .map(|(header, doc)| {
            let scheme = object("type", "apiKey")
                .with("in", "header")
                .with("name", header.as_str())
                .with_any("description", escape(doc));
            (header, scheme)
        })
        .chain((api.auth.iter().flatten()).map(|(name, auth)| (name, security_scheme(auth))))
        .collect()
}

fn security_scheme(auth: &Auth) -> Object {
    let scheme = match (auth.scheme, auth.places().next()) {
        (_, Some((place, name))) => object("type", "apiKey")
            .with("in", place)
            .with("name", name),
        (Scheme::Basic, _) => object("type", "http").with("scheme", "basic"),
        (Scheme::Oauth2, _) if auth.token_url.is_some() => {
            let flow = object("scopes", Object::default())
                .with_some("tokenUrl", auth.token_url.as_deref())
                .with_some("refreshUrl", auth.refresh_url.as_deref());
            object("type", "oauth2").with("flows", object("clientCredentials", flow))
        }
        _ => object("type", "http").with("scheme", "bearer"),
    };
    scheme.with_any("description", description(&[&auth.doc], &[]))
}

/// The spec's prose and errata as paragraphs of CommonMark.
fn description(prose: &[&Option<String>], errata: &[Erratum]) -> String {
    let prose = prose.iter().filter_map(|it| it.as_deref()).map(escape);
    let paragraphs: Vec<String> = prose
        .chain(errata.iter().map(super::prose::erratum))
        .collect();
    paragraphs.join("\n\n")
}
