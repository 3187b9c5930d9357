//! Fills a template from a list of values, and finds every problem in one pass.

use std::collections::HashMap;

use super::inputs::component_keys;
use super::values::{FillError, SettingValue, ValueProblem, ValueProblemKind as Kind};
use super::{TemplateInput, allowed, has_value};
use crate::__private as rt;
use crate::models::{
    ServiceTemplate, ServiceTemplateComponent, ServiceTemplateSettingType as SettingType,
};

impl ServiceTemplate {
    /// Checks these values, sets them, and checks that no setting is [missing](Self::missing_settings).
    ///
    /// ```
    /// use asm_generated::ext::SettingValue;
    /// # use asm_generated::{Model, models::ServiceTemplate};
    /// # let mut template = ServiceTemplate::from_json(r#"{"components": [{"name": "Server 1", "resources": [
    /// #     {"parameters": [{"id": "os_host_name"}, {"id": "admin_password"}]}]}]}"#)?;
    ///
    /// template.fill(&[
    ///     SettingValue::secret("admin_password", "the same for every server"),
    ///     SettingValue::new("os_host_name", "esx-01").on("Server 1"),
    /// ])?;
    /// # Ok::<(), asm_generated::Error>(())
    /// ```
    ///
    /// Of two values for the same components and setting, the later wins. A value must fit its setting's
    /// type, limits and choices. It is refused if the setting is read-only or switched off, or if two
    /// servers would share a host name or an address. These rules are inferred from recorded templates;
    /// [`set_setting`](Self::set_setting) applies none of them.
    ///
    /// # Errors
    ///
    /// Every value that is unknown or invalid, and every setting that is missing. Nothing is changed then.
    #[inline]
    pub fn fill(&mut self, values: &[SettingValue]) -> Result<(), FillError> {
        self.fill_where(&|_| true, values, true)
    }

    /// Like [`fill`](Self::fill), but changes and checks only the components with these ids, such as
    /// the servers that [`repeat_server`](Self::repeat_server) has added to a deployment.
    ///
    /// # Errors
    ///
    /// As for `fill`. A value for another component is invalid.
    #[inline]
    pub fn fill_only(&mut self, ids: &[String], values: &[SettingValue]) -> Result<(), FillError> {
        self.fill_where(
            &|it| it.id.as_ref().is_some_and(|id| ids.contains(id)),
            values,
            true,
        )
    }

    /// Like [`fill`](Self::fill), but other settings may stay without a value, as in a stored template.
    #[doc(hidden)]
    #[inline]
    pub fn fill_in_part(&mut self, values: &[SettingValue]) -> Result<(), FillError> {
        self.fill_where(&|_| true, values, false)
    }

    /// Why [`fill`](Self::fill) would refuse each of these texts, or would store another in its place.
    ///
    /// A setting is given by its [position](TemplateInput::position). It may be left without a value.
    #[doc(hidden)]
    #[inline]
    pub fn problems_of_storing(&self, texts: &[([usize; 3], String)]) -> Vec<([usize; 3], String)> {
        let before = self.inputs();
        let mut sources = HashMap::new();
        for (source, (position, _)) in texts.iter().enumerate() {
            if let Ok(at) = before.binary_search_by_key(position, |input| input.position) {
                sources.insert(at, source);
            }
        }
        let values = Vec::from_iter(texts.iter().map(|(_, text)| SettingValue::new("", text)));
        let mut filling = Filling {
            template: self,
            before,
            is_open: &|_| true,
            values: &values,
            sources,
            problems: Vec::new(),
        };
        let filled = filling.apply();
        let after = filled.inputs();
        filling.check_effect(&after);
        filling.check_unique(&after);
        for (at, input) in after.iter().enumerate() {
            if let Some(&source) = filling.sources.get(&at)
                && let Some(reason) = respelling(input, &texts[source].1, input.setting().value())
            {
                filling.refuse(Kind::Invalid, source, reason);
            }
        }
        let problems = filling.problems.into_iter();
        Vec::from_iter(
            problems.filter_map(|problem| Some((texts[problem.value?].0, problem.reason))),
        )
    }

    #[inline]
    fn fill_where(
        &mut self,
        is_open: IsOpen<'_>,
        values: &[SettingValue],
        needs_all: bool,
    ) -> Result<(), FillError> {
        let mut filling = Filling {
            template: self,
            before: self.inputs(),
            is_open,
            values,
            sources: HashMap::new(),
            problems: Vec::new(),
        };
        filling.address();
        let filled = filling.apply();
        let after = filled.inputs();
        filling.check_effect(&after);
        filling.check_unique(&after);
        filling.problems.sort_by_key(|it| it.value);
        if needs_all {
            filling.check_missing(&after);
        }
        if !filling.problems.is_empty() {
            return Err(FillError(filling.problems));
        }
        *self = filled;
        Ok(())
    }
}

