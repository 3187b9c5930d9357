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
use crate::spec::{Spec, TypeRef};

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
        match ty {
            TypeRef::String => Type::String,
            TypeRef::Integer => Type::Integer,
            TypeRef::Number => Type::Number,
            TypeRef::Boolean => Type::Boolean,
            TypeRef::DateTime => Type::DateTime,
            TypeRef::Secret => Type::Secret,
            TypeRef::Any => Type::Any,
            TypeRef::Bytes => Type::Bytes,
            TypeRef::List(item) => Type::List(Box::new(self.resolve(item))),
            TypeRef::Map(value) => Type::Map(Box::new(self.resolve(value))),
            TypeRef::Named(key) => self.resolve_key(key),
        }
    }

    fn resolve_key(&self, key: &str) -> Type {
        if let Some(scalar) = self.spec.scalars.get(key) {
            self.resolve(&scalar.ty)
        } else if let Some(source) = self.spec.enums.get(key) {
            Type::Enum(named(&source.name, key, names::type_name))
        } else if let Some(union) = self.spec.unions.get(key) {
            Type::Union(named(&union.name, key, names::type_name))
        } else {
            Type::Model(self.model_name(key))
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
