//! The classes of `diff` against the compiler: one program, built with the client of each edit.

use std::fs;

use asm_codegen::diff::{Class, diff};

use crate::scratch::Scratch;

const SPEC: &str = include_str!("../specs/pools/pools.yaml");

/// It has only the feature `pool`.
const PROGRAM: &str = r#"
#![allow(dead_code, deprecated)]
use client::models::{Owner, Pool, State};

fn calls(client: &client::Client) -> Result<Vec<Pool>, client::Error> {
    let mut pool = Pool::new("rack").with_state(State::Busy);
    pool.size = Some(4);
    client.pool().create(&pool).send_blocking()?;
    client.pool().move_disk("a", "b", 1).send_blocking()?;
    let _ = Owner::new().with_email("a@example.com");
    client.pool().list().full(true).all_blocking()
}

fn main() {}
"#;

type Edits = &'static [(&'static str, &'static str)];

#[test]
fn a_program_compiles_after_an_edit_unless_it_is_called_breaking() {
    let mut scratch = Scratch::new("diff");
    let mut judge = |name: &str, edits: Edits| {
        let text = edits.iter().fold(SPEC.to_owned(), |text, (from, to)| {
            assert!(text.contains(from), "the spec lacks {from:?}");
            text.replace(from, to)
        });
        (gravest(&text), build(&mut scratch, name, &text))
    };
    assert_eq!(judge("unchanged", &[]), (None, Ok(())));

    let compatible: Edits = &[
        ("create: {", "add: {formerly: [create], "),
        ("  Owner: {", "  Owner: {name: Keeper, formerly: [Owner], "),
        (
            "size: integer",
            "size: {type: integer, required: true}\n      age: integer",
        ),
        ("BUSY: {}", "BUSY: {}, FULL: {}"),
    ];
    assert_eq!(
        judge("compatible", compatible),
        (Some(Class::Compatible), Ok(()))
    );

    let wire: Edits = &[
        ("PUT /moves", "POST /transfers"),
        ("{slot:", "{bay:"),
        ("full: boolean", "whole: {type: boolean, name: full}"),
        ("email: string", "mail: {type: string, name: email}"),
        ("BUSY", "busy"),
    ];
    assert_eq!(judge("wire", wire), (Some(Class::Wire), Ok(())));

    let breaking: [(&str, Edits, &str); 5] = [
        ("renamed", &[("create: {", "add: {")], "E0599"),
        ("retyped", &[("size: integer", "size: string")], "E0308"),
        (
            "constructor",
            &[("new: [label]", "new: [label, size]")],
            "E0061",
        ),
        ("unpaged", &[(", paging: guide", "")], "E0599"),
        (
            "unreached",
            &[("GET /owner, returns: Owner", "GET /owner")],
            "E0432",
        ),
    ];
    for (name, edits, code) in breaking {
        let (class, built) = judge(name, edits);
        assert_eq!(class, Some(Class::Breaking), "{name}");
        let said = built.expect_err(name);
        let is_in_the_program = said.contains(&format!("could not compile `diff-{name}-program`"));
        assert!(is_in_the_program && said.contains(code), "{said}");
    }
}

fn folder(spec: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("pools.yaml"), spec).unwrap();
    folder
}

fn gravest(edited: &str) -> Option<Class> {
    let [old, new] =
        [SPEC, edited].map(|it| asm_codegen::lower(&asm_codegen::load(folder(it).path()).unwrap()));
    diff(&old, &new).first().map(|change| change.class)
}

fn build(scratch: &mut Scratch, name: &str, spec: &str) -> Result<(), String> {
    let (client, program) = (format!("diff-{name}"), format!("diff-{name}-program"));
    scratch.client(&client, folder(spec).path());
    scratch.binary(&program, &scratch.dependency("client", &client, 1), PROGRAM);
    scratch.try_build(&program)
}
