//! The tables of enums and unions, and how a word on the wire selects a variant.

use std::fmt;

use super::Evidence;

/// A word that the spec does not list, kept as it came.
#[derive(Clone, Eq, Hash, PartialEq)]
pub struct Unlisted(Box<str>);

impl Unlisted {
    pub(crate) fn new(word: &str) -> Self {
        Self(word.into())
    }

    /// The word as it came.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl AsRef<str> for Unlisted {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Unlisted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, formatter)
    }
}

impl fmt::Display for Unlisted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0)
    }
}

/// One value of an enum.
#[derive(Debug)]
pub struct EnumValue {
    /// The spelling in which a new value is sent.
    pub name: &'static str,
    /// The evidence that it exists.
    pub evidence: Evidence,
    also: &'static [&'static str],
}

impl EnumValue {
    /// A value with one spelling.
    pub const fn new(name: &'static str, evidence: Evidence) -> Self {
        Self {
            name,
            evidence,
            also: &[],
        }
    }

    /// Adds other spellings that are read as this value.
    pub const fn also(mut self, names: &'static [&'static str]) -> Self {
        self.also = names;
        self
    }

    fn spellings(&self) -> impl Iterator<Item = &'static str> {
        self.also.iter().copied().chain([self.name])
    }
}

/// An enum's name and values.
#[derive(Debug)]
pub struct EnumTable {
    /// The Rust name.
    pub name: &'static str,
    /// The values, in the order of the variants.
    pub values: &'static [EnumValue],
    /// Whether its values are sent as numbers.
    pub is_integer: bool,
    pub(super) literals: &'static [&'static str],
}

impl EnumTable {
    /// Names the values that JSON has as numbers or booleans, in an enum that also has strings.
    pub const fn literals(mut self, words: &'static [&'static str]) -> Self {
        self.literals = words;
        self
    }

    /// The table of an enum.
    pub const fn new(name: &'static str, values: &'static [EnumValue]) -> Self {
        Self {
            name,
            values,
            is_integer: false,
            literals: &[],
        }
    }

    /// Makes its values JSON numbers. Each one's word is its decimal digits.
    pub const fn integers(mut self) -> Self {
        self.is_integer = true;
        self
    }

    /// Whether a value has exactly this spelling.
    pub(super) fn lists_exactly(&self, word: &str) -> bool {
        let mut spellings = self.values.iter().flat_map(EnumValue::spellings);
        spellings.any(|it| it == word)
    }

    /// The position of the value that a word means.
    pub fn find(&self, word: &str) -> Option<usize> {
        let values = || self.values.iter();
        values()
            .position(|value| value.name == word)
            .or_else(|| values().position(|value| value.also.contains(&word)))
            .or_else(|| only(values().map(|it| it.spellings().any(|name| alike(name, word)))))
    }

    /// The spelling in which the value at a position is sent.
    pub fn word(&self, position: usize) -> &'static str {
        self.values[position].name
    }
}

/// A union's name and kinds.
#[derive(Debug)]
pub struct UnionTable {
    /// The Rust name.
    pub name: &'static str,
    /// The property that names the kind in JSON.
    pub tag: &'static str,
    /// The kinds, in the order of the variants.
    pub kinds: &'static [&'static str],
    xml_suffix: Option<&'static str>,
}

impl UnionTable {
    /// The table of a union.
    pub const fn new(
        name: &'static str,
        tag: &'static str,
        kinds: &'static [&'static str],
    ) -> Self {
        Self {
            name,
            tag,
            kinds,
            xml_suffix: None,
        }
    }

    /// Sets the suffix that identifies the XML element of an unlisted kind, such as `Credential`.
    pub const fn xml_suffix(mut self, suffix: &'static str) -> Self {
        self.xml_suffix = Some(suffix);
        self
    }

    /// The position of the kind that a word means.
    pub fn find(&self, word: &str) -> Option<usize> {
        let kinds = || self.kinds.iter();
        kinds()
            .position(|kind| *kind == word)
            .or_else(|| only(kinds().map(|kind| alike(kind, word))))
    }

    /// Whether an element of this name is one of the kinds, listed or not.
    pub(super) fn has_element(&self, name: &str) -> bool {
        self.find(name).is_some() || self.xml_suffix.is_some_and(|end| name.ends_with(end))
    }
}

/// Whether two words differ only in case, spaces and underscores.
pub(super) fn alike(one: &str, other: &str) -> bool {
    fn letters(word: &str) -> impl Iterator<Item = u8> {
        word.bytes()
            .filter(|byte| *byte != b'_' && !byte.is_ascii_whitespace())
            .map(|byte| byte.to_ascii_lowercase())
    }
    letters(one).eq(letters(other))
}

/// The position of the only match. `None` if it is ambiguous, as `mb` is between `Mb` and `MB`.
fn only(mut matches: impl Iterator<Item = bool>) -> Option<usize> {
    let first = matches.position(|is_match| is_match)?;
    (!matches.any(|is_match| is_match)).then_some(first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loose_match_counts_only_when_it_is_the_only_one() {
        static UNITS: EnumTable = EnumTable::new(
            "Unit",
            &[
                EnumValue::new("Mb", Evidence::Guide),
                EnumValue::new("MB", Evidence::Guide),
                EnumValue::new("GIGA_BYTE", Evidence::Guide).also(&["GB"]),
            ],
        );
        let found = ["Mb", "MB", "mb", "Giga Byte", "gb", "TB"].map(|word| UNITS.find(word));
        assert_eq!(found, [Some(0), Some(1), None, Some(2), Some(2), None]);
    }
}
