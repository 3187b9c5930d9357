//! The specs under `tests/specs`, each with a program that calls its client.

use std::fs;
use std::path::Path;

use crate::scratch::Scratch;

#[test]
fn an_unrelated_spec_gives_a_working_crate() {
    build_and_use("library");
}

#[test]
fn hostile_names_and_prose_give_a_working_crate() {
    build_and_use("hostile");
}

#[test]
fn unions_and_replies_of_every_form_give_a_working_crate() {
    build_and_use("zoo");
}

fn build_and_use(name: &str) {
    let specs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/specs");
    let (folder, program) = (specs.join(name), format!("{name}-program"));
    let source = [folder.join("program.rs"), specs.join("server.rs")].map(fs::read_to_string);
    let mut scratch = Scratch::new(name);
    scratch.client(name, &folder);
    scratch.program(&program, name, &source.map(Result::unwrap).concat());
    scratch.run(&program);

    // The program is named too, as it chooses the client's features.
    let both = ["-p", name, "-p", &program, "--no-default-features"];
    scratch.cargo(&[&["doc", "--no-deps", "--lib"], &both[..]].concat());
    let doctests = scratch.cargo(&[&["test", "--doc"], &both[..]].concat());

    // One example for the crate and one for each method: prose never becomes another.
    let spec = asm_codegen::load(&folder).unwrap();
    let methods = (spec.resources.values()).map(|it| it.operations.len() + it.waiters.len());
    let examples = doctests.lines().filter(|it| it.starts_with("test crates"));
    assert_eq!(examples.count(), 1 + methods.sum::<usize>(), "{doctests}");
}
