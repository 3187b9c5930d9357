//! This checkout: where it is, and what is generated into it.

mod conformance;

use std::fs;
use std::path::{self, Path, PathBuf};

use asm_codegen::emit::{self, File};
use asm_codegen::ir::Api;
use asm_codegen::{Generator, Output};

/// The command that the `@generated` line of each file names.
pub const REGEN: &str = "cargo xtask regen";
pub const CLIENT: &str = "asm-generated";
pub const SPEC: &str = "spec";

/// The root of the workspace.
///
/// The path that `cargo run` sets is preferred to the compiled-in one, so that a copy of the checkout
/// does not change the original.
pub fn root() -> PathBuf {
    let mut folder: PathBuf = std::env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .filter(|folder| folder.ends_with(env!("CARGO_PKG_NAME")))
        .unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    folder.pop();
    folder
}

/// The generator of every generated file in this checkout.
pub fn generator() -> Generator {
    Generator::new(root())
        .command(REGEN)
        .runtime_path("../asm-runtime")
        .output(CLIENT, Output::Client)
        .output("docs/reference", Output::Reference)
        .output("docs", Output::OpenApi)
        .output(SPEC, Output::Schema)
        .output("asm-cli/src", Output::Description)
        .output("asm-sim/src", Output::Description)
        .output("", Output::Custom(conformance_glue))
}

/// The generator of a crate in `folder` that uses this checkout's runtime.
pub fn standalone_generator(folder: &Path) -> Generator {
    let checkout = root().canonicalize().ok();
    Generator::standalone(folder)
        .command(REGEN)
        .runtime_path(root().join("asm-runtime"))
        .own_workspace(checkout.is_some() && enclosing_workspace(folder) == checkout)
}

/// What the conformance tests know of the API.
fn conformance_glue(api: &Api) -> Result<Vec<File>, emit::Error> {
    let folder = Path::new("tests/tests/conformance/generated");
    let in_folder = |file: File| File::new(folder.join(file.path), file.text);
    Ok(conformance::files(api)?
        .into_iter()
        .map(in_folder)
        .collect())
}

/// The root of the workspace that cargo would find above `folder`, which need not exist yet.
fn enclosing_workspace(folder: &Path) -> Option<PathBuf> {
    let folder = path::absolute(folder).ok()?;
    let parent = (folder.ancestors().skip(1)).find_map(|ancestor| ancestor.canonicalize().ok())?;
    let is_root = |folder: &&Path| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml"));
        manifest.is_ok_and(|text| text.lines().any(|line| line.starts_with("[workspace")))
    };
    parent.ancestors().find(is_root).map(Path::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small_spec(settings: &str) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        let api =
            format!("{{title: A, version: '1', package: {{name: a, version: 0.1.0}}, {settings}}}");
        fs::write(
            folder.path().join("api.yaml"),
            format!("format: 1\napi: {api}\n"),
        )
        .unwrap();
        folder
    }

    #[test]
    fn only_a_crate_inside_the_checkout_is_a_workspace_of_its_own() {
        let spec = small_spec("");
        for (folder, expected) in [
            (root().join("not/there"), true),
            (spec.path().join("new"), false),
        ] {
            let generated = standalone_generator(&folder).generate(&spec).unwrap();
            let (_, manifest) = generated
                .files()
                .find(|(path, _)| path.ends_with("Cargo.toml"))
                .unwrap();
            assert_eq!(manifest.ends_with("[workspace]\n"), expected, "{manifest}");
        }
    }
}
