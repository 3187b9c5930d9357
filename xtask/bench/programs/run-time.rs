//! Uses three clients of an excerpt of GitHub's API. The driver builds and runs it.

use std::hint::black_box;
use std::time::Instant;

use ours::__private::wire::{Body, decode};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const ROUNDS: usize = 31;
const REPEATS: u32 = 10;
const CALLS: usize = 10_000;

#[derive(serde::Deserialize)]
#[expect(dead_code, reason = "it is read as a user's own type would be")]
struct Label {
    id: i64,
    node_id: String,
    url: String,
    name: String,
    description: Option<String>,
    color: String,
    default: bool,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["read", file] => read(&std::fs::read(file)?)?,
        ["calls", url] => {
            let client = ours::Client::builder(url).build()?;
            for _ in 0..CALLS {
                black_box(client.issues().get_label("acme", "site", "bug").await?);
            }
        }
        ["plain-calls", url] => {
            #[expect(deprecated, reason = "the same provider as ours")]
            let provider = rustls::crypto::ring::default_provider();
            provider
                .install_default()
                .map_err(|_| "a TLS provider is already installed")?;
            let client = reqwest::Client::builder().no_proxy().build()?;
            for _ in 0..CALLS {
                let reply = client
                    .get(format!("{url}/repos/acme/site/labels/bug"))
                    .send()
                    .await?;
                black_box(reply.error_for_status()?.json::<Label>().await?);
            }
        }
        ["events", url, count] => {
            let (client, mut left) = (ours::Client::builder(url).build()?, count.parse()?);
            let mut events = client.issues().watch(left).await?;
            while let Some(event) = events.next().await {
                black_box(event?);
                left -= 1;
            }
            assert_eq!(left, 0, "events were lost");
        }
        _ => return Err("the driver runs this program; use `cargo xtask bench`".into()),
    }
    Ok(())
}

/// Prints the seconds that each client takes to read a page and drop it, for each round.
fn read(page: &[u8]) -> Result<()> {
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([
            seconds(|| decode::<Vec<ours::models::IssueSimple>>(Body::new(page)))?,
            seconds(|| serde_json::from_slice::<Vec<openapi_to_rust::IssueSimple>>(page))?,
            seconds(|| serde_json::from_slice::<Vec<oas3_gen::IssueSimple>>(page))?,
        ]);
    }
    println!("{}", serde_json::to_string(&rounds)?);
    Ok(())
}

fn seconds<T, E: ToString>(read: impl Fn() -> std::result::Result<Vec<T>, E>) -> Result<f64> {
    let start = Instant::now();
    for _ in 0..REPEATS {
        assert_eq!(
            black_box(read().map_err(|error| error.to_string())?).len(),
            100
        );
    }
    Ok((start.elapsed() / REPEATS).as_secs_f64())
}
