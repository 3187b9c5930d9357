//! Checks the names of models, unions, enums and scalars, which share one namespace.

use super::namespace::{CHOOSE_A_NAME, Namespace, chosen_name, rust_name, wire_name};
use crate::diagnostics::Report;
use crate::names::{self, Role};
use crate::read::Place;
use crate::spec::{File, Scalar, TypeRef};

pub(super) fn check(spec: &File, root: Place<'_>, report: &mut Report) {
    let mut types = Types {
        keys: Namespace::of_keys(),
        names: Namespace::new("both become the type", CHOOSE_A_NAME),
        files: Namespace::new("both go into the file", CHOOSE_A_NAME),
    };
    for ((key, it), at) in root.get("models").zip(&spec.models) {
        types.define(key, it.name.as_ref(), &it.formerly, at, report);
        table_range(it.table_range, at, report);
    }
    for ((key, it), at) in root.get("unions").zip(&spec.unions) {
        types.define(key, it.name.as_ref(), &it.formerly, at, report);
    }
    for ((key, it), at) in root.get("enums").zip(&spec.enums) {
        types.define(key, it.name.as_ref(), &it.formerly, at, report);
        table_range(it.table_range, at, report);
    }
    for ((key, it), at) in root.get("scalars").zip(&spec.scalars) {
        if it.rust.is_some() {
            types.define(key, None, &[], at, report);
        } else {
            types.key(key, at, report);
        }
        own_type(it, at, report);
        scalar(it, at, report);
    }
}

struct Types<'a> {
    keys: Namespace<'a>,
    names: Namespace<'a>,
    files: Namespace<'a>,
}

impl<'a> Types<'a> {
    /// Whether a reference to `key` would find this type.
    fn key(&mut self, key: &'a str, at: Place<'_>, report: &mut Report) -> bool {
        let at = at.certain().key();
        let message = if TypeRef::BUILT_IN.iter().any(|(word, _)| *word == key) {
            format!("`{key}` is a built-in type")
        } else if TypeRef::try_from(key.to_owned()) != Ok(TypeRef::Named(key.to_owned())) {
            format!("`{key}` is not a valid type name")
        } else {
            return wire_name(key, at, report) && self.keys.claim(key, key, at, report);
        };
        report.error(
            at,
            message,
            "choose a key of letters and digits, with a capital",
        );
        false
    }

    fn define(
        &mut self,
        key: &'a str,
        chosen: Option<&String>,
        formerly: &'a [String],
        at: Place<'_>,
        report: &mut Report,
    ) {
        if self.key(key, at, report)
            && let Some((name, at)) = rust_name(Role::Type, key, chosen, at, report)
            && self.names.claim(&name, key, at, report)
        {
            let file = format!("{}.rs", names::type_module(&name));
            self.files.claim(&file, key, at, report);
        }
        for (name, at) in at.get("formerly").zip(formerly) {
            if chosen_name(Role::Type, name, at.into(), report) {
                self.names.claim(name, name, at.into(), report);
            }
        }
    }
}

fn table_range(range: Option<[u32; 2]>, at: Place<'_>, report: &mut Report) {
    if let Some([first, last]) = range.filter(|[first, last]| first > last) {
        let help = format!("write `[{last}, {first}]`");
        report.error(at.get("table_range"), "this range runs backwards", help);
    }
}

fn scalar(scalar: &Scalar, at: Place<'_>, report: &mut Report) {
    if !scalar.ty.is_scalar() {
        report.error(
            at.get("type").certain(),
            format!("a scalar cannot stand for `{}`", scalar.ty),
            "name `string`, `integer`, `number`, `boolean`, `datetime`, `secret` or `any`",
        );
    }
}

fn own_type(scalar: &Scalar, at: Place<'_>, report: &mut Report) {
    for (key, path) in [("rust", &scalar.rust), ("placeholder", &scalar.placeholder)] {
        if let Some(path) = path
            && syn::parse_str::<syn::Path>(path).is_err()
        {
            let help = "write it as in a `use`, such as `std::net::Ipv4Addr`";
            report.error(at.get(key), format!("`{path}` is not a Rust path"), help);
        }
    }
    let is_text_or_number = matches!(
        scalar.ty,
        TypeRef::String | TypeRef::Integer | TypeRef::Number
    );
    if scalar.rust.is_some() && !is_text_or_number {
        let message = format!("a Rust type of your own cannot stand for `{}`", scalar.ty);
        report.error(
            at.get("type"),
            message,
            "name `string`, `integer` or `number`",
        );
    } else if scalar.rust.is_none() && scalar.placeholder.is_some() {
        let message = "only a Rust type of your own has a placeholder";
        report.error(
            at.get("placeholder").key(),
            message,
            "add `rust`, or remove this",
        );
    }
}
