//! Which values a setting allows, and how the appliance spells them.

use std::ops::RangeInclusive;

use crate::models::{
    NetworkConfiguration, ServiceTemplateSetting, ServiceTemplateSettingType as SettingType,
};
use crate::{__private as rt, Model};

/// A message lists at most this many choices.
const CHOICES_SHOWN: usize = 12;

impl ServiceTemplateSetting {
    /// The label and the value of each choice that it offers, such as a network's name and its id.
    #[inline]
    pub fn choices(&self) -> Vec<(&str, &str)> {
        let mut offered = Vec::new();
        for option in self.options() {
            offered.push((option.name(), option.value()));
        }
        let labels = self.possible_values_display_name();
        for (at, value) in self.possible_values().iter().enumerate() {
            offered.push((labels.get(at).map(String::as_str), Some(value.as_str())));
        }
        let mut choices = Vec::new();
        for (label, value) in offered {
            // A choice without a value is a placeholder, such as "Select a network".
            if let Some(value) = value.filter(|it| !it.is_empty())
                && !choices.iter().any(|(_, known)| *known == value)
            {
                choices.push((label.filter(|it| !it.is_empty()).unwrap_or(value), value));
            }
        }
        choices
    }

    /// The numbers that an integer setting allows.
    #[inline]
    pub fn limits(&self) -> RangeInclusive<i64> {
        // Recorded settings without limits have 0 for both.
        match (self.min, self.max) {
            (None | Some(0), Some(0)) => i64::MIN..=i64::MAX,
            (min, max) => {
                let min = min.unwrap_or(i64::MIN);
                min..=max.filter(|max| *max >= min).unwrap_or(i64::MAX)
            }
        }
    }
}

/// The text to store for these items. The error is a phrase about the value, and never quotes it.
#[inline]
pub(super) fn spelling(setting: &ServiceTemplateSetting, items: &[&str]) -> Result<String, String> {
    let choices = setting.choices();
    if setting.type_ == Some(SettingType::List) {
        return list(&choices, items);
    }
    let &[text] = items else {
        return Err("is a list, but the setting takes one value".to_owned());
    };
    match setting.type_ {
        _ if text.is_empty() => Ok(String::new()),
        _ if super::is_masked(setting, text) => Err("is a mask, and not the secret".to_owned()),
        Some(SettingType::Boolean) => match text.trim().to_lowercase().as_str() {
            "true" | "yes" | "on" => Ok("true".to_owned()),
            "false" | "no" | "off" => Ok("false".to_owned()),
            _ => Err("is not true or false".to_owned()),
        },
        _ if !choices.is_empty() => choose(&choices, text).map(str::to_owned),
        Some(SettingType::Integer) => integer(setting.limits(), text),
        _ if holds_network_configuration(setting) => match NetworkConfiguration::from_json(text) {
            Ok(_) => Ok(text.to_owned()),
            Err(_) => Err("is not a network configuration in JSON".to_owned()),
        },
        // Settings of other types hold JSON, and exceed their `maxLength` in recorded bodies.
        Some(SettingType::String | SettingType::Password) => match setting.max_length {
            Some(most @ 1..) if text.chars().count() as u64 > most.unsigned_abs() => {
                Err(format!("is longer than {most} characters"))
            }
            _ => Ok(text.to_owned()),
        },
        _ => Ok(text.to_owned()),
    }
}

/// Sets the value. Some settings repeat it in parsed form, which must not keep the old one.
#[inline]
pub(super) fn store(setting: &mut ServiceTemplateSetting, text: String) {
    if setting.value() == Some(&text) {
        return;
    }
    if holds_network_configuration(setting) {
        setting.network_configuration = NetworkConfiguration::from_json(&text).ok().map(Box::new);
    }
    setting.fault_set_settings = None;
    setting.networks = None;
    setting.node_selection = None;
    setting.protection_domain_settings = None;
    setting.raid_configuration = None;
    setting.scale_io_disk_configuration = None;
    setting.vds_configuration = None;
    setting.value = Some(text);
}

#[inline]
pub(super) fn holds_network_configuration(setting: &ServiceTemplateSetting) -> bool {
    matches!(
        setting.type_,
        Some(SettingType::NetworkConfiguration | SettingType::SoftwareNetworkConfiguration)
    )
}

#[inline]
fn integer(limits: RangeInclusive<i64>, text: &str) -> Result<String, String> {
    match text.trim().parse::<i64>() {
        Ok(number) if number < *limits.start() => Err(format!("is below {}", limits.start())),
        Ok(number) if number > *limits.end() => Err(format!("is above {}", limits.end())),
        Ok(number) => Ok(number.to_string()),
        Err(_) => Err("is not a whole number".to_owned()),
    }
}

/// The appliance separates the values of a list with commas.
#[inline]
fn list(choices: &[(&str, &str)], items: &[&str]) -> Result<String, String> {
    let mut values = Vec::new();
    for item in items {
        // A label may hold a comma itself.
        if let Ok(value) = choose(choices, item) {
            values.push(value);
            continue;
        }
        for part in item.split(',').map(str::trim).filter(|it| !it.is_empty()) {
            values.push(match choices {
                [] => part,
                _ => choose(choices, part).map_err(|why| format!("has an item that {why}"))?,
            });
        }
    }
    Ok(values.join(","))
}

/// The value of the choice that `text` names: by value, else by label, else by either in any case.
#[inline]
fn choose<'a>(choices: &[(&'a str, &'a str)], text: &str) -> Result<&'a str, String> {
    let folded = text.trim().to_lowercase();
    for rank in 0..3 {
        let mut matching = Vec::new();
        for &(label, value) in choices {
            let is_match = match rank {
                0 => value == text,
                1 => label == text,
                _ => label.to_lowercase() == folded || value.to_lowercase() == folded,
            };
            if is_match {
                matching.push(value);
            }
        }
        match matching[..] {
            [] => {}
            [value] => return Ok(value),
            ref several => {
                return Err(format!(
                    "names several choices; give one of their values: {}",
                    several.join(", ")
                ));
            }
        }
    }
    let (mut shown, mut words) = (Vec::new(), Vec::new());
    for &(label, value) in choices {
        if shown.len() < CHOICES_SHOWN {
            shown.push(format!("{label:?}"));
        }
        words.extend([label, value]);
    }
    if choices.len() > CHOICES_SHOWN {
        shown.push(format!("and {} more", choices.len() - CHOICES_SHOWN));
    }
    let hint = rt::nearest_hint(text, words.into_iter());
    Err(format!("is not one of {}{hint}", shown.join(", ")))
}
