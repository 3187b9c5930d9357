//! What the docs of a client and the help of a command both say of a call.

use super::{Api, Effect, Evidence, Operation};

/// A part of a call, with the level of each fact in it.
type Part = (&'static str, Vec<Evidence>);

impl Operation {
    /// Such as "Evidence: guide (path), successor (method, some statuses).", for the levels that are shown.
    ///
    /// If the whole call has one level, it names only that.
    pub fn evidence_in_words(&self, is_shown: fn(Evidence) -> bool) -> Option<String> {
        let (parts, of_path) = (self.parts(), self.evidence.path);
        let mut levels = parts.iter().flat_map(|(_, levels)| levels);
        if levels.all(|level| *level == of_path) {
            return is_shown(of_path).then(|| format!("Evidence: {of_path}."));
        }
        let shown = Evidence::ALL.into_iter().filter(|level| is_shown(*level));
        let groups = Vec::from_iter(shown.filter_map(|level| group(&parts, level)));
        (!groups.is_empty()).then(|| format!("Evidence: {}.", groups.join(", ")))
    }

    fn parts(&self) -> [Part; 9] {
        let (evidence, listing) = (self.evidence, &self.listing);
        let statuses = self.statuses.iter().map(|status| status.evidence);
        let effects = self.effects.iter().map(|effect| effect.evidence);
        [
            ("path", vec![evidence.path]),
            ("method", vec![evidence.method]),
            ("body", Vec::from_iter(evidence.body)),
            ("reply", vec![evidence.returns]),
            ("filters", Vec::from_iter(listing.filter)),
            ("sorting", Vec::from_iter(listing.sort)),
            ("paging", Vec::from_iter(listing.paging)),
            ("statuses", statuses.collect()),
            ("effects", effects.collect()),
        ]
    }

    /// One of its effects with the case in which it holds, such as "On any kind, with `force` true: …".
    pub fn effect_in_words(&self, api: &Api, effect: &Effect) -> String {
        let kinds = api
            .kinds
            .iter()
            .filter(|kind| effect.kinds.contains(&kind.key));
        let titles = Vec::from_iter(kinds.map(|kind| &*kind.title));
        let mut case = if !titles.is_empty() {
            format!("On {}", titles.join(" and "))
        } else if self.effects.iter().any(|other| !other.kinds.is_empty()) {
            "On any other kind".to_owned()
        } else {
            "On any kind".to_owned()
        };
        for (property, value) in &effect.when {
            case += &format!(", with `{property}` {value}");
        }
        format!("{case}: {}", effect.doc)
    }
}

/// The parts that have this level: `successor (method, some statuses)`.
fn group(parts: &[Part], level: Evidence) -> Option<String> {
    let at_level = parts.iter().filter(|(_, levels)| levels.contains(&level));
    let names = Vec::from_iter(at_level.map(|(name, levels)| {
        if levels.iter().all(|other| *other == level) {
            (*name).to_owned()
        } else {
            format!("some {name}")
        }
    }));
    (!names.is_empty()).then(|| format!("{level} ({})", names.join(", ")))
}
