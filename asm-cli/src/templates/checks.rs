//! ASM's rules for the components and settings of a template. `deploy` has the same rules for values.

use asm_cli_engine::terminal::failure::Result;
use asm_cli_engine::terminal::suggestion;
use asm_cli_engine::values::assignments::{Edit, Shorthand};
use asm_cli_engine::values::member_path::{MemberPath, Step};
use asm_cli_engine::values::validation::{Checks, Merged, Violation, is_blank};
use asm_generated::__private::nearest;
use asm_generated::__private::wire::{Body, Field, Kind, decode_leniently};
use asm_generated::Value;
use asm_generated::models::{
    ServiceTemplate, ServiceTemplateSetting, ServiceTemplateSettingType as SettingType,
};

use super::{TemplateRules, by_name};

/// One of the three nested lists of a template.
struct Level {
    list: &'static str,
    noun: &'static str,
    /// The members that a file may call an entry by.
    keys: &'static [&'static str],
    /// What tells a new entry from a misspelt reference to an existing one.
    definition: &'static str,
}

const LEVELS: [Level; 3] = [
    Level {
        list: "components",
        noun: "component",
        keys: &["name", "id"],
        definition: "its `type`",
    },
    Level {
        list: "resources",
        noun: "group of settings",
        keys: &["id"],
        definition: "its `id`, and a `type` for each setting",
    },
    Level {
        list: "parameters",
        noun: "setting",
        keys: &["id"],
        definition: "its `id` and `type`",
    },
];

impl Checks for TemplateRules {
    /// The switches and numbers whose values cannot be right.
    fn violations(&self, item: &Value, kind: Kind) -> Vec<Violation> {
        misfits(item, kind, |setting| match setting.type_ {
            Some(SettingType::Boolean) => true,
            Some(SettingType::Integer) => setting.choices().is_empty(),
            _ => false,
        })
    }

    /// Every value that its setting would not take. Recorded templates have values outside their own choices.
    fn oddities(&self, item: &Value, kind: Kind) -> Vec<Violation> {
        misfits(item, kind, |_| true)
    }

    /// The names that an existing template lacks, and the new values that its settings do not take.
    fn violations_of_merge(&self, merged: &Merged<'_>) -> Vec<Violation> {
        let mut found = Vec::new();
        if !merged.before.is_null()
            && let Some(template) = template(merged.after, merged.kind)
        {
            let versions = [merged.before, merged.after];
            check_names(
                merged,
                &LEVELS,
                versions,
                &MemberPath::default(),
                &mut found,
            );
            check_component_keys(merged, &template, &mut found);
            check_values(merged, template, &mut found);
        }
        found
    }

    fn misnamed_entry(&self, item: &Value, kind: Kind, path: &MemberPath) -> Option<String> {
        template(item, kind)?;
        let (Step::Item(position), steps @ [.., Step::Member(list)]) = path.0.split_last()? else {
            return None;
        };
        let levels = &LEVELS[LEVELS.iter().position(|level| level.list == list)?..];
        let entries = MemberPath(steps.to_vec()).find(item)?.as_list()?;
        let (level, entry) = (&levels[0], entries.get(*position)?);
        let name = names(entry, level).next()?;
        let advice = advice(name, level, &entries[..*position]);
        (!is_defined(entry, levels))
            .then(|| format!("`{name}`: there is no such {}{advice}", level.noun))
    }

    fn is_shorthand(&self, item: &Value, kind: Kind, name: &str) -> bool {
        template(item, kind).is_some_and(|template| by_name::is_setting(&template, name))
    }

