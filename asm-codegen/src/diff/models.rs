//! Models and their properties.

use super::{Class, Comparison};
use crate::ir::{Api, DateForm, Model, Property, SiteRules, XmlShape};

impl Comparison<'_> {
    pub(super) fn model(&mut self, subject: &str, old: &Model, new: &Model) {
        self.value(
            Class::Wire,
            subject,
            "the XML root",
            &old.xml_root,
            &new.xml_root,
        );
        self.spellings(subject, &old.also_xml_roots, &new.also_xml_roots);
        self.value(
            Class::Compatible,
            subject,
            "the summary",
            old.summary.join(", "),
            new.summary.join(", "),
        );
        self.id_and_name(subject, old, new);
        self.site_rules(subject, &old.site, &new.site);
        if old.limits != new.limits {
            self.report(Class::Compatible, subject, "its limits changed");
        }
        let [before, after] = [old, new].map(|model| {
            let arguments = model
                .new
                .iter()
                .map(|&it| model.properties[it].name.as_str());
            format!("new({})", arguments.collect::<Vec<_>>().join(", "))
        });
        self.value(Class::Breaking, subject, "the constructor", before, after);

        let renamed = |it: &String| {
            self.successors
                .get(it.as_str())
                .map_or(it.clone(), |new| (*new).to_owned())
        };
        let old_bases = Vec::from_iter(old.extends.iter().map(renamed));
        let has_same_base = old_bases == new.extends;
        let [before, after] = [&old_bases, &new.extends].map(|it| it.join(", "));
        self.value(Class::Compatible, subject, "the base", before, after);
        // What both inherit is reported once, for the base.
        let is_inherited_by = |model: &Model, property: &Property| {
            let mut same = model
                .properties
                .iter()
                .filter(|it| it.name == property.name || it.wire == property.wire);
            same.all(|it| it.inherited)
        };
        let own = [old, new].map(|model| {
            (model.properties.iter())
                .filter(|it| {
                    !(has_same_base && is_inherited_by(old, it) && is_inherited_by(new, it))
                })
                .collect::<Vec<_>>()
        });
        let prefix = format!("property {}", old.item.key);
        for added in own[1].iter().filter(|property| property.expected) {
            if !old
                .properties
                .iter()
                .any(|known| known.wire == added.wire || known.name == added.name)
            {
                let subject = format!("{prefix}.{}", added.wire);
                self.report(
                    Class::Wire,
                    &subject,
                    "a reply that lacks it is an error now",
                );
            }
        }
        let kept = self.kept_members(&prefix, own, |it| [&it.name, &it.wire]);
        let position = |property: &Property| {
            new.properties
                .iter()
                .position(|it| it.wire == property.wire)
        };
        if !kept.iter().map(|(_, _, new)| position(new)).is_sorted() {
            self.report(
                Class::Wire,
                subject,
                "its properties are written in another order",
            );
        }
        for (subject, old, new) in kept {
            self.property(&subject, old, new);
            if old.limits != new.limits {
                self.report(Class::Compatible, &subject, "its limits changed");
            }
        }
    }

    fn site_rules(&mut self, subject: &str, old: &SiteRules, new: &SiteRules) {
        // A file holds a name where there is a reference, so a file's meaning depends on them.
        let [before, after] = [old, new].map(|rules| {
            let references = rules.references.iter();
            let mut all: Vec<_> = references
                .map(|(wire, to)| format!("{wire} to {to}"))
                .collect();
            all.sort();
            all.join(", ")
        });
        self.value(
            Class::Wire,
            subject,
            "what refers to items in a site file",
            before,
            after,
        );
        let [before, after] = [old, new].map(|rules| SiteRules {
            references: Default::default(),
            ..rules.clone()
        });
        if before != after {
            self.report(
                Class::Compatible,
                subject,
                "its rules for site files changed",
            );
        }
    }

    fn id_and_name(&mut self, subject: &str, old: &Model, new: &Model) {
        let paths = |model: &Model| [model.id_property.clone(), model.name_property.clone()];
        let base_paths = |api: &Api, model: &Model| {
            let mut models = api.models.values();
            models
                .find(|it| Some(&it.item.name) == model.extends.last())
                .map(paths)
        };
        let bases = base_paths(self.old, old).zip(base_paths(self.new, new));
        for (at, what) in ["the id property", "the name property"]
            .into_iter()
            .enumerate()
        {
            let (before, after) = (paths(old)[at].take(), paths(new)[at].take());
            // A change that the model only inherits is reported once, for the base.
            let is_inherited =
                (bases.as_ref()).is_some_and(|(old, new)| old[at] == before && new[at] == after);
            if !is_inherited {
                let [before, after] = [before, after].map(Option::unwrap_or_default);
                self.value(Class::Compatible, subject, what, before, after);
            }
        }
    }

    fn property(&mut self, subject: &str, old: &Property, new: &Property) {
        self.ty(subject, "the type", Some(&old.ty), Some(&new.ty));
        self.value(
            Class::Breaking,
            subject,
            "the field",
            old.holding,
            new.holding,
        );
        if old.holding == new.holding {
            let class = if new.expected {
                Class::Wire
            } else {
                Class::Compatible
            };
            self.value(
                class,
                subject,
                "whether a reply must have it",
                old.expected,
                new.expected,
            );
        }
        self.value(
            Class::Wire,
            subject,
            "`read_only`",
            old.read_only,
            new.read_only,
        );
        if old.nullable == new.nullable {
            self.value(
                Class::Wire,
                subject,
                "whether `None` is sent as null",
                old.sends_null,
                new.sends_null,
            );
        }
        let [before, after] = [old, new].map(|property| {
            let constant = property.constant.map(|value| value.to_string());
            property.preset.clone().or(constant).unwrap_or_default()
        });
        self.value(Class::Wire, subject, "the constant", before, after);
        self.value(
            Class::Compatible,
            subject,
            "`deprecated`",
            old.deprecated,
            new.deprecated,
        );
        if old.ty == new.ty {
            let [before, after] =
                [old, new].map(|property| property.date_form.map_or("", DateForm::as_str));
            self.value(Class::Wire, subject, "the form of its dates", before, after);
        }
        let follows_wire_name = [old, new].iter().all(|it| it.xml_name == it.wire);
        if !follows_wire_name || old.xml_shape != new.xml_shape {
            self.value(Class::Wire, subject, "the XML", xml(old), xml(new));
        }
        self.spellings(subject, &old.also, &new.also);
        self.value(
            Class::Wire,
            subject,
            "`nullable`",
            old.nullable,
            new.nullable,
        );
        let [before, after] = [old, new].map(|property| {
            let second = property.also_type.as_ref();
            second.map(|(ty, _)| ty.to_string()).unwrap_or_default()
        });
        // A file that holds the old second type no longer opens.
        let class = match before.is_empty() {
            true => Class::Compatible,
            false => Class::Wire,
        };
        self.value(class, subject, "the second type", before, after);
        let [before, after] = [old, new].map(|property| {
            let condition = property.secret_when.as_ref();
            condition
                .map(|it| format!("{} is {}", it.property, it.is))
                .unwrap_or_default()
        });
        self.value(
            Class::Compatible,
            subject,
            "what makes it secret",
            before,
            after,
        );
        self.described(
            subject,
            [old, new].map(|it| {
                (
                    &it.doc,
                    &it.note,
                    it.evidence,
                    it.wire_evidence,
                    it.required,
                    it.write_only,
                )
            }),
        );
    }
}

fn xml(property: &Property) -> String {
    let name = &property.xml_name;
    match &property.xml_shape {
        XmlShape::Element => format!("<{name}>"),
        XmlShape::Attribute => format!("{name}=\"…\""),
        XmlShape::Wrapped(item) => format!("<{name}><{item}>"),
    }
}
