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

#[test]
fn a_crate_offers_only_the_credentials_of_its_api() {
    let scratch = build_and_use("tracker");
    let mut folders = vec![scratch.root().join("../../doc/tracker")];
    let mut pages = 0;
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
            let Ok(text) = fs::read_to_string(&path) else {
                // That library is re-exported with its own docs.
                folders.extend((!path.ends_with("jiff")).then_some(path));
                continue;
            };
            for word in [
                "ASM",
                "Dell",
                "PowerFlex",
                "ppliance",
                "method.bearer_login",
                "method.domain",
            ] {
                assert!(!text.contains(word), "{} has `{word}`", path.display());
            }
            pages += usize::from(text.contains("id=\"method.bearer_token"));
        }
    }
    assert_eq!(pages, 1);
}

fn build_and_use(name: &str) -> Scratch {
    let specs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/specs");
    let (folder, program) = (specs.join(name), format!("{name}-program"));
    let source = [folder.join("program.rs"), specs.join("server.rs")].map(fs::read_to_string);
    let mut scratch = Scratch::new(name);
    scratch.client(name, &folder);
    let source = source.map(Result::unwrap).concat();
    scratch.program(&program, name, &source);
    scratch.run(&program);
    scratch.program_with_module(&format!("{name}-module"), &folder, &source);
    scratch.run(&format!("{name}-module"));

    // The program is named too, as it chooses the client's features.
    let both = ["-p", name, "-p", &program, "--no-default-features"];
    scratch.cargo(&[&["doc", "--no-deps", "--lib"], &both[..]].concat());
    let doctests = scratch.cargo(&[&["test", "--doc"], &both[..]].concat());

    // One example for the crate and one for each method: prose never becomes another.
    let spec = asm_codegen::load(&folder).unwrap();
    let methods = (spec.resources.values()).map(|it| it.operations.len() + it.waiters.len());
    let examples = doctests.lines().filter(|it| it.starts_with("test crates"));
    assert_eq!(examples.count(), 1 + methods.sum::<usize>(), "{doctests}");
    scratch
}
