//! The variables that an export names for secrets, such as `SITE_USERS_ANN_PASSWORD`.
//!
//! Those words do not tell `ann` from `Ann`, nor `Сервер` from `Шасси`. So they stand alone only for
//! one spelling of an item's name. Every other spelling adds `__` and a hash, which depends on no other item.

use std::collections::{HashMap, HashSet};

use super::Section;
use super::slots::VARIABLE_KEYS;
use crate::values::schema;
use crate::values::yaml::Node;

const PREFIX: &str = "SITE_";
const BEFORE_HASH: &str = "__";
const HASH_DIGITS: usize = 12;

/// Where a secret is.
pub struct Place<'a> {
    pub section: Section,
    /// Empty for a single setting.
    pub item: &'a str,
    /// The keys of the list entries around it.
    pub keys: &'a [String],
    /// Its path in the item, which ends in its member.
    pub path: &'a str,
}

/// The variables of one export.
#[derive(Default)]
pub struct Variables(HashSet<String>);

impl Variables {
    pub fn name(&mut self, place: &Place<'_>) -> String {
        let (section, item, path) = (place.section.key, place.item, place.path);
        let member = path.rsplit('.').next().unwrap_or_default();
        let all = format!("{section} {item} {} {member}", place.keys.join(" "));
        let stem = format!("{PREFIX}{}", words(&all).join("_").to_ascii_uppercase());
        // Two secrets of one item can still have the same words.
        if is_spelt_by_words(place, member) && self.0.insert(stem.clone()) {
            return stem;
        }
        let hash = hash(&format!("{section}\0{item}\0{path}"));
        format!("{stem}{BEFORE_HASH}{hash:0HASH_DIGITS$X}")
    }
}

fn words(text: &str) -> Vec<&str> {
    let parts = text.split(|letter: char| !letter.is_ascii_alphanumeric());
    parts.filter(|word| !word.is_empty()).collect()
}

/// Whether the item's name can be read back from the words of the variable.
fn is_spelt_by_words(place: &Place<'_>, member: &str) -> bool {
    let (model, name_words) = (place.section.model(), words(place.item));
    let mut accounts = schema::passwords(schema::site_rules(model));
    let is_account = accounts.any(|(_, account)| Some(account) == model().table().name_property());
    // An account is spelt like `ann.lee`, and any other item like `Linux root`.
    let mut usual = name_words
        .join(if is_account { "." } else { " " })
        .to_ascii_lowercase();
    if let Some(initial) = usual.get_mut(..1).filter(|_| !is_account) {
        initial.make_ascii_uppercase();
    }
    // Keys follow the name, so they would hide where a name of several words ends.
    let has_clear_keys = place.keys.is_empty()
        || name_words.len() <= 1
            && place
                .keys
                .iter()
                .all(|key| key.is_ascii() && !key.starts_with('#'));
    place.item == usual && has_clear_keys && words(member) == [member]
}

/// FNV-1a, folded to 48 bits. Stored scripts and plans depend on it, so it must never change.
pub fn hash(text: &str) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    let hash = text.bytes().fold(0xCBF2_9CE4_8422_2325, step);
    (hash ^ (hash >> 48)) & 0xFFFF_FFFF_FFFF
}

/// Earlier exports named variables without a hash, and scripts still set those.
pub struct FormerNames<'a>(HashMap<&'a str, HashSet<&'a str>>);

impl<'a> FormerNames<'a> {
    pub fn of_files(roots: &'a [Node]) -> Self {
        let (mut by_stem, mut nodes) = (HashMap::<_, HashSet<_>>::new(), Vec::from_iter(roots));
        while let Some(node) = nodes.pop() {
            if let Some(name) = VARIABLE_KEYS.iter().find_map(|key| node.get(key)?.text()) {
                by_stem.entry(stem(name)).or_default().insert(name);
            }
            nodes.extend(node.items().unwrap_or_default());
            nodes.extend(
                node.entries()
                    .into_iter()
                    .flatten()
                    .map(|entry| &entry.value),
            );
        }
        Self(by_stem)
    }

    /// The name without its hash if only that is set, and no other secret of the file could be meant.
    pub fn in_use<'n>(&self, name: &'n str) -> &'n str {
        let (stem, is_set) = (stem(name), |name| std::env::var_os(name).is_some());
        let is_clear = self.0.get(stem).is_some_and(|names| names.len() == 1);
        if is_clear && !is_set(name) && is_set(stem) {
            stem
        } else {
            name
        }
    }
}

fn stem(name: &str) -> &str {
    let is_hash = |text: &str| {
        text.len() == HASH_DIGITS && text.bytes().all(|digit| digit.is_ascii_hexdigit())
    };
    match name.rsplit_once(BEFORE_HASH) {
        Some((stem, hash)) if stem.starts_with(PREFIX) && is_hash(hash) => stem,
        _ => name,
    }
}
