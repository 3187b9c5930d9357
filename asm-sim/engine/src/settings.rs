//! What a simulator is told besides the description.

use asm_description::ApiKind;

/// How to serve an API. The default serves it as described, over HTTP on any free port.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The port on 127.0.0.1, or 0 for any.
    pub port: u16,
    /// Whether to serve HTTPS.
    pub tls: bool,
    /// Whether to keep the requests.
    pub record: bool,
    /// Decides every random value.
    pub seed: u64,
    /// How many reads show a job as running.
    pub job_polls: u32,
    /// Overrides the base path of the kind and of the API.
    pub base_path: Option<String>,
    /// The kind whose routes are served. `None` serves them all.
    pub kind: Option<&'static ApiKind>,
    /// Whether the base path may be in any case, and a path may end in a slash.
    pub loose_paths: bool,
    /// Whether booleans may be spelt `True` and `False`, and scalars in a body sent as strings.
    pub python_values: bool,
    /// Whether to refuse what lacks a required member, or has a value outside its type. Without this,
    /// a value only has to be readable as its type, which suits a spec that is partly deduced.
    pub is_strict: bool,
    /// The API's own error code for a sort column that does not exist.
    pub bad_sort_code: Option<&'static str>,
    /// The same for a filter that cannot be used.
    pub bad_filter_code: Option<&'static str>,
    /// How items are stored.
    pub items: ItemRules,
}

/// Facts about the items that a description does not hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct ItemRules {
    /// How each new id starts, unless it is an integer.
    pub id_prefix: &'static str,
    /// The models of which no two items may share a name.
    pub uniquely_named: &'static [&'static str],
    /// Models whose items are views of one thing under one id, and so come and go together.
    pub same_item: &'static [&'static str],
    /// The members that a copy of an item must not have.
    pub not_copied: &'static [&'static str],
    /// The properties that say who created an item, and when.
    pub creation_stamp: Option<[&'static str; 2]>,
    /// The properties that say who last changed an item, and when.
    pub update_stamp: Option<[&'static str; 2]>,
    /// The property of a page that counts the items of all pages.
    pub total: Option<&'static str>,
    /// The model whose jobs `Fault::devices_fail` hits.
    pub finds_devices: Option<&'static str>,
    /// Paths whose first placeholder has no `id_of`. Each comes with the model that the placeholder
    /// names, and the member that it holds if that is not the id.
    pub addresses: &'static [(&'static str, &'static str, Option<&'static str>)],
}
