use client::models::{Book, Genre, Holding, Loan, LoanState};
use client::{Client, Model};

fn main() {
    let loan =
        Loan::from_json(r#"{"state":"Lent","holding":{"medium":"film","title":"Up"}}"#).unwrap();
    assert_eq!(loan.state, Some(LoanState::OnLoan));
    assert!(matches!(&loan.holding, Some(film @ Holding::Film(_)) if film.title() == Some("Up")));

    let book = Book::new("Odes").with_isbn("978").with_tags(["old"]);
    let xml = book.to_xml().unwrap();
    assert!(
        xml.contains(r#"<book isbn="978">"#) && xml.contains("<tag>old</tag>"),
        "{xml}"
    );

    let (url, request) = serve_once(r#"{"books":[{"title":"Odes","genre":"poetry"}]}"#);
    let library = Client::builder(url).login("ann", "unused").build().unwrap();
    let page = library
        .book()
        .new_arrivals()
        .x_branch(["north", "quay"])
        .offset(40)
        .page_blocking()
        .unwrap();
    let genres: Vec<_> = page.into_iter().map(|book| book.genre).collect();
    assert_eq!(genres, [Some(Genre::Poetry)]);
    let head = request.join().unwrap();
    assert_eq!(head[0], "GET /library/v2/books/new?skip=40&take=20 HTTP/1.1");
    assert!(head.contains(&"x-branch: north,quay".to_owned()), "{head:?}");
}
