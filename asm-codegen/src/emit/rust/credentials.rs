//! The builder's method for each way to authenticate, and `from_env`, which reads them from variables.

use heck::ToShoutySnakeCase;
use indexmap::IndexMap;
use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::ident;
use crate::ir::{Api, Auth, Scheme};

pub(super) fn method(api: &Api, name: &str, auth: &Auth) -> TokenStream {
    let secret = quote!(impl Into<crate::Secret>);
    let account = quote!(user: impl AsRef<str>, password: #secret);
    let (arguments, step) = match (auth.scheme, auth.places().next()) {
        (Scheme::Basic, _) => (account, quote!(basic(user.as_ref(), password.into()))),
        (Scheme::Powerflex, _) => (account, quote!(powerflex(user.as_ref(), password.into()))),
        (Scheme::Oauth2, _) => {
            let [token, refresh, server] =
                [&auth.token_url, &auth.refresh_url, &api.server].map(optional);
            let urls =
                quote!(rt::TokenUrls { token: #token, refresh: #refresh, usual_server: #server });
            (
                quote!(login: crate::logins::OAuth),
                quote!(oauth(login, #urls)),
            )
        }
        (_, Some((place, wire))) => {
            let place = ident(&heck::AsUpperCamelCase(place).to_string());
            let place = quote!(rt::KeyPlace::#place(#wire));
            let step = match &auth.prefix {
                Some(prefix) => quote!(prefixed_key(#place, #prefix, key.into())),
                None => quote!(key(#place, key.into())),
            };
            (quote!(key: #secret), step)
        }
        (_, None) => (quote!(token: #secret), quote!(bearer(token.into()))),
    };
    let docs = Docs::new(&format!("Sends {}.", auth.describe())).prose(&auth.doc);
    let name = ident(name);
    quote! {
        #docs
        pub fn #name(mut self, #arguments) -> Self {
            self.setup.#step;
            self
        }
    }
}

fn optional(text: &Option<String>) -> TokenStream {
    text.as_ref()
        .map_or(quote!(None), |text| quote!(Some(#text)))
}

/// `from_env` and `builder_from_env`.
pub(super) fn from_env(api: &Api, all: &IndexMap<String, Auth>) -> TokenStream {
    let package = api.package.name.to_shouty_snake_case();
    let prefix = package.strip_suffix("_CLIENT").unwrap_or(&package);
    let (mut steps, mut listed, mut names) = (Vec::new(), Vec::new(), Vec::<String>::new());
    for (key, auth) in all {
        let (method, own) = (ident(key), key.to_shouty_snake_case());
        let variables = if auth.scheme.takes_password() {
            // Only the first of several accounts gets the short names.
            let start = if names.iter().any(|name| name == "USER") {
                format!("{own}_")
            } else {
                String::new()
            };
            let [user, password] = ["USER", "PASSWORD"].map(|name| format!("{start}{name}"));
            steps.push(quote! {
                if let Some((user, password)) = variables.account(#user, #password)? {
                    builder = builder.#method(user, password);
                }
            });
            vec![user, password]
        } else if auth.scheme != Scheme::Oauth2 {
            steps.push(quote!(if let Some(secret) = variables.secret(#own)? { builder = builder.#method(secret); }));
            vec![own]
        } else if !names.iter().any(|name| name == "CLIENT_ID") {
            steps.push(quote!(if let Some(login) = variables.oauth()? { builder = builder.#method(login); }));
            [
                "CLIENT_ID",
                "CLIENT_SECRET",
                "REFRESH_TOKEN",
                "SCOPES",
                "TOKEN_URL",
            ]
            .map(String::from)
            .to_vec()
        } else {
            continue;
        };
        let spelt = Vec::from_iter(variables.iter().map(|name| format!("`{prefix}_{name}`")));
        listed.push(format!("- {}: [`ClientBuilder::{key}`]", spelt.join(", ")));
        names.extend(variables.into_iter().take(1));
    }
    let host = match api.server {
        Some(_) => "the host, if it is not [`SERVER`](Self::SERVER)",
        None => "the host",
    };
    let kind = if api.kinds.is_empty() {
        String::new()
    } else {
        format!(", `{prefix}_KIND`")
    };
    let settings = [
        format!("- `{prefix}_HOST`: {host}"),
        format!(
            "- `{prefix}_BASE_PATH`, `{prefix}_CA_FILE`, `{prefix}_FINGERPRINT`{kind}: optional settings"
        ),
    ];
    let is_required = api.auth.as_ref().is_some_and(|named| !named.is_empty());
    let docs = Docs::new("Makes a client from these environment variables:")
        .block(settings.into_iter().chain(listed).collect())
        .paragraph(if is_required {
            "It fails if a variable is unusable, or if none gives a credential."
        } else {
            "It fails if a variable is unusable."
        });
    let builder_docs = Docs::new(
        "Starts from the variables that [`from_env`](Self::from_env) reads, to set more. It needs no credential.",
    );
    let require = is_required.then(
        || quote!(rt::Environment(#prefix).require_credentials(&builder.setup, &[#(#names),*])?;),
    );
    let server = optional(&api.server);
    quote! {
        #docs
        pub fn from_env() -> Result<Self, crate::Error> {
            let builder = Self::builder_from_env()?;
            #require
            builder.build()
        }

        #builder_docs
        pub fn builder_from_env() -> Result<ClientBuilder, crate::Error> {
            let variables = rt::Environment(#prefix);
            let mut builder = Self::builder(variables.host(#server)?);
            variables.configure(&mut builder.setup)?;
            #(#steps)*
            Ok(builder)
        }
    }
}
