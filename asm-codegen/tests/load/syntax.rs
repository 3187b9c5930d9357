//! Files that are not YAML, or not the YAML of a spec.

use crate::support::{in_file, in_sections};

mistakes! { in_file;
    empty_file: "",
    only_comments: "# To do.\n",
    file_of_another_program: "services:\n  web: {image: nginx}\n",
    list_as_file: "- format: 1\n",
    unknown_format: "format: 2\nwidgets: {}\n",
    missing_format: "models: {}\n",
    second_document: "format: 1\n---\nformat: 1\n",
    tab_as_first_indent: "format: 1\nmodels:\n\tPool:\n\t\tdoc: A pool.\n",
    tab_after_a_value: "format: 1\nmodels:\n  Pool:\n    doc: A pool.\n\tcomplete: true\n",
    no_break_space_as_indent: "format: 1\nmodels:\n\u{a0}\u{a0}Pool: {}\n",
    no_break_space_after_a_key: "format: 1\nmodels:\n  Pool:\n    doc:\u{a0}A pool.\n    table: 4\n",
    markdown_fence: "```yaml\nformat: 1\n```\n",
    merge_conflict: "format: 1\n<<<<<<< HEAD\nmodels: {}\n=======\nenums: {}\n>>>>>>> other\n",
    code_page: b"format: 1\r\nmodels:\r\n  Pool: {doc: caf\xE9}\r\n",
    utf32: b"\xFF\xFE\0\0f\0\0\0",
    utf16_cut_short: b"\xFF\xFEf\0o",
    binary_file: b"PK\x03\x04\0\0",
}

mistakes! { in_sections;
    colon_in_prose: "
        models:
          Pool:
            doc: Beware: it is shared.",
    braces_in_a_flow_map: "
        resources:
          pool:
            operations:
              get: {route: GET /pools/{id}}",
    unclosed_quote: "
        models:
          Pool: {doc: 'A pool}",
    unknown_escape: r#"
        models:
          Pool: {doc: "In C:\pools"}"#,
    prose_that_starts_with_a_backtick: "
        models:
          Pool:
            doc: `id` names it.",
    unknown_anchor: "
        models:
          Pool: *disk",
    alias_inside_its_anchor: "
        models:
          Pool: &pool {properties: *pool}",
    merge_of_a_word: "
        models:
          Pool: {<<: Disk}",
    yaml_tag: "
        models: !include models.yaml",
    list_as_key: "
        models:
          [Pool]: {}",
    key_twice: "
        models:
          Pool:
            doc: One.
            doc: Two.",
}
