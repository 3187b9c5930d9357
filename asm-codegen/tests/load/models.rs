//! Models and their properties.

use crate::support::{API, assert_one_error, folder, in_file, in_sections, load, report};

mistakes! { in_sections;
    unknown_base: "
        models:
          Pool: {}
          Tank: {extends: Pol, new: [id]}",
    base_that_is_no_model: "
        enums: {State: {values: [up]}}
        models: {Pool: {extends: State}}",
    model_that_extends_itself: "
        models:
          Pool: {extends: Pool}",
    models_that_extend_each_other: "
        models:
          Pond: {extends: Pool}
          Pool: {extends: Tank}
          Tank: {extends: Pool}",
    inherited_property_again: "
        models:
          Pool: {properties: {id: string}}
          Tank: {extends: Pool, properties: {id: integer}}
          Vat: {extends: Tank}",
    field_of_an_inherited_property: "
        models:
          Pool: {properties: {poolId: string}}
          Tank: {extends: Pool, properties: {pool_id: string}}",
    cycle_through_a_second_base: "
        models:
          Pond: {}
          Pool: {extends: [Pond, Tank]}
          Tank: {extends: Pool}",
    bases_with_two_types_of_a_property: "
        models:
          Pool: {properties: {id: string}}
          Tank: {properties: {id: integer}}
          Vat: {extends: [Pool, Tank]}
          Tub: {extends: [Vat, Pool]}",
    bases_with_one_field: "
        models:
          Pool: {properties: {poolId: string}}
          Tank: {properties: {pool_id: string}}
          Vat: {extends: [Pool, Tank]}",
    root_that_is_no_xml_name: "
        models:
          Pool: {xml_root: storage pool}",
    unknown_argument_of_new: "
        models:
          Pool: {new: [nmae], properties: {name: string}}",
    unknown_summary_property: "
        models:
          Pool: {summary: [parent.title], properties: {parent: Pool}}",
    unknown_id_property: "
        models:
          Pool: {id_property: refID, properties: {refId: string}}",
    id_property_that_is_a_list: "
        models:
          Pool: {id_property: parent.ids, properties: {parent: Pool, ids: list<string>}}",
    name_property_that_is_secret: "
        models:
          Pool: {name_property: key, properties: {key: secret}}",
    name_property_that_can_be_secret: "
        models:
          Pool:
            name_property: value
            properties:
              kind: string
              value: {type: string, secret_when: {property: kind, is: PASSWORD}}",
    summary_through_a_list: "
        models:
          Pool: {summary: [parts.parts], properties: {parts: list<Pool>}}",
}

fn in_properties(properties: &str) -> String {
    let properties = properties.replace("; ", "\n      ");
    in_file(format!(
        "format: 1\nenums: {{Sort: {{values: [TEXT, PASSWORD]}}}}\n\
         models:\n  Pool:\n    properties:\n      {properties}\n"
    ))
}

mistakes! { in_properties;
    misspelt_type: "parts: list<Pol>",
    type_of_another_language: "size: int",
    property_twice: "id: string; id: integer",
    properties_with_one_field: "iP: string; ip: string",
    property_without_letters: "名前: string",
    setter_and_accessor_with_one_name: "disk: string; withDisk: list<string>",
    field_that_is_a_keyword: "sort: {type: string, name: type}",
    field_in_the_wrong_case: "id: {type: string, name: poolId}",
    properties_with_one_spelling: "id: string; key: {type: string, xml: {name: id}}",
    bytes_as_a_property: "image: bytes",
    item_of_no_list: "disk: {type: string, xml: {item: entry}}",
    list_as_an_attribute: "disks: {type: list<string>, xml: {attribute: true}}",
    second_type_that_is_no_scalar: "id: {type: integer, also_type: {type: list<string>}}",
    second_type_that_is_read_already: "id: {type: string, also_type: {type: integer}}",
    second_type_of_a_list: "ids: {type: list<integer>, also_type: {type: string}}",
    number_that_is_secret_at_times:
        "sort: Sort; pin: {type: integer, secret_when: {property: sort, is: PASSWORD}}",
    secret_by_itself: "value: {type: string, secret_when: {property: value, is: x}}",
    secret_by_a_number: "n: integer; value: {type: string, secret_when: {property: n, is: 1}}",
    secret_by_a_misspelt_value:
        "sort: Sort; value: {type: string, secret_when: {property: sort, is: PASWORD}}",
}

#[test]
fn model_in_two_files() {
    let model = "format: 1\nmodels:\n  Pool: {}\n";
    let folder = folder(&[("api.yaml", API), ("a.yaml", model), ("b.yaml", model)]);
    assert_one_error("model_in_two_files", &report(folder.path()));
}

#[test]
fn too_many_bases() {
    let chain = |length: usize| -> String {
        let links = (1..=length).map(|n| format!("\n  M{n}: {{extends: M{}}}", n - 1));
        format!("\nmodels:\n  M0: {{}}{}", links.collect::<String>())
    };
    assert_eq!(load(&chain(16)).models.len(), 17);
    assert_one_error("too_many_bases", &in_sections(&chain(5000)));
}
