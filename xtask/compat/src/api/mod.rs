//! The public Rust API, read from rustdoc's JSON under each set of features.
//!
//! `exports` finds the public paths, `signature` prints types, and `surface` lists and compares what
//! a user can rely on. The JSON is read untyped because its format changes with the toolchain. The
//! tests run the installed rustdoc, so they notice a change that matters.

mod exports;
mod rustdoc;
mod signature;
mod surface;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::thread;

use anyhow::Result;
use serde_json::Value;

pub use self::rustdoc::record_invocation;
pub use self::surface::Surface;
use crate::Findings;
use crate::checkout::{Checkout, metadata};
use crate::json::{items, members, text};

/// The packages whose Rust API is promised.
const LIBRARIES: [&str; 2] = ["asm-generated", "asm-sim"];
/// The packages of which only the features are promised.
const PROGRAMS: [&str; 1] = ["asm-cli"];

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (mut released, mut current) = (Side::new(released)?, Side::new(current)?);
    let mut findings = Findings::default();
    for package in LIBRARIES.iter().chain(&PROGRAMS) {
        let (old, new) = (released.package(package), current.package(package));
        compare_features(old, new, &mut findings);
    }
    if !findings.breaks.is_empty() {
        // The sets below are named by the released features, so all of those must exist.
        return Ok(findings);
    }
    // One change shows under many sets of features, and is reported with the first.
    let mut breaks = BTreeMap::new();
    for package in LIBRARIES {
        for (label, features) in feature_sets(released.package(package)) {
            let (old, new) = thread::scope(|scope| {
                let old = scope.spawn(|| released.documents(released.checkout, package, &features));
                let new = current.documents(current.checkout, package, &features);
                (
                    old.join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                    new,
                )
            });
            let old = Surface::read(&old?, None)?;
            let new = Surface::read(&new?, Some(&old))?;
            findings.compared += old.len();
            for found in old.breaks(&new) {
                breaks.entry(found).or_insert_with(|| label.clone());
            }
        }
    }
    let describe = |(found, label)| format!("{found}\n(with {label})");
    findings.breaks.extend(breaks.into_iter().map(describe));
    Ok(findings)
}

/// Each released feature must still exist, and still turn on the features that it did.
pub fn compare_features(old: &Value, new: &Value, findings: &mut Findings) {
    let package = text(&old["name"]);
    for (feature, _) in members(&old["features"]) {
        let (before, now) = (enabled_by(old, feature), enabled_by(new, feature));
        let lost: Vec<_> = before.difference(&now).copied().collect();
        findings.record(if now.is_empty() {
            Some(format!("{package}: the feature `{feature}` was removed"))
        } else if lost.is_empty() {
            None
        } else {
            let lost = lost.join("`, `");
            Some(format!(
                "{package}: `{feature}` no longer turns on `{lost}`"
            ))
        });
    }
}

/// A feature, and all of the package's own features that it turns on.
fn enabled_by<'a>(package: &'a Value, feature: &'a str) -> BTreeSet<&'a str> {
    let (mut enabled, mut pending) = (BTreeSet::new(), vec![feature]);
    while let Some(feature) = pending.pop() {
        if let Some(implied) = package["features"].get(feature)
            && enabled.insert(feature)
        {
            pending.extend(items(implied).iter().map(text));
        }
    }
    enabled
}

/// All features, none, and each one alone. Each set has a label, and a value for `--features`.
fn feature_sets(package: &Value) -> Vec<(String, String)> {
    let names: Vec<_> = members(&package["features"]).map(|it| &**it.0).collect();
    let mut sets = vec![
        ("all features".to_owned(), names.join(",")),
        ("no features".to_owned(), String::new()),
    ];
    let alone = |name: &&str| (format!("only the feature `{name}`"), (*name).to_owned());
    sets.extend(names.iter().map(alone));
    sets
}

/// The libraries of one side of the comparison.
pub struct Side<'a> {
    checkout: &'a Checkout,
    metadata: Value,
    /// The documents of the crates behind a library, by package and features.
    dependencies: BTreeMap<(String, String), Arc<Value>>,
}

impl<'a> Side<'a> {
    pub fn new(checkout: &'a Checkout) -> Result<Self> {
        Ok(Self {
            checkout,
            metadata: metadata(&checkout.root)?,
            dependencies: BTreeMap::new(),
        })
    }

    /// What a user can rely on in a crate that this side generated into `workspace`.
    pub fn surface(
        &mut self,
        workspace: &Checkout,
        package: &str,
        features: &str,
        old: Option<&Surface>,
    ) -> Result<Surface> {
        Surface::read(&self.documents(workspace, package, features)?, old)
    }

    fn package(&self, name: &str) -> &Value {
        let mut packages = items(&self.metadata["packages"]).iter();
        (packages.find(|it| it["name"] == name)).unwrap_or(&Value::Null)
    }

    /// A library's rustdoc JSON, followed by that of the crates behind it.
    ///
    /// The library is in `workspace`, which is this side's own or one that depends on its crates.
    fn documents(
        &mut self,
        workspace: &Checkout,
        package: &str,
        features: &str,
    ) -> Result<Vec<Arc<Value>>> {
        let (document, built) = rustdoc::document(workspace, package, features)?;
        let mut documents = vec![Arc::new(document)];
        // A library re-exports from other members of the workspace, so those are read too.
        for artifact in built.iter().filter(|it| it["target"]["kind"][0] == "lib") {
            let mut packages = items(&self.metadata["packages"]).iter();
            let member = packages.find(|it| it["id"] == artifact["package_id"]);
            let Some(member) = member.filter(|it| it["name"] != package) else {
                continue;
            };
            let features: Vec<_> = items(&artifact["features"]).iter().map(text).collect();
            let key = (text(&member["name"]).to_owned(), features.join(","));
            if !self.dependencies.contains_key(&key) {
                let (document, _) = rustdoc::document(self.checkout, &key.0, &key.1)?;
                self.dependencies.insert(key.clone(), Arc::new(document));
            }
            documents.push(self.dependencies[&key].clone());
        }
        Ok(documents)
    }
}
