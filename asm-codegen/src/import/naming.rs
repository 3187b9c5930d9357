//! Makes names readable and distinct. Whether two names clash is decided by the generator's own rules.

pub(super) mod contest;
pub(super) mod english;

use std::collections::{HashMap, HashSet};

use heck::ToUpperCamelCase;

use crate::names::{self, Role};
use crate::read::is_unfit;
use crate::spec::Edition;

/// A name is cut at the last word that ends within this length. A type's name is also that of a file.
const MAX_LENGTH: usize = 64;

/// YAML allows a key 1,024 characters, and an escape takes up to six.
const MAX_WIRE_LENGTH: usize = 1000;

/// The lower-case ASCII words of a name.
pub(super) fn words(text: &str) -> Vec<String> {
    let ascii = crate::names::snake_case(text.replace(|c: char| !c.is_ascii_alphanumeric(), " "));
    let mut length = 0;
    (ascii.split('_').filter(|word| !word.is_empty()))
        .map(|word| word[..word.len().min(MAX_LENGTH)].to_owned())
        .take_while(|word| {
            length += word.len() + 1;
            length <= MAX_LENGTH + 1
        })
        .collect()
}

pub(super) fn snake(text: &str) -> String {
    words(text).join("_")
}

pub(super) fn camel(text: &str) -> String {
    snake(text).to_upper_camel_case()
}

/// The resource that a tag names. In edition 2, `OAuth` is `oauth` and `pet-controller` is `pet`.
pub(super) fn resource_of_tag(edition: Edition, tag: &str) -> String {
    if edition == Edition::One {
        return snake(tag);
    }
    // Where spaces part the words, a capital inside one does not: `GitHub Apps` is `github_apps`.
    let mut words = if tag.trim().contains(' ') {
        english::words(&tag.to_ascii_lowercase())
    } else {
        english::words(tag)
    };
    while let [_, .., last] = &words[..]
        && matches!(&**last, "api" | "apis" | "controller")
    {
        words.pop();
    }
    snake(&words.join("_"))
}

/// The singular of a regular English plural. Any other word is left as it is.
pub(super) fn singular(word: &str) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|it| word.ends_with(it));
    if ends(&["ss", "us", "is", "ias", "eries"]) || word.len() < 4 {
        word.to_owned()
    } else if let Some(stem) = word.strip_suffix("ies") {
        format!("{stem}y")
    } else if ends(&["sses", "xes", "ches", "shes", "tuses", "iases"]) {
        word[..word.len() - 2].to_owned()
    } else {
        word.strip_suffix('s').unwrap_or(word).to_owned()
    }
}

/// Whether a spec can hold this text as the key of a property or of a kind, or as an enum's value.
pub(super) fn is_key(wire: &str) -> bool {
    let length = |c: char| {
        if c.is_ascii_alphanumeric() || c == ' ' {
            1
        } else {
            6
        }
    };
    wire.chars().map(length).sum::<usize>() <= MAX_WIRE_LENGTH
}

/// Whether a spec can hold this text anywhere else, such as in the name of a parameter.
pub(super) fn is_name(text: &str) -> bool {
    is_key(text)
        && !text.trim().is_empty()
        && !text.contains(|c| is_unfit(c) || c == '\n' || c == '\t')
}

/// The Rust names that are in use in one scope.
pub(super) struct Scope {
    /// Every Rust name that a name occupies.
    claims: fn(&str) -> Vec<String>,
    taken: HashSet<String>,
    /// The last number that was added to each name.
    numbers: HashMap<String, usize>,
}

impl Scope {
    pub fn of_types() -> Self {
        Self::new(|key| vec![names::type_module(&names::type_name(key))])
    }

    /// The operations of one resource.
    pub fn of_operations() -> Self {
        Self::new(|name| vec![names::method(name), names::request(name)])
    }

    pub fn new(claims: fn(&str) -> Vec<String>) -> Self {
        Self {
            claims,
            taken: HashSet::new(),
            numbers: HashMap::new(),
        }
    }

