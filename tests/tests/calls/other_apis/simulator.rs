//! The simulator of an API that has no layer, as any HTTP client sees it.

use std::sync::LazyLock;

use asm_generated::__private::reqwest::{self, RequestBuilder};
use asm_sim_engine::inferred::{Builder, Simulator};
use asm_sim_engine::{Fault, Reply};
use serde_json::{Value, json};

static LIBRARY: LazyLock<&str> = LazyLock::new(|| asm_tests::description("library"));

struct Library(Simulator, reqwest::Client);

impl Library {
    fn start(builder: Builder) -> Self {
        crate::raw_server::cryptography().install_default().ok();
        let client = reqwest::Client::builder()
            .no_proxy()
            .tls_danger_accept_invalid_certs(true);
        Self(builder.start().unwrap(), client.build().unwrap())
    }

    fn with_shelves() -> Self {
        Self::start(Builder::new(*LIBRARY).items(r#"{"format": 1, "items": {"/shelves/a/books": [{"title": "Emma", "file": "978"}], "/v1/shelves": [{"name": "a"}, {"name": "b"}]}}"#))
    }

    fn request(&self, line: &str) -> RequestBuilder {
        let (method, path) = line.split_once(' ').unwrap();
        self.1.request(
            method.parse().unwrap(),
            format!("{}/v1{path}", self.0.url()),
        )
    }

    async fn call(&self, line: &str, body: Value) -> (u16, Value) {
        let request = self
            .request(line)
            .header("x-key", "any")
            .header("content-type", "application/json");
        answer(if body.is_null() {
            request
        } else {
            request.body(body.to_string())
        })
        .await
    }

    async fn get(&self, path: &str) -> (u16, Value) {
        self.call(&format!("GET {path}"), Value::Null).await
    }
}

async fn answer(request: RequestBuilder) -> (u16, Value) {
    let reply = request.send().await.unwrap();
    (
        reply.status().as_u16(),
        serde_json::from_slice(&reply.bytes().await.unwrap()).unwrap_or_default(),
    )
}

#[tokio::test]
async fn an_item_gets_what_a_server_assigns_and_keeps_the_rest() {
    let library = Library::start(Builder::new(*LIBRARY));
    let (status, shelf) = library
        .call(
            "POST /shelves",
            json!({"name": "a", "note": "n", "code": "1234", "wood": "oak"}),
        )
        .await;
    let id = shelf["id"].as_str().unwrap();
    assert_eq!((status, id.len()), (201, 36));
    assert_eq!(
        shelf,
        json!({"id": id, "name": "a", "note": "n", "wood": "oak"})
    );
    assert_eq!(
        library.call("POST /shelves", json!({"name": "a"})).await.0,
        422
    );

    library.call("PUT /shelves/a", json!({"name": "c"})).await;
    assert_eq!(
        library.get("/shelves/c").await.1,
        json!({"id": id, "name": "c"})
    );
    assert_eq!(
        (
            library.get("/shelves/a").await.0,
            library.0.item("/shelves/a").unwrap()
        ),
        (404, None)
    );
}

#[tokio::test]
async fn nested_items_belong_to_their_parent() {
    let library = Library::with_shelves();
    let (_, book) = library
        .call(
            "POST /shelves/b/books",
            json!({"title": "Kim", "cover": "soft"}),
        )
        .await;
    assert_eq!(
        (&book["id"], &book["number"], book["created_at"].is_string()),
        (&json!(2), &json!(1), true)
    );
    let (_, edited) = library
        .call("PATCH /shelves/b/books/1", json!({"cover": "hard"}))
        .await;
    assert_eq!(
        (&edited["title"], &edited["cover"]),
        (&json!("Kim"), &json!("hard"))
    );
    assert_eq!(
        library.get("/shelves/b/books?cover=hard").await.1["data"],
        json!([edited])
    );
    assert_eq!(
        library.get("/shelves/b/books?cover=soft").await.1["data"],
        json!([])
    );
    assert_eq!(
        library
            .call("POST /shelves/z/books", json!({"title": "Kim"}))
            .await
            .0,
        404
    );

    // A new shelf of the same name starts empty.
    library.call("DELETE /shelves/b", Value::Null).await;
    library.call("POST /shelves", json!({"name": "b"})).await;
    assert_eq!(library.get("/shelves/b/books/1").await.0, 404);
    assert_eq!(library.get("/books").await.1["count"], 1);
}

#[tokio::test]
async fn the_spec_corrects_what_is_inferred() {
    let library = Library::with_shelves();
    assert_eq!(library.get("/isbn/978").await.1["title"], "Emma");
    library
        .call("POST /shelves/a/books/1/burn", Value::Null)
        .await;
    assert_eq!(library.get("/isbn/978").await.0, 404);
    let operations = library.0.operations();
    for (route, does) in [
        ("POST /shelves/{shelf}/books/{index}/burn", "delete Book"),
        ("GET /news", "canned"),
        ("PATCH /hours", "update Hours"),
    ] {
        assert!(
            operations.contains(&(route.to_owned(), does.to_owned())),
            "{operations:?}"
        );
    }
}

#[tokio::test]
async fn what_the_spec_forbids_is_refused_with_the_documented_error() {
    let library = Library::with_shelves();
    let (status, problem) = library.call("POST /shelves", json!({"note": "n"})).await;
    assert_eq!(
        (status, problem),
        (
            422,
            json!({"status": 422, "detail": "The body is not a Shelf: $.name is missing"})
        )
    );
    for (line, body, says) in [
        (
            "POST /shelves/a/books",
            json!({"title": 7}),
            "$.title is not a string",
        ),
        (
            "POST /shelves/a/books",
            json!({"title": null}),
            "$.title is not a string",
        ),
        (
            "POST /shelves/a/books",
            json!({"title": "", "cover": "silk"}),
            "is not one of hard, soft",
        ),
        (
            "GET /shelves/a/books/one",
            Value::Null,
            "index is not an integer",
        ),
        (
            "GET /shelves/a/books?colour=red",
            Value::Null,
            "has no parameter colour",
        ),
        (
            "GET /shelves/a/books?after=99",
            Value::Null,
            "No page starts at",
        ),
        ("GET /books?page=-1", Value::Null, "is negative"),
    ] {
        let (status, error) = library.call(line, body).await;
        assert!(
            status == 400 && error["message"].as_str().unwrap().contains(says),
            "{line}: {error}"
        );
    }
}

#[tokio::test]
async fn a_call_needs_the_credential_that_it_names() {
    let library = Library::start(Builder::new(*LIBRARY).credential("right"));
    let status = async |request| answer(request).await.0;
    let list = || library.request("GET /shelves");
    assert_eq!(
        [
            status(list()).await,
            status(list().header("x-key", "wrong")).await,
            status(list().header("x-key", "right")).await
        ],
        [401, 401, 200]
    );
    let set = || {
        library
            .request("PATCH /hours")
            .header("content-type", "application/json")
            .body(r#"{"opens": 8}"#)
    };
    assert_eq!(
        [
            status(set().header("x-key", "right")).await,
            status(set().basic_auth("ann", Some("right"))).await
        ],
        [401, 200]
    );
    assert_eq!(
        answer(library.request("GET /hours")).await.1,
        json!({"opens": 8, "closes": 17})
    );

    let log_in = |secret| {
        answer(
            library
                .1
                .post(format!("{}/token", library.0.url()))
                .basic_auth("id", Some(secret)),
        )
    };
    assert_eq!(log_in("wrong").await.0, 401);
    assert_eq!(
        status(list().bearer_auth(log_in("right").await.1["access_token"].as_str().unwrap())).await,
        200
    );
}

#[tokio::test]
async fn a_canned_reply_depends_on_the_seed_and_a_handler_replaces_it() {
    let canned = async |seed| {
        Library::start(Builder::new(*LIBRARY).seed(seed))
            .get("/export/2024.tar")
            .await
    };
    assert!(canned(1).await == canned(1).await && canned(1).await != canned(2).await);

    let library = Library::with_shelves();
    library
        .0
        .handle("GET /export/{}.{}", |request| {
            Reply::new(200).json(json!(request.path()).to_string())
        })
        .unwrap();
    library.0.inject(Fault::status(503).times(1)).unwrap();
    assert_eq!(library.get("/export/1.a").await.0, 503);
    assert_eq!(library.get("/export/1.a").await.1, "/v1/export/1.a");
    assert_eq!(library.0.requests().len(), 2);
}

#[test]
fn a_mistake_in_the_items_is_named() {
    for (items, says) in [
        (
            r#"{"/shelves": [{"name": 7}]}"#,
            r#""/shelves"[0].name is not a string"#,
        ),
        (
            r#"{"/shelves": [{"name": "a"}, {"name": "a"}]}"#,
            "[1]: The Shelf a exists already",
        ),
        (r#"{"/shelves/a/books": []}"#, "No Shelf was found for a"),
        (r#"{"/hours": []}"#, "is not the path of a collection"),
    ] {
        let error = Builder::new(*LIBRARY)
            .items(format!(r#"{{"format": 1, "items": {items}}}"#))
            .start()
            .unwrap_err();
        assert!(error.to_string().contains(says), "{error}");
    }
    assert!(
        Builder::new("{}")
            .start()
            .unwrap_err()
            .to_string()
            .contains("not the description of an API")
    );
}
