//! Prints types and signatures so that two are equal when a user could not tell them apart.
//!
//! Types go by their public path, generic parameters by their position, and arguments have no names.

use std::cell::RefCell;
use std::collections::HashMap;

use serde_json::Value;

use super::exports::definition;
use crate::json::{items, text, variant};

/// Stands for a type or trait of ours that a user cannot name.
pub const HIDDEN: &str = "{hidden}";

/// What all the signatures of one library share.
pub struct Names<'a> {
    /// The public path of each exported item, by the path of its definition.
    pub public: HashMap<&'a str, &'a str>,
    pub own_crates: &'a [&'a str],
    /// JSON that the printer did not understand, which makes the result unreliable.
    pub unknown: RefCell<Option<String>>,
}

#[derive(Clone)]
pub struct Printer<'a> {
    names: &'a Names<'a>,
    document: &'a Value,
    /// The generic parameters in scope.
    parameters: Vec<&'a str>,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names<'a>, document: &'a Value) -> Self {
        Self {
            names,
            document,
            parameters: Vec::new(),
        }
    }

    /// A printer that also knows the generic parameters of an item.
    pub fn within(&self, inner: &'a Value) -> Self {
        let mut printer = self.clone();
        let names = declared(&inner["generics"]).map(|it| text(&it["name"]));
        printer.parameters.extend(names);
        printer
    }

    pub fn ty(&self, ty: &Value) -> String {
        let pointee = |inner: &Value| {
            let mutable = if inner["is_mutable"] == true {
                "mut "
            } else {
                ""
            };
            format!("{mutable}{}", self.ty(&inner["type"]))
        };
        match variant(ty) {
            ("resolved_path", path) => self.path(path),
            ("generic", name) => self.parameter(name),
            ("primitive", name) => text(name).to_owned(),
            ("tuple", types) => format!("({})", join(types, ", ", |it| self.ty(it))),
            ("slice", item) => format!("[{}]", self.ty(item)),
            ("array", it) => format!("[{}; {}]", self.ty(&it["type"]), text(&it["len"])),
            ("borrowed_ref", it) => format!("&{}{}", self.lifetime(&it["lifetime"]), pointee(it)),
            ("raw_pointer", it) => format!("*{}", pointee(it)),
            ("impl_trait", bounds) => format!("impl {}", self.bounds(bounds)),
            ("function_pointer", function) => format!("fn{}", self.call(&function["sig"])),
            ("dyn_trait", it) => {
                let traits = join(&it["traits"], " + ", |it| self.path(&it["trait"]));
                format!("dyn {}{traits}", self.lifetime(&it["lifetime"]))
            }
            ("qualified_path", it) => {
                format!("<{}>::{}", self.ty(&it["self_type"]), text(&it["name"]))
            }
            _ => self.unknown(ty),
        }
    }

    /// A type or trait with its generic arguments.
    pub fn path(&self, path: &Value) -> String {
        let definition = definition(self.document, &path["id"]).unwrap_or_default();
        let owner = definition.split("::").next().unwrap_or_default();
        let name = match self.names.public.get(&*definition) {
            Some(public) if self.names.own_crates.contains(&owner) => *public,
            _ if owner.is_empty() || self.names.own_crates.contains(&owner) => {
                return HIDDEN.into();
            }
            _ => &definition,
        };
        format!("{name}{}", self.arguments(&path["args"]))
    }

    pub fn function(&self, function: &'a Value) -> String {
        let printer = self.within(function);
        let is_set = |word: &&str| function["header"][format!("is_{word}")] == true;
        let words = ["async", "unsafe"].into_iter().filter(is_set);
        let words: String = words.flat_map(|word| [word, " "]).collect();
        let (call, generics) = (printer.call(&function["sig"]), printer.generics(function));
        format!("{words}fn{call}{generics}")
    }

    /// An item's generic parameters and their bounds, whether written inline or after `where`.
    pub fn generics(&self, inner: &Value) -> String {
        let (mut parameters, mut bounds) = (Vec::new(), Vec::new());
        let mut require = |subject: &str, list: &Value| {
            let each = items(list).iter().map(|it| self.bound(it));
            bounds.extend(each.map(|bound| format!("{subject}: {bound}")));
        };
        for parameter in declared(&inner["generics"]) {
            let (name, (kind, details)) = (
                self.parameter(&parameter["name"]),
                variant(&parameter["kind"]),
            );
            require(&name, &details["bounds"]);
            require(&name, &details["outlives"]);
            parameters.push(match kind {
                "const" => format!("const {name}: {}", self.ty(&details["type"])),
                _ if details["default"].is_null() => name,
                _ => format!("{name} = {}", self.ty(&details["default"])),
            });
        }
        for predicate in items(&inner["generics"]["where_predicates"]) {
            match variant(predicate) {
                ("bound_predicate", it) => require(&self.ty(&it["type"]), &it["bounds"]),
                ("lifetime_predicate", it) => {
                    require(&self.parameter(&it["lifetime"]), &it["outlives"])
                }
                _ => parameters.push(self.unknown(predicate)),
            }
        }
        bounds.sort();
        bounds.dedup();
        parameters.extend(bounds);
        match parameters.join(", ") {
            list if list.is_empty() => list,
            list => format!(" where {list}"),
        }
    }

    pub fn bounds(&self, bounds: &Value) -> String {
        let mut each: Vec<_> = items(bounds).iter().map(|it| self.bound(it)).collect();
        each.sort();
        each.join(" + ")
    }

    pub fn bound(&self, bound: &Value) -> String {
        match variant(bound) {
            ("trait_bound", it) if it["modifier"] == "maybe" => {
                format!("?{}", self.path(&it["trait"]))
            }
            ("trait_bound", it) => self.path(&it["trait"]),
            ("outlives", lifetime) => self.parameter(lifetime),
            ("use", captured) => format!(
                "use<{}>",
                join(captured, ", ", |it| self.parameter(variant(it).1))
            ),
            _ if bound.is_string() => self.parameter(bound),
            _ => self.unknown(bound),
        }
    }

    /// The arguments and result of a function. A method's first argument is marked as `self`.
    fn call(&self, signature: &Value) -> String {
        let inputs = join(&signature["inputs"], ", ", |input| {
            let receiver = if input[0] == "self" { "self: " } else { "" };
            format!("{receiver}{}", self.ty(&input[1]))
        });
        format!("({inputs}){}", self.result(&signature["output"]))
    }

    fn result(&self, ty: &Value) -> String {
        match ty {
            Value::Null => String::new(),
            _ => format!(" -> {}", self.ty(ty)),
        }
    }

    fn arguments(&self, arguments: &Value) -> String {
        match variant(arguments) {
            ("", _) => String::new(),
            ("parenthesized", it) => {
                let inputs = join(&it["inputs"], ", ", |it| self.ty(it));
                format!("({inputs}){}", self.result(&it["output"]))
            }
            ("angle_bracketed", it) => {
                let plain = items(&it["args"]).iter().map(|it| self.term(it));
                let named =
                    items(&it["constraints"])
                        .iter()
                        .map(|it| match variant(&it["binding"]) {
                            ("equality", term) => {
                                format!("{} = {}", text(&it["name"]), self.term(term))
                            }
                            (_, bounds) => {
                                format!("{}: {}", text(&it["name"]), self.bounds(bounds))
                            }
                        });
                match plain.chain(named).collect::<Vec<_>>().join(", ") {
                    list if list.is_empty() => list,
                    list => format!("<{list}>"),
                }
            }
            _ => self.unknown(arguments),
        }
    }

    fn term(&self, term: &Value) -> String {
        match variant(term) {
            ("type", ty) => self.ty(ty),
            ("lifetime", name) => self.parameter(name),
            ("const" | "constant", constant) => self.parameter(&constant["expr"]),
            _ => self.unknown(term),
        }
    }

    fn lifetime(&self, lifetime: &Value) -> String {
        match text(lifetime) {
            "" | "'_" => String::new(),
            _ => format!("{} ", self.parameter(lifetime)),
        }
    }

    fn parameter(&self, name: &Value) -> String {
        match self.parameters.iter().rposition(|it| name == it) {
            Some(position) if text(name).starts_with('\'') => format!("'l{position}"),
            Some(position) => format!("T{position}"),
            None => text(name).to_owned(),
        }
    }

    fn unknown(&self, json: &Value) -> String {
        self.names.unknown.replace(Some(json.to_string()));
        String::new()
    }
}

/// The generic parameters, without those that the compiler makes up for `impl Trait` arguments.
fn declared(generics: &Value) -> impl Iterator<Item = &Value> {
    (items(&generics["params"]).iter()).filter(|it| it["kind"]["type"]["is_synthetic"] != true)
}

fn join(list: &Value, separator: &str, print: impl Fn(&Value) -> String) -> String {
    let printed: Vec<_> = items(list).iter().map(print).collect();
    printed.join(separator)
}
