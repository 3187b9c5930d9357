//! JSON whose objects keep their order. serde_json's `preserve_order` would affect the whole workspace.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use serde::Serialize;

use crate::ir::Evidence;

#[derive(Clone, Serialize)]
#[serde(untagged)]
pub(super) enum Json {
    List(Vec<Json>),
    Object(Object),
    Plain(serde_json::Value),
}

#[derive(Clone, Default, Serialize)]
pub(super) struct Object(pub(super) IndexMap<String, Json, RandomState>);

/// An object of one member.
pub(super) fn object(key: &str, value: impl Into<Json>) -> Object {
    Object::default().with(key, value)
}

impl Object {
    pub(super) fn insert(&mut self, key: &str, value: impl Into<Json>) {
        self.0.insert(key.to_owned(), value.into());
    }

    pub(super) fn with(mut self, key: &str, value: impl Into<Json>) -> Self {
        self.insert(key, value);
        self
    }

    pub(super) fn with_some(self, key: &str, value: Option<impl Into<Json>>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    /// Adds a member unless it is false or empty.
    pub(super) fn with_any(self, key: &str, value: impl Into<Json>) -> Self {
        self.with_some(key, Some(value.into()).filter(|it| !it.is_blank()))
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }
}

impl Json {
    fn is_blank(&self) -> bool {
        match self {
            Self::Plain(value) => *value == false || *value == "",
            Self::List(items) => items.is_empty(),
            Self::Object(object) => object.0.is_empty(),
        }
    }
}

impl<K: Into<String>, V: Into<Json>> FromIterator<(K, V)> for Object {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        Self(
            (members
                .into_iter()
                .map(|(key, value)| (key.into(), value.into())))
            .collect(),
        )
    }
}

impl From<Object> for Json {
    fn from(object: Object) -> Self {
        Self::Object(object)
    }
}

impl<T: Into<Json>> From<Vec<T>> for Json {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl From<Evidence> for Json {
    fn from(evidence: Evidence) -> Self {
        evidence.as_str().into()
    }
}

macro_rules! plain {
    ($($ty:ty),*) => {$(
        impl From<$ty> for Json {
            fn from(value: $ty) -> Self {
                Self::Plain(value.into())
            }
        }
    )*};
}

plain!(&str, String, bool, u32, i64, serde_json::Number);
