//! `--set`, `--set-file` and `--unset`: changes to a body, typed and checked by the spec.

mod locate;
mod references;
mod shorthand;
mod target;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use asm_runtime::__private::wire::{Field, Kind, View, copy, is_mask, redacted, type_of};
use asm_runtime::Value;

use self::locate::{locate, replaced};
pub(crate) use self::references::Lookup;
pub use self::shorthand::{Edit, Shorthand};
use self::target::Segment;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::{self, hidden, input};
use crate::values::member_path::{MemberPath, Step};
use crate::values::patch::patch;
use crate::values::unknown::{Unknown, unknowns};
use crate::values::validation::Checks;
use crate::values::walk::Typed;
use crate::values::yaml::ValueNode;
use crate::values::{schema, yaml};

pub(crate) struct Assignment {
    target: Vec<Segment>,
    source: Source,
}

/// Where the value of an assignment comes from.
pub enum Source {
    /// `--set`.
    Argument(String),
    /// `--set-file`.
    File(PathBuf),
    /// `--unset`.
    Unset,
}

impl Assignment {
    /// From `MEMBER=VALUE`.
    pub fn set(text: &str) -> Result<Self> {
        let (target, value) = target::parse(text)?;
        let value = value.ok_or_else(|| Failure::usage("expected MEMBER=VALUE"))?;
        let source = Source::Argument(value.to_owned());
        Ok(Self { target, source })
    }

    /// From `MEMBER=FILE`.
    pub fn set_file(text: &str) -> Result<Self> {
        let (target, file) = target::parse(text)?;
        let file = file.ok_or_else(|| Failure::usage("expected MEMBER=FILE"))?;
        // A shell leaves the `~/` after `=` as it is.
        let source = Source::File(input::locate(file.as_ref(), "".as_ref()));
        Ok(Self { target, source })
    }

    /// From `MEMBER`.
    pub fn unset(text: &str) -> Result<Self> {
        let (target, None) = target::parse(text)? else {
            return Err(Failure::usage("expected a member, without a value"));
        };
        let source = Source::Unset;
        Ok(Self { target, source })
    }

    /// The keys and the value that were typed, in which a plan has `${network:PXE}` for an id.
    pub fn texts_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let keys = self.target.iter_mut().map(|segment| match segment {
            Segment::Word(key) | Segment::Quoted(key) | Segment::Index(key) => key,
        });
        keys.chain(match &mut self.source {
            Source::Argument(text) => Some(text),
            Source::File(_) | Source::Unset => None,
        })
    }

    /// Whether it names the kind of a union, outside any list.
    fn chooses_kind(&self, root: Kind) -> bool {
        let [owners @ .., Segment::Word(last)] = &self.target[..] else {
            return false;
        };
        let owner = owners.iter().try_fold(root, |kind, segment| match segment {
            Segment::Word(name) => Some(schema::member_kind(
                kind,
                schema::model_of(kind, None),
                name,
            )),
            _ => None,
        });
        owner.and_then(schema::tag_of) == Some(last)
    }

    /// The value that the place gets, or `None` if the member is to be removed.
    fn value(&self, at: &Typed) -> Result<Option<Value>> {
        // Where the spec gives no type, text stays text.
        let kind = match at.kind {
            Kind::Any if type_of(at.value) == "string" => Kind::Text,
            kind => kind,
        };
        let value = match &self.source {
            Source::Unset => return Ok(None),
            Source::Argument(text) => typed(text, kind),
            Source::File(file) => match kind {
                Kind::Secret => Ok(secret_from(file, &at.path)?.into()),
                _ => {
                    let text = input::member_text(file, &at.path.to_string(), false)?;
                    typed(
                        &text,
                        if let Kind::Any = kind {
                            Kind::Text
                        } else {
                            kind
                        },
                    )
                }
            },
        };
        match value.map_err(|failure| failure.about(&at.path))? {
            value if value.is_null() => {
                Err(Failure::usage("the value is null; --unset removes a member").about(&at.path))
            }
            value => Ok(Some(value)),
        }
    }
}

fn secret_from(file: &Path, member: &MemberPath) -> Result<String> {
    let label = member.to_string();
    if input::is_stdin(file) && io::stdin().is_terminal() {
        return Ok(terminal::ask_new_secret(&label)?.expose().to_owned());
    }
    if !input::is_stdin(file) && matches!(file.try_exists(), Ok(false)) {
        // The name is not shown, in case it is the secret itself.
        return Err(Failure::usage(format!(
            "--set-file {member}= takes a file that holds the secret, and there is no such file"
        )));
    }
    input::member_text(file, &label, true)
}

