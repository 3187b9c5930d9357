//! However a file is saved or abbreviated, it means the same.

use asm_codegen::spec::Spec;

use crate::support::{API, folder, load, report};

const CLEAN: &str = "\
format: 1
models:
  Pool:
    doc: |
      Café ☕ 🙂.
      A second line.
    properties:
      id: string
";

const JSON: &str = r#"{"format": 1, "models": {"Pool": {
    "doc": "Caf\u00e9 \u2615 \ud83d\uDE42.\nA second line.\n", "properties": {"id": "string"}
}}}"#;

fn saved_as(name: &str, content: &[u8]) -> Spec {
    let folder = folder(&[("api.yaml", API.as_bytes()), (name, content)]);
    asm_codegen::load(folder.path()).unwrap()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let marked = format!("\u{FEFF}{CLEAN}");
    let windows = marked.replace('\n', "\r\n");
    let variants = [
        ("byte-order mark", marked.clone().into_bytes()),
        ("CRLF", windows.clone().into_bytes()),
        ("CR", CLEAN.replace('\n', "\r").into_bytes()),
        ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE, unmarked", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16BE, unmarked", utf16(CLEAN, u16::to_be_bytes)),
        ("no final line end", CLEAN.trim_end().into()),
        ("leading ---", format!("---\n{CLEAN}").into_bytes()),
        ("directive", format!("%YAML 1.2\n---\n{CLEAN}...\n").into()),
        ("Ctrl-Z", format!("{CLEAN}\u{1a}").into_bytes()),
        (
            "Ctrl-Z, then a line end",
            format!("{}\u{1a}\r\n", CLEAN.trim_end()).into(),
        ),
        (
            "Ctrl-Z in UTF-16",
            utf16(&format!("{marked}\u{1a}"), u16::to_le_bytes),
        ),
        (
            "Ctrl-Z after UTF-16",
            [utf16(&marked, u16::to_le_bytes), vec![0x1a]].concat(),
        ),
        ("JSON with a surrogate pair", JSON.into()),
        ("final ---", format!("{CLEAN}---\n").into_bytes()),
    ];
    let clean = saved_as("pool.yaml", CLEAN.as_bytes());
    let doc = clean.models["Pool"].doc.as_deref();
    assert_eq!(doc, Some("Café ☕ 🙂.\nA second line.\n"));
    for (variant, content) in variants {
        assert_eq!(saved_as("pool.yaml", &content), clean, "{variant}");
    }
}

#[test]
fn every_yaml_file_is_read() {
    for name in [
        "p.yml",
        "P.YAML",
        ".p.yaml",
        "a/b/p.yaml",
        ".a/p.Yml",
        "a.yaml/p.yaml",
    ] {
        let spec = saved_as(name, CLEAN.as_bytes());
        assert!(spec.models.contains_key("Pool"), "{name}");
    }
}

#[test]
fn anchors_and_merge_keys_are_expanded() {
    let short = load(
        "
        models:
          Pool: &pool
            table: 1
            properties: &common {id: &id {type: string, required: true}}
          Disk:
            table: 2
            <<: [{doc: First.}, *pool, {doc: Last.}]
          Tank:
            properties: {<<: *common, owner: *id}",
    );
    let long = load(
        "
        models:
          Pool: {table: 1, properties: {id: {type: string, required: true}}}
          Disk: {table: 2, doc: First., properties: {id: {type: string, required: true}}}
          Tank:
            properties:
              id: {type: string, required: true}
              owner: {type: string, required: true}",
    );
    assert_eq!(short, long);
}

#[test]
fn text_is_kept_as_typed() {
    let spec = load(
        "
        enums:
          Listed: {values: [ON, NO, True, Null, 1.10, 0x10, 007, 1e3]}
          Mapped: {values: {ON: , NO: ~, True: {}, Null: null, 1.10: {printed: 1.0}, 0x10: , 007: , 1e3: }}
        resources:
          pool:
            operations:
              list: {route: GET /pools, query: {full: {type: boolean, default: false}}}",
    );
    for enumeration in spec.enums.values() {
        let values = enumeration.values.entries();
        let wires: Vec<&str> = values.iter().map(|(wire, _)| *wire).collect();
        assert_eq!(
            wires,
            ["ON", "NO", "True", "Null", "1.10", "0x10", "007", "1e3"]
        );
    }
    let printed = &spec.enums["Mapped"].values.entries()[4].1.printed;
    assert_eq!(printed.as_deref(), Some("1.0"));
    let full = spec.resources["pool"].operations["list"].query["full"].details();
    assert_eq!(full.default.as_deref(), Some("false"));
    assert_eq!(spec.api.version, "1");
}

#[test]
fn an_empty_value_is_the_same_as_none() {
    let empty = load(
        "
        enums:
        models:
          Disk:
          Pool: {doc: , table: ~, new: null, properties: }",
    );
    assert_eq!(empty, load("\nmodels: {Disk: {}, Pool: {}}"));
}

#[test]
fn a_surrogate_pair_is_an_escape_only_in_double_quotes() {
    let spec = load(
        r#"
        models:
          A: {doc: "é \ud83d\ude80 \\ud83d\\ude80", note: '\ud83d\ude80'} # \ud83d\ude80
          B: {note: é \ud83d\ude80, doc: "\ud83d\ude80\ud83d\ude80"}
          C:
            note: |-
              "\ud83d\ude80"
            doc: "\ud83d\ude80""#,
    );
    let texts = spec
        .models
        .values()
        .flat_map(|model| [&model.doc, &model.note]);
    assert_eq!(
        Vec::from_iter(texts.flatten()),
        [
            r"é 🚀 \ud83d\ude80",
            r"\ud83d\ude80",
            "🚀🚀",
            r"é \ud83d\ude80",
            "🚀",
            r#""\ud83d\ude80""#
        ]
    );
}

#[test]
fn a_message_never_changes_the_direction_of_a_line() {
    let pool = "format: 1\nmodels: {Pool: {extends: A\u{202e}, \"b\u{202e}\": 1}}";
    let report = report(folder(&[("api.yaml", API), ("p\u{202e}.yaml", pool)]).path());
    assert!(!report.contains('\u{202e}'), "{report:?}");
    assert!(
        report.contains(r"p\u{202e}.yaml") && report.contains(r"`b\u{202e}`"),
        "{report}"
    );
}
