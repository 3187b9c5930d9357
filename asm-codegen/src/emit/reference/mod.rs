//! The Markdown reference: an index, a page per resource, the models, the enums and the coverage.
//!
//! The modules here turn the API into finished Markdown values; the templates only lay them out.

mod coverage;
mod kinds;
mod resource;
mod table;
mod types;

use askama::Template;

use self::table::Table;
use super::prose::{self, code, escape, line};
use super::{Error, File, MARK};
use crate::ir::{Api, Erratum, Format, Type};

/// Every page is an introduction followed by sections.
#[derive(Template)]
#[template(path = "reference/page.md", escape = "none")]
struct Page {
    title: String,
    introduction: Vec<String>,
    sections: Vec<Section>,
}

struct Section {
    title: String,
    /// Paragraphs and tables. The empty ones are left out.
    blocks: Vec<String>,
}

/// The pages, for a folder of their own.
pub fn files(api: &Api) -> Result<Vec<File>, Error> {
    let mut pages = vec![
        ("README.md".to_owned(), index(api)),
        ("models.md".to_owned(), types::models(api)),
        ("enums.md".to_owned(), types::enums(api)),
        ("coverage.md".to_owned(), coverage::page(api)),
    ];
    pages.extend((!api.kinds.is_empty()).then(|| ("kinds.md".to_owned(), kinds::page(api))));
    pages.extend((api.resources.iter()).map(|it| (resource::path(it), resource::page(api, it))));
    (pages.into_iter())
        .map(|(path, page)| Ok(File::new(path, page.render()? + "\n")))
        .collect()
}

fn index(api: &Api) -> Page {
    let mut resources = Table::new(["Resource", "Operations", "What it is"]);
    for it in &api.resources {
        resources.row([
            format!("[{}]({})", code(&it.name), resource::path(it)),
            it.operations.len().to_string(),
            brief(&[&it.doc]),
        ]);
    }
    let mut headers = Table::new(["Header", "Holds"]);
    for (header, doc) in &api.auth_headers {
        headers.row([code(header), line(doc)]);
    }
    let mut credentials = Table::new(["Builder method", "Sends", "Notes"]);
    for (name, auth) in api.auth.iter().flatten() {
        credentials.row([code(name), line(&auth.describe()), brief(&[&auth.doc])]);
    }
    let server = (api.server.as_ref()).map(|url| format!("The usual server is {}.", code(url)));
    let format = api.format.map(|format| match format {
        Format::Json => "Bodies are JSON.".to_owned(),
        Format::Xml => "Bodies are XML.".to_owned(),
    });
    let base_path = (!api.base_path.is_empty())
        .then(|| format!("Every route is under {}.", code(&api.base_path)));
    let errors = (api.error_body.clone()).map(|model| {
        format!(
            "An error reply holds {}.",
            type_link(&Type::Model(model), "")
        )
    });
    let links = "See also the [models](models.md), the [enums](enums.md), and the \
                 [coverage](coverage.md), which explains the evidence levels.";
    let wire = [
        sentences([server, base_path, format].into_iter().flatten()),
        when(
            !api.kinds.is_empty(),
            "The [kinds](kinds.md) that serve the API differ in some of this.",
        ),
        errors.unwrap_or_default(),
        headers.to_string(),
        credentials.to_string(),
    ];
    let mut sections = vec![Section {
        title: "Resources".to_owned(),
        blocks: vec![resources.to_string()],
    }];
    if wire.iter().any(|block| !block.is_empty()) {
        sections.push(Section {
            title: "On the wire".to_owned(),
            blocks: wire.into(),
        });
    }
    Page {
        title: line(&format!("{} {}", api.title, api.version)),
        introduction: vec![paragraphs(&api.doc), links.to_owned()],
        sections,
    }
}

fn paragraphs(prose: &Option<String>) -> String {
    prose.as_deref().map(escape).unwrap_or_default()
}

/// Prose on one line, for a table.
fn brief(prose: &[&Option<String>]) -> String {
    sentences(prose.iter().filter_map(|it| it.as_deref()).map(line))
}

fn sentences(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().filter(|it| !it.is_empty()).collect();
    parts.join(" ")
}

/// `Label: a, b.`, or nothing if there are no words.
fn listed(label: &str, words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let words: Vec<String> = words.into_iter().map(|it| code(it.as_ref())).collect();
    if words.is_empty() {
        return String::new();
    }
    format!("{label}: {}.", words.join(", "))
}

fn when(condition: bool, sentence: &str) -> String {
    if condition { sentence } else { "" }.to_owned()
}

fn tables(numbers: &[u32]) -> String {
    prose::tables(numbers).unwrap_or_default()
}

fn errata(errata: &[Erratum]) -> String {
    errata
        .iter()
        .map(prose::erratum)
        .collect::<Vec<_>>()
        .join("\n\n")
}

/// A type in words, with links relative to `root`.
fn type_link(ty: &Type, root: &str) -> String {
    let link = |page: &str, name: &str| {
        format!("[{}]({root}{page}.md#{})", code(name), name.to_lowercase())
    };
    match ty {
        Type::List(item) => format!("list of {}", type_link(item, root)),
        Type::Map(value) => format!("map of {}", type_link(value, root)),
        Type::Model(name) | Type::Union(name) => link("models", name),
        Type::Enum(name) => link("enums", name),
        built_in => built_in.to_string(),
    }
}
