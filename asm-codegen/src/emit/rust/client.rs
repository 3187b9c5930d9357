//! `client.rs`: the client, and a builder with the spec's `auth`. Without that key, the runtime's builder serves.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::{credentials, ident};
use crate::emit::prose::{escape, line};
use crate::ir::{Api, Auth, Format, Scheme};

/// Methods of the builder whose names a released spec may have given to its credentials, which then keep them.
const OPTIONS: [&str; 9] = [
    "token_source",
    "on_request",
    "on_reply",
    "http_client",
    "http_service",
    "client_certificate",
    "reuse_connections",
    "http2",
    "compression",
];

pub(super) fn file(api: &Api) -> TokenStream {
    let has_kinds = !api.kinds.is_empty();
    let kinds_argument = has_kinds.then(|| quote!(, KINDS));
    let (about, methods) = match &api.offered_auth() {
        None => (
            "It logs in on first use and signs every request. Clones share one login and one \
             pool of connections, so give each task its own clone.",
            runtime_builder(api, kinds_argument),
        ),
        Some(all) => (
            "Clones share one pool of connections, so give each task its own clone.",
            own_builder(api, all, kinds_argument),
        ),
    };
    let docs = Docs::new(&format!("A client for {}.", escape(&api.title))).paragraph(about);
    let docs = docs.block(kind_list(api));
    let kinds = has_kinds.then(|| super::kinds::kinds(api));
    let server = api.server.as_ref().map(|url| {
        let docs = Docs::new("The API's usual server, to pass to [`builder`](Self::builder).");
        quote!(impl Client { #docs pub const SERVER: &'static str = #url; })
    });
    quote! {
        use crate::__private as rt;

        #docs
        #[derive(Clone, Debug)]
        pub struct Client(rt::Handle);

        #server
        #methods
        #kinds
    }
}

fn kind_list(api: &Api) -> Vec<String> {
    let heading = (!api.kinds.is_empty()).then(|| "The builder's `kind` takes:".to_owned());
    let kinds = (api.kinds.iter()).map(|kind| format!("- `{}`: {}", kind.key, line(&kind.title)));
    heading.into_iter().chain(kinds).collect()
}

fn runtime_builder(api: &Api, kinds: Option<TokenStream>) -> TokenStream {
    let (base_path, probes) = (&api.base_path, api.probes());
    quote! {
        pub use asm_runtime::ClientBuilder;

        rt::client!(Client, rt::Api { base_path: #base_path, probes: &[#(#probes),*] } #kinds);
    }
}

fn own_builder(api: &Api, all: &IndexMap<String, Auth>, kinds: Option<TokenStream>) -> TokenStream {
    let docs = Docs::new("Sets up a [`Client`]. Start with [`Client::builder`].").paragraph(
        "Nothing is checked until [`build`](Self::build), and nothing is sent until the first call.",
    );
    let mut methods = TokenStream::from_iter(
        all.iter()
            .map(|(name, it)| credentials::method(api, name, it)),
    );
    if api.format.is_none() {
        let docs = Docs::new(
            "The format to send and to ask for: JSON unless set. Replies are read in either.",
        );
        methods.extend(quote! {
            #docs
            pub fn format(mut self, format: crate::Format) -> Self {
                self.setup.settings.format = format;
                self
            }
        });
    }
    if !api.kinds.is_empty() {
        let docs = Docs::new(
            "Which product or version the server is, by one of the names that [`Client`] lists.",
        );
        methods.extend(quote! {
            #docs
            pub fn kind(mut self, name: impl Into<String>) -> Self {
                self.setup.settings.kind = Some(name.into());
                self
            }
        });
    }
    let servers = api
        .operations()
        .filter_map(|operation| operation.server.as_deref());
    let servers = BTreeSet::from_iter(servers.filter(|server| !server.starts_with('/')));
    if !servers.is_empty() && !all.contains_key("reroute") {
        let docs = Docs::new("Sends the calls that are served at `server` to the URL `to`, with this client's credentials.")
            .paragraph("Without this, a client for a test server or a self-hosted one keeps those calls on its own host. `server` is one of:")
            .block(servers.iter().map(|server| format!("- `{server}`")).collect());
        methods.extend(quote! {
            #docs
            pub fn reroute(mut self, server: impl Into<String>, to: impl Into<String>) -> Self {
                self.setup.settings.reroutes.push((server.into(), to.into()));
                self
            }
        });
    }
    let options = OPTIONS
        .into_iter()
        .filter(|name| !all.contains_key(*name))
        .map(ident);
    let from_env = credentials::from_env(api, all);
    let plain_errors = api
        .finds_plain_errors
        .then(|| quote!(; finding_plain_errors));
    let base_path = &api.base_path;
    let format = match api.format {
        Some(Format::Xml) => quote!(Xml),
        Some(Format::Json) | None => quote!(Json),
    };
    quote! {
        #docs
        #[derive(Clone, Debug)]
        #[must_use = "a builder does nothing until `build` is called"]
        pub struct ClientBuilder { setup: rt::Setup }

        impl ClientBuilder {
            #methods
            rt::builder_options!(#(#options),*);
        }

        impl Client {
            #from_env
            rt::login_methods!();
        }

        rt::client_and_builder!(Client, ClientBuilder, #base_path, #format #kinds #plain_errors);
    }
}

/// The lines of the crate's example that make a client. The first is hidden.
pub(super) fn example(api: &Api, root: &str) -> Vec<String> {
    let first = api.auth.as_ref().map(IndexMap::first);
    let (input, credentials) = match first.map(|it| it.map(|(name, auth)| (name, auth.scheme))) {
        None => ("password", r#".login("admin", password)"#.to_owned()),
        Some(None) => ("", String::new()),
        Some(Some((name, Scheme::Oauth2))) => (
            "secret",
            format!(r#".{name}({root}::logins::OAuth::client_credentials("id", secret))"#),
        ),
        Some(Some((name, Scheme::Basic | Scheme::Powerflex))) => {
            ("password", format!(r#".{name}("user", password)"#))
        }
        Some(Some((name, Scheme::Key))) => ("key", format!(".{name}(key)")),
        Some(Some((name, _))) => ("token", format!(".{name}(token)")),
    };
    let host = match &api.server {
        Some(_) => format!("{root}::Client::SERVER"),
        None => format!("{:?}", api.example_host()),
    };
    let input = if input.is_empty() {
        String::new()
    } else {
        format!("{input}: String")
    };
    let mut lines = vec![
        format!("# fn example({input}) -> Result<(), {root}::Error> {{"),
        format!("let client = {root}::Client::builder({host})"),
    ];
    lines.extend((!credentials.is_empty()).then(|| format!("    {credentials}")));
    lines.push("    .build()?;".to_owned());
    lines
}
