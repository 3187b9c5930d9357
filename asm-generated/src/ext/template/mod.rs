//! Reads and edits a template in memory. Nothing here sends a request.

mod allowed;
mod fill;
mod inputs;
mod lookup;
mod missing;
mod per_server;
mod servers;
mod settings;
mod values;

pub use self::inputs::TemplateInput;
pub use self::missing::MissingSetting;
pub use self::values::{FillError, SettingValue, ValueProblem, ValueProblemKind};
use crate::models::{ServiceTemplateComponent, ServiceTemplateSetting};

/// What a message calls a component: its name, or else its id.
#[inline]
fn label(component: &ServiceTemplateComponent) -> &str {
    component.name().or(component.id()).unwrap_or_default()
}

#[inline]
fn has_value(setting: &ServiceTemplateSetting) -> bool {
    setting.value().is_some_and(|it| !it.trim().is_empty())
}
