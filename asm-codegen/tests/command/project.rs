use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

pub const DOCUMENT: &str = r"openapi: 3.0.3
info: {title: Pets, version: '1'}
paths:
  /pets:
    get:
      operationId: listPets
      tags: [pets]
      parameters:
        - {name: color, in: query, schema: {type: string}}
      responses:
        200: {description: ok, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Pet'}}}}}
  /pets/{id}:
    delete:
      operationId: deletePet
      tags: [pets]
      summary: Removes a pet.
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
      responses:
        204: {description: gone}
  /stores:
    get:
      operationId: listStores
      tags: [stores]
      responses:
        200: {description: ok, content: {application/json: {schema: {$ref: '#/components/schemas/Store'}}}}
components:
  schemas:
    Pet:
      type: object
      properties:
        id: {type: integer}
        nickName: {type: string}
        status: {type: string, enum: [new, sold]}
    Store:
      type: object
      properties:
        city: {type: string}
";

/// A folder with `openapi.yaml`, and the spec that was imported from it.
pub struct Project(TempDir);

pub struct Run {
    pub code: i32,
    /// Standard output, and then standard error.
    pub text: String,
}

impl Project {
    pub fn new() -> Self {
        let project = Self(TempDir::new().unwrap());
        project.write("openapi.yaml", DOCUMENT);
        project.import("").succeeds(&[]);
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.program(env!("CARGO_BIN_EXE_asm-codegen"), arguments)
    }

    pub fn program(&self, program: &str, arguments: &str) -> Run {
        let mut command = Command::new(program);
        command
            .current_dir(&self.0)
            .args(arguments.split_whitespace());
        let output = command.output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let (code, text) = (output.status.code().unwrap(), text.replace('\\', "/"));
        Run { code, text }
    }

    pub fn import(&self, flags: &str) -> Run {
        self.run(&format!("import openapi.yaml --out spec {flags}"))
    }

    pub fn regen(&self, flags: &str) -> Run {
        self.run(&format!("regen --out client {flags}"))
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Replaces every occurrence of each text, of which there must be one.
    #[track_caller]
    pub fn edit(&self, name: &str, edits: &[(&str, &str)]) {
        let mut text = self.read(name);
        for (old, new) in edits {
            assert!(text.contains(old), "no `{old}` in\n{text}");
            text = text.replace(old, new);
        }
        self.write(name, &text);
    }

    #[track_caller]
    pub fn has(&self, name: &str, pieces: &[&str]) {
        assert_contains(&self.read(name), pieces);
    }

    #[track_caller]
    pub fn lacks(&self, name: &str, piece: &str) {
        let text = self.read(name);
        assert!(!text.contains(piece), "`{piece}` is in\n{text}");
    }

    /// The text of every file under a folder.
    pub fn files(&self, folder: &str) -> BTreeMap<PathBuf, String> {
        let entries = walkdir::WalkDir::new(self.path(folder))
            .into_iter()
            .flatten();
        let files = entries.filter(|entry| entry.path().is_file());
        files
            .map(|file| (file.path().into(), fs::read_to_string(file.path()).unwrap()))
            .collect()
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(&self, pieces: &[&str]) -> &Self {
        assert_eq!(self.code, 0, "{}", self.text);
        assert_contains(&self.text, pieces);
        self
    }

    #[track_caller]
    pub fn fails(&self, pieces: &[&str]) {
        assert_eq!(self.code, 1, "{}", self.text);
        assert_contains(&self.text, pieces);
    }

    #[track_caller]
    pub fn breaks_nothing(&self) {
        assert!(
            !self.succeeds(&[]).text.contains("Breaking"),
            "{}",
            self.text
        );
    }
}

#[track_caller]
fn assert_contains(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(text.contains(piece), "no `{piece}` in\n{text}");
    }
}
