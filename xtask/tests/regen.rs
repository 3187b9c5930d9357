//! `regen` as the maintainer runs it, on a spec and an output folder of the test's own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

const SPEC: &str = "\
format: 1
api: {title: Pools, version: '1', package: {name: pools, version: 0.1.0}}
resources:
  pool:
    operations:
      list: {route: GET /pools, returns: list<Pool>}
models:
  Pool: {properties: {name: string}}
";

struct Project(tempfile::TempDir);

impl Project {
    fn generated_from(spec: &str) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("spec/api.yaml", spec);
        let (succeeded, report) = project.regen(&[]);
        assert!(succeeded, "{report}");
        project
    }

    fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    fn write(&self, relative: &str, text: &str) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    fn regen(&self, flags: &[&str]) -> (bool, String) {
        self.regen_from("spec", flags)
    }

    fn regen_from(&self, spec: &str, flags: &[&str]) -> (bool, String) {
        let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
            .args(["regen", "--spec", spec, "--out", "out"])
            .args(flags)
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let report = String::from_utf8(output.stderr).unwrap();
        (output.status.success(), report.replace('\\', "/"))
    }

    fn output(&self) -> Snapshot {
        let mut files = Snapshot::new();
        collect(&self.path("out"), &mut files);
        files
    }
}

type Snapshot = BTreeMap<PathBuf, (Vec<u8>, SystemTime)>;

fn collect(folder: &Path, files: &mut Snapshot) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect(&path, files);
        } else {
            let modified = path.metadata().unwrap().modified().unwrap();
            files.insert(path.clone(), (fs::read(path).unwrap(), modified));
        }
    }
}

fn with_disk() -> String {
    format!("{SPEC}  Disk: {{properties: {{size: integer}}}}\n")
}

#[test]
fn a_second_run_touches_nothing() {
    let project = Project::generated_from(SPEC);
    let before = project.output();
    assert!(project.regen(&[]).0);
    assert!(project.regen(&["--check"]).0);
    assert_eq!(project.output(), before);
}

#[test]
fn an_edit_rewrites_only_the_files_that_it_changes() {
    let project = Project::generated_from(SPEC);
    let before = project.output();
    project.write("spec/api.yaml", &with_disk());
    assert!(project.regen(&[]).0);
    assert!(
        project
            .read("out/src/models/disk.rs")
            .contains("pub size: Option<i64>")
    );
    let pool = project.path("out/src/models/pool.rs");
    assert_eq!(project.output()[&pool], before[&pool]);
}

#[test]
fn check_lists_every_difference_and_writes_nothing() {
    let project = Project::generated_from(&with_disk());
    project.write("spec/api.yaml", SPEC);
    project.write("out/src/models/mine.rs", "// mine");
    fs::remove_file(project.path("out/src/api/pool.rs")).unwrap();
    let before = project.output();
    let (succeeded, report) = project.regen(&["--check"]);
    assert!(!succeeded);
    for line in [
        "missing  out/src/api/pool.rs",
        "stale    out/src/models/for_all_models.rs",
        "extra    out/src/models/disk.rs",
        "extra    out/src/models/mine.rs",
        "run `cargo xtask regen`",
    ] {
        assert!(report.contains(line), "no `{line}` in {report}");
    }
    assert_eq!(project.output(), before);
}

#[test]
fn only_generated_files_are_removed() {
    let project = Project::generated_from(&with_disk());
    let copy = project.read("out/src/models/disk.rs");
    let kept = ["out/src/models/disk.rs.orig", "out/src/ext/mod.rs"];
    for path in kept {
        project.write(path, &copy);
    }
    project.write("out/src/models/mine.rs", "// mine");
    project.write("spec/api.yaml", SPEC);
    assert!(project.regen(&[]).0);
    assert!(!project.path("out/src/models/disk.rs").exists());
    assert_eq!(project.read("out/src/models/mine.rs"), "// mine");
    assert_eq!(kept.map(|path| project.read(path)), [copy.clone(), copy]);
    assert!(project.read("out/src/lib.rs").contains("pub mod ext;"));
}

#[test]
fn a_handwritten_file_is_never_replaced() {
    let project = Project::generated_from(SPEC);
    project.write("out/Cargo.toml", "[package]\nname = \"mine\"\n");
    project.write("spec/api.yaml", &with_disk());
    let before = project.output();
    let (succeeded, report) = project.regen(&[]);
    assert!(
        !succeeded && report.contains("Cargo.toml is in the way"),
        "{report}"
    );
    assert_eq!(project.output(), before);
}

#[test]
fn a_mistake_in_the_spec_leaves_the_output_whole() {
    let project = Project::generated_from(SPEC);
    project.write(
        "spec/api.yaml",
        &with_disk().replace("list<Pool>", "list<Poll>"),
    );
    let before = project.output();
    let (succeeded, report) = project.regen(&[]);
    assert!(!succeeded && report.contains("api.yaml:6:"), "{report}");
    assert_eq!(project.output(), before);
}

#[test]
fn a_failed_write_leaves_the_output_whole() {
    let project = Project::generated_from(SPEC);
    project.write("spec/api.yaml", &with_disk());
    fs::create_dir(project.path("out/src/models/for_all_models.rs.regen")).unwrap();
    let before = project.output();
    let (succeeded, report) = project.regen(&[]);
    assert!(
        !succeeded && report.contains("cannot write out/src/models/for_all_models.rs"),
        "{report}"
    );
    assert_eq!(project.output(), before);
}

#[test]
fn regens_into_one_folder_take_turns() {
    let project = &Project::generated_from(SPEC);
    let specs = ["a", "b", "c", "d", "e", "f"];
    for spec in specs {
        let models = (0..40).map(|number| format!("  Disk{number}{spec}: {{}}\n"));
        project.write(
            &format!("{spec}/api.yaml"),
            &format!("{SPEC}{}", String::from_iter(models)),
        );
    }
    std::thread::scope(|scope| {
        for spec in specs {
            scope.spawn(move || {
                let (succeeded, report) = project.regen_from(spec, &[]);
                assert!(succeeded, "{report}");
            });
        }
    });
    let is_whole = |spec: &&str| project.regen_from(spec, &["--check"]).0;
    assert_eq!(specs.into_iter().filter(is_whole).count(), 1);
    assert!(!project.path("out/.regen.lock").exists());
}

#[test]
fn a_windows_checkout_is_up_to_date() {
    let project = Project::generated_from(SPEC);
    for (path, (content, _)) in project.output() {
        fs::write(
            path,
            String::from_utf8(content).unwrap().replace('\n', "\r\n"),
        )
        .unwrap();
    }
    project.write("spec/api.yaml", &SPEC.replace('\n', "\r\n"));
    let (succeeded, report) = project.regen(&["--check"]);
    assert!(succeeded, "{report}");
}

#[test]
fn the_checked_in_files_match_the_spec() {
    let xtask = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .args(["regen", "--check"])
        .output();
    let output = xtask.unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn another_spec_is_not_written_over_the_project() {
    let project = Project::generated_from(SPEC);
    let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .args(["regen", "--check", "--spec"])
        .arg(project.path("spec"))
        .args([
            "--out",
            concat!(env!("CARGO_MANIFEST_DIR"), "/../asm-generated"),
        ])
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(report.contains("give --out another folder"), "{report}");
}
