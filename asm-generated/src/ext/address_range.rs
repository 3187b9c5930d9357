//! The addresses that a discovery searches.

use std::fmt;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::str::FromStr;

use crate::{__private as rt, Error};

/// One IPv4 address, or all from a first to a last.
///
/// | Text | Addresses |
/// |---|---|
/// | `10.0.0.10` | That one |
/// | `10.0.0.10-10.0.0.40`, `10.0.0.10-40` | Both ends, and those between |
/// | `10.0.0.0/24` | The subnet's hosts: `10.0.0.1` to `10.0.0.254` |
///
/// ```
/// let range: asm_generated::ext::AddressRange = "10.0.0.10-40".parse()?;
/// assert_eq!((range.to_string().as_str(), range.size()), ("10.0.0.10-10.0.0.40", 31));
/// # Ok::<(), asm_generated::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct AddressRange {
    first: Ipv4Addr,
    last: Ipv4Addr,
}

impl AddressRange {
    /// The addresses from `first` to `last`, both included.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if `last` comes before `first`.
    #[inline]
    pub fn new(first: Ipv4Addr, last: Ipv4Addr) -> Result<Self, Error> {
        if last < first {
            return Err(rt::invalid_input(format!(
                "the range is reversed: {first} comes after {last}"
            )));
        }
        Ok(Self { first, last })
    }

    /// The lowest address.
    #[inline]
    pub fn first(&self) -> Ipv4Addr {
        self.first
    }

    /// The highest address.
    #[inline]
    pub fn last(&self) -> Ipv4Addr {
        self.last
    }

    /// How many addresses it holds.
    #[inline]
    pub fn size(&self) -> u64 {
        u64::from(self.last.to_bits() - self.first.to_bits()) + 1
    }

    #[inline]
    fn hosts_of_subnet(base: Ipv4Addr, prefix: &str) -> Result<Self, Error> {
        let Ok(length @ 1..=32) = prefix.trim().parse::<u32>() else {
            return Err(rt::invalid_input(format!(
                "{prefix:?} is not a prefix length from 1 to 32"
            )));
        };
        let host_bits = u32::MAX.checked_shr(length).unwrap_or(0);
        let network = base.to_bits() & !host_bits;
        if network != base.to_bits() {
            // It could mean the one host or its whole subnet.
            let network = Ipv4Addr::from_bits(network);
            return Err(rt::invalid_input(format!(
                "{base} is not the start of a subnet; write {network}/{length}, or {base} alone"
            )));
        }
        // Only the two smallest sizes have no network and broadcast address.
        let margin = u32::from(length < 31);
        let [first, last] = [network + margin, (network | host_bits) - margin];
        Self::new(first.into(), last.into())
    }
}

impl From<Ipv4Addr> for AddressRange {
    #[inline]
    fn from(address: Ipv4Addr) -> Self {
        Self {
            first: address,
            last: address,
        }
    }
}

impl FromStr for AddressRange {
    type Err = Error;

    #[inline]
    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some((base, prefix)) = text.split_once('/') {
            return Self::hosts_of_subnet(address(base)?, prefix);
        }
        // A word processor turns a hyphen into a dash.
        let Some((first, last)) = text.split_once(['-', '–']) else {
            return address(text).map(Self::from);
        };
        let first = address(first)?;
        let [a, b, c, _] = first.octets();
        let short = format!("{a}.{b}.{c}.{}", last.trim()).parse();
        Self::new(first, short.or_else(|_| address(last))?)
    }
}

#[inline]
fn address(text: &str) -> Result<Ipv4Addr, Error> {
    let text = text.trim();
    let has_leading_zero = |part: &str| part.len() > 1 && part.starts_with('0');
    text.parse().map_err(|_| {
        rt::invalid_input(match text {
            "" => "an address is missing; a range looks like 10.0.0.10-10.0.0.40".to_owned(),
            _ if text.parse::<Ipv6Addr>().is_ok() => {
                format!("{text} is an IPv6 address, and only IPv4 is supported")
            }
            _ if text.split('.').any(has_leading_zero) => {
                format!("{text:?} has a leading zero, which some systems read as octal")
            }
            _ => format!("{text:?} is not an IPv4 address, such as 10.0.0.10"),
        })
    })
}

impl fmt::Display for AddressRange {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.first == self.last {
            true => write!(formatter, "{}", self.first),
            false => write!(formatter, "{}-{}", self.first, self.last),
        }
    }
}
