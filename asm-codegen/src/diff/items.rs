//! Compares unions, enums, and what they have in common with models.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::pairing::{Pair, pair};
use super::{Class, Comparison, model_type};
use crate::ir::{Api, Enum, Item, Type, Union};

fn pair_items<'a, T>(
    old: &'a IndexMap<String, T>,
    new: &'a IndexMap<String, T>,
    item: fn(&T) -> &Item,
) -> Vec<Pair<'a, T>> {
    let same_name = |old: &T, new: &T| item(old).name == item(new).name;
    let aliased = |old: &T, new: &T| item(new).formerly.contains(&item(old).name);
    let same_key = |old: &T, new: &T| item(old).key == item(new).key;
    pair(
        old.values(),
        new.values(),
        &[&same_name, &aliased, &same_key],
    )
}

pub(super) fn successors<'a>(old: &'a Api, new: &'a Api) -> HashMap<&'a str, &'a str> {
    fn names<'a, T>(
        old: &'a IndexMap<String, T>,
        new: &'a IndexMap<String, T>,
        item: fn(&T) -> &Item,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        (pair_items(old, new, item).into_iter()).filter_map(move |pair| match pair {
            Pair::Kept(old, new) => Some((item(old).name.as_str(), item(new).name.as_str())),
            Pair::Removed(_) | Pair::Added(_) => None,
        })
    }
    names(&old.models, &new.models, |it| &it.item)
        .chain(names(&old.unions, &new.unions, |it| &it.item))
        .chain(names(&old.enums, &new.enums, |it| &it.item))
        .collect()
}

