//! Checks one item of a site file against the spec, and turns it into a `Wanted` value.

use std::collections::HashSet;
use std::path::Path;

use asm_description::Resource;
use asm_runtime::__private::wire::{
    Factory, Kind, View, copy, find_property, redacted, set_member,
};
use asm_runtime::Value;

use super::interpolation::{self, Piece};
use super::problems::{Line, Problems};
use super::slots::{self, FILE_KEYS, FROM_FILE, FROM_VARIABLE, Slot, Source, VARIABLE_KEYS};
use super::variable_names::FormerNames;
use super::wanted::{Member, Object, Wanted};
use super::{Section, UNLISTED, access, loose, resource};
use crate::described::Described;
use crate::terminal::names::SERVER;
use crate::terminal::{hidden, input, variables};
use crate::values::member_path::MemberPath;
use crate::values::schema;
use crate::values::unknown::{Unknown, unknowns};
use crate::values::validation::Range;
use crate::values::yaml::{Content, Entry, Node, ValueNode};

pub struct Reader<'a> {
    described: &'static Described,
    pub problems: &'a mut Problems,
    file: usize,
    /// Where the path of a secret's file starts.
    folder: &'a Path,
    former_names: &'a FormerNames<'a>,
    /// What messages call the item that is being read.
    item: String,
    slots: usize,
}

impl<'a> Reader<'a> {
    pub fn new(
        described: &'static Described,
        problems: &'a mut Problems,
        file: usize,
        folder: &'a Path,
        former_names: &'a FormerNames<'a>,
    ) -> Self {
        Self {
            described,
            problems,
            folder,
            file,
            former_names,
            item: String::new(),
            slots: 0,
        }
    }

    pub fn line(&self, number: usize) -> Line {
        let file = self.file;
        Line { file, number }
    }

    pub fn item(&mut self, section: Section, name: Option<&str>, node: &Node) -> Option<Wanted> {
        self.item = section.label(name);
        self.value(node, section.kind(), "")
    }

    /// Gives `None` after a mistake, which it has reported. `path` starts with a dot.
    fn value(&mut self, node: &Node, kind: Kind, path: &str) -> Option<Wanted> {
        // Where the spec gives no type, `env` or `file` may be data, so only the first, long spelling counts.
        let spellings = match kind {
            Kind::Text | Kind::Secret => 2,
            Kind::Any => 1,
            _ => 0,
        };
        let mut keys = (VARIABLE_KEYS[..spellings].iter()).chain(&FILE_KEYS[..spellings]);
        if keys.any(|key| node.get(key).is_some()) {
            return self.secret(node, path);
        }
        let sample = match &node.content {
            Content::Scalar { .. } => node.to_value(kind),
            Content::List(_) => Vec::<Value>::new().into(),
            Content::Map(_) => Vec::<(&str, Value)>::new().into_iter().collect(),
        };
        let has_parts = matches!(
            kind,
            Kind::List(_) | Kind::Map(_) | Kind::Model(_) | Kind::Union(..)
        );
        let fitted = match loose::fitted(&sample, kind) {
            _ if sample.is_null() && !has_parts => sample,
            Ok(fitted) => fitted,
            Err(_) if matches!(kind, Kind::Secret) => {
                return self.refuse_secret(node.at.line, path);
            }
            Err(expected) => {
                return self.refuse(node.at.line, path, &format!("expected {expected}"));
            }
        };
        match &node.content {
            Content::Scalar { .. } => self.scalar(fitted, kind, node.at.line, path),
            Content::List(entries) => Some(self.list(entries, schema::item_kind(kind), path)),
            Content::Map(_) => Some(self.object(node, kind, path)),
        }
    }

