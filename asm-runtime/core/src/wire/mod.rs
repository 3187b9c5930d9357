//! Reading and writing bodies.
//!
//! Each model describes its fields in a static [`Table`]. The codecs in `json` and `xml` are
//! compiled once, and reach the fields through the traits in `field`. What the struct has no field
//! for, such as unknown members and unusual spellings, is kept in its [`Extras`].
//!
//! This is the lowest layer: it imports nothing from the rest of the runtime.

mod body;
mod charset;
mod conceal;
mod date_form;
mod datetime;
mod debug;
mod error;
mod extras;
mod field;
mod field_impls;
mod formatted;
mod json;
mod keys;
mod macros;
mod member;
mod mismatch;
mod one_of;
mod patch;
mod pattern;
mod presence;
mod rejected;
mod scalar;
mod search;
mod secret;
mod serde;
mod spec_drift;
mod table;
mod value;
mod variant_tables;
mod withheld;
#[cfg_attr(not(feature = "xml"), path = "xml/absent.rs")]
mod xml;

// For the macros, which cannot count on what `Box` means where they are invoked.
pub use std::boxed::Box as Boxed;

pub use self::body::{Body, Format, Style, encode};
pub use self::body::{decode, decode_into, decode_leniently, decode_reply};
pub(crate) use self::charset::is_charset;
pub use self::charset::without_end_mark;
pub use self::conceal::{Mark, concealed, marks};
pub use self::date_form::DateForm;
pub use self::datetime::DateTime;
pub use self::debug::debug_record;
pub(crate) use self::error::io_reason;
pub(crate) use self::error::shorten;
pub use self::error::{Stage, WireError};
pub use self::extras::Extras;
pub use self::field::{
    Blank, Choice, Factory, Field, Kind, List, Make, Map, Place, Record, Slot, Union, View, Wire,
    blank, boxed, no_such_property,
};
pub use self::field_impls::{Items, Records};
#[cfg(feature = "decimal")]
pub use self::formatted::DecimalString;
pub use self::formatted::{Base64, FormatTable, Formatted};
pub use self::json::Fields;
pub(crate) use self::json::{parse as parse_json, unescape as json_escape};
pub(crate) use self::member::{
    check_no_stray_items, copy_without, has_property, is_always_set, unknown_members,
};
pub use self::member::{copy, remove_member};
pub use self::member::{item_id, item_name, member, property, redacted, set_member, union_kind};
pub use self::mismatch::{Mismatch, check_no_rejected_items, mismatches};
pub use self::one_of::{OneOf, OneOfKind, OneOfTable, debug_one_of, one_of_kind, view_one_of};
pub use self::patch::Patch;
pub(crate) use self::presence::check_may_stay_empty;
pub use self::secret::{REDACTED, Secret, is_secret, is_secret_name, is_secret_property, secrets};
pub(crate) use self::secret::{hide_url_passwords, url_passwords};
pub(crate) use self::secret::{is_setting_value, is_worth_hiding, names_a_secret};
pub use self::serde::{Deserialize, Deserializer, Serialize, Serializer};
pub use self::serde::{deserialize, serialize};
pub use self::spec_drift::{
    Sighting, carried_over, find_property, other_model, properties, survey,
};
pub use self::table::{Evidence, Property, Table};
pub use self::value::{Value, type_of};
pub use self::variant_tables::{EnumTable, EnumValue, UnionTable, Unlisted};
pub(crate) use self::withheld::{each_record, is_withheld, join};
pub use self::withheld::{is_mask, remove_masks, remove_withheld};
pub(crate) use self::xml::text_children as xml_text_children;

/// The deepest nesting that is read or written.
pub const MAX_DEPTH: usize = 128;

type Result<T, E = WireError> = std::result::Result<T, E>;
