//! Which emitter writes into which folder.

use std::fs;
use std::path::{self, Path, PathBuf};

use crate::emit::rust::Surroundings;
use crate::emit::{self, Error, File};
use crate::ir::Api;
use crate::write::Output;

/// Every file that regen writes in the workspace at `root`.
pub fn workspace(api: &Api, root: &Path) -> Result<Vec<Output>, Error> {
    emit::tool_limits::check(api)?;
    let (client, others) = rayon::join(
        || client(api, &root.join("asm-generated"), "../asm-runtime", false),
        || beside_the_client(api, root),
    );
    Ok([client?].into_iter().chain(others?).collect())
}

fn beside_the_client(api: &Api, root: &Path) -> Result<Vec<Output>, Error> {
    let mut outputs = documents(api, &root.join("docs"))?;
    outputs.push(into(&root.join("spec"), emit::schema::files()));
    outputs.push(into(&root.join("asm-sim/src"), emit::sim::files(api)));
    let catalog = root.join("asm-cli/src/catalog/generated");
    outputs.push(into(&catalog, emit::catalog::files(api)?));
    let glue = root.join("tests/tests/conformance/generated");
    outputs.push(into(&glue, emit::conformance::files(api)?));
    Ok(outputs)
}

/// A standalone crate and its documents in `folder`. It depends on the runtime at the path `runtime`,
/// unless the spec names another source.
pub fn standalone(api: &Api, folder: &Path, runtime: &Path) -> Result<Vec<Output>, Error> {
    let checkout = runtime.parent().and_then(|it| it.canonicalize().ok());
    let is_in_checkout = checkout.is_some() && enclosing_workspace(folder) == checkout;
    let mut outputs = vec![client(
        api,
        folder,
        &runtime.to_string_lossy(),
        is_in_checkout,
    )?];
    outputs.extend(documents(api, &folder.join("docs"))?);
    // The spec's folder is the user's input, and may be read-only.
    outputs.push(into(&folder.join("docs"), emit::schema::files()));
    Ok(outputs)
}

/// The root of the workspace that cargo would find above `folder`, which need not exist yet.
fn enclosing_workspace(folder: &Path) -> Option<PathBuf> {
    let folder = path::absolute(folder).ok()?;
    let parent = folder
        .ancestors()
        .skip(1)
        .find_map(|it| it.canonicalize().ok())?;
    let is_root = |folder: &&Path| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml"));
        manifest.is_ok_and(|text| text.lines().any(|line| line.starts_with("[workspace")))
    };
    parent.ancestors().find(is_root).map(Path::to_owned)
}

fn client(
    api: &Api,
    folder: &Path,
    runtime_path: &str,
    is_workspace_root: bool,
) -> Result<Output, Error> {
    let surroundings = Surroundings {
        runtime_path: runtime_path.to_owned(),
        has_ext: folder.join("src/ext/mod.rs").is_file(),
        is_workspace_root,
    };
    Ok(Output {
        exclusive: &["src", "src/api", "src/models"],
        ..into(folder, emit::rust::files(api, &surroundings)?)
    })
}

fn documents(api: &Api, folder: &Path) -> Result<Vec<Output>, Error> {
    Ok(vec![
        into(folder, emit::openapi::files(api)?),
        Output {
            exclusive: &["", "resources"],
            ..into(&folder.join("reference"), emit::reference::files(api)?)
        },
    ])
}

fn into(folder: &Path, files: Vec<File>) -> Output {
    Output {
        root: folder.to_owned(),
        files,
        exclusive: &[],
    }
}
