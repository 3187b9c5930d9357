//! An explanation, as text for people and as a value for scripts.

use asm_generated::__private::wire::{Evidence, Kind, properties};
use asm_generated::Value;

use super::subject::Subject;
use crate::catalog::{EntryDoc, Model, TypeDoc, TypeForm};
use crate::schema;

const MAX_WIDTH: usize = 100;
const MIN_WIDTH: usize = 40;

/// A subject, and the members, kinds or values that it has.
pub struct Page {
    subject: Option<Entry>,
    /// What the entries are: `members`, `kinds`, `values` or `types`.
    heading: &'static str,
    entries: Vec<Entry>,
}

struct Entry {
    name: String,
    /// Empty for an enum's value.
    type_name: String,
    required: bool,
    evidence: Evidence,
    doc: String,
    note: String,
    limits: String,
    /// Those of an enum, or the kinds of a union.
    values: Vec<&'static str>,
}

impl Page {
    pub fn index() -> Self {
        let brief = |it: &'static TypeDoc| Entry {
            note: String::new(),
            limits: String::new(),
            ..Entry::of_type(it.name, it)
        };
        Self {
            subject: None,
            heading: "types",
            entries: TypeDoc::all().iter().map(brief).collect(),
        }
    }

    pub fn of(subject: &Subject) -> Self {
        let of_type = subject.named.map(|it| Entry::of_type(&subject.title, it));
        let head = match subject.member {
            Some((member, kind)) => Some(Entry {
                name: subject.title.clone(),
                doc: match (member.doc, subject.named) {
                    ("", Some(named)) => named.doc.to_owned(),
                    (own, _) => own.to_owned(),
                },
                note: joined(member.note, subject.named.map_or("", |it| it.note)),
                limits: joined(
                    member.limits,
                    subject.named.map_or("", |named| named.limits),
                ),
                values: Vec::new(),
                ..Entry::of(member, Some(kind))
            }),
            None => of_type,
        };
        let heading = match subject.named.map(|it| it.form) {
            Some(TypeForm::Enum) => "values",
            Some(TypeForm::Union) => "kinds",
            Some(TypeForm::Model) | None => "members",
        };
        Self {
            subject: head,
            heading,
            entries: subject.named.map_or_else(Vec::new, entries),
        }
    }

    pub fn to_value(&self) -> Value {
        let Some(subject) = self.subject.as_ref().map(Entry::to_value) else {
            return self.rows();
        };
        let own = subject.members().filter(|(name, _)| *name != "values");
        let own = own.map(|(name, value)| (name, value.clone()));
        own.chain([(self.heading, self.rows())]).collect()
    }

    pub fn rows(&self) -> Value {
        self.entries.iter().map(Entry::to_value).collect()
    }

    pub fn to_text(&self) -> String {
        let columns = console::Term::stdout()
            .size_checked()
            .map(|(_, it)| usize::from(it));
        let width = columns.unwrap_or(MAX_WIDTH).clamp(MIN_WIDTH, MAX_WIDTH);
        let mut text = String::new();
        if let Some(subject) = &self.subject {
            subject.write(&mut text, 0, width);
            if self.entries.is_empty() {
                return text;
            }
            let (first, rest) = self.heading.split_at(1);
            text += &format!("\n{}{rest}:\n", first.to_uppercase());
        }
        let indent = if self.subject.is_some() { 2 } else { 0 };
        self.entries
            .iter()
            .for_each(|it| it.write(&mut text, indent, width));
        text
    }
}

fn entries(named: &'static TypeDoc) -> Vec<Entry> {
    let members = Model::named(named.name).map_or_else(Vec::new, |it| properties(it.new));
    let with_type = |(position, entry): (usize, &EntryDoc)| {
        let kind = members.get(position).map(|(_, kind)| *kind);
        Entry::of(entry, kind.or(entry.model.map(Kind::Model)))
    };
    named.entries.iter().enumerate().map(with_type).collect()
}

impl Entry {
    fn of(entry: &EntryDoc, kind: Option<Kind>) -> Self {
        let of_kind = entry.model.and_then(|it| TypeDoc::named(it().table().name));
        Self {
            name: entry.name.to_owned(),
            type_name: kind.map(|it| it.to_string()).unwrap_or_default(),
            required: entry.required,
            evidence: of_kind.map_or(entry.evidence, |it| it.evidence),
            doc: joined(entry.doc, of_kind.map_or("", |it| it.doc)),
            note: entry.note.to_owned(),
            limits: entry.limits.to_owned(),
            values: match kind.map(schema::innermost) {
                Some(Kind::Enum(table)) => table.values.iter().map(|it| it.name).collect(),
                Some(Kind::Union(table, _)) => table.kinds.to_vec(),
                _ => Vec::new(),
            },
        }
    }

    fn of_type(name: &str, named: &TypeDoc) -> Self {
        let form = match named.form {
            TypeForm::Model => "model",
            TypeForm::Union => "union",
            TypeForm::Enum => "enum",
        };
        Self {
            name: name.to_owned(),
            type_name: form.to_owned(),
            required: false,
            evidence: named.evidence,
            doc: named.doc.to_owned(),
            note: named.note.to_owned(),
            limits: named.limits.to_owned(),
            values: Vec::new(),
        }
    }

    fn to_value(&self) -> Value {
        Value::from_iter([
            ("name", Value::from(&*self.name)),
            ("type", self.type_name.as_str().into()),
            ("required", self.required.into()),
            ("evidence", self.evidence.as_str().into()),
            ("doc", self.doc.as_str().into()),
            ("note", self.note.as_str().into()),
            ("values", self.values.clone().into()),
            ("limits", self.limits.as_str().into()),
        ])
    }

    /// Such as `vlanId: integer, required (evidence: guide)`, with the prose indented below it.
    fn write(&self, out: &mut String, indent: usize, width: usize) {
        let Self {
            name, type_name, ..
        } = self;
        let colon = if type_name.is_empty() { "" } else { ": " };
        let required = if self.required { ", required" } else { "" };
        let evidence = self.evidence.as_str();
        *out += &format!(
            "{:indent$}{name}{colon}{type_name}{required} (evidence: {evidence})\n",
            ""
        );
        let paragraphs = [
            ("", &self.doc),
            ("One of: ", &self.values.join(", ")),
            ("Limits: ", &self.limits),
            ("Note: ", &self.note),
        ];
        for (label, text) in paragraphs.into_iter().filter(|(_, text)| !text.is_empty()) {
            wrap(out, &format!("{label}{text}"), indent + 4, width);
        }
    }
}

fn joined(first: &str, second: &str) -> String {
    format!("{first} {second}").trim().to_owned()
}

fn wrap(out: &mut String, text: &str, indent: usize, width: usize) {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word])
            }
            _ => lines.push(format!("{:indent$}{word}", "")),
        }
    }
    out.extend(lines.iter().flat_map(|line| [line, "\n"]));
}
