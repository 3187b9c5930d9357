//! What the spec says about site files. `docs/spec-format.md` explains each rule.

use asm_generated::__private::wire::Factory;

pub use super::generated::site::SECTIONS;
use super::generated::site::SITE_RULES;

type Pairs = &'static [(&'static str, &'static str)];

pub struct SiteRules {
    pub assigned: &'static [&'static str],
    /// A property, and the key of the resource whose items it refers to.
    pub references: Pairs,
    pub match_by: &'static [&'static str],
    pub sorted: bool,
    /// A property, and the value that makes an item read-only.
    pub read_only: Pairs,
    /// A secret, and the property that names its account.
    pub passwords: Pairs,
}

impl SiteRules {
    pub const NONE: Self = Self {
        assigned: &[],
        references: &[],
        match_by: &[],
        sorted: false,
        read_only: &[],
        passwords: &[],
    };

    pub fn of(model: Factory) -> &'static Self {
        let name = model().table().name;
        let found = SITE_RULES.iter().find(|it| it.0 == name);
        found.map_or(&Self::NONE, |(_, rules)| rules)
    }

    /// The key of the resource that a property refers to.
    pub fn target(&self, property: &str) -> Option<&'static str> {
        let found = self.references.iter().find(|it| it.0 == property);
        found.map(|(_, resource)| *resource)
    }
}
