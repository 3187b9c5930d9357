//! Makes a spec ten times the size of ours: every file again, under other names and routes.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use asm_codegen::spec::Spec;
use regex::Regex;

const COPIES: usize = 10;

pub fn write(source: &Path, destination: &Path) -> anyhow::Result<()> {
    let spec = asm_codegen::load(source)?;
    let texts: Vec<String> = (yaml_files(source)?.iter())
        .map(fs::read_to_string)
        .collect::<Result<_, _>>()?;
    let (shared, repeated): (Vec<_>, Vec<_>) = texts.iter().partition(|it| it.contains("\napi:"));
    let type_names = type_names(&spec, &shared)?;
    let resource_key = Regex::new(r"(?m)^(resources:\n  \w+):")?;
    let section = Regex::new(r"site_section: \w+")?;
    let route = Regex::new(r"(GET|POST|PUT|PATCH|DELETE) /")?;

    if destination.exists() {
        fs::remove_dir_all(destination)?;
    }
    fs::create_dir_all(destination)?;
    for (number, text) in texts.iter().enumerate() {
        fs::write(destination.join(format!("0-{number}.yaml")), text)?;
    }
    for copy in 1..COPIES {
        for (number, text) in repeated.iter().enumerate() {
            let text = type_names.replace_all(text, format!("${{0}}V{copy}"));
            let text = resource_key.replace_all(&text, format!("${{1}}_v{copy}:"));
            let text = section.replace_all(&text, format!("${{0}}V{copy}"));
            let text = route.replace_all(&text, format!("${{1}} /v{copy}/"));
            fs::write(destination.join(format!("{copy}-{number}.yaml")), &*text)?;
        }
    }

    let large = asm_codegen::load(destination)?;
    ensure!(
        large.resources.len() == COPIES * spec.resources.len()
            && large.models.len() == COPIES * spec.models.len(),
        "the copy is not ten times the spec; keep resources and models out of the file with `api`"
    );
    Ok(())
}

/// Matches the name of any type that is not defined beside `api`.
fn type_names(spec: &Spec, shared: &[&String]) -> anyhow::Result<Regex> {
    let names: Vec<String> = (spec.models.keys())
        .chain(spec.unions.keys())
        .chain(spec.enums.keys())
        .chain(spec.scalars.keys())
        .filter(|key| {
            !shared
                .iter()
                .any(|text| text.contains(&format!("\n  {key}:")))
        })
        .chain(spec.models.values().flat_map(|model| &model.name))
        .chain(spec.enums.values().flat_map(|source| &source.name))
        .map(|name| regex::escape(name))
        .collect();
    Ok(Regex::new(&format!(r"\b({})\b", names.join("|")))?)
}

fn yaml_files(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(yaml_files(&path)?);
        } else if path
            .extension()
            .is_some_and(|it| it == "yaml" || it == "yml")
        {
            files.push(path);
        }
    }
    Ok(files)
}
