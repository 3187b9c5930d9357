//! All mistakes come in one run, and nothing that only follows from one.

use crate::support::{API, assert_snapshot, file, folder, headlines, in_sections, report};

#[test]
fn mistakes_of_every_pass_come_together() {
    let models = file(
        "
        models:
          Pool:
            tabel: 4
            properties:
              id: strnig
              size: {type: integer, required: maybe}
              disk: Disk
              owner: Owner",
    );
    let resources = file(
        "
        resources:
          pool:
            operations:
              get:
                rout: GET /pools/{id}
                returns: Pool",
    );
    let folder = folder(&[
        ("api.yaml", API),
        ("disk.yaml", "format: 1\nmodels:\n  Disk:\n\tdoc: A disk.\n"),
        ("models.yaml", &models),
        ("resources.yaml", &resources),
    ]);
    assert_snapshot("mistakes_of_every_pass", &report(folder.path()));
}

#[test]
fn what_names_a_broken_item_is_not_blamed() {
    let report = in_sections(
        "
        enums:
          State: {doc: It lacks its values.}
        models:
          Pool:
            new: [size]
            properties:
              state: State
              size: {doc: It lacks its type.}
        resources:
          pool:
            columns: {filter: [name]}
            operations:
              list: {route: /pools, listing: {filter: guide}}
              get:
                route: GET /pools/{id}
                path: {id: list<}
                marks: [readonly]
                returns: Pool
            waiters:
              wait: {poll: get, after: [list], status: state, success: [up]}",
    );
    let expected = [
        "`values` is missing",
        "`type` is missing",
        "`/pools` is not a route",
        "`list<` is not a type",
        "unknown value `readonly`",
    ];
    assert_eq!(headlines(&report), expected);
}

#[test]
fn a_mistake_under_an_anchor_comes_once() {
    let report = in_sections(
        "
        models:
          Pool: {properties: &shared {id: strng}}
          Disk: {properties: *shared}",
    );
    assert_eq!(headlines(&report), ["unknown type `strng`"]);
}

/// Whatever is done to a line, the answer is errors or a spec that can be lowered and emitted.
#[test]
fn no_edit_causes_a_panic() {
    let sound = include_str!("../specs/library/library.yaml");
    let words: Vec<&str> = sound.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(7);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..400 {
        let mut lines: Vec<String> = sound.lines().map(str::to_owned).collect();
        let line = random.choice(&mut lines).unwrap();
        let word =
            |random: &mut fastrand::Rng| random.choice(&words).unwrap().trim_matches([',', ':']);
        *line = match (
            random.u8(..4),
            random.choice(Vec::from_iter(line.split(' '))),
        ) {
            (0, _) => String::new(),
            (1, _) => line.chars().take(random.usize(..=line.len())).collect(),
            (_, old) => line.replacen(old.unwrap().trim_matches([',', ':']), word(&mut random), 1),
        };
        let folder = folder(&[("library.yaml", lines.join("\n"))]);
        match asm_codegen::load(folder.path()) {
            Ok(spec) => {
                let api = asm_codegen::lower(&spec);
                // Emitting takes most of the time, so only the first few go that far.
                if accepted < 25 {
                    asm_codegen::Generator::standalone(folder.path())
                        .generate_from(&api)
                        .unwrap();
                }
                accepted += 1;
            }
            Err(errors) => {
                assert!(errors.to_string().contains("= help: "), "{errors}");
                refused += 1;
            }
        }
    }
    assert!(accepted > 25 && refused > 25, "{accepted}, {refused}");
}
