//! `import --update`.

use std::fs;

use crate::project::{DOCUMENT, Project};

const VENDOR: &str = "openapi.yaml";
const PETS: &str = "spec/resources/pets.yaml";
const STORES: &str = "spec/resources/stores.yaml";
const NICK_NAME: &str = "        nickName: {type: string}\n";

/// Adds a property to `Pet` in the document.
fn add_property(project: &Project, property: &str) {
    project.edit(
        VENDOR,
        &[(NICK_NAME, &format!("{NICK_NAME}        {property}\n"))],
    );
}

fn add_path(project: &Project, path: &str) {
    project.edit(VENDOR, &[("paths:\n", &format!("paths:\n  {path}\n"))]);
}

/// Updates twice. The second time must change nothing.
#[track_caller]
fn update(project: &Project, pieces: &[&str]) {
    project.import("--update").succeeds(pieces).breaks_nothing();
    project
        .import("--update")
        .succeeds(&["No changes.", "up to date"]);
}

#[test]
fn an_unedited_spec_becomes_what_an_import_would_write() {
    let project = Project::new();
    add_property(&project, "age: {type: integer, description: In years.}");
    add_path(
        &project,
        "/toys: {get: {tags: [toys], responses: {200: {description: ok, content: {application/json: {schema: {properties: {size: {type: integer, enum: [1, 2]}}}}}}}}}",
    );
    project.edit(VENDOR, &[("[new, sold]", "[new, lost, sold]")]);
    update(&project, &["age", "created  spec/resources/toys.yaml"]);
    project.import("").succeeds(&["up to date"]);
}

#[test]
fn names_marks_and_comments_are_kept() {
    let project = Project::new();
    project.edit(PETS, &[
        ("  pets:", "  # Our word.\n  animals:"),
        ("      delete:\n", "      # It is safe to repeat.\n      remove:\n        marks: [repeatable, destructive]\n"),
        ("list<Pet>", "list<Animal>"),
        ("  Pet:", "  Animal:"),
        ("nickName: string", "nickName: {type: string, name: alias}  # Shorter."),
        ("id: integer\n      nick", "id: integer # Never 0.\n      nick"),
        ("\n", "\r\n"),
    ]);
    project.edit(
        VENDOR,
        &[
            ("Removes a pet.", "'Removes a pet # for ever.'"),
            (
                "nickName: {type: string}",
                "nickName: {type: string, description: What it answers to.}",
            ),
            (
                "        id: {type: integer}",
                "        id: {type: integer, description: Unique.}",
            ),
        ],
    );
    add_path(
        &project,
        "/pets/best: {get: {operationId: best, tags: [pets], responses: {200: {description: ok, content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}}}}",
    );
    update(&project, &["animals.best"]);
    project.has(PETS, &[
        "  # Our word.\r\n  animals:",
        "      # It is safe to repeat.\r\n      remove:\r\n        marks: [repeatable, destructive]\r\n",
        "for ever.",
        "name: alias} # Shorter.\r\n",
        "What it answers to.",
        "id: {type: integer, doc: Unique.} # Never 0.\r\n",
        "returns: Animal",
    ]);
    project.edit(VENDOR, &[("'Removes a pet # for ever.'", "Removes it.")]);
    update(&project, &[]);
    project.lacks(PETS, "for ever");
}

#[test]
fn the_vendors_renames_change_no_name() {
    let project = Project::new();
    project.edit(
        VENDOR,
        &[
            ("title: Pets", "title: Zoo"),
            (
                "operationId: deletePet\n      tags: [pets]",
                "operationId: purge\n      tags: [admin]",
            ),
            ("schemas/Pet", "schemas/Creature"),
            ("    Pet:", "    Creature:"),
            ("  /stores:", "  /v2/stores:"),
        ],
    );
    update(&project, &[]);
    add_property(&project, "age: {type: integer}");
    update(&project, &["Pet.age"]);
    project.has(PETS, &["      delete:", "  Pet:", "age: integer"]);
    project.has(STORES, &["GET /v2/stores"]);
    project.has("spec/api.yaml", &["title: Zoo", "name: pets-client"]);
}

#[test]
fn newcomers_do_not_take_existing_names() {
    let project = Project::new();
    project.edit(
        VENDOR,
        &[
            (
                NICK_NAME,
                &format!("        nick_name: {{type: integer}}\n{NICK_NAME}"),
            ),
            (
                "city: {type: string}",
                "city: {type: string}\n        state: {$ref: '#/components/schemas/PetStatus'}",
            ),
            (
                "  schemas:\n",
                "  schemas:\n    PetStatus: {type: string, enum: [open, closed]}\n",
            ),
        ],
    );
    add_path(
        &project,
        "/pets/all: {get: {operationId: list, tags: [pets], responses: {204: {description: ok}}}}",
    );
    update(&project, &[]);
    project.has(
        PETS,
        &[
            "nickName: string",
            "nick_name: {type: integer, name: nick_name_2}",
            "status: PetStatus\n",
            "PetStatus:\n    values: [new, sold]",
            "      list:\n        route: GET /pets\n",
        ],
    );
    project.has(STORES, &["state: PetStatus2"]);
}

