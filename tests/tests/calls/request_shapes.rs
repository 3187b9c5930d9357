//! Paths, parameter styles and bodies that other APIs have.

use std::collections::BTreeMap;

use asm_generated::models::IpRange;
use asm_generated::{Client, DateTime, ErrorKind, Secret, Value, signed};

use crate::raw_server::{Head, RawServer, ok};

const TIMEOUT: std::time::Duration = std::time::Duration::from_secs(60);

/// The one request that the call makes.
async fn sent<F: IntoFuture<Output = Result<(), asm_generated::Error>>>(
    call: impl FnOnce(&Client) -> F,
) -> Head {
    let server = RawServer::start(|_| ok(""));
    call(&server.builder().build().unwrap()).await.unwrap();
    server.heads().remove(0)
}

fn target(head: &Head) -> &str {
    head.text
        .split(' ')
        .nth(1)
        .unwrap()
        .strip_prefix("/Api/V1")
        .unwrap()
}

#[signed(GET, "/reports/{report id}.json/{name}:start/a b/")]
struct OddPath {
    #[path(name = "report id")]
    id: i64,
    #[path]
    name: String,
}

#[signed(HEAD, "/iam?Action=ListUsers")]
struct FixedQuery {
    #[query]
    since: Option<DateTime>,
}

#[signed(OPTIONS, "/racks/{ids}/files/{file}")]
struct StyledPath {
    #[path(style = comma)]
    ids: Vec<i64>,
    #[path(style = segments)]
    file: String,
}

#[tokio::test]
async fn paths_are_sent_as_written() {
    let head = sent(|asm| OddPath::new(asm, 7, "x/y")).await;
    assert_eq!(target(&head), "/reports/7.json/x%2Fy:start/a%20b/");
    let head = sent(|asm| FixedQuery::new(asm).timeout(TIMEOUT)).await;
    assert!(
        head.text
            .starts_with("HEAD /Api/V1/iam?Action=ListUsers HTTP")
    );
    let head = sent(|asm| FixedQuery::new(asm).since("2024-02-29".parse().unwrap())).await;
    assert_eq!(target(&head), "/iam?Action=ListUsers&since=2024-02-29");
    let head = sent(|asm| StyledPath::new(asm, [1, 2], "docs/a b.md")).await;
    assert_eq!(target(&head), "/racks/1,2/files/docs/a%20b.md");
}

#[tokio::test]
async fn a_value_that_would_change_its_meaning_is_refused() {
    let server = RawServer::start(|_| ok(""));
    let asm = server.builder().build().unwrap();
    for (outcome, says) in [
        (StyledPath::new(&asm, [1], "a/../../b").await, "`..`"),
        (
            StyledPath::new(&asm, Vec::<i64>::new(), "a").await,
            "is blank",
        ),
        (Styles::new(&asm).tags(["a,b"]).await, "separates the items"),
    ] {
        let error = outcome.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert!(error.to_string().contains(says), "{error}");
    }
    assert!(server.heads().is_empty());
}

#[signed(GET, "/search")]
struct Styles {
    #[query(style = comma)]
    tags: Option<Vec<String>>,
    #[query(style = pipe)]
    ids: Option<Vec<i64>>,
    #[query(style = repeat)]
    range: Option<IpRange>,
    #[query(style = comma)]
    color: Option<BTreeMap<String, i64>>,
    #[query(style = deep)]
    only: Option<Value>,
    #[query(style = json)]
    like: Option<IpRange>,
    #[cookie]
    theme: Option<String>,
    #[cookie]
    session: Option<Secret>,
}

