//! A plan as a file. It holds the site files, and what was seen of each item when it was made.
//!
//! Applying it makes the plan again from those files, and goes on only if the two agree.

use std::collections::HashMap;
use std::io::Write;
use std::path::{self, Path};

use asm_runtime::__private::OutputFile;
use asm_runtime::__private::wire::{Kind, Style, View, concealed, encode};
use asm_runtime::{Format, Value};

use super::directory::Directory;
use super::merge::Mode;
use super::plan::{Action, Plan, outline};
use super::source::{self, Source};
use super::variable_names::hash;
use super::{loose, report};
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::input;
use crate::terminal::names::{PROGRAM, SERVER};
use crate::values::yaml::{self, Node, ValueNode};

/// The `format` that is written, and the newest that is read.
const FORMAT: i64 = 1;
const KIND: &str = "plan";

/// What a plan is made from.
pub struct Request {
    pub sources: Vec<Source>,
    pub mode: Mode,
    pub allows_invalid: bool,
}

/// What a saved plan expects to find.
pub struct Reviewed {
    host: String,
    items: Vec<Value>,
}

pub(super) fn is_plan(root: &Node) -> bool {
    root.get("kind").and_then(Node::text) == Some(KIND)
}

/// A row for each item that the plan has looked at.
fn rows(directory: &mut Directory<'_>, plan: &Plan<'_>) -> Result<Vec<Value>> {
    let facts = |id: &Option<String>, outline: &Value| {
        let state = hash(&loose::fingerprint(&concealed(View::Any(outline))));
        let id = id.clone().map_or(Value::null(), Value::from);
        [("id", id), ("state", format!("{state:012x}").into())]
    };
    let mut rows = Vec::new();
    for step in &plan.steps {
        let mut row = report::heading(step.item.section, &step.item.name, report::action(step));
        row.extend(match step.action {
            Action::Nothing => facts(&step.id, &outline(directory, step.item, &step.after)?),
            _ => facts(&step.id, &step.before),
        });
        row.extend([
            ("differs", step.differs.into()),
            ("changes", step.changes.to_value()),
        ]);
        rows.push(Value::from_iter(row));
    }
    for stray in &plan.strays {
        let mut row = report::heading(stray.section, &stray.name, report::fate(stray));
        row.extend(facts(&stray.id, &stray.before));
        rows.push(Value::from_iter(row));
    }
    Ok(rows)
}

/// Replaces an earlier plan, and no other file.
pub fn write(
    path: &Path,
    request: &Request,
    host: &str,
    directory: &mut Directory<'_>,
    plan: &Plan<'_>,
) -> Result<()> {
    if input::is_stdin(path) {
        return Err(Failure::usage(
            "--save-plan needs the name of a file, and not -",
        ));
    }
    if path
        .metadata()
        .is_ok_and(|found| found.is_file() && found.len() > 0)
        && read(path).is_err()
    {
        return Err(input::unusable(
            path,
            "it exists and is no saved plan, so it is not replaced",
        ));
    }
    let files = request.sources.iter().map(|source| {
        let folder = path::absolute(&source.folder).unwrap_or_else(|_| source.folder.clone());
        Value::from_iter([
            ("name", Value::from(&*source.name)),
            ("folder", folder.display().to_string().into()),
            ("text", source.text.as_str().into()),
        ])
    });
    let content = Value::from_iter([
        ("format", Value::from(FORMAT)),
        ("kind", KIND.into()),
        ("host", host.into()),
        ("prune", request.mode.prunes.into()),
        ("updateSecrets", request.mode.updates_secrets.into()),
        ("allowInvalid", request.allows_invalid.into()),
        ("items", rows(directory, plan)?.into()),
        ("files", files.collect()),
    ]);
    let style = Style {
        pretty: true,
        ..Style::default()
    };
    let text = encode(&content, Format::Json, style)?;
    let written = OutputFile::create(path).and_then(|mut file| {
        writeln!(file, "{}", text.trim_end())?;
        file.finish()
    });
    written.map_err(|error| {
        Failure::new(
            Exit::Other,
            format!("cannot write {}: {error}", path.display()),
        )
    })
}

