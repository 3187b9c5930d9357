//! The names of types, and enums, unions and scalars.

use crate::support::{headlines, in_sections};

mistakes! { in_sections;
    key_of_two_types: "
        models: {State: {}}
        enums: {State: {values: []}}",
    key_of_a_built_in_type: "
        models: {secret: {}}",
    key_that_cannot_be_named: "
        models: {Page<Pool>: {}}",
    types_with_one_name: "
        models:
          timeZone: {}
          TimeZone: {}",
    types_with_one_file: "
        models:
          Url: {}
          Address: {name: URL}",
    former_name_in_use: "
        models:
          Tank: {}
          Pool: {formerly: [Tank]}",
    type_name_in_the_wrong_case: "
        models:
          Pool: {name: storage_pool}",
    range_backwards: "
        models:
          Pool: {table_range: [9, 4]}",
    scalar_of_a_list: "
        scalars: {Ids: {type: list<string>}}
        models: {Pool: {properties: {ids: Ids}}}",
    own_type_that_is_no_path: "
        scalars: {Id: {type: string, rust: my id}}",
    own_type_for_a_boolean: "
        scalars: {Flag: {type: boolean, rust: my::Flag}}",
    literal_that_is_not_listed: "
        enums: {Level: {values: [auto], literals: ['1']}}",
    words_without_keyed: "
        unions: {State: {words: [Started], kinds: {Failed: string}}}",
    word_with_the_name_of_a_kind: "
        unions: {State: {keyed: true, words: [failed], kinds: {Failed: string}}}",
    value_twice: "
        enums:
          State: {values: [up, down, up]}",
    values_with_one_variant: "
        enums:
          Unit: {values: [Mb, MB]}",
    value_without_letters: "
        enums:
          Comparison: {values: [<]}",
    blank_value: "
        enums:
          State: {values: ['']}",
    enum_of_booleans: "
        enums:
          Flag: {type: boolean, values: [true]}",
    integer_with_a_leading_zero: "
        enums:
          Level: {type: integer, values: [1, -1, 01]}",
    reserved_variant: "
        enums:
          State:
            values:
              other: {name: Unlisted}",
    values_with_one_spelling: "
        enums:
          State:
            values:
              complete: {printed: Deployed}
              done: {also: [Deployed]}",
}

fn in_union(entries: &str) -> String {
    in_sections(&format!(
        "
        models:
          Shape: {{properties: {{type: string, sides: integer}}}}
          Square: {{extends: Shape}}
          Circle: {{extends: Shape}}
          Colour: {{}}
        unions:
          Figure: {{base: Shape, {entries}}}"
    ))
}

mistakes! { in_union;
    unknown_tag: "tag: typ, kinds: {square: Square}",
    tag_that_is_no_string: "tag: sides, kinds: {square: Square}",
    no_kinds: "tag: type, kinds: {}",
    empty_suffix: "tag: type, xml_suffix: '', kinds: {square: Square}",
    unknown_kind_model: "tag: type, kinds: {square: Sqare}",
    kind_of_another_base: "tag: type, kinds: {colour: Colour}",
    kinds_with_one_model: "tag: type, kinds: {square: Square, box: Square}",
    kinds_with_one_variant: "tag: type, kinds: {round: Square, roundFigure: Circle}",
}

fn in_base(properties: &str) -> String {
    in_sections(&format!(
        "
        models:
          Shape: {{properties: {{type: string, {properties}}}}}
          Square: {{extends: Shape}}
        unions:
          Figure: {{base: Shape, tag: type, kinds: {{square: Square}}}}"
    ))
}

mistakes! { in_base;
    accessor_called_kind: "kind: string",
    accessors_with_one_name: "size: integer, sizeMut: integer",
}

fn without_base(entries: &str) -> String {
    in_sections(&format!(
        "
        models: {{Square: {{properties: {{sides: integer}}}}}}
        unions:
          Figure: {{{entries}}}"
    ))
}

mistakes! { without_base;
    base_without_a_tag: "base: Square, kinds: {square: Square}",
    suffix_without_a_base: "tag: type, xml_suffix: Shape, kinds: {square: Square}",
    tagged_scalar: "tag: type, kinds: {word: string}",
    tag_of_a_kind_that_is_no_string: "tag: sides, kinds: {square: Square}",
    unknown_kind_type: "kinds: {squares: list<Sqare>}",
    bytes_as_a_kind: "kinds: {image: bytes}",
    kind_without_letters: "kinds: {'#': integer}",
    union_that_is_its_own_kind: "kinds: {square: Square, other: Figure}",
}

#[test]
fn unions_nested_too_deep() {
    let links = (0..9).map(|n| format!("\n  U{n}: {{kinds: {{inner: U{}}}}}", n + 1));
    let links: String = links.collect();
    let report = in_sections(&format!(
        "\nunions:{links}\n  U9: {{kinds: {{word: string}}}}"
    ));
    assert_eq!(headlines(&report)[0], "`U0` nests unions more than 8 deep");
}