impl Comparison<'_> {
    pub(super) fn items(&mut self) {
        let (old, new) = (self.old, self.new);
        for (subject, old, new) in self.kept_items("model", &old.models, &new.models, |it| &it.item)
        {
            self.model(&subject, old, new);
        }
        for (subject, old, new) in self.kept_items("union", &old.unions, &new.unions, |it| &it.item)
        {
            self.union(&subject, old, new);
        }
        for (subject, old, new) in self.kept_items("enum", &old.enums, &new.enums, |it| &it.item) {
            self.enumeration(&subject, old, new);
        }
        for before in &old.scalars {
            if let Some(after) = new.scalars.iter().find(|scalar| scalar.key == before.key) {
                let subject = format!("scalar {}", before.key);
                let [before, after] =
                    [before, after].map(|scalar| scalar.rust.as_deref().unwrap_or_default());
                self.value(Class::Breaking, &subject, "the Rust type", before, after);
            }
        }
        if old.has_xml() && !new.has_xml() {
            self.report(
                Class::Breaking,
                "api",
                "models no longer read and write XML",
            );
        }
    }

    fn kept_items<'t, T>(
        &mut self,
        noun: &str,
        old: &'t IndexMap<String, T>,
        new: &'t IndexMap<String, T>,
        item: fn(&T) -> &Item,
    ) -> Vec<(String, &'t T, &'t T)> {
        let kept = self.kept(pair_items(old, new, item), |it| {
            format!("{noun} {}", item(it).key)
        });
        for (subject, old, new) in &kept {
            self.item(subject, item(old), item(new));
        }
        kept
    }

    fn item(&mut self, subject: &str, old: &Item, new: &Item) {
        let [before, after] = [old, new].map(|it| {
            (
                it.name.as_str(),
                it.formerly.iter().map(String::as_str).collect(),
            )
        });
        self.names(subject, before, after);
        self.value(
            Class::Compatible,
            subject,
            "`deprecated`",
            old.deprecated,
            new.deprecated,
        );
        // A feature that is gone altogether is reported with its resource.
        let still_exists =
            |feature: &&String| self.new.resources.iter().any(|it| it.feature == **feature);
        let lost: Vec<&String> = (old.features.iter().filter(still_exists))
            .filter(|feature| !new.features.contains(feature))
            .collect();
        for feature in lost {
            let detail = format!(
                "no call of `{feature}` reaches it now, so a build of that feature alone lacks it"
            );
            self.report(Class::Breaking, subject, detail);
        }
        self.described(
            subject,
            [old, new].map(|it| {
                (
                    &it.doc,
                    &it.note,
                    &it.printed,
                    it.table,
                    it.table_range,
                    it.evidence,
                    it.complete,
                    &it.errata,
                )
            }),
        );
    }

    fn union(&mut self, subject: &str, old: &Union, new: &Union) {
        self.ty(
            subject,
            "the base",
            old.base.as_deref().map(model_type).as_ref(),
            new.base.as_deref().map(model_type).as_ref(),
        );
        // Every field of the base has an accessor, except the tag.
        let [before, after] = [(self.old, old), (self.new, new)].map(|(api, union)| {
            let mut properties = api.models[union.base.as_ref()?].properties.iter();
            properties
                .find(|it| Some(&it.wire) == union.tag.as_ref())
                .map(|it| &it.name)
        });
        // Only a union with a tag has the method `kind`.
        let class = if before == after && (old.tag.is_none() || new.tag.is_some()) {
            Class::Wire
        } else {
            Class::Breaking
        };
        let [before, after] = [old, new].map(|it| it.tag.as_deref().unwrap_or_default());
        self.value(class, subject, "the tag", before, after);
        let [before, after] = [old, new].map(|it| it.xml_suffix.as_deref().unwrap_or_default());
        self.value(Class::Wire, subject, "the XML suffix", before, after);
        self.value(Class::Wire, subject, "`keyed`", old.keyed, new.keyed);
        let prefix = format!("kind {}", old.item.key);
        let holds = if new.tag.is_some() {
            "the model"
        } else {
            "the type"
        };
        let kept = self.kept_members(&prefix, [&old.kinds, &new.kinds], |it| [&it.name, &it.wire]);
        let position = |name: &str| new.kinds.iter().position(|it| it.name == name);
        if new.tag.is_none()
            && !new.keyed
            && !kept.iter().map(|it| position(&it.2.name)).is_sorted()
        {
            let detail =
                "its kinds are in another order, and the first of two equal fits is chosen";
            self.report(Class::Wire, subject, detail);
        }
        // `From` exists only for a type that a single kind holds.
        let is_shared =
            |union: &Union, ty: &Type| union.kinds.iter().filter(|it| it.ty == *ty).count() > 1;
        for (subject, before, after) in kept {
            self.value(
                Class::Breaking,
                &subject,
                "whether it is a word",
                before.is_word,
                after.is_word,
            );
            self.ty(&subject, holds, Some(&before.ty), Some(&after.ty));
            if !is_shared(old, &before.ty) && is_shared(new, &after.ty) {
                let detail = "another kind has its type now, so `From` is gone for that type";
                self.report(Class::Breaking, &subject, detail);
            }
            self.described(&subject, [&before.doc, &after.doc]);
        }
    }

    fn enumeration(&mut self, subject: &str, old: &Enum, new: &Enum) {
        // Only an enum of integers converts to and from `i64`.
        let class = if old.is_integer {
            Class::Breaking
        } else {
            Class::Wire
        };
        let [before, after] = [old, new].map(|it| if it.is_integer { "integer" } else { "string" });
        self.value(class, subject, "the type", before, after);
        let [before, after] = [old, new].map(|enumeration| enumeration.literals.join(", "));
        self.value(
            Class::Wire,
            subject,
            "the values without quotes",
            before,
            after,
        );
        let prefix = format!("value {}", old.item.key);
        for (subject, old, new) in self.kept_members(&prefix, [&old.values, &new.values], |it| {
            [&it.name, &it.wire]
        }) {
            self.spellings(&subject, &old.also, &new.also);
            self.described(&subject, [old, new].map(|it| (&it.doc, it.evidence)));
        }
    }
}