    fn expand(&self, item: &Value, kind: Kind, given: &[Shorthand<'_>]) -> Result<Vec<Edit>> {
        by_name::edits(&template(item, kind).unwrap_or_default(), given)
    }
}

fn misfits(
    item: &Value,
    kind: Kind,
    is_checked: fn(&ServiceTemplateSetting) -> bool,
) -> Vec<Violation> {
    let Some(template) = template(item, kind) else {
        return Vec::new();
    };
    let inputs = template.inputs().into_iter();
    inputs
        .filter(|input| is_checked(input.setting()))
        .filter_map(|input| {
            Some(Violation::new(
                value_path(input.position()),
                input.value_problem()?,
            ))
        })
        .collect()
}

fn template(item: &Value, kind: Kind) -> Option<ServiceTemplate> {
    let mut template = ServiceTemplate::default();
    if kind.to_string() != template.kind_of().to_string() {
        return None;
    }
    decode_leniently(&mut template, Body::from_text(&item.to_json())).ok()?;
    Some(template)
}

pub(super) fn setting_path(position: [usize; 3]) -> MemberPath {
    let steps = LEVELS.iter().zip(position);
    steps.fold(MemberPath::default(), |path, (level, at)| {
        path.member(level.list).item(at)
    })
}

fn value_path(position: [usize; 3]) -> MemberPath {
    setting_path(position).member("value")
}

/// A component that is matched by its name may get a new id, and one that is matched by its id a new name.
fn check_component_keys(
    merged: &Merged<'_>,
    template: &ServiceTemplate,
    found: &mut Vec<Violation>,
) {
    let components = template.components();
    for (position, (old, new)) in entries(merged.before, &LEVELS[0])
        .iter()
        .zip(components)
        .enumerate()
    {
        let path = MemberPath::default().member(LEVELS[0].list).item(position);
        let is_related = |id: &str| {
            let mut relations = components
                .iter()
                .flat_map(|other| &other.related_components);
            relations.any(|related| related.contains_key(id))
        };
        if let Some(id) = old["id"]
            .as_str()
            .filter(|id| new.id() != Some(id) && is_related(id))
        {
            let message = format!("this component has the id `{id}`, by which others refer to it");
            found.push(Violation::new(path.member("id"), message));
        }
        let namesakes = || components.iter().filter(|other| other.name == new.name);
        if new.name() != old["name"].as_str() && namesakes().count() > 1 {
            found.push(Violation::new(
                path.member("name"),
                "another component has this name",
            ));
        }
    }
}

/// Puts the old values back, and then tries each new one as `deploy` would.
fn check_values(merged: &Merged<'_>, mut template: ServiceTemplate, found: &mut Vec<Violation>) {
    let mut changes = Vec::new();
    for (component_at, component) in template.components.iter_mut().flatten().enumerate() {
        for (group_at, group) in component.resources.iter_mut().flatten().enumerate() {
            for (setting_at, setting) in group.parameters.iter_mut().flatten().enumerate() {
                let position = [component_at, group_at, setting_at];
                let path = setting_path(position);
                let Some(stored) = path.find(merged.before) else {
                    continue;
                };
                let old = stored["value"].as_str().unwrap_or_default();
                if setting.value().unwrap_or_default() != old {
                    let new = setting.value.replace(old.to_owned());
                    changes.push((position, new.unwrap_or_default()));
                    if (merged.given)(&path)
                        .is_some_and(|members| members.iter().any(|name| name == "type"))
                    {
                        unlock(setting);
                    }
                }
            }
        }
    }
    let problems = template.problems_of_storing(&changes).into_iter();
    found.extend(problems.map(|(position, why)| Violation::new(value_path(position), why)));
}

/// A file that defines a setting, as an export does, may restore it even if it is read-only or switched off.
fn unlock(setting: &mut ServiceTemplateSetting) {
    (setting.read_only, setting.generated) = (None, None);
    (setting.dependencies, setting.dependency_target) = (None, None);
    setting
        .type_
        .take_if(|kind| *kind == SettingType::StaticText);
}

/// A merge appends each entry that matches no existing one.
fn check_names(
    merged: &Merged<'_>,
    levels: &[Level],
    [before, after]: [&Value; 2],
    path: &MemberPath,
    found: &mut Vec<Violation>,
) {
    let [level, below @ ..] = levels else {
        return;
    };
    let path = path.member(level.list);
    let (old, new) = (entries(before, level), entries(after, level));
    let mut unlisted = Vec::new();
    for (position, (old, new)) in old.iter().zip(new).enumerate() {
        if (merged.given)(&path.item(position)).is_none() {
            unlisted.extend(names(old, level));
        } else if old != new {
            check_names(merged, below, [old, new], &path.item(position), found);
        }
    }
    for (position, entry) in new.iter().enumerate().skip(old.len()) {
        let (noun, name) = (level.noun, names(entry, level).next().unwrap_or_default());
        let message = if !is_defined(entry, levels) {
            format!("there is no such {noun}{}", advice(name, level, old))
        } else if let Some(meant) = misspelt(entry, level, &unlisted) {
            format!("there is no such {noun}; did you mean `{meant}`? To add it, list both")
        } else {
            continue;
        };
        found.push(Violation::new(path.item(position), message));
    }
}

/// What to write in place of a name that matches none of the `known` entries.
fn advice(name: &str, level: &Level, known: &[Value]) -> String {
    let mut keys = level.keys.iter();
    if let Some(key) = keys.find(|key| {
        known
            .iter()
            .any(|entry| entry[**key].as_str() == Some(name))
    }) {
        return format!("; give it once, and as `{key}`");
    }
    match suggestion(name, known.iter().flat_map(|entry| names(entry, level))) {
        none if none.is_empty() => format!("; a new one needs {}", level.definition),
        nearest => nearest,
    }
}

fn entries<'a>(owner: &'a Value, level: &Level) -> &'a [Value] {
    owner[level.list].as_list().unwrap_or_default()
}

fn names<'a>(entry: &'a Value, level: &Level) -> impl Iterator<Item = &'a str> {
    level.keys.iter().filter_map(|key| entry[*key].as_str())
}

/// Whether an entry says what it is, where a reference to an existing one has only a name and values.
fn is_defined(entry: &Value, levels: &[Level]) -> bool {
    let has = |member: &str| !is_blank(&entry[member]);
    match levels {
        [_component, _, _] => has("type"),
        [_group, setting] => {
            let mut settings = entries(entry, setting).iter();
            has("id") && settings.all(|setting| is_defined(setting, &levels[1..]))
        }
        _ => has("id") && (has("type") || has("displayName")),
    }
}

/// The known name that a new entry's name seems to be a slip for. `Server 3` is none for `Server 2`.
fn misspelt<'a>(entry: &Value, level: &Level, known: &[&'a str]) -> Option<&'a str> {
    let letters = |name: &str, keep: fn(&char) -> bool| {
        String::from_iter(name.to_lowercase().chars().filter(keep))
    };
    let folded = |name: &str| letters(name, |letter| letter.is_alphanumeric());
    let without_digits = |name: &str| letters(name, |letter| letter.is_alphabetic());
    // Whoever gives a component both a new id and a new name means a new one, such as `Server B`.
    let has_one_name = names(entry, level).count() == 1;
    names(entry, level).find_map(|name| {
        let known = || known.iter().copied();
        let is_slip = |other: &&str| has_one_name && without_digits(other) != without_digits(name);
        (known().find(|other| folded(other) == folded(name)))
            .or_else(|| nearest(name, known()).filter(is_slip))
    })
}
