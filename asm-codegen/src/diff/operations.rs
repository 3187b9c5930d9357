//! Operations and their parameters.

use super::pairing::pair;
use super::{Class, Comparison};
use crate::ir::{
    Evidence, Format, Input, Location, Operation, Pages, PagesBy, Resource, Route, StreamFormat,
    Style,
};

impl Comparison<'_> {
    pub(super) fn operations(&mut self, old: &Resource, new: &Resource) {
        let same_name = |old: &Operation, new: &Operation| old.name == new.name;
        let aliased =
            |old: &Operation, new: &Operation| new.formerly.iter().any(|it| it.name == old.name);
        let same_route = |old: &Operation, new: &Operation| {
            is_sent_alike(&old.route, &new.route)
                && old.variant_of.is_some() == new.variant_of.is_some()
        };
        let pairs = pair(
            &old.operations,
            &new.operations,
            &[&same_name, &aliased, &same_route],
        );
        for (subject, before, after) in
            self.kept(pairs, |it| format!("operation {}.{}", old.key, it.key))
        {
            self.operation(&subject, before, after);
            self.parameters(
                &format!("parameter {}.{}", old.key, before.key),
                before,
                after,
            );
        }
    }

    fn operation(&mut self, subject: &str, old: &Operation, new: &Operation) {
        let [before, after] = [old, new].map(|it| {
            (
                it.name.as_str(),
                it.formerly
                    .iter()
                    .map(|former| former.name.as_str())
                    .collect(),
            )
        });
        self.names(subject, before, after);
        let class = if is_sent_alike(&old.route, &new.route) {
            Class::Compatible
        } else {
            Class::Wire
        };
        self.value(class, subject, "the route", &old.route, &new.route);
        self.arguments(subject, old, new);
        let [before, after] =
            [old, new].map(|it| it.body().filter(|it| it.required).map(|it| &it.ty));
        self.ty(subject, "the body", before, after);
        let [before, after] =
            [old, new].map(|it| it.body_media_type.as_deref().unwrap_or_default());
        self.value(
            Class::Wire,
            subject,
            "the media type of the body",
            before,
            after,
        );
        self.reply(subject, old, new);
        self.value(Class::Wire, subject, "the format", format(old), format(new));
        let [before, after] = [old, new].map(|it| it.media_type.as_deref().unwrap_or_default());
        self.value(Class::Wire, subject, "the media type", before, after);
        let [before, after] = [old, new].map(|call| call.stream.map_or("", StreamFormat::as_str));
        self.value(Class::Breaking, subject, "`stream`", before, after);
        let [before, after] = [old, new].map(|call| call.stream_end.as_deref().unwrap_or_default());
        self.value(Class::Wire, subject, "`stream_end`", before, after);
        let [before, after] = [old, new].map(|call| call.accept.as_deref().unwrap_or_default());
        self.value(Class::Wire, subject, "`accept`", before, after);
        let [before, after] = [old, new].map(|call| call.server.as_deref().unwrap_or_default());
        self.value(Class::Wire, subject, "the server", before, after);
        let [before, after] = [old, new].map(|call| call.credentials.join(", "));
        self.value(Class::Wire, subject, "the credentials", before, after);
        let [before, after] = [old, new].map(|it| it.selects.join(", "));
        self.value(Class::Wire, subject, "`selects`", before, after);
        let [before, after] = [old, new].map(|it| it.variant_of.as_deref().unwrap_or_default());
        self.value(Class::Compatible, subject, "`variant_of`", before, after);
        self.flags(subject, old, new);
        self.described(
            subject,
            [old, new].map(|it| {
                (
                    (&it.doc, &it.effects),
                    &it.note,
                    &it.tables,
                    &it.errata,
                    &it.statuses,
                    shared_evidence(it, old, new),
                )
            }),
        );
    }

    /// Arguments are positional. If two of the same type swap, callers compile but send wrong values.
    pub(super) fn arguments(&mut self, subject: &str, old: &Operation, new: &Operation) {
        let [before, after] = [old, new]
            .map(|it| Vec::from_iter(it.arguments().filter(|it| it.location != Location::Body)));
        let has_same_types = (before.iter().map(|it| self.carried_over(&it.ty)))
            .eq(after.iter().map(|it| it.ty.clone()));
        let has_moved = |(position, old): (usize, &&Input)| {
            after
                .iter()
                .position(|it| it.wire == old.wire)
                .is_some_and(|now| now != position)
        };
        if !has_same_types || before.iter().enumerate().any(has_moved) {
            self.replaced(
                Class::Breaking,
                subject,
                "the arguments",
                &signature(&before),
                &signature(&after),
            );
            return;
        }
        for (before, after) in before.iter().zip(&after) {
            // A placeholder's name is never sent.
            if before.location != Location::Path && after.location != Location::Path {
                self.value(
                    Class::Wire,
                    subject,
                    "the name of an argument on the wire",
                    &before.wire,
                    &after.wire,
                );
            }
        }
    }

    fn reply(&mut self, subject: &str, old: &Operation, new: &Operation) {
        self.replies(subject, old, new);
        self.errors(subject, old, new);
        match (&old.paging, &new.paging) {
            (None, None) => self.ty(
                subject,
                "the reply",
                old.returns.as_ref(),
                new.returns.as_ref(),
            ),
            (None, Some(_)) => self.report(
                Class::Breaking,
                subject,
                "is paged now, and so has no `send`",
            ),
            (Some(_), None) => self.report(
                Class::Breaking,
                subject,
                "is no longer paged, and so has no `all`, `stream` or `page`",
            ),
            (Some(before), Some(after)) => {
                self.pages(subject, &before.pages, &after.pages);
                self.ty(
                    subject,
                    "the type of the items",
                    Some(&before.item),
                    Some(&after.item),
                );
                let [before, after] =
                    [before, after].map(|it| it.within.as_ref().map_or("", |list| &list.wire));
                self.value(
                    Class::Wire,
                    subject,
                    "the property that holds the items",
                    before,
                    after,
                );
            }
        }
    }

    fn pages(&mut self, subject: &str, old: &Pages, new: &Pages) {
        // A change to `offset` or `limit` under the conventions is reported once, for the API.
        if *old == self.old.conventions.offset_pages()
            && *new == self.new.conventions.offset_pages()
        {
            return;
        }
        let changes_methods = (old.by == PagesBy::Offset) != (new.by == PagesBy::Offset)
            || old.size.is_some() && new.size.is_none();
        let class = if changes_methods {
            Class::Breaking
        } else {
            Class::Wire
        };
        self.value(class, subject, "the paging", old, new);
    }

    fn flags(&mut self, subject: &str, old: &Operation, new: &Operation) {
        use Class::{Breaking, Compatible, Wire};
        type Flag = fn(&Operation) -> bool;
        // Each flag's name, its getter, and the classes of gaining it and of losing it.
        let flags: [(&str, Flag, Class, Class); 9] = [
            (
                "`returns_null`",
                |call| call.returns_null,
                Breaking,
                Breaking,
            ),
            (
                "`deprecated`",
                |call| call.deprecated,
                Compatible,
                Compatible,
            ),
            (
                "filters",
                |it| it.listing.filter.is_some(),
                Compatible,
                Breaking,
            ),
            (
                "sorting",
                |it| it.listing.sort.is_some(),
                Compatible,
                Breaking,
            ),
            ("the mark `unsigned`", |it| it.unsigned, Wire, Wire),
            (
                "the mark `empty-if-missing`",
                |it| it.empty_if_missing,
                Wire,
                Wire,
            ),
            ("the mark `repeatable`", |it| it.repeatable, Wire, Wire),
            (
                "the mark `read-only`",
                |it| it.read_only,
                Compatible,
                Compatible,
            ),
            (
                "the mark `destructive`",
                |it| it.destructive,
                Compatible,
                Compatible,
            ),
        ];
        for (name, has, gained, lost) in flags {
            match (has(old), has(new)) {
                (false, true) => self.report(gained, subject, format!("gained {name}")),
                (true, false) => self.report(lost, subject, format!("lost {name}")),
                _ => {}
            }
        }
    }

    fn parameters(&mut self, prefix: &str, old: &Operation, new: &Operation) {
        let setters = [old, new].map(|it| Vec::from_iter(it.setters()));
        for (subject, before, after) in
            self.kept_members(prefix, setters, |it| [&it.name, &it.wire])
        {
            self.ty(&subject, "the type", Some(&before.ty), Some(&after.ty));
            self.parameter(&subject, before, after);
        }
        for before in old.arguments().filter(|it| it.location != Location::Body) {
            if let Some(after) = new.arguments().find(|it| it.wire == before.wire) {
                self.parameter(&format!("{prefix}.{}", before.wire), before, after);
            }
        }
    }

    fn parameter(&mut self, subject: &str, old: &Input, new: &Input) {
        let [before, after] = [old, new].map(|it| it.location.as_str());
        self.value(Class::Wire, subject, "the location", before, after);
        let [before, after] = [old, new].map(|it| it.style.unwrap_or(Style::usual(it.location)));
        self.value(Class::Wire, subject, "the style", before, after);
        self.value(
            Class::Compatible,
            subject,
            "`deprecated`",
            old.deprecated,
            new.deprecated,
        );
        self.value(
            Class::Compatible,
            subject,
            "the values that other routes reserve",
            old.reserved.join(", "),
            new.reserved.join(", "),
        );
        self.described(
            subject,
            [old, new].map(|it| (&it.doc, &it.default, it.evidence)),
        );
    }
}

fn is_sent_alike(old: &Route, new: &Route) -> bool {
    old.method == new.method && old.shape() == new.shape()
}

/// The evidence in `of` for the parts that both versions have. Other parts are reported elsewhere.
fn shared_evidence(of: &Operation, old: &Operation, new: &Operation) -> Vec<Evidence> {
    let parts: [fn(&Operation) -> Option<Evidence>; 7] = [
        |it| Some(it.evidence.path),
        |it| Some(it.evidence.method),
        |it| Some(it.evidence.returns),
        |it| it.evidence.body,
        |it| it.listing.filter,
        |it| it.listing.sort,
        |it| it.listing.paging,
    ];
    parts
        .iter()
        .filter_map(|part| part(old).and(part(new)).and(part(of)))
        .collect()
}

fn format(operation: &Operation) -> &'static str {
    match operation.format {
        Some(Format::Json) => "json",
        Some(Format::Xml) => "xml",
        None => "",
    }
}

fn signature(arguments: &[&Input]) -> String {
    let arguments: Vec<String> = arguments
        .iter()
        .map(|it| format!("{}: {}", it.wire, it.ty))
        .collect();
    format!("({})", arguments.join(", "))
}
