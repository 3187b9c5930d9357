//! The command that a generated crate has, against the simulator of the same description.

use std::process::{Command, Stdio};
use std::{env, fs};

use asm_sim_engine::Fault;
use asm_sim_engine::inferred::{Builder, Simulator};
use tempfile::TempDir;

/// Holds the description when this program is to be the command.
pub const DESCRIPTION: &str = "LIBRARY_DESCRIPTION";

struct Library {
    description: &'static str,
    sim: Simulator,
    folder: TempDir,
}

pub fn test() {
    let description = asm_tests::description("library");
    let sim = Builder::new(description)
        .credential("right")
        .start()
        .unwrap();
    let library = Library {
        description,
        sim,
        folder: TempDir::new().unwrap(),
    };
    a_login_is_tested_and_saved(&library);
    every_form_of_paging_is_followed(&library);
    a_nested_item_is_found_by_name(&library);
    files_forms_headers_and_streams_get_through(&library);
    jobs_of_another_resource_are_waited_for(&library);
    a_delete_asks_first(&library);
}

impl Library {
    /// Runs a command, which must end with this code and print no word of ASM. Returns all that it printed.
    #[track_caller]
    fn run(&self, line: &str, code: i32) -> String {
        let mut command = Command::new(env::current_exe().unwrap());
        command
            .args(line.split(' '))
            .stdin(Stdio::null())
            .current_dir(&self.folder);
        let output = command
            .env(DESCRIPTION, self.description)
            .env("LIBRARY_CONFIG", "config.toml")
            .output()
            .unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {text}");
        assert!(
            ["asm", "appliance", "dell"]
                .iter()
                .all(|word| !text.to_lowercase().contains(word)),
            "{line}: {text}"
        );
        text
    }

    #[track_caller]
    fn titles(&self, line: &str) -> String {
        self.run(&format!("{line} -o csv --columns title --no-headers"), 0)
            .replace('\n', "")
    }
}

fn a_login_is_tested_and_saved(library: &Library) {
    for (key, code) in [("wrong", 3), ("right\n", 0)] {
        fs::write(library.folder.path().join("key"), key).unwrap();
        library.run(
            &format!("login {} --api-key-file key --default", library.sim.url()),
            code,
        );
    }
    library.run("hours set --set opens=8", 3);
    library.run("hours set --set opens=8 --user ann --password-file key", 0);
    library.run("--help", 0);
    library.run("completions bash", 0);
}

fn every_form_of_paging_is_followed(library: &Library) {
    for name in ["a", "b", "c"] {
        library.run(&format!("shelf create --set name={name}"), 0);
    }
    for title in "VWXYZ".chars() {
        library.run(&format!("book create a --set title={title}"), 0);
    }
    assert_eq!(
        library.run("shelf list -o csv --columns name", 0),
        "name\na\nb\nc\n"
    );
    for list in ["list a", "numbered", "linked", "search"] {
        library.sim.take_requests();
        assert_eq!(library.titles(&format!("book {list}")), "VWXYZ", "{list}");
        assert!(library.sim.requests().len() >= 3);
        assert_eq!(
            library.titles(&format!("book {list} --offset 1 --limit 3")),
            "WXY",
            "{list}"
        );
    }
}

fn a_nested_item_is_found_by_name(library: &Library) {
    assert!(
        library
            .run("book edit a --name Y --set title=Q --dry-run", 0)
            .contains("/v1/shelves/a/books/4")
    );
    assert_eq!(library.titles("book edit a --name Y --set title=Q"), "Q");
    assert_eq!(library.titles("book get a 4"), "Q");
    assert!(
        library
            .run("book get b --name Q", 4)
            .contains("no book is named")
    );
    assert!(
        library
            .run("book get --help", 0)
            .contains("library book get SHELF --name NAME")
    );
    library.run("book get a", 2);
}

fn files_forms_headers_and_streams_get_through(library: &Library) {
    assert!(
        library
            .run("book scan b --title S --file key", 0)
            .contains(r#""file": "key""#)
    );
    library.run(
        "book upload a/b.txt --body key --tags x --tags y --header X-Zone:7",
        0,
    );
    let request = library.sim.take_requests().pop().unwrap();
    assert_eq!(
        (request.path(), request.parameter("tags")),
        ("/v1/files/a/b.txt", Some("x|y"))
    );
    assert_eq!(
        (request.body(), request.header("x-zone")),
        (&b"right\n"[..], Some("7"))
    );
    assert!(library.run("book news", 0).contains(r#""title": "Emma""#));
}

fn jobs_of_another_resource_are_waited_for(library: &Library) {
    for call in ["sort", "dust"] {
        assert!(
            library
                .run(&format!("shelf {call} a --wait --interval 1ms"), 0)
                .contains(r#""state": "done""#)
        );
    }
    library
        .sim
        .inject(Fault::job_fails("It fell over"))
        .unwrap();
    assert!(
        library
            .run("shelf sort a --wait --interval 1ms", 9)
            .contains("It fell over")
    );
}

fn a_delete_asks_first(library: &Library) {
    library.run("shelf delete a", 11);
    assert!(library.sim.item("/shelves/a").unwrap().is_some());
    library.run("shelf delete a --yes", 0);
    assert_eq!(library.sim.item("/shelves/a").unwrap(), None);
}