pub fn read(path: &Path) -> Result<(Request, Reviewed)> {
    let root =
        yaml::parse(&source::read(path)?.text).map_err(|error| input::unusable(path, error))?;
    if !is_plan(&root) {
        return Err(input::unusable(
            path,
            "it is no saved plan; --save-plan writes one",
        ));
    }
    let plan = root.to_value(Kind::Any);
    if plan["format"].as_i64() != Some(FORMAT) {
        let found = plan["format"].to_json();
        let why = format!(
            "it has format {found}, but this version of {PROGRAM} reads plans of format {FORMAT}"
        );
        return Err(input::unusable(path, why));
    }
    parts(&plan)
        .ok_or_else(|| input::unusable(path, "a part of the plan is missing; save it again"))
}

fn parts(plan: &Value) -> Option<(Request, Reviewed)> {
    let sources = plan["files"].as_list()?.iter().map(|file| {
        Some(Source {
            name: file["name"].as_str()?.to_owned(),
            folder: file["folder"].as_str()?.into(),
            text: file["text"].as_str()?.to_owned(),
        })
    });
    let request = Request {
        sources: sources.collect::<Option<_>>()?,
        mode: Mode {
            prunes: plan["prune"].as_bool()?,
            updates_secrets: plan["updateSecrets"].as_bool()?,
        },
        allows_invalid: plan["allowInvalid"].as_bool()?,
    };
    let reviewed = Reviewed {
        host: plan["host"].as_str()?.to_owned(),
        items: plan["items"].as_list()?.to_vec(),
    };
    Some((request, reviewed))
}

impl Reviewed {
    pub fn check_host(&self, host: &str) -> Result<()> {
        if self.host.eq_ignore_ascii_case(host) {
            return Ok(());
        }
        Err(Failure::usage(format!(
            "the plan was made for {}, and not for {host}",
            self.host
        )))
    }

    /// Fails unless each item is as it was reviewed, or already as the plan would leave it. So a run
    /// that was interrupted can be finished.
    pub fn check(&self, directory: &mut Directory<'_>, plan: &Plan<'_>) -> Result<()> {
        // A row without `differs` is of an item that the files lack. Its name may not be unique.
        let key = |row: &Value| {
            let id = if row["differs"].is_null() {
                &row["id"]
            } else {
                &row["name"]
            };
            [&row["section"], &row["name"], id].map(loose::text)
        };
        let mut reviewed = HashMap::<_, _>::from_iter(self.items.iter().map(|row| (key(row), row)));
        let mut changed = Vec::new();
        for now in rows(directory, plan)? {
            let is_done = |then: &Value| {
                then["differs"].as_bool() == Some(true) && now["differs"].as_bool() == Some(false)
            };
            match reviewed.remove(&key(&now)) {
                Some(then) if loose::alike(&gist(then), &gist(&now)) || is_done(then) => {}
                Some(then)
                    if plan.mode.updates_secrets
                        && then["state"] == now["state"]
                        && then["id"] == now["id"] =>
                {
                    let [section, name, _] = key(&now);
                    return Err(Failure::usage(format!(
                        "{section}: {name:?} would get other secrets than the plan showed; supply the same ones when you save it and when you apply it"
                    )));
                }
                Some(_) => changed.push((key(&now), "has changed")),
                None => changed.push((key(&now), "is new")),
            }
        }
        reviewed.retain(|_, then| then["action"].as_str() != Some("delete"));
        changed.extend(reviewed.into_keys().map(|key| (key, "is gone")));
        if changed.is_empty() {
            return Ok(());
        }
        changed.sort();
        let problems = changed
            .iter()
            .map(|([section, name, _], what)| match name.as_str() {
                "" => format!("{section} {what}"),
                _ => format!("{section}: {name:?} {what}"),
            });
        Err(Failure {
            problems: problems.collect(),
            ..outdated()
        })
    }
}

/// A row without the paths of its changes. A path may hold the id of an item that the plan creates.
fn gist(row: &Value) -> Value {
    let sides =
        |change: &Value| Value::from(vec![change["before"].clone(), change["after"].clone()]);
    let members = row.members().map(|(name, value)| match name {
        "changes" => (name, loose::entries(value).iter().map(sides).collect()),
        _ => (name, value.clone()),
    });
    members.collect()
}

pub fn outdated() -> Failure {
    let message = format!(
        "the {SERVER} has changed since the plan was saved, so nothing was written; save a new plan"
    );
    Failure::new(Exit::Changed, message)
}
