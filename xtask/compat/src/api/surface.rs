//! Everything that a user of a library can rely on, and what a later version takes away.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use serde_json::Value;

use super::exports::{Exports, Item};
use super::signature::{HIDDEN, Names, Printer};
use crate::json::{items, members, text, variant};

/// The compiler's other auto traits are unstable.
const AUTO_TRAITS: [&str; 5] = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"];

#[derive(Default)]
pub struct Surface {
    /// What a user can use, with its signature. Each must stay as it is.
    offers: BTreeMap<String, String>,
    /// What a user must list in full, such as the variants in a `match`. No list may grow.
    demands: BTreeMap<String, BTreeSet<String>>,
    /// The path chosen for each item, which may have several.
    names: BTreeSet<String>,
}

impl Surface {
    /// Reads the documents of a library and of the crates behind it.
    ///
    /// An item with several paths keeps the one that `old` chose, so a new re-export changes nothing.
    pub fn read(documents: &[Arc<Value>], old: Option<&Self>) -> Result<Self> {
        let documents: Vec<&Value> = documents.iter().map(Arc::as_ref).collect();
        let exports = Exports::find(&documents);
        ensure!(!exports.by_path.is_empty(), "rustdoc's JSON has no items");
        let mut by_preference: Vec<_> = exports.by_path.iter().collect();
        by_preference.sort_by_key(|((path, _), _)| {
            let is_new = old.is_some_and(|old| !old.names.contains(path));
            (is_new, path.len())
        });
        let mut public = HashMap::new();
        for ((path, _), export) in by_preference {
            public.entry(&*export.definition).or_insert(&**path);
        }
        let names = Names {
            public,
            own_crates: &exports.own_crates,
            unknown: None.into(),
        };

        let mut surface = Self::default();
        (surface.names).extend(names.public.values().map(|it| (*it).to_owned()));
        for ((path, kind), export) in &exports.by_path {
            let name = names.public[&*export.definition];
            match export.item {
                Some(item) if name == path || *kind == "module" => {
                    surface.add(path, item, &Printer::new(&names, item.document));
                }
                Some(_) => surface.offer(format!("{kind} {path}"), format!("the same as {name}")),
                None => surface.offer(format!("{kind} {path}"), ""),
            }
        }
        for document in documents {
            for (_, json) in members(&document["index"]) {
                let item = Item { document, json };
                if let ("impl", inner) = item.inner() {
                    surface.add_impl(item, &Printer::new(&names, document).within(inner));
                }
            }
        }
        if let Some(json) = names.unknown.take() {
            bail!("this toolchain's rustdoc wrote JSON that signature.rs cannot read: {json}");
        }
        Ok(surface)
    }

    pub fn len(&self) -> usize {
        self.offers.len() + self.demands.len()
    }

    /// Each way in which `new` breaks a user of this surface.
    pub fn breaks(&self, new: &Self) -> Vec<String> {
        let mut breaks = Vec::new();
        for (what, before) in &self.offers {
            match new.offers.get(what) {
                None => breaks.push(format!("removed: {what}")),
                Some(now) if now == before => {}
                Some(now) => breaks.push(format!("changed: {what}\nfrom {before}\nto   {now}")),
            }
        }
        for (what, before) in &self.demands {
            match new.demands.get(what) {
                None => breaks.push(format!("no longer possible: {what}")),
                Some(now) => {
                    let added = now.difference(before);
                    breaks.extend(added.map(|name| format!("{what} now needs `{name}`")));
                }
            }
        }
        breaks
    }

    fn offer(&mut self, what: String, signature: impl Into<String>) {
        self.offers.insert(what, signature.into());
    }

