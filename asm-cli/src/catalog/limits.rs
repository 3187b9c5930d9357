//! The values that the spec allows. `docs/spec-format.md` explains each limit.

use asm_generated::__private::wire::Factory;

use super::generated::LIMITS;

/// The limits of one model.
pub struct Limits {
    /// Each property that has limits of its own.
    pub values: &'static [(&'static str, Allowed)],
    /// The properties that hold the first and the last of a range.
    pub range: Option<[&'static str; 2]>,
    /// The lists whose ranges must not overlap.
    pub disjoint: &'static [&'static str],
    pub subnet: Option<Subnet>,
}

#[derive(Clone, Copy)]
pub enum Allowed {
    /// A whole number from the first to the second.
    Between(i64, i64),
    IpAddress,
    Netmask,
    Host,
}

pub struct Subnet {
    pub mask: &'static str,
    /// Addresses, and lists of address ranges.
    pub holds: &'static [&'static str],
}

impl Limits {
    pub fn of(model: Factory) -> Option<&'static Self> {
        let name = model().table().name;
        let found = LIMITS.iter().find(|(model, _)| *model == name);
        found.map(|(_, limits)| limits)
    }
}
