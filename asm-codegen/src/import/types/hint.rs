//! What an inline schema might be called, by the place where it stands.

use crate::import::naming;

/// A longer owner is cut at its start, so that the name of a deeply nested schema stays readable.
const MAX_OWNER_WORDS: usize = 12;

#[derive(Clone, Default)]
pub(in crate::import) struct Hint {
    /// The schema's `title`.
    pub title: Option<String>,
    /// The name of the shared reply whose body it is.
    pub component: Option<String>,
    /// The type or operation that holds it, such as `Pet`.
    pub owner: String,
    /// Its role there, such as `Status`.
    pub role: String,
    /// Whether the role is a property or a parameter, whose name may stand alone.
    pub is_member: bool,
}

impl Hint {
    pub fn of(owner: String, role: &str) -> Self {
        Self {
            owner,
            role: role.to_owned(),
            ..Self::default()
        }
    }

    pub fn name(&self) -> String {
        format!("{}{}", self.owner, self.role)
    }

    /// Whether this is the item of a component that is a list. That list has no role, so its item is a bare `Item`.
    pub fn is_item_of_component(&self) -> bool {
        !self.is_member && self.role == "Item"
    }

    /// For a part of this schema.
    pub fn child(&self, role: &str) -> Self {
        let name = self.name();
        let starts = name.rmatch_indices(|c: char| c.is_ascii_uppercase());
        let start = starts.map(|it| it.0).nth(MAX_OWNER_WORDS - 1);
        Self::of(name[start.unwrap_or(0)..].to_owned(), role)
    }

    /// For a property of this schema, or a parameter of this operation.
    pub fn member(&self, wire: &str) -> Self {
        let role = naming::camel(wire);
        let is_member = !role.is_empty();
        Self {
            is_member,
            ..self.child(if is_member { &role } else { "Member" })
        }
    }

    /// For the items of this list: those of `labels` are each a `Label`.
    pub fn item(&self) -> Self {
        let role = match naming::singular(&self.role) {
            role if role == self.role => role + "Item",
            role => role,
        };
        Self {
            role,
            title: None,
            component: None,
            ..self.clone()
        }
    }
}