#[tokio::test]
async fn each_style_is_written_as_openapi_defines_it() {
    let range = || IpRange::new().with_id("r 1").with_role("data");
    let only = Value::from_iter([
        ("name", Value::from("web")),
        ("racks", Value::from_iter([Value::from(1), Value::from(2)])),
        ("owner", Value::from_iter([("id", Value::from(3))])),
    ]);
    let color = BTreeMap::from([("G".to_owned(), 2), ("R".to_owned(), 1)]);
    type Set<'a> = Box<dyn FnOnce(Styles) -> Styles + 'a>;
    let cases: [(Set, &str); 7] = [
        (Box::new(|it| it.tags(["a", "b c"])), "?tags=a,b%20c"),
        (Box::new(|it| it.tags(Vec::<String>::new())), ""),
        (Box::new(|it| it.ids([1, 2])), "?ids=1%7C2"),
        (
            Box::new(|it| it.range(IpRange::new().with_ending_ip("x")).range(range())),
            "?id=r%201&role=data",
        ),
        (Box::new(|it| it.color(color)), "?color=G,2,R,1"),
        (
            Box::new(|it| it.only(only)),
            "?only%5Bname%5D=web&only%5Bracks%5D%5B%5D=1&only%5Bracks%5D%5B%5D=2&only%5Bowner%5D%5Bid%5D=3",
        ),
        (
            Box::new(|it| it.like(IpRange::new().with_id("7"))),
            "?like=%7B%22id%22%3A%227%22%7D",
        ),
    ];
    for (set, query) in cases {
        let head = sent(|asm| set(Styles::new(asm))).await;
        assert_eq!(target(&head), format!("/search{query}"));
    }
}

#[tokio::test]
async fn cookies_share_one_header_and_stay_hidden() {
    let head = sent(|asm| {
        let call = Styles::new(asm).theme("dark; admin=1").session("dHVsaXA=");
        let preview = call.clone().into_call().preview(None).unwrap();
        assert!(!preview.to_string().contains("dHVsaXA"));
        call
    });
    let head = head.await.text;
    assert!(
        head.contains("cookie: theme=dark%3B%20admin=1; session=dHVsaXA=\r\n"),
        "{head}"
    );
}

#[signed(POST, "/token")]
struct Token {
    #[form]
    grant_type: String,
    #[form]
    scope: Option<Vec<String>>,
    #[form]
    pin: Option<Secret>,
}

#[tokio::test]
async fn a_form_is_urlencoded_and_its_secrets_stay_out_of_errors() {
    let head = sent(|asm| Token::new(asm, "a&b=c").scope(["x", "y z"])).await;
    assert!(
        head.text
            .contains("content-type: application/x-www-form-urlencoded\r\n")
    );
    assert_eq!(head.body, b"grant_type=a%26b%3Dc&scope=x&scope=y%20z");

    let server = RawServer::start(|_| ok("no such Tul1p-77").replace("200 OK", "400 Bad Request"));
    let asm = server.builder().build().unwrap();
    let error = Token::new(&asm, "pin")
        .pin("Tul1p-77")
        .await
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("no such") && !error.contains("Tul1p"),
        "{error}"
    );
}

#[signed(POST, "/markdown", body_media_type = "text/markdown")]
struct Render {
    #[body]
    body: String,
}

#[signed(PATCH, "/range", body_media_type = "application/merge-patch+json", format = xml)]
struct Patch {
    #[body]
    body: Option<IpRange>,
}

#[tokio::test]
async fn the_media_type_decides_how_a_body_is_encoded() {
    let head = sent(|asm| Render::new(asm, "# \"Hi\"\n")).await;
    assert!(head.text.contains("content-type: text/markdown\r\n"));
    assert_eq!(head.body, b"# \"Hi\"\n");

    let head = sent(|asm| Patch::new(asm).body(&IpRange::new().with_id("7"))).await;
    assert!(
        head.text
            .contains("content-type: application/merge-patch+json\r\n")
    );
    assert_eq!(head.body, br#"{"id":"7"}"#);
    let head = sent(|asm| Patch::new(asm).timeout(TIMEOUT)).await;
    assert!(head.body.is_empty() && !head.text.contains("content-type"));
}