#[test]
fn a_conflict_shows_both_places_and_writes_nothing() {
    for (side, kept) in [
        ("spec", "nickName: secret"),
        ("document", "nickName: integer"),
    ] {
        let project = Project::new();
        project.edit(PETS, &[("nickName: string", "nickName: secret")]);
        add_property(&project, "age: {type: integer}");
        project.edit(
            VENDOR,
            &[("nickName: {type: string}", "nickName: {type: integer}")],
        );
        let before = project.files("spec");
        let line = project
            .read(PETS)
            .lines()
            .position(|line| line.contains("secret"))
            .unwrap()
            + 1;
        project.import("--update").fails(&[
            "conflict: Pet > properties > nickName > type\n  imported earlier: string\n",
            &format!("{PETS}:{line}: secret\n  openapi.yaml:30: integer\n"),
        ]);
        assert_eq!(project.files("spec"), before);
        project
            .import(&format!("--update --prefer {side}"))
            .succeeds(&["conflict: Pet"]);
        project.has(PETS, &[kept, "age: integer"]);
        project.import("--update").succeeds(&["No changes."]);
    }
}

fn remove_stores(project: &Project) {
    let stores =
        &DOCUMENT[DOCUMENT.find("  /stores:").unwrap()..DOCUMENT.find("components:").unwrap()];
    let store = &DOCUMENT[DOCUMENT.find("    Store:").unwrap()..];
    project.edit(VENDOR, &[(stores, ""), (store, "")]);
}

#[test]
fn what_the_vendor_removes_goes_and_is_reported_as_breaking() {
    let project = Project::new();
    project.edit(PETS, &[("nickName: string", "nickName: string # Ask Ann.")]);
    remove_stores(&project);
    project.edit(VENDOR, &[(NICK_NAME, "")]);
    project.import("--update").succeeds(&[
        "Breaking",
        "stores",
        "removed  spec/resources/stores.yaml",
    ]);
    project.lacks(PETS, "nickName");
    project.has(PETS, &["      # Ask Ann.\n"]);
}

#[test]
fn an_edited_operation_is_not_removed_unasked_and_keeps_its_types() {
    let project = Project::new();
    project.edit(STORES, &[("read-only, repeatable", "read-only")]);
    remove_stores(&project);
    project
        .import("--update")
        .fails(&["conflict: stores.list", "openapi.yaml: (absent)"]);
    project.import("--update --prefer spec").breaks_nothing();
    project.has(STORES, &["returns: Store", "city: string"]);
}

#[test]
fn what_the_user_removed_stays_out_until_something_needs_it() {
    let project = Project::new();
    fs::remove_file(project.path(STORES)).unwrap();
    project.edit(VENDOR, &[("city: {type: string}", "city: {type: integer}")]);
    update(&project, &["No changes."]);
    assert!(!project.path(STORES).exists());
    add_property(&project, "store: {$ref: '#/components/schemas/Store'}");
    update(&project, &["Pet.store"]);
    project.has("spec/models/shared.yaml", &["city: integer"]);
}

#[test]
fn an_operation_that_the_user_added_first_is_not_doubled() {
    let project = Project::new();
    let ours = "    operations:\n      feed_all:\n        route: POST /pets/feed\n        marks: [repeatable]\n";
    project.edit(PETS, &[("    operations:\n", ours)]);
    add_path(
        &project,
        "/pets/feed: {post: {summary: Feeds them., tags: [pets], responses: {204: {description: ok}}}}",
    );
    update(&project, &[]);
    assert_eq!(project.read(PETS).matches("POST /pets/feed").count(), 1);
    project.has(
        PETS,
        &["feed_all:", "marks: [repeatable]", "doc: Feeds them."],
    );
}

#[test]
fn a_waiter_is_kept_and_stops_an_update_that_would_break_it() {
    let project = Project::new();
    add_path(
        &project,
        "/pets/{id}/state: {get: {operationId: state, tags: [pets], parameters: [{name: id, in: path, required: true, schema: {type: string}}], responses: {200: {description: ok, content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}}}}",
    );
    update(&project, &[]);
    let waiter = "    waiters:\n      sale: {poll: state, status: status, success: [sold]}\n";
    project.edit(
        PETS,
        &[("    operations:\n", &format!("{waiter}    operations:\n"))],
    );
    add_property(&project, "age: {type: integer}");
    update(&project, &[]);
    project.has(PETS, &[waiter]);
    project.edit(
        VENDOR,
        &[("        status: {type: string, enum: [new, sold]}\n", "")],
    );
    let before = project.files("spec");
    project
        .import("--update")
        .fails(&["the merged spec would have", "status"]);
    assert_eq!(project.files("spec"), before);
}

#[test]
fn a_spec_without_a_record_needs_its_document_once_it_is_edited() {
    let project = Project::new();
    fs::remove_file(project.path("spec/import.lock")).unwrap();
    add_property(&project, "age: {type: integer}");
    update(&project, &["age"]);

    fs::remove_file(project.path("spec/import.lock")).unwrap();
    project.edit(PETS, &[("age: integer", "age: number")]);
    project.write("old.yaml", &project.read(VENDOR));
    add_property(&project, "weight: {type: number}");
    project
        .import("--update")
        .fails(&["spec/import.lock is missing", "--base"]);
    project.import("--update --base old.yaml").breaks_nothing();
    project.has(PETS, &["age: number", "weight: number"]);
}
