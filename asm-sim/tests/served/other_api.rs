//! The engine with no layer of a product's, on the description of an API that is not ASM's.

use std::path::Path;
use std::sync::LazyLock;

use asm_sim_engine::Fault;
use asm_sim_engine::inferred::{Builder, Simulator};
use serde_json::{Value, json};

use crate::http::{Answer, JSON, exchange};

pub static DESCRIPTION: LazyLock<&str> = LazyLock::new(|| {
    let spec = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/served/library_spec");
    let spec = asm_codegen::load(&spec).unwrap_or_else(|mistakes| panic!("{mistakes}"));
    let mut files = asm_codegen::emit::description::files(&asm_codegen::lower(&spec)).unwrap();
    files.remove(0).text.leak()
});

struct Library(Simulator);

impl Library {
    fn with(titles: &[&str]) -> Self {
        let library = Self(Builder::new(*DESCRIPTION).start().unwrap());
        for title in titles {
            let answer = library.send("POST /v2/books", json!({"title": title}));
            assert_eq!(answer.status, 201, "{answer:?}");
        }
        library
    }

    fn call(&self, line: &str) -> Answer {
        exchange(self.0.addr(), line, &[], "")
    }

    fn send(&self, line: &str, body: Value) -> Answer {
        exchange(self.0.addr(), line, &[JSON], &body.to_string())
    }

    fn titles(&self, query: &str) -> Vec<Value> {
        let page = self.call(&format!("GET /v2/books{query}")).json();
        let books = page.as_array().unwrap().iter();
        books.map(|book| book["title"].clone()).collect()
    }
}

#[test]
fn what_is_created_can_be_fetched_changed_and_deleted() {
    let library = Library::with(&["Emma"]);
    let book = json!({"number": 2, "title": "Ulysses"});
    let created = library.send("POST /v2/books", json!({"title": "Ulysses"}));
    assert_eq!(created.json(), book);
    assert_eq!(library.call("GET /v2/books/2").json(), book);

    library.send("PUT /v2/books/2", json!({"number": 9, "pages": 732}));
    let changed = library.call("GET /v2/books/2").json();
    assert_eq!(changed, json!({"number": 2, "pages": 732}));

    assert_eq!(library.call("DELETE /v2/books/2").status, 204);
    assert_eq!(library.call("GET /v2/books/2").status, 404);
    assert_eq!(library.titles(""), ["Emma"]);
}

#[test]
fn a_list_is_paged_by_the_apis_own_parameters() {
    let library = Library::with(&["a", "b", "c", "d"]);
    assert_eq!(library.titles(""), ["a", "b"]);
    assert_eq!(library.titles("?skip=1&take=5"), ["b", "c", "d"]);
    assert!(library.titles("?skip=4").is_empty());
    assert_eq!(library.call("GET /v2/books?offset=1").status, 400);
}

#[test]
fn a_body_of_the_wrong_type_is_refused_with_a_plain_error() {
    let library = Library::with(&[]);
    let refused = library.send("POST /v2/books", json!({"pages": "many"}));
    let message = "The body is not a Book: $.pages is not an integer";
    assert_eq!(refused.status, 400);
    assert_eq!(refused.json(), json!({"message": message}));
    assert!(library.titles("").is_empty());
}

#[test]
fn a_fault_loses_the_reply_to_a_request_that_was_carried_out() {
    let library = Library::with(&["a", "b"]);
    let fault = Fault::drop_after_acting().on("DELETE /books/{number}");
    library.0.inject(fault.times(1)).unwrap();
    assert_eq!(library.call("DELETE /v2/books/1").status, 0);
    assert_eq!(library.titles(""), ["b"]);
    assert_eq!(library.call("DELETE /v2/books/2").status, 204);
    assert!(
        library
            .0
            .inject(Fault::status(503).on("GET /Network"))
            .is_err()
    );
}
