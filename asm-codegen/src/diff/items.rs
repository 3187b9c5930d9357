//! Compares unions, enums, and what they have in common with models.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::pairing::{Pair, pair};
use super::{Class, Comparison, model_type};
use crate::ir::{Api, Enum, Item, Union};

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
        for (_, old, new) in self.kept_items("enum", &old.enums, &new.enums, |it| &it.item) {
            self.enumeration(old, new);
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
            Some(&model_type(&old.base)),
            Some(&model_type(&new.base)),
        );
        // Every field of the base has an accessor, except the tag.
        let [before, after] = [(self.old, old), (self.new, new)].map(|(api, union)| {
            let mut properties = api.models[&union.base].properties.iter();
            properties
                .find(|it| it.wire == union.tag)
                .map(|it| &it.name)
        });
        let class = if before == after {
            Class::Wire
        } else {
            Class::Breaking
        };
        self.value(class, subject, "the tag", &old.tag, &new.tag);
        let [before, after] = [old, new].map(|it| it.xml_suffix.as_deref().unwrap_or_default());
        self.value(Class::Wire, subject, "the XML suffix", before, after);
        let prefix = format!("kind {}", old.item.key);
        for (subject, old, new) in
            self.kept_members(&prefix, [&old.kinds, &new.kinds], |it| [&it.name, &it.wire])
        {
            self.ty(
                &subject,
                "the model",
                Some(&model_type(&old.model)),
                Some(&model_type(&new.model)),
            );
        }
    }

    fn enumeration(&mut self, old: &Enum, new: &Enum) {
        let prefix = format!("value {}", old.item.key);
        for (subject, old, new) in self.kept_members(&prefix, [&old.values, &new.values], |it| {
            [&it.name, &it.wire]
        }) {
            self.spellings(&subject, &old.also, &new.also);
            self.described(&subject, [old, new].map(|it| (&it.doc, it.evidence)));
        }
    }
}
