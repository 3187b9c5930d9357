//! A spec that passes the check yields a crate that compiles.
//!
//! Each spec grows by random edits that pay no heed to the rules. An edit stays if the check passes.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::scratch::Scratch;
use crate::words::{NAMES, PROSE};

const EDITS: usize = 250;

/// For a longer search, set `ASM_RANDOM_SPECS` to more.
const SPECS: u64 = 8;

#[test]
fn random_specs_that_pass_the_check_compile() {
    let count = std::env::var("ASM_RANDOM_SPECS").map_or(SPECS, |it| it.parse().unwrap());
    let mut scratch = Scratch::new("random");
    let (mut dependencies, mut all) = (String::new(), String::new());
    for seed in 0..count {
        let name = format!("random-{seed}");
        let folder = scratch.root().join("specs").join(&name);
        all += &grow(seed, &folder).to_string();
        scratch.client(&name, &folder);
        let resources = if seed % 4 == 3 { 1 } else { usize::MAX };
        dependencies += &scratch.dependency(&name, &name, resources);
    }
    for key in [
        "extends",
        "kinds",
        "poll",
        "paging",
        "items",
        "body",
        "formerly",
        "secret_when",
    ] {
        assert!(all.contains(&format!("\"{key}\":")), "no spec has `{key}`");
    }
    scratch.binary("random-program", &dependencies, "fn main() {}");
    if let Err(said) = scratch.try_build("random-program") {
        panic!("{said}");
    }
}

/// Leaves the spec in `folder`, as JSON, which is YAML too.
fn grow(seed: u64, folder: &Path) -> Value {
    let mut rng = Rng::with_seed(seed);
    let mut names: Vec<&str> = NAMES.split_whitespace().collect();
    // Few enough that they meet.
    rng.shuffle(&mut names);
    names.truncate(40);
    let mut editor = Editor {
        rng,
        names,
        spec: json!({
            "format": 1,
            "api": {"title": "Random", "version": "1", "package": {"name": "a", "version": "1.0.0"}},
        }),
    };
    let save = |spec: &Value| fs::write(folder.join("spec.yaml"), spec.to_string()).unwrap();
    fs::create_dir_all(folder).unwrap();
    for _ in 0..EDITS {
        let before = editor.spec.clone();
        editor.edit();
        save(&editor.spec);
        if asm_codegen::load(folder).is_err() {
            editor.spec = before;
        }
    }
    save(&editor.spec);
    editor.spec
}

struct Editor {
    rng: Rng,
    names: Vec<&'static str>,
    spec: Value,
}

impl Editor {
    fn edit(&mut self) {
        match self.rng.u8(..40) {
            0..3 => self.add_model(),
            3..5 => self.add_enum(),
            5..7 => self.add_union(),
            7..17 => self.add_property(),
            17..21 => self.edit_model(),
            21..27 => self.add_operation(),
            27..36 => self.edit_operation(),
            36..39 => self.add_waiter(),
            _ => self.spec["api"]["doc"] = self.prose().into(),
        }
    }

