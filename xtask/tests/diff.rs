//! `diff` as the maintainer runs it, in a git repository of the test's own.

use std::fs;
use std::process::Command;

const SPEC: &str = "\
format: 1
api: {title: Pools, version: '1', package: {name: pools, version: 0.1.0}}
models:
  Pool: {properties: {name: string}}
";

/// A repository with the project in a subfolder, as when it is part of a larger one.
struct Project(tempfile::TempDir);

impl Project {
    fn committed(spec: &str) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("spec/deep/api.yaml", spec);
        for arguments in [
            "init",
            "add .",
            "-c user.name=t -c user.email=t@example.com commit -m spec",
        ] {
            let output = project
                .command("git")
                .args(arguments.split(' '))
                .output()
                .unwrap();
            assert!(output.status.success(), "{output:?}");
        }
        project
    }

    fn write(&self, relative: &str, text: &str) {
        let path = self.0.path().join("client").join(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// A git hook that runs the tests sets variables that would lead to the real repository.
    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for (name, _) in
            std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("GIT_"))
        {
            command.env_remove(name);
        }
        command
            .env("GIT_CONFIG_GLOBAL", "/dev/null")
            .current_dir(self.0.path());
        command
    }

    fn diff(&self, sources: &[&str]) -> (bool, String) {
        let output = (self.command(env!("CARGO_BIN_EXE_xtask")))
            .env("CARGO_MANIFEST_DIR", self.0.path().join("client/xtask"))
            .arg("diff")
            .args(sources)
            .output()
            .unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.success(), text)
    }
}

/// The tests must pass with a Rust toolchain alone.
fn lacks_git() -> bool {
    let is_missing = Command::new("git").arg("--version").output().is_err();
    if is_missing {
        eprintln!("skipped: git is not installed");
    }
    is_missing
}

#[test]
fn only_a_breaking_change_fails() {
    if lacks_git() {
        return;
    }
    let project = Project::committed(SPEC);
    assert_eq!(project.diff(&["HEAD"]), (true, "No changes.\n".to_owned()));

    project.write(
        "spec/deep/api.yaml",
        &SPEC.replace("{name: string}", "{Name: string, size: integer}"),
    );
    let expected = "\
Changed on the wire (1)
  property Pool.name: the name on the wire changed from `name` to `Name`

Compatible (1)
  property Pool.size: added
";
    assert_eq!(project.diff(&["HEAD"]), (true, expected.to_owned()));

    let (succeeded, report) = project.diff(&["client/spec", "HEAD"]);
    assert!(!succeeded);
    assert!(
        report.starts_with("Breaking for Rust users (1)\n  property Pool.size: removed\n"),
        "{report}"
    );
}

#[test]
fn a_bad_source_is_named() {
    if lacks_git() {
        return;
    }
    let project = Project::committed(&SPEC.replace("string", "strng"));
    for (source, expected) in [
        (
            "nowhere",
            "`nowhere` is neither a folder nor a git revision",
        ),
        ("client/spec/deep/api.yaml", "is a file; give the folder"),
        ("HEAD", "HEAD:spec/deep/api.yaml:4:"),
    ] {
        let (succeeded, report) = project.diff(&[source]);
        assert!(!succeeded && report.contains(expected), "{report}");
    }
}
