//! Reads a crate's sources, and finds imports that point upward and words that it must not use.

use std::fs;
use std::path::Path;

/// The rules for one crate.
pub struct Rules {
    /// The crate's folder, relative to the workspace.
    pub folder: &'static str,
    /// Its top-level modules, from the bottom up.
    pub layers: &'static [&'static str],
    /// What no word in its manifest or sources may start with, in lower case. Comments count too.
    pub forbidden: &'static [&'static str],
    /// Names that may appear although they hold a forbidden word, such as `asm_description`.
    pub allowed: &'static [&'static str],
}

impl Rules {
    /// Fails with a list of every place that breaks a rule.
    pub fn check(&self) {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let mistakes = self.mistakes(&workspace.join(self.folder));
        assert!(mistakes.is_empty(), "in {}: {mistakes:#?}", self.folder);
    }

    fn mistakes(&self, folder: &Path) -> Vec<String> {
        let mut mistakes = Vec::new();
        self.check_path(folder, &folder.join("Cargo.toml"), None, &mut mistakes);
        for entry in fs::read_dir(folder.join("src")).unwrap() {
            let path = entry.unwrap().path();
            let module = path.file_stem().unwrap().to_str().unwrap();
            let is_module = path.is_dir() || path.extension().is_some_and(|end| end == "rs");
            let height = self.layers.iter().position(|layer| *layer == module);
            if height.is_none() && is_module && !["lib", "main"].contains(&module) {
                mistakes.push(format!("the module `{module}` is not among the layers"));
            }
            let usable = height.map(|height| &self.layers[..=height]);
            self.check_path(folder, &path, usable, &mut mistakes);
        }
        mistakes.sort();
        mistakes
    }

    /// Checks a file, or all files in a folder. With no `usable` layers, any import will do.
    fn check_path(
        &self,
        folder: &Path,
        path: &Path,
        usable: Option<&[&str]>,
        mistakes: &mut Vec<String>,
    ) {
        if let Ok(entries) = fs::read_dir(path) {
            for entry in entries {
                self.check_path(folder, &entry.unwrap().path(), usable, mistakes);
            }
            return;
        }
        let file = path.strip_prefix(folder).unwrap().display();
        for (line, number) in fs::read_to_string(path).unwrap().lines().zip(1..) {
            let is_upward = |name: &&str| usable.is_some_and(|usable| !usable.contains(name));
            for name in imports(line).filter(is_upward) {
                mistakes.push(format!("{file}:{number} uses crate::{name}"));
            }
            for word in self.forbidden_words(line) {
                mistakes.push(format!("{file}:{number} names `{word}`"));
            }
        }
    }

    fn forbidden_words(&self, line: &str) -> impl Iterator<Item = &&'static str> {
        let without = |line: String, name: &&str| line.replace(name, " ");
        let line = self.allowed.iter().fold(line.to_owned(), without);
        let lower = line.to_ascii_lowercase();
        self.forbidden.iter().filter(move |word| {
            let mut matches = lower.match_indices(**word);
            matches.any(|(at, _)| starts_word(line.as_bytes(), at))
        })
    }
}

/// A word starts after anything but a letter, or at a capital inside a name such as `isAsm`.
fn starts_word(line: &[u8], at: usize) -> bool {
    line[..at].last().is_none_or(|before| {
        !before.is_ascii_alphabetic()
            || (before.is_ascii_lowercase() && line[at].is_ascii_uppercase())
    })
}

/// The first segment of each `crate::` path in a line of code.
///
/// An import through the root, such as `crate::Error`, hides its layer and so counts as upward.
/// A `$crate::` path belongs to the crate that expands it.
fn imports(line: &str) -> impl Iterator<Item = &str> {
    let is_code = !line.trim_start().starts_with("//");
    let starts = line.match_indices("crate::");
    let starts = starts.filter(move |(at, _)| is_code && !line[..*at].ends_with('$'));
    let paths = starts.map(|(at, start)| &line[at + start.len()..]);
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let names = paths.filter_map(move |path| path.split(|c| !is_in_name(c)).next());
    // Exported macros live at the root, wherever they are defined.
    names.filter(|name| !name.starts_with("__"))
}

const EXAMPLE: Rules = Rules {
    folder: "tests",
    layers: &["wire", "call"],
    forbidden: &["asm", "powerflex"],
    allowed: &["asm_description"],
};

#[test]
fn each_kind_of_mistake_is_found() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("src/wire")).unwrap();
    for (file, text) in [
        ("Cargo.toml", "asm-generated.workspace = true"),
        ("src/lib.rs", "use crate::call::Call;\n// For PowerFlex."),
        ("src/call.rs", "use crate::wire::Body;\nuse crate::Error;"),
        ("src/wire/a.rs", "use crate::call::Call;\n// crate::call"),
        ("src/wire/b.rs", "use asm_description::HasMore;\nfn isAsm()"),
        ("src/wait.rs", ""),
    ] {
        fs::write(folder.path().join(file), text).unwrap();
    }
    let mistakes = EXAMPLE.mistakes(folder.path());
    assert_eq!(
        Vec::from_iter(mistakes.iter().map(|mistake| mistake.replace('\\', "/"))),
        [
            "Cargo.toml:1 names `asm`",
            "src/call.rs:2 uses crate::Error",
            "src/lib.rs:2 names `powerflex`",
            "src/wire/a.rs:1 uses crate::call",
            "src/wire/b.rs:2 names `asm`",
            "the module `wait` is not among the layers",
        ]
    );
}

#[test]
#[should_panic(expected = "in asm-sim")]
fn a_crate_with_mistakes_fails() {
    let folder = "asm-sim";
    Rules { folder, ..EXAMPLE }.check();
}
