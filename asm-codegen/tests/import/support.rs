use std::fs;
use std::path::{MAIN_SEPARATOR, Path};

use asm_codegen::import::{Counts, Import, Options, import_with};
use asm_codegen::spec::Edition;
use tempfile::TempDir;

/// An import that the generator has accepted.
pub struct Imported {
    pub import: Import,
    /// The findings, with paths relative to the document's folder.
    pub findings: String,
}

pub fn folder<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

pub fn import_file(path: &Path) -> Imported {
    import_in(path, Edition::One)
}

pub fn import_in(path: &Path, edition: Edition) -> Imported {
    let mut options = Options::default();
    options.edition = edition;
    let import = import_with(path, &options).unwrap();
    let folder = path.parent().unwrap();
    let api = asm_codegen::lower(import.spec());
    asm_codegen::Generator::standalone(folder)
        .generate_from(&api)
        .unwrap();
    let findings =
        (import.findings()).replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), "");
    Imported { import, findings }
}

/// Imports a document that is written after a line break and indented by eight spaces.
pub fn import_text(text: &str) -> Imported {
    let folder = folder(&[("api.yaml", text.replace("\n        ", "\n"))]);
    import_file(&folder.path().join("api.yaml"))
}

/// Imports sections of an OpenAPI 3.0 document. Their first line is line 2.
pub fn import(sections: &str) -> Imported {
    import_text(&format!("openapi: 3.0.3{sections}"))
}

/// Imports a document whose only operation returns the schema `Pet`, which starts on line 4.
pub fn import_schemas(schemas: &str) -> Imported {
    let reply = "{content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}";
    let schemas = schemas.replace('\n', "\n    ");
    import(&format!(
        "\ncomponents:\n  schemas:{schemas}\npaths: {{/pet: {{get: {{responses: {{200: {reply}}}}}}}}}"
    ))
}

pub fn refusal(content: impl AsRef<[u8]>) -> String {
    let folder = folder(&[("api.json", content)]);
    asm_codegen::import::import(&folder.path().join("api.json"))
        .unwrap_err()
        .to_string()
}

fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

impl Imported {
    pub fn text(&self) -> String {
        let files = self.import.files().iter();
        files
            .map(|it| format!("--- {}\n{}", it.path.display(), it.text))
            .collect()
    }

    /// Asserts that the spec holds each piece of YAML, apart from white space.
    #[track_caller]
    pub fn has(&self, pieces: &[&str]) -> &Self {
        let text = self.text();
        for piece in pieces {
            assert!(
                on_one_line(&text).contains(&on_one_line(piece)),
                "no `{piece}` in\n{text}\n{}",
                self.findings
            );
        }
        self
    }

    #[track_caller]
    pub fn lacks(&self, piece: &str) -> &Self {
        let text = self.text();
        assert!(!text.contains(piece), "`{piece}` is in\n{text}");
        self
    }

    #[track_caller]
    pub fn reports(&self, pieces: &[&str]) -> &Self {
        for piece in pieces {
            assert!(
                self.findings.contains(piece),
                "no `{piece}` in\n{}",
                self.findings
            );
        }
        self
    }

    #[track_caller]
    pub fn counts(&self, imported: usize, loosened: usize, left_out: usize) -> &Self {
        assert_eq!(
            self.import.counts(),
            Counts {
                imported,
                loosened,
                left_out
            },
            "{}",
            self.findings
        );
        assert_eq!(
            self.import.is_exact(),
            loosened + left_out == 0,
            "{}",
            self.findings
        );
        self
    }

    /// Each operation as `resource.operation`.
    pub fn names(&self) -> Vec<String> {
        let resources = self.import.spec().resources.iter();
        (resources.flat_map(|(resource, it)| {
            it.operations
                .keys()
                .map(move |name| format!("{resource}.{name}"))
        }))
        .collect()
    }
}
