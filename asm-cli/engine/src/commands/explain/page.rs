//! An explanation, as text for people and as a value for scripts.

use asm_description::{Api, Evidence, ModelLimits, Property, ValueLimits, one_line};
use asm_runtime::Value;

use super::subject::{Named, Subject};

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
    pub fn index(api: &'static Api) -> Self {
        let types = api.items().filter_map(|item| Named::find(api, &item.name));
        let brief = |named| Entry {
            note: String::new(),
            limits: String::new(),
            ..Entry::of_type(named)
        };
        Self {
            subject: None,
            heading: "types",
            entries: types.map(brief).collect(),
        }
    }

    pub fn of(api: &'static Api, subject: &Subject) -> Self {
        let member = subject.member.map(|member| Entry::of_property(api, member));
        let head = match (member, subject.named.map(Entry::of_type)) {
            (Some(member), Some(of_type)) => Some(Entry {
                doc: if member.doc.is_empty() {
                    of_type.doc
                } else {
                    member.doc
                },
                note: joined(&member.note, &of_type.note),
                limits: joined(&member.limits, &of_type.limits),
                values: Vec::new(),
                ..member
            }),
            (member, of_type) => member.or(of_type),
        };
        let (heading, entries) = match subject.named {
            Some(Named::Model(model)) => {
                let members = model.properties.iter();
                (
                    "members",
                    members
                        .map(|member| Entry::of_property(api, member))
                        .collect(),
                )
            }
            Some(Named::Union(union)) => {
                let kinds = union.kinds.iter();
                (
                    "kinds",
                    kinds
                        .map(|kind| Entry::of_kind(api, kind, union.item.evidence))
                        .collect(),
                )
            }
            Some(Named::Enum(enumeration)) => {
                let values = enumeration.values.iter();
                (
                    "values",
                    values
                        .map(|value| Entry::new(&value.wire, value.evidence, &value.doc))
                        .collect(),
                )
            }
            None => ("members", Vec::new()),
        };
        let name = subject.title.clone();
        Self {
            subject: head.map(|head| Entry { name, ..head }),
            heading,
            entries,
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
            .map(|(_, width)| usize::from(width));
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
            .for_each(|entry| entry.write(&mut text, indent, width));
        text
    }
}

impl Entry {
    fn new(name: &str, evidence: Evidence, doc: &Option<String>) -> Self {
        Self {
            name: name.to_owned(),
            type_name: String::new(),
            required: false,
            evidence,
            doc: one_line(doc),
            note: String::new(),
            limits: String::new(),
            values: Vec::new(),
        }
    }

    fn of_property(api: &'static Api, property: &Property) -> Self {
        Self {
            type_name: property.ty.to_string(),
            required: property.required,
            note: one_line(&property.note),
            limits: one_line(&property.limits.as_ref().and_then(ValueLimits::in_words)),
            values: match property.ty.named().and_then(|name| Named::find(api, name)) {
                Some(Named::Enum(named)) => named.values.iter().map(|value| &*value.wire).collect(),
                Some(Named::Union(named)) => named.kinds.iter().map(|kind| &*kind.wire).collect(),
                _ => Vec::new(),
            },
            ..Self::new(&property.wire, property.evidence, &property.doc)
        }
    }

    /// A kind has the evidence of its own type, or else that of its union.
    fn of_kind(api: &Api, kind: &asm_description::Kind, of_union: Evidence) -> Self {
        let mut entry = Self::new(&kind.wire, of_union, &kind.doc);
        entry.type_name = kind.ty.to_string();
        if let Some(item) = kind.ty.named().and_then(|name| api.item_named(name)) {
            (entry.evidence, entry.doc) = (item.evidence, joined(&entry.doc, &one_line(&item.doc)));
        }
        entry
    }

    fn of_type(named: Named) -> Self {
        let (form, limits) = match named {
            Named::Model(model) => ("model", model.limits.as_ref().map(ModelLimits::in_words)),
            Named::Union(_) => ("union", None),
            Named::Enum(_) => ("enum", None),
        };
        let item = named.item();
        Self {
            type_name: form.to_owned(),
            note: one_line(&item.note),
            limits: one_line(&limits),
            ..Self::new(&item.name, item.evidence, &item.doc)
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
