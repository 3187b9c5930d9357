//! What a type's name stands for. Both `check` and `lower` resolve names here.

use indexmap::IndexMap;

use super::{Enum, File, Model, Predefined, Scalar, Spec, TypeRef, Union};

/// A type, with a scalar replaced by what it stands for.
#[derive(Clone, Copy)]
pub(crate) enum Resolved<'a> {
    Plain(&'a TypeRef),
    List(&'a TypeRef),
    Map(&'a TypeRef),
    /// With the model's key.
    Model(&'a str),
    Union(&'a Union),
    Enum(&'a Enum),
    /// An unknown type. `check` reports it where it is named, and its other rules skip it.
    Unknown,
}

/// The types that a spec defines.
#[derive(Clone, Copy)]
pub(crate) struct Definitions<'a> {
    models: &'a IndexMap<String, Model>,
    unions: &'a IndexMap<String, Union>,
    enums: &'a IndexMap<String, Enum>,
    scalars: &'a IndexMap<String, Scalar>,
}

impl<'a> Definitions<'a> {
    pub fn of_file(
        File {
            models,
            unions,
            enums,
            scalars,
            ..
        }: &'a File,
    ) -> Self {
        Self {
            models,
            unions,
            enums,
            scalars,
        }
    }

    pub fn of_spec(
        Spec {
            models,
            unions,
            enums,
            scalars,
            ..
        }: &'a Spec,
    ) -> Self {
        Self {
            models,
            unions,
            enums,
            scalars,
        }
    }

    pub fn resolve(self, ty: &'a TypeRef) -> Resolved<'a> {
        match ty {
            TypeRef::List(item) => Resolved::List(item),
            TypeRef::Map(value) => Resolved::Map(value),
            TypeRef::Named(key) => self.named(key),
            plain => Resolved::Plain(plain),
        }
    }

    pub fn named(self, key: &'a str) -> Resolved<'a> {
        if self.models.contains_key(key) {
            return Resolved::Model(key);
        }
        let scalar = self.scalars.get(key).filter(|scalar| scalar.ty.is_scalar());
        (scalar.map(|scalar| Resolved::Plain(&scalar.ty)))
            .or_else(|| self.enums.get(key).map(Resolved::Enum))
            .or_else(|| self.unions.get(key).map(Resolved::Union))
            .or_else(|| Predefined::named(key).map(|scalar| Resolved::Plain(&scalar.plain)))
            .unwrap_or(Resolved::Unknown)
    }
}
