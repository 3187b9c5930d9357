//! `Cargo.toml` and `src/lib.rs`, which are mostly prose.
//!
//! rustfmt formats `lib.rs` on its way to the handwritten `ext` module, so the template for
//! `lib.rs` must already be in rustfmt's style.

use askama::Template;

use super::docs::Docs;
use super::example::crate_name;
use super::{Surroundings, client, conformance, scalars};
use crate::emit::prose::escape;
use crate::emit::{Error, File, MARK, MARK_START};
use crate::ir::{Api, Evidence, PagesBy, Resource, Runtime, Scheme, Type};
use crate::names::{ALL_MODELS_FEATURE, FULL_RUNTIME, LEAN_RUNTIME};
use crate::spec::Predefined;

#[derive(Template)]
#[template(path = "client/Cargo.toml.txt", escape = "none")]
struct Manifest<'a> {
    api: &'a Api,
    description: String,
    license: Option<String>,
    keywords: Vec<String>,
    /// The name by which the crate knows the runtime.
    runtime: &'static str,
    /// The keys of that dependency that say where it is.
    runtime_source: Vec<String>,
    /// The engines that it has a feature for, each with such keys.
    engines: Vec<(Engine, Vec<String>)>,
    program: &'a str,
    /// The features of the runtime that the spec needs, quoted.
    runtime_features: Vec<String>,
    /// The features of the runtime that the crate passes on, unless a resource has the name.
    options: Vec<&'static str>,
    is_workspace_root: bool,
}

#[derive(Template)]
#[template(path = "client/lib.rs.txt", escape = "none")]
struct Root {
    introduction: Vec<String>,
    example: Vec<String>,
    /// Whether the spec was written from a guide, so that the levels of evidence need explaining.
    cites_guide: bool,
    has_ext: bool,
    has_scalars: bool,
    has_simulator: bool,
    has_command: bool,
    has_deprecated: bool,
    runtime: String,
}

/// Generated code calls the runtime's hidden items, so it needs the runtime released with this generator.
const RUNTIME_VERSION: &str = env!("CARGO_PKG_VERSION");
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

/// One of our engines, which a crate has as the optional dependency `api-FEATURE`.
#[derive(Clone, Copy)]
pub(crate) struct Engine {
    pub feature: &'static str,
    /// Where it is, from the runtime's folder.
    pub folder: &'static str,
}

pub(crate) const ENGINES: [Engine; 2] = [
    Engine {
        feature: "cli",
        folder: "/../asm-cli/engine",
    },
    Engine {
        feature: "sim",
        folder: "/../asm-sim/engine",
    },
];

/// The last generated line of `src/lib.rs`.
pub(crate) const END_OF_ROOT: &str =
    "// Add your own modules and items below this line. Regen keeps them.";

pub(super) fn files(api: &Api, surroundings: &Surroundings) -> Result<Vec<File>, Error> {
    let package = &api.package;
    let runtime = if api.lean_runtime {
        LEAN_RUNTIME
    } else {
        FULL_RUNTIME
    };
    let manifest = Manifest {
        api,
        runtime,
        description: toml_string(package.description.as_ref().unwrap_or(&api.title)),
        license: package.license.as_deref().map(toml_string),
        keywords: package.keywords.iter().map(|it| toml_string(it)).collect(),
        // A path names the folder of the full runtime, which holds that of its core.
        runtime_source: source(
            api,
            surroundings,
            if api.lean_runtime { "/core" } else { "" },
        ),
        engines: engines(api)
            .map(|engine| (engine, source(api, surroundings, engine.folder)))
            .collect(),
        program: program(api),
        runtime_features: runtime_features(api).map(toml_string).collect(),
        options: (["http2", "compression"].into_iter())
            .filter(|name| {
                api.resources
                    .iter()
                    .all(|resource| resource.feature != *name)
            })
            .collect(),
        is_workspace_root: surroundings.is_workspace_root,
    };
    let (title, version) = (escape(&api.title), escape(&api.version));
    let introduction =
        Docs::new(&format!("A client for {title}, version {version}.")).prose(&api.doc);
    let mut operations = api.resources.iter().flat_map(Resource::originals);
    let root = Root {
        introduction: introduction.comment_lines().collect(),
        example: client::example(api, &crate_name(api)),
        cites_guide: operations.any(|operation| operation.evidence.path == Evidence::Guide),
        has_ext: surroundings.has_ext,
        has_scalars: scalars::are_needed(api),
        has_simulator: has_engine(api, "sim"),
        has_command: has_engine(api, "cli"),
        has_deprecated: api.items().any(|item| item.deprecated)
            || (api.models.values().flat_map(|model| &model.properties))
                .any(|property| property.deprecated)
            || api.operations().any(|operation| {
                operation.deprecated || operation.inputs.iter().any(|input| input.deprecated)
            }),
        runtime: runtime.replace('-', "_"),
    };
    let mut files = vec![
        File::new("Cargo.toml", manifest.render()? + "\n"),
        File::new("src/lib.rs", root.render()? + "\n"),
    ];
    if has_engine(api, "cli") {
        let main =
            include_str!("../../../templates/client/cli.rs.txt").replace("PROGRAM", program(api));
        files.push(File::new("src/bin/cli.rs", format!("// {MARK}\n\n{main}")));
    }
    // A value of the user's own type cannot be made up.
    if has_engine(api, "sim") && !scalars::are_needed(api) {
        files.push(conformance::file(api));
    }
    if has_engine(api, "sim") {
        let module = include_str!("../../../templates/client/sim.rs.txt");
        files.push(File::new("src/sim.rs", format!("// {MARK}\n\n{module}")));
    }
    Ok(files)
}