    /// Takes a name, if it is usable and free.
    pub fn claim(&mut self, name: &str) -> bool {
        let claims = (self.claims)(name);
        let is_free = !name.is_empty() && !claims.iter().any(|it| self.taken.contains(it));
        if is_free {
            self.taken.extend(claims);
        }
        is_free
    }

    /// Takes `name`, or else the first free name that `numbered` makes of a number from 2.
    pub fn claim_numbered(&mut self, name: &str, numbered: impl Fn(usize) -> String) -> String {
        let mut candidate = name.to_owned();
        while !self.claim(&candidate) {
            let number = self.numbers.entry(name.to_owned()).or_insert(1);
            *number += 1;
            candidate = numbered(*number);
        }
        candidate
    }
}

/// A distinct Rust name for each of `wires`.
pub(super) fn members(role: Role, wires: &[&str]) -> Vec<String> {
    let mut scope = Scope::new(match role {
        Role::Field => |name| vec![name.to_owned(), names::setter(name)],
        _ => |name| vec![name.to_owned()],
    });
    // A sign would be lost, and leave `+1` and `-1` as `n1`.
    let is_signed = |wire: &str| wire.starts_with(['+', '-']);
    let plain = |wire: &str| match role.derive(wire) {
        _ if is_signed(wire) => String::new(),
        name if name.len() > MAX_LENGTH => role.derive(&snake(wire)),
        name => name,
    };
    let mut chosen: Vec<String> = wires.iter().map(|it| plain(it)).collect();
    let mut rivals: HashMap<String, usize> = HashMap::new();
    for name in &chosen {
        *rivals.entry(name.clone()).or_default() += 1;
    }
    // `id` has a better right to its name than `@id` or `id[]`, wherever it stands.
    let is_plain = |c: char| c.is_ascii_alphanumeric();
    let mut order: Vec<usize> = (0..wires.len()).collect();
    order.sort_by_key(|&it| {
        (
            !wires[it].starts_with(is_plain),
            !wires[it].ends_with(is_plain),
        )
    });
    order.retain(|&index| {
        // Of `created<` and `created>`, neither is `created`.
        let needs_words = rivals[&chosen[index]] > 1 && spelt_out(wires[index]) != wires[index];
        needs_words || !scope.claim(&chosen[index])
    });
    for index in order {
        let stem = snake(&spelt_out(wires[index]));
        let numbered = |number| role.derive(&format!("{stem}_{number}"));
        chosen[index] = scope.claim_numbered(&role.derive(&stem), numbered);
    }
    chosen
}

/// The text with a word for each symbol that may be all that sets it apart from another.
fn spelt_out(wire: &str) -> String {
    let mut text = String::new();
    for (position, c) in wire.chars().enumerate() {
        let word = match c {
            '-' if position == 0 => "minus",
            '_' if position == 0 => "underscore",
            '.' if position == 0 => "dot",
            '/' if position == 0 => "slash",
            '+' => "plus",
            '<' => "less",
            '>' => "greater",
            '=' => "equal",
            '!' => "not",
            '*' => "star",
            '@' => "at",
            '$' => "dollar",
            '#' => "hash",
            '%' => "percent",
            '&' => "and",
            '~' => "tilde",
            _ => {
                text.push(c);
                continue;
            }
        };
        text += &format!(" {word} ");
    }
    match text.contains(|c: char| c.is_ascii_alphanumeric()) {
        true => text,
        false if wire.trim().is_empty() => "blank".to_owned(),
        false => "value".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_that_would_clash_get_words_or_numbers() {
        let fields = members(
            Role::Field,
            &["@id", "id", "+1", "-1", "Id", "type", "名前", "with_id"],
        );
        assert_eq!(
            fields,
            [
                "at_id",
                "id",
                "plus_1",
                "minus_1",
                "id_2",
                "type_",
                "value",
                "with_id_3"
            ]
        );
        let variants = members(Role::Variant, &["Mb", "MB", "<=", "", "-1", "1"]);
        assert_eq!(
            variants,
            ["Mb", "Mb2", "LessEqual", "Blank", "Minus1", "N1"]
        );
    }
}
