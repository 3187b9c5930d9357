//! `--print-values`: writes a values file to fill in.

use std::collections::HashSet;
use std::io::{self, Write};

use asm_cli_engine::commands::Context;
use asm_cli_engine::output::Output;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::values::yaml::one_line;
use asm_generated::__private::printable;
use asm_generated::__private::wire::{View, redacted};
use asm_generated::Value;
use asm_generated::ext::TemplateInput;
use asm_generated::models::{
    ServiceTemplate, ServiceTemplateSetting, ServiceTemplateSettingType as SettingType,
};

use super::file::FORMAT;

const COMMENT_WIDTH: usize = 100;

pub fn check_output(context: &Context) -> Result<()> {
    match context.options.output {
        None | Some(Output::Yaml) if context.options.columns.is_empty() => Ok(()),
        _ => Err(Failure::usage("--print-values writes only YAML")),
    }
}

/// Prints the form for a template, or only for its components with these ids.
pub fn print_form(template: &ServiceTemplate, only: Option<&[String]>) -> Result<()> {
    let mut inputs = template.inputs();
    inputs.retain(|input| {
        only.is_none_or(|ids| ids.iter().any(|id| input.component().id() == Some(id)))
    });
    let required = inputs
        .iter()
        .map(TemplateInput::setting)
        .filter(|setting| is_required(setting));
    let switches = HashSet::from_iter(required.flat_map(dependency_targets));
    inputs.retain(|input| is_offered(input, &switches));
    let (mut secrets, others): (Vec<_>, Vec<_>) =
        inputs.iter().partition(|input| input.is_secret());

    let name = template.template_name().unwrap_or_default();
    let mut lines = vec![
        comment(0, &format!("Values for the template {name:?}.")),
        comment(
            0,
            "Fill in each blank. To change a default, remove the # before it.",
        ),
        format!("format: {FORMAT}"),
        String::new(),
        comment(
            0,
            "For every component that has the setting. A value under a component wins.",
        ),
        "all:".to_owned(),
    ];
    secrets.sort_by_key(|input| (input.key(), !input.is_missing()));
    secrets.dedup_by_key(|input| input.key());
    lines.extend(secrets.into_iter().flat_map(|input| setting(2, input)));

    lines.extend([String::new(), "components:".to_owned()]);
    for group in others.chunk_by(|a, b| std::ptr::eq(a.component(), b.component())) {
        lines.push(format!("  {}:", one_line(group[0].component_key())));
        lines.extend(group.iter().flat_map(|input| setting(4, input)));
        lines.push(String::new());
    }
    Ok(writeln!(io::stdout(), "{}", lines.join("\n").trim_end())?)
}

fn is_required(setting: &ServiceTemplateSetting) -> bool {
    setting.required_at_deployment == Some(true)
}

fn dependency_targets(setting: &ServiceTemplateSetting) -> impl Iterator<Item = &str> {
    let listed = setting
        .dependencies()
        .iter()
        .map(|dependency| dependency.dependency_target());
    listed.chain([setting.dependency_target()]).flatten()
}

/// Whether a person would set it. `switches` has the settings that required ones depend on.
fn is_offered(input: &TemplateInput, switches: &HashSet<&str>) -> bool {
    let setting = input.setting();
    let is_switch = setting.id().is_some_and(|id| switches.contains(id));
    let is_visible = setting.hide_from_template != Some(true) && !holds_json(setting);
    !input.is_read_only() && (is_required(setting) || is_visible || is_switch)
}

fn holds_json(setting: &ServiceTemplateSetting) -> bool {
    let type_name = setting
        .type_()
        .map_or("", |kind| kind.as_str())
        .to_uppercase();
    let endings = ["CONFIGURATION", "SETTINGS", "SELECTION"];
    endings.iter().any(|ending| type_name.ends_with(ending))
}

/// The lines of one setting: what it means, what it allows, and its key with a blank or its default.
fn setting(indent: usize, input: &TemplateInput) -> Vec<String> {
    let setting = input.setting();
    let texts = [setting.display_name(), setting.tool_tip()]
        .into_iter()
        .flatten();
    let mut meaning = Vec::from_iter(texts.filter(|text| !text.trim().is_empty()).map(sentence));
    meaning.dedup();
    match input.condition() {
        _ if input.is_missing() => meaning.push("Required.".to_owned()),
        Some(condition) if !input.is_switched_on() => {
            let verb = if is_required(setting) {
                "Required"
            } else {
                "Applies only"
            };
            meaning.push(format!("{verb} if {condition}."));
        }
        _ => {}
    }
    let comments = [Some(meaning.join(" ")), allowed(input)]
        .into_iter()
        .flatten();
    let comments = comments.filter(|comment| !comment.is_empty());

    let mark = if input.is_missing() { "" } else { "#" };
    let default = default(input).map_or(String::new(), |value| format!(" {value}"));
    let entry = format!("{:indent$}{mark}{}:{default}", "", one_line(input.key()));
    comments
        .map(|text| comment(indent, &text))
        .chain([entry])
        .collect()
}