    fn scalar(&mut self, value: Value, kind: Kind, line: usize, path: &str) -> Option<Wanted> {
        if slots::is_secret(&value, &redacted(View::Any(&value)), kind) {
            return self.refuse_secret(line, path);
        }
        let pieces = match value
            .as_str()
            .map(|text| interpolation::parse(&self.described.api, text))
        {
            None => return Some(Wanted::Scalar(value)),
            Some(Ok(pieces)) => pieces,
            Some(Err(why)) => return self.refuse(line, path, &why),
        };
        let texts = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => Some(text.as_str()),
            Piece::Id(..) => None,
        });
        Some(match texts.collect::<Option<String>>() {
            Some(text) => Wanted::Scalar(text.into()),
            None => Wanted::Text { pieces, line },
        })
    }

    fn list(&mut self, nodes: &[Node], kind: Kind, path: &str) -> Wanted {
        let match_by = schema::entry_keys(kind);
        let entries = nodes.iter().enumerate().filter_map(|(position, node)| {
            let key = match_by.iter().find_map(|key| node.get(key)?.text());
            let key = key.map_or(format!("#{position}"), str::to_owned);
            self.value(node, kind, &format!("{path}[{key}]"))
        });
        Wanted::List {
            entries: entries.collect(),
            match_by,
            range: Range::ends(kind),
        }
    }

    fn object(&mut self, node: &Node, kind: Kind, path: &str) -> Wanted {
        let tag = schema::tag_of(kind);
        let tag_node = tag.and_then(|tag| node.get(tag).or_else(|| node.get(UNLISTED)?.get(tag)));
        let model = schema::model_of(kind, tag_node.and_then(Node::text));
        let rules = schema::site_rules(model);
        let entries = self.entries(node, kind, model, path);
        let hidden = hidden_scalars(&entries, kind, model);
        let unlisted = node.get(UNLISTED);
        let mut members = Vec::new();
        for &(name, entry) in &entries {
            let (node, path) = (&entry.value, &format!("{path}.{name}"));
            let member_kind = schema::member_kind(kind, model, name);
            let is_inline_secret = node.text().is_some()
                && slots::is_secret(&node.to_value(member_kind), &hidden[name], member_kind);
            let wanted = match rules.references.get(name) {
                // A later spec may learn that a member is assigned, and earlier files must still open.
                _ if rules.is_assigned(name) => {
                    let message = format!(
                        "{} is ignored, as the {SERVER} assigns it",
                        self.label(path)
                    );
                    self.problems.warn(self.line(entry.at.line), &message);
                    None
                }
                // This says that there is no password. It never clears a stored one.
                _ if matches!(member_kind, Kind::Secret)
                    && (node.is_null() || node.text() == Some("")) =>
                {
                    None
                }
                _ if is_inline_secret => self.refuse_secret(entry.at.line, path),
                Some(target) => {
                    self.references(node, resource(self.described, target), member_kind, path)
                }
                None if Some(name) == tag => Some(Wanted::Scalar(kind_name(node, kind))),
                None => self.value(node, member_kind, path),
            };
            members.extend(wanted.map(|value| Member {
                name: name.to_owned(),
                value,
                line: entry.at.line,
                is_unlisted: unlisted.is_some_and(|map| map.entry(&entry.key).is_some()),
            }));
        }
        for (secret, _) in schema::passwords(rules) {
            if entries.iter().all(|(name, _)| *name != secret) {
                let slot = self.slot(node.at.line, &format!("{path}.{secret}"), Source::Unnamed);
                members.push(Member {
                    name: secret.to_owned(),
                    value: slot,
                    line: node.at.line,
                    is_unlisted: false,
                });
            }
        }
        Wanted::Object(Object {
            members,
            model,
            rules,
            tag,
            line: node.at.line,
        })
    }

    /// An object's entries under the names that the spec gives them. Reports words that the spec lacks.
    fn entries<'n>(
        &mut self,
        node: &'n Node,
        kind: Kind,
        model: Option<Factory>,
        path: &str,
    ) -> Vec<(&'n str, &'n Entry)> {
        let all = node.entries().unwrap_or_default();
        let Some(model) = model else {
            return all
                .iter()
                .map(|entry| (entry.key.as_str(), entry))
                .collect();
        };
        let mut entries = Vec::new();
        for entry in all {
            if entry.key != UNLISTED {
                match misspelling(entry, kind, model) {
                    Some(unknown) => drop(self.refuse(entry.at.line, path, &unknown.to_string())),
                    None => entries.push(entry),
                }
            } else if let Some(unlisted) = entry.value.entries() {
                entries.extend(unlisted);
            } else {
                self.refuse(entry.at.line, path, &format!("`{UNLISTED}` must be a map"));
            }
        }
        let name_of = |entry: &'n Entry| {
            find_property(model, &entry.key).map_or(&*entry.key, |found| found.0.name)
        };
        let (mut named, mut seen) = (Vec::new(), HashSet::new());
        for (name, entry) in entries.into_iter().map(|entry| (name_of(entry), entry)) {
            if seen.insert(name) {
                named.push((name, entry))
            } else {
                drop(self.refuse(entry.at.line, path, &format!("`{name}` is given twice")))
            }
        }
        named
    }

    fn references(
        &mut self,
        node: &Node,
        resource: &'static Resource,
        kind: Kind,
        path: &str,
    ) -> Option<Wanted> {
        let (line, noun) = (node.at.line, &access(resource).noun);
        match (kind, node.items(), node.text()) {
            (Kind::List(entry @ Kind::Model(_)), Some(nodes), _) => {
                let mut seen = HashSet::new();
                let distinct = nodes.iter().filter(|node| seen.insert(node.text()));
                let entries =
                    distinct.filter_map(|node| self.references(node, resource, *entry, path));
                Some(Wanted::References(entries.collect()))
            }
            (Kind::Model(model), _, Some(name)) => Some(Wanted::Reference {
                resource,
                name: name.to_owned(),
                model,
                line,
            }),
            (Kind::Model(_), ..) => {
                self.refuse(line, path, &format!("expected the name of a {noun}"))
            }
            _ => self.value(node, kind, path),
        }
    }

    fn secret(&mut self, node: &Node, path: &str) -> Option<Wanted> {
        let [entry] = node.entries().unwrap_or_default() else {
            return self.refuse_secret(node.at.line, path);
        };
        let is_file = FILE_KEYS.contains(&&*entry.key);
        let source = match entry.value.text().filter(|text| !text.is_empty()) {
            Some(file) if is_file => Source::File(input::from_folder(file.as_ref(), self.folder)),
            Some(name) if variables::is_name(name) => {
                Source::Variable(self.former_names.in_use(name).to_owned())
            }
            _ if is_file => {
                return self.refuse(entry.at.line, path, "expected a file's path");
            }
            _ => {
                return self.refuse(
                    entry.at.line,
                    path,
                    "expected a variable's name, without `$`",
                );
            }
        };
        Some(self.slot(entry.at.line, path, source))
    }

    fn slot(&mut self, line: usize, path: &str, source: Source) -> Wanted {
        self.slots += 1;
        Wanted::Secret(Slot {
            number: self.slots,
            line: self.line(line),
            label: self.label(path),
            source,
        })
    }

    fn refuse_secret(&mut self, line: usize, path: &str) -> Option<Wanted> {
        let forms = format!("{{{FROM_VARIABLE}: NAME}} or {{{FROM_FILE}: PATH}}");
        self.refuse(
            line,
            path,
            &format!("a site file holds no secrets; write {forms}"),
        )
    }

    fn refuse(&mut self, line: usize, path: &str, why: &str) -> Option<Wanted> {
        self.problems
            .add(self.line(line), format!("{}: {why}", self.label(path)));
        None
    }

    fn label(&self, path: &str) -> String {
        match path.strip_prefix('.') {
            Some(path) => format!("{}: {path}", self.item),
            None => self.item.clone(),
        }
    }
}

