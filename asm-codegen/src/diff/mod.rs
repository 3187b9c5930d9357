//! What a change to the spec means for the programs that use the generated client.
//!
//! It compares two lowered APIs, so that moving an item or spelling out a default is no change.

mod client;
mod items;
mod models;
mod operations;
mod pairing;
mod replies;
mod resources;

use std::collections::HashMap;
use std::fmt;

use crate::diagnostics::printable;
use crate::ir::{Api, Type};

/// How much a change matters, most serious first. A change gets the most serious class that fits.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Class {
    /// Some Rust program no longer compiles, or its arguments now mean something else.
    Breaking,
    /// Programs compile as before, but send or read something else.
    Wire,
    /// Programs compile and behave as before.
    Compatible,
}

impl fmt::Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Breaking => "Breaking for Rust users",
            Self::Wire => "Changed on the wire",
            Self::Compatible => "Compatible",
        })
    }
}

/// One difference between two specs.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Change {
    /// How much it matters.
    pub class: Class,
    /// What changed, such as `operation pool.get`. A renamed item is given by its old name.
    pub subject: String,
    /// How it changed.
    pub detail: String,
}

impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, detail) = (printable(&self.subject), printable(&self.detail));
        write!(formatter, "{subject}: {detail}")
    }
}

/// Every difference, most serious first.
pub fn diff(old: &Api, new: &Api) -> Vec<Change> {
    let mut comparison = Comparison {
        old,
        new,
        successors: items::successors(old, new),
        changes: Vec::new(),
    };
    comparison.api();
    comparison.client();
    comparison.resources();
    comparison.items();
    comparison.changes.sort_by_key(|change| change.class);
    comparison.changes
}

struct Comparison<'a> {
    old: &'a Api,
    new: &'a Api,
    /// The new Rust name of each old model, union and enum that still exists.
    successors: HashMap<&'a str, &'a str>,
    changes: Vec<Change>,
}

impl Comparison<'_> {
    fn api(&mut self) {
        let (old, new) = (self.old, self.new);
        let subject = "api";
        self.value(
            Class::Breaking,
            subject,
            "the crate's name",
            &old.package.name,
            &new.package.name,
        );
        self.value(
            Class::Compatible,
            subject,
            "the crate's version",
            &old.package.version,
            &new.package.version,
        );
        self.value(
            Class::Wire,
            subject,
            "the base path",
            &old.base_path,
            &new.base_path,
        );
        let (before, after) = (&old.conventions, &new.conventions);
        for (what, before, after) in [
            ("the offset parameter", &before.offset, &after.offset),
            ("the limit parameter", &before.limit, &after.limit),
            ("the filter parameter", &before.filter, &after.filter),
            ("the sort parameter", &before.sort, &after.sort),
        ] {
            self.value(Class::Wire, subject, what, before, after);
        }
        self.value(
            Class::Wire,
            subject,
            "the page size",
            before.page_size,
            after.page_size,
        );
        self.described(
            subject,
            [old, new].map(|it| {
                let package = (
                    &it.package.description,
                    &it.package.license,
                    &it.package.keywords,
                );
                (
                    &it.title,
                    (&it.product, &it.successor),
                    &it.version,
                    &it.doc,
                    package,
                    &it.auth_headers,
                    &it.error_body,
                    &it.gaps,
                    &it.scalars,
                )
            }),
        );
    }

    fn report(&mut self, class: Class, subject: &str, detail: impl Into<String>) {
        let (subject, detail) = (subject.to_owned(), detail.into());
        self.changes.push(Change {
            class,
            subject,
            detail,
        });
    }

    /// Reports a value if it has changed.
    fn value(
        &mut self,
        class: Class,
        subject: &str,
        what: &str,
        old: impl ToString,
        new: impl ToString,
    ) {
        let (old, new) = (old.to_string(), new.to_string());
        if old != new {
            self.replaced(class, subject, what, &old, &new);
        }
    }

    fn replaced(&mut self, class: Class, subject: &str, what: &str, old: &str, new: &str) {
        let shown = |text: &str| match text {
            "" => "nothing".to_owned(),
            _ => format!("`{text}`"),
        };
        self.report(
            class,
            subject,
            format!("{what} changed from {} to {}", shown(old), shown(new)),
        );
    }

    /// Reports a change that affects only the documentation.
    fn described<T: PartialEq>(&mut self, subject: &str, [old, new]: [T; 2]) {
        if old != new {
            self.report(
                Class::Compatible,
                subject,
                "its documentation or evidence changed",
            );
        }
    }

    /// Reports alternative spellings that were added or removed.
    fn spellings(&mut self, subject: &str, old: &[String], new: &[String]) {
        for spelling in old.iter().filter(|it| !new.contains(it)) {
            self.report(
                Class::Wire,
                subject,
                format!("`{spelling}` is no longer among its other spellings"),
            );
        }
        for spelling in new.iter().filter(|it| !old.contains(it)) {
            self.report(
                Class::Compatible,
                subject,
                format!("`{spelling}` is read too"),
            );
        }
    }

    /// Reports a Rust name and its deprecated aliases, given as `(name, aliases)`.
    fn names(&mut self, subject: &str, old: (&str, Vec<&str>), new: (&str, Vec<&str>)) {
        let still_works = |name: &str| name == new.0 || new.1.contains(&name);
        if !still_works(old.0) {
            let detail = format!(
                "renamed to `{}`; list the old name under `formerly` to keep it",
                new.0
            );
            self.report(Class::Breaking, subject, detail);
        } else if old.0 != new.0 {
            let detail = format!(
                "renamed to `{}`, with the old name kept as a deprecated alias",
                new.0
            );
            self.report(Class::Compatible, subject, detail);
        }
        for alias in old.1.iter().filter(|alias| !still_works(alias)) {
            self.report(
                Class::Breaking,
                subject,
                format!("the deprecated alias `{alias}` is gone"),
            );
        }
        for alias in new
            .1
            .iter()
            .filter(|it| **it != old.0 && !old.1.contains(it))
        {
            self.report(
                Class::Compatible,
                subject,
                format!("has the deprecated alias `{alias}`"),
            );
        }
    }

    /// Reports a changed type. A type that was only renamed is reported where it is defined.
    fn ty(&mut self, subject: &str, what: &str, old: Option<&Type>, new: Option<&Type>) {
        if old.map(|ty| self.carried_over(ty)).as_ref() != new {
            let [old, new] = [old, new].map(|ty| ty.map(Type::to_string).unwrap_or_default());
            self.replaced(Class::Breaking, subject, what, &old, &new);
        }
    }

    /// An old type under its new name.
    fn carried_over(&self, ty: &Type) -> Type {
        let renamed = |name: &str| {
            self.successors
                .get(name)
                .copied()
                .unwrap_or(name)
                .to_owned()
        };
        match ty {
            Type::List(item) => Type::List(Box::new(self.carried_over(item))),
            Type::Map(value) => Type::Map(Box::new(self.carried_over(value))),
            Type::Model(name) => Type::Model(renamed(name)),
            Type::Union(name) => Type::Union(renamed(name)),
            Type::Enum(name) => Type::Enum(renamed(name)),
            built_in => built_in.clone(),
        }
    }
}

fn model_type(name: &str) -> Type {
    Type::Model(name.to_owned())
}
