//! From a checked spec to the resolved [`ir::Api`].

mod features;
mod inputs;
mod items;
mod kinds;
mod replies;
mod resources;
mod types;

use indexmap::IndexMap;

use crate::ir::{self, Evidence, Type};
use crate::names;
use crate::spec::{Definitions, Resolved, Spec, TypeRef};

/// Resolves a spec that has passed `check`.
pub fn lower(spec: &Spec) -> ir::Api {
    let scope = Scope::new(spec);
    let models = by_name(
        (spec.models.iter()).map(|(key, model)| types::model(&scope, key, model)),
        |model| &model.item,
    );
    let unions = by_name(
        (spec.unions.iter()).map(|(key, union)| types::union(&scope, key, union)),
        |union| &union.item,
    );
    let enums = by_name(
        (spec.enums.iter()).map(|(key, source)| types::enumeration(&scope, key, source)),
        |enumeration| &enumeration.item,
    );
    let mut scalars: Vec<ir::Scalar> = (spec.scalars.iter())
        .map(|(key, scalar)| types::scalar(&scope, key, scalar))
        .collect();
    scalars.sort_by(|a, b| a.key.cmp(&b.key));

    let resources = resources::lower(&scope, &models);
    let mut api = ir::Api {
        title: spec.api.title.clone(),
        version: spec.api.version.clone(),
        product: (spec.api.product.clone())
            .unwrap_or_else(|| format!("Version {}", spec.api.version)),
        successor: (spec.api.successor.clone()).unwrap_or_else(|| "its successor".to_owned()),
        doc: spec.api.doc.clone(),
        server: spec.api.server.clone(),
        auth: spec.api.auth.clone().filter(|_| !scope.has_asm_login()),
        format: spec.api.format,
        base_path: spec.api.base_path.clone(),
        package: spec.api.package.clone(),
        conventions: spec.api.conventions.clone(),
        auth_headers: spec.api.auth_headers.clone(),
        error_body: (spec.api.error_body.as_deref()).map(|key| scope.model_name(key)),
        gaps: spec.api.gaps.clone(),
        kinds: kinds::lower(&scope, &resources),
        resources,
        models,
        unions,
        enums,
        scalars,
    };
    features::assign(&mut api);
    items::assign(&mut api);
    api
}

fn by_name<T>(items: impl Iterator<Item = T>, item: fn(&T) -> &ir::Item) -> IndexMap<String, T> {
    let mut map: IndexMap<String, T> = items.map(|it| (item(&it).name.clone(), it)).collect();
    map.sort_keys();
    map
}

/// The lookups that all of lowering shares.
struct Scope<'a> {
    spec: &'a Spec,
    evidence: Evidence,
}

impl<'a> Scope<'a> {
    fn new(spec: &'a Spec) -> Self {
        let evidence = spec.api.evidence.unwrap_or(Evidence::Inferred);
        Self { spec, evidence }
    }

    fn has_asm_login(&self) -> bool {
        let auth = self.spec.api.auth.as_ref();
        auth.is_none_or(|all| all.values().any(|it| it.scheme == ir::Scheme::Asm))
    }

    /// ASM's builder lets the user choose a format, so each call must insist on the only one.
    fn forced_format(&self) -> Option<ir::Format> {
        self.spec.api.format.filter(|_| self.has_asm_login())
    }

    fn resolve(&self, ty: &TypeRef) -> Type {
        let name = |chosen| named(chosen, &ty.to_string(), names::type_name);
        match Definitions::of_spec(self.spec).resolve(ty) {
            Resolved::Plain(TypeRef::String) => Type::String,
            Resolved::Plain(TypeRef::Integer) => Type::Integer,
            Resolved::Plain(TypeRef::Number) => Type::Number,
            Resolved::Plain(TypeRef::Boolean) => Type::Boolean,
            Resolved::Plain(TypeRef::DateTime) => Type::DateTime,
            Resolved::Plain(TypeRef::Secret) => Type::Secret,
            Resolved::Plain(TypeRef::Bytes) => Type::Bytes,
            Resolved::Plain(_) => Type::Any,
            Resolved::List(item) => Type::List(Box::new(self.resolve(item))),
            Resolved::Map(value) => Type::Map(Box::new(self.resolve(value))),
            Resolved::Model(key) => Type::Model(self.model_name(key)),
            Resolved::Union(union) => Type::Union(name(&union.name)),
            Resolved::Enum(enumeration) => Type::Enum(name(&enumeration.name)),
            Resolved::Unknown => unreachable!("`check` refuses an unknown type"),
        }
    }

    fn model_name(&self, key: &str) -> String {
        named(&self.spec.models[key].name, key, names::type_name)
    }
}

/// The name that the spec chose, or else the one that `rule` makes from the key.
fn named(chosen: &Option<String>, key: &str, rule: fn(&str) -> String) -> String {
    chosen.clone().unwrap_or_else(|| rule(key))
}
