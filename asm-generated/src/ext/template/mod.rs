//! Reads and edits a template in memory. Nothing here sends a request.

mod allowed;
mod fill;
mod inputs;
pub(super) mod lookup;
mod missing;
mod per_server;
mod servers;
mod settings;
mod values;

pub use self::inputs::TemplateInput;
pub use self::missing::MissingSetting;
pub use self::values::{FillError, SettingValue, ValueProblem, ValueProblemKind};
use crate::__private as rt;
use crate::models::{
    ServiceTemplateComponent, ServiceTemplateSetting, ServiceTemplateSettingType as SettingType,
};

/// What a message calls a component: its name, or else its id.
#[inline]
fn label(component: &ServiceTemplateComponent) -> &str {
    component.name().or(component.id()).unwrap_or_default()
}

/// The mask of a secret that the appliance withheld is no value.
#[inline]
fn has_value(setting: &ServiceTemplateSetting) -> bool {
    (setting.value()).is_some_and(|text| !text.trim().is_empty() && !is_masked(setting, text))
}

#[inline]
fn is_masked(setting: &ServiceTemplateSetting, text: &str) -> bool {
    rt::wire::is_mask(text) && is_secret(setting)
}

#[inline]
fn is_secret(setting: &ServiceTemplateSetting) -> bool {
    match setting.type_ {
        Some(SettingType::Password) => true,
        None | Some(SettingType::String | SettingType::Text) => {
            rt::wire::is_secret_name(setting.id().unwrap_or_default())
        }
        Some(_) => false,
    }
}
