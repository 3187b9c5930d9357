//! Turns the description's types into the runtime's.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use asm_description::collections::Plan;
use asm_description::{Api, Type};
use asm_runtime::__private::ApiKind;
use asm_runtime::__private::wire::{Blank, Factory, Field, Kind, Wire, blank};
use asm_runtime::{DateTime, Secret, Value};

use super::{collections, leak, model, variants};

/// An API, with the runtime's tables for its types and its calls.
pub struct Described {
    /// The description itself.
    pub api: Api,
    types: Mutex<HashMap<Type, ValueType>>,
    pub(super) kinds: OnceLock<Vec<ApiKind>>,
    plan: OnceLock<Plan>,
}

/// A type of the description, as the codecs need it.
#[derive(Clone, Copy, Debug)]
pub struct ValueType {
    /// What kind of value it is.
    pub kind: Kind,
    /// Makes an empty value of it.
    pub blank: Blank,
}

impl ValueType {
    fn built_in<T: Wire>() -> Self {
        Self {
            kind: T::KIND,
            blank: &blank::<T>,
        }
    }

    pub(super) fn new<T: Field>(
        kind: Kind,
        blank: impl asm_runtime::__private::wire::Make<T> + 'static,
    ) -> Self {
        let blank = leak(move || Box::new(blank()) as Box<dyn Field>);
        Self { kind, blank }
    }
}

impl Described {
    /// Keeps the description until the program ends.
    pub fn new(api: Api) -> &'static Self {
        leak(Self {
            api,
            types: Mutex::default(),
            kinds: OnceLock::new(),
            plan: OnceLock::new(),
        })
    }

    /// The collections that its routes imply.
    pub fn plan(&'static self) -> &'static Plan {
        self.plan.get_or_init(|| Plan::new(&self.api))
    }

    /// The runtime's form of a type. Bytes have none, and count as any value.
    pub fn value_type(&'static self, ty: &Type) -> ValueType {
        if let Some(known) = self.types().get(ty) {
            return *known;
        }
        let built = match ty {
            Type::String => ValueType::built_in::<String>(),
            Type::Formatted(formatted) => self.value_type(&formatted.plain),
            Type::Integer => ValueType::built_in::<i64>(),
            Type::Number => ValueType::built_in::<f64>(),
            Type::Boolean => ValueType::built_in::<bool>(),
            Type::DateTime => ValueType::built_in::<DateTime>(),
            Type::Secret => ValueType::built_in::<Secret>(),
            Type::Any | Type::Bytes | Type::Upload => ValueType::built_in::<Value>(),
            Type::List(item) => collections::list(self.value_type(item)),
            Type::Map(value) => collections::map(self.value_type(value)),
            Type::Model(name) => model::value_type(self, &self.api.models[name]),
            Type::Union(name) => variants::union(self, &self.api.unions[name]),
            Type::Enum(name) => variants::enumeration(&self.api.enums[name]),
        };
        // The runtime compares tables by address, so the first one to be stored is the only one used.
        *self.types().entry(ty.clone()).or_insert(built)
    }

    /// What kind of value a type is to the codecs.
    pub fn kind(&'static self, ty: &Type) -> Kind {
        self.value_type(ty).kind
    }

    /// An empty value of a type.
    pub fn blank(&'static self, ty: &Type) -> Box<dyn Field> {
        (self.value_type(ty).blank)()
    }

    /// Makes empty values of the model with this Rust name.
    pub fn factory(&'static self, model: &str) -> Factory {
        match self.value_type(&Type::Model(model.to_owned())).kind {
            Kind::Model(factory) => factory,
            _ => unreachable!("a model's kind is `Model`"),
        }
    }

    fn types(&self) -> MutexGuard<'_, HashMap<Type, ValueType>> {
        self.types.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
