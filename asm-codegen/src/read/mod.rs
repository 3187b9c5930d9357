//! From a folder of YAML files to one [`Spec`].

use std::fs;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::Diagnostics;
use crate::spec::{File, Spec};

/// Reads every YAML file under `dir` as one spec.
pub fn load(dir: &Path) -> Result<Spec, Diagnostics> {
    let mut paths = Vec::new();
    walk(dir, &mut paths).map_err(|error| problem(dir, error))?;
    paths.sort();
    let mut files = Vec::new();
    for path in paths {
        let text = fs::read_to_string(&path).map_err(|error| problem(&path, error))?;
        files.push(serde_yaml::from_str::<File>(&text).map_err(|error| problem(&path, error))?);
    }
    let api = files.iter_mut().find_map(|file| file.api.take());
    let mut spec = Spec {
        api: api.ok_or_else(|| problem(dir, "no file has an `api` section"))?,
        resources: IndexMap::new(),
        models: IndexMap::new(),
        unions: IndexMap::new(),
        enums: IndexMap::new(),
        scalars: IndexMap::new(),
    };
    for file in files {
        spec.resources.extend(file.resources);
        spec.models.extend(file.models);
        spec.unions.extend(file.unions);
        spec.enums.extend(file.enums);
        spec.scalars.extend(file.scalars);
    }
    Ok(spec)
}

fn walk(dir: &Path, paths: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in fs::read_dir(dir)? {
        let path = entry?.path();
        if path.is_dir() {
            walk(&path, paths)?;
        } else if path
            .extension()
            .is_some_and(|it| it == "yaml" || it == "yml")
        {
            paths.push(path);
        }
    }
    Ok(())
}

fn problem(path: &Path, error: impl std::fmt::Display) -> Diagnostics {
    Diagnostics(format!("{}: {error}", path.display()))
}
