//! Each test edits a small library, and compares the two versions with the installed toolchain.

use std::fs;
use std::sync::Arc;

use serde_json::json;

use super::{Surface, compare_features, rustdoc};
use crate::Findings;
use crate::process::{stdout, tool};

/// Stands for `asm-runtime`. The library re-exports all of it, and expands its macro.
const RUNTIME: &str = "
    mod inner {
        pub struct Error { code: u8 }
        impl Error { pub const fn code(&self) -> u8 { self.code } }
        #[derive(Clone)]
        #[non_exhaustive]
        pub struct Page<T> { pub items: Vec<T> }
        impl<T> Page<T> { pub fn first(&self) -> Option<&T> { None } }
        impl<T> Iterator for Page<T> { type Item = u16; fn next(&mut self) -> Option<Self::Item> { None } }
        pub enum Format { Json, Xml }
        #[non_exhaustive]
        pub enum Kind { Timeout }
        pub struct Point { pub x: i8 }
        pub trait Sink { fn write(&self); }
        pub trait Sealed {}
        pub trait Model: Sealed { fn load(); }
    }
    pub use inner::{Error, Format, Kind, Model, Page, Point, Sink};
    #[doc(hidden)]
    pub mod __private { pub use crate::inner::Sealed; pub fn helper() {} }
    #[doc(hidden)]
    #[macro_export]
    macro_rules! methods { () => { pub fn send(self, tries: u32) -> Option<$crate::Error> { None } } }
";

const LIBRARY: &str = "
    pub use runtime::*;
    pub mod models { mod one { pub struct Call; } pub use one::*; }
    impl models::Call { runtime::methods!(); }
";

fn surface(edits: &[(&str, &str)], old: Option<&Surface>) -> Surface {
    let folder = tempfile::tempdir().unwrap();
    let mut sources =
        [("library", LIBRARY), ("runtime", RUNTIME)].map(|it| (it.0, it.1.to_owned()));
    for (from, to) in edits {
        assert!(sources.iter().any(|it| it.1.contains(from)), "no `{from}`");
        sources = sources.map(|(name, source)| (name, source.replace(from, to)));
    }
    for (name, source) in &sources {
        fs::write(folder.path().join(format!("{name}.rs")), source).unwrap();
    }
    let command = |name: &str, arguments: &str| {
        let mut command = tool(name);
        command.args(["--edition=2024", "--crate-type=lib", "-L."]);
        command.args(arguments.split(' ')).current_dir(&folder);
        command
    };
    stdout(&mut command("rustc", "--emit=metadata runtime.rs")).unwrap();
    let documents = [("library", " --extern=runtime"), ("runtime", "")].map(|(name, more)| {
        let mut command = command("rustdoc", &format!("{name}.rs{more}"));
        Arc::new(rustdoc::run(&mut command, name, folder.path()).unwrap())
    });
    Surface::read(&documents, old).unwrap()
}

fn breaks(edits: &[(&str, &str)]) -> Vec<String> {
    let old = surface(&[], None);
    old.breaks(&surface(edits, Some(&old)))
}

#[test]
fn each_kind_of_break_is_reported() {
    let cases = [
        (
            "tries: u32",
            "tries: u64",
            "changed: function library::models::Call::send",
        ),
        (
            "items: Vec<T>",
            "items: Box<[T]>",
            "changed: struct_field library::Page::items",
        ),
        ("Item = u16", "Item = u32", "for library::Page<T0>>::Item"),
        (
            "#[derive(Clone)]",
            "",
            "removed: impl core::clone::Clone for library::Page<T0>",
        ),
        (
            "{ code: u8 }",
            "{ code: u8, rc: std::rc::Rc<u8> }",
            "Send for library::Error",
        ),
        (
            "pub const fn",
            "pub fn",
            "removed: `const` on library::Error::code",
        ),
        (
            "impl<T> Page",
            "impl<T: Copy> Page",
            "changed: the impl that has library::Page<T0>::first",
        ),
        (
            "Json, Xml",
            "Json, Xml, Csv",
            "match on library::Format now needs `Csv`",
        ),
        ("Timeout", "Late", "removed: variant library::Kind::Timeout"),
        (
            "pub struct Point",
            "#[non_exhaustive] pub struct Point",
            "no longer possible: a literal",
        ),
        (
            "fn write(&self);",
            "fn write(&self); fn flush(&self);",
            "Sink now needs `flush`",
        ),
        ("Model, Page", "Page", "removed: trait library::Model"),
    ];
    let found = breaks(&cases.map(|(from, to, _)| (from, to)));
    for (_, _, expected) in cases {
        assert!(
            found.iter().any(|it| it.contains(expected)),
            "no `{expected}` in {found:#?}"
        );
    }
}

#[test]
fn an_item_that_hides_one_from_a_glob_is_reported() {
    let found = breaks(&[(
        "pub use runtime::*;",
        "pub use runtime::*; pub struct Point;",
    )]);
    let expected = "removed: struct_field library::Point::x".to_owned();
    assert!(found.contains(&expected), "{found:#?}");
}

#[test]
fn moves_renamed_parameters_and_additions_are_no_break() {
    let edits = [
        ("inner", "elsewhere"),
        (
            "mod one { pub struct Call; } pub use one::*;",
            "mod two { pub struct Call; } pub use two::Call;",
        ),
        (
            "pub use runtime::*;",
            "pub use runtime::*; pub use models::Call;",
        ),
        ("tries", "attempts"),
        (
            "<T> Page<T> { pub fn first(&self) -> Option<&T>",
            "<U> Page<U> { pub fn first(&self) -> Option<&U>",
        ),
        ("Timeout", "Timeout, Late"),
        ("items: Vec<T>", "items: Vec<T>, pub total: u64"),
        ("fn write(&self);", "fn write(&self); fn flush(&self) {}"),
        ("fn load();", "fn load(); fn save();"),
        ("pub fn helper() {}", ""),
        ("Sealed", "Private"),
    ];
    assert_eq!(breaks(&edits), [""; 0]);
}

#[test]
fn a_feature_must_stay_and_turn_on_what_it_did() {
    let old = json!({"name": "a", "features": {"default": ["tls"], "tls": ["dep:x"], "ntp": []}});
    let new = json!({"name": "a", "features": {"default": [], "tls": [], "dhcp": []}});
    let mut findings = Findings::default();
    compare_features(&old, &old, &mut findings);
    compare_features(&old, &new, &mut findings);
    let expected = [
        "a: `default` no longer turns on `tls`",
        "a: the feature `ntp` was removed",
    ];
    assert_eq!(findings.breaks, expected);
}
