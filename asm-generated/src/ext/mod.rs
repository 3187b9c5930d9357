//! Helpers for discovery, templates, deployments and firmware, written by hand on top of the generated code.
//!
//! Most are methods, and are documented with the types that they extend:
//!
//! | Type | Methods |
//! |---|---|
//! | `ServiceTemplate` | `fill`, `fill_only`, `inputs`, `missing_settings`, `check_settings`, `set_setting`, `set_on_every_server`, `servers`, `counted_servers`, `repeat_server`, `split_instances`, `into_deployment` |
//! | `ServiceTemplateSetting` | `choices`, `limits` |
//! | `Deployment` | `template_mut`, `mark_scale_up`, `mark_teardown`, `is_running`, `is_being_torn_down`, `check_is_of` |
//! | `DeploymentApi` | `scale_up`, `scale_down`, `retry`, `tear_down`, `find_if_exists`, `deploy_if_missing`, `tear_down_if_exists` |
//! | `DiscoveryRequest` | `for_ranges` |
//! | `ManagedDevice` | `is_non_compliant`, `firmware_holds` |
//! | `ManagedDeviceApi` | `find_with_compliance`, `firmware_update` |

// Every function here is `#[inline]`. Otherwise each build would compile the models that it touches.

#[cfg(any(feature = "all-models", feature = "discovery-request"))]
mod address_range;
#[cfg(any(feature = "all-models", feature = "deployment"))]
mod deploy;
#[cfg(feature = "deployment")]
mod deployment_changes;
#[cfg(feature = "deployment")]
mod deployment_goals;
#[cfg(any(
    feature = "all-models",
    all(feature = "credential", feature = "discovery-request")
))]
mod discovery;
#[cfg(feature = "managed-device")]
mod firmware;
#[cfg(any(
    feature = "all-models",
    feature = "deployment",
    feature = "service-template",
    feature = "template"
))]
mod template;

#[cfg(any(feature = "all-models", feature = "discovery-request"))]
pub use address_range::AddressRange;
#[cfg(feature = "managed-device")]
pub use firmware::{FirmwareHold, FirmwareOutcome, FirmwareResult, FirmwareUpdate};
#[cfg(any(
    feature = "all-models",
    feature = "deployment",
    feature = "service-template",
    feature = "template"
))]
pub use template::{
    FillError, MissingSetting, SettingValue, TemplateInput, ValueProblem, ValueProblemKind,
};
