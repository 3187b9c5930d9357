//! Conveniences for templates, written by hand on top of the generated code.
//!
//! Most are methods, listed with the types that they extend: `find_by_name` on the template
//! resource, and `missing_settings`, `set_setting` and `into_deployment` on `ServiceTemplate`.

#[cfg(any(feature = "all-models", feature = "deployment"))]
mod deploy;
#[cfg(feature = "service-template")]
mod find;
#[cfg(any(
    feature = "all-models",
    feature = "deployment",
    feature = "service-template"
))]
mod settings;

#[cfg(any(
    feature = "all-models",
    feature = "deployment",
    feature = "service-template"
))]
pub use settings::MissingSetting;
