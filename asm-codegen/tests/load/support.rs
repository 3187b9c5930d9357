use std::fs;
use std::path::{MAIN_SEPARATOR, Path};

use asm_codegen::spec::Spec;
use tempfile::TempDir;

pub const API: &str = "\
format: 1
api: {title: Pools, version: 1, package: {name: pools, version: 0.1.0}}
";

/// A test and a snapshot for each text, which `$report` must answer with exactly one error.
macro_rules! mistakes {
    ($report:expr; $($name:ident: $yaml:expr,)*) => {$(
        #[test]
        fn $name() {
            $crate::support::assert_one_error(stringify!($name), &$report($yaml));
        }
    )*};
}

pub fn assert_one_error(name: &str, report: &str) {
    assert_eq!(headlines(report).len(), 1, "{report}");
    assert_snapshot(name, report);
}

pub fn assert_snapshot(name: &str, report: &str) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, report);
    });
}

pub fn headlines(report: &str) -> Vec<&str> {
    (report
        .lines()
        .filter_map(|line| line.strip_prefix("error: ")))
    .collect()
}

pub fn folder<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// The errors of the spec in a folder, which is called `spec` in them.
pub fn report(folder: &Path) -> String {
    let report = asm_codegen::load(folder).unwrap_err().to_string();
    let folder = folder.display().to_string();
    (report.replace(&format!("{folder}{MAIN_SEPARATOR}"), "spec/")).replace(&folder, "spec")
}

/// The errors of a whole file that stands beside a sound `api` section.
pub fn in_file(content: impl AsRef<[u8]>) -> String {
    let files = [
        ("api.yaml", API.as_bytes()),
        ("pool.yaml", content.as_ref()),
    ];
    report(folder(&files).path())
}

/// The errors of some sections, written after a line break and indented by eight spaces.
pub fn in_sections(yaml: &str) -> String {
    in_file(file(yaml))
}

pub fn file(sections: &str) -> String {
    format!("format: 1{}\n", sections.replace("\n        ", "\n"))
}

/// The spec that some sections make together with a sound `api` section.
pub fn load(sections: &str) -> Spec {
    let folder = folder(&[("api.yaml", API), ("pool.yaml", &file(sections))]);
    asm_codegen::load(folder.path()).unwrap()
}
