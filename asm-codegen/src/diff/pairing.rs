//! Finds which old item became which new one.

use super::{Class, Comparison};

pub(super) enum Pair<'a, T> {
    Kept(&'a T, &'a T),
    Removed(&'a T),
    Added(&'a T),
}

/// Whether an old item and a new one are the same.
pub(super) type Rule<'r, T> = &'r dyn Fn(&T, &T) -> bool;

/// Pairs items by the first rule, those that are left by the second, and so on.
///
/// The first rule is always the Rust name, because that is what programs refer to.
pub(super) fn pair<'a, T>(
    old: impl IntoIterator<Item = &'a T>,
    new: impl IntoIterator<Item = &'a T>,
    rules: &[Rule<'_, T>],
) -> Vec<Pair<'a, T>> {
    let mut pairs: Vec<Pair<'a, T>> = old.into_iter().map(Pair::Removed).collect();
    let mut unclaimed: Vec<&T> = new.into_iter().collect();
    for is_same in rules {
        for pair in &mut pairs {
            if let Pair::Removed(old) = *pair
                && let Some(position) = unclaimed.iter().position(|new| is_same(old, new))
            {
                *pair = Pair::Kept(old, unclaimed.remove(position));
            }
        }
    }
    pairs.extend(unclaimed.into_iter().map(Pair::Added));
    pairs
}

impl Comparison<'_> {
    /// Reports what was added or removed, and returns the rest as `(subject, old, new)`.
    pub(super) fn kept<'t, T>(
        &mut self,
        pairs: Vec<Pair<'t, T>>,
        subject: impl Fn(&T) -> String,
    ) -> Vec<(String, &'t T, &'t T)> {
        let mut kept = Vec::new();
        for pair in pairs {
            match pair {
                Pair::Kept(old, new) => kept.push((subject(old), old, new)),
                Pair::Removed(old) => self.report(Class::Breaking, &subject(old), "removed"),
                Pair::Added(new) => self.report(Class::Compatible, &subject(new), "added"),
            }
        }
        kept
    }

    /// Like [`Self::kept`] for members with a Rust name and a wire name, and reports those too.
    pub(super) fn kept_members<'t, T>(
        &mut self,
        prefix: &str,
        [old, new]: [impl IntoIterator<Item = &'t T>; 2],
        names: fn(&T) -> [&str; 2],
    ) -> Vec<(String, &'t T, &'t T)> {
        let by = |which: usize| move |old: &T, new: &T| names(old)[which] == names(new)[which];
        let pairs = pair(old, new, &[&by(0), &by(1)]);
        let kept = self.kept(pairs, |it| format!("{prefix}.{}", names(it)[1]));
        for (subject, old, new) in &kept {
            let ([old_name, old_wire], [new_name, new_wire]) = (names(old), names(new));
            self.value(
                Class::Breaking,
                subject,
                "the Rust name",
                old_name,
                new_name,
            );
            self.value(
                Class::Wire,
                subject,
                "the name on the wire",
                old_wire,
                new_wire,
            );
        }
        kept
    }
}