impl TemplateInput<'_> {
    /// Why the present value does not fit the setting's type, limits or choices. A secret is not judged.
    #[doc(hidden)]
    #[inline]
    pub fn value_problem(&self) -> Option<String> {
        let setting = self.setting();
        let text = setting
            .value()
            .filter(|_| has_value(setting) && !self.is_secret())?;
        match allowed::spelling(setting, &[text]) {
            Ok(stored) => respelling(self, text, Some(&stored)),
            Err(phrase) => Some(sentence(text, false, &phrase)),
        }
    }
}

/// Whether a component may be changed.
type IsOpen<'a> = &'a dyn Fn(&ServiceTemplateComponent) -> bool;

struct Filling<'a> {
    template: &'a ServiceTemplate,
    before: Vec<TemplateInput<'a>>,
    is_open: IsOpen<'a>,
    values: &'a [SettingValue],
    /// For the position of an input, the position of the value that it gets.
    sources: HashMap<usize, usize>,
    problems: Vec<ValueProblem>,
}

impl Filling<'_> {
    /// Decides which value each setting gets.
    #[inline]
    fn address(&mut self) {
        let mut order = Vec::from_iter(0..self.values.len());
        order.sort_by_key(|&at| self.values[at].component.is_some());
        for at in order {
            match self.targets(&self.values[at]) {
                Ok(targets) => self.sources.extend(targets.into_iter().map(|it| (it, at))),
                Err((kind, reason)) => self.refuse(kind, at, reason),
            }
        }
    }

    /// The positions of the inputs that a value is addressed to.
    #[inline]
    fn targets(&self, value: &SettingValue) -> Result<Vec<usize>, (Kind, String)> {
        if let Some(name) = &value.component {
            self.check_component(value, name)?;
        }
        let (mut targets, mut other_keys) = (Vec::<usize>::new(), Vec::new());
        for (at, input) in self.before.iter().enumerate() {
            if !(self.is_open)(input.component()) || !value.is_for_component(input.component()) {
                continue;
            }
            if !input.answers_to(&value.key) {
                other_keys.push(input.key());
                continue;
            }
            if let Some(&previous) = targets.last()
                && self.before[previous].position[0] == input.position[0]
            {
                let (first, second) = (self.before[previous].key(), input.key());
                let reason = format!("several settings have this id; write {first} or {second}");
                return Err((Kind::Invalid, reason));
            }
            targets.push(at);
        }
        if targets.is_empty() {
            let hint = rt::nearest_hint(&value.key, other_keys.into_iter());
            return Err((Kind::Unknown, format!("there is no such setting{hint}")));
        }
        Ok(targets)
    }

    #[inline]
    fn check_component(&self, value: &SettingValue, name: &str) -> Result<(), (Kind, String)> {
        let (mut named, mut ids, mut open_keys) = (Vec::new(), Vec::new(), Vec::new());
        let keys = component_keys(self.template);
        for (component, key) in self.template.components().iter().zip(keys) {
            if value.is_for_component(component) {
                named.push(component);
                ids.extend(component.id());
            }
            if (self.is_open)(component) {
                open_keys.push(key);
            }
        }
        let reason = match named[..] {
            [] => {
                let hint = rt::nearest_hint(name, open_keys.into_iter());
                return Err((Kind::Unknown, format!("there is no such component{hint}")));
            }
            [only] if (self.is_open)(only) => return Ok(()),
            [_] => format!(
                "only these components can be changed: {}",
                open_keys.join(", ")
            ),
            _ => format!(
                "several components have this name; use an id: {}",
                ids.join(", ")
            ),
        };
        Err((Kind::Invalid, reason))
    }

    /// A copy of the template that has every valid value.
    #[inline]
    fn apply(&mut self) -> ServiceTemplate {
        let mut filled = self.template.clone();
        for at in 0..self.before.len() {
            let Some(&source) = self.sources.get(&at) else {
                continue;
            };
            match spelling(&self.before[at], &self.values[source]) {
                Ok(text) => {
                    let [component, resource, setting] = self.before[at].position;
                    allowed::store(filled.setting_at(component, (resource, setting)), text);
                }
                Err(reason) => self.refuse(Kind::Invalid, source, reason),
            }
        }
        filled
    }

    /// Refuses a value that changes only settings which are switched off, as the appliance would ignore it.
    #[inline]
    fn check_effect(&mut self, after: &[TemplateInput<'_>]) {
        // For each value: the first setting that it changed, and whether any of its settings is on.
        let mut changed = vec![None; self.values.len()];
        let mut has_effect = vec![false; self.values.len()];
        for (at, input) in after.iter().enumerate() {
            let Some(&source) = self.sources.get(&at) else {
                continue;
            };
            has_effect[source] |= input.is_switched_on();
            if has_value(input.setting())
                && input.setting().value != self.before[at].setting().value
            {
                changed[source].get_or_insert(input);
            }
        }
        for (source, input) in changed.into_iter().enumerate() {
            if let Some(input) = input
                && !has_effect[source]
            {
                let condition = input.condition().unwrap_or_default();
                let reason = format!("the setting is switched off; it applies only if {condition}");
                self.refuse(Kind::Invalid, source, reason);
            }
        }
    }

    #[inline]
    fn check_unique(&mut self, after: &[TemplateInput<'_>]) {
        let mut in_use = Vec::new();
        for (at, input) in after.iter().enumerate() {
            if input.must_be_unique() && input.is_switched_on() && has_value(input.setting()) {
                in_use.push((at, input));
            }
        }
        // A clash is the fault of the later value, never of what the template already had.
        in_use.sort_by_key(|(at, _)| self.sources.get(at));
        let mut owners = HashMap::new();
        for (at, input) in in_use {
            let text = input.setting().value().unwrap_or_default();
            let owner = owners.insert((input.setting().id(), text.trim().to_lowercase()), input);
            let reason = match (owner, input.component().instances) {
                (Some(owner), _) => format!("{:?} has the same value", owner.component_key()),
                (None, Some(count @ 2..)) => format!("the component stands for {count} servers"),
                (None, _) => continue,
            };
            if let Some(&source) = self.sources.get(&at) {
                let reason = format!("each server needs a value of its own, and {reason}");
                self.refuse(Kind::Invalid, source, reason);
            }
        }
    }

    #[inline]
    fn check_missing(&mut self, after: &[TemplateInput<'_>]) {
        for (at, input) in after.iter().enumerate() {
            let source = self.sources.get(&at).copied();
            let is_reported = source.is_some() && self.problems.iter().any(|it| it.value == source);
            if input.is_missing() && (self.is_open)(input.component()) && !is_reported {
                let label = input.setting().display_name().filter(|it| !it.is_empty());
                let label = label.map_or(String::new(), |it| format!(" ({it})"));
                self.problems.push(ValueProblem {
                    kind: Kind::Missing,
                    value: None,
                    component: Some(input.component_key().to_owned()),
                    setting: input.key().to_owned(),
                    is_secret: input.is_secret(),
                    reason: format!("it needs a value{label}"),
                });
            }
        }
    }

    /// Records a problem with a value, unless it has one: a value for all may fail on each component.
    #[inline]
    fn refuse(&mut self, kind: Kind, at: usize, reason: String) {
        let value = &self.values[at];
        if !self.problems.iter().any(|it| it.value == Some(at)) {
            self.problems.push(ValueProblem {
                kind,
                value: Some(at),
                component: value.component.clone(),
                setting: value.key.clone(),
                is_secret: (self.before.iter()).any(|it| value.is_for(it) && it.is_secret()),
                reason,
            });
        }
    }
}

/// The text to store in the setting, or why it cannot take the value.
#[inline]
fn spelling(input: &TemplateInput<'_>, value: &SettingValue) -> Result<String, String> {
    let items = Vec::from_iter(value.items.iter().map(|it| it.expose()));
    let given = items.join(",");
    // Recorded settings have values that their own choices do not list.
    if input.setting().value() == Some(&given) {
        return Ok(given);
    }
    if input.is_read_only() {
        return Err("the setting is read-only".to_owned());
    }
    allowed::spelling(input.setting(), &items)
        .map_err(|phrase| sentence(&given, value.is_secret || input.is_secret(), &phrase))
}

/// Says what to write if `fill` would store a text in other words, as it stores `true` for `yes`.
#[inline]
fn respelling(input: &TemplateInput<'_>, given: &str, stored: Option<&str>) -> Option<String> {
    let stored = stored.filter(|_| !input.is_secret())?;
    let is_same = match input.setting().type_ {
        Some(SettingType::Boolean) => given.eq_ignore_ascii_case(stored),
        Some(SettingType::List) => {
            let items = given.split(',').map(str::trim);
            given == stored
                || Vec::from_iter(items.filter(|item| !item.is_empty())).join(",") == stored
        }
        _ => given == stored,
    };
    (!is_same).then(|| sentence(given, false, &format!("must be written as {stored:?}")))
}

/// Puts a value, or words that stand for it, before a phrase about it.
#[inline]
fn sentence(value: &str, is_secret: bool, phrase: &str) -> String {
    /// A longer value is not quoted.
    const MOST_SHOWN: usize = 80;
    if is_secret || value.len() > MOST_SHOWN {
        format!("the value {phrase}")
    } else {
        format!("{value:?} {phrase}")
    }
}
