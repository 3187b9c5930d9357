//! Builds at run time, from an API's description, the tables that a generated client has as statics.
//!
//! The runtime's codecs, pagers and waiters then work on described values just as they do on compiled
//! models. Tables must be `'static`, so each is leaked when it is first needed. A command runs once,
//! and builds only the few tables that its call reaches.

mod calls;
mod collections;
mod effects;
mod model;
mod routes;
mod types;
mod variants;
mod waiters;

pub use self::calls::{evidence, format, location, style};
pub use self::effects::effect;
pub use self::model::{DescribedModel, model_of};
pub use self::routes::RouteMatcher;
pub use self::types::{Described, ValueType};

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn leak_all<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

pub(crate) fn words(words: &'static [String]) -> &'static [&'static str] {
    leak_all(words.iter().map(String::as_str))
}

fn pairs(
    map: impl IntoIterator<Item = (&'static String, &'static String)>,
) -> &'static [(&'static str, &'static str)] {
    leak_all(map.into_iter().map(|(key, value)| (&**key, &**value)))
}

/// A description with one resource, `pen`, whose items have names.
#[cfg(test)]
pub(crate) fn sample() -> &'static Described {
    let json = r#"{
        "title": "Zoo", "version": "1", "product": "Zoo", "successor": "", "base_path": "", "kinds": [],
        "package": {"name": "zoo", "version": "0.1.0"}, "conventions": {}, "auth_headers": {}, "gaps": [],
        "models": {}, "unions": {}, "enums": {}, "scalars": [],
        "resources": [{
            "key": "pen", "name": "pen", "handle": "PenApi", "feature": "pen", "column_evidence": "guide",
            "operations": [], "waiters": [], "items": {"model": "Pen", "noun": "pen", "has_names": true}
        }]
    }"#;
    Described::new(asm_description::Api::from_json(json).unwrap())
}
