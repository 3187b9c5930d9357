//! Updates a `Cargo.toml` in place: regen sets what the spec decides, and leaves the rest alone.

use toml_edit::{Array, DocumentMut, Item, TableLike, Value};

use crate::emit::has_mark;
use crate::emit::rust::ENGINES;
use crate::ir::Package;
use crate::names::{FULL_RUNTIME, LEAN_RUNTIME};

/// The keys of a dependency that say where it is.
const SOURCE_KEYS: [&str; 6] = ["path", "git", "rev", "branch", "tag", "registry"];

pub(super) struct Update<'a> {
    pub package: &'a Package,
    /// Whether the fresh manifest says where the runtime is. If not, the old one's source stays.
    pub knows_runtime: bool,
    /// The old `src/api/mod.rs`. It names the features that regen made, as opposed to the user's.
    pub old_index: &'a str,
}

impl Update<'_> {
    pub fn apply(&self, old: &str, fresh: &str) -> Result<String, String> {
        let mark = fresh.lines().next().unwrap_or_default();
        let old_mark = old.lines().find(|line| has_mark(line)).unwrap_or(mark);
        let parse = |text: &str| {
            let parsed = text.parse::<DocumentMut>();
            parsed.map_err(|error| format!("{error}Correct the file, or delete it"))
        };
        let (mut manifest, fresh) = (parse(&old.replacen(old_mark, mark, 1))?, parse(fresh)?);
        change_runtime(&mut manifest, &fresh)?;
        self.package(table(&mut *manifest, "package")?, &fresh["package"]);
        for section in ["dependencies", "dev-dependencies"] {
            let Some(wanted) = fresh.get(section) else {
                continue;
            };
            let runtime = manifest
                .get("dependencies")
                .and_then(|all| all.get(LEAN_RUNTIME))
                .cloned();
            let dependencies = table(&mut *manifest, section)?;
            self.runtime(dependencies, wanted)?;
            if let Some(runtime) = runtime.filter(|_| !self.knows_runtime) {
                follow_runtime(dependencies, &runtime);
            }
        }
        command(&mut manifest, &fresh);
        self.features(table(&mut *manifest, "features")?, &fresh["features"]);
        if let Some(workspace) = fresh.get("workspace") {
            manifest.entry("workspace").or_insert(workspace.clone());
        }
        Ok(manifest.to_string())
    }

    fn package(&self, package: &mut dyn TableLike, fresh: &Item) {
        let keys = [
            ("name", true),
            ("version", true),
            ("edition", true),
            ("description", self.package.description.is_some()),
            ("license", self.package.license.is_some()),
            ("keywords", !self.package.keywords.is_empty()),
        ];
        for (key, is_in_spec) in keys {
            if is_in_spec && !package.get(key).is_some_and(is_inherited) {
                set(package, key, fresh.get(key));
            }
        }
    }

    fn runtime(&self, dependencies: &mut dyn TableLike, fresh: &Item) -> Result<(), String> {
        for (name, fresh) in entries(fresh) {
            let old = dependencies.get(name);
            if !old.is_some_and(Item::is_table_like) {
                dependencies.insert(name, fresh.clone());
                continue;
            }
            let is_inherited = old.is_some_and(is_inherited);
            let runtime = table(dependencies, name)?;
            if !is_inherited {
                set(runtime, "version", fresh.get("version"));
                for key in SOURCE_KEYS.iter().filter(|_| self.knows_runtime) {
                    set(runtime, key, fresh.get(key));
                }
            }
            if let Some(features) = fresh.get("features") {
                extend(runtime, "features", features, |_| true);
            }
        }
        Ok(())
    }

    fn features(&self, features: &mut dyn TableLike, fresh: &Item) {
        let is_stale = |name: &str| {
            fresh.get(name).is_none() && self.old_index.contains(&format!("feature = {name:?}"))
        };
        let old = Vec::from_iter(features.iter().map(|(name, _)| name.to_owned()));
        for name in &old {
            if is_stale(name) {
                features.remove(name);
            } else if let Some(list) = features.get_mut(name).and_then(Item::as_array_mut) {
                list.retain(|entry| !entry.as_str().is_some_and(is_stale));
            }
        }
        for (name, list) in entries(fresh) {
            // A feature that the user took out of `default` stays out.
            let is_wanted = |entry: &str| name != "default" || !old.iter().any(|old| old == entry);
            extend(features, name, list, is_wanted);
        }
    }
}

/// Adds or removes the generated command. If it is there, it keeps the name that the user gave it.
fn command(manifest: &mut DocumentMut, fresh: &DocumentMut) {
    let is_ours = |program: &toml_edit::Table| {
        program.get("path").and_then(Item::as_str) == Some("src/bin/cli.rs")
    };
    let wanted = fresh
        .get("bin")
        .and_then(|programs| programs.as_array_of_tables()?.get(0));
    let programs = manifest
        .entry("bin")
        .or_insert(toml_edit::array())
        .as_array_of_tables_mut();
    match (programs, wanted) {
        (Some(programs), Some(wanted)) if !programs.iter().any(is_ours) => {
            programs.push(wanted.clone())
        }
        (Some(programs), None) => programs.retain(|program| !is_ours(program)),
        _ => {}
    }
}