fn allowed(input: &TemplateInput) -> Option<String> {
    let setting = input.setting();
    let choices = setting.choices();
    let names = Vec::from_iter(
        choices
            .iter()
            .map(|(_, value)| one_line(name_of(&choices, value))),
    );
    Some(match setting.type_() {
        _ if input.is_secret() => {
            "A secret: write {env: VARIABLE} or {file: PATH}, or leave it blank to be asked."
                .to_owned()
        }
        Some(SettingType::Boolean) => "true or false".to_owned(),
        Some(SettingType::List) if !names.is_empty() => format!("Any of: [{}]", names.join(", ")),
        Some(SettingType::List) => "A list, such as [a, b]".to_owned(),
        _ if !names.is_empty() => format!("One of: {}", names.join(" | ")),
        Some(SettingType::Integer) => match setting.limits().into_inner() {
            (i64::MIN, i64::MAX) => "A whole number".to_owned(),
            (least, i64::MAX) => format!("A whole number, at least {least}"),
            (i64::MIN, most) => format!("A whole number, at most {most}"),
            (least, most) => format!("A whole number from {least} to {most}"),
        },
        _ if holds_json(setting) => "JSON, in quotes or as {file: PATH}".to_owned(),
        _ => return None,
    })
}

/// The present value as YAML, unless it is empty or may hold a secret.
fn default(input: &TemplateInput) -> Option<String> {
    let setting = input.setting();
    let text = setting.value().filter(|text| !text.trim().is_empty())?;
    // This finds a password inside a URL.
    let value = Value::from(text);
    if input.is_secret() || holds_json(setting) || redacted(View::Any(&value)) != value {
        return None;
    }
    let choices = setting.choices();
    Some(match setting.type_() {
        Some(SettingType::Boolean) if text.parse::<bool>().is_ok() => text.to_owned(),
        Some(SettingType::Integer) if text.parse::<i64>().is_ok() => text.to_owned(),
        Some(SettingType::List) => {
            // In brackets a comma or a bracket ends a plain value, so every item is quoted.
            let items = text.split(',').filter(|item| !item.is_empty());
            let quoted = items.map(|item| Value::from(name_of(&choices, item)).to_json());
            printable(&format!("[{}]", Vec::from_iter(quoted).join(", ")))
        }
        _ => one_line(name_of(&choices, text)),
    })
}

/// The label of the choice with this value, or the value if that label could mean another choice.
fn name_of<'a>(choices: &[(&'a str, &'a str)], value: &'a str) -> &'a str {
    let label = choices
        .iter()
        .find(|choice| choice.1 == value)
        .map(|choice| choice.0);
    let is_clear = |label: &&str| {
        let mut others = choices.iter().filter(|choice| choice.1 != value);
        others.all(|other| other.0 != *label && other.1 != *label)
    };
    label.filter(is_clear).unwrap_or(value)
}

/// Wraps text into comment lines, whatever line breaks and control characters it has.
fn comment(indent: usize, text: &str) -> String {
    let start = format!("{:indent$}#", "");
    let mut lines = vec![start.clone()];
    for word in text.split_whitespace().map(printable) {
        let is_full = |line: &String| *line != start && line.len() + word.len() >= COMMENT_WIDTH;
        if lines.last().is_some_and(is_full) {
            lines.push(start.clone());
        }
        lines
            .last_mut()
            .into_iter()
            .for_each(|line| line.extend([" ", &word]));
    }
    lines.join("\n")
}

/// A label or a tool tip as a sentence. Recorded tool tips break their lines with HTML.
fn sentence(text: &str) -> String {
    let breaks = ["<br/>", "<br />", "<br>", "</br>"];
    let text = breaks
        .iter()
        .fold(text.to_owned(), |text, tag| text.replace(tag, " "));
    format!("{}.", text.trim().trim_end_matches(['.', ':']))
}