/// A member, an enum value or a union's kind that the spec lacks.
fn misspelling(entry: &Entry, owner: Kind, model: Factory) -> Option<Unknown> {
    let Some((_, kind)) = find_property(model, &entry.key) else {
        return Some(Unknown::member(MemberPath::default(), model, &entry.key));
    };
    let word = Value::from(entry.value.text()?);
    if schema::tag_of(owner) == Some(&entry.key) {
        unknowns(&Value::from_iter([(&entry.key, word)]), owner).pop()
    } else {
        unknowns(&word, kind).pop()
    }
}

/// A union's tag in the spelling that the spec has.
fn kind_name(tag: &Node, union: Kind) -> Value {
    let word = tag.text().unwrap_or_default();
    match union {
        Kind::Union(table, _) => table.find(word).map_or(word, |at| table.kinds[at]).into(),
        _ => word.into(),
    }
}

/// An object's scalars after redaction. Whether one is secret can depend on the others.
fn hidden_scalars(entries: &[(&str, &Entry)], kind: Kind, model: Option<Factory>) -> Value {
    let scalars = entries
        .iter()
        .filter(|(_, entry)| entry.value.text().is_some());
    let scalars = scalars.map(|&(name, entry)| {
        (
            name,
            entry.value.to_value(schema::member_kind(kind, model, name)),
        )
    });
    let Some(mut record) = model.map(|new| new()) else {
        return hidden::blank_secrets(View::Any(&scalars.collect()));
    };
    let mut shown = Vec::new();
    let scalars: Vec<_> = scalars.collect();
    for (name, value) in &scalars {
        // A value of the wrong type is reported where it is read.
        let _ = set_member(&mut *record, name, value);
    }
    // A model respells some values, so take from it only what it hides.
    let (plain, hidden) = (copy(record.view()), hidden::blank_secrets(record.view()));
    for (name, value) in scalars {
        shown.push((
            name,
            if plain[name] == hidden[name] {
                value
            } else {
                hidden[name].clone()
            },
        ));
    }
    shown.into_iter().collect()
}
