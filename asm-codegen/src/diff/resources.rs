//! Resources with their columns and waiters.

use super::pairing::pair;
use super::{Class, Comparison};
use crate::ir::{Operation, Resource, Waiter};

impl Comparison<'_> {
    pub(super) fn resources(&mut self) {
        let pairs = pair(
            &self.old.resources,
            &self.new.resources,
            &[&|old, new| old.name == new.name],
        );
        for (subject, old, new) in self.kept(pairs, |it| format!("resource {}", it.key)) {
            self.value(
                Class::Breaking,
                &subject,
                "the cargo feature",
                &old.feature,
                &new.feature,
            );
            self.described(&subject, [old, new].map(|it| (&it.doc, it.column_evidence)));
            self.columns(old, new);
            // A site file that has the old section no longer opens.
            let class = match old.site_section {
                Some(_) => Class::Breaking,
                None => Class::Compatible,
            };
            let [before, after] = [old, new].map(|it| it.site_section.clone().unwrap_or_default());
            self.value(class, &subject, "the section of a site file", before, after);
            self.operations(old, new);
            self.follow_ups(old, new);
            self.item_methods(&subject, old, new);
            let pairs = pair(
                &old.waiters,
                &new.waiters,
                &[&|old, new| old.name == new.name],
            );
            for (subject, before, after) in
                self.kept(pairs, |it| format!("waiter {}.{}", old.key, it.key))
            {
                self.waiter(&subject, (old, before), (new, after));
            }
        }
    }

    /// These methods depend on several operations and on the model, so many edits can remove one.
    fn item_methods(&mut self, subject: &str, old: &Resource, new: &Resource) {
        let methods = |resource: &Resource| {
            [
                ("find_by_name", resource.findable_items().is_some()),
                ("create_unique", resource.unique_create().is_some()),
                ("change", resource.change_calls().is_some()),
            ]
        };
        for ((name, had), (_, has)) in methods(old).into_iter().zip(methods(new)) {
            if had && !has {
                let change = format!("the generated `{name}` is gone");
                self.report(Class::Breaking, subject, &change);
            }
        }
    }

    /// The waiters that follow an operation decide whether it has `send_and_wait`, and its result.
    fn follow_ups(&mut self, old: &Resource, new: &Resource) {
        for before in old.operations.iter().filter(|it| !it.follow_ups.is_empty()) {
            let Some(after) = new.operations.iter().find(|it| it.name == before.name) else {
                continue;
            };
            let subject = format!("operation {}.{}", old.key, before.key);
            let (was, is) = (
                self.old.job_result(old, before),
                self.new.job_result(new, after),
            );

            if was.item.map(|it| self.carried_over(it)).as_ref() != is.item
                || was.may_remove != is.may_remove
            {
                self.report(
                    Class::Breaking,
                    &subject,
                    "the result of `send_and_wait` changed",
                );
            } else if before.follow_ups != after.follow_ups {
                self.report(
                    Class::Wire,
                    &subject,
                    "its job is waited for in another way",
                );
            }
        }
    }

    fn columns(&mut self, old: &Resource, new: &Resource) {
        for (verb, before, after) in [
            ("filter", &old.filter_columns, &new.filter_columns),
            ("sort", &old.sort_columns, &new.sort_columns),
        ] {
            // Gaining or losing filters or sorting altogether is reported for the operation.
            let (Some(before), Some(after)) = (before, after) else {
                continue;
            };
            let prefix = format!("{verb} column {}", old.key);
            for (subject, old, new) in
                self.kept_members(&prefix, [before, after], |it| [&it.name, &it.wire])
            {
                if [old, new].iter().any(|it| it.property != it.wire) {
                    self.value(
                        Class::Compatible,
                        &subject,
                        "the property",
                        &old.property,
                        &new.property,
                    );
                }
            }
        }
    }

    fn waiter(&mut self, subject: &str, before: (&Resource, &Waiter), after: (&Resource, &Waiter)) {
        let (old, new) = (before.1, after.1);
        let [old_poll, new_poll]: [&Operation; 2] =
            [before, after].map(|(resource, it)| &resource.operations[it.poll]);
        let [old_output, new_output] = [old, new].map(|it| (!it.gone).then(|| it.item.clone()));
        self.ty(
            subject,
            "the result",
            old_output.as_ref(),
            new_output.as_ref(),
        );
        // If it still polls the same operation, changes are reported for that operation.
        if old_poll.name != new_poll.name && old_poll.route.shape() != new_poll.route.shape() {
            self.arguments(subject, old_poll, new_poll);
            self.value(
                Class::Wire,
                subject,
                "the polled route",
                &old_poll.route,
                &new_poll.route,
            );
        }
        self.value(
            Class::Wire,
            subject,
            "the status property",
            &old.status,
            &new.status,
        );
        self.value(
            Class::Wire,
            subject,
            "success",
            old.success.join(", "),
            new.success.join(", "),
        );
        self.value(
            Class::Wire,
            subject,
            "failure",
            old.failure.join(", "),
            new.failure.join(", "),
        );
        self.value(
            Class::Wire,
            subject,
            "the deadline in minutes",
            old.deadline_minutes,
            new.deadline_minutes,
        );
        let rules = |it: &Waiter| {
            (
                it.running.clone(),
                it.needs_action.clone(),
                it.parts.clone(),
                it.accepted.clone(),
            )
        };
        if rules(old) != rules(new) || old.settle_seconds != new.settle_seconds {
            let change = "the running statuses, those that need action, the parts, the handling of 202 or the settling time changed";
            self.report(Class::Wire, subject, change);
        }
        if old.reason != new.reason {
            self.report(
                Class::Wire,
                subject,
                "the reason for a failure is read from elsewhere",
            );
        }
        let [old_after, new_after] = [before, after].map(|(resource, waiter)| {
            let keys = waiter
                .after
                .iter()
                .map(|&it| resource.operations[it].key.as_str());
            keys.collect::<Vec<_>>().join(", ")
        });
        self.value(
            Class::Compatible,
            subject,
            "the operations that start its job",
            old_after,
            new_after,
        );
        self.described(
            subject,
            [old, new].map(|it| (&it.doc, &it.note, it.evidence)),
        );
    }
}
