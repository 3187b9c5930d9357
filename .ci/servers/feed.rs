//! OAuth against Authlib, and streams against FastAPI, through the client generated from `feed.py`'s document.

use std::sync::mpsc::channel;
use std::thread;
use std::time::Duration;

use client::logins::OAuth;
use client::streaming::ReplyStream;
use client::{Client, Error, ErrorKind};

const SECRET: &str = "s3cret: +/&=%";
/// A token lasts 2 seconds, and is due for renewal after 1.6.
const LIFETIME: Duration = Duration::from_secs(2);

fn main() -> Result<(), Error> {
    let url = std::env::args().nth(1).unwrap();
    let with = |login: OAuth| Client::builder(&url).oauth(login).build();
    client_credentials(&with(OAuth::client_credentials("reports", SECRET))?)?;

    let refused = with(OAuth::client_credentials("reports", "not-the-secret"))?;
    let refused = refused.feed().counts().send_blocking().unwrap_err();
    assert_eq!(refused.kind(), ErrorKind::Authentication);
    assert!(
        refused.to_string().contains("could not get an OAuth token"),
        "{refused}"
    );

    // A person logs in once. The program keeps the refresh token, and starts from it in its next run.
    let (save, saved) = channel();
    let as_program = |login: OAuth| {
        let save = save.clone();
        login
            .client_id("reports")
            .client_secret(SECRET)
            .on_refresh_token(move |token| save.send(token.clone()).unwrap())
    };
    with(as_program(OAuth::password("ann", "some-password")))?.login_blocking()?;
    let next_run = with(as_program(OAuth::refresh_token(saved.try_recv().unwrap())))?;
    for refreshes in 1..=3 {
        assert_eq!(count(&next_run, "refresh_token")?, refreshes);
        saved.try_recv().unwrap();
        next_run.feed().revoke().send_blocking()?;
    }

    streams(&with(
        OAuth::client_credentials("reports", SECRET).secret_in_body(),
    )?)
}

fn count(feed: &Client, name: &str) -> Result<i64, Error> {
    Ok(feed
        .feed()
        .counts()
        .send_blocking()?
        .get(name)
        .copied()
        .unwrap_or(0))
}

fn client_credentials(feed: &Client) -> Result<(), Error> {
    thread::scope(|threads| {
        for _ in 0..8 {
            threads.spawn(|| assert_eq!(count(feed, "client_credentials").unwrap(), 1));
        }
    });
    thread::sleep(LIFETIME);
    assert_eq!(count(feed, "401")?, 0, "an expired token was sent");

    feed.feed().revoke().send_blocking()?;
    assert_eq!(count(feed, "401")?, 1);
    Ok(())
}

/// The values up to the end or the first error, and that error's kind.
fn drain<T>(mut stream: ReplyStream<T>) -> (Vec<T>, Option<ErrorKind>) {
    let mut values = Vec::new();
    while let Some(value) = stream.next_blocking() {
        match value {
            Ok(value) => values.push(value),
            Err(error) => return (values, Some(error.kind())),
        }
    }
    (values, None)
}

fn streams(client: &Client) -> Result<(), Error> {
    let feed = client.feed();
    for cut_every in [0, 3] {
        let (events, error) = drain(feed.events().cut_every(cut_every).send_blocking()?);
        let numbers = Vec::from_iter(events.iter().map(|event| event.data.number));
        assert_eq!((numbers, error), (Vec::from_iter(1..=10), None));
        let last = &events[9];
        assert_eq!(
            (&*last.name, last.id.as_deref(), &*last.data.note),
            ("reading", Some("10"), "Größe\n10")
        );
    }
    // The server falls silent after each event, so each of these takes a connection of its own.
    let silent = feed
        .events()
        .silent(true)
        .last_event_id(8)
        .timeout(Duration::from_millis(500));
    let (events, error) = drain(silent.send_blocking()?);
    assert_eq!((events.len(), error), (2, None));
    let small = feed.events().send_blocking()?.max_event_size(8);
    assert_eq!(drain(small).1, Some(ErrorKind::ReplyTooLarge));

    let (lines, error) = drain(feed.lines().send_blocking()?);
    assert_eq!((lines.len(), lines[9].number, error), (10, 10, None));
    let (lines, error) = drain(feed.lines().cut_after(4).send_blocking()?);
    assert_eq!((lines.len(), error), (4, Some(ErrorKind::Connection)));
    Ok(())
}
