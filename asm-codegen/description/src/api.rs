//! The whole API.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{
    ApiKind, Auth, Conventions, Enum, FollowUp, Format, Gap, Item, JobResult, Method, Model,
    Operation, Package, Pages, Resource, Scalar, Scheme, Type, Union, Waiter,
};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Api {
    pub title: String,
    pub version: String,
    /// How the docs name the product that the spec describes, with its version.
    pub product: String,
    /// How the docs name the product that took over the API.
    pub successor: String,
    pub doc: Option<String>,
    pub server: Option<String>,
    /// By the name of the builder's method. `None` for ASM's login, whose builder is the runtime's own.
    pub auth: Option<IndexMap<String, Auth>>,
    pub format: Option<Format>,
    /// Whether the crate depends on only those parts of the runtime that it needs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub lean_runtime: bool,
    /// Whether fields say what is required, as opposed to all being an `Option`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub strict_fields: bool,
    /// Whether each optional setter also has a form that takes an `Option`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub maybe_setters: bool,
    /// Whether a body that is plainly an error fails the call, even with a status of success.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub finds_plain_errors: bool,
    pub base_path: String,
    pub kinds: Vec<ApiKind>,
    pub package: Package,
    pub conventions: Conventions,
    pub auth_headers: IndexMap<String, String>,
    /// The Rust name of the model of an error reply.
    pub error_body: Option<String>,
    pub gaps: Vec<Gap>,
    /// Sorted by key, like the maps below, so that moving an item between files changes nothing.
    pub resources: Vec<Resource>,
    /// By Rust name, which is what a [`Type`] holds.
    pub models: IndexMap<String, Model>,
    pub unions: IndexMap<String, Union>,
    pub enums: IndexMap<String, Enum>,
    /// Used only by the reference pages. Elsewhere a scalar is replaced by its built-in type.
    pub scalars: Vec<Scalar>,
}

impl Api {
    /// Reads the `api.json` that the generator wrote.
    ///
    /// # Errors
    ///
    /// If the text is not such a file.
    pub fn from_json(text: &str) -> Result<Self, serde_json::Error> {
        serde_json::from_str(text)
    }

    /// The resource that the spec calls `key`, such as `device_group`.
    pub fn resource(&self, key: &str) -> Option<&Resource> {
        self.resources.iter().find(|resource| resource.key == key)
    }

    /// Every operation of every resource.
    pub fn operations(&self) -> impl Iterator<Item = &Operation> + Clone {
        self.resources
            .iter()
            .flat_map(|resource| &resource.operations)
    }

    /// The waiter that follows an operation of `own`, with the resource that has it.
    pub fn waiter_for<'a>(
        &'a self,
        own: &'a Resource,
        follow_up: &FollowUp,
    ) -> (&'a Resource, &'a Waiter) {
        let other = (follow_up.resource.as_ref()).and_then(|key| self.resource(key));
        let resource = other.unwrap_or(own);
        (resource, &resource.waiters[follow_up.waiter])
    }

    /// The result type of an operation's `send_and_wait`.
    pub fn job_result<'a>(&'a self, own: &'a Resource, operation: &Operation) -> JobResult<'a> {
        let waiters =
            || (operation.follow_ups.iter()).map(|follow_up| self.waiter_for(own, follow_up).1);
        JobResult {
            item: waiters()
                .find(|waiter| !waiter.gone)
                .map(|waiter| &waiter.item),
            may_remove: waiters().any(|waiter| waiter.gone),
        }
    }

    /// The ways to authenticate that a client offers. Many documents name none though their API needs
    /// one, so such a client offers the two most common.
    pub fn offered_auth(&self) -> Option<IndexMap<String, Auth>> {
        let mut all = self.auth.clone()?;
        if all.is_empty() {
            let usual = [
                ("bearer_token", Scheme::Bearer),
                ("basic_auth", Scheme::Basic),
            ];
            all.extend(usual.map(|(name, scheme)| (name.to_owned(), Auth::of(scheme))));
        }
        Some(all)
    }

    /// The requests with which a client checks whether the API is up: top-level GETs without arguments.
    pub fn probes(&self) -> Vec<String> {
        let operations = self.resources.iter().flat_map(Resource::originals);
        let mut reads = Vec::from_iter(operations.filter(|read| {
            let route = &read.route;
            let is_top_level = route.is_plain() && route.segments.len() == 1;
            read.read_only
                && route.method == Method::Get
                && is_top_level
                && read.arguments().next().is_none()
        }));
        // The routes that every version of an API is likely to have come first.
        reads.sort_by_key(|read| (read.is_successor_only(), read.paging.is_none()));
        let probe = |read: &Operation| {
            let size = (read.paging.as_ref()).and_then(|paging| paging.pages.size.as_ref());
            read.route.path() + &size.map(|size| format!("?{size}=1")).unwrap_or_default()
        };
        reads.into_iter().map(probe).collect()
    }

    /// Whether any call sends a file or a multipart form, which the runtime compiles only on demand.
    pub fn has_uploads(&self) -> bool {
        self.operations()
            .any(|it| it.is_multipart() || it.body().is_some_and(|body| body.ty == Type::Upload))
    }

    /// Whether the crate can read and write XML.
    pub fn has_xml(&self) -> bool {
        let names_xml = |media_type: &String| media_type.to_ascii_lowercase().contains("xml");
        !self.lean_runtime
            || self.format != Some(Format::Json)
            || self.operations().any(|operation| {
                let body = operation.body().map(|body| &body.ty);
                let is_document = |ty: Option<&Type>| {
                    matches!(ty, None | Some(Type::String | Type::Upload | Type::Bytes))
                };
                operation.format == Some(Format::Xml)
                    || (!is_document(body) && operation.body_media_type.iter().any(names_xml))
                    || (!is_document(operation.returns.as_ref())
                        && operation.media_type.iter().any(names_xml))
            })
    }

    /// The type of every property, kind, input and reply.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        let properties = self.models.values().flat_map(|model| &model.properties);
        let kinds = self.unions.values().flat_map(|union| &union.kinds);
        (properties.map(|property| &property.ty))
            .chain(kinds.map(|kind| &kind.ty))
            .chain(self.operations().flat_map(|operation| {
                (operation.inputs.iter().map(|input| &input.ty))
                    .chain(&operation.returns)
                    .chain(operation.reply_variants().flat_map(|reply| &reply.ty))
                    .chain(operation.errors.iter().map(|(_, ty)| ty))
            }))
    }

    /// What to tell users about a call that [only the successor shows](Operation::is_successor_only).
    pub fn successor_notice(&self) -> String {
        let Self {
            product, successor, ..
        } = self;
        format!("{product} is not known to have this call. It is known only from {successor}.")
    }

    /// A host for documentation, where the API has no usual server.
    pub fn example_host(&self) -> &'static str {
        match self.auth {
            None => "appliance.example.com",
            Some(_) => "api.example.com",
        }
    }

    /// How each paged operation is paged.
    pub fn pages(&self) -> impl Iterator<Item = &Pages> {
        self.operations()
            .filter_map(|it| Some(&it.paging.as_ref()?.pages))
    }

    /// The models, then the unions, then the enums.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        (self.models.values().map(|it| &it.item))
            .chain(self.unions.values().map(|it| &it.item))
            .chain(self.enums.values().map(|it| &it.item))
    }
}
