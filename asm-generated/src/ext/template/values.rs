//! What [`ServiceTemplate::fill`](crate::models::ServiceTemplate::fill) takes, and what it reports.

use std::fmt;

use super::TemplateInput;
use crate::models::ServiceTemplateComponent;
use crate::{__private as rt, Error, Secret};

/// A value for a setting. It goes to every component that has the setting, unless [`on`](Self::on)
/// names one. Its `Debug` form hides the value.
#[derive(Clone, Debug)]
pub struct SettingValue {
    pub(super) component: Option<String>,
    pub(super) key: String,
    pub(super) items: Vec<Secret>,
    pub(super) is_secret: bool,
}

impl SettingValue {
    /// A value for the setting with this [key](TemplateInput::key).
    ///
    /// Where the setting offers choices, such as networks, `value` may be a choice's label.
    #[inline]
    pub fn new(key: impl Into<String>, value: impl Into<String>) -> Self {
        Self::list(key, [value])
    }

    /// Several values, for a setting of the type `LIST`.
    #[inline]
    pub fn list(
        key: impl Into<String>,
        values: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            component: None,
            key: key.into(),
            items: values.into_iter().map(Secret::new).collect(),
            is_secret: false,
        }
    }

    /// A value that no message may quote, whatever the setting's type.
    #[inline]
    pub fn secret(key: impl Into<String>, value: impl Into<Secret>) -> Self {
        Self {
            is_secret: true,
            ..Self::new(key, value.into().expose())
        }
    }

    /// Gives the value only to the component with this name or id. It wins over a value for all.
    #[must_use]
    #[inline]
    pub fn on(mut self, component: impl Into<String>) -> Self {
        self.component = Some(component.into());
        self
    }

    /// Whether the value is addressed to this setting.
    #[inline]
    pub fn is_for(&self, input: &TemplateInput<'_>) -> bool {
        self.is_for_component(input.component()) && input.answers_to(&self.key)
    }

    #[inline]
    pub(super) fn is_for_component(&self, component: &ServiceTemplateComponent) -> bool {
        let names = [component.id(), component.name()];
        self.component.is_none() || names.contains(&self.component.as_deref())
    }
}

/// What is wrong in a [`ValueProblem`].
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum ValueProblemKind {
    /// A setting needs a value, and was given none.
    Missing,
    /// The template has no such component or setting.
    Unknown,
    /// The setting cannot take the value.
    Invalid,
}

/// One reason why a template could not be filled. It prints as a sentence that holds no secret.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct ValueProblem {
    /// What is wrong.
    pub kind: ValueProblemKind,
    /// The position of the value at fault among those given. A missing setting has none.
    pub value: Option<usize>,
    /// The component's key. `None` if the value at fault was for all components.
    pub component: Option<String>,
    /// The setting's key.
    pub setting: String,
    /// Whether the setting is a password, which a prompt should not echo.
    pub is_secret: bool,
    pub(super) reason: String,
}

impl fmt::Display for ValueProblem {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let component = self.component.as_ref();
        let component = component.map_or(String::new(), |it| format!("{it} / "));
        let text = format!("{component}{}: {}", self.setting, self.reason);
        formatter.write_str(&rt::printable(&text))
    }
}

/// Every reason why a template could not be filled. `?` turns it into an `InvalidInput` [`Error`].
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FillError(pub(super) Vec<ValueProblem>);

impl FillError {
    /// The problems with the values in their order, then the missing settings.
    #[inline]
    pub fn problems(&self) -> &[ValueProblem] {
        &self.0
    }
}

impl fmt::Display for FillError {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problems = Vec::from_iter(self.0.iter().map(ToString::to_string));
        write!(
            formatter,
            "cannot fill the template: {}",
            problems.join("; ")
        )
    }
}

impl std::error::Error for FillError {}

impl From<FillError> for Error {
    #[inline]
    fn from(error: FillError) -> Self {
        rt::invalid_input(error.to_string())
    }
}
