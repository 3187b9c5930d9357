//! What users add to a generated crate.

use std::fs;

use crate::project::Project;

const MANIFEST: &str = "client/Cargo.toml";
const ROOT: &str = "client/src/lib.rs";

fn generated() -> Project {
    let project = Project::new();
    project.regen("").succeeds(&[]);
    project
}

#[test]
fn additions_to_the_manifest_are_no_difference() {
    let project = generated();
    project.edit(
        MANIFEST,
        &[
            ("[package]\n", "# Ours.\n[package]\nauthors = ['us']\n"),
            ("version = \"0.1.0\"\n", "version.workspace = true\n"),
            (
                "[dependencies]\n",
                "[dev-dependencies]\ntokio = \"1\"\n\n[dependencies]\nlog = \"0.4\" # Why.\n",
            ),
            ("stores = []", "stores = [\"extra\"]\nextra = []"),
            ("    \"pets\",\n", ""),
            ("\n", "\r\n"),
        ],
    );
    project.write("client/tests/ours.rs", "");
    project.write("client/src/ours.rs", "");
    project.regen("--check").succeeds(&[]);
}

#[test]
fn the_manifest_follows_the_spec_and_keeps_the_rest() {
    let project = generated();
    project.edit(
        MANIFEST,
        &[
            (
                "version = \"0.1.0\"\n",
                "version = \"0.1.0\" # Ours.\nlicense = \"MIT\"\n",
            ),
            ("pets = []", "pets = []\nextra = [\"pets\", \"stores\"]"),
        ],
    );
    project.edit(
        "spec/api.yaml",
        &[(
            "version: 0.1.0",
            "version: 0.2.0, runtime: {registry: ours}",
        )],
    );
    project.edit("spec/resources/stores.yaml", &[("  stores:", "  shops:")]);
    project.regen("").succeeds(&[]);
    project.has(
        MANIFEST,
        &[
            "version = \"0.2.0\" # Ours.\nlicense = \"MIT\"\n",
            "    \"pets\",\n    \"shops\",\n]",
            "extra = [\"pets\"]\nshops = []",
            "registry = \"ours\"",
        ],
    );
    project.lacks(MANIFEST, "stores");
    project.lacks(MANIFEST, "path = \"/");
    project.regen("--check").succeeds(&[]);
}

#[test]
fn a_manifest_that_cannot_be_read_is_not_replaced() {
    let project = generated();
    project.edit(MANIFEST, &[("[features]", "[features")]);
    project
        .regen("")
        .fails(&["cannot keep what was added to client/Cargo.toml", "line"]);
    project.has(MANIFEST, &["[features\n"]);
    fs::remove_file(project.path(MANIFEST)).unwrap();
    project.regen("").succeeds(&[]);
}

#[test]
fn modules_and_items_in_the_root_are_kept() {
    let project = generated();
    let added = "pub mod ours;\npub use ours::Helper;\n";
    project.write(ROOT, &(project.read(ROOT) + added));
    project.regen("--check").succeeds(&[]);
    project.edit(
        ROOT,
        &[(
            "pub mod models;\n",
            "pub mod models;\n#[cfg(test)]\nmod tests;\n",
        )],
    );
    project.edit("spec/api.yaml", &[("title: Pets", "title: Animals")]);
    project.regen("").succeeds(&[]);
    project.has(
        ROOT,
        &[
            "Animals",
            &format!("keeps them.\n#[cfg(test)]\nmod tests;\n{added}"),
        ],
    );
    project.regen("--check").succeeds(&[]);
}

#[test]
fn a_crate_that_changes_its_edition_changes_its_runtime() {
    let project = generated();
    let ours = "pets = []\nsync = [\"api-runtime/blocking\"]";
    project.edit(MANIFEST, &[("pets = []", ours)]);
    for (from, to, runtime, other) in [
        ("edition: 2", "edition: 1", "asm-runtime", "api-runtime"),
        ("edition: 1", "edition: 2", "api-runtime", "asm-runtime/r"),
    ] {
        project.edit("spec/api.yaml", &[(from, to)]);
        project.regen("").succeeds(&[]);
        let lines = [
            format!("\n{runtime} = {{"),
            format!("sync = [\"{runtime}/blocking\"]"),
        ];
        project.has(MANIFEST, &[&lines[0], &lines[1]]);
        project.lacks(MANIFEST, other);
        project.regen("--check").succeeds(&[]);
    }
    project.lacks(MANIFEST, "\nasm-runtime =");
}
