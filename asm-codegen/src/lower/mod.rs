//! From a checked spec to the resolved [`ir::Api`].

mod calls;
mod features;
mod fields;
mod inputs;
mod items;
mod kinds;
mod replies;
mod resources;
mod types;

use indexmap::IndexMap;

use crate::ir::{self, Evidence, Type};
use crate::names;
use crate::spec::{Definitions, Edition, Predefined, Resolved, Spec, TypeRef};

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
        lean_runtime: false,
        strict_fields: false,
        maybe_setters: false,
        finds_plain_errors: false,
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
    if spec.api.edition() >= Edition::Two {
        api.lean_runtime = !scope.has_asm_login();
        fields::tighten(spec, &mut api);
        calls::extend(spec, &mut api);
    }
    note_formats(&mut api);
    features::assign(&mut api);
    items::assign(&mut api);
    api
}

fn note_formats(api: &mut ir::Api) {
    for property in api
        .models
        .values_mut()
        .flat_map(|model| &mut model.properties)
    {
        property.format = property.ty.format().map(str::to_owned);
    }
    let operations = api
        .resources
        .iter_mut()
        .flat_map(|resource| &mut resource.operations);
    for input in operations.flat_map(|operation| &mut operation.inputs) {
        input.format = input.ty.format().map(str::to_owned);
    }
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
        let resolved = Definitions::of_spec(self.spec).resolve(ty);
        if let (TypeRef::Named(key), Resolved::Plain(plain)) = (ty, &resolved)
            && let Some(formatted) = self.formatted(key, plain)
        {
            return Type::Formatted(Box::new(formatted));
        }
        match resolved {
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

    /// The Rust type of a scalar, unless it is only another name for a built-in type.
    fn formatted(&self, key: &str, plain: &TypeRef) -> Option<ir::Formatted> {
        let (module, name, is_copy) = match self.spec.scalars.get(key) {
            Some(own) => (
                own.rust.as_ref().map(|_| Some("scalars"))?,
                names::type_name(key),
                false,
            ),
            None => {
                let name = Predefined::named(key)?.rust;
                let module = name.starts_with(char::is_uppercase).then_some("values");
                (module, name.to_owned(), key != "base64")
            }
        };
        let (key, plain) = (key.to_owned(), self.resolve(plain));
        Some(ir::Formatted {
            key,
            plain,
            module,
            name,
            is_copy,
        })
    }

    fn date_form(&self, ty: &Type, is_day: bool) -> Option<ir::DateForm> {
        match ty.innermost() {
            Type::DateTime if is_day => Some(ir::DateForm::Day),
            Type::DateTime if self.spec.api.instants => Some(ir::DateForm::Instant),
            _ => None,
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