/// A resource keeps its feature, if an engine's has the same name.
fn engines(api: &Api) -> impl Iterator<Item = Engine> {
    let is_free = |engine: &Engine| {
        api.resources
            .iter()
            .all(|resource| resource.feature != engine.feature)
    };
    ENGINES
        .into_iter()
        .filter(move |engine| api.lean_runtime && is_free(engine))
}

fn has_engine(api: &Api, feature: &str) -> bool {
    engines(api).any(|engine| engine.feature == feature)
}

/// The name of the crate's command.
fn program(api: &Api) -> &str {
    let name = &api.package.name;
    // Cargo keeps these names for its own folders.
    let is_free = |short: &&str| !["build", "deps", "examples", "incremental"].contains(short);
    name.strip_suffix("-client").filter(is_free).unwrap_or(name)
}

/// The keys that say where one of our crates is. `inside` leads to it from the runtime's folder.
fn source(api: &Api, surroundings: &Surroundings, inside: &str) -> Vec<String> {
    let Some(source) = (api.package.runtime.as_ref()).or(surroundings.runtime.as_ref()) else {
        return Vec::new();
    };
    let registry = (source.registry.clone()).filter(|name| name != Runtime::CRATES_IO);
    let path = (source.path.as_ref()).map(|folder| format!("{folder}{inside}"));
    let keys = [
        ("path", &path),
        ("git", &source.git),
        ("rev", &source.rev),
        ("registry", &registry),
    ];
    (keys.iter())
        .filter_map(|(key, value)| Some(format!("{key} = {}", toml_string(value.as_ref()?))))
        .collect()
}

/// The features of the runtime that the spec needs.
fn runtime_features(api: &Api) -> impl Iterator<Item = &'static str> {
    let has_chains = api.pages().any(|pages| pages.by != PagesBy::Offset);
    let needs = |feature| {
        api.types().any(|ty| match ty.innermost() {
            Type::Formatted(formatted) if formatted.module == Some("values") => {
                Predefined::named(&formatted.key)
                    .is_some_and(|scalar| scalar.feature == Some(feature))
            }
            _ => false,
        })
    };
    let has_scheme = |scheme| {
        api.auth
            .iter()
            .flatten()
            .any(|(_, auth)| auth.scheme == scheme)
    };
    // JSON is always UTF-8, but other text may come in any encoding.
    let has_text = api.has_xml()
        || api.operations().any(|operation| {
            operation.media_type.is_some() && operation.returns != Some(Type::Bytes)
        });
    [
        ("uploads", api.has_uploads()),
        ("chained-pages", has_chains),
        (
            "streams",
            api.operations().any(|operation| operation.stream.is_some()),
        ),
        ("oauth", has_scheme(Scheme::Oauth2)),
        ("powerflex", has_scheme(Scheme::Powerflex)),
        ("uuid", needs("uuid")),
        ("decimal", needs("decimal")),
        ("xml", api.lean_runtime && api.has_xml()),
        ("legacy-encodings", api.lean_runtime && has_text),
    ]
    .into_iter()
    .filter_map(|(name, is_needed)| is_needed.then_some(name))
}

/// Quotes text as a TOML string. A JSON string is one, except that TOML also requires DEL to be escaped.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text)
        .to_string()
        .replace('\u{7f}', "\\u007F")
}
