use crate::project::Project;

const PETS: &str = "spec/resources/pets.yaml";

fn with_overlay(actions: &str) -> Project {
    let project = Project::new();
    let text = format!("overlay: 1.1.0\ninfo: {{title: Fixes, version: '1'}}\nactions:{actions}");
    project.write("fixes/overlay.yaml", &text.replace("\n        ", "\n"));
    project
}

const FLAGS: &str = "--strict --overlay fixes/overlay.yaml";

#[test]
fn actions_update_append_copy_and_remove_in_order() {
    let project = with_overlay(
        "
        - target: $.components.schemas.Pet.properties
          update: {id: {type: string}, store: {$ref: '#/components/schemas/Store'}, tag: {$ref: tag.yaml}}
        - target: $..status.enum
          update: [lost]
        - target: $..status.enum[?@ == 'new' || @ == 'sold']
          remove: true
        - target: $.paths['/pets'].get.parameters
          update: {name: size, in: query, schema: {type: integer}}
        - target: $.components.schemas.Store.properties
          update: {state: {}}
        - target: $.components.schemas.Store.properties.state
          copy: $.components.schemas.Pet.properties.id
        - target: $.paths.*[?@.operationId == 'deletePet']
          remove: true",
    );
    project.write("tag.yaml", "properties: {label: {type: string}}");
    project.import(FLAGS).succeeds(&["2 imported"]);
    project.has(
        PETS,
        &[
            "id: string",
            "store: Store",
            "label: string",
            "values: [lost]",
            "color: string",
            "size: integer",
        ],
    );
    project.has("spec/models/shared.yaml", &["state: string"]);
}

#[test]
fn flaws_are_reported_where_they_are_in_the_overlay() {
    let project = with_overlay(
        "
        - target: $.paths['/gone']
          remove: true
        - target: $.components.schemas.Pet.properties
          update: {owner: {$ref: '#/nothing'}}",
    );
    project.import(FLAGS).fails(&[
        "fixes/overlay.yaml:4:3: error: this target matches nothing",
        "fixes/overlay.yaml:7:",
    ]);
}

#[test]
fn a_mistake_in_an_overlay_is_named() {
    for (actions, message) in [
        (" 7", "this is not an overlay"),
        (
            " [{target: 'paths', remove: true}]",
            "`target` is not a JSONPath",
        ),
        (" [{remove: true}]", "`target` is not a JSONPath"),
        (
            " [{target: $.info, updates: {}}]",
            "`updates` is not a key of an action",
        ),
        (" [{target: $.info}]", "does not say what to do"),
        (" [{target: $.info, update: 7}]", "the target is a map"),
        (
            " [{target: $.info, copy: $.paths.*}]",
            "`copy` matches 3 values",
        ),
        (" [{target: $, remove: true}]", "removes the whole document"),
    ] {
        with_overlay(actions)
            .import(FLAGS)
            .fails(&[message, "overlay.yaml:"]);
    }
}

#[test]
fn an_update_does_not_undo_a_forgotten_overlay() {
    let project = with_overlay(" [{target: $..Pet.properties.id, update: {type: string}}]");
    project.import(FLAGS).succeeds(&[]);
    project.import("--update").fails(&["applied overlay.yaml"]);
    project
        .import(&format!("--update {FLAGS}"))
        .succeeds(&["No changes."]);
}
