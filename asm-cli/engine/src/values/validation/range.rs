//! Ranges of integers or addresses, as a model's `range` limit describes them.

use std::fmt;
use std::net::IpAddr;

use asm_runtime::__private::wire::Kind;
use asm_runtime::Value;

use crate::values::schema;

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Point {
    Integer(i64),
    Address(IpAddr),
}

impl Point {
    fn of(value: &Value) -> Option<Self> {
        (address(value).map(Self::Address)).or_else(|| value.as_i64().map(Self::Integer))
    }

    fn is_comparable_to(self, other: Self) -> bool {
        match (self, other) {
            (Self::Address(one), Self::Address(other)) => one.is_ipv4() == other.is_ipv4(),
            (Self::Integer(_), Self::Integer(_)) => true,
            _ => false,
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(formatter),
            Self::Address(address) => address.fmt(formatter),
        }
    }
}

/// Both ends belong to it.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub struct Range {
    pub first: Point,
    pub last: Point,
}

impl Range {
    /// The properties that hold the ends, if values of this type are ranges.
    pub fn ends(kind: Kind) -> Option<[&'static str; 2]> {
        let limits = schema::spec_of(schema::model_of(kind, None)?)?
            .limits
            .as_ref()?;
        Some(limits.range.as_ref()?.each_ref().map(String::as_str))
    }

    pub fn between([first, last]: [&Value; 2]) -> Option<Self> {
        let (first, last) = (Point::of(first)?, Point::of(last)?);
        Some(Self { first, last })
    }

    /// What is wrong with it, as the end of a sentence.
    pub fn defect(self) -> Option<&'static str> {
        if !self.first.is_comparable_to(self.last) {
            return Some("has ends of two different kinds");
        }
        (self.first > self.last).then_some("runs backwards")
    }
}

impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} to {}", self.first, self.last)
    }
}

pub fn address(value: &Value) -> Option<IpAddr> {
    value.as_str()?.parse().ok()
}

/// The number of leading ones in a netmask.
pub fn prefix_length(mask: IpAddr) -> Option<u32> {
    let bits = bits(mask);
    (bits.leading_ones() == bits.count_ones()).then(|| bits.count_ones())
}

pub fn share_subnet(one: IpAddr, other: IpAddr, mask: IpAddr) -> bool {
    one.is_ipv4() == other.is_ipv4() && (bits(one) ^ bits(other)) & bits(mask) == 0
}

/// An IPv4 address takes the top 32 bits, so that both versions are masked alike.
fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => u128::from(address.to_bits()) << 96,
        IpAddr::V6(address) => address.to_bits(),
    }
}
