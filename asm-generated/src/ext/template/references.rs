//! Finds the ids of other items in a template's settings.

use crate::__private::wire::{Body, decode, member};
use crate::Value;
use crate::models::{ServiceTemplateSetting, ServiceTemplateSettingType as Type};

/// The resources that a setting of no telling type may refer to. Groups are not among them, because
/// any number could be mistaken for a group's id.
const ANY_RESOURCE: &[&str] = &[
    "network",
    "credential",
    "os_repository",
    "firmware_repository",
    "managed_device",
];

/// The members of a setting that hold its JSON text in parsed form, or ids beside it.
const STRUCTURED_MEMBERS: [&str; 4] = [
    "networkConfiguration",
    "networkIpAddressList",
    "vdsConfiguration",
    "nodeSelection",
];

/// A text in a setting that is, or may be, the id of another item.
///
/// Ids differ between appliances, so a template works on another one only once they are replaced.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct SettingReference {
    id: String,
    resources: &'static [&'static str],
    is_certain: bool,
}

impl SettingReference {
    /// The text.
    #[inline]
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The resources whose items it may identify, named like their accessors: `network`, `credential`.
    #[inline]
    pub fn resources(&self) -> &'static [&'static str] {
        self.resources
    }

    /// Whether its place or its shape shows that it is an id. Otherwise it is one only if an item has it.
    #[inline]
    pub fn is_certain(&self) -> bool {
        self.is_certain
    }
}

/// Whether a text has the shape of the ids that appliances assign: a UUID, or 16 or more hex digits.
#[inline]
pub fn looks_like_id(text: &str) -> bool {
    let digits = || text.chars().filter(|it| *it != '-');
    digits().count() >= 16
        && digits().all(|it| it.is_ascii_hexdigit())
        && digits().any(|it| it.is_ascii_alphabetic())
}

impl ServiceTemplateSetting {
    /// The texts in its value, its choices and its network configuration that may be ids of other items.
    ///
    /// The type does not always tell: a recorded PowerFlex Manager deployment has network ids in settings
    /// of the types `STRING` and `LIST`. So look each text up among the items of its
    /// [`resources`](SettingReference::resources). That `server_pool` holds a group's id is inferred.
    #[inline]
    pub fn references(&self) -> Vec<SettingReference> {
        let mut found = Found(Vec::new());
        let (resources, is_certain): (&[&str], _) = match (&self.type_, self.id()) {
            (Some(Type::Password | Type::Boolean), _) => return Vec::new(),
            (Some(Type::Credential | Type::OsCredential | Type::ScaleIoCredential), _) => {
                (&["credential"], true)
            }
            (_, Some("server_pool")) => (&["device_group"], true),
            _ => (ANY_RESOURCE, false),
        };
        let value = self.value().unwrap_or_default();
        let is_json = value.trim_start().starts_with(['{', '[']);
        match is_json.then(|| decode::<Value>(Body::from_text(value))) {
            Some(Ok(parsed)) => found.search("", &parsed),
            _ => (value.split(',')).for_each(|it| found.add(it.trim(), resources, is_certain)),
        }
        let options = self.options().iter().filter_map(|it| it.value());
        for choice in options.chain(self.possible_values().iter().map(String::as_str)) {
            found.add(choice, resources, false);
        }
        for name in STRUCTURED_MEMBERS {
            found.search(name, &member(self, name).unwrap_or_default());
        }
        found.0
    }
}

struct Found(Vec<SettingReference>);

impl Found {
    #[inline]
    fn add(&mut self, id: &str, resources: &'static [&'static str], is_certain: bool) {
        if !id.is_empty() && !self.0.iter().any(|it| it.id == id) {
            self.0.push(SettingReference {
                id: id.to_owned(),
                resources,
                is_certain: is_certain || looks_like_id(id),
            });
        }
    }

    /// `key` is the name of the member that holds the value, or that holds its list.
    #[inline]
    fn search(&mut self, key: &str, value: &Value) {
        if let Some(items) = value.as_list() {
            return items.iter().for_each(|it| self.search(key, it));
        }
        let is_network = matches!(
            key,
            "networks"
                | "allNetworks"
                | "allNetworkIds"
                | "networkObjects"
                | "networkIpAddressList"
        );
        match value
            .as_str()
            .or(value["id"].as_str().filter(|_| is_network))
        {
            Some(id) if is_network => self.add(id, &["network"], true),
            // Cards, ports and partitions have UUIDs of their own, which mean nothing elsewhere.
            Some(id) if key == "id" && id.contains('-') && looks_like_id(id) => {}
            Some(text) => self.add(text, ANY_RESOURCE, false),
            None => value.members().for_each(|(key, it)| self.search(key, it)),
        }
    }
}
