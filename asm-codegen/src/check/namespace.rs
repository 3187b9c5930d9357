//! Sets of names that must differ, and the rules for a single name.

use std::collections::HashMap;

use crate::diagnostics::{Report, Spot};
use crate::names::Role;
use crate::read::Place;

pub(super) const CHOOSE_A_NAME: &str = "choose another name for one with `name`";

/// Names that must differ from each other.
pub(super) struct Namespace<'a> {
    /// The middle of the error message, as in "`a` and `b` both become the field `x`".
    clash: &'static str,
    help: &'static str,
    taken: HashMap<String, (&'a str, Spot)>,
}

impl<'a> Namespace<'a> {
    pub fn new(clash: &'static str, help: &'static str) -> Self {
        let taken = HashMap::new();
        Self { clash, help, taken }
    }

    /// For names that are used as written, and so clash only if one is given twice.
    pub fn of_keys() -> Self {
        Self::new("are both", "rename one")
    }

    /// Gives `name` to the item that the spec calls `key`, and says whether it was free.
    pub fn claim(&mut self, name: &str, key: &'a str, at: Spot, report: &mut Report) -> bool {
        match self.taken.get(name) {
            Some(&(first_key, first)) if first_key == key => {
                given_twice(key, at, first, report);
                false
            }
            _ => self.claim_apart(name, key, at, report),
        }
    }

    /// Like `claim`, but two items may have the same key, such as a path and a query parameter.
    pub fn claim_apart(&mut self, name: &str, key: &'a str, at: Spot, report: &mut Report) -> bool {
        let Some(&(first_key, first)) = self.taken.get(name) else {
            self.taken.insert(name.to_owned(), (key, at));
            return true;
        };
        let message = format!("`{first_key}` and `{key}` {} `{name}`", self.clash);
        report.conflict(at, (first, "the first"), message, self.help);
        false
    }

    /// Claims each wire spelling of `key`, and stops at the first clash. A key may repeat its own.
    pub fn claim_spellings(&mut self, key: &'a str, all: Vec<(&str, Spot)>, report: &mut Report) {
        for (spelling, at) in all {
            let is_own = (self.taken.get(spelling)).is_some_and(|(owner, _)| *owner == key);
            let is_sound = is_own || spelling == key || wire_name(spelling, at, report);
            if !(is_own || is_sound && self.claim(spelling, key, at, report)) {
                return;
            }
        }
    }
}

/// The alternative spellings under `printed` and `also`.
pub(super) fn other_spellings<'a>(
    printed: &'a Option<String>,
    also: &'a [String],
    at: Place<'_>,
) -> impl Iterator<Item = (&'a str, Spot)> {
    let printed = printed.iter().map(move |it| (it, at.get("printed")));
    (printed.chain(at.get("also").zip(also))).map(|(it, at)| (it.as_str(), at.into()))
}

pub(super) fn given_twice(what: &str, at: Spot, first: Spot, report: &mut Report) {
    let message = format!("`{what}` is given twice");
    let help = "remove or rename one";
    report.conflict(at, (first, "first given here"), message, help);
}

/// The words of a list with their places. A repeated one is reported and left out.
pub(super) fn distinct<'a, 'p>(
    words: &'a [String],
    list: Place<'p>,
    report: &mut Report,
) -> Vec<(&'a str, Place<'p>)> {
    let mut seen = Namespace::of_keys();
    (list.zip(words.iter().map(String::as_str)))
        .filter(|(word, at)| seen.claim(word, word, at.key(), report))
        .collect()
}

/// The Rust name of the item at `at`: the one under its `name`, or else the one made from its key.
pub(super) fn rust_name(
    role: Role,
    key: &str,
    chosen: Option<&String>,
    at: Place<'_>,
    report: &mut Report,
) -> Option<(String, Spot)> {
    if let Some(name) = chosen {
        let at = at.get("name").into();
        return chosen_name(role, name, at, report).then(|| (name.clone(), at));
    }
    let help = match role {
        Role::Variant => "write `values` as a map, and give this one a `name`",
        _ => "choose one with `name`",
    };
    has_letters(key, at.key(), help, report).then(|| (role.derive(key), at.key()))
}

/// Whether an explicit `name` is a valid Rust name that is not reserved.
pub(super) fn chosen_name(role: Role, name: &str, at: Spot, report: &mut Report) -> bool {
    let (message, help) = if !role.is_well_formed(name) {
        let message = format!("`{name}` is not a Rust name in {}", role.case());
        match role.derive(name) {
            fixed if fixed.is_empty() => (message, "use ASCII letters and digits".to_owned()),
            fixed => (message, format!("write `{fixed}`")),
        }
    } else if role.is_reserved(name) {
        let message = format!("`{name}` is taken by Rust or by the generated code");
        (message, format!("choose another name, such as `{name}_`"))
    } else {
        return true;
    };
    report.error(at, message, help);
    false
}

/// Whether a Rust name can be made from `key`.
pub(super) fn has_letters(key: &str, at: Spot, help: &str, report: &mut Report) -> bool {
    let is_usable = key.contains(|c: char| c.is_ascii_alphanumeric());
    if !is_usable {
        let message = format!("`{key}` has no ASCII letter or digit to make a Rust name of");
        report.error(at, message, help);
    }
    is_usable
}

/// Whether a name can be sent, and be shown on one line.
pub(super) fn wire_name(name: &str, at: Spot, report: &mut Report) -> bool {
    let is_sound = !name.trim().is_empty() && !name.contains(['\n', '\t']);
    if !is_sound {
        let message = "a name cannot be blank, or hold a tab or a line break";
        report.error(at, message, "write it as it is sent");
    }
    is_sound
}

pub(crate) fn is_xml_name(name: &str) -> bool {
    let mut chars = name.chars();
    let starts_well = chars.next().is_some_and(|c| c.is_alphabetic() || c == '_');
    starts_well && chars.all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

/// For names that only XML uses. A JSON key may be anything, as an API need not offer XML.
pub(super) fn xml_name(name: &str, at: Place<'_>, report: &mut Report) {
    if !is_xml_name(name) {
        let help = "start with a letter or `_`, then use letters, digits and `_-.`";
        report.error(at, format!("`{name}` is not a valid XML name"), help);
    }
}
