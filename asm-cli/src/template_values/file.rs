//! Reads a values file.
//!
//! ```yaml
//! format: 1
//! all:
//!   admin_password: {env: ESX_PASSWORD}
//! components:
//!   Server 1:
//!     os_host_name: esx-01
//! ```

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use asm_cli_engine::items::site::{FILE_KEYS, VARIABLE_KEYS};
use asm_cli_engine::terminal::failure::Result;
use asm_cli_engine::terminal::{input, suggestion};
use asm_cli_engine::values::yaml::{self, Entry, Node};
use asm_generated::ext::ValueProblem;

use super::{Given, Source};

pub const FORMAT: &str = "1";
const KEYS: [&str; 3] = ["format", "all", "components"];

#[derive(Default)]
pub struct ValuesFile {
    /// `None` if there is no file.
    pub name: Option<String>,
    pub given: Vec<Given>,
    /// Mistakes in its structure, each with its line.
    pub problems: Vec<String>,
    /// The line of each component and of each setting, blank ones included.
    lines: HashMap<(Option<String>, Option<String>), usize>,
    /// What a relative path in it starts from.
    folder: PathBuf,
}

impl ValuesFile {
    pub fn read(path: &Path) -> Result<Self> {
        let root =
            yaml::parse(&input::text(path)?).map_err(|error| input::unusable(path, error))?;
        check_format(&root).map_err(|error| input::unusable(path, error))?;
        let mut file = Self {
            name: Some(input::name(path)),
            folder: path.parent().map(Path::to_owned).unwrap_or_default(),
            ..Self::default()
        };
        for entry in root.entries().unwrap_or_default() {
            match entry.key.as_str() {
                "format" => {}
                "all" => file.add_settings(None, entry),
                "components" => {
                    for component in file.children(entry, "components, each with its settings") {
                        file.add_settings(Some(&component.key), component);
                    }
                }
                key => {
                    let hint = match suggestion(key, KEYS.into_iter()) {
                        none if none.is_empty() => {
                            "; settings go under `all`, or under a component in `components`"
                                .to_owned()
                        }
                        hint => hint,
                    };
                    file.refuse(entry.at.line, &format!("unknown key `{key}`{hint}"));
                }
            }
        }
        Ok(file)
    }

    /// A missing setting, with the line on which it is blank, or else that of its component.
    pub fn describe_missing(&self, problem: &ValueProblem) -> String {
        let (component, key) = (&problem.component, Some(problem.setting.clone()));
        let places = [
            (component.clone(), key.clone()),
            (None, key),
            (component.clone(), None),
        ];
        match places.iter().find_map(|place| self.lines.get(place)) {
            Some(&line) => format!("{}: {problem}", self.place(line)),
            None => problem.to_string(),
        }
    }

    fn place(&self, line: usize) -> String {
        format!("{}:{line}", self.name.as_deref().unwrap_or_default())
    }

    fn refuse(&mut self, line: usize, reason: &str) {
        self.problems
            .push(format!("{}: {reason}", self.place(line)));
    }

    fn children<'a>(&mut self, parent: &'a Entry, what: &str) -> &'a [Entry] {
        let entries = parent.value.entries();
        if entries.is_none() && !parent.value.is_null() {
            let key = &parent.key;
            self.refuse(
                parent.at.line,
                &format!("`{key}` must hold {what}, indented below it"),
            );
        }
        entries.unwrap_or_default()
    }

    fn add_settings(&mut self, component: Option<&str>, parent: &Entry) {
        let component = component.map(str::to_owned);
        self.lines.insert((component.clone(), None), parent.at.line);
        for Entry { key, at, value } in self.children(parent, "lines of the form `SETTING: VALUE`")
        {
            self.lines
                .insert((component.clone(), Some(key.clone())), at.line);
            if !value.is_null() {
                self.given.push(Given {
                    place: self.place(at.line),
                    component: component.clone(),
                    key: key.clone(),
                    source: self.source(value),
                });
            }
        }
    }

    fn source(&self, node: &Node) -> Source {
        if let Some(entries) = node.entries() {
            let only = entries.first().filter(|_| entries.len() == 1);
            return match only.and_then(|entry| Some((entry.key.as_str(), entry.value.text()?))) {
                Some((key, name)) if VARIABLE_KEYS.contains(&key) => {
                    Source::Variable(name.to_owned())
                }
                Some((key, path)) if FILE_KEYS.contains(&key) => {
                    Source::File(input::locate(path.as_ref(), &self.folder))
                }
                _ => Source::Malformed(
                    "expected a value, {env: VARIABLE} or {file: PATH}; put JSON in quotes",
                ),
            };
        }
        let items = node.items().unwrap_or(std::slice::from_ref(node));
        let texts = items.iter().map(|item| item.text().map(str::to_owned));
        match texts.collect() {
            Some(texts) => Source::Written(texts),
            None => Source::Malformed("a list must hold plain values; put JSON in quotes"),
        }
    }
}

fn check_format(root: &Node) -> Result<(), yaml::Error> {
    let advice = "--print-values writes a file to fill in";
    let (line, reason) = match root.entry("format") {
        Some(entry) if entry.value.text() == Some(FORMAT) => return Ok(()),
        Some(entry) => (
            entry.at.line,
            format!("this asm reads only `format: {FORMAT}`"),
        ),
        None if root.is_null() => (root.at.line, format!("it is empty; {advice}")),
        None => (
            root.at.line,
            format!("`format: {FORMAT}` is missing; {advice}"),
        ),
    };
    Err(yaml::Error::new(line, reason))
}
