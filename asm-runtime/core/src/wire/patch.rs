//! The field of a member that an update can leave, set or clear.

use super::{Kind, Place, Slot, View, Wire};

/// What an update does to one member.
///
/// An `Option` has too few states for that, because a null differs from a member that is left out.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub enum Patch<T> {
    /// The member is not sent, so the server keeps its value.
    #[default]
    Leave,
    /// The member is sent as null.
    Clear,
    /// The member is sent with this value.
    Set(T),
}

impl<T> Patch<T> {
    /// The value, if one is set.
    pub fn value(&self) -> Option<&T> {
        match self {
            Self::Set(value) => Some(value),
            Self::Leave | Self::Clear => None,
        }
    }

    /// Takes the value, if one is set.
    pub fn into_value(self) -> Option<T> {
        match self {
            Self::Set(value) => Some(value),
            Self::Leave | Self::Clear => None,
        }
    }

    /// Sets the value if there is one, and otherwise clears the member.
    pub fn set_or_clear(value: Option<T>) -> Self {
        value.map_or(Self::Clear, Self::Set)
    }

    /// Sets the value if there is one, and otherwise leaves the member.
    pub fn set_or_leave(value: Option<T>) -> Self {
        value.map_or(Self::Leave, Self::Set)
    }
}

impl<T: Wire> Slot for Patch<T> {
    fn kind(&self) -> Kind {
        T::KIND
    }

    fn get(&self) -> Option<View<'_>> {
        Some(self.value()?.view())
    }

    fn fill(&mut self) -> Place<'_> {
        if let Self::Set(value) = self {
            return value.place();
        }
        *self = Self::Set(T::blank());
        self.fill()
    }

    fn clear(&mut self) {
        *self = Self::Leave;
    }

    fn is_null(&self) -> bool {
        matches!(self, Self::Clear)
    }

    fn set_null(&mut self) -> bool {
        *self = Self::Clear;
        true
    }
}
