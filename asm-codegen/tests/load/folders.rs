//! What else a folder may hold, or be.

use crate::support::{API, assert_one_error, folder, headlines, report};

mistakes! { |name| report(folder(&[(name, API)]).path());
    folder_without_yaml: "README.md",
    yaml_saved_as_text: "api.yaml.txt",
}

#[test]
fn file_for_a_folder() {
    let folder = folder(&[("api.yaml", API)]);
    assert_one_error(
        "file_for_a_folder",
        &report(&folder.path().join("api.yaml")),
    );
}

#[test]
fn a_missing_folder_is_named() {
    let folder = folder(&[("api.yaml", API)]);
    let report = report(&folder.path().join("nowhere"));
    assert!(
        matches!(headlines(&report)[..], [it] if it.starts_with("cannot open")),
        "{report}"
    );
    assert!(report.contains("--> spec\n"), "{report}");
}

#[cfg(unix)]
mod links {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn links_are_followed() {
        let elsewhere = folder(&[
            ("a.yaml", "format: 1\nmodels: {Pool: {}}"),
            ("more/b.yaml", "format: 1\nmodels: {Disk: {}}"),
        ]);
        let spec = folder(&[("api.yaml", API)]);
        for name in ["a.yaml", "more"] {
            symlink(elsewhere.path().join(name), spec.path().join(name)).unwrap();
        }
        let spec = asm_codegen::load(spec.path()).unwrap();
        assert_eq!(Vec::from_iter(spec.models.keys()), ["Pool", "Disk"]);
    }

    fn with_link(target: &str) -> String {
        let spec = folder(&[("api.yaml", API)]);
        symlink(target, spec.path().join("link.yaml")).unwrap();
        report(spec.path())
    }

    mistakes! { with_link;
        link_to_nothing: "gone.yaml",
        link_in_a_circle: ".",
        link_to_a_device: "/dev/null",
    }
}
