//! Reading and writing bodies: the rules in `docs/wire-formats.md`.

mod arbitrary;
mod captures;
mod cases;
mod conversion;
mod dates;
mod exact_text;
mod fast_paths;
mod files;
mod identity;
mod json;
mod limits;
mod meaning;
mod members;
mod mismatches;
mod properties;
mod sample;
mod secrets;
mod serde_traits;
mod spec_drift;
mod support;
mod xml_lossless;
mod xml_shapes;
