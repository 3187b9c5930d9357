//! Paging by number, by cursor and by link.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use asm_generated::models::{ServiceTemplate, ServiceTemplateList};
use asm_generated::{Error, ErrorKind, paginated};

use super::*;
use crate::support::failure;

#[signed(GET, "/items", repeatable)]
#[paginated(item = ServiceTemplate, by = number, parameter = "page", size = "size")]
struct Numbered {}

#[signed(GET, "/items", repeatable)]
#[paginated(item = ServiceTemplate, by = link, size = "size")]
struct Linked {}

/// The reply's `meta` is unknown to the model, and kept.
#[signed(GET, "/items", returns = ServiceTemplateList, repeatable)]
#[paginated(item = ServiceTemplate, items = service_template, by = cursor, parameter = "after", next = "meta.next")]
struct Cursored {}

pub fn items(ids: Range<usize>) -> String {
    let items = Vec::from_iter(ids.map(|id| format!(r#"{{"id":"{id}"}}"#)));
    format!("[{}]", items.join(","))
}

pub fn ids(outcome: Result<Vec<ServiceTemplate>, Error>) -> Vec<usize> {
    let items = outcome.unwrap().into_iter();
    items.map(|it| it.id.unwrap().parse().unwrap()).collect()
}

pub fn number(head: &Head, name: &str) -> Option<usize> {
    parameter(head, name).map(|it| it.parse().unwrap())
}

/// A server of 25 items. `page` gives the range for a page's index and the size that is asked for.
fn numbered(page: fn(usize, usize) -> Result<Range<usize>, &'static str>) -> (RawServer, Client) {
    serve(move |head| {
        match page(
            number(head, "page").unwrap() - 1,
            number(head, "size").unwrap_or(5),
        ) {
            Ok(range) => ok(&items(range.start.min(25)..range.end.min(25))),
            Err(status) => reply(status, "{}"),
        }
    })
}

#[tokio::test]
async fn numbered_pages_skip_nothing_whatever_the_server_makes_of_the_size() {
    let servers = [
        numbered(|index, size| Ok(index * size..(index + 1) * size)),
        // Ignores the size.
        numbered(|index, _| Ok(index * 7..(index + 1) * 7)),
        // Caps it.
        numbered(|index, size| Ok(index * size.min(8)..(index + 1) * size.min(8))),
        // Caps the page, but starts it by the size that was asked for.
        numbered(|index, size| Ok(index * size..index * size + size.min(8))),
        // Takes only round sizes.
        numbered(|index, size| match size {
            5 | 10 | 100 => Ok(index * size..(index + 1) * size),
            _ => Err("400 Bad Request"),
        }),
        // Has no page past the end.
        numbered(|index, size| match index * size {
            25.. => Err("404 Not Found"),
            start => Ok(start..start + size),
        }),
    ];
    for (position, (_, client)) in servers.iter().enumerate() {
        let list = Numbered::new(client);
        for call in [
            list.clone(),
            list.clone().page_size(10),
            list.page_size(100),
        ] {
            assert_eq!(ids(call.await), Vec::from_iter(0..25), "server {position}");
        }
    }
}

#[tokio::test]
async fn numbered_pages_start_and_stop_where_asked() {
    let (server, client) =
        numbered(|index, size| Ok(index * size.min(8)..(index + 1) * size.min(8)));
    let list = || Numbered::new(&client).page_size(5);
    assert_eq!(ids(list().at_page(2).limit(7).await), Vec::from_iter(5..12));
    assert_eq!(server.heads().len(), 2);
    let page = list().at_page(5).page().await.unwrap();
    assert_eq!((page.len(), page.next_page()), (5, Some("6")));
    assert_eq!(list().at_page(6).page().await.unwrap().next_page(), None);

    failure(
        list().at_page(0).await,
        ErrorKind::InvalidInput,
        "numbered from 1",
    );
    failure(
        list().limit(3).page().await,
        ErrorKind::InvalidInput,
        "`limit` is for",
    );
    failure(
        list().page_size(10).at_page(2).await,
        ErrorKind::Protocol,
        "smaller pages than asked",
    );
}

#[tokio::test]
async fn an_ignored_page_number_and_an_outage_are_errors() {
    let (_, client) = numbered(|_, _| Ok(0..10));
    failure(
        Numbered::new(&client).await,
        ErrorKind::Protocol,
        "ignores the page number",
    );

    let is_down = AtomicBool::new(false);
    let (_, client) = serve(move |_| match is_down.swap(true, Ordering::SeqCst) {
        true => reply("404 Not Found", ""),
        false => ok(&items(0..10)),
    });
    failure(Numbered::new(&client).await, ErrorKind::NotFound, "404");
}

fn cursor_page(ids: Range<usize>, next: &str) -> String {
    ok(&format!(
        r#"{{"serviceTemplate":{},"meta":{{"next":{next}}}}}"#,
        items(ids)
    ))
}

#[tokio::test]
async fn only_the_lack_of_a_cursor_ends_the_list() {
    for end in ["null", r#""""#, "false"] {
        let (_, client) = serve(move |head| match parameter(head, "after") {
            None => cursor_page(0..3, r#""a/+=""#),
            Some("a%2F%2B%3D") => cursor_page(0..0, "12345678901234567890"),
            Some("12345678901234567890") => cursor_page(3..4, end),
            Some(other) => panic!("{other}"),
        });
        assert_eq!(ids(Cursored::new(&client).await), [0, 1, 2, 3]);
        assert_eq!(ids(Cursored::new(&client).limit(2).await), [0, 1]);
        let first = Cursored::new(&client).page().await.unwrap();
        assert_eq!(
            ids(Cursored::new(&client)
                .at_page(first.next_page().unwrap())
                .await),
            [3]
        );
    }
    let (_, client) = serve(|head| {
        cursor_page(
            0..if parameter(head, "after").is_some() {
                0
            } else {
                2
            },
            "1",
        )
    });
    assert_eq!(ids(Cursored::new(&client).await), [0, 1]);
}

#[tokio::test]
async fn no_cursor_leads_on_forever() {
    type Answer = fn(usize) -> String;
    let servers: [(Answer, &str); 5] = [
        (|_| cursor_page(0..2, "1"), "has been read already"),
        (
            |at| cursor_page(at..at + 1, &(at % 3 + 1).to_string()),
            "has been read already",
        ),
        (
            |at| cursor_page(0..2, &(at + 1).to_string()),
            "the same items keep coming",
        ),
        (
            |at| cursor_page(0..0, &(at + 1).to_string()),
            "1000 pages in a row were empty",
        ),
        (|_| cursor_page(0..2, "{}"), "`meta.next` is not a cursor"),
    ];
    for (answer, says) in servers {
        let (_, client) = serve(move |head| answer(number(head, "after").unwrap_or(0)));
        failure(Cursored::new(&client).await, ErrorKind::Protocol, says);
    }
}

fn linked_page(ids: Range<usize>, next: &str) -> String {
    reply(
        &format!("200 OK\r\nlink: </first>; rel=first\r\nlink: <{next}>; rel=\"next\""),
        &items(ids),
    )
}

#[tokio::test]
async fn links_are_followed_as_written_with_the_credentials() {
    let (server, client) = serve(|head| match parameter(head, "p") {
        None => linked_page(0..2, "other?p=2&k=key%2F0815%2Bx&q=a,b+c"),
        Some("2") => linked_page(
            2..3,
            &format!("http://{}/v2/x?p=3", header(head, "host").unwrap()),
        ),
        Some(_) => ok(&items(3..4)),
    });
    assert_eq!(ids(Linked::new(&client).page_size(2).await), [0, 1, 2, 3]);
    let heads = server.heads();
    let targets = heads
        .iter()
        .map(|it| target(it).strip_suffix("k=key%2F0815%2Bx").unwrap());
    assert_eq!(
        Vec::from_iter(targets),
        ["/v1/items?size=2&", "/v1/other?p=2&q=a,b+c&", "/v2/x?p=3&"]
    );
    assert!(heads.iter().all(|it| header(it, "authorization").is_some()));

    let page = Linked::new(&client).page().await.unwrap();
    let next = page.next_page().unwrap();
    assert_no_secret(&format!("{page:?} {next}"));
    assert_eq!(ids(Linked::new(&client).at_page(next).await), [2, 3]);
}

#[tokio::test]
async fn a_link_to_another_origin_or_to_itself_is_an_error() {
    let other = RawServer::start(|_| ok("[]"));
    let link = format!("{}/v1/items?p=2", other.url);
    let (_, client) = serve({
        let link = link.clone();
        move |_| linked_page(0..1, &link)
    });
    let mut stream = Linked::new(&client).stream();
    assert!(stream.next().await.unwrap().is_ok());
    failure(
        stream.next().await.unwrap(),
        ErrorKind::Protocol,
        "credentials are only for",
    );
    assert!(stream.next().await.is_none());
    failure(
        Linked::new(&client).at_page(link).await,
        ErrorKind::InvalidInput,
        "credentials are only for",
    );
    assert!(other.heads().is_empty());

    let (server, client) = serve(|_| linked_page(0..1, "?p=2"));
    failure(
        Linked::new(&client).await,
        ErrorKind::Protocol,
        "has been read already",
    );
    assert_eq!(server.heads().len(), 2);
}
