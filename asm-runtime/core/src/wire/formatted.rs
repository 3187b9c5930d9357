//! Scalars that are a string or a number on the wire, and have a narrower type in Rust.
//!
//! The codecs know them only by their text, so a new type needs no change to a codec.

use std::fmt::{self, Debug};
use std::ops::Deref;
use std::str::FromStr;

use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD};
use jiff::civil::Date;

use super::{DateTime, Result, Value, WireError, json};

/// A scalar that is read from text and written as text.
pub trait Formatted: Debug {
    /// Its type.
    fn table(&self) -> &'static FormatTable;
    /// The text that is sent, without quotes.
    fn wire_text(&self) -> String;
    /// Sets it, and returns whether the text is a value of its type.
    fn assign(&mut self, text: &str) -> bool;
}

/// The type of a [`Formatted`] scalar.
#[derive(Debug)]
pub struct FormatTable {
    /// As the spec writes it.
    pub name: &'static str,
    /// As an error message words it.
    pub expected: &'static str,
    /// Whether JSON has it without quotes.
    pub is_number: bool,
    /// The usual spelling of a text, if that is a value of this type.
    pub respell: fn(&str) -> Option<String>,
}

impl dyn Formatted + '_ {
    /// It as an untyped value. Fails if the text of a user's own number type is no number.
    pub(super) fn to_value(&self) -> Result<Value> {
        let (text, table) = (self.wire_text(), self.table());
        if !table.is_number {
            Ok(text.into())
        } else if json::is_number(&text) {
            json::parse(&text)
        } else {
            let name = table.name;
            Err(WireError::write(format!(
                "this {name} is not written as a number"
            )))
        }
    }
}

/// Makes a type that has `Display` a [`Formatted`] scalar. `$parse` gives an `Option` of it for a text.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_formatted {
    ($type:ty, $name:literal, $expected:literal, $is_number:literal, $blank:expr, $parse:expr) => {
        const _: () = {
            const PARSE: fn(&str) -> ::core::option::Option<$type> = $parse;
            static TABLE: $crate::__private::wire::FormatTable =
                $crate::__private::wire::FormatTable {
                    name: $name,
                    expected: $expected,
                    is_number: $is_number,
                    respell: |text| {
                        PARSE(text).map(|value| ::std::string::ToString::to_string(&value))
                    },
                };

            impl $crate::__private::wire::Formatted for $type {
                fn table(&self) -> &'static $crate::__private::wire::FormatTable {
                    &TABLE
                }
                fn wire_text(&self) -> ::std::string::String {
                    ::std::string::ToString::to_string(self)
                }
                fn assign(&mut self, text: &str) -> bool {
                    PARSE(text).map(|value| *self = value).is_some()
                }
            }

            $crate::__wire_field!(
                $type,
                Formatted,
                $crate::__private::wire::Kind::Formatted(&TABLE),
                $blank
            );
        };
    };
}

/// Makes a struct around a type that has `FromStr` and `Display` a scalar that behaves like that type.
///
/// The struct is needed because a crate may not implement the runtime's traits for another crate's type.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_wrapper {
    ($wrapper:ident($inner:ty), $name:literal, $expected:literal, $is_number:literal, $blank:expr) => {
        impl ::core::ops::Deref for $wrapper {
            type Target = $inner;
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::convert::From<$inner> for $wrapper {
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }

        impl ::core::str::FromStr for $wrapper {
            type Err = <$inner as ::core::str::FromStr>::Err;
            fn from_str(text: &str) -> ::core::result::Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }

        impl ::core::fmt::Display for $wrapper {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, formatter)
            }
        }

        $crate::__wire_formatted!(
            $wrapper,
            $name,
            $expected,
            $is_number,
            Self($blank),
            |text| { text.parse().ok() }
        );
        $crate::__wire_serde!($wrapper);
    };
}

/// Accepts `7.0` too, but never rounds.
fn whole<T: FromStr>(text: &str) -> Option<T> {
    let text = text.trim_ascii();
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_whole = fraction.bytes().all(|digit| digit == b'0');
    whole.parse().ok().filter(|_| is_whole)
}

crate::__wire_formatted!(i32, "int32", "an integer of 32 bits", true, 0, whole);
crate::__wire_formatted!(
    u32,
    "uint32",
    "an unsigned integer of 32 bits",
    true,
    0,
    whole
);
crate::__wire_formatted!(
    u64,
    "uint64",
    "an unsigned integer of 64 bits",
    true,
    0,
    whole
);
crate::__wire_formatted!(
    Date,
    "date",
    "a date such as 2015-07-30",
    false,
    Date::ZERO,
    |text| { DateTime::read(text.trim_ascii()).map(|read| read.date()) }
);

/// Bytes that are sent as Base64 text.
#[derive(Clone, Debug, Default, Eq, Hash, PartialEq)]
pub struct Base64(pub Vec<u8>);

impl Base64 {
    /// Servers also leave out the padding, break lines, or use the alphabet for URLs.
    fn read(text: &str) -> Option<Self> {
        let text = String::from_iter(text.split_ascii_whitespace());
        let text = text.trim_end_matches('=');
        let bytes = BASE64_STANDARD_NO_PAD.decode(text);
        bytes
            .or_else(|_| BASE64_URL_SAFE_NO_PAD.decode(text))
            .ok()
            .map(Self)
    }
}

impl Deref for Base64 {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl From<Vec<u8>> for Base64 {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<&[u8]> for Base64 {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.to_vec())
    }
}

impl<const N: usize> From<&[u8; N]> for Base64 {
    fn from(bytes: &[u8; N]) -> Self {
        Self(bytes.to_vec())
    }
}

/// The text that is sent.
impl fmt::Display for Base64 {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&BASE64_STANDARD.encode(&self.0))
    }
}

crate::__wire_formatted!(
    Base64,
    "base64",
    "Base64 text",
    false,
    Self::default(),
    Base64::read
);
crate::__wire_serde!(Base64);

#[cfg(feature = "uuid")]
crate::__wire_formatted!(uuid::Uuid, "uuid", "a UUID", false, Self::nil(), |text| {
    text.parse().ok()
});

#[cfg(feature = "decimal")]
pub use decimal::DecimalString;

#[cfg(feature = "decimal")]
mod decimal {
    use std::fmt;
    use std::ops::Deref;

    use rust_decimal::Decimal;

    /// A decimal number that is sent in quotes.
    #[derive(Clone, Copy, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
    pub struct DecimalString(pub Decimal);

    impl Deref for DecimalString {
        type Target = Decimal;

        fn deref(&self) -> &Decimal {
            &self.0
        }
    }

    impl From<Decimal> for DecimalString {
        fn from(number: Decimal) -> Self {
            Self(number)
        }
    }

    impl fmt::Display for DecimalString {
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.fmt(formatter)
        }
    }

    /// `Decimal`'s own `FromStr` would round a number that has too many digits.
    fn exact(text: &str) -> Option<Decimal> {
        let text = text.trim_ascii();
        match text.split_once(['e', 'E']) {
            Some((digits, _)) => {
                Decimal::from_str_exact(digits).and(Decimal::from_scientific(text))
            }
            None => Decimal::from_str_exact(text),
        }
        .ok()
    }

    crate::__wire_formatted!(
        Decimal,
        "decimal",
        "a number of at most 28 digits",
        true,
        Self::ZERO,
        exact
    );
    crate::__wire_formatted!(
        DecimalString,
        "decimal_string",
        "a number of at most 28 digits",
        false,
        Self::default(),
        |text| exact(text).map(DecimalString)
    );
    crate::__wire_serde!(DecimalString);
}