    fn name(&mut self) -> &'static str {
        self.rng.choice(&self.names).unwrap()
    }

    fn prose(&mut self) -> &'static str {
        self.rng.choice(PROSE).unwrap()
    }

    /// A key of the map at `path`, or any name if it has none.
    fn key(&mut self, path: &[&str]) -> String {
        let map = path.iter().fold(&self.spec, |value, key| &value[key]);
        let key = map.as_object().and_then(|map| self.rng.choice(map.keys()));
        key.cloned().unwrap_or_else(|| self.name().to_owned())
    }

    fn ty(&mut self) -> String {
        let plain = [
            "integer", "number", "boolean", "datetime", "secret", "any", "bytes",
        ];
        match self.rng.u8(..16) {
            0..3 => "string".to_owned(),
            3..6 => self.rng.choice(plain).unwrap().to_owned(),
            6..9 => self.key(&["models"]),
            9..11 => self.key(&["enums"]),
            11 => self.key(&["unions"]),
            12..15 => format!("list<{}>", self.ty()),
            _ => format!("map<{}>", self.ty()),
        }
    }

    /// Details with prose, and at times a chosen Rust name.
    fn described(&mut self, mut details: Value) -> Value {
        details["doc"] = self.prose().into();
        if self.rng.u8(..6) == 0 {
            details["name"] = self.name().into();
        }
        details
    }

    fn add_model(&mut self) {
        let key = self.name();
        self.spec["models"][key] = self.described(json!({}));
    }

    fn add_enum(&mut self) {
        let (key, mut values) = (self.name(), json!({}));
        for _ in 0..self.rng.u8(..6) {
            values[self.name()] = self.described(json!({}));
        }
        self.spec["enums"][key] = self.described(json!({"values": values}));
    }

    fn add_union(&mut self) {
        let (key, tag, base) = (self.name(), self.name(), self.key(&["models"]));
        let mut kinds = json!({});
        for _ in 0..self.rng.u8(1..3) {
            let model = self.name();
            self.spec["models"][model]["extends"] = json!(base);
            kinds[self.name()] = model.into();
        }
        self.spec["models"][&base]["properties"][tag] = "string".into();
        let union = json!({"base": base, "tag": tag, "kinds": kinds});
        self.spec["unions"][key] = self.described(union);
    }

    fn add_property(&mut self) {
        let (model, key) = (self.key(&["models"]), self.name());
        let mut property = json!({"type": self.ty()});
        match self.rng.u8(..10) {
            0 => property["xml"] = json!({"attribute": true, "name": self.name()}),
            1 => property["xml"] = json!({"item": self.name()}),
            2 => property["also"] = json!([self.name()]),
            3 => {
                let other = self.key(&["models", &model, "properties"]);
                let condition = json!({"property": other, "is": self.name()});
                property = json!({"type": "string", "secret_when": condition});
            }
            _ => {}
        }
        self.spec["models"][&model]["properties"][key] = self.described(property);
    }

    fn edit_model(&mut self) {
        let model = self.key(&["models"]);
        let properties = ["models", &model, "properties"];
        let (key, value) = match self.rng.u8(..5) {
            0 => ("extends", json!(self.key(&["models"]))),
            1 => ("formerly", json!([self.name()])),
            2 => (
                "errata",
                json!([{"printed": self.name(), "reason": self.prose()}]),
            ),
            3 => ("new", json!([self.key(&properties)])),
            _ => ("new", json!([self.key(&properties), self.key(&properties)])),
        };
        self.spec["models"][&model][key] = value;
    }

    fn add_operation(&mut self) {
        let resource = match self.rng.u8(..3) {
            0 => self.name().to_owned(),
            _ => self.key(&["resources"]),
        };
        let method = self.rng.choice(["GET", "POST", "PUT", "PATCH", "DELETE"]);
        let mut route = format!("{} /r{}", method.unwrap(), self.rng.u8(..));
        let mut path = json!({});
        for _ in 0..self.rng.u8(..3) {
            let name = self.name();
            route += &format!("/{{{name}}}");
            path[name] = if self.rng.bool() {
                self.ty()
            } else {
                "string".into()
            }
            .into();
        }
        let operation = json!({"route": route, "path": path, "doc": self.prose()});
        let key = self.name();
        self.spec["resources"][&resource]["operations"][key] = operation;
    }

    fn operation(&mut self) -> (String, String) {
        let resource = self.key(&["resources"]);
        let operation = self.key(&["resources", &resource, "operations"]);
        (resource, operation)
    }

    fn edit_operation(&mut self) {
        let (resource, key) = self.operation();
        let mut operation = self.spec["resources"][&resource]["operations"][&key].take();
        match self.rng.u8(..12) {
            0..2 => operation["returns"] = self.ty().into(),
            2 => operation["body"] = self.key(&["models"]).into(),
            3 => operation["formerly"] = json!([self.name()]),
            4 => {
                let by = if self.rng.bool() { "filter" } else { "sort" };
                operation["listing"][by] = "guide".into();
                self.spec["resources"][&resource]["columns"][by] =
                    json!([self.name(), self.name()]);
            }
            5..7 => {
                let list = format!("list<{}>", self.ty());
                operation["listing"]["paging"] = "guide".into();
                operation["returns"] = json!(list);
                if self.rng.bool() {
                    let (model, items) = (self.key(&["models"]), self.name());
                    self.spec["models"][&model]["properties"][items] = list.into();
                    (operation["returns"], operation["items"]) = (model.into(), items.into());
                }
            }
            _ => {
                let parameter = json!({"type": self.ty(), "required": self.rng.bool()});
                operation["query"][self.name()] = self.described(parameter);
            }
        }
        self.spec["resources"][&resource]["operations"][&key] = operation;
    }

    fn add_waiter(&mut self) {
        let ((resource, poll), model) = (self.operation(), self.key(&["models"]));
        let (key, status, gone) = (self.name(), self.name(), self.rng.bool());
        let success = Vec::from_iter((!gone).then(|| self.name()));
        self.spec["models"][&model]["properties"][status] = "string".into();
        let resource = &mut self.spec["resources"][&resource];
        resource["operations"][&poll]["returns"] = model.into();
        resource["operations"][&poll]["marks"] = json!(["read-only"]);
        resource["waiters"][key] =
            json!({"poll": poll, "status": status, "gone": gone, "success": success});
    }
}