    fn demand<'a>(&mut self, what: String, list: impl Iterator<Item = Item<'a>>) {
        let names = list.map(|it| it.name().to_owned()).collect();
        self.demands.insert(what, names);
    }

    fn add<'a>(&mut self, path: &str, item: Item<'a>, outer: &Printer<'a>) {
        let (kind, inner) = item.inner();
        let printer = &outer.within(inner);
        let signature = match kind {
            "function" => outer.function(inner),
            "struct_field" => printer.ty(inner),
            "variant" => variant(&inner["kind"]).0.to_owned(),
            "assoc_type" if inner["type"].is_null() => printer.bounds(&inner["bounds"]),
            "constant" | "static" | "type_alias" | "assoc_const" | "assoc_type" => {
                printer.ty(&inner["type"]) + &printer.generics(inner)
            }
            _ => printer.generics(inner),
        };
        self.offer(format!("{kind} {path}"), signature);
        match kind {
            "function" if inner["header"]["is_const"] == true => {
                self.offer(format!("`const` on {path}"), "");
            }
            "struct" | "variant" => self.add_fields(path, item, printer),
            "enum" => {
                self.add_members(path, item.children(&inner["variants"]), printer);
                if !is_non_exhaustive(item) && inner["has_stripped_variants"] != true {
                    let variants = item.children(&inner["variants"]);
                    self.demand(format!("an exhaustive match on {path}"), variants);
                }
            }
            "trait" => self.add_trait(path, item, printer),
            _ => {}
        }
    }

    fn add_members<'a>(
        &mut self,
        owner: &str,
        members: impl Iterator<Item = Item<'a>>,
        printer: &Printer<'a>,
    ) {
        for member in members {
            self.add(&format!("{owner}::{}", member.name()), member, printer);
        }
    }

    fn add_fields<'a>(&mut self, path: &str, item: Item<'a>, printer: &Printer<'a>) {
        let (shape, content) = variant(&item.inner().1["kind"]);
        let ids = content.get("fields").unwrap_or(content);
        self.add_members(path, item.children(ids), printer);
        let has_private =
            content["has_stripped_fields"] == true || items(ids).contains(&Value::Null);
        if !has_private && !is_non_exhaustive(item) {
            let what = format!("a literal or full pattern of {path} ({shape})");
            self.demand(what, item.children(ids));
        }
    }

    fn add_trait<'a>(&mut self, path: &str, item: Item<'a>, printer: &Printer<'a>) {
        let inner = item.inner().1;
        self.add_members(path, item.children(&inner["items"]), printer);
        if inner["is_dyn_compatible"] == true {
            self.offer(format!("dyn {path}"), "");
        }
        let supertraits = items(&inner["bounds"]).iter().map(|it| printer.bound(it));
        let (hidden, supertraits): (BTreeSet<_>, _) = supertraits.partition(|it| it == HIDDEN);
        for supertrait in &supertraits {
            self.offer(format!("supertrait {supertrait} of {path}"), "");
        }
        // A hidden supertrait seals the trait: users cannot implement it, so it may ask for more.
        if hidden.is_empty() {
            let required = item.children(&inner["items"]).filter(|it| is_required(*it));
            let required = required.map(|it| it.name().to_owned()).chain(supertraits);
            (self.demands).insert(format!("an impl of {path}"), required.collect());
        }
    }

    fn add_impl<'a>(&mut self, item: Item<'a>, printer: &Printer<'a>) {
        let inner = item.inner().1;
        let is_unstable = inner["is_synthetic"] == true && {
            let name = text(&inner["trait"]["path"]).rsplit("::").next();
            !AUTO_TRAITS.contains(&name.unwrap_or_default())
        };
        // Rustdoc repeats a blanket impl for each type that it covers. Ours are also listed once.
        if is_unstable || inner["is_negative"] == true || !inner["blanket_impl"].is_null() {
            return;
        }
        let (ty, generics) = (printer.ty(&inner["for"]), printer.generics(inner));
        let members = item.children(&inner["items"]);
        if ty.contains(HIDDEN) {
            return;
        }
        if inner["trait"].is_null() {
            for member in members {
                let path = format!("{ty}::{}", member.name());
                self.add(&path, member, printer);
                if !generics.is_empty() {
                    self.offer(format!("the impl that has {path}"), generics.trim());
                }
            }
            return;
        }
        let header = format!("{} for {ty}", printer.path(&inner["trait"]));
        // This marker lets a constant be a pattern. We promise that only for enums, so a struct
        // may replace its derived `PartialEq` with a handwritten one.
        let id = inner["for"]["resolved_path"]["id"].to_string();
        let is_struct = item.document["paths"][id]["kind"] == "struct";
        let is_marker = is_struct && header.starts_with("core::marker::StructuralPartialEq");
        if !header.contains(HIDDEN) && !is_marker {
            self.offer(format!("impl {header}"), generics.trim());
            let types = members.filter(|it| it.inner().0 == "assoc_type");
            self.add_members(&format!("<{header}>"), types, printer);
        }
    }
}

fn is_non_exhaustive(item: Item<'_>) -> bool {
    // Older toolchains write the attribute as it is in the source.
    let mut attributes = items(&item.json["attrs"]).iter();
    attributes.any(|it| it == "non_exhaustive" || it == "#[non_exhaustive]")
}

/// Whether a trait's item has no default.
fn is_required(item: Item<'_>) -> bool {
    match item.inner() {
        ("function", inner) => inner["has_body"] != true,
        ("assoc_const", inner) => inner["value"].is_null(),
        (_, inner) => inner["type"].is_null(),
    }
}
