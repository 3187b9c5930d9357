//! The ids of other items that the spec cannot point to, because they are inside text.

use asm_runtime::__private::wire::Factory;
use asm_runtime::Value;

use crate::terminal::failure::Result;
use crate::values::validation::Checks;

/// A product's own rules for its items, beyond what its spec can state.
pub trait Rules: Checks {
    /// Whether the texts of this model may hold the ids of other items.
    fn embeds_ids(&self, _model: Factory) -> bool {
        false
    }

    /// The texts that may be ids in an object of such a model. It is given without its secrets.
    fn embedded_ids(&self, _object: &Value) -> Result<Vec<Candidate>> {
        Ok(Vec::new())
    }
}

/// For a product that has no rules of its own.
impl Rules for () {}

/// A text that is, or may be, the id of another item.
pub struct Candidate {
    /// The text.
    pub id: String,
    /// The keys of the resources whose items it may identify.
    pub resources: &'static [&'static str],
    /// Whether its place or its shape shows that it is an id. Otherwise it is one only if an item has it.
    pub is_certain: bool,
    /// Whether it is only offered as a choice. That alone does not keep its item from being pruned.
    pub is_choice: bool,
}

/// Whether a text has the shape of the ids that servers assign: a UUID, or 16 or more hex digits.
pub fn looks_like_id(text: &str) -> bool {
    let digits = || text.chars().filter(|letter| *letter != '-');
    digits().count() >= 16
        && digits().all(|digit| digit.is_ascii_hexdigit())
        && digits().any(|digit| digit.is_ascii_alphabetic())
}
