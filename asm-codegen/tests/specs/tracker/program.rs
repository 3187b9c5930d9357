use client::{Client, ClientBuilder};

fn signed_in(url: String) -> ClientBuilder {
    let builder = Client::builder(url).basic_auth("ann", "replaced").bearer_token("t-1");
    builder.api_key("i-2").query_key("q&3").session("s-4")
}

fn main() {
    assert_eq!(Client::SERVER, "https://tracker.example");

    let (url, request) = serve_once(r#"{"tickets":[{"id":7}],"meta":{"next":"c2"}}"#);
    let tracker = signed_in(url).build().unwrap();
    let search = tracker.ticket().search().header("h").header_("x-trace", "9");
    let page = search.at_page("c1").page_blocking().unwrap();
    assert_eq!((page[0].id, page.next_page()), (Some(7), Some("c2")));
    let head = request.join().unwrap();
    assert_eq!(head[0], "GET /v1/search?header=h&after=c1&k=q%263 HTTP/1.1");
    for line in [
        "authorization: Bearer t-1",
        "x-ident: i-2",
        "cookie: sid=s-4",
        "x-trace: 9",
        // A module that a build script writes is a part of the program, and takes its name.
        match env!("CARGO_PKG_NAME") {
            "tracker-module" => "user-agent: tracker-module/0.0.0",
            _ => "user-agent: tracker/0.4.0",
        },
    ] {
        assert!(head.contains(&line.to_owned()), "{line}: {head:?}");
    }

    let (url, _request) = serve_once(r#"[{"id":7,"title":"a"},{"id":8,"title":"b"}]"#);
    let tracker = signed_in(url).build().unwrap();
    assert_eq!(tracker.ticket().find_by_name_blocking("b").unwrap().id, Some(8));
    drop(tracker.result().find_by_name("b"));
    let _operation_of_that_name = tracker.draft().find_by_name().name("b");

    let (url, request) = serve_once("[]");
    let cloud = signed_in(url).kind("cloud").build().unwrap();
    assert!(cloud.ticket().list().all_blocking().unwrap().is_empty());
    assert!(request.join().unwrap()[0].starts_with("GET /v2/issues?"));

    type Send = fn(Client) -> usize;
    let calls: [(Send, &str); 3] = [
        (|it| it.ticket().list().page_size(5).all_blocking().unwrap().len(), "tickets?per_page=5&k=q%263"),
        (|it| it.ticket().archive().iter_blocking().count(), "archive?page=0&k=q%263"),
        (|it| it.ticket().recent().offset(3).page_blocking().unwrap().len(), "recent?skip=3"),
    ];
    for (send, target) in calls {
        let (url, request) = serve_once("[]");
        assert_eq!(send(signed_in(url).build().unwrap()), 0);
        assert_eq!(request.join().unwrap()[0], format!("GET /v1/{target} HTTP/1.1"));
    }
}
