//! Paging where the document says little, or where the position is in a body.

use std::sync::Mutex;

use asm_generated::models::{ServiceTemplate, ServiceTemplateList};
use asm_generated::{ErrorKind, paginated};

use super::paging::{ids, items, number};
use super::*;
use crate::support::failure;

#[signed(GET, "/items", repeatable)]
#[paginated(item = ServiceTemplate, by = number, parameter = "page", size = "size", first = unknown)]
struct FromUnknown {}

#[signed(GET, "/items", returns = ServiceTemplateList, repeatable)]
#[paginated(item = ServiceTemplate, items = service_template, by = number, parameter = "page", total = "count")]
struct Counted {}

#[signed(GET, "/items", returns = ServiceTemplateList, repeatable)]
#[paginated(item = ServiceTemplate, items = service_template, by = cursor, parameter = "after", next = "serviceTemplate.id", more = "has_more")]
struct AfterLast {}

#[signed(GET, "/items", returns = ServiceTemplateList, repeatable)]
#[paginated(item = ServiceTemplate, items = service_template, by = link, next = "nextLink")]
struct LinkInBody {}

fn page(items: &str, more_members: &str) -> String {
    ok(&format!(r#"{{"serviceTemplate":{items},{more_members}}}"#))
}

#[tokio::test]
async fn an_unknown_first_number_skips_and_repeats_nothing() {
    // Each gives the index of a page for its number.
    let servers: [fn(Option<usize>) -> Option<usize>; 3] = [
        |page| Some(page.unwrap_or(0)),
        |page| page.unwrap_or(1).checked_sub(1),
        // Gitea takes page 0 for page 1.
        |page| Some(page.unwrap_or(1).saturating_sub(1)),
    ];
    for (position, index_of) in servers.into_iter().enumerate() {
        for length in [0, 3, 4, 5, 13] {
            let (_, client) = serve(move |head| {
                let size = number(head, "size").unwrap_or(4).min(6);
                index_of(number(head, "page")).map_or(reply("400 Bad Request", ""), |index| {
                    ok(&items(
                        length.min(index * size)..length.min((index + 1) * size),
                    ))
                })
            });
            let list = FromUnknown::new(&client);
            for call in [list.clone(), list.clone().page_size(2), list.page_size(50)] {
                assert_eq!(
                    ids(call.await),
                    Vec::from_iter(0..length),
                    "server {position}"
                );
            }
        }
    }
}

#[tokio::test]
async fn a_count_shows_a_list_that_ends_early_or_shrinks() {
    let (_, client) = serve(|head| {
        let end = if number(head, "page") == Some(1) {
            3
        } else {
            0
        };
        page(&items(0..end), r#""count":7"#)
    });
    failure(
        Counted::new(&client).await,
        ErrorKind::Protocol,
        "the server counts 7",
    );

    // Item 0 is deleted after the first page, which moves item 3 onto that page.
    let lowest = Mutex::new(0);
    let (_, client) = serve(move |head| {
        let lowest = std::mem::replace(&mut *lowest.lock().unwrap(), 1);
        let start = lowest + 3 * (number(head, "page").unwrap() - 1);
        page(
            &items(start.min(7)..7.min(start + 3)),
            &format!(r#""count":{}"#, 7 - lowest),
        )
    });
    assert_eq!(ids(Counted::new(&client).await), Vec::from_iter(0..7));
}

#[tokio::test]
async fn the_last_id_leads_on_while_there_is_more() {
    let (server, client) = serve(|head| {
        let start = number(head, "after").map_or(0, |last| last + 1);
        page(
            &items(start..7.min(start + 3)),
            &format!(r#""has_more":{}"#, start + 3 < 7),
        )
    });
    assert_eq!(ids(AfterLast::new(&client).await), Vec::from_iter(0..7));
    assert_eq!(server.heads().len(), 3);

    for list in ["[]", r#"[{"templateName":"no id"}]"#] {
        let (_, client) = serve(move |_| page(list, r#""has_more":true"#));
        failure(
            AfterLast::new(&client).await,
            ErrorKind::Protocol,
            "says that there are more items",
        );
    }
}

#[tokio::test]
async fn a_link_in_the_body_is_followed_on_the_same_host_only() {
    let leading_to = |link: String| {
        serve(move |head| match parameter(head, "p") {
            None => page(&items(0..2), &format!(r#""nextLink":"{link}""#)),
            Some(_) => page(&items(2..3), r#""nextLink":null"#),
        })
    };
    let (_, client) = leading_to("/v1/items?p=2".to_owned());
    assert_eq!(ids(LinkInBody::new(&client).await), [0, 1, 2]);

    let other = RawServer::start(|_| ok("{}"));
    for (link, says) in [
        (
            format!("{}/v1/items?p=2", other.url),
            "credentials are only for",
        ),
        ("a-token".to_owned(), "is not a URL"),
    ] {
        failure(
            LinkInBody::new(&leading_to(link).1).await,
            ErrorKind::Protocol,
            says,
        );
    }
    assert!(other.heads().is_empty());
}
