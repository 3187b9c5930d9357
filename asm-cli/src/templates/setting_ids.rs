//! Finds the ids of other items in a template's settings.

use std::collections::HashSet;

use asm_cli_engine::items::site::{Candidate, Rules, looks_like_id};
use asm_cli_engine::terminal::failure::Result;
use asm_generated::__private::wire::{
    Body, Factory, Field, Kind, decode, decode_leniently, member,
};
use asm_generated::Value;
use asm_generated::models::{ServiceTemplateSetting, ServiceTemplateSettingType as Type};

use super::TemplateRules;

/// The resources that a setting may refer to if its type does not say. Groups are not among them, because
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

impl Rules for TemplateRules {
    fn embeds_ids(&self, model: Factory) -> bool {
        Kind::Model(model).to_string() == ServiceTemplateSetting::default().kind_of().to_string()
    }

    fn embedded_ids(&self, object: &Value) -> Result<Vec<Candidate>> {
        let mut setting = ServiceTemplateSetting::default();
        decode_leniently(&mut setting, Body::from_text(&object.to_json()))?;
        Ok(candidates(&setting))
    }
}

/// The texts in a setting's value, choices and network configuration that may be ids of other items.
///
/// The type does not always tell: a recorded PowerFlex Manager deployment has network ids in settings
/// of the types `STRING` and `LIST`. That `server_pool` holds a group's id is inferred.
fn candidates(setting: &ServiceTemplateSetting) -> Vec<Candidate> {
    let mut found = Found::default();
    let (resources, is_certain): (&[&str], _) = match (&setting.type_, setting.id()) {
        (Some(Type::Password | Type::Boolean), _) => return Vec::new(),
        (Some(Type::Credential | Type::OsCredential | Type::ScaleIoCredential), _) => {
            (&["credential"], true)
        }
        (_, Some("server_pool")) => (&["device_group"], true),
        _ => (ANY_RESOURCE, false),
    };
    let value = setting.value().unwrap_or_default();
    let is_json = value.trim_start().starts_with(['{', '[']);
    match is_json.then(|| decode::<Value>(Body::from_text(value))) {
        Some(Ok(parsed)) => found.search("", &parsed),
        _ => (value.split(',')).for_each(|id| found.add(id.trim(), resources, is_certain)),
    }
    for name in STRUCTURED_MEMBERS {
        found.search(name, &member(setting, name).unwrap_or_default());
    }
    let in_use = found.candidates.len();
    let options = setting.options().iter().filter_map(|option| option.value());
    for choice in options.chain(setting.possible_values().iter().map(String::as_str)) {
        found.add(choice, resources, false);
    }
    for choice in &mut found.candidates[in_use..] {
        choice.is_choice = true;
    }
    found.candidates
}

#[derive(Default)]
struct Found {
    candidates: Vec<Candidate>,
    ids: HashSet<String>,
}

impl Found {
    fn add(&mut self, id: &str, resources: &'static [&'static str], is_certain: bool) {
        if !id.is_empty() && self.ids.insert(id.to_owned()) {
            self.candidates.push(Candidate {
                id: id.to_owned(),
                resources,
                is_certain: is_certain || looks_like_id(id),
                is_choice: false,
            });
        }
    }

    /// `key` is the name of the member that holds the value, or that holds its list.
    fn search(&mut self, key: &str, value: &Value) {
        if let Some(items) = value.as_list() {
            return items.iter().for_each(|item| self.search(key, item));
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
            None => value
                .members()
                .for_each(|(key, member)| self.search(key, member)),
        }
    }
}

#[cfg(test)]
mod tests {
    use asm_generated::Model;

    use super::*;

    fn found(json: &str) -> Vec<String> {
        let all = candidates(&ServiceTemplateSetting::from_json(json).unwrap());
        let describe = |candidate: &Candidate| {
            format!(
                "{} {} {}",
                candidate.id, candidate.resources[0], candidate.is_certain
            )
        };
        all.iter().map(describe).collect()
    }

    #[test]
    fn a_setting_tells_which_of_its_texts_are_ids() {
        assert_eq!(
            found(r#"{"type": "OSCREDENTIAL", "value": "c1"}"#),
            ["c1 credential true"]
        );
        assert!(found(r#"{"type": "PASSWORD", "value": "c1"}"#).is_empty());
        assert_eq!(
            found(r#"{"type": "LIST", "value": "n1, 00aa11bb22cc33dd"}"#),
            ["n1 network false", "00aa11bb22cc33dd network true"]
        );
        let cards = r#"{"networkConfiguration": {"id": "00aa11bb-22cc-33dd-44ee-55ff66aa77bb",
            "interfaces": [{"interfaces": [{"partitions": [{"networks": ["n1"]}]}]}]}}"#;
        assert_eq!(found(cards), ["n1 network true"]);
    }
}
