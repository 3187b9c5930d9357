//! Helpers for templates and deployments, written by hand on top of the generated code.
//!
//! Most are methods, and are documented with the types that they extend:
//!
//! | Type | Methods |
//! |---|---|
//! | `ServiceTemplate` | `missing_settings`, `check_settings`, `set_setting`, `set_on_every_server`, `servers`, `counted_servers`, `repeat_server`, `into_deployment` |
//! | `Deployment` | `template_mut` |
//! | `DeploymentApi` | `scale_up`, `tear_down` |

// Every function here is `#[inline]`. Otherwise each build would compile the models that it touches.

#[cfg(any(feature = "all-models", feature = "deployment"))]
mod deploy;
#[cfg(feature = "deployment")]
mod deployment_changes;
#[cfg(any(
    feature = "all-models",
    feature = "deployment",
    feature = "service-template",
    feature = "template"
))]
mod template;

#[cfg(any(
    feature = "all-models",
    feature = "deployment",
    feature = "service-template",
    feature = "template"
))]
pub use template::MissingSetting;