/// Takes each engine that has no source from where the user takes the runtime.
fn follow_runtime(dependencies: &mut dyn TableLike, runtime: &Item) {
    for engine in ENGINES {
        let dependency = dependencies
            .get_mut(&format!("api-{}", engine.feature))
            .and_then(Item::as_table_like_mut);
        let Some(dependency) = dependency.filter(|own| {
            SOURCE_KEYS
                .iter()
                .chain(&["workspace"])
                .all(|key| !own.contains_key(key))
        }) else {
            continue;
        };
        for key in SOURCE_KEYS {
            set(dependency, key, runtime.get(key));
        }
        if let Some(core) = runtime.get("path").and_then(Item::as_str) {
            set(
                dependency,
                "path",
                Some(&toml_edit::value(format!("{core}/..{}", engine.folder))),
            );
        }
    }
}

/// Moves a crate whose edition has changed to the other runtime, from the same source.
fn change_runtime(manifest: &mut DocumentMut, fresh: &DocumentMut) -> Result<(), String> {
    let is_lean = fresh["dependencies"].get(LEAN_RUNTIME).is_some();
    let (old, new) = if is_lean {
        (FULL_RUNTIME, LEAN_RUNTIME)
    } else {
        (LEAN_RUNTIME, FULL_RUNTIME)
    };
    let dependencies = table(&mut **manifest, "dependencies")?;
    // A crate that has both got the other one from its user.
    if dependencies.contains_key(new) {
        return Ok(());
    }
    let Some(earlier) = dependencies.remove(old) else {
        return Ok(());
    };
    set(dependencies, new, fresh["dependencies"].get(new));
    let runtime = table(dependencies, new)?;
    if SOURCE_KEYS.iter().all(|key| !runtime.contains_key(key)) {
        for key in SOURCE_KEYS {
            set(runtime, key, earlier.get(key));
        }
        if let Some(path) = earlier.get("path").and_then(Item::as_str) {
            let full = path.strip_suffix("/core").unwrap_or(path);
            let path = if is_lean {
                format!("{full}/core")
            } else {
                full.to_owned()
            };
            set(runtime, "path", Some(&toml_edit::value(path)));
        }
    }
    if let Some(features) = earlier.get("features") {
        // The full runtime always has these.
        extend(runtime, "features", features, |feature| {
            is_lean || !["xml", "legacy-encodings"].contains(&feature)
        });
    }
    for (_, list) in table(&mut **manifest, "features")?.iter_mut() {
        for entry in list.as_array_mut().into_iter().flat_map(Array::iter_mut) {
            if let Some(feature) = entry
                .as_str()
                .and_then(|text| text.strip_prefix(old)?.strip_prefix('/'))
            {
                let decor = entry.decor().clone();
                *entry = format!("{new}/{feature}").into();
                *entry.decor_mut() = decor;
            }
        }
    }
    Ok(())
}

fn entries(table: &Item) -> impl Iterator<Item = (&str, &Item)> {
    table.as_table_like().into_iter().flat_map(TableLike::iter)
}

/// The table under `key`, which is added if it is missing.
fn table<'a>(parent: &'a mut dyn TableLike, key: &str) -> Result<&'a mut dyn TableLike, String> {
    let item = parent.entry(key).or_insert(toml_edit::table());
    (item.as_table_like_mut()).ok_or_else(|| format!("`{key}` is not a table"))
}

/// Whether it is written as `key.workspace = true`.
fn is_inherited(item: &Item) -> bool {
    item.get("workspace").is_some()
}

/// Sets or removes a value. The comments around it stay.
fn set(table: &mut dyn TableLike, key: &str, fresh: Option<&Item>) {
    let Some(fresh) = fresh.and_then(Item::as_value) else {
        table.remove(key);
        return;
    };
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) if texts(old).is_some() && texts(old) == texts(fresh) => {}
        Some(old) => {
            let decor = old.decor().clone();
            *old = fresh.clone();
            *old.decor_mut() = decor;
        }
        None => drop(table.insert(key, fresh.clone().into())),
    }
}

/// A string or a list of strings, without the way that it is written.
fn texts(value: &Value) -> Option<Vec<&str>> {
    match value.as_array() {
        Some(list) => list.iter().map(Value::as_str).collect(),
        None => Some(vec![value.as_str()?]),
    }
}

/// Adds the wanted entries of a fresh list that the old one lacks.
fn extend(table: &mut dyn TableLike, key: &str, fresh: &Item, is_wanted: impl Fn(&str) -> bool) {
    let Some(list) = table.get_mut(key).and_then(Item::as_array_mut) else {
        return set(table, key, Some(fresh));
    };
    let entries = fresh.as_value().and_then(texts).unwrap_or_default();
    for entry in entries.into_iter().filter(|entry| is_wanted(entry)) {
        if !list.iter().any(|old| old.as_str() == Some(entry)) {
            push(list, entry);
        }
    }
}

/// Appends an entry, on a line of its own if the last one has one.
fn push(list: &mut Array, entry: &str) {
    let before_last = (list.iter().last()).and_then(|last| last.decor().prefix()?.as_str());
    match before_last.and_then(|space| space.rsplit_once('\n')) {
        Some((_, indent)) => {
            let entry = Value::from(entry).decorated(format!("\n{indent}"), "");
            list.push_formatted(entry);
        }
        None => list.push(entry),
    }
}