/// Makes each assignment in order, and returns their paths. After an error the item is half changed.
pub(crate) fn apply(
    assignments: &[Assignment],
    item: &mut dyn Field,
    checks: &dyn Checks,
    lookup: &mut Lookup<'_>,
) -> Result<Vec<MemberPath>> {
    let kind = item.kind_of();
    let (shorthands, mut ordered) =
        shorthand::separate(assignments, &copy(item.view()), kind, checks);
    // A union's kind decides which members it has, so it goes first wherever it was typed.
    ordered.sort_by_key(|assignment| !assignment.chooses_kind(kind));
    let (mut assigned, mut from_arguments, mut added) = (Vec::new(), Vec::new(), Vec::new());
    for assignment in ordered {
        let (before, mut new_keys) = (copy(item.view()), Vec::new());
        let at = locate(&before, kind, &assignment.target, &mut new_keys)?;
        let value = match references::by_name(
            &assignment.source,
            Typed::new(&before, kind),
            &at,
            lookup,
        )? {
            Some(copies) => Some(copies),
            None => assignment.value(&at)?,
        };
        let is_removal = value.is_none();
        if is_removal && at.path.find(&before).is_none() {
            continue;
        }
        let mut after = replaced(&before, &at.path.0, value).unwrap_or_default();
        for (path, key) in new_keys {
            added.push(MemberPath(path.0[..path.0.len() - 1].to_vec()));
            if path.find(&after).is_none() {
                after = replaced(&after, &path.0, Some(key)).unwrap_or_default();
            }
        }
        if !is_removal {
            refuse_unknown(&after, kind, &at.path)?;
        }
        patch(item, &before, &after).map_err(|misfit| Failure::usage(misfit.to_string()))?;
        if let Some(text) = at.path.find(&after).and_then(Value::as_str)
            && is_mask(text)
            && at.path.find(&redacted(item.view())) != at.path.find(&after)
        {
            hidden::refuse_mask(text, &format!("`{}`", at.path))?;
        }
        assigned.push(at.path.clone());
        if let Source::Argument(_) = assignment.source {
            from_arguments.push(at.path);
        }
        // An earlier value may only now be known as a secret, as when a setting gets its type.
        refuse_secrets(item, &from_arguments)?;
    }
    for entry in added {
        if let Some(why) = checks.misnamed_entry(&copy(item.view()), kind, &entry) {
            return Err(Failure::usage(why));
        }
    }
    assigned.extend(shorthand::apply(&shorthands, item, checks)?);
    hidden::refuse_in_secrets(item)?;
    Ok(assigned)
}

/// A list or an object is written as in YAML: `[a, b]`, `{name: a}`.
fn typed(text: &str, kind: Kind) -> Result<Value> {
    let parsed = || match yaml::parse(text) {
        Ok(node) => Ok(node.to_value(kind)),
        Err(error) => Err(Failure::usage(error.message)),
    };
    match kind {
        Kind::Text | Kind::Secret => Ok(text.into()),
        Kind::Any | Kind::OneOf(_) if text.starts_with(['[', '{']) => parsed(),
        Kind::Any | Kind::OneOf(_) => Ok(yaml::plain_scalar(text, kind)),
        _ if text.trim().is_empty() => Err(Failure::usage(
            "the value is empty; --unset removes a member",
        )),
        Kind::Enum(table) => {
            let word = table
                .find(text)
                .map_or(text, |position| table.word(position));
            Ok(yaml::plain_scalar(word, kind))
        }
        Kind::List(_) => {
            (Some(parsed()?).filter(|value| value.as_list().is_some())).ok_or_else(|| {
                Failure::usage(
                    "expected a list such as [a, b]; to add one item, put [+] after the member",
                )
            })
        }
        Kind::Model(_) | Kind::Union(..) | Kind::Map(_) => (Some(parsed()?)
            .filter(|value| type_of(value) == "object"))
        .ok_or_else(|| {
            Failure::usage("expected an object such as {name: a}; a dot reaches one of its members")
        }),
        _ => Ok(yaml::plain_scalar(text, kind)),
    }
}

/// Fails if the value at `path` holds a member, an enum value or a kind that the spec lacks.
fn refuse_unknown(item: &Value, kind: Kind, path: &MemberPath) -> Result<()> {
    let is_new = |unknown: &Unknown| {
        unknown.path.0.starts_with(&path.0) && !(unknown.is_member && unknown.path == *path)
    };
    match unknowns(item, kind).into_iter().find(is_new) {
        Some(unknown) => Err(Failure::usage(unknown.to_string()).about(&unknown.path)),
        None => Ok(()),
    }
}

/// Other users can see a process's arguments, and the shell's history keeps them.
fn refuse_secrets(item: &dyn Field, paths: &[MemberPath]) -> Result<()> {
    let value = copy(item.view());
    let shown = redacted(View::Any(&value));
    for path in paths {
        let given = path.find(&value).filter(|given| given.as_str() != Some(""));
        if given.is_some() && given != path.find(&shown) {
            let prompt = match path.0.last() {
                Some(Step::Member(_)) => format!(", or {path}=- to be asked"),
                _ => String::new(),
            };
            return Err(Failure::usage(format!(
                "`{path}` holds a secret, so it cannot be an argument; use --set-file {path}=FILE{prompt}"
            )));
        }
    }
    Ok(())
}
