//! A stable sort whose machine code all callers share.
//!
//! `slice::sort_by_key` adds over 10 kB to a program for each place that calls it.

use std::cmp::Ordering;

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let compare = |one: usize, other: usize| key(&items[one]).cmp(&key(&items[other]));
    let order = sorted_positions(items.len(), &compare);
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|it| unsorted[it].take()));
}

#[inline(never)]
fn sorted_positions(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..length);
    positions.sort_by(|one, other| compare(*one, *other));
    positions
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_orders_as_the_standard_stable_sort_does() {
        let mut random = fastrand::Rng::with_seed(3);
        for length in 0..60 {
            let mut ours = Vec::from_iter((0..length).map(|at| (random.u8(..5), at)));
            let mut expected = ours.clone();
            super::sort_by_key(&mut ours, |it| it.0);
            expected.sort_by_key(|it| it.0);
            assert_eq!(ours, expected);
        }
    }
}
