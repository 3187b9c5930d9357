//! The spec against the guide: every table is accounted for, and none twice.

use std::ops::RangeInclusive;
use std::path::Path;

use asm_codegen::spec::Spec;

const APPENDIX_A: RangeInclusive<u32> = 1..=239;

/// As far as it is legible. A few more tables may follow.
const APPENDIX_B: RangeInclusive<u32> = 240..=351;

/// The tables of Appendix B whose heading is lost, and whose position does not tell what they held.
const UNNAMED: [u32; 18] = [
    241, 242, 271, 272, 273, 275, 276, 279, 280, 281, 282, 284, 285, 290, 303, 312, 313, 349,
];

fn spec() -> Spec {
    asm_codegen::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../spec")).unwrap()
}

/// Each table that is claimed by more or fewer than it should be, with those that claim it.
fn misclaimed<'a>(claims: &[(u32, &'a str)], expected: &[u32]) -> Vec<(u32, Vec<&'a str>)> {
    let mut tables: Vec<u32> = claims
        .iter()
        .map(|claim| claim.0)
        .chain(expected.iter().copied())
        .collect();
    tables.sort_unstable();
    tables.dedup();
    let claimants = |table| claims.iter().filter(move |it| it.0 == table).map(|it| it.1);
    (tables.into_iter())
        .map(|table| (table, claimants(table).collect::<Vec<_>>()))
        .filter(|(table, claimants)| claimants.len() != usize::from(expected.contains(table)))
        .collect()
}

#[test]
fn each_table_of_appendix_a_belongs_to_one_operation_or_gap() {
    let spec = spec();
    let operations = spec
        .resources
        .values()
        .flat_map(|it| it.operations.values());
    let owners: Vec<(String, &Vec<u32>)> = (operations
        .map(|it| (it.route.to_string(), &it.tables)))
    .chain(
        spec.api
            .gaps
            .iter()
            .map(|gap| ("a gap".to_owned(), &gap.tables)),
    )
    .collect();
    let claims: Vec<(u32, &str)> = (owners.iter())
        .flat_map(|(owner, tables)| tables.iter().map(|&table| (table, owner.as_str())))
        .collect();
    assert_eq!(misclaimed(&claims, &Vec::from_iter(APPENDIX_A)), []);
}

#[test]
fn each_named_table_of_appendix_b_belongs_to_one_type() {
    let spec = spec();
    let claims: Vec<(u32, &str)> = (spec.models.iter().map(|(key, it)| (key, it.table)))
        .chain(spec.enums.iter().map(|(key, it)| (key, it.table)))
        .chain(spec.scalars.iter().map(|(key, it)| (key, it.table)))
        .filter_map(|(key, table)| Some((table?, key.as_str())))
        .collect();
    let named: Vec<u32> = APPENDIX_B
        .filter(|table| !UNNAMED.contains(table))
        .collect();
    assert_eq!(misclaimed(&claims, &named), []);
}

#[test]
fn each_type_with_a_range_can_have_an_unnamed_table_of_its_own() {
    let spec = spec();
    let mut ranges: Vec<(&String, [u32; 2])> =
        (spec.models.iter().map(|(key, it)| (key, it.table_range)))
            .chain(spec.enums.iter().map(|(key, it)| (key, it.table_range)))
            .filter_map(|(key, range)| Some((key, range?)))
            .collect();
    assert!(!ranges.is_empty());
    // Giving the lowest free table to the range that ends first finds a fit whenever there is one.
    ranges.sort_by_key(|(_, [_, last])| *last);
    let beyond = (APPENDIX_B.end() + 1..).take(ranges.len());
    let mut free: Vec<u32> = UNNAMED.into_iter().chain(beyond).collect();
    for (key, [first, last]) in ranges {
        let fit = free.iter().position(|table| (first..=last).contains(table));
        free.remove(
            fit.unwrap_or_else(|| panic!("no table from {first} to {last} is left for {key}")),
        );
    }
}

#[test]
fn lost_doubled_and_stray_claims_are_found() {
    let claims = [(1, "a"), (2, "b"), (2, "c"), (9, "d")];
    let expected = [(2, vec!["b", "c"]), (3, vec![]), (9, vec!["d"])];
    assert_eq!(misclaimed(&claims, &[1, 2, 3]), expected);
}
