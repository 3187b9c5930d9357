//! Values whose types come from the description: how they are read, changed, compared and checked.

pub mod assignments;
pub(crate) mod changes;
pub(crate) mod document;
pub mod member_path;
pub(crate) mod patch;
pub(crate) mod placeholders;
pub(crate) mod schema;
pub(crate) mod unknown;
pub mod validation;
pub(crate) mod walk;
#[expect(missing_docs, reason = "a tree's parts have YAML's own names")]
pub mod yaml;
