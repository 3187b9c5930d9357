//! The command engine on a small API that is not ASM's.
//!
//! A command owns its process's arguments and output, so this program starts itself for each one.

mod library;
mod server;
mod zoo;

use std::env;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use asm_description::Api;
use serde_json::{Value, json};

use self::server::Server;

/// Holds the description when this program is to be the command.
const DESCRIPTION: &str = "ZOO_DESCRIPTION";

fn main() -> ExitCode {
    if let Ok(description) = env::var(DESCRIPTION) {
        return zoo::run(Api::from_json(&description).unwrap());
    }
    if let Ok(description) = env::var(library::DESCRIPTION) {
        return asm_cli_engine::standalone::run("library", "1.0.0", &description);
    }
    library::test();
    let zoo = Zoo::open();
    items_are_listed_past_one_page_and_found_by_name(&zoo);
    an_item_is_created_edited_and_deleted(&zoo);
    mistakes_are_explained_in_the_programs_own_words(&zoo);
    help_and_explanations_come_from_the_description(&zoo);
    println!("the engine runs another API's command: ok");
    ExitCode::SUCCESS
}

struct Zoo {
    description: String,
    server: Server,
}

impl Zoo {
    fn open() -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/other_command/spec");
        let api = asm_codegen::lower(&asm_codegen::load(&folder).unwrap());
        let animals = vec![
            json!({"id": "a1", "name": "Emu", "legs": 2, "plumage": {"colour": "brown"}}),
            json!({"id": "a2", "name": "Yak", "legs": 4, "diet": "plants"}),
            json!({"id": "a3", "name": "Boa", "legs": 0, "diet": "meat"}),
        ];
        Self {
            description: serde_json::to_string(&api).unwrap(),
            server: Server::start(animals),
        }
    }

    /// Runs a command, which must end with this code and print no word of ASM. Returns all that it printed.
    #[track_caller]
    fn run(&self, line: &str, code: i32) -> String {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(line.split(' ')).stdin(Stdio::null());
        command
            .env(DESCRIPTION, &self.description)
            .env("ZOO_HOST", &self.server.url);
        let output = command.env("NO_PROXY", "*").output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {text}");
        for word in ["asm", "appliance", "dell", "powerflex"] {
            assert!(!text.to_lowercase().contains(word), "{line}: {text}");
        }
        text
    }

    #[track_caller]
    fn says(&self, line: &str, code: i32, expected: &str) {
        let text = self.run(line, code);
        assert!(text.contains(expected), "{line}: {text}");
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line, 0)).unwrap()
    }
}

fn items_are_listed_past_one_page_and_found_by_name(zoo: &Zoo) {
    assert_eq!(zoo.json("animal list"), json!(zoo.server.animals()));
    let table = zoo.run("animal list --filter legs!=4 --sort name -o csv", 0);
    assert_eq!(table, "id,name,legs\na3,Boa,0\na1,Emu,2\n");
    assert_eq!(zoo.json("animal get --name Boa")["id"], "a3");
}

fn an_item_is_created_edited_and_deleted(zoo: &Zoo) {
    let mut expected = zoo.server.animals();
    zoo.run(
        "animal create --set name=Ant --set legs=6 --set diet=MEAT",
        0,
    );
    expected.push(json!({"id": "new", "name": "Ant", "legs": 6, "diet": "meat"}));
    assert_eq!(zoo.server.animals(), expected);

    // The member that the spec lacks goes back unchanged.
    zoo.says("animal edit --name Emu --set legs=1", 0, "~ legs: 2 -> 1");
    expected[0]["legs"] = json!(1);
    assert_eq!(zoo.server.animals(), expected);

    zoo.says("animal delete --name Ant", 11, "--yes");
    assert_eq!(zoo.server.animals(), expected);
    zoo.run("animal delete --name Ant --yes", 0);
    assert_eq!(zoo.server.animals(), expected[..3]);
}

fn mistakes_are_explained_in_the_programs_own_words(zoo: &Zoo) {
    zoo.says("animal get --name Yeti", 4, "no animal is named");
    zoo.says("animal edit a2 --set legs=9", 2, "from 0 to 8");
    zoo.says(
        "animal create --set wingspan=2",
        2,
        "see `zoo explain Animal`",
    );
    zoo.says("api POST /animals", 11, "may change the keeper");
    zoo.says("animal list --sort name --dry-run", 0, "Done by zoo");
}

fn help_and_explanations_come_from_the_description(zoo: &Zoo) {
    zoo.says("explain animal", 0, "One resident of the zoo.");
    zoo.says("explain Animal.diet", 0, "plants");
    zoo.says("--help", 0, "[env: ZOO_HOST]");
    zoo.says(
        "animal create --help",
        0,
        "zoo animal create --set name=NAME",
    );
    zoo.says("completions fish", 0, "complete -c zoo");
    for command in [
        "animal edit",
        "api",
        "apply",
        "audit",
        "convert",
        "explain",
        "export",
        "login",
    ] {
        zoo.says(&format!("{command} --help"), 0, "Usage: ");
    }
}
